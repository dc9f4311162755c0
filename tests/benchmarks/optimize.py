"""Optimal redundancy on the 14-stage problem and on random networks: python tests/benchmarks/optimize.py"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import pathcut
from pathcut.design.allocation.exact import Solver
from pathcut.design.allocation.problem import Problem
from pathcut.model.studies.optimize import Allocation
from support import allocations

LONGEST = 60


def proof(data, **question):
    """The seconds that it took, or None if there was none in time."""
    start = time.perf_counter()
    solver = Solver(Problem(pathcut.build(data), Allocation(mixing=True, **question)))
    for _step in solver.steps():
        if time.perf_counter() - start > LONGEST:
            break
    return time.perf_counter() - start if solver.is_proved else None


def summary(times):
    proved = sorted(each for each in times if each is not None)
    figures = f"; median {proved[len(proved) // 2]:.2f} s, worst {proved[-1]:.2f} s" if proved else ""
    return f"{len(proved)} of {len(times)} proved within {LONGEST} s{figures}"


def whole_command():
    with tempfile.TemporaryDirectory() as folder:
        pathcut.save(pathcut.build(allocations.fyffe()), path := Path(folder, "stages.pathcut"))
        arguments = ["optimize", path, "--limit", "cost=130", "--limit", "weight=191", "--mixing", "--json"]
        start = time.perf_counter()
        output = subprocess.run([sys.executable, "-m", "pathcut", *arguments], capture_output=True, check=True).stdout
        seconds, result = time.perf_counter() - start, json.loads(output)
    assert result["optimal"]
    assert abs(result["P"] - 0.986811) < 1e-6
    print(f"14 stages with mixing, the whole command with its front: {seconds:.2f} s (target: 5 s)")


def main():
    whole_command()
    stages = allocations.fyffe()
    times = [proof(stages, limits={"cost": 130, "weight": weight}) for weight in range(159, 192)]
    print(f"14 stages with mixing, weights 159 to 191: {summary(times)}")
    for size in allocations.NETWORKS:
        networks = [allocations.random_network(types, size, types) for types in (2, 3, 4)]
        inverse = [proof(each, limits={"cost": 7 * size, "weight": 7 * size}) for each in networks]
        direct = [proof(each, target=0.99, minimize="cost") for each in networks]
        print(f"{size} blocks in a network, 2 to 4 types. Inverse: {summary(inverse)}. Direct: {summary(direct)}")


if __name__ == "__main__":
    main()
