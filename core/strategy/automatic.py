"""Automatic: patterns, order search and squeeze, as the job's shape and the time call for."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from core.language import later
from core.run.budget import Budget
from core.run.prepare import kind_of
from core.run.settings import Settings
from core.strategy.bound import least_cost
from core.strategy.compact import compact
from core.strategy.construct import quick_draft, search
from core.strategy.draft import Draft
from core.strategy.keeper import Keeper
from core.strategy.methods import pairing_of
from core.strategy.patterns import lattice_drafts
from core.strategy.refill import can_refill, refill
from core.strategy.repeats import repeat, repeat_count
from core.strategy.stock_mix import downsized, has_choice
from core.strategy.tiers import large_parts_of
from core.strategy.tiles import tiled_draft

# Each phase's share of the budget that is left when it begins.
_PATTERN_SHARE, _LARGE_SHARE, _SEARCH_SHARE, _REFILL_SHARE = 0.2, 0.8, 0.15, 0.5
_BOXY = 0.95  # parts that fill this much of their boxes pack well as rectangles
_FIRST_ROUND = 15.0  # seconds, in a run that goes on until stopped; each round doubles


@dataclass(frozen=True)
class Automatic:
    seed: int
    threads: int
    squeezes: bool = True

    def run(self, keeper: Keeper, budget: Budget) -> None:
        for automatic, share in self._rounds(keeper, budget):
            automatic._solve(keeper, share)

    def squeeze(self, keeper: Keeper, budget: Budget) -> None:
        for automatic, share in self._rounds(keeper, budget):
            automatic._squeeze(keeper, share)

    def _rounds(self, keeper: Keeper, budget: Budget) -> Iterator[tuple["Automatic", Budget]]:
        if not budget.endless:
            yield self, budget
            return
        count = 0
        while _worth_going_on(keeper, budget):
            share = budget.share(1, seconds=_FIRST_ROUND * 2**count)
            yield replace(self, seed=self.seed + count), share
            if share.lasts():  # it found nothing to do
                return
            count += 1

    def _solve(self, keeper: Keeper, budget: Budget) -> None:
        self._try_patterns(keeper, budget.share(_PATTERN_SHARE))
        if not _worth_going_on(keeper, budget):
            return
        if (count := repeat_count(keeper.best)) > 1:
            keeper.mark(later("Repeated sheets"))
            repeat(keeper, count, budget, self._solve)
        elif self.squeezes and not can_refill(keeper.best) and (large := large_parts_of(keeper)):
            self._improve(large, budget.share(_LARGE_SHARE))
            large.hand_over()
            self._squeeze(keeper, budget)
        else:
            self._improve(keeper, budget)

    def _improve(self, keeper: Keeper, budget: Budget) -> None:
        """An order search pays only for boxes, which the squeeze cannot wriggle past each other."""
        if _boxiness(keeper.best) > _BOXY:
            self._search(keeper, "ridgeline", budget.share(_SEARCH_SHARE))
        if can_refill(keeper.best) and _worth_going_on(keeper, budget):
            keeper.mark(later("Refilling sheets"))
            refill(keeper, budget.share(_REFILL_SHARE), self.seed)
        if self.squeezes:
            self._squeeze(keeper, budget)
        else:
            self._search(keeper, "bottom-left", budget)

    def _try_patterns(self, keeper: Keeper, budget: Budget) -> None:
        if not _worth_going_on(keeper, budget):
            return
        keeper.mark(later("Patterns"))
        best, rectangles = keeper.best, pairing_of(Settings(placement="ridgeline"))
        if _boxiness(best) > 0.7:
            plan = best.batch.topped_up(best.plan)
            keeper.keep(quick_draft(best.batch, plan, rectangles, budget.control.halt))
            budget.spend(1)
        for draft in lattice_drafts(best, budget):
            keeper.keep(draft)
        if _worth_going_on(keeper, budget) and (
            tiled := tiled_draft(keeper.best, budget.share(0.5), self.seed)
        ):
            keeper.keep(tiled)

    def _search(self, keeper: Keeper, placement: str, budget: Budget) -> None:
        if not _worth_going_on(keeper, budget):
            return
        keeper.mark(later("Order search"))
        pairing = pairing_of(Settings(placement=placement))
        enough = least_cost(keeper.best)
        search(keeper, pairing, budget, seed=self.seed, threads=self.threads, enough=enough)

    def _squeeze(self, keeper: Keeper, budget: Budget) -> None:
        if not _worth_going_on(keeper, budget):
            return
        keeper.mark(later("Squeeze"))
        compact(keeper, budget, seed=self.seed, threads=self.threads)
        if has_choice(keeper.best):
            keeper.keep(downsized(keeper.best, pairing_of(Settings()), budget))


def _worth_going_on(keeper: Keeper, budget: Budget) -> bool:
    best = keeper.best
    return budget.lasts() and bool(best.missing or best.cost > least_cost(best))


def _boxiness(draft: Draft) -> float:
    """The parts' area over that of their least bounding boxes."""
    area = boxes = 0.0
    for part, copies in draft.batch.wanted.items():
        kind = kind_of(draft.batch.job, part)
        bounds = (kind.bounds(*turn) for turn in kind.turns)
        area += copies * abs(kind.shape.outline.signed_area)
        boxes += copies * min((x1 - x0) * (y1 - y0) for x0, y0, x1, y1 in bounds)
    return area / boxes if boxes else 0.0
