import math

import pytest

from core.geometry.validator import Problem, Validator, validate
from core.model import GRAIN, Contour, Job, Layout, Margins, Part, Placement, Sheet, Stock, Unplaced
from tests.shapes import disc, ell, rectangle, ring, wedge


def problems(parts, *placements, stock=None, gap=2, margins=(5, 5, 5, 5)):
    job = Job(tuple(parts), (stock or Stock(300, 200),), gap=gap, margins=Margins(*margins))
    layout = Layout(job, (Sheet(0, tuple(Placement(*p) for p in placements)),))
    return [fault.problem for fault in validate(layout)]


@pytest.mark.parametrize("gap", [0, 0.001, 2])
def test_exactly_a_gap_apart_passes_and_a_hundredth_less_does_not(gap):
    tabs = [Part("tab", rectangle(40, 20), 2)]
    assert problems(tabs, (0, 5, 5), (0, 45 + gap, 5), gap=gap) == []
    assert problems(tabs, (0, 5, 5), (0, 44.99 + gap, 5), gap=gap) == [Problem.TOO_CLOSE]


@pytest.mark.parametrize("angle", [0.1, 0.4, 1.0])
def test_arcs_are_judged_as_arcs(angle):
    def at(distance):
        return 0, 60 + distance * math.cos(angle), 60 + distance * math.sin(angle)

    discs = [Part("disc", disc(80), 2)]
    assert problems(discs, (0, 60, 60), at(82)) == []
    assert problems(discs, (0, 60, 60), at(81.99)) == [Problem.TOO_CLOSE]


def test_a_part_may_lie_in_a_hole_but_not_on_another():
    small = Part("disc", disc(20))
    assert problems([Part("ring", ring(100, 24)), small], (0, 99, 99), (1, 99, 99)) == []
    for large in (ring(100, 23), disc(100)):
        found = problems([Part("large", large), small], (0, 99, 99), (1, 99, 99), gap=2)
        assert found == [Problem.TOO_CLOSE]


def test_each_edge_has_its_own_margin():
    tab, margins = [Part("tab", rectangle(40, 20))], (1, 2, 3, 4)
    for x, y in (1, 2), (257, 176):
        assert problems(tab, (0, x, y), margins=margins) == []
    for x, y in (0.9, 2), (1, 1.9), (257.1, 176), (257, 176.1), (math.nan, 9):
        assert problems(tab, (0, x, y), margins=margins) == [Problem.OFF_SHEET]


def test_remnants_and_zones_keep_parts_out():
    tab, remnant = [Part("tab", rectangle(40, 20))], Stock.from_remnant(ell(300, 200, 60))
    assert problems(tab, (0, 100, 35), stock=remnant) == []
    assert problems(tab, (0, 100, 36), stock=remnant) == [Problem.OFF_SHEET]
    clamped = Stock(300, 200, zones=(Contour.rectangle(10, 10, 50, 50),))
    assert problems(tab, (0, 10, 45), stock=clamped) == []
    assert problems(tab, (0, 11, 45), stock=clamped) == [Problem.IN_ZONE]


def test_rules_and_grades_are_checked():
    grained = [Part("tab", rectangle(40, 20), rotations=GRAIN)]
    assert problems(grained, (0, 99, 99, -180)) == []
    assert problems(grained, (0, 99, 99, 90)) == [Problem.RULE]
    assert problems(grained, (0, 99, 99, 0, True)) == [Problem.RULE]
    mixed = [Part("a", disc(9), thickness=2), Part("b", disc(9), thickness=3)]
    assert problems(mixed, (0, 50, 50), (1, 99, 99)) == [Problem.GRADE]


def test_every_copy_must_be_accounted_for():
    job = Job((Part("tab", rectangle(40, 20), 3),), (Stock(300, 200, 2),))
    twice, thrice = (Sheet(0, (Placement(0, 0, 0),), repeat) for repeat in (2, 3))
    validator = Validator(job)
    assert validator.faults(Layout(job, (twice,), (Unplaced(0, 1, "why"),))) == []
    assert "3 ordered" in validator.faults(Layout(job, (twice,)))[0].message
    assert "stock of 2" in validator.faults(Layout(job, (thrice,)))[0].message


def test_hair_thin_parts_may_touch_but_not_overlap():
    hairs = [Part("hair", rectangle(0.3, 0.002), 2)]
    assert problems(hairs, (0, 9, 9), (0, 9, 9.002), gap=0) == []
    assert problems(hairs, (0, 9, 9), (0, 9, 9.001), gap=0) == [Problem.TOO_CLOSE]


def test_a_sharp_tip_keeps_its_gap():
    parts = [Part("needle", wedge(100, 0.5)), Part("tab", rectangle(40, 20))]
    assert problems(parts, (0, 10, 20), (1, 111.98, 10)) == [Problem.TOO_CLOSE]
