"""The squeeze, on drafts."""

from collections.abc import Callable

from core.model import Objective
from core.run.budget import Budget
from core.run.problem import Spots
from core.squeeze.lanes import squeeze
from core.strategy.bound import least_cost
from core.strategy.construct import filled_in
from core.strategy.draft import Draft, sheets_of, spots_of
from core.strategy.keeper import Keeper


def compact(keeper: Keeper, budget: Budget, *, seed: int, threads: int) -> None:
    """Where stock has run out, what is missing goes on a make-believe sheet, which is shrunk."""
    draft = keeper.best
    job, sheets, real = draft.batch.job, draft.sheets, len(draft.sheets)
    if draft.missing and job.objective is Objective.SHEETS and sheets:
        sheets += filled_in(job, [], draft.missing, [sheets[0].stock], budget.control.halt)
    problem, start = spots_of(job, sheets)
    if not len(problem.pieces) or not budget.lasts():
        return
    offered = draft.cost

    def draft_of(spots: Spots) -> Draft:
        spots = spots.copy()
        spots["room"][spots["room"] >= real] = -1
        return draft.with_sheets(sheets_of(problem, spots))

    def look(current: float, best: float, spots: Callable[[], Spots]) -> None:
        nonlocal offered
        if len(sheets) > real:
            if best != offered:  # shrinking the spare sheet may swap parts in or out
                offered = best
                keeper.keep(draft_of(spots()))
            keeper.tick()
            return
        if best < offered * (1 - 1e-7):
            offered = best
            keeper.offer(best, lambda: draft_of(spots()))
        keeper.tick(current)

    enough = least_cost(draft)
    keeper.keep(
        draft_of(squeeze(problem, start, budget, look, seed=seed, threads=threads, enough=enough))
    )
