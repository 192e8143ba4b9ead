"""Layers and colours. Some controllers go by one and some by the other, so marks share neither."""

import re
from collections.abc import Iterable
from itertools import chain, count
from typing import NamedTuple

from ezdxf.colors import aci2rgb

from core.model import Contour, Shape, Text

_NOT_IN_NAMES = re.compile(r'[<>/\\":;?*|=`,\x00-\x1f\x7f]')
_WHITE = 7


class Pen(NamedTuple):
    layer: str
    colour: int  # AutoCAD colour index


_OUTER = Pen("CUT_OUTER", 1)
_INNER = Pen("CUT_INNER", 5)
_MARK = Pen("MARK", 3)
_SHEET = Pen("SHEET", 8)
_LABEL = Pen("LABEL", 4)


class Pens:
    """Chosen for a whole job, so that a layer means the same on every sheet."""

    def __init__(self, shapes: Iterable[Shape], source_layers: bool) -> None:
        self._source_layers = source_layers
        drawn = {_as_drawn(cut) for shape in shapes for cut in (shape.outline, *shape.holes)}
        cutting = {_OUTER, _INNER} | (drawn if source_layers else set())
        self._cut_layers = {pen.layer.casefold() for pen in drawn | cutting}
        # Two indices can be one colour on screen: 1 and 10 are both pure red.
        self._cut_colours = {aci2rgb(pen.colour) for pen in cutting}
        in_use = {pen.layer.casefold() for pen in cutting}
        self._mark, self.sheet, self.label = (
            Pen(_free_name(pen.layer, in_use), self._not_cutting(pen.colour))
            for pen in (_MARK, _SHEET, _LABEL)
        )

    def cut(self, contour: Contour, *, outer: bool) -> Pen:
        if self._source_layers and contour.layer:
            return _as_drawn(contour)
        return _OUTER if outer else _INNER

    def mark(self, mark: Contour | Text) -> Pen:
        if not mark.layer:
            return self._mark
        layer, colour = _as_drawn(mark)
        reserved = self.sheet.layer.casefold(), self.label.layer.casefold()
        if layer.casefold() in self._cut_layers or layer.casefold() in reserved:
            layer = self._mark.layer
        return Pen(layer, self._not_cutting(colour))

    def _not_cutting(self, wanted: int) -> int:
        choices = chain((wanted, _MARK.colour, 2, 6), range(1, 256))
        return next((c for c in choices if aci2rgb(c) not in self._cut_colours), wanted)


def _as_drawn(drawn: Contour | Text) -> Pen:
    layer = _NOT_IN_NAMES.sub("_", drawn.layer)[:255].strip() or "0"
    return Pen(layer, drawn.colour if 1 <= drawn.colour <= 255 else _WHITE)


def _free_name(name: str, in_use: set[str]) -> str:
    names = chain([name], (f"{name}_{number}" for number in count(2)))
    return next(free for free in names if free.casefold() not in in_use)
