"""Reading Open-PSA files. Whatever could change the answer and is not understood is refused, never skipped."""

import gc
from collections.abc import Iterable, Iterator
from pathlib import Path
from xml.etree.ElementTree import Element

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.base.limits import MAX_ENTRIES
from pathcut.formats.openpsa.annotations import MISSION_TIME, attributes_of, label_of, listed, short
from pathcut.formats.openpsa.definitions import Model, too_many
from pathcut.formats.openpsa.events import Events
from pathcut.formats.openpsa.expressions import Expressions
from pathcut.formats.openpsa.gates import Gates
from pathcut.formats.openpsa.sources import Sources
from pathcut.formats.xml_tree import ElementError
from pathcut.model.laws import amount
from pathcut.model.project import Project, distinct_name

_FAILURES_TRIED = 5


def read_openpsa(files: Iterable[tuple[Path, bytes]]) -> Project:
    """One project from one or more files; each top gate becomes a diagram."""
    sources, was_collecting = Sources(), gc.isenabled()
    # Reading makes many objects and no garbage; looking for some would take a quarter of the time.
    gc.disable()
    try:
        for path, data in files:
            sources.add(path, data)
        return _project(sources.roots)
    except ElementError as error:
        raise sources.placed(error) from None
    finally:
        if was_collecting:
            gc.enable()


def _project(roots: list[Element]) -> Project:
    model = Model(roots)
    expressions = Expressions(model.parameters)
    events = Events(model, expressions)
    model.events.restore_originals()
    for definition in model.events.all:
        if definition.kind != "gate":
            events.read(definition)
    taken = {each.name for each in model.events.all} if model.causes.all else set()
    for group in model.causes.all:
        taken.add(name := distinct_name(group.name, taken))
        events.read_cause(group, name)
    gates = Gates(model.events, events.components)
    if not (trees := gates.trees()):
        raise ElementError(roots[0], _("The model has no gate."))
    unused = [*model.skipped, *([_("attributes of gates")] if gates.has_attributes else [])]
    unused += _read_other_parameters(model, expressions)
    if len(events.components) > MAX_ENTRIES:
        raise too_many(roots[0])
    remarks = [*_remarks(expressions)]
    if unused:
        remarks.insert(0, _("Not used from the Open-PSA file: {tags}.", tags=listed(unused, 20)))
    if len(trees) > 1:
        names = listed([tree.name for tree in trees])
        remarks.append(_("The Open-PSA model has several top events, and each is a diagram: {names}.", names=names))
    return Project(
        events.components,
        trees,
        _title(roots, model.trees),
        expressions.parameters,
        expressions.time,
        expressions.time_unit,
        common_causes=events.causes,
        remarks=tuple(remarks),
    )


def _read_other_parameters(model: Model, expressions: Expressions) -> list[str]:
    """Those that no basic event uses may serve event trees, so one that cannot be read is only named."""
    unread: list[str] = []
    for definition in model.parameters.all:
        try:
            # Each failure may have walked through all the others.
            if len(unread) > _FAILURES_TRIED and not expressions.has_read(definition):
                unread.append(definition.name)
            else:
                expressions.parameter(definition)
        except ElementError:
            unread.append(definition.name)
        if MISSION_TIME in attributes_of(definition.element):
            expressions.parameter(definition)
            try:
                amount("time", expressions.time, expressions.values, may_be_zero=True)
            except PathcutError as error:
                raise ElementError(definition.element, str(error)) from None
    return [_("parameter “{name}”", name=name) for name in unread]


def _remarks(expressions: Expressions) -> Iterator[str]:
    if expressions.deviates:
        yield _("Random deviates are taken at their mean: {tags}.", tags=listed(expressions.deviates, 10))
    if False in expressions.weighted_histograms:
        yield _("A histogram's bins are read as values weighted by their widths, as Open-PSA defines; SCRAM differs.")
    if True in expressions.weighted_histograms:
        yield _("A histogram's bins are read as ranges of values with their weights, as in SCRAM.")
    if expressions.in_other_units:
        names = listed(expressions.in_other_units)
        yield _(
            "Units are not converted, and the mission time is in hours. Check these parameters: {names}.", names=names
        )
    if expressions.timed:
        message = _("Parameters that depend on the mission time are written out in the events that use them: {names}.")
        yield message.format(names=listed(expressions.timed))


def _title(roots: list[Element], trees: list[Element]) -> str:
    titles = [label_of(root) or short(root, root.get("name", "").strip()) for root in roots]
    return next(filter(None, titles), label_of(trees[0]) if len(trees) == 1 else "")
