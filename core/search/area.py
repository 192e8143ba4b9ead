"""Largest area first: the thesis's plain heuristic, HM."""

from core.run.method import Method, Parameters
from core.search.trials import Trials


def search(trials: Trials, options: Parameters) -> None:
    trials.largest_first()


METHOD = Method(
    "area", "Largest first", "Places the parts once, from the largest down.", search, rank=10
)
