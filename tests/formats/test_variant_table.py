import io

import openpyxl
import pytest

from pathcut.base.errors import PathcutError
from pathcut.formats.variant_table import parse_variants
from pathcut.model.components import Fixed

LAWS = {"1": Fixed("p", 0.9), "2": Fixed("p", 0.8), "3": Fixed("q", 0.05)}
TEACHERS = """Таблица 1 – Варианты заданий;;;;;;;

Номер варианта;Номер схемы;Вероятность безотказной работы р;;Вероятность отказа q;Метод расчёта;;
;;1;2;3;всей схемы;мажоритарной схемы;мостиковой схемы
1;2;3;4;5;6;7;8
;;;;;;;
7;4;0,9;0,8;0,05;дерево отказов;прямого перебора;минимальных сечений
"""


def read(text):
    return parse_variants(text.encode())


def workbook(rows, merged=(), formats=None):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    for cell, number_format in (formats or {}).items():
        book.active[cell].number_format = number_format
    book.save(stream)
    return parse_variants(stream.getvalue())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "windows-1251", "utf-16"])
@pytest.mark.parametrize("delimiter", ";\t")
def test_a_teachers_table_is_read_as_saved(encoding, delimiter):
    table = parse_variants(TEACHERS.replace(";", delimiter).replace("\n", "\r\n").encode(encoding))
    (variant,) = table.variants
    assert (variant.name, variant.scheme, variant.laws) == ("7", "4", LAWS)
    assert variant.methods == {"whole": "fault-tree", "majority": "enumeration", "bridge": "cuts"}
    assert table.errors == table.warnings == []


@pytest.mark.parametrize(
    "text",
    [
        "variant,p1,p2,q3\n1,0.9,0.8,0.05",
        'Variant No.,P_1,p(2),q 3\n1,"0,9",80%,5e-2',
        "№ варіанта;р1;Р₂;q3(t)\n1;0,9;0,8;0,05",
        "№ п/п;p1;p2;q3, %\n1;0,9;0,8;5",
        "№;Вар.;p1;p2;q3\n5;1;0,9;0,8;0,05",
        "Variant;p1;p2;q3\n1,00;0,90;0,80;0,05",
        "sep=;\n;;;;\n;Variant;p1;p2;q3\n;1;0.9;0.8;0.05",
        "Variant;Element;;\n;1;2;3\n;p;p;q\n1;0.9;0.8;0.05",
        ";p;;q\nVariant;1;2;3\n1;0.9;0.8;0.05",
        "Номер;Елементи схеми;;\nваріанта;Імовірність безвідмовної роботи;;Імовірність відмови\n;1;2;3\n1;.9;.8;.05",
        "Variant;Probability p or q;;\n;pi;;qi\n;1;2;3\n1;0.9;0.8;0.05",
        "Variant;p1;q1;p2;q3\n1;0.9;0.1;0.8;0.05\nVariant;p1;q1;p2;q3",
    ],
)
def test_headers(text):
    table = read(text)
    assert [(variant.name, variant.laws) for variant in table.variants] == [("1", LAWS)]
    assert not table.errors


def test_elements_with_names():
    for text in ("Variant;p Pump A;q(Valve)\n1;0.9;0.1", "Variant;p;q\n;Pump A;Valve\n1;0.9;0.1"):
        assert read(text).variants[0].laws == {"Pump A": Fixed("p", 0.9), "Valve": Fixed("q", 0.1)}


def test_merged_cells_and_percentages_of_a_workbook():
    rows = [["Variants"], ["Variant", "Scheme", "p", None, "q"], [None, None, 1, 2, 3]]
    rows += [[1, 4, 0.9, 0.8, 0.05], [2.0, None, "0,9", 0.1 + 0.7, 0.05]]
    table = workbook(rows, ["A1:E1", "A2:A3", "B2:B3", "C2:D2", "B4:B5"], {"E4": "0%"})
    assert [(each.name, each.scheme, each.laws) for each in table.variants] == [("1", "4", LAWS), ("2", "4", LAWS)]


def test_a_formula_without_a_value_is_named():
    table = workbook([["Variant", "q1"], [1, "=1-0.9"], [2, 0.1]])
    assert [variant.name for variant in table.variants] == ["2"]
    assert table.errors[0].text.startswith("variant “1”, row 2, column B: The formula has no saved value")


@pytest.mark.parametrize(
    ("row", "error"),
    [
        ("2,O.9,0.1,", "variant “2”, row 3, column B: “O.9” is not a number"),
        ("2,0.9,1.5,", "variant “2”, row 3, column C: q must be between 0 and 1"),
        ("2,0.9,0.1,guess", "variant “2”, row 3, column D: “guess” is not one of the methods"),
        ("1,0.9,0.1,", "row 3, column A: Variant “1” is in row 2 already"),
        (",0.9,0.1,", "row 3, column A: The variant has no number"),
        ("2,0,9,0,1,", "variant “2”, row 3, column E: The column has no title"),
    ],
)
def test_a_bad_cell_spoils_only_its_row(row, error):
    table = read(f"Variant,p1,q2,Method\n1,0.9,0.1,paths\n{row}\n3,0.9,0.1,")
    assert [variant.name for variant in table.variants] == ["1", "3"]
    assert [each.text[: len(error)] for each in table.errors] == [error]


def test_rows_under_another_header_are_not_read_by_the_first():
    table = read("Variant;p1;p2\n1;0.9;0.9\nVariant;q1;q2\n2;0.1;0.1")
    assert len(table.variants) == 1
    assert "different header" in table.errors[0].text


def test_what_is_passed_over_is_said():
    table = read("Variant;Student;q1\n1;Ann;0.1\nSigned: the teacher")
    assert table.warnings == ["Column B (“Student”) is not used.", "Row 3 (“Signed: the teacher”) is passed over."]


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("", "No header"),
        ("PK\x03\x04 broken", "cannot be read as a table"),
        ("Variant;q1", "no variants"),
        ("Variant;1;2\n1;0.9;0.1", "column B: The header does not say"),
        ("Variant;;p;;q\n;1;2;3;4\n1;0.9;0.9;0.1;0.1", "column B: The header does not say"),
        ("Variant;q1;Q1\n1;0.1;0.2", "column C: It has the same meaning as column B"),
        ("Вариант;Интенсивность отказов;\n;1;2\n1;0,1;0,2", "Only plain probabilities"),
        ("Variant;q·10^-3;\n;1;2\n1;0.1;0.2", "Only plain probabilities"),
    ],
)
def test_a_header_that_could_be_misread_is_refused(text, error):
    with pytest.raises(PathcutError, match=error):
        read(text)


@pytest.mark.parametrize("titles", ["λ1;λ2", "Lambda1;Lambda2;t, h", "Интенсивность отказов насоса;x"])
def test_rates_are_not_to_be_retitled_as_probabilities(titles):
    with pytest.raises(PathcutError, match=r"not failure rates|not rates"):
        read(f"Variant;{titles}\n1;1e-4;2e-4")


def test_a_bad_number_is_repeated_as_it_was_typed():
    errors = read("Variant;p1;q2, %\n1;9,5;150").errors
    assert [error.text.rpartition("it is ")[2] for error in errors] == ["9,5.", "150 %."]
