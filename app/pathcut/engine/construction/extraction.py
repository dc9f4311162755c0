"""Out of oxidd into arrays."""

import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

import numpy as np
from oxidd.bcdd import BCDDFunction
from oxidd.zbdd import ZBDDFunction

from pathcut.engine.nodes import INDEX, Indices, Nodes

# A step through oxidd from Python takes several times as long as writing a node to a file and parsing it.
_MAX_WALKED = 300

_Function = TypeVar("_Function", BCDDFunction, ZBDDFunction)


def nodes_of(functions: Sequence[BCDDFunction]) -> Nodes:
    """Without complement edges."""
    manager = functions[0].manager
    if manager.approx_num_inner_nodes() > _MAX_WALKED or functions[0].node_count() > _MAX_WALKED:
        with suppress(OSError), tempfile.TemporaryDirectory(prefix="pathcut-") as folder:
            manager.export_dddmp(Path(folder, "nodes"), functions, ascii=True)
            levels, highs, lows, roots = _parsed(Path(folder, "nodes"), 1)

            def uncomplemented(edges: Indices) -> Indices:
                # The one terminal is true, so node 2k + 1 is the file's node k + 1, and node 2k its complement.
                return np.where(edges < 0, -2 * edges - 2, 2 * edges - 1)

            def both(edges: Indices) -> Indices:
                plain = uncomplemented(edges)
                return np.column_stack([plain ^ 1, plain]).ravel()

            return Nodes.of(levels.repeat(2), both(highs), both(lows), uncomplemented(roots).tolist()).trimmed()
    return _walked(functions, manager.false(), manager.true())


def family_of(sets: ZBDDFunction) -> Nodes:
    manager = sets.manager
    # Past a few nodes both terminals are in the file, unless the family is closed under subsets, as no minimal one is.
    if sets.node_count() > _MAX_WALKED:
        with suppress(OSError), tempfile.TemporaryDirectory(prefix="pathcut-") as folder:
            manager.export_dddmp(Path(folder, "nodes"), [sets], ascii=True)
            levels, highs, lows, roots = _parsed(Path(folder, "nodes"), 2)
            # A high edge never leads to the empty family, so the first node shows which terminal is the other one.
            is_swapped = highs[0] == 1
            highs, lows = (np.where(is_swapped & (edges < 3), 2 - edges, edges - 1) for edges in (highs, lows))
            return Nodes.of(levels, highs, lows, (roots - 1).tolist())
    return _walked([sets], manager.empty(), manager.base())


def _parsed(path: Path, terminals: int) -> tuple[Indices, Indices, Indices, Indices]:
    """Levels, high and low edges, and roots of a DDDMP file, which lists the deepest nodes first."""
    with path.open("rb") as stream:
        header = {}
        while (words := stream.readline().split() or [b""])[0] not in (b".nodes", b""):
            header[words[0]] = words[1:]
        for _terminal in range(terminals):
            stream.readline()
        body = stream.read()
    if not body.rstrip().endswith(b".end"):
        raise OSError("the file is cut short")
    rows = np.fromstring(body[: body.rindex(b".end")], dtype=INDEX, sep=" ").reshape(-1, 4)
    levels, roots = (np.array(list(map(int, header.get(key, []))), dtype=INDEX) for key in (b".permids", b".rootids"))
    return np.sort(levels)[rows[:, 1]], rows[:, 2], rows[:, 3], roots


def _walked(functions: Sequence[_Function], zero: _Function, one: _Function) -> Nodes:
    index = {zero: 0, one: 1}
    levels, highs, lows = [], [], []
    for root in functions:
        stack = [root] if root not in index else []
        while stack:
            children = stack[-1].cofactors()
            assert children is not None
            if (high := index.get(children[0])) is None:
                stack.append(children[0])
            elif (low := index.get(children[1])) is None:
                stack.append(children[1])
            else:
                function = stack.pop()
                index[function] = len(index)
                levels.append(function.node_level() or 0)
                highs.append(high)
                lows.append(low)
    return Nodes.of(levels, highs, lows, [index[root] for root in functions]).by_level()
