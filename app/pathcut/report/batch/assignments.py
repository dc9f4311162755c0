"""Putting each variant's numbers and methods into its scheme."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from pathcut.base.errors import PathcutError, located
from pathcut.base.i18n import _
from pathcut.base.numbers import natural_key
from pathcut.engine.analysis import Analysis
from pathcut.formats.variant_table import Variant, VariantTable, place, variant_error
from pathcut.model.components import Component
from pathcut.model.dependencies import components_behind
from pathcut.model.project import Project, Structure, distinct_name
from pathcut.report.batch.order import Answer, Outcome
from pathcut.report.batch.schemes import Scheme, scheme_named


@dataclass(frozen=True, slots=True)
class Assignment:
    answer: Answer
    analysis: Analysis


def assign(table: VariantTable, schemes: Sequence[Scheme]) -> tuple[list[Assignment], Outcome]:
    """The variants that can be solved, and what must be said of them and of the others."""
    outcome, errors = Outcome(warnings=list(table.warnings)), list(table.errors)
    if table.header.scheme is None and schemes[1:]:
        if any(scheme.project is not schemes[0].project for scheme in schemes):
            raise PathcutError(_("Several schemes are given, but the table has no column titled “Scheme”."))
        schemes = schemes[:1]
        outcome.warnings.append(_("The table has no scheme column, so “{name}” is used.", name=schemes[0].diagram))
    assignments = []
    remarks: dict[str, list[str]] = {}
    for variant in table.variants:
        try:
            assignment, said = _assignment(table, variant, schemes)
        except PathcutError as error:
            errors.append(variant_error(variant.name, variant.row, str(error)))
            continue
        assignments.append(assignment)
        outcome.answers.append(assignment.answer)
        for remark in said:
            remarks.setdefault(remark, []).append(variant.name)
    outcome.errors = [error.text for error in sorted(errors, key=lambda error: error.row)]
    outcome.warnings += [f"{text} {_('Variants: {names}.', names=', '.join(names))}" for text, names in remarks.items()]
    return assignments, outcome


def elements_of(project: Project, diagram: str) -> list[str]:
    names = (name for name in components_behind(project, diagram) if project.sub_diagram_of(name) is None)
    return sorted(names, key=natural_key)


def _assignment(table: VariantTable, variant: Variant, schemes: Sequence[Scheme]) -> tuple[Assignment, list[str]]:
    with located(place(variant.row, table.header.scheme)):
        if not variant.scheme and schemes[1:]:
            raise PathcutError(_("The cell is empty."))
        scheme = scheme_named(schemes, variant.scheme) if variant.scheme else schemes[0]
    project = scheme.project
    elements = elements_of(project, scheme.diagram)
    titles = _column_titles(elements, variant.laws)
    components = {}
    for name, title in titles.items():
        if (law := variant.laws[title]) is None:
            raise PathcutError(f"{place(variant.row, table.column_of(title))}: {_('The cell is empty.')}")
        components[name] = Component(law, project.components[name].label)
    with located(place(variant.row)):
        if not components:
            raise PathcutError(_("No column matches an element of the scheme: {names}.", names=", ".join(elements)))
        diagram = _diagram(scheme, variant)
        title = project.title or _("Calculation of the reliability of a system")
        analysis = Analysis(
            replace(project, title=title).with_components(components).with_diagram(diagram), diagram.name
        )
        answer = Answer(variant.name, scheme.names[0], analysis.chance)
    remarks = list(analysis.warnings)
    if kept := [name for name in elements if name not in titles]:
        remarks.append(_("Elements with no column keep the data of the scheme's file: {names}.", names=", ".join(kept)))
    if spare := [title for title, law in variant.laws.items() if law and title not in titles.values()]:
        remarks.append(_("The scheme has no elements for these columns: {names}.", names=", ".join(spare)))
    return Assignment(answer, analysis), remarks


def _column_titles(elements: list[str], columns: Iterable[str]) -> dict[str, str]:
    """For each element that has a column, the name that the column knows it by."""
    numbered = {name: found for name in elements if (found := re.fullmatch(r"(\D*)([0-9]+)", name))}
    # Column q1 may mean e1, but not where there are both a Pump 1 and a Valve 2.
    is_one_series = len({found[1] for found in numbered.values()}) == 1
    keys = {name: numbered[name][2].lstrip("0") for name in numbered if is_one_series}
    titles = {title: title for title in columns if title in elements}
    for title in columns:
        free = (name for name in elements if name not in titles and title not in elements)
        alike = [name for name in free if title.casefold() == name.casefold() or title.lstrip("0") == keys.get(name)]
        if len(alike) == 1:
            titles[alike[0]] = title
    return titles


def _diagram(scheme: Scheme, variant: Variant) -> Structure:
    diagram = scheme.project.structure(scheme.diagram)
    if diagram.name.isdecimal():  # a bare number makes a poor caption
        name = distinct_name(_("Scheme {number}", number=diagram.name), scheme.project.diagram_names)
        diagram = replace(diagram, name=name)
    if parts := {str(scope): method for scope, method in variant.methods.items() if scope != "whole"}:
        # A method saved for one element, or a saved key, would overrule the table.
        saved = {kind: method for kind, method in diagram.part_methods.items() if kind in ("majority", "bridge")}
        diagram = replace(diagram, part_methods=saved | parts, key=None, method=diagram.method or "reduction")
    return replace(diagram, method=variant.methods.get("whole", diagram.method))
