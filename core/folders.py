"""Where the core keeps what it can make again."""

import os
from pathlib import Path

import platformdirs


def kernel_cache() -> Path:
    chosen = os.environ.get("NEST_CACHE_DIR")
    return Path(chosen or platformdirs.user_cache_path("NestingWorkbench", False)) / "kernels"
