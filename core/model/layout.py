"""A job's parts on its stock, and the figures that follow from that."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property, lru_cache

from core.model.contour import Contour
from core.model.job import Job, Objective
from core.model.motion import Bounds
from core.model.sheet import Placement, Sheet

turned_bounds = lru_cache(maxsize=20_000)(Contour.turned_bounds)


@dataclass(frozen=True)
class Unplaced:
    part: int
    quantity: int
    reason: str


@dataclass(frozen=True)
class Layout:
    """Every copy that the job orders, fillers apart, is on a sheet or in `unplaced`."""

    job: Job
    sheets: tuple[Sheet, ...] = ()  # the least filled comes last
    unplaced: tuple[Unplaced, ...] = ()
    order: tuple[int, ...] = ()  # the parts in the best order searched, to continue from

    @cached_property
    def counts(self) -> Counter[int]:
        """Copies placed, by part."""
        counts: Counter[int] = Counter()
        for sheet in self.sheets:
            for placement in sheet.placements:
                counts[placement.part] += sheet.repeat
        return counts

    @property
    def placed(self) -> int:
        return self.counts.total()

    @property
    def sheet_count(self) -> int:
        return sum(sheet.repeat for sheet in self.sheets)

    def bounds(self, placement: Placement) -> Bounds:
        outline = self.job.parts[placement.part].shape.outline
        left, bottom, right, top = turned_bounds(outline, placement.angle, placement.mirrored)
        return left + placement.x, bottom + placement.y, right + placement.x, top + placement.y

    def used_length(self, sheet: Sheet) -> float:
        """The parts' largest x, plus the margin."""
        reach = max((self.bounds(p)[2] for p in sheet.placements), default=0.0)
        return min(reach + self.job.margins.right, self.job.stock[sheet.stock].length)

    def size(self, sheet: Sheet) -> tuple[float, float]:
        """Length and width. A roll or a free layout is as large as what it uses."""
        stock = self.job.stock[sheet.stock]
        if self.job.objective is Objective.SHEETS:
            return stock.length, stock.width
        if self.job.objective is Objective.ROLL:
            return self.used_length(sheet), stock.width
        reach = max((self.bounds(p)[3] for p in sheet.placements), default=0.0)
        return self.used_length(sheet), reach + self.job.margins.top

    def grade(self, sheet: Sheet) -> tuple[str, float | None]:
        """Material and thickness, from the parts or else from the stock."""
        stock = self.job.stock[sheet.stock]
        if not sheet.placements:
            return stock.material, stock.thickness
        part = self.job.parts[sheet.placements[0].part]
        return part.material or stock.material, part.thickness or stock.thickness

    def part_area(self, sheet: Sheet) -> float:
        return sum(self.job.parts[p.part].shape.area for p in sheet.placements)

    @cached_property
    def material_used(self) -> float:
        """Whole sheets, but the last only up to its used length. Remnants count as rectangles."""
        if not self.sheets:
            return 0.0
        sizes = [self.size(sheet) for sheet in self.sheets]
        whole = sum(s.repeat * x * y for s, (x, y) in zip(self.sheets, sizes, strict=True))
        length, width = sizes[-1]
        return whole - (length - self.used_length(self.sheets[-1])) * width

    @cached_property
    def density(self) -> float:
        """Net part area over material used, from 0 to 1."""
        area = sum(self.job.parts[part].shape.area * n for part, n in self.counts.items())
        return area / self.material_used if area else 0.0
