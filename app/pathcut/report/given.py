"""The report's sections on what is given: the diagrams and the elements' data."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.engine.analysis import Analysis
from pathcut.model.components import Values
from pathcut.model.dependencies import components_behind, diagrams_behind
from pathcut.model.descriptions import describe_data, diagram_kind
from pathcut.model.measures import CRITICALITY, ranked
from pathcut.model.project import BlockDiagram, Diagram
from pathcut.model.report_setup import Style
from pathcut.model.state_model import StateModel
from pathcut.report.document import Block, Heading, Paragraph, Picture, note
from pathcut.report.fitting import diagram_pictures
from pathcut.report.state_model import other_parameters, state_model
from pathcut.solutions.steps import Column, Table, snapshot_remarks

MAX_ELEMENT_ROWS = 300
# Each is analysed with all that is behind it, so a long chain of them would take hours.
MAX_DIAGRAMS = 50


def voter_remarks(shown: Iterable[Diagram]) -> list[str]:
    if any(node.need > 1 for each in shown if isinstance(each, BlockDiagram) for node in each.nodes.values()):
        return [_("A circle m/n needs any m of its n branches; a dashed frame only shows how many that is.")]
    return []


def diagrams(analysis: Analysis, style: Style, *, with_notes: bool) -> Iterator[Block]:
    project = analysis.project
    names = diagrams_behind(project, analysis.diagram.name)
    analyses = [analysis, *(Analysis(project, name) for name in names[1:MAX_DIAGRAMS])]
    if structures := [each for each in analyses if each.state_life is None]:
        yield from _structures(structures, style)
    for each in analyses:
        if isinstance(each.diagram, StateModel):
            yield from state_model(each, each.diagram, style, with_notes=with_notes)
    if len(names) > MAX_DIAGRAMS:
        yield note(_("Of {total} diagrams, only the first {count} are shown.", total=len(names), count=MAX_DIAGRAMS))


def _structures(analyses: list[Analysis], style: Style) -> Iterator[Block]:
    yield Heading(diagram_kind(analyses[0].diagram), 2)
    sentences = (
        [_("The diagram shows how the state of the system follows from its elements.")] if style.is_formal else []
    )
    if any(max(Counter(each.diagram.component_uses()).values(), default=0) > 1 for each in analyses):
        sentences.insert(0, _("A filled corner marks an element that appears more than once; it is one and the same."))
    sentences += voter_remarks(each.diagram for each in analyses)
    if sentences:
        yield Paragraph(" ".join(sentences), leads_in=True)
    for each in analyses:
        values = each.values()
        if not values.complete:
            yield note(Values.incomplete_warning())
        for block in diagram_pictures(each.diagram, each.project, values, style):
            if style.is_formal and isinstance(block, Picture) and block.caption == each.diagram.name:
                yield replace(block, caption=_("{kind} “{name}”", kind=diagram_kind(each.diagram), name=block.caption))
            else:
                yield block


def elements(analysis: Analysis, *, shows_models: bool) -> Iterator[Block]:
    if analysis.state_life is None:
        yield from _element_data(analysis)
        yield from other_parameters(analysis, shows_models=shows_models)


def _element_data(analysis: Analysis) -> Iterator[Block]:
    project, rows = analysis.project, []
    names = sorted(components_behind(project, analysis.diagram.name), key=natural_key)
    total = len(names)
    if total > MAX_ELEMENT_ROWS and not analysis.system.has_three_states and not analysis.beyond:
        drawn = set(names)
        critical = [name for name in ranked(analysis.importance(), CRITICALITY) if name in drawn]
        names = sorted(critical[:MAX_ELEMENT_ROWS], key=natural_key)
    given = project.chances(names)
    for name in names:
        chance, digits = (given[name], 12) if name in given else (analysis.chance_of(name), 6)
        about = "; ".join(filter(None, [project.components[name].label, describe_data(project, name)]))
        rows.append((name, chance.text("p", digits), chance.text("q", digits), about))
    columns = (Column(_("Element")), Column("p"), Column("q"), Column(_("Description"), stretches=True))
    width = 4 if any(row[3] for row in rows) else 3
    sentences = [_("Elements fail independently; p is the probability that one works, q that it fails.")]
    if len(names) < total:
        sentences.append(
            _("Of {total} elements, only the {count} most critical are listed.", total=total, count=len(names))
        )
    if any(map(project.common_cause_of, names)):
        is_beta = all(cause.model in (None, "beta") for cause in project.common_causes.values())
        sentences.append(
            _("The exception is a common cause, which takes the share β of its members' failures.")
            if is_beta
            else _("The exception is a common cause, whose factors tell how often its members fail together.")
        )
    yield Heading(_("Elements"), 2)
    yield Paragraph(" ".join([*sentences, *snapshot_remarks(analysis)[: analysis.time is not None]]), leads_in=True)
    yield Table(_("Element data"), columns[:width], tuple(row[:width] for row in rows))
