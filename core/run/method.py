"""How a method declares itself. Panels, flags, projects and the reference page all read this."""

import importlib
import pkgutil
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from pydantic import BaseModel, ConfigDict, Field

Action = TypeVar("Action")


class Parameters(BaseModel):
    """A method's parameters: bool, int, float, str or Literal fields made with `parameter`.

    A field that may be None is then fitted to the job and the time given.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


def parameter(default: Any, label: str, tip: str, *, unit: str = "", **limits: Any) -> Any:
    """`limits` are pydantic's `ge`, `gt`, `le` and `lt`. The unit `mm` marks a length."""
    return Field(default, title=label, description=tip, json_schema_extra={"unit": unit}, **limits)


@dataclass(frozen=True)
class Method(Generic[Action]):
    name: str
    label: str
    summary: str
    action: Action
    parameters: type[Parameters] = Parameters
    presets: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    rank: int = 100  # its place in lists


def methods_in(package: str) -> dict[str, Method[Any]]:
    """The `METHOD` of each module in a package, by name: a new method is one new file."""
    found = pkgutil.iter_modules(importlib.import_module(package).__path__, package + ".")
    modules = [importlib.import_module(module.name) for module in found]
    methods = [module.METHOD for module in modules if hasattr(module, "METHOD")]
    return {method.name: method for method in sorted(methods, key=lambda method: method.rank)}
