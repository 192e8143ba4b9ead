"""Moving one piece to where it overlaps least: downhill from here, and from the best samples."""

import math
from typing import NamedTuple

import numpy as np

from core.jit import helper, inline
from core.model.motion import Floats
from core.squeeze.depth import Table
from core.squeeze.overlap import HIT, SLOPE, Scene, overlap, rough_overlap
from core.squeeze.poses import ABSENT, DENT, POSE, Dice, roll, shift_to, take_turn, turn_to
from core.squeeze.shapes import Shapes

# Slots of `Bench.poses`; the first three have a list of hits each.
BEST, NOW, TRIAL, SAMPLE = 0, 1, 2, 3
_KEPT = 4


class Bench(NamedTuple):
    """Scratch space for one thread's moves."""

    poses: Table
    slopes: Table
    hits: Table
    ranks: Floats
    dice: Dice
    stats: Floats


def bench_for(pieces: int, seed: int) -> Bench:
    return Bench(
        np.zeros(SAMPLE + _KEPT, POSE),
        np.zeros(SAMPLE, SLOPE),
        np.zeros((SAMPLE, pieces), HIT),
        np.zeros(_KEPT),
        np.array([seed | 1], np.uint64),
        np.zeros((8, 40)),
    )


@helper
def best_pose(shapes: Shapes, scene: Scene, bench: Bench, piece: int) -> bool:
    """Leaves the pose and its hits in the slot BEST. False if no bin is large enough."""
    poses, best = bench.poses, math.inf
    knobs = scene.knobs
    if scene.poses[piece].bin != ABSENT:
        poses[NOW] = scene.poses[piece]
        best = _descend(shapes, scene, bench, piece, math.inf)
        _copy(bench, NOW, BEST)
    bench.stats[0, 0] += 1
    if best > 0:
        size = shapes.forms[poses[NOW].form].size if best < math.inf else 1.0
        if best < knobs[14] * size * scene.unit**2 and roll(bench.dice) > knobs[15]:
            return True
        bench.stats[0, 1] += 1
        bar = knobs[5] * best / size
        _sample(shapes, scene, bench, piece, bar)
        for k in range(int(knobs[8])):
            if best > 0 and bench.ranks[k] < min(bar, knobs[5] * best / size):
                poses[NOW] = poses[SAMPLE + k]
                cost = _descend(shapes, scene, bench, piece, best)
                if best < math.inf:
                    b = int(
                        min(max(math.log2(bench.ranks[k] * size / best + 1e-9) * 2 + 20, 0), 39)
                    )
                    bench.stats[1, b] += 1
                    bench.stats[2, b] += cost < best
                    b = int(min(max(math.log2(best / size / scene.unit**2) + 10, 0), 39))
                    bench.stats[3, b] += 1
                    bench.stats[4, b] += cost < best
                if cost < best:
                    best = cost
                    _copy(bench, NOW, BEST)
    return best < math.inf


@inline
def _copy(bench: Bench, source: int, target: int) -> None:
    bench.poses[target], bench.slopes[target] = bench.poses[source], bench.slopes[source]
    for k in range(bench.slopes[source].hits):
        bench.hits[target, k] = bench.hits[source, k]


@helper
def _descend(shapes: Shapes, scene: Scene, bench: Bench, piece: int, rival: float) -> float:
    """Damped Gauss-Newton on the pose in the slot NOW. Returns its overlap."""
    knobs = scene.knobs
    pose, trial, slope = bench.poses[NOW], bench.poses[TRIAL], bench.slopes[NOW]
    form, box = shapes.forms[pose.form], scene.bins[pose.bin]
    now = overlap(shapes, scene, piece, pose, knobs[9] * rival, slope, bench.hits[NOW])
    bench.stats[0, 2] += 1
    steps = int(knobs[10])
    for step in range(steps):
        if now == 0 or now == math.inf:
            break
        before = now
        for attempt in range(int(knobs[16])):
            reach = knobs[11] if attempt == 0 else knobs[12] if attempt == 1 else knobs[17]
            aim = (
                knobs[3]
                * scene.unit
                * (1.0 if attempt == 0 else knobs[13] if attempt == 1 else knobs[18])
            )
            dx, dy, da = _step(slope, pose, box, form, aim, knobs[21])
            bench.poses[TRIAL] = pose
            if da != 0:
                turn_to(trial, form, shapes.hulls, pose.angle + math.degrees(reach * da), pose.flip)
            if shift_to(trial, box, pose.x + reach * dx, pose.y + reach * dy):
                then = overlap(
                    shapes, scene, piece, trial, now, bench.slopes[TRIAL], bench.hits[TRIAL]
                )
                bench.stats[0, 2] += 1
                bench.stats[5, attempt] += 1
                if then < now:
                    bench.stats[6, attempt] += 1
                    now = then
                    _copy(bench, TRIAL, NOW)
                    break
        if now > knobs[19] * before or now - knobs[20] * (before - now) > rival:
            break
    return now


@inline
def _step(
    slope: np.record, pose: np.record, box: np.record, form: np.record, aim: float, damp: float
) -> tuple[float, float, float]:
    """Solves the normal equations, holding whatever a wall or the part's rule holds."""
    damping = damp * (slope.xx + slope.yy) + 1e-20
    xx, yy, aa = slope.xx + damping, slope.yy + damping, slope.aa + 0.3 * damping * form.size**2
    xy, xa, ya = slope.xy, slope.xa, slope.ya
    bx, by, ba = slope.x + aim * slope.px, slope.y + aim * slope.py, slope.a + aim * slope.pa
    if (pose.x0 <= box.x0 + DENT and bx > 0) or (pose.x1 >= box.x1 - DENT and bx < 0):
        xy = xa = bx = 0.0
    if (pose.y0 <= box.y0 + DENT and by > 0) or (pose.y1 >= box.y1 - DENT and by < 0):
        xy = ya = by = 0.0
    if not form.free:
        xa = ya = ba = 0.0
    xx, xy, yy = xx - xa * xa / aa, xy - xa * ya / aa, yy - ya * ya / aa
    bx, by = bx - xa * ba / aa, by - ya * ba / aa
    determinant = xx * yy - xy * xy
    dx, dy = (xy * by - yy * bx) / determinant, (xy * bx - xx * by) / determinant
    return dx, dy, -(ba + xa * dx + ya * dy) / aa


@helper
def _sample(shapes: Shapes, scene: Scene, bench: Bench, piece: int, bar: float) -> None:
    """Random poses, anywhere and close by. The best below `bar` go to the SAMPLE slots, in order."""
    knobs, ranks, dice, bins = scene.knobs, bench.ranks, bench.dice, scene.bins
    here, trial = scene.poses[piece], bench.poses[TRIAL]
    bench.poses[TRIAL] = here
    kept, far = int(knobs[8]), int(knobs[6])
    ranks[:] = math.inf
    for k in range(far + (int(knobs[7]) if here.bin != ABSENT else far)):
        if k % 4 == 0:
            _random_turn(shapes, trial, dice)
        x, y = roll(dice), roll(dice)
        if k < far or here.bin == ABSENT:
            trial.bin = int(roll(dice) * len(bins))
            box = bins[trial.bin]
        else:
            trial.bin = here.bin
            x, y = here.x0 + x * (here.x1 - here.x0), here.y0 + y * (here.y1 - here.y0)
        box = bins[trial.bin]
        if k < far or here.bin == ABSENT:
            x, y = box.x0 + x * (box.x1 - box.x0), box.y0 + y * (box.y1 - box.y0)
        if shift_to(trial, box, x, y):
            limit = min(ranks[kept - 1], bar)
            rank = rough_overlap(shapes, scene, piece, trial, limit)
            if rank < limit:
                at = kept - 1
                while at > 0 and ranks[at - 1] > rank:
                    ranks[at], bench.poses[SAMPLE + at] = (
                        ranks[at - 1],
                        bench.poses[SAMPLE + at - 1],
                    )
                    at -= 1
                ranks[at], bench.poses[SAMPLE + at] = rank, trial


@inline
def _random_turn(shapes: Shapes, pose: np.record, dice: Dice) -> None:
    """One of the part's likely turns or, half the time where it has more, any that it allows."""
    form = shapes.forms[pose.form]
    angles = form.angle1 - form.angle0
    if (form.free or angles) and roll(dice) < 0.5:
        angle = (
            360 * roll(dice) if form.free else shapes.angles[form.angle0 + int(roll(dice) * angles)]
        )
        turn_to(pose, form, shapes.hulls, angle, -1.0 if form.mirror and roll(dice) < 0.5 else 1.0)
    else:
        take_turn(pose, shapes.turns[form.turn0 + int(roll(dice) * (form.turn1 - form.turn0))])
