"""Where on a piece of stock parts may lie."""

from functools import lru_cache

import numpy as np
import shapely

from core.geometry.flatten import body
from core.model import Margins, Shape, Stock
from core.model.motion import Bounds

_TOLERANCE = 0.005


def usable_bounds(stock: Stock, margins: Margins) -> Bounds:
    """Floats even for stock in whole numbers, which would make kernels compile again."""
    left, bottom, right, top = map(float, margins)
    return left, bottom, stock.length - right, stock.width - top


@lru_cache(maxsize=256)
def usable_remnant(remnant: Shape, margins: Margins) -> shapely.Geometry:
    """The remnant less its margins. An edge that faces left gets the left margin, and so on."""
    material = body(remnant, _TOLERANCE)
    reach = np.array(
        [(x, y) for x in (margins.left, -margins.right) for y in (margins.bottom, -margins.top)]
    )
    strips = []
    for ring in shapely.get_rings(shapely.get_parts(material)):
        points = shapely.get_coordinates(ring)
        ends = np.concatenate([points[:-1, None] + reach, points[1:, None] + reach], axis=1)
        strips.extend(shapely.convex_hull(shapely.multipoints(ends)))
    return material - shapely.union_all([strip for strip in strips if strip.area > 0])
