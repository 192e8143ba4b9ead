"""Scratch space for one thread's moves."""

from typing import NamedTuple

import numpy as np

from core.jit import inline
from core.model.motion import Floats
from core.squeeze.depth import Table
from core.squeeze.overlap import HIT, SLOPE
from core.squeeze.poses import POSE, Dice

# Slots of `Bench.poses`. The first three also have a slope and a list of hits.
BEST, NOW, TRIAL, SAMPLE = 0, 1, 2, 3
KEPT = 2  # samples, from the slot SAMPLE on


class Bench(NamedTuple):
    poses: Table
    slopes: Table
    hits: Table
    ranks: Floats  # of the kept samples
    dice: Dice


def bench_for(pieces: int, seed: int) -> Bench:
    return Bench(
        np.zeros(SAMPLE + KEPT, POSE),
        np.zeros(SAMPLE, SLOPE),
        np.zeros((SAMPLE, pieces), HIT),
        np.zeros(KEPT),
        np.array([seed | 1], np.uint64),
    )


@inline
def copy_slot(bench: Bench, source: int, target: int) -> None:
    bench.poses[target], bench.slopes[target] = bench.poses[source], bench.slopes[source]
    for k in range(bench.slopes[source].hits):
        bench.hits[target, k] = bench.hits[source, k]
