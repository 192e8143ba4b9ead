"""Makes runs in child processes, and keeps their figures in a file so that none is made twice."""

import json
import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

from core.geometry.validator import validate
from tests.benchmarks.peers.solvers import SOLVERS
from tests.benchmarks.peers.work import job_named

CORES = 2


class Run(NamedTuple):
    solver: str
    work: str
    seconds: int
    threads: int
    seed: int


class Figures(NamedTuple):
    density: float  # in %
    sheets: float  # the last by its used length
    seconds: float
    faults: int


def measure(run, options):
    job = job_named(options.data, run.work)
    began = time.perf_counter()
    layout, seconds = SOLVERS[run.solver](job, run, options)
    seconds = seconds or time.perf_counter() - began
    faults = validate(layout) + list(layout.unplaced)
    sheets = layout.material_used / job.stock[0].area
    return Figures(100 * layout.density, sheets, seconds, len(faults))


def figures_of(runs, options):
    """Runs of one thread go two at a time, so that neighbours in the list share the noise."""
    known = {}
    if options.results.exists():
        lines = map(json.loads, options.results.read_text(encoding="utf-8").splitlines())
        known = {Run(*run): Figures(*figures) for run, figures in lines}
    for threads in sorted({run.threads for run in runs}):
        wanted = [run for run in runs if run.threads == threads and run not in known]
        wanted = [run for run in wanted if options.only in (None, run.solver)]
        spawn = multiprocessing.get_context("spawn")
        with ProcessPoolExecutor(max(CORES // threads, 1), spawn) as pool:
            for run, figures in zip(
                wanted, pool.map(measure, wanted, [options] * len(wanted)), strict=True
            ):
                known[run] = figures
                print(*run, f"{figures.density:.2f}", f"{figures.faults} faults", file=sys.stderr)
                with options.results.open("a", encoding="utf-8") as file:
                    print(json.dumps([run, figures]), file=file)
    return {run: known[run] for run in runs if run in known}
