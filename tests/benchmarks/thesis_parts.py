"""Seeded parts like the thesis's, which were never published. Fixed before any result was seen."""

import numpy as np

from core.model import Contour, Job, Objective, Part, Shape, Stock


def rectangles(count, seed):
    """Sides are whole numbers drawn evenly from 10 to 100."""
    sides = np.random.default_rng([1, count, seed]).integers(10, 101, (count, 2)).tolist()
    return _free(Part(f"r{k}", Shape(Contour.rectangle(*size))) for k, size in enumerate(sides))


def polygons(count, seed):
    """Convex, with 3 to 8 corners, turning freely."""
    rng = np.random.default_rng([2, count, seed])
    shapes = [_convex(rng, rng.integers(3, 9)) for _ in range(count)]
    return _free(Part(f"p{k}", shape, rotations=None) for k, shape in enumerate(shapes))


def copies(count, seed):
    """One convex shape with four corners."""
    return _free([Part("q", _convex(np.random.default_rng([3, seed]), 4), count, rotations=None)])


def _convex(rng, corners):
    """On an ellipse whose axes are drawn as the rectangles' sides are, a corner to each sector."""
    angles = (np.arange(corners) + rng.uniform(0.1, 0.9, corners) + rng.random()) / corners
    points = np.column_stack([np.cos(2 * np.pi * angles), np.sin(2 * np.pi * angles)])
    return Shape(Contour.polygon(points * rng.uniform(10, 100, 2) / 2)).at_origin()


def _free(parts):
    return Job(tuple(parts), (Stock(),), objective=Objective.FREE)
