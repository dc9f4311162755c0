"""A formula as the row of tokens that text, LaTeX, HTML, PDF and Word are all written from."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Literal, NamedTuple

from pathcut.base.numbers import format_number, format_probability, lowered, parse_number, raised
from pathcut.solutions.formulas import (
    Beside,
    Call,
    Constant,
    Equation,
    Expression,
    Negative,
    OneMinus,
    Power,
    Product,
    Quantity,
    Ratio,
    Sum,
    Words,
    evaluated,
)


class Token(NamedTuple):
    # A "word" is upright, and a "sign" has no space around it.
    kind: Literal["letter", "word", "number", "operator", "sign", "bracket"]
    text: str
    below: str = ""
    above: str = ""


_EQUALS, _MINUS, _PLUS, _TIMES = (Token("operator", sign) for sign in "=−+·")
_OPEN, _CLOSE = Token("bracket", "("), Token("bracket", ")")
_SUM, _PRODUCT, _ATOM = range(3)
_RESULT_DIGITS, _CONSTANT_DIGITS, _MOST_DIGITS = 6, 12, 15


def _text(value: float, complement: float | None, digits: int) -> str:
    return format_number(value, digits) if complement is None else format_probability(value, complement, digits)


def _as_printed(quantity: Quantity, digits: int) -> Fraction:
    whole, minus, rest = _text(quantity.value, quantity.complement, digits).rpartition(" − ")
    number = parse_number(rest)
    if number is None:
        raise ValueError(rest)
    return int(whole) - Fraction(number) if minus else Fraction(number)


def _digits_needed(equation: Equation, expression: Expression) -> int:
    """The fewest with which a reader who keys the line into a calculator gets the result that it shows."""
    result = equation.result
    shown = _text(result.value, result.complement, _RESULT_DIGITS)
    for digits in range(_RESULT_DIGITS, _MOST_DIGITS):
        try:
            value = evaluated(expression, partial(_as_printed, digits=digits))
        except (ArithmeticError, ValueError):
            continue
        complement = None if result.complement is None else float(1 - value)
        if (complement or 0) >= 0 and _text(float(value), complement, _RESULT_DIGITS) == shown:
            return digits
    return _MOST_DIGITS


def tokens(equation: Equation) -> list[Token]:
    stages = [_written(equation.left or equation.result, None)[0]]
    if (expression := equation.expression) is not None:
        stages.append(_written(expression, None)[0])
        if equation.with_numbers:
            stages.append(_written(expression, _digits_needed(equation, expression))[0])
    if equation.with_result:
        stages.append(_written(equation.result, _RESULT_DIGITS)[0])
    rest = [stage for before, stage in pairwise(stages) if stage != before]
    return [*stages[0], Token("operator", equation.relation), *_joined(rest, _EQUALS)]


def _joined(rows: list[list[Token]], sign: Token) -> list[Token]:
    return [token for row in rows for token in (sign, *row)][1:]


def _number(quantity: Quantity, digits: int) -> tuple[list[Token], int]:
    text = _text(abs(quantity.value), quantity.complement, digits)
    row = [Token("sign", "−")] if quantity.value < 0 else []
    for piece in re.split(r" ?([−·]) ?", text):
        figures = re.match(r"[0-9.,∞]*", piece)
        assert figures is not None
        row.append(
            Token("number", figures[0], above=lowered(piece[figures.end() :]))
            if figures[0]
            else Token("operator", piece)
        )
    return row, _SUM if _MINUS in row or quantity.value < 0 else _PRODUCT if _TIMES in row else _ATOM


def _figure(number: int | Constant) -> tuple[list[Token], int]:
    if isinstance(number, int):
        return [Token("number", str(number))], _ATOM
    return _number(Quantity("", number.value), _CONSTANT_DIGITS)


def _operand(expression: Expression, digits: int | None, needed: int) -> list[Token]:
    row, binding = _written(expression, digits)
    return row if binding >= needed else [_OPEN, *row, _CLOSE]


def _written(expression: Expression, digits: int | None) -> tuple[list[Token], int]:
    """The tokens, in symbols if there are no `digits`, and how tightly they hold together."""
    match expression:
        case int() | Constant():
            return _figure(expression)
        case Quantity(letter, index=index, case=case):
            return (
                _number(expression, digits)
                if digits
                else ([Token("letter", letter, index, case and f"({case})")], _ATOM)
            )
        case Sum((only,)) | Product((only,)) | Power(only, 1):
            return _written(only, digits)
        case Sum(terms):
            row = _operand(terms[0], digits, _SUM if isinstance(terms[0], Negative) else _PRODUCT)
            for term in terms[1:]:
                row += (
                    [_MINUS, *_operand(term.inner, digits, _PRODUCT)]
                    if isinstance(term, Negative)
                    else [_PLUS, *_operand(term, digits, _PRODUCT)]
                )
            return row, _SUM
        case Product(factors):
            return _joined([_operand(factor, digits, _PRODUCT) for factor in factors], _TIMES), _PRODUCT
        case OneMinus(inner):
            return [Token("number", "1"), _MINUS, *_operand(inner, digits, _PRODUCT)], _SUM
        case Negative(inner):
            return [Token("sign", "−"), *_operand(inner, digits, _PRODUCT)], _SUM
        case Ratio(above, below):
            return [*_operand(above, digits, _PRODUCT), Token("sign", "/"), *_operand(below, digits, _ATOM)], _PRODUCT
        case Power(base, exponent):
            *row, last = _operand(base, digits, _ATOM)
            power = (
                str(exponent)
                if isinstance(exponent, int)
                else format_number(exponent.value, 12)
                if digits
                else exponent.letter
            )
            return [*row, last._replace(above=power)], _PRODUCT
        case Call(function, argument):
            return [Token("word", function), _OPEN, *_written(argument, digits)[0], _CLOSE], _ATOM
        case Words(text, below, above):
            return [Token("letter" if len(text) == 1 and text.isalpha() else "word", text, below, above)], _ATOM
        case Beside(parts):
            return [token for part in parts for token in _written(part, digits)[0]], _PRODUCT


def plain_text(equation: Equation) -> str:
    def text(token: Token) -> str:
        if token.kind == "operator":
            return token.text if token == _TIMES else f" {token.text} "
        is_raisable = re.fullmatch(r"−?[0-9]*", token.above)
        above = (
            raised(token.above) if is_raisable else token.above if token.above.startswith("(") else f"^{token.above}"
        )
        above = f"^({token.above})" if above.startswith("^") and "−" in above else above
        return token.text + (f"[{token.below}]" if token.below else "") + above + " " * (token.text in ("∫", "Σ"))

    return "".join(map(text, tokens(equation)))


_LATEX = {
    **{
        "·": r"\cdot ",
        "−": "-",
        "≈": r"\approx ",
        "≤": r"\le ",
        "≥": r"\ge ",
        "∫": r"\int",
        "∞": r"\infty ",
        ",": "{,}",
    },
    **{"λ": r"\lambda ", "μ": r"\mu ", "σ": r"\sigma ", "τ": r"\tau ", "β": r"\beta ", "η": r"\eta ", "θ": r"\theta "},
    **{"φ": r"\varphi ", "Φ": r"\Phi ", "Γ": r"\Gamma ", "δ": r"\delta ", "Σ": r"\sum"},
}
_LATEX_TEXT = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"} | {
    c: f"\\{c}" for c in "#$%&_{}"
}


def latex(equation: Equation) -> str:
    def maths(text: str) -> str:
        return f"\\{text}" if text in ("exp", "ln") else text.translate(str.maketrans(_LATEX))

    def written(token: Token) -> str:
        is_plain = token.below.isascii() and token.below.isalnum()
        below = token.below if is_plain else f"\\text{{{token.below.translate(str.maketrans(_LATEX_TEXT))}}}"
        row = (
            maths(token.text)
            + (f"_{{{below}}}" if token.below else "")
            + (f"^{{{maths(token.above)}}}" if token.above else "")
        )
        return f" {row.strip()} " if token.kind == "operator" else row

    return "".join(map(written, tokens(equation)))


def _width(token: Token) -> float:
    """In ems of a Times-like font, erring on the wide side."""
    if token.kind == "operator":
        return 0.75 if token == _TIMES else 1.25
    script = max(len(token.below) * (0.4 if token.below.isdigit() else 0.48), len(token.above) * 0.38)
    return {"letter": 0.58, "bracket": 0.38}.get(token.kind, 0.52 * len(token.text)) + script


def broken(row: Sequence[Token], ems: float) -> list[list[Token]]:
    """Lines no wider than `ems`, broken at the loosest sign within reach; the sign is repeated on the next line."""
    lines, rest = [], list(row)
    while sum(map(_width, rest)) > ems:
        used, depth = 0.0, 0
        choices: list[tuple[float, int]] = []
        for index, token in enumerate(rest):
            used += _width(token)
            depth += (token.text == "(") - (token.text == ")") if token.kind == "bracket" else 0
            if used > ems and choices:
                break
            if token.kind == "operator" and index > 1 and not (token == _TIMES and rest[index + 1].text == "10"):
                looseness = {"=": 0.6, "·": 0.0}.get(token.text, 0.3) - 0.6 * max(depth, 0)
                is_stub = used < 0.3 * ems or rest[index - 2] == _OPEN
                choices.append((used / ems + looseness - 9 * is_stub, index))
        if not choices:
            break
        index = max(choices)[1]
        sign = Token("operator", "×") if rest[index] == _TIMES else rest[index]
        lines.append([*rest[:index], sign])
        rest = [sign, *rest[index + 1 :]]
    return [*lines, rest]
