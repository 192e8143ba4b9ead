"""What is exported reads back as the same parts."""

import tempfile
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from shapely import Polygon

from core.formats.dxf.read import read_dxf
from core.formats.export import ExportOptions, export_dxf
from core.formats.reading import ReadOptions
from core.geometry.flatten import body, flatten
from core.model import Contour, Shape
from tests.core.formats.exported import layout_of, marked_plate
from tests.shapes import contours

FORMATS = st.builds(
    ExportOptions,
    version=st.sampled_from(["R12", "R2000", "R2018"]),
    unit=st.sampled_from(["mm", "in"]),
    loose=st.booleans(),
    source_layers=st.booleans(),
    sheet_outline=st.booleans(),
    labels=st.booleans(),
)


def read_back(shape, motion, options):
    with tempfile.TemporaryDirectory() as folder:
        (path,) = export_dxf(layout_of([shape], [(0, *motion)]), Path(folder), options)
        reading = read_dxf(path, ReadOptions(default_unit=options.unit))
    (part,) = reading.parts
    assert part.quantity == 1 and not reading.incomplete
    return part.shape


def assert_congruent(found, wanted):
    assert len(found.holes) == len(wanted.holes)
    assert found.outline.arcs.radii.size == wanted.outline.arcs.radii.size
    edges = [body(shape.at_origin(), 0.001).boundary for shape in (found, wanted)]
    assert edges[0].hausdorff_distance(edges[1]) < 0.01


@settings(max_examples=20)
@given(contours(), st.floats(0, 360), st.booleans(), FORMATS)
def test_any_outline_comes_back_with_its_arcs_and_hole(outline, angle, mirrored, options):
    shape, motion = Shape(outline, (Contour.circle(2),)), (400, 300, angle, mirrored)
    region = Polygon(flatten(outline, 0.01))
    assume(region.is_valid and region.contains(Polygon(flatten(Contour.circle(3), 0.01))))
    assert_congruent(read_back(shape, motion, options), shape.moved(*motion))


@settings(max_examples=20)
@given(st.sampled_from(["BEND", "Profile"]), st.floats(0, 359), st.booleans(), FORMATS)
def test_marks_and_japanese_text_come_back_as_marks(layer, angle, mirrored, options):
    shape, motion = marked_plate(layer, words="表ソ Ø8"), (400, 300, angle, mirrored)
    found, wanted = read_back(shape, motion, options).at_origin(), shape.moved(*motion).at_origin()
    assert_congruent(found, wanted)
    (mark,), (text,) = found.marks, found.texts
    assert mark.bounds == pytest.approx(wanted.marks[0].bounds, abs=0.01)
    assert (text.text, text.mirrored) == ("表ソ Ø8", mirrored)
    assert (text.x, text.y) == pytest.approx((wanted.texts[0].x, wanted.texts[0].y), abs=0.01)
