"""Compiling the kernels, once for each PC. `python -m core.warmup [STAGE...]` does it ahead."""

import hashlib
import logging
import sys
import threading
from contextlib import suppress
from functools import cache
from pathlib import Path

from core.folders import kernel_cache
from core.model import Contour, Job, Part, Shape, Stock
from core.run.budget import Control
from core.run.settings import Settings
from core.strategy.methods import placements

_log = logging.getLogger(__name__)

_SQUEEZE = "squeeze"
_loaded: set[str] = set()
_loading = threading.Lock()


def is_compiled(settings: Settings) -> bool:
    """Whether a run with these settings can start without compiling."""
    return all(stage in _loaded or _stamp(stage).exists() for stage in _stages(settings))


def command(settings: Settings | None = None) -> list[str]:
    """A child process that compiles what the settings need, or everything."""
    # -P keeps a folder named `core` in the current directory from hiding ours.
    return [sys.executable, "-P", "-m", "core.warmup", *(_stages(settings) if settings else [])]


def load(settings: Settings) -> None:
    for stage in _stages(settings):
        _load(stage)


def _stages(settings: Settings) -> list[str]:
    """Bottom-left serves every run: it places the fillers."""
    if settings.automatic:
        return ["bottom-left", "ridgeline", _SQUEEZE]
    squeezes = settings.squeeze or settings.only_squeeze
    named = ["bottom-left", settings.placement or "bottom-left", *([_SQUEEZE] if squeezes else [])]
    return list(dict.fromkeys(named))


def _load(stage: str) -> None:
    with _loading:
        if stage in _loaded or stage not in [*placements(), _SQUEEZE]:
            return
        try:
            _exercise(stage)
        except Exception:  # a damaged cache fails in any of pickle's and LLVM's many ways
            _log.warning("Compiling the kernels afresh", exc_info=True)
            _empty_cache()
            _exercise(stage)
        _loaded.add(stage)
        with suppress(OSError):  # with nowhere to write, each start compiles
            _stamp(stage).parent.mkdir(parents=True, exist_ok=True)
            _stamp(stage).touch()


def _exercise(stage: str) -> None:
    """Nests a tiny job, which calls each of the stage's kernels."""
    from core.strategy.conduct import Run

    ell = Shape(Contour.polygon([(0, 0), (30, 0), (30, 9), (9, 9), (9, 20), (0, 20)]))
    parts = Part("ell", ell, 9), Part("disc", Shape(Contour.circle(4)), 2)
    job = Job(parts, (Stock(90, 53),), gap=1)
    named = Settings(placement=stage, search="area", seconds=None, evaluations=1, threads=1)
    automatic = Settings(seconds=None, evaluations=60, threads=1)
    Run(job, automatic if stage == _SQUEEZE else named, None, Control(), None).result()


def _empty_cache() -> None:
    """Keeps the folders, which the kernels already know."""
    for path in kernel_cache().rglob("*"):
        with suppress(OSError):
            path.unlink()


def _stamp(stage: str) -> Path:
    return kernel_cache() / "ready" / f"{stage}-{_installation()}"


@cache
def _installation() -> str:
    """Changes with whatever makes Numba compile again: the sources, their place, and itself."""
    from importlib.metadata import version

    sources = sorted(Path(__file__).parent.rglob("*.py"))
    kernels = [(path, path.stat().st_mtime) for path in sources if b"core.jit" in path.read_bytes()]
    facts = kernels, version("numba"), sys.version
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


if __name__ == "__main__":
    for name in sys.argv[1:] or dict.fromkeys([*_stages(Settings()), *placements()]):
        _load(name)
        if sys.stdout:  # pythonw has none
            print(name, flush=True)
