"""Finds the m-of-n groups whose elements are below the critical probability."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.base.walking import children_first, fold
from pathcut.engine.binomial import critical_chance
from pathcut.engine.lives.life import tally
from pathcut.engine.system import Lives
from pathcut.model import laws
from pathcut.model.components import Chance, Group, House
from pathcut.model.dependencies import Ref, elements_under, needs
from pathcut.model.expressions import parameter_values
from pathcut.model.network import pruned_network
from pathcut.model.parts import Leaf, Parallel, Part, leaves, parts_of, with_components
from pathcut.model.project import BlockDiagram, FaultTree, Gate, Project
from pathcut.model.reduction import reduced

MAX_WARNINGS = 3
# A branch with more elements than this is not worked out just for a warning.
_MAX_BRANCH = 40
_MAX_NAMED = 4


class _Vote(NamedTuple):
    title: str
    need: int
    # None for an input that is not simple enough to be judged.
    inputs: Sequence[Chance | None]


def weak_group_warnings(project: Project, name: str, lives: Lives) -> list[str]:
    """At the mission time, for a diagram and everything behind it. Unlike elements count by their mean p."""
    warnings = [text for vote in _Finder(project, lives).votes(name) if (text := _warning(vote))]
    if len(warnings) > MAX_WARNINGS + 1:
        count = len(warnings) - MAX_WARNINGS
        warnings[MAX_WARNINGS:] = [_("More groups with elements below the critical probability: {count}.", count=count)]
    return warnings


def _mean(chances: Sequence[Chance]) -> Chance:
    return Chance(*(math.fsum(side) / len(chances) for side in zip(*chances, strict=True)))


def _warning(vote: _Vote) -> str | None:
    inputs = [chance for chance in vote.inputs if chance is not None]
    if len(inputs) < len(vote.inputs) or (critical := critical_chance(len(inputs), vote.need)) is None:
        return None
    mean = _mean(inputs)
    if mean.p == 0 or mean.p * critical.q >= (1 - 1e-9) * critical.p * mean.q:
        return None
    message = _(
        "{group} needs {need} of {count} working. Its elements have {value}, below the critical probability "
        "{critical}, under which such a group is less reliable than one element alone."
    )
    value = "p = {p}" if len(set(inputs)) == 1 else _("a mean p = {p}")
    # With enough digits to tell the two apart.
    digits = next((count for count in range(3, 12) if mean.text("p", count) != critical.text("p", count)), 12)
    return message.format(
        group=vote.title,
        need=vote.need,
        count=len(inputs),
        value=value.format(p=mean.text("p", digits)),
        critical=critical.text("p", digits),
    )


def _at_least(need: int, inputs: Sequence[Chance]) -> Chance:
    p, q = tally([(np.array([each.p]), np.array([each.q])) for each in inputs], need)
    return Chance(float(p[0]), float(q[0]))


def _all_names(part: Part, inner: list[list[str]]) -> list[str]:
    """Unlike `leaves`, this lists a part that several gates share each time."""
    return [part.name] if isinstance(part, Leaf) else [name for names in inner for name in names]


def _working_needed(tree: FaultTree, gate: Gate) -> int | None:
    count = len(gate.inputs)
    occurring = {"or": 1, "and": count, "vote": gate.at_least}.get(gate.type)
    return occurring if occurring is None or tree.success else count - occurring + 1


class _Finder:
    def __init__(self, project: Project, lives: Lives) -> None:
        self._project, self._lives, self._time = project, lives, lives.time or 0.0
        self._known: dict[str, Chance | None] = {}

    def votes(self, name: str) -> Iterator[_Vote]:
        for ref in reversed(needs(self._project, [Ref("diagram", name)])):
            if ref.kind == "component":
                yield from self._in_group(ref.name)
            elif isinstance(diagram := self._project.diagram(ref.name), BlockDiagram):
                yield from self._in_scheme(diagram)
            elif isinstance(diagram, FaultTree):
                yield from self._in_tree(diagram)

    def _element(self, name: str) -> Chance | None:
        if name not in self._known:
            project, inner = self._project, self._project.sub_diagram_of(name)
            is_large = inner is not None and len(elements_under(project, inner)) > _MAX_BRANCH
            is_unfit = is_large or isinstance(project.components[name].law, House)
            self._known[name] = None if is_unfit else self._lives.whole(name).chance(self._time)
        return self._known[name]

    def _in_group(self, name: str) -> Iterator[_Vote]:
        component = self._project.components[name]
        if not isinstance(law := component.law, Group):
            return
        parameters = parameter_values(self._project.parameters)
        if not 1 < (need := laws.need_of(law, parameters)) < len(law.units):
            return
        time = self._time
        if component.exposure is not None:
            time = laws.amount("exposure", component.exposure, parameters, may_be_zero=True)
        each = {unit: self._lives.whole(unit).chance(time) for unit in set(law.units)}
        units = [each[unit] for unit in law.units]
        # Spares that wait do better than the binomial sum says, so the group itself has the last word.
        if (whole := self._element(name)) is not None and whole.q > _mean(units).q:
            yield _Vote(_("Group “{name}”", name=name), need, units)

    def _branch(self, root: Part) -> Chance | None:
        """Of series, parallel and m-of-n parts in which no element comes twice."""
        names = fold(root, parts_of, _all_names)
        if not 0 < len(names) == len(set(names)) <= _MAX_BRANCH or None in map(self._element, names):
            return None

        def combine(part: Part, inner: list[Chance]) -> Chance:
            if isinstance(part, Leaf) and (chance := self._element(part.name)):
                return chance
            return _at_least(part.need if isinstance(part, Parallel) else len(inner), inner)

        return fold(root, parts_of, combine)

    def _in_scheme(self, diagram: BlockDiagram) -> Iterator[_Vote]:
        if all(node.need == 1 for node in diagram.nodes.values()):
            return
        network = pruned_network(diagram)
        components, graph = dict(network.nodes(data="component")), reduced(network)
        folded = children_first([part for _node, part in graph.nodes(data="part")], parts_of)
        groups = [part for part in folded if isinstance(part, Parallel) and part.need > 1]
        # The voters whose inputs also feed something else.
        for node, need in graph.nodes(data="need"):
            if need > 1:
                groups.append(Parallel(tuple(graph.nodes[source]["part"] for source in graph.pred[node]), need))
        seen = set()
        for group in groups:
            branches = [with_components(part, components) for part in group.parts]
            names = sorted({name for branch in branches for name in leaves(branch)}, key=natural_key)
            if (key := (group.need, *names)) not in seen:
                seen.add(key)
                shown = names if len(names) <= _MAX_NAMED else [*names[: _MAX_NAMED - 2], "…", names[-1]]
                title = _("The group of {names}", names=", ".join(shown))
                yield _Vote(title, group.need, list(map(self._branch, branches)))

    def _in_tree(self, tree: FaultTree) -> Iterator[_Vote]:
        if not any(gate.type == "vote" for gate in tree.gates.values()):
            return
        # Each gate as a part, with its number of elements, unless it is large or has negation.
        parts: dict[str, tuple[Part, int] | None] = {}
        votes: list[tuple[str, int]] = []
        for name in children_first([] if tree.top is None else [tree.top], tree.inputs_of):
            if (gate := tree.gates.get(name)) is None:
                parts[name] = Leaf(name), 1
                continue
            need, inner = _working_needed(tree, gate), [each for source in gate.inputs if (each := parts[source])]
            size = sum(count for _part, count in inner)
            is_simple = len(inner) == len(gate.inputs) and size <= _MAX_BRANCH
            parts[name] = (Parallel(tuple(part for part, _count in inner), need), size) if need and is_simple else None
            if need and 1 < need < len(gate.inputs) == len(inner):
                votes.append((name, need))
        for name, need in reversed(votes):
            inputs = [self._branch(each[0]) for source in tree.gates[name].inputs if (each := parts[source])]
            yield _Vote(_("Gate “{name}”", name=name), need, inputs)
