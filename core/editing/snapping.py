"""Points to measure from, on the true curves."""

import math
from collections.abc import Iterator

import numpy as np

from core.editing.collisions import boxes_of, overlapping
from core.editing.moves import Point
from core.model import Contour, Layout, Sheet
from core.model.motion import Floats, move_points

_CORNER = math.radians(10)  # a flatter vertex is only a point of a curve


class Snapper:
    """Corners and centres of a sheet and its parts come first, then edges."""

    def __init__(self, layout: Layout, sheet: Sheet, size: tuple[float, float]) -> None:
        stock = layout.job.stock[sheet.stock]
        edge = stock.remnant
        self._fixed = [edge.outline, *edge.holes] if edge else [Contour.rectangle(*size)]
        self._fixed += stock.zones
        self._parts, self._placements = layout.job.parts, sheet.placements
        self._boxes = boxes_of(layout.job, sheet.placements)

    def snap(self, at: Point, reach: float, start: Point | None = None) -> Point | None:
        """The best point within `reach`. An edge draws it to the spot square from `start`."""
        contours = list(self._near(at, reach))
        feet = [] if start is None else [_feet(contour, start) for contour in contours]
        for found in (
            [*map(_landmarks, contours), *feet],
            [points for c in contours for points in (_feet(c, at), c.points)],
        ):
            points = np.concatenate([np.empty((0, 2)), *found])
            away = np.hypot(*(points - at).T)
            if len(away) and away.min() <= reach:
                x, y = points[away.argmin()].tolist()
                return x, y
        return None

    def _near(self, at: Point, reach: float) -> Iterator[Contour]:
        yield from self._fixed
        spot = np.array([(*at, *at)])
        for k in np.flatnonzero(overlapping(spot, self._boxes, reach)[0]).tolist():
            placement = self._placements[k]
            shape = self._parts[placement.part].shape
            # Holes are sifted where they were drawn: a panel may have hundreds.
            own = move_points(np.array([at]) - placement.motion[:2], angle=-placement.angle)
            own = move_points(own, mirrored=placement.mirrored)
            contours = (shape.outline, *shape.holes)
            boxes = np.array([contour.bounds for contour in contours])
            for i in np.flatnonzero(overlapping(np.tile(own, 2), boxes, reach)[0]).tolist():
                yield contours[i].moved(*placement.motion)


def _landmarks(contour: Contour) -> Floats:
    """Corners, the ends of arcs and their centres."""
    headings = np.arctan2(contour.chords[:, 1], contour.chords[:, 0])
    half_sweeps = 2 * np.arctan(contour.vertices[:, 2])
    turns = (headings - half_sweeps - np.roll(headings + half_sweeps, 1) + math.pi) % math.tau
    sharp = np.abs(turns - math.pi) > _CORNER
    straight = half_sweeps == 0
    ends = straight != np.roll(straight, 1)
    return np.concatenate([contour.points[sharp | ends], contour.arcs.centres])


def _feet(contour: Contour, point: Point) -> Floats:
    """Where lines from the point meet the contour's segments squarely."""
    arcs, chords = contour.arcs, contour.chords
    with np.errstate(invalid="ignore", divide="ignore"):
        along = ((point - contour.points) * chords).sum(axis=1) / (chords**2).sum(axis=1)
    on_line = (along >= 0) & (along <= 1)
    on_line[arcs.segments] = False
    feet = [contour.points[on_line] + along[on_line, None] * chords[on_line]]
    dx, dy = (point - arcs.centres).T
    for heading in np.arctan2(dy, dx), np.arctan2(-dy, -dx):
        on_arc = (heading - arcs.starts) * np.sign(arcs.sweeps) % math.tau <= np.abs(arcs.sweeps)
        outward = np.column_stack([np.cos(heading), np.sin(heading)])
        feet.append((arcs.centres + arcs.radii[:, None] * outward)[on_arc])
    return np.concatenate(feet)
