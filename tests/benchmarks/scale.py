"""Large orders: time to the first layout, memory, density, keeping to the time, and Stop."""

import argparse
import multiprocessing
import resource
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from core.engine import Control, Settings, nest, warm_up
from core.geometry.validator import validate
from tests.benchmarks.peers.work import job_named


def measure(data, multiple, seconds, stop_after):
    job = job_named(data, "laser_mix", multiple, (2000, 1000))
    warm_up(Settings())
    control, shown, stops = Control(), [], []

    def stop():
        stops.append(time.perf_counter())
        control.stop()

    began = time.perf_counter()
    if stop_after:
        threading.Timer(stop_after, stop).start()
    result = nest(
        job, Settings(seconds=seconds), lambda _: shown.append(time.perf_counter()), control
    )
    ended, layout = time.perf_counter(), result.layout
    assert not (validate(layout) or layout.unplaced or result.notices)
    return (
        layout.placed,
        f"{shown[0] - began:.2f}",
        f"Stop + {ended - stops[0]:.2f}" if stops else f"{ended - began:.2f} of {seconds}",
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024,
        f"{100 * layout.density:.2f}",
        f"{layout.sheet_count} / {len(layout.sheets)}",
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path, default=Path("../shared"))
    parser.add_argument("--seconds", type=float, default=60)
    options = parser.parse_args()
    cases = [(1, options.seconds, 0), (36, options.seconds, 0), (4, 5, 0), (40, 5, 0)]
    cases += [(36, 60, stop_after) for stop_after in (3, 6)]
    print("| Parts | First layout, s | Ended, s | Peak MB | Density, % | Sheets / programs |")
    print("|---" * 6 + "|")
    for case in cases:  # each in a process of its own, for its peak memory
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            print(
                "|",
                " | ".join(map(str, pool.submit(measure, options.data, *case).result())),
                "|",
                flush=True,
            )
