import ast
import configparser
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

import build
from pathcut.cli.main import _COMMANDS
from try_commands import TRIALS

ROOT = Path(__file__).parents[1]
POSIX_MODULES = {"fcntl", "resource", "pwd", "grp", "termios", "tty", "pty", "posix", "select"}
POSIX_NAMES = {
    "os": {"fork", "getuid", "nice", "setsid", "killpg", "mkfifo", "sysconf", "sched_getaffinity", "uname", "chown"},
    "signal": {"SIGALRM", "SIGKILL", "SIGHUP", "SIGPIPE", "SIGUSR1", "alarm", "setitimer", "pthread_kill"},
    # These start a process the system's way; get_context("spawn") starts it the same way everywhere.
    "multiprocessing": {"Process", "Pool"},
    # On Windows and on Apple silicon it is no longer than a double.
    "np": {"longdouble", "float128"},
}


def posix_only(node):
    match node:
        case ast.Import(names):
            return any(each.name in POSIX_MODULES for each in names)
        case ast.ImportFrom(module, names):
            return module in POSIX_MODULES or any(each.name in POSIX_NAMES.get(module, ()) for each in names)
        case ast.Attribute(ast.Name(module), name):
            return name in POSIX_NAMES.get(module, ())
        case ast.Call(ast.Attribute(attr="read_text" | "write_text") | ast.Name("open"), keywords=keywords):
            return "encoding" not in [each.arg for each in keywords]
    return False


@pytest.mark.parametrize("line", ["import fcntl", "os.fork()", "from signal import alarm", "path.read_text()"])
def test_the_audit_knows_what_windows_lacks(line):
    assert any(map(posix_only, ast.walk(ast.parse(line))))


def test_nothing_is_posix_only_or_counts_on_the_default_encoding():
    trees = {path: ast.parse(path.read_bytes()) for path in (ROOT / "app").rglob("*.py")}
    assert [
        f"{path}:{node.lineno}" for path, tree in trees.items() for node in ast.walk(tree) if posix_only(node)
    ] == []


def test_a_build_is_tried_with_every_command():
    assert {line.split()[0] for line in TRIALS} == set(_COMMANDS) - {"edit"}


def test_the_icons_of_windows_and_macos(tmp_path):
    build.make_icons(tmp_path)
    with Image.open(tmp_path / "pathcut.ico") as windows, Image.open(tmp_path / "pathcut.icns") as macos:
        assert {(16, 16), (256, 256)} <= windows.info["sizes"]
        assert (macos.size, windows.getpixel((0, 0))[3], windows.getpixel((128, 128))[3]) == ((1024, 1024), 0, 255)


@pytest.mark.skipif(sys.platform != "linux", reason="the Linux desktop")
def test_the_desktop_entry_is_installed_and_removed(tmp_path):
    folder = shutil.copytree(ROOT / "packaging" / "linux", tmp_path / "Мої програми 100%")
    shutil.copy(build.ICON, folder)
    (folder / "pathcut").touch(0o755)
    (home := tmp_path / "home").mkdir()

    def install(*arguments):
        subprocess.run([folder / "install.sh", *arguments], env={"HOME": str(home), "PATH": os.defpath}, check=True)
        return sorted(path.name for path in home.rglob("*pathcut*"))

    assert {"pathcut", "pathcut.desktop", "pathcut.svg", "pathcut.xml"} <= set(install())
    entry = configparser.ConfigParser()
    entry.read(home / ".local/share/applications/pathcut.desktop", encoding="utf-8")
    assert entry["Desktop Entry"].get("Exec", raw=True) == f'"{tmp_path}/Мої програми 100%%/pathcut" edit %f'
    assert install("--remove") == []
