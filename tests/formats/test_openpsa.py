import pytest

import pathcut
from support.models import OPEN_PSA


@pytest.fixture
def load(tmp_path):
    def load(*texts, encoding="utf-8"):
        paths = [tmp_path / f"part{number}.xml" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_bytes(text.encode(encoding))
        return pathcut.load(*paths)

    return load


def event(name, q):
    return f'<define-basic-event name="{name}"><float value="{q}"/></define-basic-event>'


def model(formula, more=""):
    tree = f'<define-fault-tree name="F"><define-gate name="T">{formula}</define-gate>{more}</define-fault-tree>'
    return f"<opsa-mef>{tree}<model-data>{event('a', 0.1)}{event('b', 0.2)}{event('c', 0.5)}</model-data></opsa-mef>"


def test_nested_formulas_labels_and_parameters(load):
    result = pathcut.analyze(project := load(OPEN_PSA))
    assert (result["diagram"], result["Q"]) == ("Cooling", pytest.approx(0.154))
    assert result["cuts"]["sets"] == [["Power"], ["PumpA", "PumpB"]]
    assert project.diagram().gates["NoFlow"].label == "No coolant flows"


A, B, C = (f'<event name="{name}"/>' for name in "abc")


@pytest.mark.parametrize(
    ("formula", "q"),
    [
        *[(A, 0.1), (f"<not>{A}</not>", 0.9), (f"<xor>{A}{B}</xor>", 0.26), (f"<nand>{A}{B}</nand>", 0.98)],
        *[(f"<nor>{A}{B}</nor>", 0.72), (f'<atleast min="2">{A}{B}{C}</atleast>', 0.15)],
        (f'<and>{B}<constant value="true"/></and>', 0.2),
    ],
)
def test_connectives(load, formula, q):
    assert pathcut.analyze(load(model(formula)))["Q"] == pytest.approx(q)


def test_a_private_name_hides_a_public_one_only_inside_its_component(load):
    gate = f'<define-gate name="T">{A}</define-gate>'
    inner = f'<define-component name="k" role="private">{gate}{event("a", 0.5)}</define-component>'
    assert pathcut.analyze(load(model(f'<and>{A}<gate name="k.T"/></and>', inner)))["Q"] == pytest.approx(0.05)


def test_several_files_make_one_model_and_each_top_a_diagram(load):
    other = (
        f'<opsa-mef><define-fault-tree name="G"><define-gate name="U">{C}</define-gate></define-fault-tree></opsa-mef>'
    )
    assert pathcut.analyze(load(model(A), other), diagram="G")["Q"] == 0.5


def test_what_is_not_used_is_named(load):
    project = load(model(A).replace("<opsa-mef>", '<opsa-mef><define-event-tree name="E"/>'))
    assert "<define-event-tree>" in pathcut.analyze(project)["warnings"][0]


@pytest.mark.parametrize(
    ("declared", "encoding"), [("windows-1251", "cp1251"), ("UTF-8", "utf-16"), ("UTF-8", "utf-8-sig")]
)
def test_encodings(load, declared, encoding):
    text = OPEN_PSA.replace("?>", f' encoding="{declared}"?>').replace("PumpA", "Насос")
    assert "Насос" in load(text, encoding=encoding).components


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('<float value="0.2"/>', "<exponential/>", "line 13: .*“<exponential>”"),
        ("<model-data>", '<model-data><define-CCF-group name="x"/>', "line 11: .*define-CCF-group"),
        ('value="0.2"', 'value="2"', "line 13: element “PumpA”: q must be between"),
        ('value="0.2"', 'value="high"', "line 13: “high” is not a number"),
        ('<gate name="TrainA"/>', '<gate name="TrainZ"/>', "line 7: <gate> “TrainZ” is not defined"),
        ('name="PumpA"><float', 'name="Power"><float', "line 13: “Power” is defined twice"),
        ('<float value="3e-1"/>', '<parameter name="old"/>', "defined through each other"),
        ("</model-data>", "", "Line 17: this is not well-formed"),
        ("<opsa-mef>", '<!DOCTYPE opsa-mef [<!ENTITY x "y">]><opsa-mef>', "entities"),
        ("<and>", "<and>" + "<or>" * 300, "nested more than"),
    ],
)
def test_refusals(load, old, new, message):
    with pytest.raises(pathcut.PathcutError, match=rf"part0\.xml: .*{message}"):
        load(OPEN_PSA.replace(old, new, 1))
