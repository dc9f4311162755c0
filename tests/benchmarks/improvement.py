"""Times an improvement and a ranking on fault trees: python tests/benchmarks/improvement.py TREE.xml..."""

import sys
import time
from pathlib import Path

import pathcut
from pathcut.base.resources import RESOURCES
from pathcut.engine.analysis import Analysis
from pathcut.model.studies.improve import Improvement
from pathcut.model.studies.sweep import Sweep
from pathcut.studies.running import work_of


def timed(title, project, study):
    start = time.process_time()
    *_stages, findings = work_of(project, study)
    print(f"{title:42} {time.process_time() - start:6.2f} s  {findings.answer.summary[0]}", flush=True)


if __name__ == "__main__":
    for name in ("longer-life", "longer-life", "power-supply"):
        example = pathcut.load(RESOURCES / "examples" / f"{name}.pathcut")
        for kept in example.studies:
            timed(name, example, kept)
    for path in map(Path, sys.argv[1:]):
        tree, begun = pathcut.load(path), time.process_time()
        q = Analysis(tree).chance.q
        print(f"{path.stem + ': Q alone':42} {time.process_time() - begun:6.2f} s")
        timed(f"{path.stem}: Q ten times less", tree, Improvement(target_q=q / 10))
        timed(f"{path.stem}: ranking", tree, Sweep(measure="Q"))
