"""What a report says, section by section."""

from collections import Counter
from collections.abc import Iterator

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.base.numbers import format_count, format_probability, natural_key
from pathcut.base.walking import children_first
from pathcut.engine.analysis import Analysis
from pathcut.engine.minimal_sets import SetKind
from pathcut.model.components import Values
from pathcut.model.descriptions import describe_law, diagram_kind, set_probability_title
from pathcut.report.document import Block, Column, Heading, Paragraph, Report, Table
from pathcut.report.fitting import diagram_pictures, pictures
from pathcut.solutions.decomposition import decompose
from pathcut.solutions.formulas import Equation, Quantity

MAX_LISTED_SETS = 100


def report_of(analysis: Analysis, key: str | None = None) -> Report:
    project = analysis.project
    names = list(children_first([analysis.diagram.name], project.sub_diagrams))[::-1]
    analyses = [analysis, *(Analysis(project, name) for name in names[1:])]
    blocks = [
        *_diagrams(analyses),
        *_elements(analyses),
        *_probabilities(analysis),
        *_sets(analysis, "paths"),
        *_sets(analysis, "cuts"),
        *_solution(analysis, key),
    ]
    return Report(project.title or analysis.diagram.name, tuple(blocks))


def _note(text: str) -> Paragraph:
    return Paragraph(_("Note: {text}", text=text))


def _diagrams(analyses: list[Analysis]) -> Iterator[Block]:
    yield Heading(diagram_kind(analyses[0].diagram))
    if any(max(Counter(each.diagram.component_uses()).values(), default=0) > 1 for each in analyses):
        yield Paragraph(_("A filled corner marks an element that appears more than once; it is one and the same."))
    for each in analyses:
        values = each.values()
        if not values.complete:
            yield _note(Values.incomplete_warning())
        yield from diagram_pictures(each.diagram, each.project, values)


def _elements(analyses: list[Analysis]) -> Iterator[Block]:
    project = analyses[0].project
    names = sorted({name for each in analyses for name in each.diagram.component_uses()}, key=natural_key)
    chances, inner = project.chances(names), {each.diagram.name: each for each in analyses}
    rows = []
    for name in names:
        component = project.components[name]
        chance = chances.get(name) or inner[project.sub_diagram_of(name) or ""].chance
        about = "; ".join(filter(None, [component.label, describe_law(component.law)]))
        rows.append((name, chance.text("p", 12), chance.text("q", 12), about))
    columns = (Column(_("Element")), Column("p"), Column("q"), Column(_("Description"), stretches=True))
    width = 4 if any(row[3] for row in rows) else 3
    yield Heading(_("Elements"))
    yield Paragraph(
        _("Elements fail independently; p is the probability that one works, q that it fails."), leads_in=True
    )
    yield Table(_("Element data"), columns[:width], tuple(row[:width] for row in rows))


def _probabilities(analysis: Analysis) -> Iterator[Block]:
    yield Heading(_("Reliability of the system"))
    yield Paragraph(_("The probability of failure-free operation:"), leads_in=True)
    yield Equation(Quantity("P", *analysis.chance))
    yield Paragraph(_("The probability of failure:"), leads_in=True)
    yield Equation(Quantity("Q", *analysis.chance.opposite))
    yield from map(_note, analysis.warnings)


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
        yield _note(str(error))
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


def _solution(analysis: Analysis, key: str | None) -> Iterator[Block]:
    yield Heading(_("Key-element decomposition"))
    try:
        solution = decompose(analysis, key)
    except TooLargeError as error:
        yield _note(str(error))
        return
    for step in solution.steps:
        if step.title:
            yield Heading(step.title, 2)
        yield Paragraph(step.text, leads_in=bool(step.equations or step.drawing))
        if step.drawing is not None:
            yield from pictures(step.drawing, step.title)
        yield from step.equations
