"""The one rule for placing a point: mirror (x to -x), turn anticlockwise, then shift."""

import math

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Bounds = tuple[float, float, float, float]  # left, bottom, right, top

_QUARTERS = ((1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0))


def cos_sin(angle: float) -> tuple[float, float]:
    """Exact at quarter turns, so that turned rectangles still fit exactly."""
    if angle % 90 == 0:
        return _QUARTERS[int(angle // 90) % 4]
    return math.cos(math.radians(angle)), math.sin(math.radians(angle))


def move_points(
    points: Floats, x: float = 0, y: float = 0, angle: float = 0, mirrored: bool = False
) -> Floats:
    c, s = cos_sin(angle)
    u, v = -points[:, 0] if mirrored else points[:, 0], points[:, 1]
    moved = np.empty((len(points), 2))
    moved[:, 0], moved[:, 1] = c * u - s * v + x, s * u + c * v + y
    return moved
