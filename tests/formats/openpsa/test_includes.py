import pytest

import pathcut
from support.open_psa import A, define, model, ref, x

DATA = x("opsa-mef", x("model-data", define("basic-event", "d", 0.25)))


def xinclude(href, **more):
    return x("xi:include", href=href, **more, **{"xmlns:xi": "http://www.w3.org/2001/XInclude"})


@pytest.fixture
def read(tmp_path):
    folder = tmp_path / "Модель 1"
    (folder / "данные").mkdir(parents=True)
    (tmp_path / "outside.xml").write_text(DATA)
    (folder / "данные" / "d d.xml").write_text(DATA, encoding="utf-16")

    def read(include, formula=None, **files):
        for name, text in files.items():
            (folder / f"{name}.xml").write_text(text, encoding="utf-8")
        text = model(formula or ref("d")).replace("</opsa-mef>", f"\n{include}</opsa-mef>")
        (folder / "main.xml").write_text(text, encoding="utf-8")
        return pathcut.load(folder / "main.xml")

    read.folder = folder
    return read


@pytest.mark.parametrize(
    "include",
    [
        x("include", file="данные/d d.xml"),
        x("include", file="данные\\d d.xml") * 2,
        x("include", file="данные/../next.xml"),
        xinclude("данные/d%20d.xml", xpointer="xpointer(/opsa-mef/*)"),
        x("model-data", xinclude("данные/d d.xml", xpointer="xpointer(/opsa-mef/model-data/*[@name='d'])")),
    ],
)
def test_files_in_the_folder_are_read(read, q_of, include):
    assert q_of(read(include, next=x("opsa-mef", x("include", file="данные/d d.xml")))) == 0.25


def test_a_formula_may_be_included(read, q_of):
    assert q_of(read("", x("not", xinclude("part.xml")), part=A)) == 0.9


def test_a_file_that_is_both_given_and_included_counts_once(read, q_of):
    read(x("include", file="more.xml"), more=DATA)
    assert q_of(pathcut.load(read.folder / "more.xml", read.folder / "main.xml")) == 0.25


@pytest.mark.parametrize(
    "name", ["../outside.xml", "..\\outside.xml", "%2e%2e/outside.xml", "{whole}", "file://{whole}", "C:\\a.xml"]
)
def test_nothing_outside_the_folder_is_read(read, tmp_path, name):
    with pytest.raises(pathcut.PathcutError, match=r"main\.xml: line 4: .* within the model's own folder"):
        read(xinclude(name.format(whole=tmp_path / "outside.xml")))


def test_a_link_is_no_way_out(read, tmp_path):
    try:
        (read.folder / "link").symlink_to(tmp_path, target_is_directory=True)
    except OSError:
        pytest.skip("links cannot be made here")
    with pytest.raises(pathcut.PathcutError, match="within the model's own folder"):
        read(x("include", file="link/outside.xml"))


DOUBLING = {f"f{n}": x("model-data", x("include", file=f"f{n + 1}.xml") * 2 * (n < 30)) for n in range(31)}


@pytest.mark.parametrize(
    ("include", "files", "message"),
    [
        (
            x("include", file="b.xml"),
            {"b": x("opsa-mef", x("include", file="main.xml"))},
            "b.xml: line 1: .*main.xml → b.xml → main.xml",
        ),
        (x("include", file="b.xml"), {"b": "\n" + DATA.replace("0.25", "7")}, "b.xml: line 2: element “d”"),
        (x("include", file="none.xml"), {}, "line 4: There is no file “none.xml”"),
        (x("include", file="данные"), {}, "line 4: There is no file"),
        (xinclude("b.xml", xpointer="element(/1/1)"), {"b": DATA}, "line 4: .* selects nothing"),
        (xinclude("b.xml", xpointer="xpointer(/opsa-mef/none)"), {"b": DATA}, "line 4: .* selects nothing"),
        (xinclude("b.xml", parse="text"), {"b": DATA}, "line 4: .*parse="),
        (x("include", file="f0.xml"), DOUBLING, "may have 2000 includes"),
    ],
)
def test_refusals(read, include, files, message):
    with pytest.raises(pathcut.PathcutError, match=message):
        read(include, **files)
