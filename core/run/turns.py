"""A short list of the ways to lay a part, for methods that cannot try every angle."""

import math
from functools import lru_cache

import numpy as np
import shapely

from core.geometry.flatten import body, moved
from core.model import Rotations, Shape
from core.model.layout import turned_bounds
from core.model.motion import Floats
from core.run.problem import FIT

Turn = tuple[float, bool]  # angle and mirroring

_MOST_ANGLES = 8  # more than this many allowed angles are thinned out
_LONG_EDGES = 2  # hull edges that a freely turning part is laid on


@lru_cache(maxsize=8192)
def turns_of(
    shape: Shape, rotations: Rotations, mirror: bool, rooms: tuple[tuple[float, float], ...]
) -> tuple[Turn, ...]:
    """`rooms` are usable lengths and widths; a turn is added for each that needs one."""
    size = math.sqrt(abs(shape.outline.signed_area))
    polygon = body(shape, 1e-4 * size, 0.01 * size**2)
    hull = shapely.get_coordinates(polygon.convex_hull)
    turns = []
    for mirrored in (False, True)[: 1 + mirror]:
        points = hull * (-1, 1) if mirrored else hull
        angles = _likely_angles(points, rotations)
        for room in rooms:
            if not any(_fits(shape, angle, mirrored, room) for angle in angles):
                askew = _roomiest_angle(points, rotations, room)
                angles += [askew] if _fits(shape, askew, mirrored, room) else []
        turns += [(angle, mirrored) for angle in angles]
    return _without_twins(polygon, turns, size)


def _fits(shape: Shape, angle: float, mirrored: bool, room: tuple[float, float]) -> bool:
    left, bottom, right, top = turned_bounds(shape.outline, angle, mirrored)
    return right - left <= room[0] + FIT and top - bottom <= room[1] + FIT


def _extents(hull: Floats, angles: Floats) -> tuple[Floats, Floats]:
    c, s = np.cos(np.radians(angles))[:, None], np.sin(np.radians(angles))[:, None]
    x, y = hull.T
    return np.ptp(c * x - s * y, axis=1), np.ptp(s * x + c * y, axis=1)


def _edge_angles(hull: Floats) -> Floats:
    """The turns that lay hull edges level, longest edge first."""
    edges = np.diff(hull, axis=0)
    edges = edges[np.argsort(-np.hypot(*edges.T), kind="stable")[:200]]
    return np.round(-np.degrees(np.arctan2(edges[:, 1], edges[:, 0])), 9) % 90


def _likely_angles(hull: Floats, rotations: Rotations) -> list[float]:
    """The quarter turns of the least bounding rectangle, and of the longest edges."""
    if rotations is not None and len(rotations) <= _MOST_ANGLES:
        return [float(angle) for angle in rotations]
    level = np.concatenate([[0.0], _edge_angles(hull)])
    areas = np.prod(_extents(hull, level), axis=0)
    least = level[(areas <= 1.002 * areas.min()).argmax()]  # as drawn, if that is as good
    bases = list(dict.fromkeys([least, *level[1:]]))[:_LONG_EDGES]
    angles = [float(base + quarter) for base in bases for quarter in (0, 90, 180, 270)]
    if rotations is None:
        return angles
    allowed = np.array(rotations, float)
    nearest = [np.abs((allowed - angle + 180) % 360 - 180).argmin() for angle in angles]
    return list(dict.fromkeys(allowed[nearest].tolist()))


def _roomiest_angle(hull: Floats, rotations: Rotations, room: tuple[float, float]) -> float:
    def best_of(angles: Floats) -> float:
        length, width = _extents(hull, angles)
        return float(angles[np.maximum(length - room[0], width - room[1]).argmin()])

    if rotations is not None:
        return best_of(np.array(rotations, float))
    level = _edge_angles(hull)
    angle = best_of(np.concatenate([np.arange(0, 180, 0.25), level, level + 90]))
    for reach in (0.25, 0.005, 0.0001):
        angle = best_of(angle + np.linspace(-reach, reach, 101))
    return angle % 360


def _without_twins(polygon: shapely.Geometry, turns: list[Turn], size: float) -> tuple[Turn, ...]:
    """Drops the turns that show the same outline as an earlier one."""
    simple = polygon.simplify(2e-4 * size)
    kept: list[tuple[Turn, Floats, shapely.Geometry]] = []
    for turn in turns:
        turned = moved(simple, 0, 0, *turn)
        left, bottom, right, top = turned.bounds
        turned = moved(turned, -left, -bottom)
        measures = np.array([right - left, top - bottom, *turned.centroid.coords[0]])
        if not any(
            np.abs(measures - others).max() < 1e-3 * size
            and (turned ^ other).area < 1e-3 * size**2
            and _same_extents(polygon, turn, earlier, size)
            for earlier, others, other in kept
        ):
            kept.append((turn, measures, turned))
    return tuple(turn for turn, _, _ in kept)


def _same_extents(polygon: shapely.Geometry, one: Turn, other: Turn, size: float) -> bool:
    """A near square may fit one way only; a disc's flattening may differ a little."""
    a, b = (
        np.ptp(np.reshape(moved(polygon, 0, 0, *t).bounds, (2, 2)), axis=0) for t in (one, other)
    )
    curved = shapely.get_num_coordinates(polygon) > 32
    return bool(np.abs(a - b).max() <= (2e-4 * size if curved else FIT))
