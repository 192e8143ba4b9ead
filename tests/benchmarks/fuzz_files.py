"""The long run of the fuzzers for lists, instances and projects: [CASES [FIRST SEED]]."""

import sys
import tempfile
import time
import traceback
from pathlib import Path

from tests.core.formats.fuzzing import FUZZERS


def main(cases=5000, first=0):
    failures = 0
    for fuzz in FUZZERS:
        taken, slowest = 0, 0.0
        with tempfile.TemporaryDirectory() as folder:
            for seed in range(first, first + cases):
                began = time.process_time()
                try:
                    taken += fuzz(seed, Path(folder))
                except Exception:
                    failures += 1
                    print(f"{fuzz.__name__}, seed {seed}:", traceback.format_exc(-2))
                slowest = max(slowest, time.process_time() - began)
        print(f"{fuzz.__name__}: {taken} of {cases} taken; slowest {slowest:.2f} s of CPU")
    print(f"{failures} failures")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
