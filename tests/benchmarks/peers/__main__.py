"""Runs us beside spyrrow and PackingSolver, checks every layout, and prints the docs' tables."""

import argparse
import math
import sys
from pathlib import Path
from statistics import fmean

from tests.benchmarks.peers.runs import Run, figures_of
from tests.benchmarks.peers.work import JOBS, instance_names

# The best densities on record in the sparrow project.
RECORDS = {"albano": 89.82, "mao": 86.87, "shirts": 90.92, "swim": 79.83, "gardeyn2": 89.57}

# Each table's columns: solver, seconds, threads.
COLUMNS = {
    "one-thread": [("spyrrow", 20, 1), ("ours", 20, 1)],
    "two-threads": [("spyrrow", 20, 2), ("ours", 20, 2)],
    "hurry": [("spyrrow", 5, 1), ("ours", 5, 1)],
    "jobs": [("packingsolver", 30, 2), ("ours", 30, 2), ("ours", 10, 2)],
    "long": [("ours", 20, 1), ("ours", 300, 1)],
}


def table(name, options):
    works = {"jobs": list(JOBS), "long": list(RECORDS)}.get(name) or instance_names(options.data)
    columns = COLUMNS[name]

    def runs_of(work, column):
        solver, seconds, threads = column
        once = solver == "packingsolver" or seconds > 60  # PackingSolver takes no seed
        return [
            Run(solver, work, seconds, threads, s)
            for s in range(1, 2 if once else options.seeds + 1)
        ]

    runs = [run for work in works for column in columns for run in runs_of(work, column)]
    found = figures_of(sorted(runs, key=lambda run: run.seed), options)
    figure = "sheets" if name == "jobs" else "density"
    heads = [f"{solver}, {seconds} s, {threads} thread(s)" for solver, seconds, threads in columns]
    print(f"\n## {name}: {figure}\n")
    print_row(["", *heads, "record" if name == "long" else "lead"])
    print_row(["---"] * (len(columns) + 2))
    rows = []
    for work in works:
        cells = [
            [getattr(found[r], figure) for r in runs_of(work, c) if r in found] for c in columns
        ]
        means = [fmean(cell) if cell else math.nan for cell in cells]
        lead = 100 * (1 - means[1] / means[0]) if name == "jobs" else means[1] - means[0]
        rows.append([*means, RECORDS[work] if name == "long" else lead])
        print_row([work, *(f"{value:.2f}" for value in rows[-1])])
    print_row(["**mean**", *(f"**{fmean(column):.2f}**" for column in zip(*rows, strict=True))])
    for solver in dict.fromkeys(run.solver for run in found):
        own = {run: figures for run, figures in found.items() if run.solver == solver}
        late = max(figures.seconds - run.seconds for run, figures in own.items())
        faulty = sum(figures.faults > 0 for figures in own.values())
        print(f"\n{solver}: {len(own)} runs, {faulty} with faults, at most {late:.2f} s late")
    return not any(figures.faults for run, figures in found.items() if run.solver == "ours")


def print_row(cells):
    print("|", " | ".join(cells), "|")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path, default=Path("../shared"))
    parser.add_argument("--tables", nargs="+", choices=COLUMNS, default=list(COLUMNS))
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument(
        "--results", type=Path, default=Path("peers.jsonl"), help="kept between calls"
    )
    parser.add_argument("--only", help="make new runs of this solver alone")
    parser.add_argument("--peer-python", default=sys.executable, help="one that has packingsolver")
    options = parser.parse_args()
    sys.exit(not all([table(name, options) for name in options.tables]))  # noqa: C419
