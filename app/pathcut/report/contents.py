"""What a report says, section by section."""

from collections import Counter
from collections.abc import Iterator, Sequence

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_probability, natural_key
from pathcut.engine.analysis import Analysis
from pathcut.engine.minimal_sets import SetKind
from pathcut.model.charts import ChartRequest
from pathcut.model.components import Values
from pathcut.model.dependencies import components_behind, diagrams_behind
from pathcut.model.descriptions import describe_data, diagram_kind, method_title, number_text, set_probability_title
from pathcut.model.project import Method
from pathcut.report import measures
from pathcut.report.document import Block, Heading, Paragraph, Report, note
from pathcut.report.fitting import diagram_pictures, pictures
from pathcut.solutions.methods import solve, usual_method
from pathcut.solutions.steps import Column, Table, snapshot_remarks

MAX_LISTED_SETS = 100


def report_of(
    analysis: Analysis, key: str | None = None, methods: Sequence[Method] = (), chart: ChartRequest | None = None
) -> Report:
    """`chart` is the first of the plots, and says what else they show beside the system."""
    project = analysis.project
    analyses = [analysis, *(Analysis(project, name) for name in diagrams_behind(project, analysis.diagram.name)[1:])]
    blocks = [
        *_diagrams(analyses),
        *_elements(analysis),
        *measures.reliability(analysis, chart or ChartRequest()),
        *measures.redundancy(analysis),
        *_sets(analysis, "paths"),
        *_sets(analysis, "cuts"),
        *measures.importance(analysis),
        *(
            block
            for method in dict.fromkeys(methods or [usual_method(analysis)])
            for block in _solution(analysis, method, key)
        ),
    ]
    return Report(project.title or analysis.diagram.name, tuple(blocks))


def _diagrams(analyses: list[Analysis]) -> Iterator[Block]:
    yield Heading(diagram_kind(analyses[0].diagram))
    if any(max(Counter(each.diagram.component_uses()).values(), default=0) > 1 for each in analyses):
        yield Paragraph(_("A filled corner marks an element that appears more than once; it is one and the same."))
    for each in analyses:
        values = each.values()
        if not values.complete:
            yield note(Values.incomplete_warning())
        yield from diagram_pictures(each.diagram, each.project, values)


def _elements(analysis: Analysis) -> Iterator[Block]:
    project, rows = analysis.project, []
    names = sorted(components_behind(project, analysis.diagram.name), key=natural_key)
    given = project.chances(names)
    for name in names:
        chance, digits = (given[name], 12) if name in given else (analysis.chance_of(name), 6)
        about = "; ".join(filter(None, [project.components[name].label, describe_data(project, name)]))
        rows.append((name, chance.text("p", digits), chance.text("q", digits), about))
    columns = (Column(_("Element")), Column("p"), Column("q"), Column(_("Description"), stretches=True))
    width = 4 if any(row[3] for row in rows) else 3
    sentences = [_("Elements fail independently; p is the probability that one works, q that it fails.")]
    if any(map(project.common_cause_of, names)):
        sentences.append(_("The exception is a common cause, which takes the share β of its members' failures."))
    yield Heading(_("Elements"))
    yield Paragraph(" ".join([*sentences, *snapshot_remarks(analysis)[: analysis.time is not None]]), leads_in=True)
    yield Table(_("Element data"), columns[:width], tuple(row[:width] for row in rows))
    if project.parameters:
        values = tuple((name, number_text(number)) for name, number in project.parameters.items())
        yield Table(_("Parameters"), (Column(_("Name")), Column(_("Value"))), values)


def _sets(analysis: Analysis, kind: SetKind) -> Iterator[Block]:
    if kind == "paths":
        title = _("Minimal paths")
        meaning = _("A minimal path is a least set of elements whose working keeps the system working.")
    else:
        title = _("Minimal cuts")
        meaning = _("A minimal cut is a least set of elements whose failure stops the system.")
    yield Heading(title)
    try:
        found = analysis.minimal_sets(kind, MAX_LISTED_SETS)
    except TooLargeError as error:
        yield note(str(error))
        return
    sentences = [meaning, _("Total: {count}.", count=format_count(found.count))]
    if found.truncated:
        sentences.append(_("Only the {count} shortest are listed.", count=len(found.listed)))
    yield Paragraph(" ".join(filter(None, [*sentences, analysis.sets_warning])), leads_in=bool(found.listed))
    columns = (
        Column(_("No."), "right"),
        Column(_("Elements"), stretches=True),
        Column(_("Order"), "right"),
        Column(set_probability_title(kind)),
    )
    rows = tuple(
        (
            str(number),
            ", ".join(each.names) or "∅",
            str(len(each.names)),
            format_probability(each.probability, each.complement),
        )
        for number, each in enumerate(found.listed, 1)
    )
    if rows:
        yield Table(title, columns, rows)


def _solution(analysis: Analysis, method: Method, key: str | None) -> Iterator[Block]:
    yield Heading(method_title(method))
    try:
        solution = solve(analysis, method, key)
    except TooLargeError as error:
        yield note(str(error))
        return
    for step in solution.steps:
        if step.title:
            yield Heading(step.title, 2)
        yield Paragraph(step.text, leads_in=bool(step.equations or step.drawing or step.table))
        if step.drawing is not None:
            yield from pictures(step.drawing, step.title)
        if step.table is not None:
            yield step.table
        yield from step.equations
