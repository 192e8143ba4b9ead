"""Which stock to cut from: remnants first, then the cheapest mix that holds the parts."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from core.geometry.validator import Validator
from core.model import Objective
from core.run.budget import Budget
from core.run.prepare import rate_of
from core.strategy.construct import quick_draft
from core.strategy.draft import Draft, loose_parts, spare_after
from core.strategy.methods import Pairing

_TAIL = 3  # how many of the last sheets are tried on other stock


def has_choice(draft: Draft) -> bool:
    batch = draft.batch
    return batch.job.objective is Objective.SHEETS and sum(n > 0 for n in batch.spare) > 1


def cheapest_mix(draft: Draft, pairing: Pairing, budget: Budget) -> Draft:
    """A local search over which sheets to open, each mix judged by one quick layout."""
    batch, tried = draft.batch, set()
    improved = True
    while improved:
        improved = False
        for plan in _other_plans(draft):
            if tuple(plan) in tried:
                continue
            if not budget.lasts():
                return draft
            tried.add(tuple(plan))
            other = quick_draft(batch, plan, pairing, budget.control.halt)
            budget.spend(1)
            other = downsized(other, pairing, budget)
            if other.beats(draft):
                draft, improved = other, True
    return draft


def downsized(draft: Draft, pairing: Pairing, budget: Budget) -> Draft:
    """Moves the parts of each of the last sheets to cheaper stock, where they fit on it."""
    for back in range(1, min(len(draft.sheets), _TAIL) + 1):
        sheets = list(draft.sheets)
        if back > len(sheets) or any(p.locked for p in sheets[-back].placements):
            continue
        sheet = sheets.pop(-back)
        spare = spare_after(draft.batch.spare, draft.with_sheets(sheets).plan)
        alone = replace(draft.batch, wanted=loose_parts([sheet]), spare=spare, started=())
        for stock in _cheaper(draft, sheet.stock):
            if spare[stock] and not budget.control.stopped:
                moved = quick_draft(
                    alone, alone.topped_up([], [stock]), pairing, budget.control.halt
                )
                as_it_lies = replace(sheet, stock=stock)  # a squeezed sheet is hard to lay again
                fits = not Validator(draft.batch.job).sheet_faults(as_it_lies)
                other = draft.with_sheets([*sheets, *([as_it_lies] if fits else moved.sheets)])
                draft = other if other.beats(draft) else draft
    return draft


def _cheaper(draft: Draft, than: int) -> list[int]:
    job = draft.batch.job
    prices = [rate_of(job, stock) * stock.length for stock in job.stock]
    return [k for k, price in enumerate(prices) if price < prices[than]]


def _other_plans(draft: Draft) -> Iterator[list[int]]:
    """Each stock for all new sheets, and for the last few."""
    batch, stock = draft.batch, draft.batch.job.stock
    usable = [k for k, count in enumerate(batch.spare) if count > 0]
    remnants = [k for k in usable if stock[k].remnant]
    bought = [k for k in draft.plan if k not in remnants]
    first = list(
        Counter({k: int(min(batch.spare[k], batch.wanted.total())) for k in remnants}).elements()
    )
    for kept in dict.fromkeys([0, *range(max(len(bought) - _TAIL, 0), len(bought))]):
        for other in usable:
            if other not in remnants:
                yield batch.topped_up(first + bought[:kept], [other])
