import pytest

from core.formats.rules import parse_rotations
from core.model import FIXED, GRAIN, QUARTER_TURNS, NestError


@pytest.mark.parametrize(
    ("rule", "texts"),
    [
        (
            QUARTER_TURNS,
            ["0,90,180,270", "0, 90, 180, 270", "0°/90°/180°/-90°", "Step 90", "90度刻み"],
        ),
        (GRAIN, ["0,180", "０ １８０", "0;180;360", "grain"]),
        (FIXED, ["0", "none", "固定"]),
        (None, ["FREE", "any"]),
        ((0, 22.5), ["0 22,5", "0,22.5"]),
    ],
)
def test_rules_as_people_write_them(rule, texts):
    assert [parse_rotations(text) for text in texts] == [rule] * len(texts)


@pytest.mark.parametrize("text", ["", "nan", "90180270", "step 0", "0-180"])
def test_nonsense_is_refused(text):
    with pytest.raises(NestError, match="not a rotation rule"):
        parse_rotations(text)
