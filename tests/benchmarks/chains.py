"""The commands and the editor on chains of 10,000: xvfb-run python tests/benchmarks/chains.py [LENGTH [CHAIN...]]

A refusal with a message is fine. A traceback, or a run past the time allowed, makes the exit code 1.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import traceback
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

SECONDS = 600
COMMANDS = (
    "analyze",
    "solve --method reduction",
    "solve --method fault-tree",
    "solve --method decomposition",
    "convert --to fault-tree -o out.pathcut",
    "convert --to rbd -o out.pathcut",
    "plot -o out.csv",
    "report -o out.docx",
    "improve --target 0.995",
    "optimize --limit cost=10010",
    "sweep",
)


def use_editor():
    """Opens the chain, turns every page, then copies, deletes, undoes, tidies and saves."""
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    from pathcut.ui.application import Editor, qt_application

    def settle():
        QTest.qWait(50)
        while window.results.is_busy:
            QTest.qWait(50)

    sys.excepthook = traceback.print_exception
    qt_application()
    window = Editor("en").new_window()
    window.files.open([Path("chain.pathcut")])
    settle()
    assert window.results.chance is not None, window.results.failure
    for index in reversed(range(window.workspace.pages.count())):
        window.workspace.pages.setCurrentIndex(index)
        settle()
    for command in ("select_all", "copy", "delete", "undo", "tidy", "save"):
        window.commands[command].trigger()
    settle()
    window.hand_over()
    QApplication.clipboard().clear()


def outcome(command, folder):
    name, *rest = command.split()
    arguments = [__file__, "--editor"] if name == "editor" else ["-m", "pathcut", name, "chain.pathcut", *rest]
    try:
        ended = subprocess.run(
            [sys.executable, *arguments], cwd=folder, capture_output=True, text=True, timeout=SECONDS
        )
    except subprocess.TimeoutExpired:
        return "FAILED: out of time"
    if "Traceback" in ended.stderr or ended.returncode not in (0, 2):
        return f"FAILED: exit code {ended.returncode}\n{ended.stderr[-1500:]}"
    return ended.stderr.strip()[:150] if ended.returncode else "done"


def main(length=10_000, *names):
    from support.chains import CHAINS, QUICK_COMMANDS

    has_failed = False
    for chain in (chain for chain in CHAINS if chain.__name__ in names or not names):
        with tempfile.TemporaryDirectory() as folder:
            os.environ["PATHCUT_HOME"] = folder
            Path(folder, "chain.pathcut").write_text(json.dumps(chain(int(length))))
            for command in (*COMMANDS, *QUICK_COMMANDS, "editor"):
                start = time.perf_counter()
                text = outcome(command, folder)
                has_failed |= text.startswith("FAILED")
                print(f"{chain.__name__:18}{command:40}{time.perf_counter() - start:6.1f} s  {text}", flush=True)
    return has_failed


if __name__ == "__main__":
    sys.exit(use_editor() if sys.argv[1:] == ["--editor"] else main(*sys.argv[1:]))
