"""Small parts and jobs for tests."""

import numpy as np
from hypothesis import strategies as st

from core.model import Contour, Job, Margins, Objective, Part, Shape, Stock


def polygon(*points):
    return Shape(Contour.polygon(points))


def rectangle(width, height):
    return Shape(Contour.rectangle(width, height))


def disc(diameter):
    return Shape(Contour.circle(diameter / 2))


def ring(outer, inner):
    return Shape(Contour.circle(outer / 2), (Contour.circle(inner / 2),))


def frame(width, height, wall):
    hole = Contour.rectangle(width - 2 * wall, height - 2 * wall, wall, wall)
    return Shape(Contour.rectangle(width, height), (hole,))


def ell(width, height, wall):
    return polygon((0, 0), (width, 0), (width, wall), (wall, wall), (wall, height), (0, height))


def wedge(length, height):
    return polygon((0, 0), (length, 0), (0, height))


def slot(length, height):
    return Shape(
        Contour(np.array([(0, 0, 0), (length, 0, 1), (length, height, 0), (0, height, 1)]))
    )


def mixed_parts(copies=2, **rules):
    """Holes, concavities, arcs and slopes."""
    shapes = {
        "ring": ring(120, 84),
        "frame": frame(150, 100, 15),
        "ell": ell(110, 80, 25),
        "wedge": wedge(120, 50),
        "slot": slot(60, 24),
        "disc": disc(40),
        "tab": rectangle(45, 30),
    }
    return tuple(Part(name, shape, copies, **rules) for name, shape in shapes.items())


def job_of(parts, objective=Objective.SHEETS, gap=2.0, margin=5.0, stock=None):
    usual = {
        Objective.SHEETS: Stock(320, 220),
        Objective.ROLL: Stock(width=220),
        Objective.FREE: Stock(),
    }
    return Job(
        tuple(parts),
        tuple(stock or [usual[objective]]),
        objective=objective,
        gap=gap,
        margins=Margins.even(margin),
    )


@st.composite
def contours(draw, curved=True):
    """Star-shaped contours about the origin, with some edges bowed."""
    radii = np.array(draw(st.lists(st.floats(20, 80), min_size=3, max_size=14)))
    bow = st.sampled_from([0, 0, 0.1, -0.05, 0.2] if curved else [0])
    bulges = draw(st.lists(bow, min_size=len(radii), max_size=len(radii)))
    angles = np.arange(len(radii)) * 2 * np.pi / len(radii) + draw(st.floats(0, 1))
    return Contour(np.column_stack([radii * np.cos(angles), radii * np.sin(angles), bulges]))
