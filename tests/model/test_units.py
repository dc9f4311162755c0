import pytest

from pathcut.base.errors import PathcutError
from pathcut.model.units import parse_rate, parse_time


@pytest.mark.parametrize(
    ("text", "rate"),
    [
        ("1e-6", 1e-6),
        ("0,5·10^-6", 5e-7),
        ("500 FIT", 5e-7),
        ("2e-6 1/h", 2e-6),
        ("0,876/y", 1e-4),
        ("3·10⁻⁵ ч⁻¹", 3e-5),
        ("11/h", 11),
        ("2 * base", "2 * base"),
        ("2/k", "2/k"),
        ("5 h", "5 h"),
    ],
)
def test_rates(text, rate):
    assert parse_rate(text, "h") == rate


@pytest.mark.parametrize(
    ("text", "unit", "time"), [("2 y", "h", 17520), ("30 мин", "h", 0.5), ("36h", "d", 1.5), ("9 km", "km", 9)]
)
def test_times(text, unit, time):
    assert parse_time(text, unit) == time


@pytest.mark.parametrize(
    ("text", "unit", "message"), [("1 год", "h", "a year or an hour"), ("5 h", "km", "cannot be converted")]
)
def test_units_that_cannot_be_taken_for_granted(text, unit, message):
    with pytest.raises(PathcutError, match=message):
        parse_time(text, unit)
