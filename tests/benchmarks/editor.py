"""How quick the editor feels. Run it on a display: python tests/benchmarks/editor.py"""

import compileall
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

_SHOW = """
from PySide6.QtTest import QTest
QTest.qWaitForWindowExposed(window)
window.repaint()
print(flush=True)
import os
os._exit(0)
"""
_BARE = """
from PySide6.QtWidgets import QApplication, QMainWindow
application = QApplication([])
window = QMainWindow()
window.show()
"""
_PATHCUT = """
import pathcut.cli.main
import gc
gc.disable()  # as cli/edit.py does
from pathcut.ui.system_check import require_display
require_display()
from pathcut.ui.application import Editor, qt_application
application, editor = qt_application(), Editor()
editor.start([])
(window,) = editor.windows
"""


def seconds_to_window(script):
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, "-c", script + _SHOW], stdout=subprocess.PIPE) as process:
        assert process.stdout.readline(), "the window did not come up"
        return time.perf_counter() - start


def start_up():
    # As after an installation: otherwise each start may compile the source again.
    compileall.compile_dir(Path(__file__).parents[2] / "app", quiet=1)
    runs = [(seconds_to_window(_BARE), seconds_to_window(_PATHCUT)) for _ in range(11)]
    bare, ours = (statistics.median(times) for times in zip(*runs, strict=True))
    print(f"window up: {ours:.2f} s, {ours / bare:.1f} times a bare window's {bare:.2f} s (target: 4 times)")


def settle(window):
    from PySide6.QtCore import QEventLoop
    from PySide6.QtWidgets import QApplication

    while window.results.is_busy:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    QApplication.processEvents()


def report(what, milliseconds, target):
    median, worst = statistics.median(milliseconds), max(milliseconds)
    print(f"{what}: median {median:.0f} ms, worst {worst:.0f} ms of {len(milliseconds)} (target: {target})")


def edit_to_results(window):
    """From the key that ends an edit until P, Q, paths and cuts are all painted."""
    from PySide6.QtCore import Qt
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    from pathcut.model.items import Item
    from support import models

    second = "16 * bridge(17, 18, 19, 20 * 21, 22) * (23 * 24 + 25 * 26) * 2of(27, 28, 29) * 30"
    window.document.open(models.typed(f"{models.FIFTEEN} * {second}"))
    settle(window)
    canvas, times = window.workspace.canvas, {"a new probability": [], "a new block": []}

    def timed(what, key):
        before, start = window.workspace.headline.p.text(), time.perf_counter()
        QTest.keyClick(QApplication.focusWidget(), key)
        settle(window)
        times[what].append(1000 * (time.perf_counter() - start))
        assert window.workspace.headline.p.text() != before

    for number in range(1, 31):
        window.document.select([Item("node", str(number))])
        canvas.setFocus()
        timed("a new block", Qt.Key.Key_P if number % 2 else Qt.Key.Key_S)
        window.document.undo_stack.undo()
        settle(window)
        QTest.keyClicks(canvas, ".")
        QTest.keyClicks(QApplication.focusWidget(), "7")
        QApplication.processEvents()
        timed("a new probability", Qt.Key.Key_Return)
    for what, milliseconds in times.items():
        report(f"30 blocks, {what} to all results", milliseconds, "50 ms")


def dragging(window):
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest

    from pathcut.model.items import Item
    from support import models

    rows = (" * ".join(f"(a{row}_{n} + b{row}_{n})" for n in range(20)) for row in range(25))
    window.document.open(models.typed(" + ".join(rows)))
    canvas, left = window.workspace.canvas, Qt.MouseButton.LeftButton
    for view, everything in (("whole", False), ("close", False), ("whole", True)):
        settle(window)
        block = canvas.scene.symbols[Item("node", "a12_10")]
        canvas.fit() if view == "whole" else canvas.look_at(block.origin, 1)
        window.document.select(canvas.scene.symbols if everything else ())
        start, frames = canvas.to_pixel(block.origin).toPoint(), []
        QTest.mousePress(canvas.viewport(), left, pos=start)
        for step in range(60):
            began = time.perf_counter()
            QTest.mouseMove(canvas.viewport(), start + QPoint(6 + step, 6 + step))
            canvas.viewport().repaint()
            frames.append(1000 * (time.perf_counter() - began))
        began = time.perf_counter()
        QTest.mouseRelease(canvas.viewport(), left, pos=start + QPoint(65, 65))
        canvas.viewport().repaint()
        drop = time.perf_counter() - began
        assert window.document.is_modified
        window.document.undo_stack.undo()
        report(f"1,000 blocks, {view} view, dragging {'all' if everything else 'one'}, a frame", frames, "33 ms")
        print(f"    letting go: {1000 * drop:.0f} ms")


def main():
    from PySide6.QtTest import QTest

    from pathcut.ui.application import Editor, collect_garbage_on_this_thread, qt_application

    with tempfile.TemporaryDirectory() as home:
        os.environ["PATHCUT_HOME"] = home
        start_up()
        application, editor = qt_application(), Editor("en")
        collect_garbage_on_this_thread(editor)
        window = editor.new_window()
        window.activateWindow()
        QTest.qWaitForWindowActive(window)
        print(f"window: {window.width()} by {window.height()} on {application.platformName()}")
        edit_to_results(window)
        dragging(window)
        window.hand_over()


if __name__ == "__main__":
    main()
