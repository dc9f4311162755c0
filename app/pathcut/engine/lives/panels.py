"""A function as Chebyshev polynomials on panels that are halved until each fits."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from pathcut.engine.lives.life import Array

# The nodes include both ends, so a steep drop cannot hide between two panels.
_NODES = -np.cos(np.linspace(0, np.pi, 17))
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_NODES, len(_NODES) - 1)).T
_INTEGRALS = np.array([0 if degree % 2 else 2 / (1 - degree**2) for degree in range(len(_NODES))])
_MAX_HALVINGS, _MAX_PANELS = 40, 600


class Panels:
    def __init__(
        self, function: Callable[[Array], Array], edges: Array, fits: Callable[[Array, Array, Array], Array]
    ) -> None:
        """`fits(error, greatest value, width)` gives each panel's error as a share of what is allowed."""
        edges = np.unique(edges)
        lows, widths = edges[:-1], np.diff(edges)
        done: list[Array] = []
        for halvings in range(_MAX_HALVINGS + 1):
            values = function((lows[:, None] + widths[:, None] * (_NODES + 1) / 2).ravel()).reshape(len(lows), -1)
            coefficients = values @ _TO_COEFFICIENTS
            errors = np.abs(coefficients[:, -3:]).sum(axis=1)
            rough = fits(errors, values.max(axis=1), widths) > 1
            if halvings == _MAX_HALVINGS or sum(map(len, done)) + 2 * len(lows) > _MAX_PANELS:
                rough[:] = False
            done.append(np.column_stack([lows, widths, errors, values.max(axis=1), coefficients])[~rough])
            if not rough.any():
                break
            lows, widths = np.concatenate([lows[rough], lows[rough] + widths[rough] / 2]), np.tile(widths[rough] / 2, 2)
        table = np.concatenate(done)
        columns = np.ascontiguousarray(table[np.argsort(table[:, 0])].T)
        self.lows, self.widths, self._errors, self._greatest = columns[:4]
        self._coefficients = columns[4:]

    def __call__(self, x: Array) -> Array:
        """Outside the panels, the value at the nearer end."""
        panel = np.clip(np.searchsorted(self.lows, x, side="right") - 1, 0, len(self.lows) - 1)
        z = np.clip(2 * (x - self.lows[panel]) / self.widths[panel] - 1, -1, 1)
        later, last = np.zeros(len(x)), np.zeros(len(x))
        for row in self._coefficients[:0:-1]:
            later, last = row[panel] + 2 * z * later - last, later
        # A panel accepted as too small to matter may swing wildly, and must not swing high.
        return np.asarray(np.minimum(self._coefficients[0][panel] + z * later - last, self._greatest[panel] + 3))

    def integral(self) -> tuple[float, float]:
        """With an estimate of its error."""
        return float(_INTEGRALS @ self._coefficients @ self.widths / 2), float(self._errors @ self.widths)
