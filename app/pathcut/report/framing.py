"""What frames a report that is handed in: the title page, the task and the sources."""

from collections.abc import Iterator, Sequence

from pathcut.base.i18n import _
from pathcut.engine.analysis import Analysis
from pathcut.model.descriptions import method_title
from pathcut.model.project import FaultTree, Method
from pathcut.model.report_setup import Details, ReportSetup, Section
from pathcut.model.studies.kept import studies_of
from pathcut.model.studies.study import tool_title
from pathcut.report.document import Block, Paragraph, TitlePage
from pathcut.solutions.methods import has_formulas


def title_page(details: Details) -> TitlePage:
    def filled(*lines: str) -> tuple[str, ...]:
        return tuple(filter(None, lines))

    author = filled(
        _("Prepared by"),
        details.group and _("group {name}", name=details.group),
        details.programme,
    )
    return TitlePage(
        filled(details.ministry, details.institution, details.faculty, details.department),
        details.work or _("Coursework"),
        filled(
            details.subject and _("Subject: {name}", name=details.subject),
            details.variant and _("Variant {name}", name=details.variant),
        ),
        (("\n".join(author), details.author), (_("Supervisor"), details.teacher)),
        " ".join(filled(details.city, details.year)),
    )


def task(analysis: Analysis, setup: ReportSetup, methods: Sequence[Method]) -> Iterator[Block]:
    """Asks for just what the report goes on to give, unless the task is the short one."""
    names = ", ".join(method_title(method).lower() for method in methods)
    varies, has_importance = analysis.system.varies, not analysis.system.has_three_states
    opening = _("For the system given by its diagram and the data of its elements:")
    demands: list[tuple[Section, str]] = [
        ("solution", _("work the solution step by step ({methods}) and check it", methods=names)),
        ("formulas", _("write the formulas for the whole system") if has_formulas(analysis) else ""),
        ("plots", _("plot the measures against time") if varies else ""),
        ("sets", _("list the minimal paths and cuts")),
        ("importance", _("find the elements that matter most") if has_importance else ""),
    ]
    if analysis.state_life:
        opening = _("For the system given by its variables and rules:")
        demands = [
            ("schemes", _("build the state graph")),
            ("solution", _("solve Kolmogorov's equations and find the mean time to failure")),
            ("plots", _("plot the measures against time")),
        ]
    for study in studies_of(analysis.project, analysis.diagram.name):
        title = tool_title(study.tool)
        demands.append(
            ("design", _("answer the design question “{title}” ({caption})", title=title, caption=study.caption))
        )
    if setup.has_short_task:
        demands = [(section, text) for section, text in demands if section == "solution"]
    items = [
        _("find the probability of failure-free operation P and the probability of failure Q"),
        *(text for section, text in demands if text and setup.has(section)),
    ]
    yield Paragraph(opening, leads_in=True)
    for number, text in enumerate(items, 1):
        yield Paragraph(f"{number})\N{NO-BREAK SPACE}{text}{';' if number < len(items) else '.'}")
    if setup.has_short_task:
        yield Paragraph(_("The other results are given in addition; the task does not ask for them."))


def citations(analysis: Analysis | None = None) -> Iterator[Block]:
    if analysis and analysis.state_life:
        yield Paragraph(_("The model is read as in [1], and the methods are described in [2, 3]."))
        return
    yield Paragraph(
        _(
            "The diagram is read as in [1], and the methods are described in [2, 3]. "
            "The program Pathcut computes the exact values on a binary decision diagram [4]."
        )
    )


def references(analysis: Analysis) -> Iterator[Block]:
    is_tree = isinstance(analysis.diagram, FaultTree)
    sources: tuple[str, ...] = (
        "IEC 61025:2006. Fault tree analysis (FTA). – Geneva: IEC, 2006."
        if is_tree
        else "IEC 61078:2016. Reliability block diagrams. – Geneva: IEC, 2016.",
        # Each language names a textbook that its readers can find.
        _("Rausand M., Høyland A. System Reliability Theory. – 2nd ed. – Hoboken: Wiley, 2004."),
        "Barlow R. E., Proschan F. Statistical Theory of Reliability and Life Testing. – "
        "New York: Holt, Rinehart and Winston, 1975.",
        "Bryant R. E. Graph-based algorithms for Boolean function manipulation // "
        "IEEE Transactions on Computers. – 1986. – Vol. C-35, no. 8. – P. 677–691.",
    )
    if analysis.state_life:
        sources = (
            "IEC 61165:2006. Application of Markov techniques. – Geneva: IEC, 2006.",
            sources[1],
            "Stewart W. J. Introduction to the Numerical Solution of Markov Chains. – "
            "Princeton: Princeton University Press, 1994.",
        )
    for number, source in enumerate(sources, 1):
        yield Paragraph(f"{number}.\N{NO-BREAK SPACE}{source}")
