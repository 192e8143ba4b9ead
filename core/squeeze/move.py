"""Moving one piece to where it overlaps least: downhill from here, and from the best samples."""

import math

import numpy as np

from core.jit import helper, inline
from core.squeeze.bench import BEST, KEPT, NOW, SAMPLE, TRIAL, Bench, copy_slot
from core.squeeze.descend import descend
from core.squeeze.overlap import Scene, rough_overlap
from core.squeeze.poses import ABSENT, Dice, roll, shift_to, take_turn, turn_to
from core.squeeze.shapes import Shapes

_FAR, _NEAR = 70, 30  # samples anywhere, and within the piece's own box
_SAMPLES_A_TURN = 4
_PROMISING = 4.0  # a sample that is roughly this many times worse is not followed up
# Sampling is half of a move's time, and seldom beats an overlap fainter than this.
_FAINT, _FAINT_SAMPLED = 0.12, 0.3


@helper
def best_pose(shapes: Shapes, scene: Scene, bench: Bench, piece: int) -> bool:
    """Leaves the pose and its hits in the slot BEST. False if no bin is large enough."""
    here, best = scene.poses[piece], math.inf
    size = shapes.forms[here.form].size
    if here.bin != ABSENT:
        bench.poses[NOW] = here
        best = descend(shapes, scene, bench, piece, math.inf)
        copy_slot(bench, NOW, BEST)
    if best == 0 or (best < _FAINT * size * scene.unit**2 and roll(bench.dice) > _FAINT_SAMPLED):
        return True
    _sample(shapes, scene, bench, piece, _PROMISING * best / size)
    for k in range(KEPT):
        if bench.ranks[k] < _PROMISING * best / size:
            bench.poses[NOW] = bench.poses[SAMPLE + k]
            cost = descend(shapes, scene, bench, piece, best)
            if cost < best:
                best = cost
                copy_slot(bench, NOW, BEST)
    return best < math.inf


@helper
def _sample(shapes: Shapes, scene: Scene, bench: Bench, piece: int, limit: float) -> None:
    """Random poses. The best of those below `limit` go to the SAMPLE slots, in order."""
    here, trial, dice = scene.poses[piece], bench.poses[TRIAL], bench.dice
    bench.poses[TRIAL] = here
    bench.ranks[:] = math.inf
    for k in range(_FAR + _NEAR):
        if k % _SAMPLES_A_TURN == 0:
            _random_turn(shapes, trial, dice)
        far = k < _FAR or here.bin == ABSENT
        trial.bin = int(roll(dice) * len(scene.bins)) if far else here.bin
        box = scene.bins[trial.bin]
        x, y = _point_in(box, dice) if far else _point_in(here, dice)
        if shift_to(trial, box, x, y):
            rank = rough_overlap(shapes, scene, piece, trial, limit)
            if rank < limit:
                _keep(bench, rank)
                limit = min(limit, bench.ranks[KEPT - 1])


@inline
def _point_in(box: np.record, dice: Dice) -> tuple[float, float]:
    return box.x0 + roll(dice) * (box.x1 - box.x0), box.y0 + roll(dice) * (box.y1 - box.y0)


@inline
def _keep(bench: Bench, rank: float) -> None:
    """Puts the pose in the slot TRIAL among the kept samples, in place of the worst."""
    ranks, at = bench.ranks, KEPT - 1
    while at > 0 and ranks[at - 1] > rank:
        ranks[at], bench.poses[SAMPLE + at] = ranks[at - 1], bench.poses[SAMPLE + at - 1]
        at -= 1
    ranks[at], bench.poses[SAMPLE + at] = rank, bench.poses[TRIAL]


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
