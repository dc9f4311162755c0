"""What a project gives to allocate among: its blocks, and the probability and the resources of each type."""

from collections.abc import Sequence
from dataclasses import replace

from pathcut.base.errors import PathcutError, with_suggestion
from pathcut.base.i18n import _
from pathcut.base.walking import children_first
from pathcut.design.allocation.amounts import exact
from pathcut.design.wording import names_text
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Chance, Component, Fixed, Group, House, ThreeState
from pathcut.model.dependencies import Ref, elements_under, needs
from pathcut.model.expressions import exact_value, parameter_values
from pathcut.model.laws import need_of
from pathcut.model.parts import Leaf, Series, scheme_of
from pathcut.model.problems import require_valid
from pathcut.model.project import FaultTree, Project, distinct_name, free_name
from pathcut.model.states import NEGATING
from pathcut.model.studies.blocks import Block, blocks_of, resources_of
from pathcut.model.studies.optimize import Allocation


class Stock:
    """`blocks` are those with resources. The `held` ones count towards the totals, but stay as they are."""

    def __init__(self, project: Project, study: Allocation) -> None:
        self.project, self._parameters = project, parameter_values(project.parameters)
        self.now = Analysis(project, study.diagram)
        self.notes = list(self.now.warnings)
        every = blocks_of(project, study.diagram)
        self._refuse_unfit(every)
        given = {
            name: resources_of(project, name, self._parameters) for each in every for name in (*each.types, *each.units)
        }
        priced = [block for block in every if any(given[name] for name in block.types)]
        if not priced:
            raise PathcutError(_("No element has resources yet. Give each a cost, a weight or the like."))
        if unpriced := [block.name for block in every if block not in priced and not self._is_house(block)]:
            self.notes.append(_("These have no resources, and stay as they are: {names}.", names=names_text(unpriced)))
        self.held = self._held(priced, every, study.elements)
        self.blocks = [
            replace(block, types=tuple(dict.fromkeys(block.units))) if block.component in self.held else block
            for block in priced
        ]
        types = dict.fromkeys(name for block in self.blocks for name in block.types)
        self.amounts = {name: {key: exact(value) for key, value in given[name].items()} for name in types}
        self.resources = list(dict.fromkeys(key for amounts in self.amounts.values() for key in amounts))
        self.amounts_now = {
            key: float(sum(given[unit].get(key, 0) for block in self.blocks for unit in block.units))
            for key in self.resources
        }
        free = [block for block in self.blocks if block.component not in self.held]
        self._refuse_copied(free, every)
        self.analysis = self._structure(free)
        elements, time = self.analysis.system.elements, self.analysis.lives.time or 0.0
        self.events = {event: elements[event].chance(time) for event in self.analysis.system.decision.events}
        units = [self._as_group(block, Group((name,))) for block in self.blocks for name in block.types]
        chances = iter(self._chances(units))
        self.unit_chances = {block.component: [next(chances) for _type in block.types] for block in self.blocks}

    def _is_house(self, block: Block) -> bool:
        return isinstance(self.project.components[block.component].law, House)

    def _refuse_unfit(self, blocks: Sequence[Block]) -> None:
        project = self.project
        refs = [Ref("component", name) for block in blocks for name in (block.component, *block.types)]
        for ref in needs(project, refs):
            if ref.kind == "diagram":
                require_valid(project, ref.name)
            if ref.kind == "component" and isinstance(project.components[ref.name].law, ThreeState):
                message = _("“{name}” has three states, so a spare may do harm: that is not optimised.", name=ref.name)
                raise PathcutError(message)
        if self.now.system.has_negation:
            diagrams = map(project.diagram, children_first([self.now.diagram.name], project.sub_diagrams))
            gates = (each for tree in diagrams if isinstance(tree, FaultTree) for each in tree.gates.items())
            name = next(name for name, gate in gates if gate.type in (*NEGATING, "xor"))
            raise PathcutError(_("Gate “{name}” negates, so a spare may do harm: that is not optimised.", name=name))

    def _held(self, priced: Sequence[Block], every: Sequence[Block], elements: Sequence[str]) -> set[str]:
        project, chosen = self.project, set(elements)
        known = {block.component for block in every}
        chosen |= {block.component for block in every if block.name in chosen}
        for name in elements:
            inner = project.sub_structure_of(name) if name in project.components else None
            if name not in known and inner is not None:
                chosen |= {block.component for block in blocks_of(project, inner)}
            elif name not in known and all(name != block.name for block in every):
                raise PathcutError(with_suggestion(_("There is no component “{name}”.", name=name), name, known))
        held = {each.component for each in priced if self._is_house(each) or (chosen and each.component not in chosen)}
        if tied := [each for each in priced if each.component not in held and project.common_cause_of(each.component)]:
            text = _(
                "These have a common cause, which spares could not share, so they stay as they are: {names}.",
                names=names_text([block.name for block in tied]),
            )
            self.notes.append(text)
            held |= {block.component for block in tied}
        if len(held) == len(priced):
            raise PathcutError(" ".join([_("There is no element to give spares to."), *self.notes[-1:] * bool(tied)]))
        return held

    def _refuse_copied(self, free: Sequence[Block], every: Sequence[Block]) -> None:
        """Spares for an element would also go into each unit that is a diagram with that element in it."""
        project, names = self.project, {block.component for block in free}
        refs = [Ref("component", name) for block in every for name in (*block.types, *block.units)]
        for inner in (ref.name for ref in needs(project, refs) if ref.kind == "diagram"):
            if shared := sorted(names.intersection(project.diagram(inner).component_uses())):
                raise _shared(inner, shared[0])

    def _structure(self, free: Sequence[Block]) -> Analysis:
        """The system in which each of these is one event."""
        project, name = self.project, self.now.diagram.name
        wholes = {block.component: inner for block in free if (inner := project.sub_structure_of(block.component))}
        if not wholes:
            return self.now
        project = project.with_components(dict.fromkeys(wholes, Component(Fixed("p", 0.5))))
        taken = _with_causes(project, elements_under(project, name))
        for whole, inner in wholes.items():
            inside = _with_causes(project, elements_under(self.project, inner))
            if shared := sorted(inside & taken):
                raise _shared(whole, shared[0])
            taken |= inside
        return Analysis(project, name)

    def _as_group(self, block: Block, law: Group) -> Component:
        return Component(law, exposure=self.project.components[block.component].exposure if block.group else None)

    def _chances(self, trials: Sequence[Component], group: str = "") -> list[Chance]:
        """By the engine, on a diagram of their own: a type that is drawn nowhere has not been checked yet."""
        project = self.project
        prefix = free_name("#", {name[: name.rfind(".")] for name in project.components})
        names = [f"{prefix}.{number}" for number in range(len(trials))]
        scheme = scheme_of(Series(tuple(map(Leaf, names))), distinct_name(_("Types"), project.diagram_names))
        analysis = Analysis(
            project.with_components(dict(zip(names, trials, strict=True))).with_diagram(scheme), scheme.name
        )
        for name, texts in analysis.lives.remarks.items():
            if title := group if name in names else name:
                said = dict.fromkeys(f"{_('Group “{name}”:', name=title)} {text}" for text in texts)
                self.notes += [note for note in said if note not in self.notes]
        return [analysis.chance_of(name) for name in names]

    def group_chances(self, block: Block, fillings: Sequence[tuple[str, ...]]) -> list[Chance]:
        assert block.group is not None
        trials = [self._as_group(block, replace(block.group, units=units)) for units in fillings]
        return self._chances(trials, block.component)

    def chance_now(self, block: Block) -> Chance:
        return self.now.chance_of(block.component)

    def need(self, block: Block) -> int:
        return 1 if block.group is None else need_of(block.group, self._parameters)

    def is_hot(self, block: Block) -> bool:
        """Whether its units all run, with no switch."""
        settings = (block.group.dormancy, block.group.switch) if block.group else ()
        return all(exact_value(number, self._parameters) == 1 for number in settings)

    def is_plain(self, block: Block) -> bool:
        """Whether it fails just when all its units have."""
        return self.is_hot(block) and self.need(block) == 1


def _shared(whole: str, element: str) -> PathcutError:
    message = _(
        "“{name}” shares “{shared}” with the rest of the system, so it cannot be repeated as a whole.",
        name=whole,
        shared=element,
    )
    return PathcutError(message)


def _with_causes(project: Project, elements: frozenset[str]) -> set[str]:
    return {*elements, *filter(None, map(project.common_cause_of, elements))}
