"""Run every command of a built or installed Pathcut from an empty folder, with no Python on PATH.

    python packaging/try_commands.py PATH/TO/pathcut

Libraries are imported on first use, so only using each one shows that it came along.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parent.parent / "resources" / "examples"
# Each with what it must print or, after -o, with what the file must start with.
TRIALS = {
    "self-test": "passed",
    "analyze bridge.pathcut --lang uk": "P = 0,97848",
    "analyze two-pumps.pathcut --json": '"mttf"',
    "cuts bridge.pathcut": "{1, 2}",
    "solve coursework.pathcut --method reduction": "0.949641",
    "report pump-station.pathcut --style gost --lang ru -o report.pdf": "%PDF",
    "report standby-pair.pathcut --style coursework -o report.docx": "PK",
    "convert bridge.pathcut --to fault-tree -o tree.png": "\x89PNG",
    "convert bridge.pathcut -o bridge.xml": "<?xml",
    "analyze bridge.xml": "P = 0.97848",
    "plot standby-pair.pathcut -o curve.pdf": "%PDF",
    "batch table.csv bridge.pathcut --output class": "0.97848",
    "reserve bridge.pathcut --scope general --spares 1": "0.9995369",
    "improve longer-life.pathcut --life-factor 1.5 -o improved.pdf": "%PDF",
    "optimize best-spares.pathcut --target 0.95 --minimize cost --json": '"optimal": true',
    "tolerance --allowed 35 --required 0.95": "0.8226",
    "sweep power-supply.pathcut --vary repair_time=1..200 --measure mttf --target 15000": "repair_time",
}


def failure(program: Path, line: str, expected: str, folder: Path) -> str | None:
    bare = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    bare |= {"PATH": str(folder), "LANGUAGE": "en"}
    words = line.split()
    ended = subprocess.run([program, *words], cwd=folder, env=bare, capture_output=True, text=True, errors="replace")
    if ended.returncode or "Traceback" in ended.stderr:
        return f"exit code {ended.returncode}\n{ended.stdout}{ended.stderr}"
    if "-o" in words:
        return None if (folder / words[-1]).read_bytes().startswith(expected.encode("latin-1")) else "a wrong file"
    return None if expected in ended.stdout else f"no “{expected}” in\n{ended.stdout}"


def every_command_works(program: Path) -> bool:
    works = True
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        folder = Path(shutil.copytree(EXAMPLES, Path(temporary, "Мої файли")))
        (folder / "table.csv").write_bytes("Вариант;q1\r\n1;0,1\r\n".encode("windows-1251"))
        for line, expected in TRIALS.items():
            cause = failure(program.absolute(), line, expected, folder)
            print(f"pathcut {line}: {cause or 'works'}", flush=True)
            works &= cause is None
    return works


if __name__ == "__main__":
    sys.exit(not every_command_works(Path(sys.argv[1])))
