"""The bottom-left kernel: places an order piece by piece."""

import math
from typing import NamedTuple

import numpy as np

from core.jit import helper, kernel
from core.model.motion import Floats
from core.placement.bottom_left.columns import Counts, lowest_fit, occupy
from core.placement.bottom_left.tables import Table, Tables
from core.run.budget import Flag
from core.run.cost import Tariff, material_cost
from core.run.problem import FIT, Ints

# What was done at one place in the order. Room -1 means that the piece fitted nowhere.
CHOICE = np.dtype(
    [("kind", "i8"), ("room", "i8"), ("profile", "i8"), ("column", "i8"), ("y", "f8")]
)
# An opened room: where its columns start, how many are set up, and what lies in it.
SLOT = np.dtype([("room", "i8"), ("start", "i8"), ("ready", "i8"), ("area", "f8")])

NEEDS_SPACE = -1.0  # returned instead of a cost: call again with a larger workspace
KNOWN, OPENED = 0, 1  # entries of `Workspace.totals`


class Workspace(NamedTuple):
    choices: Table
    totals: Ints  # how many choices still hold, and how many slots are in use
    slots: Table
    slot_of: Ints  # by room; -1 until it is opened
    reach: Floats
    free: Floats  # by column and span: bottom and top
    counts: Counts
    # Free space only shrinks, so what was full for a shape stays full.
    first_room: Ints  # by kind
    first_column: Counts  # by slot and profile


@kernel
def place(
    tables: Tables, tariff: Tariff, work: Workspace, order: Ints, limit: float, halt: Flag
) -> float:
    """Fills in `work.choices`, and replays those that the order's unchanged prefix made."""
    _reset(tariff, work)
    choices, known = work.choices, work.totals[KNOWN]
    cost, penalty, rooms_used = 0.0, 0.0, 0
    for room in range(len(work.reach)):
        rooms_used = room + 1 if work.reach[room, 0] > 0 else rooms_used
    for at in range(len(order)):
        choice, kind = choices[at], tables.pieces[order[at]]
        if at >= known or choice.kind != kind:
            known = work.totals[KNOWN] = at
            if halt[0]:
                return math.inf
            choice.kind = kind
            if not _choose(tables, tariff, work, choice):
                return NEEDS_SPACE
            work.totals[KNOWN] = at + 1
        if choice.room < 0:
            penalty += tariff.penalties[order[at]]
        elif _open(tables, work, choice.room):
            _put(tables, work, choice)
            rooms_used = max(rooms_used, choice.room + 1)
        else:
            return NEEDS_SPACE
        cost = material_cost(tariff, work.reach, rooms_used) + penalty
        if cost > limit:
            return math.inf
    return cost


@helper
def _reset(tariff: Tariff, work: Workspace) -> None:
    for room in range(len(work.reach)):
        work.slot_of[room] = -1
        work.reach[room, 0], work.reach[room, 1] = tariff.reach[room, 0], tariff.reach[room, 1]
    work.first_room[:] = 0
    work.totals[OPENED] = 0


@helper
def _choose(tables: Tables, tariff: Tariff, work: Workspace, choice: np.record) -> bool:
    """Finds the first room that takes the piece. False if the workspace is too small."""
    room = work.first_room[choice.kind]
    choice.room = -1
    while room < len(tables.rooms):
        if not _open(tables, work, room):
            return False
        taken, size = work.slots[work.slot_of[room]].area, tables.rooms[room]
        if taken + tables.areas[choice.kind] <= size.length * size.width * (1 + FIT):
            _search_room(tables, tariff, work, room, choice)
        if choice.room >= 0:
            break
        room = room + 1 if taken > 0 else size.skip
    work.first_room[choice.kind] = room
    return True


@helper
def _search_room(
    tables: Tables, tariff: Tariff, work: Workspace, index: int, choice: np.record
) -> None:
    """Of each turn's leftmost position, the one that ends farthest left.

    Under the free objective: of the lowest position in each column, the one of least cost.
    """
    room, opened = tables.rooms[index], work.slot_of[index]
    slot, memo = work.slots[opened], work.first_column[opened]
    reach_x, reach_y = work.reach[index, 0], work.reach[index, 1]
    best = tie = math.inf
    for turn in range(tables.turns[choice.kind], tables.turns[choice.kind + 1]):
        profile = tables.profiles[turn]
        spans, start = tables.spans[profile.first : profile.end], 0
        for column in range(memo[turn], room.columns - profile.columns + 1):
            end = column * tables.step + profile.length
            right, ceiling = room.left + end, room.width - profile.width
            length = max(right, reach_x) + tariff.right
            if tariff.free:
                most_top = (best + FIT) / length - tariff.top
                ceiling = min(ceiling, most_top - room.bottom - profile.width)
                if most_top < reach_y:
                    break
            elif right > best + FIT:
                break
            if end > room.length + FIT or ceiling < -FIT:
                break
            if column + profile.columns > slot.ready:
                _extend(tables, work, slot, column + profile.columns)
            y, start = lowest_fit(
                work.free, work.counts, slot.start + column, spans, ceiling, start
            )
            if y == math.inf:
                memo[turn] = memo[turn] if tariff.free else column + 1
                continue
            top = room.bottom + y + profile.width
            value = length * (max(top, reach_y) + tariff.top) if tariff.free else right
            if value < best - FIT or (value <= best + FIT and right * top < tie):
                best, tie = value, right * top
                choice.room, choice.profile, choice.column, choice.y = index, turn, column, y
            if y == 0 or not tariff.free:
                break


@helper
def _put(tables: Tables, work: Workspace, choice: np.record) -> None:
    room, profile = tables.rooms[choice.room], tables.profiles[choice.profile]
    slot = work.slots[work.slot_of[choice.room]]
    _extend(tables, work, slot, choice.column + profile.columns)
    spans = tables.spans[profile.first : profile.end]
    occupy(work.free, work.counts, slot.start + choice.column, spans, choice.y, tables.least)
    slot.area += tables.areas[choice.kind]
    work.first_room[choice.kind] = choice.room
    reach = work.reach[choice.room]
    reach[0] = max(reach[0], room.left + choice.column * tables.step + profile.length)
    reach[1] = max(reach[1], room.bottom + choice.y + profile.width)


@helper
def _open(tables: Tables, work: Workspace, index: int) -> bool:
    """Gives a room its columns, if it has none yet. False if the workspace is too small."""
    if work.slot_of[index] >= 0:
        return True
    room, opened, base = tables.rooms[index], work.totals[OPENED], 0
    if opened:
        before = work.slots[opened - 1]
        base = before.start + tables.rooms[before.room].columns
    if opened == len(work.slots) or base + room.columns > len(work.counts):
        return False
    slot = work.slots[opened]
    slot.room, slot.start, slot.ready, slot.area = index, base, 0, 0.0
    work.slot_of[index], work.totals[OPENED] = opened, opened + 1
    work.first_column[opened][:] = 0
    _extend(tables, work, slot, room.blocked)
    occupy(work.free, work.counts, base, tables.spans[room.first : room.end], 0.0, tables.least)
    return True


@helper
def _extend(tables: Tables, work: Workspace, slot: np.record, columns: int) -> None:
    """Columns are emptied only as they are reached, since a roll has very many."""
    top = tables.rooms[slot.room].width + tables.clearance
    for column in range(slot.ready, columns):
        at = column + slot.start
        work.counts[at], work.free[at, 0, 0], work.free[at, 0, 1] = 1, -tables.clearance, top
    slot.ready = max(slot.ready, columns)
