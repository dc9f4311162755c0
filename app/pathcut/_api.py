"""The library functions that `import pathcut` offers."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pathcut.base.errors import PathcutError, TooLargeError, with_suggestion
from pathcut.base.i18n import _
from pathcut.engine.states.errors import CellError
from pathcut.formats.loading import load_project, save_project
from pathcut.formats.project_reader import read_project
from pathcut.model.project import Project

if TYPE_CHECKING:
    from pathcut.engine.analysis import Analysis

PARTS = ("probability", "paths", "cuts", "life", "availability", "importance")
DEFAULT_SET_LIMIT = 1000


def load(*paths: str | PathLike[str]) -> Project:
    """Read a project file, or one or more Open-PSA XML files that make one model."""
    return load_project([Path(path) for path in paths])


def build(data: Mapping[str, Any]) -> Project:
    """Make a project from dictionaries and lists laid out like a project file."""
    return read_project(data)


def save(project: Project, path: str | PathLike[str]) -> None:
    """Write a project file. If that fails, the old file is left whole."""
    save_project(project, Path(path))


def analyze(
    project: Project,
    *,
    diagram: str | None = None,
    only: Iterable[str] | None = None,
    sets: int = DEFAULT_SET_LIMIT,
    time_limit: float | None = None,
) -> dict[str, Any]:
    """The results for a diagram (default: the first), with the keys of `pathcut analyze --json`.

    `only` picks among "probability", "paths", "cuts", "life", "availability" and "importance"; `sets`
    caps how many sets are listed. A part that has no meaning is left out, with the reason in "warnings".
    If the decision diagram is not built in `time_limit` seconds, "bounds" may stand in place of "P" and "Q".
    """
    from pathcut.engine.analysis import Analysis
    from pathcut.engine.construction.budget import limited_to

    parts = list(PARTS if only is None else [only] if isinstance(only, str) else only)
    for part in parts:
        if part not in PARTS:
            message = _("There is no part “{name}”; the parts are {parts}.", name=part, parts=", ".join(PARTS))
            raise PathcutError(with_suggestion(message, part, PARTS))
    if sets < 0:
        raise PathcutError(_("The number of sets to list cannot be negative."))
    with limited_to(time_limit):
        analysis = Analysis(project, diagram)
        result: dict[str, Any] = {"diagram": analysis.diagram.name}
        if analysis.beyond is None:
            result |= _parts(analysis, parts, sets, are_chosen=only is not None)
        elif (bounds := analysis.beyond.bounds).is_exact:
            result |= {"P": bounds.best.p, "Q": bounds.best.q, "warnings": analysis.warnings}
        else:
            result |= {
                "bounds": {"P": list(bounds.span("p")), "Q": list(bounds.span("q"))},
                "warnings": analysis.warnings,
            }
    return result | ({} if analysis.time is None else {"time": analysis.time, "time_unit": project.time_unit})


def _parts(analysis: "Analysis", parts: list[str], sets: int, *, are_chosen: bool) -> dict[str, Any]:
    from pathcut.engine.lives.laws import ConstantRate

    result: dict[str, Any] = {}
    warnings: list[str] = []
    try:
        result |= {"P": analysis.chance.p, "Q": analysis.chance.q}
    except TooLargeError as error:
        # A chain that cannot be followed in time may still have a mean life.
        if analysis.state_life is None or "probability" in parts:
            raise
        warnings.append(_("P and Q are left out. {reason}", reason=error))
    if analysis.state_life:
        result["states"] = analysis.state_life.working_count
    if analysis.modes is not None:
        result |= {"Q_open": analysis.modes[0].q, "Q_short": analysis.modes[1].q, "best_count": _best_counts(analysis)}
    for part in (part for part in PARTS[1:] if part in parts and (are_chosen or _applies(part, analysis))):
        try:
            result[part] = (
                _sets(analysis, part, sets) if part in ("paths", "cuts") else _MEASURES[part](analysis, warnings)
            )
        except PathcutError as error:
            if isinstance(error, CellError) and not isinstance(error, TooLargeError):
                raise
            warnings.append(f"{part}: {error}" if part in ("paths", "cuts") else str(error))
    if any(isinstance(life, ConstantRate) and life.is_repaired for life in analysis.system.everything()):
        warnings.append(_("The repair rates of elements count for availability only, not for P, Q or the mean life."))
    if analysis.sets_warning and ("paths" in result or "cuts" in result):
        warnings.append(analysis.sets_warning)
    general = analysis.warnings if "P" in result else [*analysis.project.remarks, *analysis.state_notes]
    return result | {"warnings": list(dict.fromkeys([*general, *warnings]))}


def _applies(part: str, analysis: "Analysis") -> bool:
    if analysis.state_life:
        return part in ("life", "availability")
    system = analysis.system
    return {"life": system.varies, "availability": system.is_repaired, "importance": not system.has_three_states}.get(
        part, True
    )


def _best_counts(analysis: "Analysis") -> dict[str, Any]:
    from pathcut.design.group_size import all_best_sizes

    sizes = all_best_sizes(analysis.project, analysis.diagram.name)
    return {
        name: {way: {"count": best.size, "P": best.p} for way, best in ways.items()} for name, ways in sizes.items()
    }


def _sets(analysis: "Analysis", kind: str, limit: int) -> dict[str, Any]:
    found = analysis.minimal_sets("paths" if kind == "paths" else "cuts", limit)
    return {
        "count": found.count,
        "sets": [list(entry.names) for entry in found.listed],
        "probabilities": [entry.probability for entry in found.listed],
        "truncated": found.truncated,
    }


def _life(analysis: "Analysis", warnings: list[str]) -> dict[str, Any]:
    life = analysis.life
    gamma = None if life.gamma_life is None else analysis.project.gamma
    values = {
        "mttf": life.mttf,
        "gamma": gamma,
        "gamma_life": life.gamma_life,
        "density": life.density,
        "failure_rate": life.failure_rate,
    }
    if not (found := {key: value for key, value in values.items() if value is not None}):
        raise PathcutError(life.omission)
    warnings += [life.omission] if life.omission else []
    return found


def _availability(analysis: "Analysis", warnings: list[str]) -> dict[str, Any]:
    found = analysis.availability() or (analysis.state_life and analysis.model_availability())
    found = found or _("No element is repaired, so availability is the same as P.")
    if isinstance(found, str):
        raise PathcutError(found)
    warnings += [found.remark] if found.remark else []
    return {
        "at_time": found.at_time.p,
        "unavailability_at_time": found.at_time.q,
        "steady": found.steady.p,
        "steady_unavailability": found.steady.q,
    }


def _importance(analysis: "Analysis", _warnings: list[str]) -> dict[str, Any]:
    return {name: each._asdict() for name, each in analysis.importance().items()}


_MEASURES = {"life": _life, "availability": _availability, "importance": _importance}
