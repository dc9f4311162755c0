import pytest

from pathcut.base.errors import PathcutError
from pathcut.model.expressions import exact_value, parameter_values


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[
            ("1 + 2 * 3", 7),
            ("-2 ** 2", -4),
            ("2 ** -1", 0.5),
            ("2 ** 3 ** 2", 512),
            ("8 / 2 / 2", 2),
            ("5 - 2 - 1", 2),
        ],
        *[("1 < 3 < 2", 0), ("0 < λ <= 2", 1), ("λ == 2 or 1 / (λ - 2)", 1), ("λ != 2 and 1 / (λ - 2)", 0)],
        *[("exp(-lambda * 0)", 1), ("min(3, λ, 4) + max(1, 2)", 4), ("1 < 2 and not 0", 1), ("sqrt(log(1) + 9)", 3)],
    ],
)
def test_arithmetic(text, value):
    assert exact_value(text, {"lambda": 1e-4, "λ": 2}) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *[("1 / 0", "divides by zero"), ("9 ** 9 ** 9", "no finite value"), ("log(0)", "no finite value")],
        *[
            ("rat", "Did you mean “rate”"),
            ("1 +", "neither"),
            ("1 < (2 < 3) < 4", "neither"),
            ("min(0,5, rate)", "with a point"),
        ],
        *[("rate = 1", "“==” instead"), ("1" * 20_000, "at most")],
        *[("__import__('os')", "neither"), ("(" * 400 + "1" + ")" * 400, "at most"), ("(" * 290, "neither")],
    ],
)
def test_refusals(text, cause):
    with pytest.raises(PathcutError, match=cause):
        exact_value(text, {"rate": 1})


def test_parameters_may_use_each_other_but_not_in_a_loop():
    assert parameter_values({"a": "2 * b", "b": 0.25}) == {"a": 0.5, "b": 0.25}
    with pytest.raises(PathcutError, match="a → b → a"):
        parameter_values({"a": "b", "b": "a"})
