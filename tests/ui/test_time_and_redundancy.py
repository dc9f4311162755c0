import math

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from pathcut.editing.law_data import NEW_LAWS
from pathcut.model.components import Exponential, Group
from pathcut.ui.examples import load_example
from support import models
from support.pictures import faults
from support.user import LEFT


def pick(box, data):
    """With the arrow keys in the open list, as one does."""
    QTest.mouseClick(box, LEFT)
    view = box.view()
    QTest.keyClick(view, Qt.Key.Key_Home)
    for _ in range(box.findData(data)):
        QTest.keyClick(view, Qt.Key.Key_Down)
    QTest.keyClick(view, Qt.Key.Key_Return)


def laws(user):
    return {name: component.law for name, component in user.document.project.components.items()}


def texts(user, name):
    return [shape.text for shape in user.canvas.scene.symbols[user.item(name)].shapes if hasattr(shape, "text")]


@pytest.fixture
def pair(user):
    """Two elements in series, with rates 1e-4 and 3e-4 over 1000 h."""
    user.open(models.typed("1 * 2")).click("1")
    user.type("l1e-4\tl3·10^-4\n")
    return user


def test_rates_are_typed_on_the_canvas_and_a_mission_time_comes_with_them(pair):
    assert laws(pair) == {"1": Exponential("rate", 1e-4), "2": Exponential("rate", 3e-4)}
    assert (pair.read(), pair.workspace.headline.time.text()) == ("P = 0.67032", "t = 1000 h")
    assert texts(pair, "2") == ["2", "λ = 0.0003", "P = 0.7408"]
    pair.type("500 FIT\n")
    assert laws(pair)["2"] == Exponential("rate", 5e-7)
    pair.type("t2 y\n")
    assert laws(pair)["2"] == Exponential("mttf", 17520)


def test_the_mission_time_is_edited_from_the_headline(pair):
    pair.wait()
    QTest.mouseClick(pair.workspace.headline.time, LEFT)
    pair.type("10 d\n")
    pair.wait()
    assert pair.results.chance.p == pytest.approx(math.exp(-240 * 4e-4))


@pytest.mark.parametrize("kind", [*NEW_LAWS, "group"])
def test_every_kind_has_a_form_a_symbol_and_a_result(user, kind):
    user.open(models.typed("1 + 2")).click("1")
    form = user.workspace.properties.law
    pick(form.kind, kind)
    user.wait()
    assert form.kind.currentData() == kind
    assert laws(user)["1"] == NEW_LAWS.get(kind, Group(("1′", "1′")))
    assert user.results.chance.p >= 0.85
    assert faults(user.canvas.scene.drawing) == []
    assert len(texts(user, "1")) == (2 if kind in ("fixed", "observed", "working", "failed") else 3)


def test_a_group_is_set_up_in_its_form_and_its_unit_is_reached_from_there(pair):
    form = pair.workspace.properties.law
    pick(form.kind, "group")
    pick(form.spares, "cold")
    QTest.keyClick(form.size_box, Qt.Key.Key_Up)
    pair.fill(form.fields["switch"], "0,9")
    assert laws(pair)["2"] == Group(("2′",) * 3, 1, 0, 0.9)
    pair.fill(form.fields["need"], "4")
    assert ("“need” must be" in pair.refusal, form.fields["need"].text()) == (True, "1")
    form.open_unit.menu().popup(QPoint())
    pair.choose("2′")
    pair.fill(form.fields["mttf"], "1000")
    pair.wait()
    assert pair.results.chance.p == pytest.approx(math.exp(-1.1) * (1 + 0.9 + 0.81 / 2))


def test_a_stray_digit_does_not_replace_a_group(user):
    user.open(load_example("standby-pair")).click("Pumps")
    user.type("0,9")
    assert "more data than one number" in user.refusal
    user.type("l1e-4\n")
    assert ("is a group" in user.refusal, user.document.is_modified) == (True, False)
    user.press("Esc", "Return")
    assert QApplication.focusWidget() is user.workspace.properties.law.fields["units"]


def test_a_common_cause_is_made_by_typing_beta(user):
    user.open(models.typed("1 + 2")).select("1", "2")
    user.fill(user.workspace.properties.law.beta, "0,1")
    assert user.read("q") == "Q = 0.018019"
    assert "β1" in texts(user, "2")
    user.click("1")
    user.type("0,8\n")
    assert user.read("q") == "Q = 0.051752"


def test_undo_works_straight_after_a_field_of_the_properties(pair):
    pair.fill(pair.workspace.properties.law.fields["rate"], "1")
    pair.press("Ctrl+Z")
    assert laws(pair)["2"] == Exponential("rate", 3e-4)


def test_a_new_law_keeps_the_scale_of_the_old(pair):
    pair.type("1e-6\n")
    pick(pair.workspace.properties.law.kind, "weibull")
    assert laws(pair)["2"].settings == (("shape", 1.5), ("scale", 1e6))


def test_enter_goes_down_the_table(pair):
    pair.turn_page(pair.workspace.components)
    pair.click_cell(pair.workspace.components, 0, 3)
    pair.type("1e-5\n2e-5\n")
    assert [law.value for law in laws(pair).values()] == [1e-5, 2e-5]


def test_a_parameter_drives_the_elements_that_use_it(pair):
    table = pair.workspace.parameters
    pair.turn_page(table)
    pair.click_cell(table, 0, 0)
    pair.type("base\n")
    pair.click_cell(table, 0, 1)
    pair.type("1e-4\n")
    pair.fill(pair.workspace.properties.law.fields["rate"], "2 * base")
    assert pair.read() == "P = 0.740818"
    pair.click_cell(table, 0, 0)
    pair.type("other\n")
    assert pair.workspace.properties.law.fields["rate"].text() == "2 * other"
    pair.press("Del")
    assert "is in use" in pair.refusal


def test_a_column_of_rates_is_pasted(user):
    user.open(models.typed("1 * 2")).turn_page(user.workspace.components)
    user.click_cell(user.workspace.components, 0, 3)
    QApplication.clipboard().setText("1,00E-04\r\n3,00E-04\r\n")
    user.press("Ctrl+V")
    assert user.read() == "P = 0.67032"


def test_three_state_results_stand_beside_q(user):
    user.open(load_example("diode-quad")).turn_page(user.workspace.solution)
    user.wait()
    assert user.workspace.footnote.text() == "Q of an open circuit = 0.0361; Q of a short circuit = 0.00499375."
    assert "Reduction by quasi-elements" in user.workspace.solution.page.toPlainText()


def test_an_approximation_is_said_beside_the_result(user):
    user.open(load_example("standby-pair")).wait()
    assert user.workspace.footnote.isVisible()
    assert "integrated numerically" in user.workspace.footnote.text()


def test_the_time_panel(pair, tmp_path):
    panel = pair.workspace.time
    pair.turn_page(panel)
    pair.wait()
    assert "Mean time to failure\n2500 h" in panel.measures.toPlainText()
    panel.curves.menu().popup(QPoint())
    pair.choose("2")
    QTest.mouseClick(panel.log_time, LEFT, pos=QPoint(6, panel.log_time.height() // 2))
    pair.wait()
    plot = panel.chart.plot
    plot.draw()
    (axes,) = plot.figure.axes
    assert [text.get_text() for text in axes.get_legend().get_texts()] == [
        "Scheme",
        "2",
        "t = 1000 h",
        "T(90 %) = 263.401 h",
    ]
    assert axes.get_xscale() == "log"
    QTest.mouseMove(plot, plot.rect().center())
    time, system, part = (
        float(text.split()[-2 if "h" in text[-1] else -1]) for text in panel.readout.text().split("    ")
    )
    assert (system, part) == pytest.approx((math.exp(-4e-4 * time), math.exp(-3e-4 * time)), rel=1e-5)
    pair.answers = [tmp_path / "curves"]
    panel.export.menu().popup(QPoint())
    pair.choose("CSV…")
    assert (tmp_path / "curves.csv").read_text(encoding="utf-8-sig").startswith('"t, h",P(t): Scheme,P(t): 2\n')


def test_two_diagrams_on_one_chart_follow_an_edit(user):
    user.open(load_example("standby-pair")).turn_page(panel := user.workspace.time)
    panel.curves.menu().popup(QPoint())
    user.choose("Single pump")
    user.wait()
    spared, single = before = user.results.part("chart").series
    assert spared.values[100] > single.values[100]
    user.click("Valve")
    user.type("1e-3\n")
    user.wait()
    assert [series.name for series in user.results.part("chart").series] == ["Scheme", "Single pump"]
    assert user.results.part("chart").series != before


def test_importance_is_sorted_charted_and_shown_as_heat(user):
    user.open(models.typed("1 * (2 + 3)")).turn_page(panel := user.workspace.importance)
    user.wait()
    model, header = panel.table.model(), panel.table.horizontalHeader()
    assert [model.index(0, column).data() for column in range(7)] == [
        "1",
        "0.99",
        "0.9083",
        "0.9174",
        "9.174",
        "10.9",
        "0.75",
    ]
    assert {name: heat.rank for name, heat in user.canvas.heat.items()} == {"1": 1, "2": 2, "3": 2}
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionPosition(2) + 12, 8))
    assert model.index(2, 0).data() == "1"
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionPosition(1) + 12, 8))
    assert (panel.chart.plot.figure.axes[0].get_xlabel(), model.index(0, 0).data()) == ("Birnbaum", "1")
    user.turn_page(user.workspace.cuts)
    assert not user.canvas.heat


@pytest.mark.parametrize(("scope", "p"), [("general", "0.938448"), ("separate", "0.958558")])
def test_redundancy_is_previewed_and_added_as_one_step(pair, scope, p):
    def choose(dialog):
        pair.leave()
        QTest.keyClicks(dialog.kind, "c")
        pair.qtbot.waitUntil(dialog.apply[scope].isEnabled, timeout=60_000)
        model = dialog.table.model()
        assert [model.index(0, column).data() for column in (1, 2, 3, 4)] == ["0.67032", "0.938448", "1.4", "0.958558"]
        assert [model.index(2, column).data() for column in (1, 2, 3)] == ["2500", "5000", "2"]
        QTest.mouseClick(dialog.apply[scope], LEFT)

    before, pair.answers = pair.document.project, [choose]
    pair.press("Esc", "Ctrl+R")
    assert pair.read() == f"P = {p}"
    pair.press("Ctrl+Z")
    assert pair.document.project == before
