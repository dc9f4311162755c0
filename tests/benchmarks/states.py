"""The power supply's curve, and models of 100,000 states: python tests/benchmarks/states.py [NAME]"""

import resource
import subprocess
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

# The side of each counter, and its rates up and down.
LARGE = {
    "thin": ([100_000], [(1, 1)]),
    "2d": ([316] * 2, [(0.8, 1), (0.9, 1)]),
    "3d": ([47] * 3, [(0.5, 1), (0.06, 0.1), (0.007, 0.01)]),
    "3d-even": ([47] * 3, [(1, 1)] * 3),
    "5d": ([10] * 5, [(1e-3 * n, 0.1) for n in range(1, 6)]),
    "5d-stiff": ([10] * 5, [(10.0 ** (3 - 2 * n), 10.0 ** (4 - 2 * n)) for n in range(5)]),
}


def curve():
    import numpy as np

    import pathcut
    import pathcut.engine.states.life  # Loading scipy is not timed.
    from pathcut.base.resources import RESOURCES
    from pathcut.engine.analysis import Analysis

    project = pathcut.load(RESOURCES / "examples" / "power-supply.pathcut")
    start = time.perf_counter()
    p, _ = Analysis(project).system.at(np.linspace(0, 1e5, 200))
    took = 1000 * (time.perf_counter() - start)
    print(f"power supply: generated, and P at {len(p)} times, in {took:.0f} ms (target: 500 ms)")


def large(name):
    from pathcut.engine.analysis import Analysis
    from support import markov

    project = markov.lattice(*LARGE[name])
    start = time.perf_counter()
    analysis = Analysis(project)
    mttf, took = analysis.mttf, time.perf_counter() - start
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
    states = analysis.state_life.working_count
    print(f"{name}: {states} working states, MTTF {mttf:.6g} in {took:.1f} s and {megabytes} MB (target: 10 s, 1 GB)")


def main():
    if sys.argv[1:]:
        large(sys.argv[1])
        return
    curve()
    for name in LARGE:
        subprocess.run([sys.executable, __file__, name], check=True)


if __name__ == "__main__":
    main()
