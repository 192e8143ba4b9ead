"""Automatic: the best layout for the time given, with no knobs."""

from core.language import later
from core.run.budget import Budget
from core.run.settings import Settings
from core.strategy.construct import searched_draft
from core.strategy.methods import pairing_of
from core.strategy.recorder import Recorder


class Automatic:
    def __init__(self, recorder: Recorder, seed: int, threads: int) -> None:
        self._recorder, self._seed, self._threads = recorder, seed, threads

    def run(self, budget: Budget, *, squeeze: bool) -> None:
        recorder, best = self._recorder, self._recorder.best
        recorder.mark(later("Order search"))
        plan, pairing = best.batch.topped_up(best.plan), pairing_of(Settings())
        recorder.keep(
            searched_draft(
                best.batch, plan, pairing, budget, recorder, seed=self._seed, threads=self._threads
            )
        )

    def squeeze(self, budget: Budget) -> None:
        self._recorder.mark(later("Squeeze"))
