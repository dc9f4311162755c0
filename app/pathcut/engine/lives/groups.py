"""Redundant groups: the most exact method that fits each."""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from pathcut.engine.lives.life import Array, Curves, Life, tally
from pathcut.engine.lives.markov import load_chain, standby_chain
from pathcut.engine.lives.numerical import SharedLoad, Standby
from pathcut.engine.lives.simulation import simulate_load, simulate_standby
from pathcut.model.components import WORKING, Chance


class Voting(Life):
    """Units that all run, of which `need` must work: hot redundancy with no switch."""

    def __init__(self, units: Sequence[Life], need: int) -> None:
        self.parts, self._need = units, need
        shorts = tally([(np.array([unit.shorted.p]), np.array([unit.shorted.q])) for unit in units], need)
        self.shorted = Chance(float(shorts[0][0]), float(shorts[1][0]))
        if need == len(units) and all(unit.rate is not None for unit in units):
            self.rate = sum(unit.rate or 0 for unit in units)

    def _tally(self, curves: Callable[[Life], Curves]) -> Curves:
        each = {unit: curves(unit) for unit in set(self.parts)}
        return tally([each[unit] for unit in self.parts], self._need)

    def at(self, times: Array) -> Curves:
        return self._tally(lambda unit: unit.at(times))

    def available(self, times: Array) -> Curves:
        return self._tally(lambda unit: unit.available(times))


class SwitchedOnce(Life):
    """A switch that is good or bad once for all; if it is bad, only the units that start out running count."""

    def __init__(self, with_spares: Life, without: Life, switch: Chance) -> None:
        self.parts, self._switch = (with_spares, without), switch

    def at(self, times: Array) -> Curves:
        good, bad = (part.at(times) for part in self.parts)
        return self._switch.p * good[0] + self._switch.q * bad[0], self._switch.p * good[1] + self._switch.q * bad[1]

    def density(self, times: Array) -> Array:
        return self._switch.p * self.parts[0].density(times) + self._switch.q * self.parts[1].density(times)


def order_matters(spares: int, dormancy: float, switch: Chance, once: bool, loads: Sequence[float]) -> bool:
    """If not, the group's state follows from that of its units at the one time."""
    if loads:
        return any(factor != 1 for factor in loads[: spares + 1])
    return spares > 0 and (dormancy < 1 or (switch.q > 0 and spares > 1 and not once))


@lru_cache(maxsize=64)
def group_life(
    units: tuple[Life, ...], need: int, dormancy: float, switch: Chance, once: bool, loads: tuple[float, ...]
) -> Life:
    spares, is_exponential = len(units) - need, all(unit.rate is not None for unit in units)
    is_ordered = order_matters(spares, dormancy, switch, once, loads)
    if spares and switch.q and (once or not is_ordered):
        return SwitchedOnce(group_life(units, need, dormancy, WORKING, False, ()), Voting(units[:need], need), switch)
    if not is_ordered:
        return Voting(units, need)
    if loads:
        if is_exponential and (chain := load_chain(units, need, loads)):
            return chain
        return SharedLoad(units, loads[0], loads[1]) if spares == 1 else simulate_load(units, need, loads)
    if is_exponential and (chain := standby_chain(units, need, dormancy, switch)):
        return chain
    if Standby.serves(units, need, dormancy):
        return Standby(units, need, dormancy, switch)
    return simulate_standby(units, need, dormancy, switch)
