"""Changing the model of a common cause."""

from collections.abc import Collection
from dataclasses import replace
from typing import get_args

from pathcut.editing.edit import Edit
from pathcut.editing.law_data import settled
from pathcut.model.common_causes import level_shares
from pathcut.model.components import CauseModel, CommonCause
from pathcut.model.expressions import Number, exact_value, parameter_values
from pathcut.model.project import Project


def _with_model(cause: CommonCause, model: CauseModel | None, parameters: dict[str, float]) -> CommonCause:
    """The members keep their independent share, and the rest goes to the failure of them all."""
    beta: Number = cause.beta if cause.model is None else cause.factors[0]
    if cause.model in ("alpha", "phi"):
        beta = float(f"{max(1 - level_shares(cause, parameters)[1], 0):.6g}")
    if model is None:
        return CommonCause(cause.members, beta, label=cause.label)
    between, value = len(cause.members) - 2, float(exact_value(beta, parameters))
    if model in ("beta", "mgl"):
        return replace(cause, beta=0.0, model=model, factors=(beta, *[1.0] * between * (model == "mgl")))
    if model == "alpha":
        value /= value + len(cause.members) * (1 - value)
    ends = float(f"{1 - value:.6g}"), float(f"{value:.6g}")
    return replace(cause, beta=0.0, model=model, factors=(ends[0], *[0.0] * between, ends[1]))


def set_cause_model(project: Project, names: Collection[str], choice: str) -> Edit:
    """Any `choice` that is no model means a β of the failure rate."""
    model = next((each for each in get_args(CauseModel) if each == choice), None)
    parameters = parameter_values(project.parameters)
    causes = {
        name: cause
        if cause.model == model or set(names).isdisjoint(cause.members)
        else _with_model(cause, model, parameters)
        for name, cause in project.common_causes.items()
    }
    return settled(project, replace(project, common_causes=causes))
