"""Evaluations a second of processor time, for 20 parts in an annealing run on one thread."""

import argparse
import statistics
import time

from core.engine import Settings, nest, warm_up
from tests.benchmarks.thesis_parts import polygons, rectangles

CASES = [  # placement, parts, the rate aimed at
    ("corners", rectangles, None),
    ("skyline", rectangles, None),
    ("ridgeline", rectangles, 20_000),
    ("polygon", polygons, 1_000),
    ("bottom-left", polygons, 1_000),
]


def rate(placement, job, evaluations):
    """Counts all of the run: preparing shapes, the search's Python, and checking layouts."""
    settings = Settings(
        placement=placement, search="sa", seconds=None, evaluations=evaluations, threads=1
    )
    warm_up(settings)
    began = time.process_time()
    result = nest(job, settings)
    return result.evaluations / (time.process_time() - began)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("placements", nargs="*", help="all, if none is named")
    parser.add_argument("--sets", type=int, default=5, help="of parts")
    arguments = parser.parse_args()
    print("| Placement | Parts | Median | Least | Most | Aim |\n|---|---|---|---|---|---|")
    for placement, make, aim in CASES:
        if placement in (arguments.placements or [placement]):
            evaluations = 20_000 if make is rectangles else 2_000
            rates = [rate(placement, make(20, seed), evaluations) for seed in range(arguments.sets)]
            figures = [statistics.median(rates), min(rates), max(rates), aim]
            cells = [f"{figure:,.0f}" if figure else "" for figure in figures]
            print("|", " | ".join([placement, make.__name__, *cells]), "|", flush=True)


if __name__ == "__main__":
    main()
