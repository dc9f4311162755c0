import json
import re
from pathlib import Path

import pytest

import pathcut

ROOT = Path(__file__).parents[1]


def example(page, language):
    return re.search(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)[1]


def test_the_two_diagrams_of_the_file_format_example_agree():
    project = pathcut.build(json.loads(example("file-format.md", "json")))
    assert [pathcut.analyze(project, diagram=name)["P"] for name in ("Cooling", "Overheating")] == pytest.approx(
        [0.999 * 0.995] * 2
    )


def test_the_python_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(example("command-line.md", "python"), {})
    assert (tmp_path / "pair.pathcut").exists()


def test_the_public_api_is_what_the_docs_promise():
    assert sorted(pathcut.__all__) == ["PathcutError", "Project", "__version__", "analyze", "build", "load", "save"]
