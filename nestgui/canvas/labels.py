"""Where on a part there is room for a name or a number. No Qt, and no shapely (see paths.py)."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from core.geometry.flatten import flatten
from core.model import Placement, Shape
from core.model.motion import cos_sin

_ROWS = 64
_GRAZE = 0.05  # of a row; an edge that enters it by less leaves it whole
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
    size = max(shape.width, shape.height, 1e-6)
    holes = (hole for hole in shape.holes if hole.length > size / 50)  # a pinhole hides no letter
    rings = [flatten(contour, size / 300).tolist() for contour in (shape.outline, *holes)]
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
    """The stretches of each row that are material from its bottom to its top."""
    crossings: list[list[float]] = [[] for _ in range(_ROWS)]
    edges: list[list[_Span]] = [[] for _ in range(_ROWS)]
    for ring in rings:
        points = [(x, (y - bottom) / pitch) for x, y in ring]
        for start, end in zip(points, points[1:] + points[:1], strict=True):
            (x, low), (to_x, high) = (start, end) if start[1] < end[1] else (end, start)
            slope = (to_x - x) / (high - low) if high > low else 0.0
            for row in range(max(int(low + _GRAZE), 0), min(math.ceil(high - _GRAZE), _ROWS)):
                enters = x + slope * max(row - low, 0)
                leaves = to_x - slope * max(high - row - 1, 0)
                edges[row].append((enters, leaves) if enters < leaves else (leaves, enters))
                if low <= row + 0.5 < high:
                    crossings[row].append(x + slope * (row + 0.5 - low))
    inside = (list(zip(xs[::2], xs[1::2], strict=False)) for xs in map(sorted, crossings))
    return [list(_shared(row, _between(cut))) for row, cut in zip(inside, edges, strict=True)]


def _between(spans: list[_Span]) -> list[_Span]:
    gaps, reach = [], -math.inf
    for left, right in sorted(spans):
        if left > reach:
            gaps.append((reach, left))
        reach = max(reach, right)
    return gaps


def _shared(some: list[_Span], others: list[_Span]) -> Iterator[_Span]:
    i = j = 0
    while i < len(some) and j < len(others):
        left, right = max(some[i][0], others[j][0]), min(some[i][1], others[j][1])
        if left < right:
            yield left, right
        i, j = (i + 1, j) if some[i][1] < others[j][1] else (i, j + 1)
