"""The Python side of a placement that keeps a ledger."""

import copy
import math
from abc import ABC, abstractmethod
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from core.placement.stepwise.ledger import CHAINS, END, ROOM, STEP, TALLY, Ledger
from core.run.budget import Flag
from core.run.cost import tariff_of
from core.run.problem import SPOT, Ints, Problem, Room, Spots


def blanks_of(problem: Problem) -> dict[Room, int]:
    """The distinct rooms, each with the number of the extra room that describes it."""
    distinct = dict.fromkeys(problem.rooms)
    return {room: len(problem.rooms) + index for index, room in enumerate(distinct)}


def doubled(table: NDArray[Any]) -> NDArray[Any]:
    larger = np.zeros(2 * len(table) + 16, table.dtype)
    larger[: len(table)] = table
    return larger


class StepwisePlacer(ABC):
    def __init__(self, problem: Problem, halt: Flag, rows: int, points: int = 0) -> None:
        """`rows` and `points` are those that the blanks take up."""
        self._problem = problem
        self._ledger = _new_ledger(problem, halt)
        self._ledger.steps["rows"][0], self._ledger.steps["points"][0] = rows, points
        self._full = self._ledger.tally["full"]

    @abstractmethod
    def _run(self, order: Ints, limit: float) -> float:
        """Calls the kernel."""

    @abstractmethod
    def _enlarge(self) -> None:
        """Replaces the tables that the kernel writes by larger copies."""

    @abstractmethod
    def _unshare(self) -> None:
        """Replaces the tables that the kernel writes by copies."""

    def cost(self, order: Ints, limit: float = math.inf) -> float:
        if len(order) != len(self._problem.pieces):  # the kernels check no bounds
            raise ValueError("An order must hold every piece.")
        cost = self._run(order, float(limit))
        while self._full[0]:
            self._enlarge()
            cost = self._run(order, float(limit))
        return cost

    def spots(self, order: Ints) -> Spots:
        self.cost(order)
        done = self._ledger.tally["done"][0]
        spots = self._problem.nowhere()
        steps = self._ledger.steps[:done]
        placed = steps["room"] >= 0
        for field in SPOT.names or ():
            spots[field][order[:done][placed]] = steps[field][placed]
        return spots

    def fork(self) -> Self:
        """Starts afresh, so this placer may be at work meanwhile."""
        twin = copy.copy(self)
        first = self._ledger.steps[0]
        StepwisePlacer.__init__(
            twin, self._problem, self._ledger.halt, first["rows"], first["points"]
        )
        twin._unshare()
        return twin


def _new_ledger(problem: Problem, halt: Flag) -> Ledger:
    blanks, count = blanks_of(problem), len(problem.rooms)
    rooms = np.zeros(count, ROOM)
    rooms["blank"] = [blanks[room] for room in problem.rooms]
    changes = np.append(np.flatnonzero(np.diff(rooms["blank"])) + 1, count)
    rooms["unlike"] = changes[np.searchsorted(changes, np.arange(count), side="right")]
    return Ledger(
        tariff_of(problem),
        np.array(problem.pieces, np.int64),
        halt,
        np.zeros(len(problem.pieces) + 1, STEP),
        rooms,
        np.full(CHAINS * (count + len(blanks)), END, np.int64),
        np.zeros((count, 2)),
        np.zeros(1, TALLY),
    )
