from dataclasses import replace

import pytest
from docx import Document
from pypdf import PdfReader
from PySide6.QtCore import QEvent, QPoint
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from pathcut.base.numbers import parse_number
from pathcut.editing.state_templates import add_state_model
from pathcut.formats.loading import load_project
from pathcut.model.items import Item
from pathcut.model.project import Project
from pathcut.ui.examples import load_example
from support import models
from support.user import LEFT, NONE, SHIFT

EVENT, WHEN, RATE, PROBABILITY, CHANGES = range(5)


@pytest.fixture
def standby(user):
    user.open(add_state_model(Project(), "standby", {}).project)
    user.page, user.graph = user.workspace.state_page, user.workspace.graph
    user.rules, user.names = user.page.rules, user.page.names
    return user


def events(user):
    return [rule.event for rule in user.diagram.rules]


def click_tool(user, name):
    QTest.mouseClick(user.page.bar.widgetForAction(user.rules.commands[name]), LEFT)


def accept_template(row, **typed):
    def answer(dialog):
        spot = dialog.templates.visualItemRect(dialog.templates.item(row)).center()
        QTest.mouseClick(dialog.templates.viewport(), LEFT, NONE, spot)
        for key, text in typed.items():
            dialog.fields[key].selectAll()
            QTest.keyClicks(dialog.fields[key], text)
        QTest.keyClick(dialog, "\r")

    return answer


def test_a_model_is_typed_from_nothing(user):
    user.answers = [accept_template(3)]
    QTest.mouseClick(user.window.start_page.buttons[2], LEFT)
    user.focus_window()
    page = user.workspace.state_page
    user.click_cell(page.names.variables, 0)
    user.type("working\t2\n")
    user.click_cell(page.rules, 0)
    user.type("A pump fails\two\t > 0\tworking * pump_rate\t\tworking--\t")
    user.type("Repair\tworking < 2\t0,1\t\tworking = working + 1\n")
    user.fill(page.criterion, "working = 0")
    assert (user.read(), user.diagram.failed) == ("P = —", "working == 0")
    user.click_cell(page.rules, 0, RATE)
    assert "no variable or parameter “pump_rate”" in page.advice.text
    QTest.mouseClick(page.advice.button, LEFT)
    user.type("0,001\n")
    assert user.read() == "P = 0.980951"
    assert "MTTF = 51500 h" in user.workspace.graph.summary.text()
    assert not page.rules.cells.faults


def test_a_template_is_added_and_a_block_stands_for_it(user):
    user.open(models.typed("1 * 2")).wait()
    user.press("F5")
    user.answers = [accept_template(1, units="4", need="3", rate="1e-4", repair_rate="0")]
    user.menu("Diagram", "Add a state model…")
    assert user.read() == "P = 0.952313"
    commands, pages = user.window.commands, user.workspace.pages
    assert not any(commands[name].isEnabled() for name in ("tidy", "what_if", "add_event", "series", "structure"))
    shown = [pages.tabText(index) for index in range(pages.count()) if pages.isTabVisible(index)]
    assert (shown, user.workspace.pieces.isVisible()) == (["State graph", "Solution", "Time", "Problems"], False)
    QTest.mouseClick(user.workspace.tabs, LEFT, NONE, user.workspace.tabs.tabRect(0).center())
    assert user.workspace.pieces.isVisible()
    assert user.workspace.properties.isVisible()
    user.wait()
    user.context_menu("2", "Stand for a diagram", "m of n")
    assert user.read() == "P = 0.857081"


def test_a_fault_is_marked_kept_and_found_from_the_problems(standby, tmp_path):
    standby.click_cell(standby.rules, 1, CHANGES)
    standby.type("up - 1\n")
    standby.click_cell(standby.rules, 2, RATE)
    standby.type("2 * (\n")
    assert set(standby.rules.cells.faults) == {(1, CHANGES), (2, RATE)}
    standby.wait()
    standby.turn_page(problems := standby.workspace.problems)
    standby.click_cell(problems, 0)
    assert standby.rules.spot == (1, CHANGES)
    standby.click_cell(standby.rules, 3, EVENT)
    standby.type("Still typing")
    standby.answers = [tmp_path / "half.pathcut"]
    standby.press("Ctrl+S")
    assert load_project([tmp_path / "half.pathcut"]) == standby.document.project
    assert events(standby)[-1] == "Still typing"


def test_a_fault_met_while_generating_is_marked_in_its_cell(standby):
    standby.click_cell(standby.rules, 3, RATE)
    standby.type("1\n\n / (up")
    standby.press("Return", "F2")
    standby.type(" - 1)\n")
    assert standby.diagram.rules[2].rate == "1 / (up - 1)"
    standby.wait()
    assert list(standby.rules.cells.faults) == [(3, RATE)]
    assert "up = 1" in standby.page.advice.text


def test_refused_text_stays_in_its_cell(standby):
    table = standby.names.parameters
    standby.click_cell(table, 2, 1)
    standby.type("2 * nothing\n")
    assert (table.cells.text(2, 1), standby.document.is_modified) == ("2 * nothing", False)
    assert "no parameter “nothing”" in standby.page.advice.text
    standby.press("Esc")
    assert table.cells.text(2, 1) == "0.001"


def test_names_are_offered_and_carry_over(standby):
    before = standby.read()
    standby.click_cell(standby.names.variables, 0)
    standby.type("alive\n")
    standby.click_cell(standby.names.parameters, 2)
    standby.type("λ\n")
    assert (standby.diagram.rules[0].rate, standby.diagram.failed) == ("need * λ", "alive < need or stuck == 1")
    assert standby.read() == before
    standby.click_cell(standby.rules, 0, WHEN)
    standby.type("s")
    offers = QApplication.focusWidget().offers
    assert [offers.item(row).text() for row in range(2)] == ["stuck", "switch"]
    standby.press("Down", "Return")
    standby.type(" < al")
    QTest.mouseClick(offers.viewport(), LEFT, NONE, offers.visualItemRect(offers.item(0)).center())
    standby.type("\n")
    assert standby.diagram.rules[0].when == "switch < alive"
    assert standby.document.undo_stack.count() == 3


def test_rules_and_outcomes_are_rearranged_one_step_each(standby):
    start, (a, b, c) = standby.document.project, events(standby)
    standby.click_cell(standby.rules, 0, WHEN)
    standby.press("Alt+Down", "Ctrl+D")
    assert events(standby) == [b, a, a, c]
    click_tool(standby, "down")
    assert events(standby) == [b, a, c, a]
    standby.click_cell(standby.rules, 2, PROBABILITY)
    click_tool(standby, "up")
    assert [each.probability for each in standby.diagram.rules[1].outcomes] == ["1 - switch", "switch"]
    standby.press("Ctrl+Del", "Shift+Return")
    standby.type("0,01\n")
    assert [each.probability for each in standby.diagram.rules[1].outcomes] == ["switch", 0.01]
    header = standby.rules.verticalHeader()
    QTest.mouseClick(header.viewport(), LEFT, NONE, QPoint(5, header.sectionViewportPosition(1) + 10))
    standby.press("Del")
    assert events(standby) == [b, c, a]
    standby.press("Ins")
    standby.type("New\n")
    assert events(standby) == [b, c, "New", a]
    standby.press(*["Ctrl+Z"] * 10)
    assert (standby.document.project, standby.document.is_modified) == (start, False)


def test_cells_and_whole_rules_are_copied(standby):
    rules = standby.diagram.rules
    standby.click_cell(standby.rules, 0, EVENT)
    standby.click_cell(standby.rules, 1, CHANGES, SHIFT)
    standby.press("Ctrl+C")
    standby.click_cell(standby.rules, 4, EVENT)
    standby.menu("Edit", "Paste")
    assert standby.diagram.rules == (*rules, rules[0])
    QApplication.clipboard().setText("up = 1\t1,5E-3\r\n\t2\r\n")
    standby.click_cell(standby.rules, 2, WHEN)
    standby.press("Ctrl+V")
    assert [(rule.when, rule.rate) for rule in standby.diagram.rules[1:3]] == [("up == 1", 0.0015), ("", 2.0)]
    QApplication.clipboard().setText("crews\t2\nextra\t0,5\n")
    standby.click_cell(standby.names.parameters, 0)
    standby.press("Ctrl+V")
    assert [standby.document.project.parameters[name] for name in ("units", "crews", "extra")] == [2, 2, 0.5]
    assert standby.document.undo_stack.count() == 3


def test_the_graph_lights_a_rule_and_leads_back_to_it(standby, tmp_path):
    view, graph = standby.graph.view, standby.graph
    standby.wait()
    standby.click_cell(standby.rules, 0, WHEN)
    assert {(item.kind, item.name) for item in view.lit} == {("transition", "0")}
    assert len(view.lit) == 2
    assert sum(float(parse_number(graph.states.model().row(row)[-1])) for row in range(4)) == pytest.approx(1, abs=1e-5)
    repair = next(figure for figure in view.drawing.figures if figure.item == Item("transition", "1", "0"))
    label = next(shape for shape in repair.shapes if hasattr(shape, "text")).box.at(repair.origin)
    QTest.mouseClick(view.viewport(), LEFT, NONE, view.to_pixel(label.middle).toPoint())
    assert standby.rules.chosen_rules == {2}
    zoom, centre = view.zoom, view.centre
    standby.press("Ctrl+=")
    standby._drag(view.viewport(), QPoint(20, 20), QPoint(80, 20))
    assert (view.zoom, view.centre[0]) == pytest.approx((1.25 * zoom, centre[0] - 60 / view.zoom), abs=1)
    height = view.height()
    QTest.mouseClick(graph.enlarge, LEFT)
    standby.qtbot.waitUntil(lambda: view.height() > height + 100)
    standby.answers = [tmp_path / "graph.svg"]
    with standby.qtbot.waitSignal(standby.window.exports.written, timeout=60_000):
        standby.menu("File", "Export picture", "SVG…")
    assert "S3" in (tmp_path / "graph.svg").read_text(encoding="utf-8")


def test_the_report_is_written(standby, tmp_path):
    with standby.qtbot.waitSignal(standby.window.exports.written, timeout=120_000):
        standby.window.exports.write_report(tmp_path / "report.docx")
    cells = [
        cell.text for table in Document(tmp_path / "report.docx").tables for row in table.rows for cell in row.cells
    ]
    assert any("A repair ends" in text for text in cells)


def test_a_large_graph_is_a_table(user):
    user.open(load_example("power-supply"))
    assert user.read() == "P = 0.58286"
    graph, rules = user.workspace.graph, user.workspace.state_page.rules
    assert graph.transitions.isVisible()
    assert not user.window.commands["zoom_in"].isEnabled()
    user.click_cell(rules, 2, WHEN)
    assert graph.transitions.model().row(0)[-1].startswith("2. ")
    assert not rules.horizontalScrollBar().isVisible()
    user.turn_page(user.workspace.time)
    user.wait()
    assert "15558.2 h" in user.workspace.time.measures.toPlainText()
    QTest.mouseClick(user.workspace.headline.time, LEFT)
    user.type("0\n")
    assert user.read() == "P = 1"


def test_a_group_becomes_a_state_model_and_gains_repair(user):
    user.open(models.single({"G": {"units": ["A", "A"], "dormancy": 0}, "A": {"rate": 1e-3}}))
    before = user.read()
    user.context_menu("G", "Turn into a state model")
    assert (user.read(), "“repair_rate”" in user.workspace.notice.label.text()) == (before, True)
    assert user.workspace.notice.isVisible()
    parameters = user.workspace.state_page.names.parameters
    user.click_cell(parameters, list(user.document.project.parameters).index("repair_rate"), 1)
    user.type("0,1")
    QTest.mouseClick(user.workspace.tabs, LEFT, NONE, user.workspace.tabs.tabRect(0).center())
    assert (user.read(), user.workspace.notice.isVisible()) == ("P = 0.990338", False)
    user.double_click("G")
    assert user.workspace.state_page.isVisible()


def test_a_refused_conversion_says_why(user):
    user.open(replace(models.typed("1 + 2"), time=10.0)).select("1", "2")
    user.menu("Diagram", "Turn into a state model")
    assert "constant failure rates" in user.refusal


def test_typing_survives_a_change_of_language_and_a_crash(standby, editor):
    standby.click_cell(standby.rules, 0, RATE)
    standby.type("0,25 * (")
    old = standby.window
    standby.menu("View", "Language", "Русский")
    standby.qtbot.waitUntil(lambda: editor.windows != [old])
    standby.turn_to(editor.windows[0])
    page = standby.workspace.state_page
    assert (page.isVisible(), page.rules.cells.text(0, RATE)) == (True, "0.25 * (")
    assert (list(page.rules.cells.faults), standby.workspace.pieces.isVisible()) == ([(0, RATE)], False)
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    standby.window.commands["add_scheme"].trigger()
    assert standby.workspace.pieces.isVisible()
    assert standby.window.recovery.write()
    assert any(
        "0.25 * (" in copy.read_text(encoding="utf-8") for copy in standby.window.recovery._copy.parent.glob("*.json")
    )


def test_the_graph_is_printed(standby, tmp_path):
    standby.wait()
    assert standby.window.commands["print"].isEnabled()
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    standby.window.exports.print_on(printer)
    (page,) = PdfReader(tmp_path / "printed.pdf").pages
    assert "S0" in "".join(page.extract_text().split())
