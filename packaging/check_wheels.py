"""Check that every dependency installs without a compiler on Windows, macOS and Linux.

    python packaging/check_wheels.py [PYTHON_VERSION...]

It downloads the wheels for each system, some 200 MB each, and throws them away.
"""

import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

PROJECT = tomllib.loads((Path(__file__).resolve().parent.parent / "pyproject.toml").read_text(encoding="utf-8"))
# pip takes older macOS tags by itself, but each tag for Linux must be named.
SYSTEMS = {
    "Windows x86-64": ["win_amd64"],
    "macOS Intel": ["macosx_14_0_x86_64"],
    "macOS Apple silicon": ["macosx_14_0_arm64"],
    "Linux x86-64": ["manylinux2014_x86_64", *(f"manylinux_2_{glibc}_x86_64" for glibc in range(17, 36))],
}


def failure(python: str, tags: list[str]) -> str | None:
    """pip's last word if it cannot find a whole set of wheels."""
    with tempfile.TemporaryDirectory() as folder:
        options = ["--quiet", "--only-binary=:all:", f"--python-version={python}", f"--dest={folder}"]
        options += [f"--platform={tag}" for tag in tags]
        command = [sys.executable, "-m", "pip", "download", *options, *PROJECT["project"]["dependencies"]]
        result = subprocess.run(command, capture_output=True, text=True, errors="replace")
    errors = [line for line in result.stderr.splitlines() if line.startswith("ERROR")]
    return (errors[-1] if errors else result.stderr) if result.returncode else None


def main(versions: list[str]) -> int:
    status = 0
    for python in versions or [PROJECT["project"]["requires-python"].removeprefix(">=")]:
        for system, tags in SYSTEMS.items():
            cause = failure(python, tags)
            print(f"Python {python}, {system}: {cause or 'every dependency has a wheel'}", flush=True)
            status |= cause is not None
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
