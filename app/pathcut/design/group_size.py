"""How many like three-state elements to join: past a point, more of them make things worse."""

import math
from typing import NamedTuple

from pathcut.base.i18n import _
from pathcut.base.numbers import format_number, natural_key
from pathcut.model.components import ThreeState
from pathcut.model.dependencies import components_behind
from pathcut.model.expressions import parameter_values
from pathcut.model.laws import modes_of
from pathcut.model.project import Project


class BestSize(NamedTuple):
    # Infinite if more is always better.
    size: float
    p: float

    def __str__(self) -> str:
        if self.size == math.inf:
            return _("the more the better")
        return f"{self.size:.0f} (P = {format_number(self.p, 6 if self.p < 0.9999 else 12)})"


def _best(kept: float, lost: float) -> BestSize:
    """The m that makes kept**m − lost**m greatest."""
    if kept == 1 and 0 < lost < 1:
        return BestSize(math.inf, 1.0)
    peak = math.log(math.log(lost) / math.log(kept)) / math.log(kept / lost) if 0 < lost < kept < 1 else 1
    size = max((max(math.floor(peak), 1), max(math.ceil(peak), 1)), key=lambda m: round(kept**m - lost**m, 14))
    return BestSize(size, max(kept**size - lost**size, 0))


def best_sizes(law: ThreeState, project: Project) -> dict[str, BestSize]:
    """In parallel P = (1 − q_short)ᵐ − q_openᵐ, and in series the modes swap."""
    conducts, shorted = modes_of(law, parameter_values(project.parameters))
    return {"parallel": _best(shorted.q, conducts.q), "series": _best(conducts.p, shorted.p)}


def all_best_sizes(project: Project, name: str) -> dict[str, dict[str, BestSize]]:
    laws = {each: project.components[each].law for each in sorted(components_behind(project, name), key=natural_key)}
    return {each: best_sizes(law, project) for each, law in laws.items() if isinstance(law, ThreeState)}


def best_size_text(parallel: BestSize, series: BestSize) -> str:
    return _(
        "The best number of these is {parallel} in parallel and {series} in series.", parallel=parallel, series=series
    )
