"""The squeeze's way in: threads that each take trials from one shrinker."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from core.run.budget import Budget
from core.run.problem import Problem, Spots
from core.squeeze.arena import Arena
from core.squeeze.knobs import K
from core.squeeze.separator import Separator
from core.squeeze.shrink import Shrinker, Trial

# Told often, on the caller's thread: the cost F being tried, and the best's cost and spots.
Onlooker = Callable[[float, float, Callable[[], Spots]], None]


def squeeze(
    problem: Problem,
    spots: Spots,
    budget: Budget,
    onlooker: Onlooker,
    *,
    seed: int,
    threads: int,
    enough: float = 0.0,
) -> Spots:
    """Shrinks the last room until the budget is spent, or the cost F is down to `enough`.

    An evaluation is one sweep over the overlapping pieces. With no time limit it uses one thread,
    so that a seed repeats exactly.
    """
    arena = Arena(problem, spots)
    crew = _Crew(arena, budget, onlooker, enough)
    threads = threads if budget.seconds < math.inf else 1
    first, *others = np.random.default_rng(seed).spawn(threads)
    with ThreadPoolExecutor(threads, "squeeze") as pool:
        helping = [pool.submit(crew.work, rng, False) for rng in others]
        crew.work(first, True)
        for lane in helping:
            lane.result()
    crew.settle_up()
    return arena.spots(crew.shrinker.best.poses)


class _Crew:
    def __init__(self, arena: Arena, budget: Budget, onlooker: Onlooker, enough: float) -> None:
        self.shrinker = Shrinker(arena)
        self._arena, self._budget, self._onlooker, self._enough = arena, budget, onlooker, enough
        self._unpaid: list[int] = []  # sweeps that the leading thread has yet to charge
        self._over = False
        areas = arena.sizes**2
        o = np.argsort(areas)
        resting = np.zeros(arena.pieces, bool)
        resting[
            o[
                (np.cumsum(areas[o]) <= K["small"] * areas.sum())
                & (areas[o] < K["smallsize"] * (areas**2).sum() / areas.sum())
            ]
        ] = True
        self._small = resting if resting.sum() >= 0.1 * len(resting) else None

    def work(self, rng: np.random.Generator, leads: bool) -> None:
        try:
            separator = Separator(self._arena, rng)
            while self._lasts() and (trial := self.shrinker.trial(rng, self._budget.progress)):
                allowance = partial(self._allowance, trial, leads)
                poses, loss = trial.poses, 0.0
                if self._small is not None and not trial.polishing:
                    poses, loss = separator.separate(
                        poses, trial.bins, trial.base.poses, trial.patience, allowance, self._small
                    )
                if loss == 0:
                    poses, loss = separator.separate(
                        poses, trial.bins, trial.base.poses, trial.patience, allowance
                    )
                self.shrinker.report(trial, poses, loss)
        finally:
            self._over = True

    def settle_up(self) -> None:
        while self._unpaid:
            self._budget.spend(self._unpaid.pop())

    def _lasts(self) -> bool:
        return self._budget.lasts() and not self._over and self.shrinker.best.extent > self._enough

    def _allowance(self, trial: Trial, leads: bool, sweeps: int) -> float:
        self._unpaid.append(sweeps)
        best = self.shrinker.best
        if leads:
            self.settle_up()
            self._onlooker(trial.extent, best.extent, partial(self._arena.spots, best.poses))
        outdone = best.extent <= trial.extent
        overdue = not trial.polishing and self._budget.progress > 1 - K["polish"]
        return self._budget.evaluations_left if self._lasts() and not (outdone or overdue) else 0
