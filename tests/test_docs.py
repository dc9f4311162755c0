"""The manual's examples run, its links lead somewhere, and it leaves out no flag and no key."""

import inspect
import json
import re
import shlex
import shutil
from importlib import import_module
from pathlib import Path

import pytest
from jsonschema import validate

import pathcut
from pathcut.cli.main import _COMMANDS, main
from pathcut.cli.options import Parser
from pathcut.model.functions import FUNCTIONS
from support.open_psa import define, par, x

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = {page: page.read_text(encoding="utf-8") for page in (ROOT / "README.md", *sorted(DOCS.rglob("*.md")))}
SCHEMA = json.loads((ROOT / "resources" / "pathcut.schema.json").read_text(encoding="utf-8"))
# Keys whose own keys are the user's names, or numbers.
BY_NAME = {"importance", "best_count", "by_order", "components", "resources"}


def blocks(language):
    found = ((page, re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.M)) for page, text in PAGES.items())
    return [pytest.param(block, id=page.stem) for page, each in found for block in each]


def links(text):
    return [link for link in re.findall(r"\]\(([^)]+)\)", text) if not link.startswith("https://")]


def quoted_words(text):
    return set(re.findall(r"[\w-]+", " ".join(re.findall(r"`([^`]+)`", re.sub(r"(?s)```.*?```", "", text)))))


def manual_of(command):
    """Its section of the command line's page, the common one, and the page of its own if it has one."""
    _, common, *sections = PAGES[DOCS / "command-line.md"].split("\n## ")
    (section,) = (each for each in sections if command in each.splitlines()[0].split(", "))
    linked = (PAGES[DOCS / link] for link in links(section) if "#" not in link)
    return quoted_words("\n".join([common, section, *(page for page in linked if f"\npathcut {command} " in page)]))


def keys_of(value, are_names=False):
    if isinstance(value, list):
        return set().union(*map(keys_of, value))
    if not isinstance(value, dict):
        return set()
    inner = (keys_of(entry, key in BY_NAME) for key, entry in value.items() if key not in ("design", "components"))
    return set(() if are_names else value).union(*inner)


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """The top of a clone, with the files of their own that the examples suppose a reader to have."""
    examples = shutil.copytree(ROOT / "resources" / "examples", tmp_path / "resources" / "examples")
    monkeypatch.chdir(tmp_path)
    pump = x("exponential", par("pump_rate"), x("system-mission-time"))
    top = define("gate", "Top", x("basic-event", name="Pump"))
    data = x(
        "model-data", define("basic-event", "Pump", pump), define("parameter", "pump_rate", x("float", value=1e-5))
    )
    Path("plant.xml").write_text(x("opsa-mef", define("fault-tree", "Plant", top)))
    Path("data.xml").write_text(x("opsa-mef", data))
    Path("variants.csv").write_text("Variant;Scheme;p1\n1;2;0.5\n")
    for number in (1, 2):
        shutil.copy(examples / "bridge.pathcut", f"scheme-{number}.pathcut")


COMMAND_LINES = [
    line
    for text in PAGES.values()
    for block in text.split("```")[1::2]
    for line in re.findall("(?m)^pathcut .*", block)
]
# For the keys that no example of the manual gives.
MORE_LINES = [
    "pathcut analyze resources/examples/diode-quad.pathcut",
    "pathcut analyze resources/examples/two-pumps.pathcut",
    "pathcut solve resources/examples/two-pumps.pathcut",
    "pathcut solve resources/examples/bridge.pathcut --method enumeration",
    "pathcut reserve resources/examples/standby-pair.pathcut --scope general --spares 1",
]


@pytest.mark.parametrize("line", COMMAND_LINES + MORE_LINES)
def test_a_command_runs_and_its_json_keys_are_described(line, clone, capsys):
    _, command, *arguments = shlex.split(line, comments=True)
    assert main([command, *arguments, "--json"]) == 0, capsys.readouterr().err
    result = json.loads(capsys.readouterr().out)
    # A step is described once, under solve.
    result = result | {"steps": []} if command != "solve" and "steps" in result else result
    assert keys_of(result) - manual_of(command) == set()


@pytest.mark.parametrize("command", _COMMANDS)
def test_every_flag_and_choice_of_a_command_is_described(command):
    import_module(f"pathcut.cli.{command.replace('-', '_')}").configure(parser := Parser())
    flags = {flag for action in parser._actions for flag in action.option_strings}
    assert flags - manual_of(command) == set()
    choices = {choice for action in parser._actions for choice in action.choices or ()}
    assert choices - quoted_words(PAGES[DOCS / "command-line.md"]) - manual_of(command) == set()
    assert command in ("edit", "self-test") or any(line.split()[1] == command for line in COMMAND_LINES)


def test_no_page_names_a_flag_that_is_not_there():
    flags = {"--lang", "--version", "--remove", "--ccf", "--probability", "--no-deps"}  # the last four are not ours
    for command in _COMMANDS:
        import_module(f"pathcut.cli.{command.replace('-', '_')}").configure(parser := Parser())
        flags |= {flag for action in parser._actions for flag in action.option_strings}
    pages = (text for page, text in PAGES.items() if page.stem != "performance")
    assert {word for text in pages for word in quoted_words(text) if re.match(r"--\w", word)} - flags == set()


@pytest.mark.parametrize("block", blocks("python"))
def test_a_python_example_runs(block, clone):
    exec(block, {})


def whole_example():
    return json.loads(PAGES[DOCS / "file-format.md"].split("```json")[1].split("```")[0])


@pytest.mark.parametrize("block", blocks("json"))
def test_a_json_example_is_a_project_or_fits_into_one(block):
    data, project = json.loads(block if block.startswith("{") else f"{{{block}}}"), whole_example() | {"time": 100}
    project["components"] |= {name: {"q": 0.1} for name in "ABC"}
    project |= {"diagrams": [data]} if "kind" in data else data
    validate(project, SCHEMA)
    assert 0 < pathcut.analyze(pathcut.build(project))["Q"] < 1


def test_the_two_diagrams_of_the_file_format_example_agree():
    project = pathcut.build(whole_example())
    answers = [pathcut.analyze(project, diagram=name)["P"] for name in ("Cooling", "Overheating")]
    assert answers == pytest.approx([0.999 * 0.995] * 2)


def test_every_form_of_a_component_is_read():
    section = PAGES[DOCS / "file-format.md"].split("## Components")[1].split("\n## ")[0]
    forms, project = re.findall(r"`(\{.*?\})`", section), whole_example() | {"time": 100}
    project["components"] |= {"A": {"p": 0.9}, "B": {"p": 0.9}} | {form: json.loads(form) for form in forms}
    assert len(forms) > 12
    validate(project, SCHEMA)
    pathcut.build(project)


def test_the_file_format_has_every_key_and_function():
    keys = set()
    json.loads(json.dumps(SCHEMA), object_hook=lambda part: keys.update(part.get("properties", ())) or part)
    assert len(keys) > 80
    assert {*keys, *FUNCTIONS} - quoted_words(PAGES[DOCS / "file-format.md"]) == set()


def test_the_public_api_is_what_the_docs_promise():
    promised = dict(re.findall(r"^\| `(\w+)(.*?)`", PAGES[DOCS / "python.md"], re.M))
    assert sorted(promised) == sorted(pathcut.__all__)
    for name, signature in promised.items():
        if signature:
            assert re.findall(r"[(* ]([a-z_]+)", signature) == list(
                inspect.signature(getattr(pathcut, name)).parameters
            )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_resolve(page):
    for link in links(PAGES[page]):
        path, _, anchor = link.partition("#")
        target = (page.parent / path).resolve() if path else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", PAGES[target], re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], link


def test_the_readme_leads_to_every_page():
    assert set(PAGES) - {ROOT / link for link in links(PAGES[ROOT / "README.md"])} == {ROOT / "README.md"}


def test_the_source_files_that_the_architecture_names_hold_what_it_says():
    rows = re.findall(r"^\| `(\S+\.py)` \|(.*)", PAGES[DOCS / "architecture.md"], re.M)
    assert len(rows) > 8
    for path, text in rows:
        source = (ROOT / "app" / "pathcut" / path).read_text(encoding="utf-8")
        assert [word for word in quoted_words(text) if word not in source] == [], path
