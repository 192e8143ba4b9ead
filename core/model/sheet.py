"""Parts lying on one piece of stock."""

from dataclasses import dataclass
from typing import NamedTuple


class Placement(NamedTuple):
    """The part's shape, mirrored (x to -x), turned about its origin, then shifted by x and y."""

    part: int  # index into the job's parts
    x: float
    y: float
    angle: float = 0.0
    mirrored: bool = False
    locked: bool = False

    @property
    def motion(self) -> tuple[float, float, float, bool]:
        """The arguments of `Shape.moved`."""
        return self.x, self.y, self.angle, self.mirrored


@dataclass(frozen=True)
class Sheet:
    stock: int  # index into the job's stock
    placements: tuple[Placement, ...]
    repeat: int = 1  # how many sheets are cut with this layout
    locked: bool = False  # nothing moves, and nothing is added
