import os

import pytest

from pathcut.base import system_libraries
from pathcut.base.errors import PathcutError
from pathcut.base.files import write_atomically


@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_a_write_that_fails_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch, step):
    def fail(*_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "old").write_bytes(b"old")
    monkeypatch.setattr(os if step == "fsync" else type(path), step, fail)
    with pytest.raises(PathcutError, match="the disk is full"):
        write_atomically(path, b"new")
    assert {each.name: each.read_bytes() for each in tmp_path.iterdir()} == {"old": b"old"}


@pytest.mark.skipif(os.name == "nt", reason="needs symbolic links and file modes")
def test_a_link_stays_a_link_and_the_mode_is_kept(tmp_path):
    (real := tmp_path / "real").write_bytes(b"old")
    real.chmod(0o640)
    (link := tmp_path / "link").symlink_to(real)
    write_atomically(link, b"new")
    assert (link.is_symlink(), real.read_bytes(), real.stat().st_mode & 0o777) == (True, b"new", 0o640)


def test_a_missing_library_is_named_with_the_line_that_installs_it(monkeypatch):
    monkeypatch.setattr(system_libraries.sys, "platform", "linux")
    monkeypatch.setattr(system_libraries, "_loads", lambda library: "cursor" not in library.file)
    monkeypatch.setattr(system_libraries.shutil, "which", lambda _: None)
    assert system_libraries.missing_libraries(x11=False) == []
    assert (
        system_libraries.install_line(system_libraries.missing_libraries(x11=True))
        == "sudo apt-get install libxcb-cursor0"
    )
