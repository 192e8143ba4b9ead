"""Where on a part there is room for a name or a number. No Qt, and no shapely (see paths.py)."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from core.geometry.flatten import flatten
from core.model import Placement, Shape
from core.model.motion import cos_sin

_ROWS = 48
_Span = tuple[float, float]
_Ring = list[list[float]]


class Spot(NamedTuple):
    """The middle, height and direction of a box that lies on the part's material."""

    x: float
    y: float
    height: float
    angle: float


def label_spot(shape: Shape, placement: Placement, aspect: float, enough: float) -> Spot:
    """On the sheet, for a label `aspect` times as long as it is high.

    It reads as level as it can, unless that leaves it lower than `enough` and turning helps.
    """
    c, s = cos_sin(placement.angle)
    spots = []
    for x, y, height, angle in _own_spots(shape, math.ceil(2 * aspect) / 2):
        x = -x if placement.mirrored else x
        upright = 90 - (90 - angle - placement.angle) % 180
        spots.append(
            Spot(placement.x + c * x - s * y, placement.y + s * x + c * y, height, upright)
        )
    level, steep = sorted(spots, key=lambda spot: abs(spot.angle))
    return level if level.height >= min(enough, 0.8 * steep.height) else steep


@lru_cache(maxsize=8192)
def _own_spots(shape: Shape, aspect: float) -> tuple[Spot, Spot]:
    """One along the shape's own x, and one along its y."""
    tolerance = max(shape.width, shape.height, 1e-6) / 300
    rings = [flatten(contour, tolerance).tolist() for contour in (shape.outline, *shape.holes)]
    x, y, height = _tallest_box(rings, aspect)
    v, u, across = _tallest_box([[point[::-1] for point in ring] for ring in rings], aspect)
    return Spot(x, y, height, 0), Spot(u, v, across, 90)


def _tallest_box(rings: list[_Ring], aspect: float) -> tuple[float, float, float]:
    xs, ys = zip(*rings[0], strict=True)
    bottom, pitch = min(ys), max(max(ys) - min(ys), 1e-6) / _ROWS
    middle = (min(xs) + max(xs)) / 2, (bottom + max(ys)) / 2
    rows = _spans(rings, bottom, pitch)
    boxes = [(0.0, *middle)]
    tallest = 0.0
    for first in range(_ROWS):
        spans = rows[first]
        for last in range(first, _ROWS):
            spans = [
                s for s in _shared(spans, rows[last]) if s[1] - s[0] >= 0.95 * tallest * aspect
            ]
            if not spans:
                break
            left, right = max(spans, key=lambda span: span[1] - span[0])
            tall, fits = (last - first + 1) * pitch, (right - left) / aspect
            tallest = max(tallest, min(tall, fits))
            boxes.append((min(tall, fits), (left + right) / 2, bottom + first * pitch + tall / 2))
            if tall >= fits:
                break
    good = (box for box in boxes if box[0] >= 0.95 * tallest)
    height, x, y = min(good, key=lambda box: math.dist(box[1:], middle))
    return x, y, height


def _spans(rings: list[_Ring], bottom: float, pitch: float) -> list[list[_Span]]:
    """The stretches of material along the middle of each row."""
    crossings: list[list[float]] = [[] for _ in range(_ROWS)]
    for ring in rings:
        points = [(x, (y - bottom) / pitch - 0.5) for x, y in ring]
        for (x, y), (to_x, to_y) in zip(points, points[1:] + points[:1], strict=True):
            low, high = (y, to_y) if y < to_y else (to_y, y)
            for row in range(max(math.ceil(low), 0), min(math.ceil(high), _ROWS)):
                crossings[row].append(x + (to_x - x) * (row - y) / (to_y - y))
    return [list(zip(xs[::2], xs[1::2], strict=False)) for xs in map(sorted, crossings)]


def _shared(some: list[_Span], others: list[_Span]) -> Iterator[_Span]:
    i = j = 0
    while i < len(some) and j < len(others):
        left, right = max(some[i][0], others[j][0]), min(some[i][1], others[j][1])
        if left < right:
            yield left, right
        i, j = (i + 1, j) if some[i][1] < others[j][1] else (i, j + 1)
