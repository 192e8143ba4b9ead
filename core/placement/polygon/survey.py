"""Looks along every ridge of a room for the best place for a piece."""

import math
from typing import NamedTuple

import numpy as np

from core.jit import helper, inline
from core.placement.polygon.collisions import is_free, list_edges, turn_core, way_out
from core.placement.polygon.forms import Shapes
from core.placement.polygon.pairing import fixed_tracks, rotated_tracks, shifted_tracks
from core.placement.polygon.plane import INSET, Points, following, preceding, scaled
from core.placement.polygon.ridges import near
from core.placement.stepwise.choice import STANDING, beats, cost_with
from core.placement.stepwise.ledger import END, Row, Table
from core.run.budget import Flag

BEST = np.dtype(
    [
        *STANDING,
        ("form", "i8"),
        ("turn", "c16"),
        ("place", "c16"),
        # What is being tried:
        ("at", "c16"),
        *[(side, "f8") for side in ("left", "bottom", "right", "top")],
        ("bodies", "i8"),  # the first row of the room's bodies
        ("clearance", "f8"),
    ],
    align=True,
)

_NUDGE = 0.01  # mm


class Site(NamedTuple):
    """The ridges and bodies of all rooms, and space to work in."""

    rings: Table
    points: Points
    edges: Table
    tracks: Table
    core: Points
    contacts: Table
    best: Table  # one row


@helper
def survey(site: Site, shapes: Shapes, kind: Row, head: int, spare: bool, halt: Flag) -> bool:
    """Tries the kind's usual or spare forms on the ridges from `head`. False if `edges` is full."""
    rings, best = site.rings, site.best[0]
    islands, index, last_try = False, head, spare or not kind.spares
    while index != END:
        islands |= rings[index].area < 0
        index = rings[index].next
    index = head
    while index != END:
        ridge = rings[index]
        if not (0 <= ridge.area < kind.area * (1 - 1e-6) or ridge.refused & kind.bit):
            count = _edges_in_reach(site, index, head if islands else END)
            if count < 0:
                return False
            _follow_ridge(site, shapes, kind, ridge.count, count, spare, halt)
            # Ridges never change, so a failure holds for good, unless other rows took part.
            if best.cost == math.inf and last_try and not (islands or halt[0]):
                ridge.refused |= kind.bit
        index = ridge.next
    return True


@inline
def _edges_in_reach(site: Site, own: int, index: int) -> int:
    """Lists a ridge's edges, then those of the ridges from `index` that share its free space."""
    rings, count, listing = site.rings, 0, own
    while listing != END:
        if count + rings[listing].count > len(site.edges):
            return -1
        count = list_edges(site.edges, count, rings[listing], site.points)
        listing = END
        while index != END and listing == END:
            other = rings[index]
            if index != own and (
                rings[own].area < 0 or (other.area < 0 and near(other, rings[own]))
            ):
                listing = index
            index = other.next
    return count


@inline
def _follow_ridge(
    site: Site, shapes: Shapes, kind: Row, own: int, listed: int, spare: bool, halt: Flag
) -> None:
    best, edges, tracks = site.best[0], site.edges[:listed], site.tracks
    allowed = shapes.angles[kind.first_angle : kind.end_angle]
    for index in range(own):
        before, edge = edges[preceding(index, own)], edges[index]
        right, top = edge.left - best.clearance, edge.bottom - best.clearance
        if halt[0] or not beats(best, cost_with(best, right, top), right * top):
            continue
        after = edges[following(index, own)]
        for number in range(kind.first_form, kind.end_form):
            form = shapes.forms[number]
            if form.spare != spare:
                continue
            vertices = shapes.vertices[form.first : form.first + form.count]
            if not form.turns:
                found = fixed_tracks(tracks, vertices, before, edge, after)
            else:
                found = rotated_tracks(tracks, vertices, edge, after, allowed)
                if edge.corner and not len(allowed):
                    found = shifted_tracks(tracks, found, vertices, before, edge)
            core = site.core[: form.count]
            if found and _slide(
                best, tracks[:found], form, vertices, core, edges, index, site.rings, site.points
            ):
                best.form = number


@helper
def _slide(
    best: Row,
    tracks: Table,
    form: Row,
    vertices: Table,
    core: Points,
    edges: Table,
    nearest: int,
    bodies: Table,
    points: Points,
) -> bool:
    """Slides a form along each track until it is clear. Returns whether that gave a new best."""
    improved, turn, sides = False, 0j, (0.0, 0.0, 0.0, 0.0)
    for number in range(len(tracks)):
        track = tracks[number]
        if track.turn != turn:
            turn = track.turn
            sides = turn_core(core, vertices, turn)
        far = complex(sides[2] - best.clearance, sides[3] - best.clearance)
        centre, end = form.centre * turn, track.start + scaled(track.along, track.length)
        gone, nudged = 0.0, False
        while gone <= track.length + 2 * INSET:
            at = track.start + scaled(track.along, gone)
            hope = complex(min(at.real, end.real), min(at.imag, end.imag))
            cost, tie = _rating(best, hope + far, hope + centre)
            if not beats(best, cost, tie):
                break
            way = way_out(edges, nearest, core, sides, vertices, track, at)
            if way > 0:
                gone += way
                continue
            cost, tie = _rating(best, at + far, at + centre)
            if not beats(best, cost, tie):
                break
            best.at, best.left, best.right = at, sides[0] + at.real, sides[2] + at.real
            best.bottom, best.top = sides[1] + at.imag, sides[3] + at.imag
            if is_free(bodies, points, best.bodies, core, best):
                best.cost, best.tie, best.turn, best.place, improved = cost, tie, turn, at, True
                break
            if nudged:
                break
            gone, nudged = gone + _NUDGE, True  # it may have started wholly behind the ridge
    return improved


@inline
def _rating(best: Row, far: complex, centre: complex) -> tuple[float, float]:
    """The x*y of its centre is added, since bounds do not tell a wedge's head from its tail."""
    tie = far.real * far.imag + max(centre.real, 0.0) * max(centre.imag, 0.0)
    return cost_with(best, far.real, far.imag), tie
