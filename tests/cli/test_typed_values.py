import pytest

import pathcut
from pathcut.cli.main import main
from pathcut.cli.options import Parser
from support import models


@pytest.fixture
def p_of(tmp_path, capsys):
    components = {"A": {"rate": 1e-5}, "B": {"q": "wear"}}
    tree = models.tree_data({"T": "or A B"}, name="Дерево 1")
    path = tmp_path / "Мої файли" / "проєкт 1.pathcut"
    path.parent.mkdir()
    pathcut.save(pathcut.build(models.project_data(components, tree, time=1, parameters={"wear": 0.5})), path)

    def p_of(*arguments):
        main(["analyze", str(path), "--only", "life", "--json", *arguments])
        return "".join(capsys.readouterr())

    return p_of


@pytest.mark.parametrize(
    ("plain", "typed"),
    [
        (["--time", "8760"], ["--time", "8\u00a0760,0 ч"]),
        (["--time", "8760"], ["--time", " 1\u00a0Y "]),
        (["--set", "wear=0.05"], ["--set", " wear = 0,05 "]),
        (["--set", "wear=0.05"], ["--set", "wear=5 %"]),
        (["--gamma", "49.5"], ["--gamma", "49,5\u00a0%\u00a0"]),
        (["--sets", "1000"], ["--sets", "1 000"]),
        (["--diagram", "Дерево 1"], ["--diagram", "Дерево\u00a01 "]),
        (["--lang", "ru"], ["--lang", "RU"]),
    ],
)
def test_values_as_people_type_them(p_of, plain, typed):
    assert p_of(*typed) == p_of(*plain)
    assert p_of(*typed).startswith("{")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["--time", "8,760"], "Write 8.760 or 8760"), (["--sets", "1,5"], "not a whole"), (["--sets", "nan"], "not a n")],
)
def test_values_that_could_be_misread(p_of, arguments, message):
    assert message in p_of(*arguments)


def test_every_numeric_flag_takes_a_decimal_comma():
    parser = Parser()
    parser.add_argument("--margins", nargs=3, type=float)
    assert parser.parse_args(["--margins", "12,5", "95%", "1е-3"]).margins == [12.5, 0.95, 0.001]
