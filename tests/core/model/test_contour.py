import math

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from core.geometry.flatten import flatten
from core.model import Contour, Text
from core.model.motion import move_points
from tests.shapes import contours, ring

angles = st.floats(-720, 720) | st.sampled_from([0, 90, 180, 270])


def test_a_circle_has_its_exact_measures():
    circle = Contour.circle(10, 3, 4)
    assert circle.signed_area == pytest.approx(100 * math.pi)
    assert circle.length == pytest.approx(20 * math.pi)
    assert circle.bounds == pytest.approx((-7, -6, 13, 14))
    assert ring(20, 10).area == pytest.approx(75 * math.pi)


@given(contours())
def test_area_and_length_match_a_fine_polygon(contour):
    polygon = shapely.Polygon(flatten(contour, 1e-5))
    assert contour.signed_area == pytest.approx(polygon.area, rel=1e-5)
    assert contour.length == pytest.approx(polygon.length, rel=1e-5)


@given(contours(), angles, st.booleans())
def test_turned_bounds_match_the_moved_points(contour, angle, mirrored):
    points = move_points(flatten(contour, 1e-5), 0, 0, angle, mirrored)
    wanted = [*points.min(axis=0), *points.max(axis=0)]
    assert contour.turned_bounds(angle, mirrored) == pytest.approx(wanted, abs=1e-4)
    assert contour.moved(0, 0, angle, mirrored).bounds == pytest.approx(wanted, abs=1e-4)


@given(contours())
def test_reversing_keeps_the_curve(contour):
    assert contour.reversed().signed_area == pytest.approx(-contour.signed_area)
    assert contour.reversed().bounds == pytest.approx(contour.bounds)
    assert contour.reversed().reversed() == contour


@pytest.mark.parametrize("radius", [0.01, 1, 1000, 1e6])
def test_chords_stay_within_the_tolerance(radius):
    points = flatten(Contour.circle(radius), 0.01)
    assert np.hypot(*points.T) == pytest.approx(radius)
    assert np.hypot(*((points + np.roll(points, 1, axis=0)) / 2).T).min() >= radius - 0.01


@given(angles, angles, st.booleans())
def test_text_follows_its_part(own, angle, mirrored):
    def baseline(text):
        return move_points(
            np.array([(0.0, 0.0), (5, 0), (0, 2)]), text.x, text.y, text.angle, text.mirrored
        )

    text = Text("A", 3, 4, 2, own)
    wanted = move_points(baseline(text), 7, -2, angle, mirrored)
    assert baseline(text.moved(7, -2, angle, mirrored)) == pytest.approx(wanted, abs=1e-9)
