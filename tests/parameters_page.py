"""Writes docs/parameters.md from the methods' declarations: `python -m tests.parameters_page`."""

from pathlib import Path
from typing import Literal, get_args, get_origin

from core import engine

PAGE = Path(__file__).parents[1] / "docs" / "parameters.md"

_HEAD = """# Parameters

Made from the methods' declarations by `python -m tests.parameters_page`; edit those, not this page.
[Methods](methods.md) explains what each method does.

Set a parameter in the Method panel, or with `--set NAME=VALUE`. One whose default is *fitted* suits
itself to the job and the budget. A preset sets the values listed, and `--set` overrides it.
"""
_SIGNS = {"ge": "≥", "gt": ">", "le": "≤", "lt": "<"}


def page():
    blocks = [_HEAD]
    for title, methods in ("Placements", engine.placements()), ("Searches", engine.searches()):
        blocks.append(f"## {title}\n")
        for method in methods.values():
            blocks.append(f"### `{method.name}`: {method.label}\n\n{method.summary}\n")
            fields = method.parameters.model_fields.items()
            blocks += _table(["Name", "Default", "Values", "Meaning"], [_row(*f) for f in fields])
            presets = [[f"`{name}`", _settings(values)] for name, values in method.presets.items()]
            blocks += _table(["Preset", "Sets"], presets)
    return "\n".join(blocks)


def _table(header, rows):
    lines = (f"| {' | '.join(cells)} |\n" for cells in (header, ["---"] * len(header), *rows))
    return ["".join(lines)] if rows else []


def _row(name, field):
    default = "fitted" if field.default is None else f"`{_shown(field.default)}`"
    return [f"`{name}`", default, _values(field), f"{field.title}. {field.description}"]


def _values(field):
    kind = field.annotation
    if type(None) in get_args(kind):
        kind = get_args(kind)[0]
    if get_origin(kind) is Literal:
        return ", ".join(f"`{value}`" for value in get_args(kind))
    limits = [
        f"{sign} {getattr(rule, name):,}"
        for rule in field.metadata
        for name, sign in _SIGNS.items()
        if hasattr(rule, name)
    ]
    word = {bool: "`true`, `false`", int: "whole number", float: "number", str: "text"}[kind]
    return ", ".join(filter(None, [word, *limits, field.json_schema_extra["unit"]]))


def _settings(values):
    return ", ".join(f"`{name}={_shown(value)}`" for name, value in values.items())


def _shown(value):
    return f"{value:g}" if isinstance(value, float) else str(value).lower() or '""'


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
