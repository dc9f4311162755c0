"""Solves x·(I − hA) = b for a chain's generator A, accurately even where h times a rate is near 1e13."""

import math
from collections.abc import Callable

import numpy as np
from scipy.sparse import diags
from scipy.sparse.linalg import LinearOperator, gmres, splu

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.engine.lives.life import Array
from pathcut.engine.states.aggregation import triangular_solver
from pathcut.engine.states.course import Flow
from pathcut.engine.states.elimination import rows_of
from pathcut.engine.states.generation import Rates

_MAX_FACTORED_WIDTH, _ALWAYS_FACTORED = 600, 6000
# Of transitions, in all the iterations with one step.
_MAX_SWEPT = 3e9
_TOLERANCE, _MAX_REFINEMENTS = 1e-12, 8


def too_stiff() -> TooLargeError:
    return TooLargeError(
        _("The chain is too large to follow for so long. Give the model fewer states, or rates less far apart.")
    )


def is_narrow(rates: Rates) -> bool:
    """Whether its factors stay sparse."""
    width = (rates.indices - rows_of(rates)).max(initial=0)
    return bool(width <= _MAX_FACTORED_WIDTH or rates.shape[0] < _ALWAYS_FACTORED)


class ImplicitStep:
    def __init__(self, flow: Flow, step: float) -> None:
        self._rates, self._sources, self._leak = flow.rates * step, rows_of(flow.rates), flow.leak * step
        self._diagonal = 1 + step * flow.leaving
        self._matrix = (diags(self._diagonal) - self._rates).T
        self._sweeps = 0
        is_factored = is_narrow(flow.rates)
        self._roughly = splu(self._matrix.tocsc(), diag_pivot_thresh=0).solve if is_factored else self._iteration()
        self._is_exact = is_factored and self._diagonal.max() < 1e4

    def _iteration(self) -> Callable[[Array], Array]:
        forth, back = (triangular_solver(self._rates, self._diagonal, lower=lower) for lower in (False, True))

        def swept(vector: Array) -> Array:
            self._sweeps += 1
            if self._sweeps * self._rates.nnz > _MAX_SWEPT:
                raise too_stiff()
            return back(self._diagonal * forth(vector))

        # Swept on the left, so that the residual measures the error even in states that are left very fast.
        operator = LinearOperator(self._matrix.shape, lambda vector: swept(self._matrix @ vector), dtype=float)
        return lambda vector: np.asarray(gmres(operator, swept(vector), rtol=1e-7, restart=50, maxiter=3)[0])

    def _residual(self, wanted: Array, found: Array) -> Array:
        """The fast flows nearly cancel. Their leading digits are split off, and add up without rounding."""
        flows = found[self._sources] * self._rates.data
        grain = 2.0 ** (math.frexp(abs(flows).max(initial=0))[1] - 36)
        leading = np.rint(flows / grain) * grain
        net = (
            np.bincount(self._rates.indices, part, len(found)) - np.bincount(self._sources, part, len(found))
            for part in (leading, flows - leading)
        )
        return np.asarray(sum(net) - found * self._leak + (wanted - found))

    def solve(self, wanted: Array) -> Array:
        found = self._roughly(wanted)
        if self._is_exact:
            return found
        last = np.linalg.norm(found)
        for _refinement in range(_MAX_REFINEMENTS):
            found = found + (correction := self._roughly(self._residual(wanted, found)))
            size = np.linalg.norm(correction)
            # The next correction would shrink as this one did.
            if size * min(size, last) <= _TOLERANCE * last * np.linalg.norm(found):
                return found
            last = size
        raise too_stiff()
