"""Starts and stops a run many times in the real window, and reports threads and memory (Linux)."""

import argparse
import ctypes
import gc
from pathlib import Path

from PySide6.QtGui import QPixmapCache

from core.formats.project import Project
from tests.benchmarks.driving import private_window, wait_until


def start_and_stop(window, times):
    runner = window.runner
    for _ in range(times):
        window.commands.start.trigger()
        wait_until(lambda: not runner.busy or (runner.live and runner.live.evaluations > 1))
        window.commands.stop.trigger()
        wait_until(lambda: not runner.busy)
    wait_until(lambda: True)  # lets Qt delete what has finished


def usage():
    """Threads and megabytes, less the bounded caches of Qt's style and of the allocator."""
    gc.collect()
    QPixmapCache.clear()
    ctypes.CDLL(None).malloc_trim(0)
    lines = Path("/proc/self/status").read_text().splitlines()
    status = dict(line.split(":", 1) for line in lines)
    return int(status["Threads"]), int(status["VmRSS"].split()[0]) / 1024


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--times", type=int, default=200)
    parser.add_argument("--keep-runs", action="store_true", help="as the Runs tab and Undo do")
    options = parser.parse_args()
    with private_window() as window:
        window.centre.welcome.sample_buttons[0].click()
        print("runs  threads  memory (MB)")
        for done in range(20, options.times + 1, 20):
            start_and_stop(window, 20)
            if not options.keep_runs:
                window.document.load(Project(window.document.job))
            print("{:4}  {:7}  {:11.1f}".format(done, *usage()), flush=True)


if __name__ == "__main__":
    main()
