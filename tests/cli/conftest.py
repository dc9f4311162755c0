import json

import pytest

import pathcut
from pathcut.cli.main import main
from support import models


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pathcut.save(models.bridge(), "bridge.pathcut")

    def run(line, status=0):
        assert main(line.split()) == status
        out, err = capsys.readouterr()
        return err if status else json.loads(out) if "--json" in line else out

    return run
