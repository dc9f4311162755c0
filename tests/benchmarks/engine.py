"""The engine beside its peers: `python tests/benchmarks/engine.py ARALIA_FOLDER [PART...]`.

The parts are trees, cuts, grid, growth and start, and on request shuffled and hardest. It needs `scram` on PATH and
`pip install repyability==0.15`. Every figure comes from a fresh process, with its imports left out of the time.
"""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
import xml.etree.ElementTree as ET
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

HARDEST = "nus9601"
RUNS = 3
SMALLEST_TREE = """<opsa-mef><define-fault-tree name="t"><define-gate name="g"><basic-event name="e"/></define-gate>
<define-basic-event name="e"><float value="0.1"/></define-basic-event></define-fault-tree></opsa-mef>"""


def run(*command):
    """Seconds on the clock, peak megabytes, and what was printed."""
    start = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True)
    output = process.stdout.read()
    _pid, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return time.perf_counter() - start, usage.ru_maxrss / 1024, output


def measured(job, argument, runs=RUNS):
    """The median run of a job below: seconds, peak megabytes, result."""
    found = [run(sys.executable, __file__, "--job", job.__name__, argument) for _ in range(runs)]
    seconds, result, _peak = sorted((*json.loads(output), peak) for _time, peak, output in found)[runs // 2]
    return seconds, max(peak for _time, peak, _output in found), result


def timed(work):
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def imported():
    import pathcut
    from support import models

    pathcut.analyze(models.bridge())
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "tree.xml")).write_text(SMALLEST_TREE)
        pathcut.load(path)
    return pathcut, models


def exact_q(path):
    pathcut, _models = imported()
    return timed(lambda: pathcut.analyze(pathcut.load(path), only="probability")["Q"])


def cut_count(path):
    pathcut, _models = imported()
    from pathcut.engine.analysis import Analysis
    from pathcut.model.sets import SetQuery

    def work():
        analysis = Analysis(pathcut.load(path))
        if analysis.system.has_negation:
            return 0
        catalogue = analysis.set_catalogue("cuts")
        assert len(catalogue.listed(SetQuery(sort="probability"), 0, 1000)) == min(1000, catalogue.count)
        return catalogue.count

    return timed(work)


def own_grid(size):
    pathcut, models = imported()
    project = models.grid(int(size))
    return timed(lambda: pathcut.analyze(project, only="probability")["P"])


def peer_grid(size):
    from repyability import Network

    def solved(size):
        ends = [((x, y), (x + dx, y + 1 - dx)) for x in range(size) for y in range(size) for dx in (0, 1)]
        links = {f"e{number}": (*pair, 0.1) for number, pair in enumerate(ends) if max(pair[1]) < size}
        return float(Network(links, (0, 0), (size - 1, size - 1)).sf())

    solved(3)
    return timed(lambda: solved(int(size)))


def series_parallel(blocks):
    """A seeded random nesting of series and parallel groups."""
    _pathcut, models = imported()
    rng, parts = random.Random(1), [f"b{number}" for number in range(int(blocks))]
    while len(parts) > 1:
        taken = [parts.pop(rng.randrange(len(parts))) for _ in range(min(rng.randint(2, 4), len(parts)))]
        parts.append(f"({rng.choice('*+').join(taken)})")
    return models.typed(parts[0])


def growth_time(blocks):
    import pathcut

    project = series_parallel(blocks)
    return timed(lambda: pathcut.analyze(project, only=["probability", "importance"])["P"])


def growth_memory(blocks):
    import pathcut

    project = series_parallel(blocks)
    tracemalloc.start()
    pathcut.analyze(project, only=["probability", "importance"])
    return 0, tracemalloc.get_traced_memory()[1] / 2**20


def scram(path, report):
    seconds, peak, _output = run("scram", "--bdd", "--probability", "true", "-l", "1", path, "-o", report)
    return seconds, peak, float(ET.parse(report).find(".//sum-of-products").get("probability"))


def trees(paths, scratch, runs=RUNS):
    (smallest := scratch / "smallest.xml").write_text(SMALLEST_TREE)
    start_up = statistics.median(scram(smallest, scratch / "out.xml")[0] for _ in range(11))
    totals, peaks = [0, 0], [0, 0]
    for path in paths:
        theirs, their_peak, their_q = scram(path, scratch / "out.xml")
        if theirs < 10:
            theirs = statistics.median([theirs, *(scram(path, scratch / "out.xml")[0] for _ in range(runs - 1))])
        theirs = max(theirs - start_up, 1e-3)
        ours, peak, q = measured(exact_q, path, runs)
        assert abs(q / their_q - 1) < 1e-5, path
        totals, peaks = [totals[0] + ours, totals[1] + theirs], [max(peaks[0], peak), max(peaks[1], their_peak)]
        print(f"  {path.stem:10}{ours:7.3f} s, SCRAM {theirs:7.3f} s, ratio {ours / theirs:6.2f}", "*" * (theirs > 0.5))
    print(
        f"Exact Q of {len(paths)} trees: {totals[0]:.1f} s, SCRAM {totals[1]:.1f} s, ratio {totals[0] / totals[1]:.2f}"
    )
    print(f"Peak memory: {peaks[0]:.0f} MB, SCRAM {peaks[1]:.0f} MB. SCRAM's start-up, left out: {start_up:.3f} s")


def shuffled(paths, scratch):
    """The same trees with their gates and inputs in a random order."""
    rng, copies = random.Random(1), []
    for path in paths:
        tree = ET.parse(path)
        for element in tree.iter():
            if element.tag in ("define-fault-tree", "model-data", "and", "or", "atleast"):
                element[:] = rng.sample(list(element), len(element))
        tree.write(copy := scratch / path.name)
        copies.append(copy)
    times = sorted((measured(exact_q, copy, 1)[0], copy.stem) for copy in copies)
    print(f"Shuffled: {sum(seconds for seconds, _name in times):.1f} s in all; the slowest:", times[-6:])


def cuts(paths, _scratch):
    found = [(*measured(cut_count, path, 1), path.stem) for path in paths]
    found = sorted((seconds, name) for seconds, _peak, count, name in found if count)
    print(
        f"Count and 1,000 most probable cuts of {len(found)} trees: the slowest is {found[-1][1]}, {found[-1][0]:.2f} s"
    )


def grid(_paths, _scratch):
    (ours, _peak, p), (theirs, _their_peak, their_p) = measured(own_grid, 10), measured(peer_grid, 10)
    assert abs(p - their_p) < 1e-12
    print(f"10x10 grid: {ours:.2f} s, RePyability {theirs:.2f} s, ratio {ours / theirs:.2f}")


def growth(_paths, _scratch):
    small, large = (measured(growth_time, blocks)[0] for blocks in (1000, 10_000))
    little, much = (measured(growth_memory, blocks, 1)[2] for blocks in (1000, 10_000))
    print(f"1,000 to 10,000 blocks: {small:.2f} to {large:.2f} s ({large / small:.1f} times),", end=" ")
    print(f"{little:.1f} to {much:.1f} MB ({much / little:.1f} times)")


def start(_paths, scratch):
    bridge = Path(__file__).parents[2] / "resources" / "examples" / "bridge.pathcut"
    commands = (("-m", "pathcut", "analyze", bridge), ("-c", "import numpy"))
    # An installed copy has its bytecode compiled.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = str(scratch)
    runs = [[run(sys.executable, *command)[0] for command in commands] for _ in range(16)][1:]
    ours, theirs = map(statistics.median, zip(*runs, strict=True))
    print(f"analyze on the bridge: {ours:.3f} s, import numpy {theirs:.3f} s, ratio {ours / theirs:.1f}")


def hardest(paths, _scratch):
    seconds, peak, q = measured(exact_q, paths[0].with_stem(HARDEST), 1)
    print(f"{HARDEST}: Q = {q!r} in {seconds:.0f} s and {peak:.0f} MB")


if __name__ == "__main__":
    if sys.argv[1] == "--job":
        print(json.dumps(globals()[sys.argv[2]](sys.argv[3])))
    else:
        solved = [path for path in sorted(Path(sys.argv[1]).glob("*.xml")) if path.stem != HARDEST]
        with tempfile.TemporaryDirectory() as scratch:
            for part in sys.argv[2:] or ["trees", "cuts", "grid", "growth", "start"]:
                globals()[part](solved, Path(scratch))
