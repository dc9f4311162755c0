"""The full synthesis table, and a whole study: python tests/benchmarks/tolerance.py"""

import statistics
import time
from fractions import Fraction

REQUIREMENTS = (0.9, 0.95, 0.96, 0.97, 0.98, 0.99, 0.995, 0.999)


def main():
    import scipy.special  # noqa: F401

    from pathcut.design.tolerance.ladder import first_rung, optimum
    from pathcut.engine.binomial import critical_chance
    from pathcut.model.components import Chance
    from pathcut.model.project import Project
    from pathcut.model.studies.tolerance import Tolerance
    from pathcut.studies.tolerance import work

    tolerances = {Fraction(level, units) for level in (1, 2) for units in range(level + 1, 10 * level + 1)}
    cells = [
        (tolerance, Chance(required, 1 - required), criterion)
        for tolerance in tolerances
        for required in REQUIREMENTS
        for criterion in ("linear", "relative")
    ]

    def table():
        assert all(first_rung(*cell) for cell in cells)

    def study():
        assert list(work(Project(), Tolerance(allowed=35, required=0.95)))[-1].answer.facts["units"] == 12

    for title, job in ((f"Synthesis table of {len(cells)} cells (target: 1000 ms)", table), ("Whole study", study)):
        times = []
        for _ in range(5):
            optimum.cache_clear()
            critical_chance.cache_clear()
            start = time.process_time()
            job()
            times.append(1000 * (time.process_time() - start))
        print(f"{title}: median {statistics.median(times):.0f} ms, worst {max(times):.0f} ms of {len(times)}")


if __name__ == "__main__":
    main()
