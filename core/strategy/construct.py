"""Drafts from a placement algorithm: at once, or by a search for the best order."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from core.model import Job, Sheet
from core.model.motion import Floats
from core.run.budget import Budget, Flag
from core.run.cost import tariff_of
from core.run.placer import Placer
from core.run.prepare import problem_of, room_of
from core.run.problem import Ints, Problem, Spots
from core.run.settings import Settings
from core.strategy.draft import Batch, Draft, sheets_of
from core.strategy.keeper import Keeper
from core.strategy.methods import Pairing, pairing_of
from core.strategy.ordering import search_orders


def quick_draft(batch: Batch, plan: Sequence[int], pairing: Pairing, halt: Flag) -> Draft:
    """The largest first; but the highest priority first where stock runs short."""
    problem = batch.problem(plan)
    if not len(problem.pieces) or not problem.rooms:
        return Draft(batch, batch.started)
    order = _largest_first(problem)
    draft = _draft(batch, problem, pairing.placer(problem, halt).spots(order), order)
    if draft.missing and len(set(_priorities(problem))) > 1:
        order = _by_priority(order, _priorities(problem))
        return _draft(batch, problem, pairing.placer(problem, halt).spots(order), order)
    return draft


def filled_in(
    job: Job, sheets: Sequence[Sheet], wanted: Counter[int], plan: Sequence[int], halt: Flag
) -> tuple[Sheet, ...]:
    """The sheets with more parts between theirs, followed by fresh sheets of `plan`."""
    fresh = {stock: room_of(job, stock) for stock in set(plan)}
    rooms = [room_of(job, sheet.stock, sheet.placements) for sheet in sheets]
    return placed_in(problem_of(job, wanted, rooms + [fresh[stock] for stock in plan]), halt)


def placed_in(problem: Problem, halt: Flag) -> tuple[Sheet, ...]:
    if not len(problem.pieces) or not problem.rooms:
        return sheets_of(problem, problem.nowhere())
    order = _largest_first(problem)
    return sheets_of(problem, pairing_of(Settings()).placer(problem, halt).spots(order), order)


def search(
    keeper: Keeper,
    pairing: Pairing,
    budget: Budget,
    *,
    seed: int,
    threads: int,
    start: Sequence[int] = (),
    scores: Mapping[str, float] | None = None,
    enough: float = 0.0,
) -> None:
    """Searches orders, from the order of parts `start`, until the cost is down to `enough`."""
    batch, halt = keeper.best.batch, budget.control.halt
    problem = batch.problem(batch.topped_up(keeper.best.plan))
    if not len(problem.pieces) or not problem.rooms:
        return
    placer, priorities = pairing.placer(problem, halt), _priorities(problem)
    if np.ptp(priorities) and (placer.spots(_largest_first(problem))["room"] < 0).any():
        placer = _Ranked(placer, priorities)
    watcher = _Watcher(keeper, problem, placer, budget, enough)
    names = [batch.job.parts[kind.part].name for kind in problem.kinds]
    search_orders(
        pairing.search,
        pairing.search_parameters,
        placer,
        problem,
        budget,
        watcher,
        seed=seed,
        threads=threads,
        start=_pieces_in(problem, start) if start else None,
        scores=np.array([scores.get(n, 0.0) for n in names])[problem.pieces] if scores else None,
    )
    if watcher.best:
        keeper.keep(watcher.best())


def _draft(batch: Batch, problem: Problem, spots: Spots, order: Ints) -> Draft:
    parts = np.array([kind.part for kind in problem.kinds])[problem.pieces[order]]
    return Draft(batch, sheets_of(problem, spots, order), tuple(parts.tolist()))


def _priorities(problem: Problem) -> Ints:
    return np.array([kind.priority for kind in problem.kinds])[problem.pieces]


def _by_priority(order: Ints, priorities: Ints) -> Ints:
    return order[np.argsort(-priorities[order], kind="stable")]


def _largest_first(problem: Problem) -> Ints:
    """By outline, so that a frame lies ready before the parts that fit in it."""
    sizes = np.array([abs(kind.shape.outline.signed_area) for kind in problem.kinds])
    return np.argsort(-sizes[problem.pieces], kind="stable")


def _pieces_in(problem: Problem, parts: Iterable[int]) -> Ints:
    """An order of pieces from an order of parts; pieces that it lacks go last."""
    waiting: dict[int, list[int]] = {}
    for piece in range(len(problem.pieces) - 1, -1, -1):
        waiting.setdefault(problem.kinds[problem.pieces[piece]].part, []).append(piece)
    order = [waiting[part].pop() for part in parts if waiting.get(part)]
    return np.array(order + [piece for rest in waiting.values() for piece in rest], np.int64)


@dataclass
class _Watcher:
    keeper: Keeper
    problem: Problem
    placer: Placer
    budget: Budget
    enough: float
    best: Callable[[], Draft] | None = None
    penalty: float = 0.0  # for unplaced pieces; the curve shows waste, so it leaves this out

    def improved(self, order: Ints, cost: float) -> None:
        # Laid out now, while the placer still has it, and before a Stop can halt the placer.
        spots = self.placer.spots(order)
        if self.budget.control.stopped:
            return
        first, unplaced = self.best is None, spots["room"] < 0
        self.best = partial(_draft, self.keeper.best.batch, self.problem, spots, order)
        self.penalty = tariff_of(self.problem).penalties[unplaced].sum() if unplaced.any() else 0.0
        if first:
            self.keeper.keep(self.best())
        else:
            self.keeper.offer(cost - self.penalty, self.best)
        if cost <= self.enough:
            self.budget.evaluations = 0

    def tick(self, current: float) -> None:
        self.keeper.tick(current - self.penalty)

    def adaptive_step(self, label: str) -> None:
        self.keeper.mark(label, phase=False)

    def remember(self, scores: Mapping[str, Floats]) -> None:
        part = np.array([kind.part for kind in self.problem.kinds])[self.problem.pieces]
        count = len(self.keeper.best.batch.job.parts)
        copies = np.maximum(np.bincount(part, minlength=count), 1)
        self.keeper.scores = {
            label: tuple((np.bincount(part, values, count) / copies).tolist())
            for label, values in scores.items()
        }


@dataclass
class _Ranked:
    """A placer that takes higher priorities first, whatever the order."""

    placer: Placer
    priorities: Ints

    def cost(self, order: Ints, limit: float = math.inf) -> float:
        return self.placer.cost(_by_priority(order, self.priorities), limit)

    def spots(self, order: Ints) -> Spots:
        return self.placer.spots(_by_priority(order, self.priorities))

    def fork(self) -> Self:
        return type(self)(self.placer.fork(), self.priorities)
