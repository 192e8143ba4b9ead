"""Local search by the best improvement, from one start or many (thesis 3.1.1)."""

import itertools

from core.run.method import Method, parameter
from core.search.moves import Walk
from core.search.scan import THESIS, Scanner, Scanning
from core.search.trials import Trials


class Options(Scanning):
    starts: int | None = parameter(
        None, "Starts", "Each start after the first is from a random order.", ge=1, le=10**9
    )


def search(trials: Trials, options: Options) -> None:
    walk = Walk(trials, options)
    scanner = Scanner(trials, walk, options)
    for start in itertools.count() if options.starts is None else range(options.starts):
        if start:
            order = trials.rng.permutation(len(trials.kinds))
            walk.go(order, trials.cost(order))
        _descend(walk, scanner)


def _descend(walk: Walk, scanner: Scanner) -> None:
    """Samples stand for the whole neighbourhood once as many as it holds have all failed."""
    untried = walk.size
    for _ in scanner.steps():
        if better := scanner.best(below=walk.cost):
            walk.go(better.order, better.cost)
            untried = walk.size
        elif (untried := untried - scanner.width) <= 0:
            return


METHOD = Method(
    "ls",
    "Local search",
    "Moves to the best neighbouring order until none is better, then starts afresh.",
    search,
    Options,
    {"thesis": {**THESIS, "steps": 15, "starts": 1}},
    rank=30,
)
