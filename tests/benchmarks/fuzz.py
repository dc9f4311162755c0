"""A long run of the fuzzers, with each kind of fault shown once: python tests/benchmarks/fuzz.py [SEEDS [FIRST]]"""

import sys
import time
import traceback
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))


def main(count=20_000, first=0):
    from support.fuzzing import TARGETS, is_accepted

    faults = set()
    for target in TARGETS:
        accepted, slowest = 0, (0.0, first)
        for seed in range(first, first + count):
            start = time.process_time()
            try:
                accepted += is_accepted(target, seed)
            except Exception as error:
                place = traceback.extract_tb(error.__traceback__)[-1]
                if (kind := (target, type(error), place.filename, place.lineno)) not in faults:
                    faults.add(kind)
                    traceback.print_exc(limit=-4)
            slowest = max(slowest, (time.process_time() - start, seed))
        print(
            f"{target.__name__}: {accepted} of {count} accepted; slowest {slowest[0]:.2f} s, seed {slowest[1]}",
            flush=True,
        )
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
