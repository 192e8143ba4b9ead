import pytest

from tests.random_jobs import check_job


@pytest.mark.parametrize("seed", range(30))
def test_a_random_job_is_nested_and_exported_whole(seed, tmp_path):
    check_job(seed, tmp_path)
