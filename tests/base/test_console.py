import io
import json
import sys

import pytest

import pathcut
from pathcut.base.console import prepare_streams
from pathcut.base.resources import RESOURCES
from pathcut.cli.main import main
from support import models

PAGES = ["cp866", "cp1251", "cp437"]


@pytest.fixture
def console(monkeypatch):
    def console(page, write):
        stream = io.TextIOWrapper(io.BytesIO(), encoding=page, write_through=True)
        monkeypatch.setattr(sys, "stdout", stream)
        prepare_streams()
        write()
        sys.stdout.flush()
        return stream.buffer.getvalue().decode(page)

    return console


@pytest.mark.parametrize(
    ("page", "shown"),
    [
        ("cp866", 'Надiйнiсть "Їжак": lambda = 2·10^-12 <= 1 - q1'),
        ("cp1251", "Надійність «Їжак»: lambda = 2·10^-12 <= 1 - q1"),
        ("cp437", "Nadiynist' «Yizhak»: lambda = 2·10^-12 ≤ 1 - q1"),
    ],
)
def test_what_a_code_page_lacks_is_spelt_out(console, page, shown):
    assert console(page, lambda: print("Надійність «Їжак»: λ = 2·10⁻¹² ≤ 1 − q₁", end="")) == shown


def test_a_power_is_never_run_into_its_base(console):
    assert console("cp437", lambda: print("p² p³ p²¹ 10¹²", end="")) == "p^2 p^3 p^21 10^12"


@pytest.mark.parametrize("page", PAGES)
def test_every_message_can_be_printed(console, page):
    """The catalogues hold every sentence in all three languages."""
    text = "".join(path.read_text(encoding="utf-8") for path in (RESOURCES / "translations").glob("*.po"))
    letters = "\n".join(sorted(letter for letter in set(text) if not letter.isascii()))
    assert [line for line in console(page, lambda: print(letters)).split() if line.startswith("\\")] == []


@pytest.mark.parametrize("page", PAGES)
def test_results_survive_and_columns_line_up(console, tmp_path, page):
    components = {"Щит": {"rate": 1e-7}, "Ґрати": {"rate": 2e-7}}
    data = models.project_data(components, models.tree_data({"T": "and Щит Ґрати"}), time=10)
    pathcut.save(pathcut.build(data), path := str(tmp_path / "схема 1.pathcut"))
    result = json.loads(console(page, lambda: main(["analyze", path, "--json", "--lang", "uk"])))
    assert sorted(result["cuts"]["sets"][0]) == ["Щит", "Ґрати"]
    text = console(page, lambda: main(["analyze", path, "--lang", "uk"]))
    assert "Q = 2·10^-12" in text
    assert len({line.rindex(" ") for line in text.splitlines()[-2:]}) == 1
    assert "\\" not in text + console(page, lambda: main(["solve", path, "--method", "fault-tree", "--lang", "uk"]))


def test_a_windowed_program_has_no_streams(monkeypatch):
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, None)
    assert main(["analyze", "nowhere.pathcut"]) == 2
    sys.stdout.close()
    sys.stderr.close()
