from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.editing import locks
from core.editing.locking import lock_parts, lock_sheet
from core.editing.sheets import rearranged, split_off
from core.editing.transfer import from_list, to_list, to_sheet
from core.geometry.validator import Problem, validate
from core.model import Contour, Layout, NestError, Objective, Part, Placement, Sheet, Stock
from tests.shapes import ell, job_of, rectangle

PLATE, TAB = Placement(0, 5, 5), Placement(1, 110, 5)


def repeated(stock=None, **tab):
    """Three sheets with a plate and a tab, and one with a plate."""
    parts = Part("plate", rectangle(100, 80), 4), Part("tab", rectangle(40, 30), 3, **tab)
    return Layout(job_of(parts, stock=stock), (Sheet(0, (PLATE, TAB), 3), Sheet(0, (PLATE,))))


def contents(layout):
    assert not validate(layout)
    return [([p.part for p in sheet.placements], sheet.repeat) for sheet in layout.sheets]


def test_a_move_within_a_repeated_sheet_moves_every_copy():
    after = rearranged(repeated(), 0, {1: TAB._replace(y=100)}).layout
    assert contents(after) == [([0, 1], 3), ([0], 1)]
    assert after.sheets[0].placements[1].y == 100


def test_to_the_list_and_back():
    listed = to_list(repeated(), 0, [1]).layout
    assert [(u.part, u.quantity) for u in listed.unplaced] == [(1, 3)]
    assert contents(from_list(listed, 0, 1).layout) == contents(repeated())
    one_placed = from_list(listed, 1, 1).layout
    assert contents(from_list(one_placed, 0, 1).layout) == [([0, 1], 2), ([0], 1), ([0, 1], 1)]
    with pytest.raises(NestError, match="Every tab is placed"):
        from_list(repeated(), 0, 1)


def test_a_filler_taken_off_is_not_missing():
    assert to_list(repeated(filler=True), 0, [1]).layout.unplaced == ()


def test_a_move_between_unequal_repeats_splits_the_larger():
    edit = to_sheet(repeated(), 0, [1], 1)
    assert contents(edit.layout) == [([0, 1], 2), ([0], 1), ([0, 1], 1)]
    assert (edit.sheet, edit.chosen) == (2, (1,))
    edit = to_sheet(repeated(), 1, [0], 0)
    assert contents(edit.layout) == [([0, 1, 0], 1), ([0, 1], 2)]
    assert contents(split_off(repeated(), 0).layout) == [([0, 1], 2), ([0, 1], 1), ([0], 1)]


def test_new_sheets_come_out_of_the_stock():
    assert contents(to_sheet(repeated(), 0, [1], None).layout) == [([0], 3), ([0], 1), ([1], 3)]
    short = to_sheet(repeated([Stock(320, 220, 5)]), 0, [1], None).layout
    assert contents(short) == [([0, 1], 2), ([0], 1), ([0], 1), ([1], 1)]
    with pytest.raises(NestError, match="No suitable sheet"):
        to_sheet(short, 0, [1], None)
    roll = Layout(job_of(repeated().job.parts, Objective.ROLL), (Sheet(0, (PLATE, TAB)),))
    with pytest.raises(NestError, match="only one sheet"):
        to_sheet(roll, 0, [1], None)


def test_a_new_sheet_is_of_a_stock_that_holds_the_part():
    job = job_of([Part("plate", rectangle(100, 80))], stock=[Stock(60, 60), Stock(320, 220)])
    assert contents(from_list(Layout(job), None, 0).layout) == [([0], 1)]


def test_a_free_spot_avoids_zones_and_lies_on_the_remnant():
    remnant = Stock.from_remnant(ell(320, 220, 100).moved(angle=180))
    stock = replace(remnant, zones=(Contour.rectangle(30, 100, 0, 120),))
    job = job_of([Part("plate", rectangle(100, 80), 2)], stock=[stock])
    first = from_list(Layout(job), None, 0).layout
    assert contents(from_list(first, 0, 0).layout) == [([0, 0], 1)]


def test_materials_never_mix():
    listed = to_list(repeated(material="brass"), 0, [1]).layout
    with pytest.raises(NestError, match="tab needs another material"):
        from_list(listed, 0, 1)


def test_locks_hold_and_are_handed_to_the_next_run():
    layout = lock_sheet(lock_parts(repeated(), 0, [1], True).layout, 1, True).layout
    assert locks(layout) == (Sheet(0, (TAB._replace(locked=True),), 3), layout.sheets[1])
    with pytest.raises(NestError, match="tab is locked"):
        to_list(layout, 0, [0, 1])
    with pytest.raises(NestError, match="sheet is locked"):
        to_sheet(layout, 0, [0], 1)
    assert locks(lock_sheet(lock_sheet(layout, 0, False).layout, 1, False).layout) == ()


@given(st.lists(st.tuples(*[st.integers(0, 5)] * 4), max_size=12))
def test_no_run_of_edits_loses_a_part_or_overdraws_the_stock(steps):
    layout = repeated([Stock(320, 220, 6)])
    for kind, a, b, c in steps:
        count = len(layout.sheets)
        target = None if c % (count + 1) == count else c % (count + 1)
        with suppress(NestError):
            if kind < 2 or not count:
                layout = from_list(layout, target, a % 2).layout
                continue
            chosen = [b % len(layout.sheets[a % count].placements)]
            edit = to_list if kind == 2 else lambda *given, to=target: to_sheet(*given, to)
            layout = edit(layout, a % count, chosen).layout
    assert Problem.COUNT not in {fault.problem for fault in validate(layout)}
    assert all(sheet.placements and sheet.repeat > 0 for sheet in layout.sheets)
