import docx
import pytest

from pathcut.engine.construction.budget import limited_to
from pathcut.ui import jobs
from support import models

pytestmark = pytest.mark.usefixtures("forgetful")


@pytest.fixture
def bounded(user, monkeypatch):
    """The window's own analysis runs here, with no time at all. Exports would find the exact P."""
    worker = user.results.worker

    def submit(_job, request, **_options):
        with limited_to(1e-9):
            for part in jobs.analyse(request):
                worker.produced.emit(*part)
        worker.finished.emit()

    monkeypatch.setattr(jobs, "_memory", jobs._Memory())
    monkeypatch.setattr(worker, "submit", submit)
    return user.open(models.grid(7))


def test_the_headline_has_bounds_and_the_rest_says_why_it_is_empty(bounded):
    space = bounded.workspace
    assert (bounded.read(), bounded.read("q")) == ("0 ≤ P ≤ 1", "0 ≤ Q ≤ 1")
    assert "not exact" in space.footnote.text()
    for page, said in (
        (space.cuts, space.cuts.summary.text),
        (space.time, space.time.chart.message.text),
        (space.importance, space.importance.chart.message.text),
    ):
        bounded.turn_page(page)
        bounded.wait()
        assert "only P and Q can be found" in said()
    bounded.press("F5")
    bounded.click("e0")
    assert space.what_if.label.text().startswith("✓ The system works. The model is too large")


def test_the_report_takes_the_bounds_that_the_window_has(bounded, tmp_path):
    with bounded.qtbot.waitSignal(bounded.window.exports.written, timeout=60_000):
        bounded.window.exports.write_report(tmp_path / "grid.docx")
    text = " ".join(docx.Document(tmp_path / "grid.docx").element.xpath("//w:t/text()"))
    assert "0 ≤ Q ≤ 1" in " ".join(text.split())


def test_a_long_wait_promises_bounds(user, monkeypatch):
    monkeypatch.setattr(user.results.worker, "start", lambda: None)
    user.results.worker.stop()
    user.results._long_timer.setInterval(600)
    progress, paths = user.open(models.bridge()).workspace.headline.progress, user.workspace.paths
    assert "bounds" not in progress.label.text() + paths.summary.text()
    user.qtbot.waitUntil(lambda: "bounds" in progress.label.text() and "bounds" in paths.summary.text())
