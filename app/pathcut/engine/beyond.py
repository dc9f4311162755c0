"""P and Q of a model whose decision diagram is past the budget: exact if that can be had, and else bounds."""

import time
from collections.abc import Mapping
from contextlib import suppress
from functools import partial

from pathcut.base.errors import TooLargeError
from pathcut.engine.bounding import bounded, evaluated
from pathcut.engine.building import independent_modules, solved_module
from pathcut.engine.construction.budget import seconds_allowed
from pathcut.engine.construction.joining import Solved
from pathcut.engine.construction.modules import Module
from pathcut.engine.construction.racing import Attempt, first_success
from pathcut.engine.contraction.multiplying import contracted
from pathcut.engine.logic import Logic
from pathcut.model.bounds import Bounds
from pathcut.model.components import Chance

# Of the time limit: for the modules not tried yet, for multiplying out, and for bounds.
_SHARES = (0.1, 1.0, 0.4)


def without_diagram(logic: Logic, root: int, chances: Mapping[str, Chance]) -> Bounds:
    """Module by module, so that one hard part leaves the others exact."""
    modules, found = independent_modules(logic, [root]), list[Bounds]()
    solving, multiplying, bounding = (share * seconds_allowed() for share in _SHARES)
    deadline, diagrams = time.monotonic() + solving, dict[int, Solved]()
    for index in sorted(range(len(modules)), key=lambda index: len(modules[index].gates)):
        with suppress(TooLargeError):
            diagrams[index] = solved_module(modules[index], deadline)
    hard = max(len(modules) - len(diagrams), 1)

    def known(variable: int) -> Bounds:
        return found[~variable] if variable < 0 else Bounds(*[chances[logic.events[variable]]] * 2)

    for index, module in enumerate(modules):
        if index in diagrams:
            found.append(evaluated(diagrams[index].nodes, list(map(known, diagrams[index].variables))))
            continue
        variables = list(map(known, module.variables))
        exact = _multiplied_out(module, variables, multiplying / hard)
        found.append(exact or bounded(module.gates, variables, time.monotonic() + bounding / hard))
    return found[-1]


def _multiplied_out(module: Module, variables: list[Bounds], seconds: float) -> Bounds | None:
    if all(each.is_exact for each in variables):
        attempt = partial(contracted, module.gates, [each.best for each in variables], seconds)
        with suppress(TooLargeError):
            if chance := first_success([Attempt(attempt)], time.monotonic() + seconds):
                return Bounds(chance, chance)
    return None
