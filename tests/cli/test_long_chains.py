"""No command calls itself once for each link of a chain. tests/benchmarks/chains.py runs chains of 10,000."""

import inspect
import json
import sys
from pathlib import Path

import pytest

import pathcut
from pathcut.cli.main import main
from support import chains

LENGTH = 150


@pytest.mark.parametrize("chain", chains.CHAINS)
def test_a_chain_longer_than_the_stack_is_deep(run, chain):
    # A short one first, because importing takes more stack than is left below.
    for length, room in ((3, 1000), (LENGTH, LENGTH - 30)):
        Path("chain.pathcut").write_text(json.dumps(chain(length)))
        usual = sys.getrecursionlimit()
        sys.setrecursionlimit(len(inspect.stack(0)) + room)
        try:
            result = pathcut.analyze(pathcut.load("chain.pathcut"))
            statuses = {main([line[0], "chain.pathcut", *line[1:]]) for line in map(str.split, chains.QUICK_COMMANDS)}
        finally:
            sys.setrecursionlimit(usual)
    assert result["Q"] == pytest.approx(chains.failure_probability(chain, LENGTH))
    assert statuses <= {0, 2}
