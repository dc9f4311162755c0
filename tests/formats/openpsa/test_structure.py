import itertools

import pytest

import pathcut
from support.models import OPEN_PSA
from support.open_psa import A, B, C, define, group, model, ref, x


def test_nested_formulas_labels_and_parameters(load):
    result = pathcut.analyze(project := load(OPEN_PSA))
    assert (result["diagram"], result["Q"]) == ("Cooling", pytest.approx(0.154))
    assert result["cuts"]["sets"] == [["Power"], ["PumpA", "PumpB"]]
    assert project.diagram().gates["NoFlow"].label == "No coolant flows"


@pytest.mark.parametrize(
    ("formula", "occurs"),
    [
        (A, lambda a, b, c: a),
        (x("null", B), lambda a, b, c: b),
        (x("not", A), lambda a, b, c: not a),
        (x("xor", A, B, C), lambda a, b, c: a ^ b ^ c),
        (x("nand", A, B, C), lambda a, b, c: not (a and b and c)),
        (x("nor", A, B), lambda a, b, c: not (a or b)),
        (x("iff", A, B), lambda a, b, c: a == b),
        (x("iff", A, B, C), lambda a, b, c: (a == b) == c),
        (x("imply", A, B), lambda a, b, c: b or not a),
        (x("atleast", A, B, C, min=2), lambda *events: sum(events) >= 2),
        (x("atleast", A, B, min=0), lambda *events: True),
        *[
            (
                x("cardinality", A, B, C, min=low, max=high),
                lambda *events, low=low, high=high: low <= sum(events) <= high,
            )
            for low, high in [(0, 0), (0, 1), (1, 2), (2, 2), (2, 3), (0, 5)]
        ],
        (x("and", B, x("constant", value="true")), lambda a, b, c: b),
        (x("or", x("event", name="a", type="basic-event"), x("constant", value="false")), lambda a, b, c: a),
    ],
)
def test_connectives(load, q_of, formula, occurs):
    states = itertools.product(*[[(True, q), (False, 1 - q)] for q in (0.1, 0.2, 0.5)])
    expected = sum(a[1] * b[1] * c[1] for a, b, c in states if occurs(a[0], b[0], c[0]))
    assert q_of(load(model(formula))) == pytest.approx(expected)


def test_a_house_event_is_false_unless_it_is_set(load, q_of):
    houses = define("house-event", "off"), define("house-event", "on", x("constant", value="true"))
    assert q_of(load(model(x("or", ref("off"), x("and", A, ref("on", "house-event"))), *houses))) == 0.1


@pytest.mark.parametrize(
    ("name", "q"), [("a", 0.1), ("k.T", 0.7), ("F.k.T", 0.7), ("k.m.U", 0.3), ("open", 0.7), ("F.k.open", 0.7)]
)
def test_private_names_and_paths(load, q_of, name, q):
    inner = define("component", "m", define("gate", "U", ref("z")))
    parts = define("gate", "T", A), define("gate", "open", A, role="public"), define("basic-event", "a", 0.7)
    project = load(
        model(ref(name), define("component", "k", *parts, define("basic-event", "z", 0.3), inner, role="private"))
    )
    assert pathcut.analyze(project, diagram="T")["Q"] == q


def test_attributes_are_inherited_and_kept(load):
    def attributes(**values):
        return x("attributes", *(x("attribute", name=key, value=text) for key, text in values.items()))

    event = define("basic-event", "d", x("label", "Dust"), attributes(room="7", flavor="undeveloped"), 0.5)
    found = load(model(ref("d"), define("component", "k", attributes(room="1", train="B"), event))).components["d"]
    assert (found.label, found.undeveloped, found.attributes) == ("Dust", True, {"room": "7", "train": "B"})


def test_several_files_make_one_model_and_each_top_a_diagram(load):
    other = x("opsa-mef", x("label", "Plant"), define("fault-tree", "G", define("gate", "U", C)))
    result = pathcut.analyze(project := load(model(A), other), diagram="G")
    assert (result["Q"], project.title) == (0.5, "Plant")
    assert result["warnings"] == ["The Open-PSA model has several top events, and each is a diagram: F, G."]


def test_what_is_not_used_is_named(load):
    unused = (
        define("event-tree", "E"),
        define("alignment", "N"),
        define("parameter", "p", x("test-initiating-event", name="I")),
    )
    (warning,) = pathcut.analyze(load(model(A, *unused)))["warnings"]
    assert "<define-event-tree>, <define-alignment>, parameter “p”" in warning


def test_long_chains_of_gates_and_parameters(load, q_of):
    gates = [define("gate", f"g{n}", x("or", ref(f"g{n + 1}") if n < 9999 else B, A)) for n in range(10_000)]
    parameters = [define("parameter", f"p{n}", ref(f"p{n + 1}", "parameter") if n < 2999 else 0.5) for n in range(3000)]
    assert q_of(load(model(ref("g0"), *gates, *parameters, b=ref("p0", "parameter")))) == pytest.approx(0.55)


@pytest.mark.parametrize(
    ("declared", "encoding"),
    [
        *[("windows-1251", "cp1251"), ("koi8-r", "koi8-r"), ("UTF-8", "utf-16"), ("UTF-8", "utf-8-sig")],
        *[("UTF-16", "utf-16-be"), ("UTF-16", "utf-8"), ("windows-1251", "utf-8"), ("UTF-8", "cp1251")],
    ],
)
def test_encodings(load, declared, encoding):
    text = OPEN_PSA.replace("?>", f' encoding="{declared}"?>').replace("PumpA", "Насос").replace("\n", "\r\n")
    assert "Насос" in load(text, encoding=encoding).components


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (model(A, define("substitution", "s")), "line 4: .*“<define-substitution>”"),
        (model(A, define("extern-library", "s", path="lib")), "line 4: .*“<define-extern-library>”"),
        (model(a=x("extern-function", name="f")), "line 3: .*“<extern-function>”"),
        (model(x("priority-and", A, B)), "line 2: .*“<priority-and>”"),
        (model(x("not", A, B)), "line 2: “<not>” cannot take this many arguments: 2"),
        (model(x("and")), "line 2: “<and>” cannot take this many arguments: 0"),
        (model(x("atleast", A, B, min=3)), "line 2: “min” cannot be above 2"),
        (model(x("atleast", A, B, min="1.5")), "line 2: “min” must be a whole number"),
        (model(x("or", A, ref("b", "gate"))), "line 2: <gate> “b” is not defined. That is the name of a <basic-event>"),
        (model(ref("pmup"), define("basic-event", "pump", 0.1)), "line 2: .*not defined. Did you mean “pump”"),
        (
            model(ref("z"), define("component", "k", define("basic-event", "z", 0.1), role="private")),
            "line 2: .*not defined",
        ),
        (
            model(x("or", A, ref("d", "basic-event")), define("basic-event", "d")),
            "line 4: “d” is used but has no probability",
        ),
        (model(A, define("gate", "a", B)), "line 4: “a” is defined twice"),
        (model(A, define("gate", "U", B, role="secret")), "line 4: “role” is “secret”"),
        (model(A, group("MGL", "ab", 0.3, 0.1)), "line 3: “a” has a probability of its own"),
        (model(a=2), "line 3: element “a”: q must be between"),
        *[
            (model(a=x("float", value=text)), f"line 3: “{text}” is not a number")
            for text in ("high", "1,000", "NaN", "1e999")
        ],
        (model().replace("</opsa-mef>", ""), "Line 3: this is not well-formed"),
        ('<!DOCTYPE opsa-mef [<!ENTITY x "y">]>' + model(), "line 1: XML entities"),
        ('<!DOCTYPE opsa-mef [<!ATTLIST float value CDATA "1">]>' + model(), "line 1: XML entities"),
        ('<!DOCTYPE opsa-mef SYSTEM "mef.dtd">' + model(a=x("float", value="0.&x;5")), "Line 3: .*undefined entity"),
        (model("<or>" * 300 + A + "</or>" * 300), "line 2: Elements are nested more than 200"),
        (model(a="<abs>" * 50_000 + "<pi/>" + "</abs>" * 50_000), "line 3: Elements are nested more than 200"),
        (model(A, "<model-data>" * 300 + "</model-data>" * 300), "line 4: Elements are nested more than 200"),
        (model(A, *(define("gate", f"t{n}", A) for n in range(2000))), "line 2003: .*at most 2000 top events"),
        ("<html/>", "line 1: This is not an Open-PSA model"),
    ],
    ids=lambda value: value[-40:],
)
def test_refusals(load, text, message):
    with pytest.raises(pathcut.PathcutError, match=rf"part0\.xml: {message}"):
        load(text)
