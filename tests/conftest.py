import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

os.environ["QT_QPA_PLATFORM"] = os.environ.get("NEST_TEST_PLATFORM", "offscreen")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=30,
    phases=[Phase.explicit, Phase.generate],  # shrinking a geometric case can take minutes
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def private_data_folder(tmp_path_factory):
    """No test, nor any process that it starts, writes into the user's own data folder."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NEST_DATA_DIR", str(tmp_path_factory.mktemp("data")))
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of real drawings and benchmarks, which is not part of the project."""
    folder = Path(__file__).parents[2] / "shared"
    if not (folder / "dxf").is_dir():
        pytest.skip("../shared is absent")
    return folder
