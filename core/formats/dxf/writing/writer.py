"""A layout's sheets as DXF drawings, whose entity order is the cutting order."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely

from core.formats.dxf.writing.entities import Entities, Stencil
from core.formats.dxf.writing.file import dxf_file
from core.formats.dxf.writing.layers import Pens
from core.formats.dxf.writing.order import guests, in_cutting_order, short_path
from core.formats.export_options import ExportOptions
from core.geometry.flatten import body
from core.model import Contour, Layout, Shape, Sheet, Text
from core.model.motion import Floats, move_points

_SHEET_SPACING = 0.1  # of the widest sheet, between the sheets of one file
_TALLEST_LABEL = 12.0  # mm


class _Turned(NamedTuple):
    """A part at one angle, ready to be stamped anywhere."""

    marks: Stencil
    cuts: Stencil
    stop: Floats  # between where the head arrives and where it leaves


class Writer:
    """Draws the sheets of one layout. The work on a part is done once for all of its copies."""

    def __init__(self, layout: Layout, options: ExportOptions) -> None:
        self._layout = layout
        self._options = options
        self._parts = layout.job.parts
        self._pens = Pens((self._parts[k].shape for k in layout.counts), options.source_layers)
        self._entities = Entities(options)
        self._ordered = cache(self._order)
        self._turned = cache(self._turn)
        self._label_spot = cache(_roomiest_spot)

    def drawing(self, sheets: Sequence[Sheet]) -> bytes:
        """One file. The first sheet's lower-left corner is the origin; others lie above it."""
        sizes = [self._layout.size(sheet) for sheet in sheets]
        length, widest = np.max(sizes, axis=0).tolist()
        pitch = math.ceil(widest * (1 + _SHEET_SPACING))
        text = "".join(
            entity for k, sheet in enumerate(sheets) for entity in self._sheet(sheet, k * pitch)
        )
        size = length, (len(sheets) - 1) * pitch + sizes[-1][1]
        return dxf_file(text, self._entities.pens, size, self._options)

    def _sheet(self, sheet: Sheet, lift: float) -> Iterator[str]:
        placements = sheet.placements
        turned = [self._turned(p.part, p.angle, p.mirrored) for p in placements]
        stops = np.array([t.stop + p[1:3] for t, p in zip(turned, placements, strict=True)])
        lying_in = guests(self._parts, placements)

        def cut(host: int | None, head: Sequence[float]) -> Iterator[str]:
            group = lying_in.get(host, [])
            for k in (group[step] for step in short_path(stops[group], head)):
                x, y = placements[k].x, placements[k].y + lift
                yield self._entities.stamp(turned[k].marks, x, y)
                if k in lying_in:
                    yield from cut(k, stops[k].tolist())
                yield self._entities.stamp(turned[k].cuts, x, y)

        yield from cut(None, (0, 0))
        if self._options.sheet_outline:  # last: if it is cut after all, the parts are done
            yield self._entities.stamp(self._sheet_outline(sheet), 0, lift)

    def _sheet_outline(self, sheet: Sheet) -> Stencil:
        remnant = self._layout.job.stock[sheet.stock].remnant
        shape = remnant or Shape(Contour.rectangle(*self._layout.size(sheet)))
        edges = shape.outline, *shape.holes
        return Stencil.of(self._entities.contour(edge, self._pens.sheet) for edge in edges)

    def _order(self, part: int, mirrored: bool) -> Shape:
        return in_cutting_order(self._parts[part].shape.moved(mirrored=mirrored))

    def _turn(self, part: int, angle: float, mirrored: bool) -> _Turned:
        shape = self._ordered(part, mirrored).moved(angle=angle)
        entities, pens = self._entities, self._pens
        marks = [entities.text(text, pens.mark(text)) for text in shape.texts]
        marks += [entities.contour(mark, pens.mark(mark)) for mark in shape.marks]
        if self._options.labels:
            marks.insert(0, entities.text(self._label(part, angle, mirrored), pens.label))
        cuts = [entities.contour(hole, pens.cut(hole, outer=False)) for hole in shape.holes]
        cuts.append(entities.contour(shape.outline, pens.cut(shape.outline, outer=True)))
        first = (*shape.marks, *shape.holes, shape.outline)[0]
        stop = (first.points[0] + shape.outline.points[0]) / 2
        return _Turned(Stencil.of(marks), Stencil.of(cuts), stop)

    def _label(self, part: int, angle: float, mirrored: bool) -> Text:
        """The part's name, level and readable, wholly on its own material."""
        name = self._parts[part].name
        centre, radius = self._label_spot(self._parts[part].shape)
        x, y = move_points(centre, 0, 0, angle, mirrored)[0].tolist()
        letters = sum(1.0 if letter.isascii() else 1.4 for letter in name)
        height = min(2 * radius / math.hypot(letters, 1), _TALLEST_LABEL)
        return Text(name, x - letters * height / 2, y - height / 2, height)


def _roomiest_spot(shape: Shape) -> tuple[Floats, float]:
    """The centre and radius of the largest circle on a part's material."""
    size = min(shape.width, shape.height)
    radius = shapely.maximum_inscribed_circle(body(shape, size / 1000), size / 100)
    return shapely.get_coordinates(radius)[:1], radius.length
