import pytest

import pathcut
from pathcut.ui import dialogs
from pathcut.ui.canvas.emphasis import lit_set
from support import models
from support.open_psa import A, B, group, model, x


def test_a_scheme_is_exported_from_the_menu(user, tmp_path, monkeypatch, qtbot):
    monkeypatch.setattr(dialogs, "ask_file_to_write", lambda *_arguments: tmp_path / "мост.xml")
    user.open(models.bridge())
    with qtbot.waitSignal(user.window.exports.written, timeout=60_000):
        user.menu("File", "Export Open-PSA…")
    assert pathcut.analyze(pathcut.load(tmp_path / "мост.xml"))["P"] == pytest.approx(0.97848)


def test_periodic_tests_and_a_formula_are_typed_in_the_properties(user):
    user.open(models.single({"G": {"rate": 1e-4}})).click("G")
    form = user.workspace.properties.law
    form.kind.setFocus()
    user.type("Per")
    user.fill(form.fields["interval"], "30 d")
    assert user.read("q") == "Q = 0.0276116"
    user.open(models.single({"G": {"law": "formula", "q": "0"}})).click("G")
    user.fill(form.fields["q"], "0,0002 * t")
    assert user.read("q") == "Q = 0.2"


def test_the_factors_and_the_model_of_an_imported_group_are_edited(user, tmp_path):
    (tmp_path / "m.xml").write_text(model(x("and", A, B), group("MGL", "abz", 0.1, 0.2), a=None, b=None))
    user.open(pathcut.load(tmp_path / "m.xml")).click("a")
    lit = lit_set(user.workspace.canvas.scene, user.document.project, ["g[a+z]"], is_path=False)
    assert (lit[user.item("a")], lit[user.item("b")]) == ("lit", "faded")
    form = user.workspace.properties.law
    user.fill(form.beta, "0,2; 0,3")
    assert user.read("q") == "Q = 0.0203331"
    user.fill(form.beta, "0,2; 0,3; 0,4")
    assert "from 1 to 2 factors" in user.refusal
    form.cause_model.setFocus()
    user.press("Down")
    assert (user.document.project.common_causes["g"].model, user.read("q")) == ("alpha", "Q = 0.026272")
