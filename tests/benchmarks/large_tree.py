"""How quick the editor is on a tree of 2,000 gates. Run it on a display: python tests/benchmarks/large_tree.py"""

import os
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

RUNS = 5


def measure(window, what, act, target="none"):
    """Until the window has painted the outcome. The calculation goes on in its own process, and is not waited for."""
    from PySide6.QtWidgets import QApplication

    from benchmarks.editor import report, settle

    milliseconds = []
    for run in range(RUNS):
        settle(window)
        start = time.perf_counter()
        act(run)
        QApplication.processEvents()
        window.repaint()
        milliseconds.append(1000 * (time.perf_counter() - start))
    report(what, milliseconds, target)


def work_on(window, paths):
    from PySide6.QtCore import Qt
    from PySide6.QtTest import QTest

    from benchmarks.editor import settle
    from pathcut.ui import entries

    document, canvas, cuts = window.document, window.workspace.canvas, window.workspace.cuts

    def open_until(part):
        window.files.open([paths.pop()])
        while part and not window.results.part(part):
            QTest.qWait(1)

    def expand(_run):
        tree = document.diagram
        canvas.toggle_branch(next(i for i in canvas.scene.symbols if i.kind == "gate" and tree.gates[i.name].collapsed))

    def find(run):
        window.finder.setText(f"e{500 + 300 * run}")
        QTest.keyClick(window.finder, Qt.Key.Key_Return)

    def turn_page(_run):
        QTest.mouseClick(cuts.pager.next, Qt.MouseButton.LeftButton)
        settle(window)

    measure(window, "opening", lambda _run: open_until(None), "3000 ms")
    print(f"    {len(document.diagram.gates)} gates, {len(document.project.components)} events")
    measure(window, "opening, until Q is shown", lambda _run: open_until("probability"))
    measure(window, "expanding a gate", expand)
    measure(window, "finding a hidden event", find)
    print(f"    {len(canvas.scene.symbols)} symbols are drawn")
    symbols = list(canvas.scene.symbols)
    measure(window, "selecting", lambda run: document.select([symbols[run]]))
    measure(window, "a new probability", lambda run: entries.set_probability(document, ["e1"], "q", f"0.0{run + 1}"))
    measure(window, "undo", lambda _run: document.undo_stack.undo())
    measure(window, "the next page of cuts", turn_page)
    print(f"    of {window.results.part('cuts').count} cuts")


def main():
    from PySide6.QtTest import QTest

    from pathcut.ui.application import Editor, collect_garbage_on_this_thread, qt_application
    from support.large_trees import plant_xml

    with tempfile.TemporaryDirectory() as home:
        os.environ["PATHCUT_HOME"] = home
        # Each is opened once, so that nothing is remembered of it.
        paths = [Path(home, f"plant{seed}.xml") for seed in range(2 * RUNS)]
        for seed, path in enumerate(paths):
            path.write_text(plant_xml(2000, seed=seed))
        _application, editor = qt_application(), Editor("en")
        collect_garbage_on_this_thread(editor)
        window = editor.new_window()
        QTest.qWaitForWindowExposed(window)
        work_on(window, paths)
        window.hand_over()


if __name__ == "__main__":
    main()
