import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.editing.remnant import leftover, remnant_of
from core.geometry.flatten import body, moved
from core.model import Contour, Layout, NestError, Part, Placement, Sheet, Stock
from tests.shapes import ell, job_of, rectangle

PLATE = Part("plate", rectangle(195, 145), material="SPCC", thickness=2)


def layout_of(*spots, stock=None, repeat=1):
    job = job_of([PLATE], gap=5, stock=[stock or Stock(1000, 600)])
    return Layout(job, (Sheet(0, tuple(Placement(0, *at) for at in spots), repeat),))


def test_a_full_column_leaves_a_rectangle_with_the_sheets_facts():
    zones = Contour.rectangle(20, 20, 900, 0), Contour.rectangle(20, 20, 0, 0)
    stock = Stock(1000, 600, price=100, zones=zones)
    column = [(5, y) for y in (5, 155, 305, 450)]
    left = remnant_of(layout_of(*column, stock=stock, repeat=3), 0)
    assert (left.length, left.width, left.price) == pytest.approx((795, 600, 79.5))
    assert len(left.remnant.outline.points) == 4
    assert (left.count, left.material, left.thickness) == (3, "SPCC", 2)
    assert [zone.bounds[0] for zone in left.zones] == pytest.approx([695])


@pytest.mark.parametrize("spot", [(5, 5), (800, 450)])
def test_a_part_in_any_corner_leaves_an_ell(spot):
    shape = leftover(layout_of(spot), 0)
    assert len(shape.outline.points) == 6
    assert shape.area == pytest.approx(1000 * 600 - 205 * 155)


def test_a_skeleton_is_no_remnant():
    with pytest.raises(NestError, match="No piece wider than 50 mm"):
        remnant_of(layout_of((20, 20), stock=Stock(260, 210)), 0)


@given(st.lists(st.tuples(st.floats(5, 500), st.floats(5, 150)), min_size=1, max_size=5))
def test_it_lies_on_the_old_remnant_and_clear_of_every_part(spots):
    old = Stock.from_remnant(ell(1000, 600, 320))
    piece = body(leftover(layout_of(*spots, stock=old), 0), 0.01)
    assert body(old.remnant, 0.01).buffer(1e-6).covers(piece)
    assert piece.area >= 295 * 320
    assert all(piece.distance(moved(body(PLATE.shape, 0.01), *at)) > 5 - 1e-6 for at in spots)
