"""Run Pathcut from a checkout with nothing but Python 3.11 or later.

    python packaging/launch.py [ARGUMENT...]    the editor, or any pathcut command
    python packaging/launch.py test [ARGUMENT...]    the tests; the arguments go to pytest

The first run makes .venv and installs the dependencies into it.
"""

import hashlib
import os
import runpy
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def make_environment() -> None:
    if PYTHON.exists() and subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True).returncode == 0:
        return
    try:
        import ensurepip  # noqa: F401 (Debian and Ubuntu ship Python without it)
    except ImportError:
        sys.exit("Python's venv module is missing. Install with: sudo apt-get install python3-venv")
    venv.create(ENVIRONMENT, clear=True, with_pip=True)


def install(*, for_tests: bool) -> None:
    """Again only when the dependencies have changed or the checkout has moved."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = ENVIRONMENT / ("installed-for-tests" if for_tests else "installed")
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing what Pathcut needs into .venv. This is done once and takes a minute or two.", file=sys.stderr)
    make_environment()
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", "--editable", ".[dev]" if for_tests else "."]
    if subprocess.run(command, cwd=ROOT, stdout=sys.stderr).returncode:
        sys.exit("The installation failed; pip says why above. Running this again goes on from there.")
    stamp.write_text(wanted)


def require_libraries_for_tests() -> None:
    """The editor makes this check itself, but pytest loads Qt before any of our code runs."""
    libraries = runpy.run_path(str(ROOT / "app" / "pathcut" / "base" / "system_libraries.py"))
    if missing := libraries["missing_libraries"](x11=False):
        names = ", ".join(library.file for library in missing)
        sys.exit(f"Qt needs {names}. Install with: {libraries['install_line'](missing)}")


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Pathcut needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    for_tests = arguments[:1] == ["test"]
    if for_tests:
        require_libraries_for_tests()
    install(for_tests=for_tests)
    if for_tests:
        return subprocess.run([PYTHON, "-m", "pytest", *arguments[1:]], cwd=ROOT).returncode
    return subprocess.run([PYTHON, "-m", "pathcut", *arguments]).returncode


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
