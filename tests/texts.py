"""Finds every text for people in the source.

`python -m tests.texts` brings the catalogues into step with it: new texts are added with an
empty translation, and those no longer used are dropped.
"""

import ast
from pathlib import Path

import polib

ROOT = Path(__file__).parents[1]
CATALOGUES = sorted((ROOT / "resources" / "translations").glob("*.po"))

# The arguments that hold a text, by position or by name.
_TEXT_ARGUMENTS = {
    "tr": (0,),
    "later": (0,),
    "parameter": (1, 2, "label", "tip", "unit"),
    "Method": (1, 2, "label", "summary"),
}


def all_texts():
    """Each text, with the first file that has it."""
    found = {}
    for path in sorted([*ROOT.glob("core/**/*.py"), *ROOT.glob("nestgui/**/*.py")]):
        for text in texts_in(path.read_text("utf-8"), path.name):
            found.setdefault(text, path.relative_to(ROOT).as_posix())
    return found


def texts_in(source, name="<source>"):
    nodes = list(ast.walk(ast.parse(source, name)))
    calls = [node for node in nodes if isinstance(node, ast.Call)]
    holders = [argument for call in calls for argument in _text_arguments(call)]
    # A form shows the choices of a Literal, written beside its parameter or under an alias.
    types = [node.value for node in nodes if isinstance(node, ast.Assign)]
    for node in nodes:
        if isinstance(node, ast.AnnAssign) and _name(node.value) == "parameter":
            types += ast.walk(node.annotation)
    holders += [t.slice for t in types if isinstance(t, ast.Subscript) and _name(t) == "Literal"]
    holders.sort(key=lambda node: (node.lineno, node.col_offset))
    return [text for holder in holders for text in _strings(holder, name) if text]


def _name(node):
    """What is called or subscripted."""
    match node:
        case ast.Call(func=inner) | ast.Subscript(value=inner):
            return getattr(inner, "id", None) or getattr(inner, "attr", None)
    return None


def _text_arguments(call):
    given = dict(enumerate(call.args)) | {word.arg: word.value for word in call.keywords}
    return [given[key] for key in _TEXT_ARGUMENTS.get(_name(call), ()) if key in given]


def _strings(node, name):
    match node:
        case ast.Constant(value=str(text)):
            return [text]
        case ast.IfExp(body=one, orelse=other):
            return _strings(one, name) + _strings(other, name)
        case ast.Tuple(elts=choices) | ast.BoolOp(values=choices):
            return [text for choice in choices for text in _strings(choice, name)]
        case ast.JoinedStr() | ast.BinOp():
            raise ValueError(f"{name}:{node.lineno}: a text made of pieces cannot be translated")
    return []  # a variable, whose text is marked where it is written


def update(path):
    catalogue = polib.pofile(str(path), encoding="utf-8", wrapwidth=0)
    known = {entry.msgid: entry for entry in catalogue}
    catalogue.clear()
    for text, file in all_texts().items():
        entry = known.get(text) or polib.POEntry(msgid=text)
        entry.occurrences = [(file, "")]
        catalogue.append(entry)
    catalogue.save(newline="\n")
    print(f"{path.name}: {len(catalogue.untranslated_entries())} to translate")


if __name__ == "__main__":
    for path in CATALOGUES:
        update(path)
