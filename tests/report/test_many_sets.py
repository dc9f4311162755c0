import math

import pathcut
from pathcut.engine.analysis import Analysis
from pathcut.report.sets import minimal_sets
from pathcut.solutions.steps import Table
from support import models


def test_too_many_cuts_come_as_counts_by_order_and_the_most_probable():
    names = [f"e{number}" for number in range(12)]
    gates = {
        "top": {"type": "or", "inputs": ["rare", "many"]},
        "many": {"type": "vote", "at_least": 3, "inputs": names},
    }
    components = {"rare": {"q": 1e-9}} | {name: {"q": 0.01 * number} for number, name in enumerate(names, 1)}
    tree = {"name": "Main", "kind": "fault_tree", "top": "top", "gates": gates}
    analysis = Analysis(pathcut.build(models.project_data(components, tree)))
    orders, listed = (block for block in minimal_sets(analysis, "cuts") if isinstance(block, Table))
    assert orders.rows == (("1", "1"), ("3", str(math.comb(12, 3))))
    assert listed.rows[0] == ("1", "e9, e10, e11", "3", "0.00132", f"{0.132 / analysis.chance.q:.3g} %")
    assert len(listed.rows) == 50
