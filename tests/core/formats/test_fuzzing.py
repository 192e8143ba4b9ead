import pytest

from tests.core.formats.fuzzing import FUZZERS


@pytest.mark.parametrize("fuzz", FUZZERS)
def test_grown_inputs_are_taken_or_refused_plainly(fuzz, tmp_path):
    assert {fuzz(seed, tmp_path) for seed in range(50)} == {True, False}
