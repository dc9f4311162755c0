"""A 1,000-point curve and all importances of a 100-block scheme: python tests/benchmarks/curves.py"""

import statistics
import sys
import time
from dataclasses import replace
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))


def main():
    from pathcut.engine.analysis import Analysis
    from pathcut.engine.charts import chart_of
    from pathcut.model.charts import ChartRequest
    from pathcut.model.components import Component, Distribution, Exponential
    from support import models

    stage = "bridge({0}a, {0}b, {0}c, {0}d, {0}e) * 2of({0}f, {0}g, {0}h) * ({0}i + {0}j)"
    project = models.typed(" * ".join(stage.format(number) for number in range(10)))
    laws = [
        Exponential("rate", 1e-6 * (1 + n))
        if n % 2
        else Distribution("weibull", (("shape", 1.5), ("scale", 2e4 + 100 * n)))
        for n in range(100)
    ]
    project = replace(project, time=1000, components=dict(zip(project.components, map(Component, laws), strict=True)))
    times = []
    for _ in range(11):
        start = time.perf_counter()
        analysis = Analysis(project)
        chart, importance = chart_of(analysis, ChartRequest(points=1000)), analysis.importance()
        times.append(1000 * (time.perf_counter() - start))
        assert (len(chart.series[0].values), len(importance)) == (1000, 100)
    print(f"median {statistics.median(times):.0f} ms, worst {max(times):.0f} ms of {len(times)} (target: 200 ms)")


if __name__ == "__main__":
    main()
