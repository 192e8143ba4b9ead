"""Where a strategy leaves its drafts: with the run's recorder, or within a larger strategy."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Protocol

from core.strategy.draft import Draft


class Keeper(Protocol):
    scores: Mapping[str, tuple[float, ...]]

    @property
    def best(self) -> Draft: ...

    def keep(self, draft: Draft) -> bool:
        """Takes the draft as the best, if it is better."""

    def offer(self, cost: float, make: Callable[[], Draft]) -> None:
        """A method's new best, of cost F, to be made only if there is time to show it."""

    def tick(self, current: float = math.nan) -> None:
        """To be called often. `current` is the cost F of what the method holds now."""

    def mark(self, label: str, *, phase: bool = True) -> None: ...


@dataclass
class Subkeeper:
    """Keeps the drafts of a stand-in job. `whole` makes a draft of the real job from one."""

    parent: Keeper
    best: Draft
    whole: Callable[[Draft], Draft]
    scores: Mapping[str, tuple[float, ...]] = field(default_factory=dict)

    def keep(self, draft: Draft) -> bool:
        if better := draft.beats(self.best):
            self.best = draft
            self.offer(draft.cost, lambda: draft)
        return better

    def offer(self, cost: float, make: Callable[[], Draft]) -> None:
        self.parent.offer(math.inf, lambda: self.whole(make()))

    def tick(self, current: float = math.nan) -> None:
        self.parent.tick()

    def mark(self, label: str, *, phase: bool = True) -> None:
        self.parent.mark(label, phase=phase)

    def hand_over(self) -> None:
        self.parent.keep(self.whole(self.best))
