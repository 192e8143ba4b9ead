"""Drafts for rectangles whose area says that they might fill the stock exactly."""

import math
import random

from core.lattice.tiling import tiling
from core.model import Objective, Placement, Sheet
from core.run.budget import Budget
from core.run.problem import Kind
from core.run.turns import Turn
from core.strategy.draft import Draft

_MOST_PIECES = 120
_NEARLY_FULL = 0.95  # below this, the other methods find the room themselves


def tiled_draft(draft: Draft, budget: Budget, seed: int) -> Draft | None:
    """On the fewest sheets that the area allows or, if they are that already, with no waste."""
    batch, gap = draft.batch, draft.batch.job.gap
    if batch.started or batch.job.objective is Objective.FREE or not draft.plan:
        return None
    problem = batch.problem(draft.plan[:1])
    room, turns = problem.rooms[0], [_upright_turns(kind) for kind in problem.kinds]
    if len(problem.pieces) > _MOST_PIECES or room.obstacles or not all(turns):
        return None
    sizes = [[(x + gap, y + gap) for x, y in upright] for upright in turns]
    copies = [batch.wanted[kind.part] for kind in problem.kinds]
    left, bottom, right, top = room.bounds
    length, width = right - left + gap, top - bottom + gap
    needed = sum(math.prod(s[0]) * n for s, n in zip(sizes, copies, strict=True)) / width
    whole = max(math.ceil(needed / length - 1e-9) - 1, 0)
    rooms = [(length, width)] * whole + [(needed - whole * length if whole else needed, width)]
    if (draft.missing or len(draft.sheets) > len(rooms)) and needed > _NEARLY_FULL * len(
        rooms
    ) * length:
        rooms[-1] = length, width
    if len(rooms) > batch.spare[room.stock]:
        return None

    def lasts() -> bool:
        budget.spend(going := budget.lasts())
        return going

    tiles = tiling(sizes, copies, rooms, random.Random(seed), lasts)
    held: list[list[Placement]] = [[] for _ in rooms]
    for tile in tiles or ():
        kind, turn = problem.kinds[tile.kind], list(turns[tile.kind].values())[tile.turn]
        x0, y0, _, _ = kind.bounds(*turn)
        held[tile.room].append(
            Placement(kind.part, left + tile.x - x0, bottom + tile.y - y0, *turn)
        )
    return Draft(batch, tuple(Sheet(room.stock, tuple(p)) for p in held)) if tiles else None


def _upright_turns(kind: Kind) -> dict[tuple[float, float], Turn]:
    """The turns at which the part all but fills its box, by the box's length and width."""
    turns = {}
    for turn in kind.turns:
        x0, y0, x1, y1 = kind.bounds(*turn)
        if abs(kind.shape.outline.signed_area) > 0.97 * (x1 - x0) * (y1 - y0):
            turns[x1 - x0, y1 - y0] = turn
    return turns
