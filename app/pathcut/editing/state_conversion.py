"""Turning a redundant group, or a parallel or m-of-n part of a scheme, into a state model with the same P."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import groupby

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.editing.edit import Edit, without_orphans
from pathcut.editing.folding import fold_selection
from pathcut.editing.state_groups import Kind, RepairedGroup, group_model
from pathcut.model.components import Exponential, Group, SubDiagram
from pathcut.model.dependencies import checked, diagrams_behind, elements_under
from pathcut.model.expressions import Number, parameter_values
from pathcut.model.items import Item, component_at
from pathcut.model.laws import need_of
from pathcut.model.network import network_of, prune
from pathcut.model.parts import Leaf, Parallel, Part, Series, leaves, with_components
from pathcut.model.problems import require_valid
from pathcut.model.project import BlockDiagram, Diagram, Project, distinct_name, taken_names
from pathcut.model.reduction import reduced, sole_part
from pathcut.model.syntax import is_name

# Each kind is a variable, and the states are as many as their combinations.
MAX_KINDS = 10
_MOST_IN_A_NAME = 3


def _rate(measure: str, value: Number) -> Number:
    if measure.endswith("rate"):
        return value
    if isinstance(value, str):
        return f"1 / {value}" if is_name(value) else f"1 / ({value})"
    return f"1 / {value!r}".removesuffix(".0")


def _whole_part(diagram: Diagram) -> Part | None:
    """The scheme as nested series and parallel parts of its components, if it is that."""
    if not isinstance(diagram, BlockDiagram):
        return None
    prune(network := network_of(diagram))
    part = sole_part(reduced(network))
    return part and with_components(part, dict(network.nodes(data="component")))


def _chain(project: Project, part: Part) -> list[str]:
    """The elements of a unit, which must all be in series and have constant failure rates."""
    if isinstance(part, Series) and part.parts:
        return list(dict.fromkeys(name for inner in part.parts for name in _chain(project, inner)))
    if not isinstance(part, Leaf):
        raise PathcutError(_("Each unit must be one element or several in series, to have a constant failure rate."))
    component = project.components[part.name]
    if (inner := project.sub_structure_of(part.name)) is not None:
        chain = _chain(project, _whole_part(project.diagram(inner)) or Parallel(()))
        _require_independent(project, chain)
        return chain
    if not isinstance(component.law, Exponential):
        raise PathcutError(_("A state model needs constant failure rates, and “{name}” has none.", name=part.name))
    _require_mission_time(project, part.name)
    return [part.name]


def _require_mission_time(project: Project, name: str) -> None:
    if project.components[name].exposure is not None:
        raise PathcutError(_("“{name}” has its own exposure time, which a state model cannot keep.", name=name))


def _require_independent(project: Project, names: Sequence[str]) -> None:
    if tied := [name for name in names if project.common_cause_of(name) is not None]:
        raise PathcutError(_("“{name}” has a common cause, which the state model would lose.", name=tied[0]))


def _unit(project: Project, part: Part) -> Kind:
    chain = _chain(project, part)
    laws = [law for name in chain if isinstance(law := project.components[name].law, Exponential)]
    rates, repairs = [_rate(law.measure, law.value) for law in laws], {law.repair for law in laws}
    if len(laws) > 1 and repairs != {None}:
        message = _("“{name}” is repaired apart from the rest of its unit, which has one repair rate in a state model.")
        raise PathcutError(message.format(name=next(n for n, law in zip(chain, laws, strict=True) if law.repair)))
    terms = (f"({rate})" if isinstance(rate, str) and not is_name(rate) else str(rate) for rate in rates)
    repair = repairs.pop()
    return Kind(
        1,
        rates[0] if len(rates) == 1 else " + ".join(terms),
        _rate(*repair) if repair else 0.0,
        " · ".join(leaves(part)),
    )


def _kinds(units: Sequence[Kind], *, is_ordered: bool) -> tuple[Kind, ...]:
    """Units with the same rates are counted together; where their order matters, only neighbours are."""
    data = [(unit.rate, unit.repair_rate) for unit in units]
    order = range(len(units)) if is_ordered else sorted(range(len(units)), key=lambda index: data.index(data[index]))
    runs = [[units[index] for index in run] for _data, run in groupby(order, key=data.__getitem__)]
    if len(runs) > MAX_KINDS:
        raise PathcutError(_("With more than {limit} different units there would be too many states.", limit=MAX_KINDS))
    return tuple(
        replace(run[0], count=len(run), title=", ".join(dict.fromkeys(unit.title for unit in run))) for run in runs
    )


def _repaired(units: Sequence[Kind], need: Number, *, is_ordered: bool = False, is_sized: bool = True) -> RepairedGroup:
    kinds = _kinds(units, is_ordered=is_ordered)
    # Units that had repair rates of their own never waited for a crew.
    crews = len(units) if any(unit.repair_rate for unit in units) else 1
    return RepairedGroup(kinds, need, crews, is_sized=is_sized and len(kinds) == 1)


def _of_group(project: Project, name: str, law: Group) -> RepairedGroup:
    _require_mission_time(project, name)
    units = [_unit(project, Leaf(unit)) for unit in law.units]
    if law.load:
        need = need_of(law, parameter_values(project.parameters))
        return replace(_repaired(units, float(need), is_sized=False), load=law.load[: len(units) - need + 1])
    if (law.dormancy, law.switch) == (1, 1):
        return _repaired(units, law.need)
    group, switch = _repaired(units, law.need, is_ordered=True), None if law.switch == 1 else law.switch
    return replace(group, dormancy=law.dormancy, switch=switch, switch_once=law.switch_once)


def _of_part(project: Project, outer: str, name: str) -> RepairedGroup:
    """`name` is the sub-diagram that the selection has been folded into."""
    part = _whole_part(project.diagram(name))
    if not isinstance(part, Parallel) or not part.parts:
        raise _nothing_chosen()
    units = [_unit(project, branch) for branch in part.parts]
    chains = Counter(element for branch in part.parts for element in _chain(project, branch))
    _require_independent(project, list(chains))
    shared = {element for element, count in chains.items() if count > 1}
    emptied = project.with_diagram(BlockDiagram(name))
    for diagram in project.diagram_names:
        if outer in diagrams_behind(project, diagram):
            shared |= elements_under(emptied, diagram) & chains.keys()
    if shared:
        message = _("“{name}” has another place in the system too, and a state model would lose that tie.")
        raise PathcutError(message.format(name=min(shared)))
    return _repaired(units, float(part.need))


def _nothing_chosen() -> PathcutError:
    return PathcutError(_("Select a redundant group, or all the blocks of one parallel or m-of-n part."))


def _model_name(project: Project, elements: Sequence[str]) -> str:
    """Such as M(2; 3) or M(1…5). A sub-diagram would be S1, which is what the states are called."""
    listed = "; ".join(elements) if len(elements) <= _MOST_IN_A_NAME else f"{elements[0]}…{elements[-1]}"
    return distinct_name(f"M({listed})", {*taken_names(project), *project.diagram_names})


def to_state_model(project: Project, diagram: Diagram, items: Collection[Item]) -> Edit:
    """The selection becomes one block that stands for the state model, which is shown."""
    chosen = sorted(set(filter(None, (component_at(diagram, item) for item in items))), key=natural_key)
    name, listed = _model_name(project, chosen), ", ".join(chosen)
    require_valid(project, diagram.name)
    if len(chosen) == 1 and isinstance(law := project.components[chosen[0]].law, Group):
        group = _of_group(project, chosen[0], law)
        new = project.with_components({chosen[0]: replace(project.components[chosen[0]], law=SubDiagram(name))})
    elif len(chosen) > 1 and isinstance(diagram, BlockDiagram):
        try:
            folded = fold_selection(project, diagram, items, name)
        except PathcutError:
            raise _nothing_chosen() from None
        block = replace(folded.project.components[name], label=_("State model of {names}", names=listed))
        new = folded.project.with_components({name: block})
        group = _of_part(new, diagram.name, name)
    else:
        raise _nothing_chosen()
    new, model = group_model(new, name, group)
    model = replace(model, description=f"{_('It replaces: {names}.', names=listed)} {model.description}")
    return Edit(checked(without_orphans(project, new.with_diagram(model))), (), name)
