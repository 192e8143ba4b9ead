import json

import pytest

from core.formats.instance import read_instance

TRIANGLE = {"type": "simple_polygon", "data": [[-1, 0], [3, 0], [3, 3], [-1, 0]]}
FRAME = {"outer": [[0, 0], [9, 0], [9, 9], [0, 9]], "inner": [[[1, 1], [3, 1], [3, 3], [1, 3]]]}


def read(tmp_path, *items, height=40):
    path = tmp_path / "set.json"
    path.write_text(json.dumps({"strip_height": height, "items": items}), encoding="utf-8-sig")
    return read_instance(path)


def test_an_instance_brings_its_roll_and_rotations(tmp_path):
    reading = read(
        tmp_path,
        {"id": 7, "demand": 3, "shape": TRIANGLE, "allowed_orientations": [0, -180.0]},
        {"demand": 1, "shape": {"type": "polygon", "data": FRAME}},
    )
    assert [(p.name, p.quantity, p.shape.area, p.rotations, p.mirror) for p in reading.parts] == [
        ("set 7", 3, 6, (0, 180), False),
        ("set 1", 1, 77, None, False),
    ]
    assert (reading.stock.width, reading.notices) == (40, ())


@pytest.mark.parametrize(
    ("item", "height", "cause"),
    [
        ({"demand": -1}, 40, "demand"),
        ({"demand": 10**9}, 40, "too many parts"),
        ({}, float("nan"), "strip_height"),
        ({"shape": TRIANGLE | {"data": [[0, 0], [2, 2], [2, 0], [0, 2]]}}, 40, "crosses itself"),
    ],
)
def test_a_bad_instance_is_told_with_its_cause(tmp_path, item, height, cause):
    reading = read(tmp_path, {"demand": 1, "shape": TRIANGLE} | item, height=height)
    assert reading.incomplete and not reading.parts
    assert cause in reading.notices[0].message


def test_every_public_instance_is_read_whole(shared):
    for path in sorted((shared / "instances").glob("*.json")):
        demands = [item["demand"] for item in json.loads(path.read_bytes())["items"]]
        assert [part.quantity for part in read_instance(path).parts] == demands
