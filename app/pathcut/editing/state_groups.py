"""The state model of a redundant group with repair. Templates and converted groups are all made here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from pathcut.base.i18n import _
from pathcut.editing.named_numbers import unused_name, variable_names
from pathcut.model.expressions import Number
from pathcut.model.project import Project
from pathcut.model.state_model import Outcome, Rule, StateModel
from pathcut.model.units import unit_text


@dataclass(frozen=True)
class Kind:
    """Units that are all alike."""

    count: int
    rate: Number
    repair_rate: Number = 0.0
    title: str = ""


@dataclass(frozen=True)
class RepairedGroup:
    """The first `need` working units run, in the order of `kinds`. A setting that is None has no rule."""

    kinds: tuple[Kind, ...]
    need: Number = 1.0
    crews: int = 1
    # None where all the units run, and go on failing after the system has.
    dormancy: Number | None = None
    switch: Number | None = None
    switch_once: bool = False
    # For each number of failures that the group survives.
    load: tuple[Number, ...] = ()
    # Whether the number of units and the number needed are parameters too.
    is_sized: bool = False


def _times(*factors: str) -> str:
    return " * ".join(factor for factor in factors if factor != "1")


def _less(whole: str, parts: Sequence[str]) -> str:
    return " - ".join([whole, *parts])


class _Writer:
    """Every number becomes a parameter, so that it can be swept."""

    def __init__(self, project: Project, group: RepairedGroup) -> None:
        self.group, self._project = group, project
        self.parameters: dict[str, Number] = {}
        self.labels: dict[str, str] = {}
        per_time = f", 1/{unit_text(project.time_unit)}"
        self._taken = {*project.parameters, *variable_names(project)}
        self._endings = [""] if len(group.kinds) == 1 else [str(n + 1) for n in range(len(group.kinds))]
        self.ups = [unused_name(f"up{ending}", project.parameters) for ending in self._endings]
        self.stuck, self.proven = (unused_name(name, project.parameters) for name in ("stuck", "proven"))
        self._taken |= {*self.ups, self.stuck, self.proven}
        self.total = " + ".join(self.ups)
        self.counts = [str(kind.count) for kind in group.kinds]
        if group.is_sized:
            self.counts = [self._named("units", float(group.kinds[0].count), _("Number of units"))]
        is_plain = isinstance(group.need, float) and not group.is_sized
        self.need = f"{group.need:g}" if is_plain else self._named("need", group.need, _("Units needed"))
        self.rates = self._named_for_kinds(
            "failure_rate", [kind.rate for kind in group.kinds], _("Failure rate of a unit") + per_time
        )
        self.repairs = self._named_for_kinds(
            "repair_rate", [kind.repair_rate for kind in group.kinds], _("Repair rate of a unit") + per_time
        )
        self.crews = self._named("crews", float(group.crews), _("Number of repair crews"))
        self.dormancy = (
            self._named(
                "dormancy", group.dormancy, _("Failure rate of a waiting spare, as a share of a running unit’s")
            )
            if group.dormancy
            else ""
        )
        self.switch = (
            ""
            if group.switch is None
            else self._named("switch", group.switch, _("Probability that a change-over succeeds"))
        )
        self.loads = [
            self._named(
                f"load{failures}",
                factor,
                _("Factor on the failure rate when the failed units number {count}", count=failures),
            )
            for failures, factor in enumerate(group.load)
        ]

    def _named(self, wanted: str, value: Number, label: str) -> str:
        if value in self._project.parameters:
            return str(value)
        self._taken.add(name := unused_name(wanted, self._taken))
        self.parameters[name], self.labels[name] = value, label
        return name

    def _named_for_kinds(self, wanted: str, values: list[Number], label: str) -> list[str]:
        if len(set(values)) == 1:
            return [self._named(wanted, values[0], label)] * len(values)
        return [
            self._named(wanted + ending, value, f"{label} ({kind.title})" if kind.title else label)
            for ending, value, kind in zip(self._endings, values, self.group.kinds, strict=True)
        ]

    def _rule(self, index: int, event: str, conditions: list[str], rate: str, *outcomes: Outcome) -> Rule:
        up, title = self.ups[index], self.group.kinds[index].title
        event = f"{event}: {title}" if len(self.ups) > 1 else event
        return Rule(event, " and ".join(conditions), rate, outcomes or (Outcome(1.0, {up: f"{up} - 1"}),))

    def failures(self, index: int) -> Iterator[Rule]:
        up, rate = self.ups[index], self.rates[index]
        if self.loads:
            size = sum(kind.count for kind in self.group.kinds)
            for failures, load in enumerate(self.loads):
                event = _("One of {count} units under load fails", count=size - failures)
                yield self._rule(index, event, [f"{self.total} == {size - failures}"], _times(up, load, rate))
        elif self.group.dormancy is None:
            yield self._rule(index, _("A unit fails"), [f"{up} > 0"], _times(up, rate))
        else:
            yield from self._standby_failures(index)

    def _standby_failures(self, index: int) -> Iterator[Rule]:
        up, rate, lost = self.ups[index], self.rates[index], {self.ups[index]: f"{self.ups[index]} - 1"}
        running = f"min({up}, max({_less(self.need, self.ups[:index])}, 0))" if index else f"min({up}, {self.need})"
        never_waits = self.need.isdecimal() and sum(kind.count for kind in self.group.kinds[: index + 1]) <= int(
            self.need
        )
        running = self.need if len(self.ups) == 1 else up if never_waits else running
        is_free = [f"{self.stuck} == 0"] if self.switch else []
        has_spare, event = [f"{self.total} > {self.need}", *is_free], _("A running unit fails")
        if self.switch:
            is_once = self.group.switch_once
            chance = f"max({self.switch}, {self.proven})" if is_once else self.switch
            good = Outcome(chance, {**lost, self.proven: 1.0} if is_once else lost)
            bad = Outcome(f"1 - {chance}", {**lost, self.stuck: 1.0})
            yield self._rule(
                index, _("A running unit fails, and a spare is called"), has_spare, _times(running, rate), good, bad
            )
            event = _("A running unit fails with no spare left")
        conditions = [f"{self.total} {'==' if self.switch else '>='} {self.need}", *is_free]
        yield self._rule(index, event, conditions, _times(running, rate))
        if self.dormancy and not never_waits:
            waiting = _times(f"({up} - {running})", self.dormancy, rate)
            yield self._rule(index, _("A waiting spare fails"), has_spare, waiting)

    def repair(self, index: int) -> Rule:
        up, count = self.ups[index], self.counts[index]
        busy = [f"({each} - {other})" for each, other in zip(self.counts[:index], self.ups, strict=False)]
        free = f"max({_less(self.crews, busy)}, 0)" if busy else self.crews
        mended: dict[str, Number] = {up: f"{up} + 1", **({self.stuck: 0.0} if self.switch else {})}
        rate = _times(f"min({count} - {up}, {free})", self.repairs[index])
        return self._rule(index, _("A repair ends"), [f"{up} < {count}"], rate, Outcome(1.0, mended))

    def description(self) -> str:
        group, (up, *others) = self.group, self.ups
        is_standby = group.dormancy is not None
        sentences = (
            (True, _("Working units are counted by {names}.", names=", ".join([up, *others]))),
            (self.switch, _("{name} is 1 from a failed change-over until the next repair ends.", name=self.stuck)),
            (self.switch and group.switch_once, _("{name} is 1 once the switch has proved good.", name=self.proven)),
            (True, _("A crew repairs one unit at a time.")),
            (others, _("Crews take the units in the order of the variables.")),
            (others and is_standby, _("A repaired unit takes its old place at once.")),
            (is_standby or self.loads, _("Nothing fails while the system is down.")),
        )
        return " ".join(sentence for applies, sentence in sentences if applies)


def group_model(project: Project, name: str, group: RepairedGroup) -> tuple[Project, StateModel]:
    """The project with the parameters that the model needs, and the model, which is not in it yet."""
    writer, kinds = _Writer(project, group), range(len(group.kinds))
    variables: dict[str, Number] = {
        up: float(count) if count.isdecimal() else count for up, count in zip(writer.ups, writer.counts, strict=True)
    }
    failed = f"{writer.total} < {writer.need}"
    if writer.switch:
        variables |= dict.fromkeys([writer.stuck, *([writer.proven] if group.switch_once else [])], 0.0)
        failed += f" or {writer.stuck} == 1"
    rules = (*(rule for index in kinds for rule in writer.failures(index)), *map(writer.repair, kinds))
    model = StateModel(name, variables, rules, failed, writer.description())
    labels = {**project.parameter_labels, **writer.labels}
    return replace(project, parameters={**project.parameters, **writer.parameters}, parameter_labels=labels), model
