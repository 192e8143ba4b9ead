"""Pictures for the PDF: a sheet with its parts numbered, and a part for a table."""

import math

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from core.model import Layout, Sheet
from nestgui.canvas.colours import PAPER, part_colour
from nestgui.canvas.labels import label_spot
from nestgui.canvas.paint import draw_shape, fitted
from nestgui.canvas.paths import painter_path
from nestgui.canvas.scene import Scene, extent
from nestgui.report.figures import PartFigures
from nestgui.report.pages import SMALL, Pages

_TALLEST = 720
_BESIDE, _ABOVE, _BELOW = 24, 14, 30  # room for the dimensions
_SMALLEST_NUMBER, _LARGEST_NUMBER = 9, 24
_THINNEST = 6  # length over width; a longer roll is shown in several bands


def draw_sheet(pages: Pages, layout: Layout, sheet: Sheet) -> None:
    box, painter, across = extent(layout, sheet), pages.painter, pages.width - _BESIDE - 2
    aspect = box.width() / box.height()
    bands = 1 if aspect <= _THINNEST else min(round(math.sqrt(aspect / 2)), 8)
    length = box.width() / bands
    height = min(across * box.height() / length, _TALLEST / bands)
    for band in range(bands):
        room = pages.take(height + _ABOVE + _BELOW).adjusted(_BESIDE, _ABOVE, -2, -_BELOW)
        stretch = QRectF(band * length, 0, length, box.height())
        scene = Scene(layout, sheet, PAPER, fitted(stretch, room), line=0.8)
        painter.save()
        pages.use_font(SMALL)
        shown = scene.view.mapRect(stretch).adjusted(-1, -_ABOVE, 1, _BELOW)
        if bands > 1:
            painter.setClipRect(shown)
        else:
            scene.draw_dimensions(painter)
        _draw_scene(painter, scene, shown)
        painter.restore()


def draw_part(row: PartFigures, painter: QPainter, box: QRectF) -> None:
    view = fitted(painter_path(row.part.shape).boundingRect(), box.adjusted(0, 3, 0, -3))
    painter.setTransform(view)
    draw_shape(painter, row.part.shape, part_colour(row.number - 1), 0.5 / view.m11())


def _draw_scene(painter: QPainter, scene: Scene, room: QRectF) -> None:
    """Numbers come last, since that of a small part reaches over its neighbours."""
    scene.draw_stock(painter)
    placements = [placement for _, placement in filter(None, scene.showing(room))]
    for placement in placements:
        scene.draw_part(painter, placement)
    for placement in placements:
        number, shape = str(placement.part + 1), scene.layout.job.parts[placement.part].shape
        spot = label_spot(shape, placement, 0.6 * len(number), math.inf)
        size = min(max(int(0.85 * spot.height / scene.pixel), _SMALLEST_NUMBER), _LARGEST_NUMBER)
        scene.draw_label(painter, spot._replace(angle=0), number, size)
