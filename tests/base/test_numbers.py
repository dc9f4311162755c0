from decimal import Decimal

import pytest

from pathcut.base.i18n import set_language
from pathcut.base.numbers import format_count, format_number, format_probability, natural_key, parse_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[("0,95", "0.95"), (" .5\u00a0", "0.5"), ("95 %", "0.95"), ("1E-06", "1e-6"), ("1е-6", "1e-6")],
        *[("0,5·10^-6", "5e-7"), ("2 * 10**−3", "0.002"), ("1.5·10⁻¹⁸", "1.5e-18")],
    ],
)
def test_numbers_as_people_type_them(text, value):
    assert parse_number(text) == Decimal(value)


@pytest.mark.parametrize("text", ["", "nan", "inf", "0,9,5", "0.9 5", "0 .9", "1_000", "1e999999999", "2*100", "p"])
def test_what_is_not_one_number(text):
    assert parse_number(text) is None


@pytest.mark.parametrize(
    ("q", "text"),
    [
        (0.02152, "0.97848"),
        (4e-5, "0.99996"),
        (1.23456e-8, "0.99999998765"),
        (1e-18, "1 − 1·10⁻¹⁸"),
        (0, "1"),
        (1, "0"),
    ],
)
def test_a_probability_is_never_rounded_to_one(q, text):
    assert format_probability(1 - q, q) == text


def test_a_shown_number_reads_back_in_any_language():
    set_language("uk")
    assert format_number(1.5e-7) == "1,5·10⁻⁷"
    assert parse_number(format_number(1.5e-7)) == Decimal("1.5e-7")


def test_counts_are_exact_and_names_sort_naturally():
    assert format_count(10**20 + 1).replace("\u00a0", "") == "100000000000000000001"
    assert sorted(["e10", "10", "E9", "2"], key=natural_key) == ["2", "10", "E9", "e10"]
