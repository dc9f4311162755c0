"""Thousands of random actions in a real window, with memory sampled. Exits with 1 if anything went wrong.

    xvfb-run python tests/benchmarks/monkey.py [--actions 5000] [--seed 0] [--lang ru]

Memory is read after each round, back in one window on the same example, and with the bounded caches emptied, so
that only what is never freed counts.
"""

import argparse
import faulthandler
import gc
import os
import re
import shutil
import statistics
import sys
import tempfile
import traceback
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

ROUND, SPELL = 500, 50


def empty_caches():
    for name, module in list(sys.modules.items()):
        for value in list(vars(module).values()) if name.startswith("pathcut.") else ():
            if hasattr(value, "cache_info") and value.cache_info().maxsize:
                value.cache_clear()


def resident_megabytes():
    status = Path("/proc/self/status")
    return int(re.search(r"VmRSS:\s*(\d+)", status.read_text())[1]) / 1024 if status.exists() else float("nan")


def require_saveable(editor):
    from pathcut.formats.project_reader import parse_project
    from pathcut.formats.project_writer import project_bytes

    for window in editor.windows:
        saved = project_bytes(window.document.project)
        assert project_bytes(parse_project(saved)) == saved, "the project does not come back as it was saved"


def start_afresh(editor, example):
    """In the same window, as a closed one would take its leaks with it."""
    from PySide6.QtCore import QEvent
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    from pathcut.ui.examples import load_example

    for window in editor.windows[1:]:
        window.hand_over()
    (editor.windows or [editor.new_window()])[0].document.open(load_example(example))
    QTest.qWait(50)
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def play(options, folder, pass_on, errors):
    from PySide6.QtCore import Qt
    from PySide6.QtGui import QDesktopServices
    from PySide6.QtWidgets import QApplication

    from pathcut.base.resources import RESOURCES
    from pathcut.ui.application import Editor, collect_garbage_on_this_thread, qt_application
    from pathcut.ui.examples import EXAMPLES
    from pathcut.ui.exports import Exports
    from pathcut.ui.settings import remember_file
    from support.monkey import Monkey
    from support.odd_names import names_taken_for_markup

    # Nothing leaves the editor: no printer is asked for and no other program is started.
    Exports.ask_and_print = lambda _self: None
    QDesktopServices.openUrl = lambda _url: True
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    qt_application().setQuitOnLastWindowClosed(False)
    for sample in (RESOURCES / "examples" / "bridge.pathcut", *(RESOURCES / "variants").iterdir()):
        remember_file(Path(shutil.copy(sample, folder)))
    editor = Editor(options.lang)
    collect_garbage_on_this_thread(editor)
    monkey, samples, census, seen = Monkey(editor, folder, options.seed), [], [], set()

    def report(*error):
        if (text := "".join(traceback.format_exception(*error))) not in seen:
            seen.add(text)
            print(f"{text}after action {monkey.done}:", *monkey.trail, sep="\n  ", file=sys.stderr, flush=True)

    sys.excepthook = report
    while monkey.done < options.actions:
        if monkey.done % (2 * SPELL) == 0:
            start_afresh(editor, monkey.rng.choice(list(EXAMPLES)))
        faulthandler.dump_traceback_later(300, exit=True, file=errors)
        monkey.run(min(SPELL, options.actions - monkey.done))
        try:
            require_saveable(editor)
            assert not (found := names_taken_for_markup()), found
        except Exception:
            report(*sys.exc_info())
        pass_on()
        if monkey.done % ROUND == 0:
            start_afresh(editor, "bridge")
            empty_caches()
            gc.collect()
            samples.append(resident_megabytes())
            census.append(Counter(type(each).__name__ for each in gc.get_objects()))
            widgets, objects = len(QApplication.allWidgets()), census[-1].total()
            print(f"{monkey.done:6} actions {samples[-1]:6.0f} MB {widgets:6} widgets {objects:8} objects", flush=True)
    for window in list(editor.windows):
        window.hand_over()
    print(f"{monkey.done} actions, {len(monkey.commands)} different commands")
    if len(late := samples[len(samples) // 2 :]) > 2:
        slope = statistics.linear_regression(range(len(late)), late).slope * 1000 / ROUND
        print(f"Memory over the second half: {slope:+.1f} MB for each 1,000 actions")
        print("Objects gained meanwhile:", dict((census[-1] - census[-len(late)]).most_common(8)))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--actions", type=int, default=5000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--lang", default="en")
    options, errors, start = parser.parse_args(), os.fdopen(os.dup(2), "w"), Path.cwd()
    faulthandler.enable(errors)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name).resolve()
        os.environ["PATHCUT_HOME"] = str(folder / "home")
        os.chdir(folder)
        # The worker processes write their tracebacks here too.
        with (folder / "log").open("ab") as sink, (folder / "log").open(encoding="utf-8", errors="replace") as log:
            os.dup2(sink.fileno(), 2)
            said = []

            def pass_on():
                said.append(log.read())
                print(said[-1], end="", file=errors, flush=True)

            try:
                play(options, folder, pass_on, errors)
            finally:
                os.dup2(errors.fileno(), 2)
                os.chdir(start)
                pass_on()
    return int("Traceback" in "".join(said))


if __name__ == "__main__":
    sys.exit(main())
