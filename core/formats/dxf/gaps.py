"""Contours that would close but for a gap."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from core.formats.dxf.chain import Chain
from core.formats.dxf.faces import Web
from core.formats.dxf.tolerances import Tolerances
from core.formats.dxf.trace import Geometries, lines_of, points_at

_MOST_MISSING = 0.38  # of the way round: a square that lacks a side counts, a mere corner does not
_MOST_MISSING_OF_FLANGE = 0.1
_MOST_MISSING_IF_CROSSING = 0.005
_ROUNDS = 4


class Gap(NamedTuple):
    start: complex
    end: complex

    @property
    def width(self) -> float:
        return abs(self.end - self.start)


class OpenContour(NamedTuple):
    polygon: shapely.Polygon  # with its gaps bridged
    gaps: list[Gap]
    chains: list[Chain]
    hosts: list[int]  # closed contours that are only a piece of it, cut off by a bend line


def open_contours(
    chains: list[Chain], closed: list[Chain], polygons: Geometries, tolerances: Tolerances
) -> list[OpenContour]:
    if not chains:
        return []
    hosts = _hosts(chains, polygons, tolerances)
    web = Web([*chains, *(closed[k] for k in hosts)], tolerances)
    gaps = [] if web.hatched else _likely_gaps(web)
    if not gaps:
        return []
    bridges = shapely.linestrings([[(end.real, end.imag) for end in gap] for gap in gaps])
    gap_tree = shapely.STRtree(shapely.centroid(bridges))
    line_tree = shapely.STRtree(web.lines)
    faces = web.faces(list(bridges))
    of_host = shapely.STRtree(polygons[hosts]).query(shapely.point_on_surface(faces), "within")[0]
    closed_tree = shapely.STRtree(np.delete(polygons, np.array(hosts, np.intp)))
    found = []
    for area in shapely.get_parts(shapely.union_all(np.delete(faces, of_host))):
        rim = area.exterior
        own_gaps = [gaps[k] for k in sorted(gap_tree.query(rim, "dwithin", tolerances.same))]
        near = np.sort(line_tree.query(rim, "dwithin", tolerances.exact))
        shared = shapely.intersection(web.lines[near], rim.buffer(tolerances.exact))
        along = near[shapely.length(shared) > 2 * tolerances.same].tolist()
        own = [chains[k] for k in along if k < len(chains)]
        own_hosts = [hosts[k - len(chains)] for k in along if k >= len(chains)]
        most = _MOST_MISSING_OF_FLANGE if own_hosts else _MOST_MISSING
        if _runs_through(area, closed_tree, tolerances):
            most = _MOST_MISSING_IF_CROSSING
        if (
            0 < sum(gap.width for gap in own_gaps) <= most * rim.length
            and area.area > tolerances.same * rim.length
            and (sum(len(chain.bulges) for chain in own) > 2 or any(any(c.bulges) for c in own))
        ):
            whole = shapely.union_all([area, *shapely.buffer(polygons[own_hosts], tolerances.same)])
            largest = max(shapely.get_parts(whole), key=shapely.area)
            found.append(OpenContour(shapely.Polygon(largest.exterior), own_gaps, own, own_hosts))
    return found


def _runs_through(area: shapely.Polygon, closed: shapely.STRtree, tolerances: Tolerances) -> bool:
    """Leader lines wander through holes and outlines, as a real contour would not."""
    crossed = closed.geometries[closed.query(area.exterior, "intersects")]
    return bool(shapely.overlaps(crossed, area.buffer(-tolerances.same)).any())


def _hosts(chains: list[Chain], polygons: Geometries, tolerances: Tolerances) -> list[int]:
    """The closed contours on which two or more lines end from the outside."""
    ends = points_at([end for chain in chains for end in (chain.points[0], chain.points[-1])])
    rings = shapely.get_exterior_ring(polygons)
    host, end = shapely.STRtree(ends).query(rings, "dwithin", tolerances.join)
    middles = shapely.line_interpolate_point(lines_of(chains, tolerances.sag), 0.5, normalized=True)
    outside = ~shapely.covers(polygons[host], middles[end // 2])
    return np.flatnonzero(np.bincount(host[outside]) > 1).tolist()


def _likely_gaps(web: Web) -> list[Gap]:
    """Pairs of loose ends, the nearest first."""
    lengths = shapely.length(web.lines)
    loose = np.flatnonzero(web.loose)
    gaps = []
    for _ in range(_ROUNDS):
        if len(loose) < 2:
            break
        points = points_at([web.ends[k] for k in loose])
        pairs, widths = shapely.STRtree(points).query_nearest(
            points, exclusive=True, return_distance=True
        )
        taken: set[int] = set()
        for k in np.argsort(widths, kind="stable").tolist():
            one, other = loose[pairs[:, k]].tolist()
            drawn = math.fsum(lengths[list({one // 2, other // 2})])
            if not taken & {one, other} and widths[k] <= _MOST_MISSING * (drawn + widths[k]):
                taken |= {one, other}
                gaps.append(Gap(web.ends[one], web.ends[other]))
        if not taken:
            break
        loose = loose[~np.isin(loose, list(taken))]
    return gaps
