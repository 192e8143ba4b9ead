"""Takes many seeded random jobs through nesting, export and an exact check of the files."""

import argparse
import faulthandler
import sys
import tempfile
import time
import traceback
from pathlib import Path

from tests.random_jobs import check_job

HANG = 300  # seconds

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=2000)
    parser.add_argument("--first-seed", type=int, default=0)
    options = parser.parse_args()
    failed, slowest = 0, (0.0, 0)
    for seed in range(options.first_seed, options.first_seed + options.jobs):
        faulthandler.dump_traceback_later(HANG, exit=True)
        began = time.process_time()
        with tempfile.TemporaryDirectory() as folder:
            try:
                check_job(seed, Path(folder))
            except Exception as error:
                failed += 1
                where = traceback.extract_tb(error.__traceback__)[-1]
                print(f"seed {seed}: {error!r} in {where.name}: {where.line}", flush=True)
        slowest = max(slowest, (time.process_time() - began, seed))
    print(f"{options.jobs} jobs, {failed} failed; slowest: seed {slowest[1]}, {slowest[0]:.1f} s")
    sys.exit(bool(failed))
