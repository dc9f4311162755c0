"""Whatever stops a command from writing, it says so in one line and the old file stays whole."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

import pathcut
from pathcut.base import files
from support import models

WRITERS = [
    "convert bridge.pathcut -o out.pathcut",
    "convert bridge.pathcut -o out.svg",
    "report bridge.pathcut -o out.pdf",
]
# The limit on a file's size makes the system itself refuse a write halfway, as a full disk does.
_CRAMPED = """
import resource, sys
from pathcut.cli.main import main
sys.dont_write_bytecode = True
resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
sys.exit(main(sys.argv[1:]))
"""
_SAVE_AND_STALL = """
import os, sys, time, pathcut
def stall(*_):
    print("saving", flush=True)
    time.sleep(60)
os.fsync = stall
pathcut.save(pathcut.load("bridge.pathcut"), "out.pathcut")
"""


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def refuse(monkeypatch, refused_mode, code):
    """Permissions do not bind root, so the system's refusal is played."""
    real = Path.open

    def open_(path, mode="r", *arguments, **options):
        if mode == refused_mode:
            raise OSError(code, os.strerror(code))
        return real(path, mode, *arguments, **options)

    monkeypatch.setattr(Path, "open", open_)


@pytest.mark.parametrize("line", WRITERS)
@pytest.mark.parametrize(
    ("mode", "code", "cause"),
    [
        ("xb", errno.ENOSPC, "the disk is full"),
        ("xb", errno.EROFS, "the disk is read-only"),
        ("xb", errno.EACCES, "permission is denied"),
        ("r+b", errno.EACCES, "open in another program"),
    ],
)
def test_a_target_that_cannot_be_written(run, tmp_path, monkeypatch, line, mode, code, cause):
    monkeypatch.setattr("pathcut.report.files.report_file", lambda *_: b"%PDF")
    Path(line.split()[-1]).write_bytes(b"old")
    before = contents(tmp_path)
    refuse(monkeypatch, mode, code)
    (message,) = run(line, 2).splitlines()
    assert cause in message
    assert line.split()[-1] in message
    assert contents(tmp_path) == before


@pytest.mark.parametrize(("target", "cause"), [("no/out.pdf", "no such folder"), ("folder.pdf", "cannot be written")])
def test_a_pdf_with_nowhere_to_go(run, tmp_path, target, cause):
    (tmp_path / "folder.pdf").mkdir()
    assert cause in run(f"report bridge.pathcut -o {target}", 2)
    assert list(contents(tmp_path)) == ["bridge.pathcut"]


def test_a_batch_in_a_read_only_folder_claims_no_file(run, tmp_path, monkeypatch):
    Path("table.csv").write_text("Variant;q1\n1;0.1")
    refuse(monkeypatch, "xb", errno.EACCES)
    assert run("batch table.csv bridge.pathcut -o set", 2).count("permission is denied") == 3
    assert [path for path in Path("set").rglob("*") if path.is_file()] == []


@pytest.mark.skipif(os.name == "nt", reason="needs a limit on the size of files")
@pytest.mark.parametrize("line", [WRITERS[0], "analyze bridge.pathcut"])
def test_a_disk_that_fills_up_halfway(run, tmp_path, line):
    Path("out.pathcut").write_bytes(b"old")
    with Path("printed").open("wb") as printed:
        ended = subprocess.run([sys.executable, "-c", _CRAMPED, *line.split()], stdout=printed, stderr=subprocess.PIPE)
    assert (ended.returncode, len(ended.stderr.splitlines())) == (2, 1)
    assert sorted(contents(tmp_path)) == ["bridge.pathcut", "out.pathcut", "printed"]
    assert Path("out.pathcut").read_bytes() == b"old"


def test_a_kill_during_a_save_leaves_the_old_file_and_a_later_save_tidies_up(run, tmp_path):
    pathcut.save(old := models.typed("1 + 2"), "out.pathcut")
    with subprocess.Popen([sys.executable, "-c", _SAVE_AND_STALL], stdout=subprocess.PIPE) as victim:
        assert victim.stdout.readline().strip() == b"saving"
        victim.kill()
    assert pathcut.load("out.pathcut") == old
    (draft,) = tmp_path.glob(".pathcut-*")
    run(WRITERS[0])
    assert draft.exists(), "it may belong to a living process"
    os.utime(draft, (1e9, 1e9))
    run(WRITERS[0])
    assert sorted(contents(tmp_path)) == ["bridge.pathcut", "out.pathcut"]


def test_a_save_waits_for_a_scanner_that_holds_the_file(tmp_path, monkeypatch):
    real, refusals = Path.replace, [PermissionError(), PermissionError()]

    def replace(draft, target):
        if refusals:
            raise refusals.pop()
        return real(draft, target)

    monkeypatch.setattr(Path, "replace", replace)
    monkeypatch.setattr(files, "_RETRY_SECONDS", (0, 0))
    files.write_atomically(tmp_path / "out", b"new")
    assert contents(tmp_path) == {"out": b"new"}


@pytest.mark.skipif(os.name == "nt", reason="needs a named pipe")
def test_a_pipe_or_a_device_is_never_replaced(run):
    os.mkfifo("out.pathcut")
    assert "not an ordinary file" in run(WRITERS[0], 2)
    assert Path("out.pathcut").is_fifo()
