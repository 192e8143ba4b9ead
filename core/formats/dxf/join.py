"""Loose lines and arcs joined end to end, whatever their order and direction."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import shapely

from core.formats.dxf.chain import Chain, without_repeats
from core.formats.dxf.layers import INNER, OUTER
from core.formats.dxf.tolerances import Tolerances
from core.formats.dxf.trace import lines_of

_MOST_COMPARED = 8  # in a heap of ends or lines, so that the time stays linear
_MOST_ROUNDS = 50


@dataclass
class Joined:
    closed: list[Chain] = field(default_factory=list)
    open: list[Chain] = field(default_factory=list)
    doubled: list[Chain] = field(default_factory=list)  # left out, as another runs the same way
    specks: list[Chain] = field(default_factory=list)  # left out, as they have next to no length
    gaps: list[tuple[complex, float]] = field(default_factory=list)  # closed; place and width


class _Edge(NamedTuple):
    start: int
    end: int
    chain: Chain


def join_cuts(chains: Iterable[Chain], tolerances: Tolerances) -> Joined:
    """The surest joints are made first, so that a wide tolerance does not blur fine detail."""
    joiner = _Joiner(chains, tolerances)
    joiner.follow_cutting_order()
    if joiner.settle_groups(lambda chain: (chain.origin.instance, chain.origin.layer)) > 1:
        joiner.settle(tolerances.exact)
    reach = tolerances.exact
    while reach < tolerances.join:
        reach = min(reach * 8, tolerances.join)
        joiner.settle(reach)
    joiner.free_from_spurs()
    return joiner.joined


def join_marks(chains: Iterable[Chain], tolerances: Tolerances) -> Joined:
    joiner = _Joiner(chains, tolerances)
    joiner.settle_groups(lambda chain: (chain.origin.layer, chain.origin.colour))
    return joiner.joined


class _Joiner:
    def __init__(self, chains: Iterable[Chain], tolerances: Tolerances) -> None:
        self._tolerances = tolerances
        self.joined = joined = Joined()
        for chain in chains:
            if kept := without_repeats(chain, tolerances.exact / 100):
                (joined.closed if kept.closed else joined.open).append(kept)
            elif chain.bulges:
                joined.specks.append(chain)

    def follow_cutting_order(self) -> None:
        """Parts in a cutting file may share edges; only its order tells whose line is whose."""
        joined, exact = self.joined, self._tolerances.exact
        loose: list[Chain] = []
        run: list[Chain] = []
        for chain in joined.open:
            if chain.origin.layer.casefold() not in (OUTER, INNER):
                loose.append(chain)
                continue
            if run and abs(chain.points[0] - run[-1].points[-1]) > exact:
                loose += run
                run = []
            run.append(chain)
            if len(run) > 1 and abs(chain.points[-1] - run[0].points[0]) <= exact:
                joined.closed.append(self._linked(run, closed=True))
                run = []
        joined.open = loose + run

    def settle_groups(self, key: Callable[[Chain], Hashable]) -> int:
        groups = defaultdict(list)
        for chain in self.joined.open:
            groups[key(chain)].append(chain)
        self.joined.open = [
            edge.chain
            for group in groups.values()
            for edge in self._settled(_edges(group, self._tolerances.exact), self._tolerances.exact)
        ]
        return len(groups)

    def settle(self, reach: float) -> None:
        self.joined.open = [e.chain for e in self._settled(_edges(self.joined.open, reach), reach)]

    def free_from_spurs(self) -> None:
        """A contour still closes when other lines end on its corners."""
        reach = self._tolerances.join
        edges = _edges(self.joined.open, reach)
        spurs: list[_Edge] = []
        for _ in range(_MOST_ROUNDS):
            edges, pruned = _pruned(edges)
            spurs += pruned
            if not pruned:
                break
            edges = self._settled(edges, reach)
        self.joined.open = [edge.chain for edge in edges + spurs]

    def _settled(self, edges: list[_Edge], reach: float) -> list[_Edge]:
        """Joins wherever just two ends meet, and sets aside what closes."""
        for _ in range(_MOST_ROUNDS):
            count = len(edges)
            edges = self._through_plain_joints(self._distinct(edges, reach))
            if len(edges) == count:
                break
        return self._distinct(edges, reach) if len(edges) != count else edges

    def _distinct(self, edges: list[_Edge], reach: float) -> list[_Edge]:
        between: dict[tuple[int, int], list[Chain]] = {}
        kept = []
        for edge in edges:
            start, end, chain = edge
            if start == end:
                if chain.length > 3 * reach:
                    self.joined.closed.append(self._linked([chain], closed=True))
                else:
                    self.joined.specks.append(chain)
                continue
            twins = between.setdefault((start, end) if start < end else (end, start), [])
            if twins and any(self._alike(chain, twin) for twin in twins[:_MOST_COMPARED]):
                self.joined.doubled.append(chain)
            else:
                twins.append(chain)
                kept.append(edge)
        return kept

    def _alike(self, one: Chain, other: Chain) -> bool:
        same = self._tolerances.same
        if len(one.bulges) == len(other.bulges) == 1:
            return abs(one.middle - other.middle) <= same
        if not math.isclose(one.length, other.length, rel_tol=0.01, abs_tol=2 * same):
            return False
        lines = lines_of([one, other], self._tolerances.sag)
        return run_together(lines[0], lines[1], same)

    def _through_plain_joints(self, edges: list[_Edge]) -> list[_Edge]:
        meeting = _meeting(edges)
        used = [False] * len(edges)

        def walk(index: int, node: int) -> _Edge:
            first, run = node, []
            while not used[index]:
                used[index] = True
                start, end, chain = edges[index]
                run.append(chain if start == node else chain.reversed())
                node = end if start == node else start
                if len(meeting[node]) != 2:
                    break
                index = sum(meeting[node]) - index
            return _Edge(first, node, self._linked(run, closed=False))

        paths = [
            walk(index, node)
            for node, indices in meeting.items()
            if len(indices) != 2
            for index in indices
            if not used[index]
        ]
        return paths + [walk(k, edge.start) for k, edge in enumerate(edges) if not used[k]]

    def _linked(self, run: list[Chain], closed: bool) -> Chain:
        if len(run) == 1 and not closed:
            return run[0]
        points, bulges = run[0].points[:], run[0].bulges[:]
        for chain in run[1:]:
            points[-1] = self._joint(points[-1], chain.points[0])
            points += chain.points[1:]
            bulges += chain.bulges
        if closed:
            points[0] = points[-1] = self._joint(points[-1], points[0])
        origin = run[0].origin
        if any(chain.origin is not origin for chain in run):
            origin = max(run, key=lambda chain: chain.length).origin
        return Chain(points, bulges, origin)

    def _joint(self, one: complex, other: complex) -> complex:
        if abs(one - other) > self._tolerances.exact:
            self.joined.gaps.append((one, abs(one - other)))
        return (one + other) / 2


def run_together(one: shapely.Geometry, other: shapely.Geometry, reach: float) -> bool:
    """Whether each of two lines stays within reach of the other."""
    return lies_along(one, other, reach) and lies_along(other, one, reach)


def lies_along(line: shapely.Geometry, other: shapely.Geometry, reach: float) -> bool:
    shapely.prepare(other)
    points = shapely.get_coordinates(shapely.segmentize(line, line.length / 16 + reach))
    return all(
        shapely.dwithin(other, shapely.points(some), reach).all()
        for some in (points[:: len(points) // 4 + 1], points)  # a few first: most lines fail early
    )


def _edges(chains: list[Chain], reach: float) -> list[_Edge]:
    ends = [end for chain in chains for end in (chain.points[0], chain.points[-1])]
    node = _nodes(ends, reach)
    return [_Edge(node[chain.points[0]], node[chain.points[-1]], chain) for chain in chains]


def _nodes(ends: list[complex], reach: float) -> dict[complex, int]:
    """A number for each place; places within reach of each other share theirs."""
    places = list(dict.fromkeys(ends))
    leaders = list(range(len(places)))

    def leader(k: int) -> int:
        while leaders[k] != k:
            leaders[k] = leaders[leaders[k]]
            k = leaders[k]
        return k

    # Cells are wide, so that most places need to look only in their own.
    cells: dict[tuple[int, int], list[int]] = {}
    width, margin = 4 * reach, 0.25
    for k, place in enumerate(places):
        x, y = place.real / width + 0.5, place.imag / width + 0.5
        for column in {math.floor(x - margin), math.floor(x + margin)}:
            for row in {math.floor(y - margin), math.floor(y + margin)}:
                for other in cells.get((column, row), ())[-4 * _MOST_COMPARED :]:
                    if abs(places[other] - place) <= reach:
                        leaders[leader(k)] = leader(other)
        cells.setdefault((math.floor(x), math.floor(y)), []).append(k)
    return {place: leader(k) for k, place in enumerate(places)}


def _meeting(edges: list[_Edge]) -> dict[int, list[int]]:
    meeting = defaultdict(list)
    for index, edge in enumerate(edges):
        meeting[edge.start].append(index)
        meeting[edge.end].append(index)
    return meeting


def _pruned(edges: list[_Edge]) -> tuple[list[_Edge], list[_Edge]]:
    """The edges that may lie on a contour, and those that lead only to loose ends."""
    meeting = {node: set(indices) for node, indices in _meeting(edges).items()}
    loose = [node for node, indices in meeting.items() if len(indices) == 1]
    gone = set()
    while loose:
        for index in tuple(meeting[loose.pop()]):
            gone.add(index)
            for node in edges[index][:2]:
                meeting[node].discard(index)
                if len(meeting[node]) == 1:
                    loose.append(node)
    return [e for k, e in enumerate(edges) if k not in gone], [edges[k] for k in sorted(gone)]
