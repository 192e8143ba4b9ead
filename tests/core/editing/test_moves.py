import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.editing.collisions import Surroundings
from core.editing.moves import flipped, group_bounds, middle, turned
from core.editing.snapping import Snapper
from core.geometry.flatten import body, moved
from core.geometry.validator import Validator
from core.model import FIXED, GRAIN, Contour, Layout, NestError, Part, Placement, Sheet, Stock
from tests.shapes import ell, job_of, mixed_parts, rectangle, ring

ELL = ell(110, 80, 25)


@pytest.mark.parametrize(
    ("rotations", "step", "angle"),
    [
        (None, 1, 1),
        (None, -90, 270),
        (GRAIN, 90, 180),
        (GRAIN, -1, 180),
        ((0, 45, 90, 135), 90, 90),
        ((0, 45, 90, 135), 1, 45),
        ((0, 30), 90, 30),
    ],
)
def test_a_turn_goes_to_an_allowed_angle_and_stays_on_the_spot(rotations, step, angle):
    job, group = job_of([Part("ell", ELL, rotations=rotations)]), (Placement(0, 40, 50),)
    after = turned(job, group, step)
    assert after[0].angle == angle
    assert middle(job, after) == pytest.approx(middle(job, group))


def test_a_group_turns_as_far_as_its_strictest_rule_needs():
    job = job_of([Part("any", ELL), Part("grain", ELL, rotations=GRAIN)])
    group = Placement(0, 0, 0, 90), Placement(1, 150, 0)
    after = turned(job, group, 90)
    assert [p.angle for p in after] == [270, 180]
    assert group_bounds(job, after) == pytest.approx(group_bounds(job, group))


def test_rules_refuse_by_name():
    job, group = job_of([Part("lid", ELL, rotations=FIXED)]), (Placement(0, 0, 0),)
    with pytest.raises(NestError, match="no other angle"):
        turned(job, group, 90)
    with pytest.raises(NestError, match="lid may not be mirrored"):
        flipped(job, group)


@given(st.floats(0, 359), st.booleans())
def test_a_flip_is_the_mirror_image_in_place(angle, mirrored):
    job = job_of([Part("ell", ELL, rotations=None, mirror=True)])
    group = (Placement(0, 30, 20, angle, mirrored),)
    image = moved(moved(body(ELL, 0.01), *group[0].motion), 2 * middle(job, group)[0], 0, 0, True)
    assert moved(body(ELL, 0.01), *flipped(job, group)[0].motion).hausdorff_distance(image) < 1e-6


def test_a_flip_keeps_to_a_lopsided_rule():
    job = job_of([Part("ell", ELL, rotations=(0, 90), mirror=True)])
    (after,) = flipped(job, (Placement(0, 0, 0, 90),))
    assert after.mirrored
    assert job.parts[0].allows(after.angle, True)


placements = st.builds(
    Placement, st.integers(0, 6), st.floats(0, 320), st.floats(0, 220), st.sampled_from([0, 90, 30])
)


@given(st.lists(placements, min_size=3, max_size=7), st.sets(st.integers(0, 2), min_size=1))
def test_parts_in_the_hand_have_the_validators_faults(laid, lifted):
    job = job_of(mixed_parts(), stock=[Stock(320, 220, zones=(Contour.circle(20, 160, 110),))])
    sheet, numbers = Sheet(0, tuple(laid)), sorted(lifted)
    found = Surroundings(job, sheet, lifted).faults([laid[k] for k in numbers], numbers)
    expected = [f for f in Validator(job).sheet_faults(sheet) if lifted & set(f.placements)]
    assert {(f.problem, frozenset(f.placements)) for f in found} == {
        (f.problem, frozenset(f.placements)) for f in expected
    }


@pytest.mark.parametrize(
    ("near", "start", "snapped"),
    [
        ((61, 41), None, (60, 40)),  # a corner
        ((61, 25), None, (60, 25)),  # an edge
        ((201, 99), None, (200, 100)),  # a centre
        ((200 + 0.6 * 32, 100 + 0.8 * 32), None, (218, 124)),  # the true arc of a hole
        ((61, 27), (100, 25), (60, 25)),  # square from the first point
        ((319, 219), None, (320, 220)),  # the sheet
        ((120, 180), None, None),
    ],
)
def test_snapping(near, start, snapped):
    washer = ring(100, 60).moved(15, 7)
    job = job_of([Part("tab", rectangle(50, 30)), Part("washer", washer)])
    sheet = Sheet(0, (Placement(0, 10, 10), Placement(1, 207, 115, 90, True)))
    found = Snapper(Layout(job), sheet, (320, 220)).snap(near, 3, start)
    assert found == pytest.approx(snapped)
