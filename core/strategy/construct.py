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
from core.run.budget import Budget, Control, Flag
from core.run.cost import tariff_of
from core.run.placer import Placer
from core.run.prepare import problem_of, room_of
from core.run.problem import Ints, Problem, Spots
from core.run.settings import Settings
from core.strategy.draft import Batch, Draft, sheets_of
from core.strategy.methods import Pairing, pairing_of
from core.strategy.ordering import search_orders
from core.strategy.recorder import Recorder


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


def searched_draft(
    batch: Batch,
    plan: Sequence[int],
    pairing: Pairing,
    budget: Budget,
    recorder: Recorder | None,
    *,
    seed: int,
    threads: int,
    start: Sequence[int] = (),
    scores: Mapping[str, float] | None = None,
    ranked: bool = False,
) -> Draft:
    """`start` is an order of parts. `ranked` holds every order to the parts' priorities."""
    problem = batch.problem(plan)
    if not len(problem.pieces) or not problem.rooms:
        return Draft(batch, batch.started)
    placer = pairing.placer(problem, budget.control.halt)
    if ranked:
        placer = _Ranked(placer, _priorities(problem))
    watcher = _Watcher(batch, problem, placer, budget.control, recorder)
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
    return watcher.best() if watcher.best else Draft(batch, batch.started)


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
    batch: Batch
    problem: Problem
    placer: Placer
    control: Control
    recorder: Recorder | None
    best: Callable[[], Draft] | None = None
    penalty: float = 0.0

    def improved(self, order: Ints, cost: float) -> None:
        # Laid out now, while the placer still has it, and before a Stop can halt the placer.
        spots = self.placer.spots(order)
        if self.control.stopped:
            return
        first, self.best = (
            self.best is None,
            partial(_draft, self.batch, self.problem, spots, order),
        )
        cost = self._material(cost, spots)
        if self.recorder and first:
            self.recorder.keep(self.best())
        elif self.recorder:
            self.recorder.offer(cost, self.best)

    def _material(self, cost: float, spots: Spots) -> float:
        """The curve shows waste, so it leaves out the penalty for unplaced pieces."""
        unplaced = spots["room"] < 0
        self.penalty = tariff_of(self.problem).penalties[unplaced].sum() if unplaced.any() else 0.0
        return cost - self.penalty

    def tick(self, current: float) -> None:
        if self.recorder:
            self.recorder.tick(current - self.penalty)

    def adaptive_step(self, label: str) -> None:
        if self.recorder:
            self.recorder.mark(label, phase=False)

    def remember(self, scores: Mapping[str, Floats]) -> None:
        if self.recorder:
            part = np.array([kind.part for kind in self.problem.kinds])[self.problem.pieces]
            count = len(self.batch.job.parts)
            copies = np.maximum(np.bincount(part, minlength=count), 1)
            self.recorder.scores = {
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
