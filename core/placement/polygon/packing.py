"""The kernel of `polygon`."""

import math

from core.jit import helper, inline, kernel
from core.placement.polygon.forms import Shapes
from core.placement.polygon.pairing import nearest_angle
from core.placement.polygon.plane import Points, dot, following, preceding
from core.placement.polygon.ridges import add_ring, settle
from core.placement.polygon.survey import Site, survey
from core.placement.stepwise.choice import enter
from core.placement.stepwise.ledger import (
    CHAINS,
    Ledger,
    Row,
    Table,
    close_step,
    final_cost,
    open_room,
    rewind,
    room_after,
    shared_prefix,
    space_of,
)
from core.run.problem import Ints


@kernel
def pack(
    ledger: Ledger, shapes: Shapes, site: Site, least: float, order: Ints, limit: float
) -> float:
    """`least` is the area of the smallest piece."""
    done = shared_prefix(ledger, order)
    rewind(ledger, site.rings, order, done)
    best, tally, rooms = site.best[0], ledger.tally[0], ledger.rooms
    for at in range(done, len(order)):
        kind, step = shapes.kinds[ledger.pieces[order[at]]], ledger.steps[at]
        step.room, room = -1, 0
        while room < len(rooms) and step.room < 0 and not ledger.halt[0]:
            enter(best, ledger, room)
            chain = space_of(rooms, room)
            best.bodies = ledger.heads[chain + 1]
            for attempt in range(1 + kind.spares):
                if not survey(site, shapes, kind, ledger.heads[chain], attempt > 0, ledger.halt):
                    tally.full = True
                if best.cost < math.inf:
                    step.room = room
                    break
            room = room_after(rooms, room)
        if step.room >= 0:
            _note(step, best, shapes, kind)
            if not rooms[step.room].used:
                open_room(site.rings, ledger.heads, tally, step.room, rooms[step.room].blank)
            form, first = shapes.forms[best.form], tally.rows
            vertices = shapes.vertices[form.first : form.end]
            _put(site.rings, site.points, tally, CHAINS * step.room, vertices, best)
            if not tally.full:
                settle(site.rings, site.points, site.contacts, ledger.heads, tally, first, least)
            _hand_down(site.rings, site.points, site.refusals, best.host, first, tally.rows)
        if not close_step(ledger, order[at], limit):
            break
    return final_cost(ledger, limit)


@inline
def _note(step: Row, best: Row, shapes: Shapes, kind: Row) -> None:
    form, tips = shapes.forms[best.form], shapes.tips[kind.first_tip : kind.end_tip]
    step.x, step.y = best.place.real, best.place.imag
    step.angle, step.mirrored = form.angle, form.mirrored
    if form.turns:
        step.angle = nearest_angle(best.turn, shapes.angles[kind.first_angle : kind.end_angle])
    c, s = math.cos(math.radians(step.angle)), math.sin(math.radians(step.angle))
    flip = -1.0 if form.mirrored else 1.0
    step.right = step.x + _reach(tips, complex(flip * c, -s))
    step.top = step.y + _reach(tips, complex(flip * s, c))


@helper
def _reach(tips: Table, direction: complex) -> float:
    """How far the true part, as drawn, extends in a direction."""
    reach = -math.inf
    for index in range(len(tips)):
        tip = tips[index]
        if dot(tip.middle, direction) >= tip.spread:
            reach = max(reach, dot(tip.centre, direction) + tip.radius)
    return reach


@helper
def _put(rings: Table, points: Points, tally: Row, chain: int, vertices: Table, best: Row) -> None:
    """Adds each ring of the piece twice: as a ridge, and to the bodies. The outline is first."""
    first = 0
    for last in range(len(vertices)):
        if not vertices[last].last:
            continue
        count = last + 1 - first
        if tally.rows + 2 > len(rings) or tally.points + count > len(points):
            tally.full = True
            return
        for index in range(count):  # backward, to have the free side on the left
            points[tally.points + index] = vertices[last - index].at * best.turn + best.place
        ridge = add_ring(rings, points, tally, chain, count)
        rings[ridge + 1] = rings[ridge]
        rings[ridge + 1].chain = chain + 1
        tally.rows += 1
        first = last + 1


@helper
def _hand_down(
    rings: Table, points: Points, refusals: Ints, old: int, first: int, end: int
) -> None:
    """New rings keep the refusals of those edges of the old ridge that they took over whole."""
    start, count = rings[old].first, rings[old].count
    was = points[start : start + count]
    for row in range(first, end):
        ring, j = rings[row], 0
        now = points[ring.first : ring.first + ring.count]
        refusals[ring.first : ring.first + ring.count] = 0
        # A ring made by joining starts with the old ridge's part.
        while j < count and was[j] != now[2]:
            j += 1
        for i in range(2, ring.count - 1 if j < count else 0):
            before, after = preceding(j, count), following(j, count)
            if now[i] != was[j] or now[i + 1] != was[after]:
                break
            if now[i - 1] == was[before]:
                refusals[ring.first + i] = refusals[start + j]
            j = after
