from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.editing import carry_over
from core.editing.zones import add_zone, remove_zone
from core.geometry.validator import Problem, validate
from core.model import Contour, Layout, Objective, Part, Placement, Sheet, Stock
from tests.shapes import disc, job_of, rectangle

PLATE, TAB = Part("plate", rectangle(100, 80), 4), Part("tab", rectangle(40, 30), 7)
HELD = Placement(1, 110, 5, locked=True)
LAYOUT = Layout(
    job_of([PLATE, TAB]),
    (
        Sheet(0, (Placement(0, 5, 5), Placement(1, 110, 5), Placement(1, 250, 5)), 3),
        Sheet(0, (Placement(0, 5, 5), HELD)),
    ),
)


def carried(**changes):
    """The names on each sheet with its repeat, and what is unplaced."""
    job = replace(LAYOUT.job, **changes)
    layout = carry_over(LAYOUT, job)
    assert layout.job is job
    assert not validate(layout)
    names = [part.name for part in job.parts]
    sheets = [(" ".join(names[p.part] for p in s.placements), s.repeat) for s in layout.sheets]
    return sheets, {names[missing.part]: missing.quantity for missing in layout.unplaced}


WHOLE = [("plate tab tab", 3), ("plate tab", 1)]


def test_added_and_reordered_parts_move_nothing():
    assert carried(parts=(Part("disc", disc(20), 2), TAB, PLATE)) == (WHOLE, {"disc": 2})
    assert carried(parts=(PLATE, replace(TAB, quantity=9))) == (WHOLE, {"tab": 2})


def test_a_renamed_part_stays_and_a_redrawn_one_goes_to_the_list():
    assert carried(parts=(replace(PLATE, name="lid"), TAB))[0][1] == ("lid tab", 1)
    redrawn = replace(PLATE, shape=rectangle(101, 80))
    assert carried(parts=(redrawn, TAB)) == ([("tab tab", 3), ("tab", 1)], {"plate": 4})


def test_twins_are_told_apart_by_name():
    twins = replace(LAYOUT, job=replace(LAYOUT.job, parts=(replace(PLATE, shape=TAB.shape), TAB)))
    assert carry_over(twins, replace(twins.job, parts=(replace(TAB, priority=1),))).placed == 7


def test_a_lower_quantity_splits_a_repeat_and_spares_locked_copies():
    sheets, _ = carried(parts=(PLATE, replace(TAB, quantity=4)))
    assert sheets == [("plate tab tab", 1), ("plate tab", 1), ("plate", 1), ("plate tab", 1)]
    last = carry_over(LAYOUT, replace(LAYOUT.job, parts=(PLATE, replace(TAB, quantity=1))))
    assert last.sheets[-1].placements[1] == HELD


def test_stock_that_is_reordered_cut_down_or_running_short():
    assert carried(stock=(Stock(90, 90), Stock(320, 220, price=9))) == (WHOLE, {})
    assert carried(stock=(Stock(200, 220),)) == ([("plate tab", 3), ("plate tab", 1)], {"tab": 3})
    assert carried(stock=(Stock(320, 220, 1),))[0] == [("plate tab", 1)]
    assert carried(stock=())[0] == []
    assert carried(stock=(Stock(width=220),), objective=Objective.ROLL)[0] == [("plate tab", 1)]


def test_a_part_of_a_new_material_leaves_the_sheet():
    assert carried(parts=(replace(PLATE, material="brass"), TAB))[1] == {"plate": 4}


@pytest.mark.parametrize(
    ("job", "problem"),
    [
        (replace(LAYOUT.job, gap=9), Problem.TOO_CLOSE),
        (add_zone(LAYOUT.job, 0, Contour.circle(5, 50, 50)), Problem.IN_ZONE),
    ],
)
def test_a_new_gap_or_zone_keeps_the_parts_for_the_validator_to_report(job, problem):
    layout = carry_over(LAYOUT, job)
    assert layout.sheets == LAYOUT.sheets
    assert {fault.problem for fault in validate(layout)} == {problem}


def test_a_zone_is_removed_by_its_index():
    first, second = Contour.circle(5), Contour.circle(6)
    job = add_zone(add_zone(LAYOUT.job, 0, first), 0, second)
    assert remove_zone(job, 0, 0).stock[0].zones == (second,)


@given(st.integers(0, 6), st.integers(0, 9))
def test_as_many_copies_stay_as_are_still_ordered(plates, tabs):
    parts = replace(TAB, quantity=tabs), replace(PLATE, quantity=plates)
    layout = carry_over(LAYOUT, replace(LAYOUT.job, parts=parts))
    assert not validate(layout)
    assert (layout.counts[0], layout.counts[1]) == (min(tabs, 7), min(plates, 4))
