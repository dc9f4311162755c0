"""A line of a formula as an equation that Word can edit."""

from collections.abc import Sequence
from xml.sax.saxutils import escape

from pathcut.base.xml_text import storable
from pathcut.solutions.notation import Token

_NAMESPACES = (
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" '
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
)


def _run(text: str, *, is_maths: bool = False) -> str:
    look = (
        '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
        if is_maths
        else "<m:rPr><m:nor/></m:rPr>"
    )
    return f'<m:r>{look}<m:t xml:space="preserve">{escape(storable(text))}</m:t></m:r>'


def _script(text: str) -> str:
    # LibreOffice turns text into a quoted string without escaping the quotes in it.
    return _run(text.replace('"', "″").replace("\\", "⧵"))


def _token(token: Token, *, is_inside: bool) -> str:
    """LibreOffice shows an error for a sign with no operand or a bracket with no pair, unless they are text."""
    if token.kind == "operator":
        sign = token.text.replace("·", "⋅")
        return _run(sign.replace("−", "-"), is_maths=True) if is_inside else _run(f" {sign} ")
    base = _run(token.text, is_maths=token.kind == "letter")
    below = token.below and f"<m:sub>{_script(token.below)}</m:sub>"
    above = token.above and f"<m:sup>{_script(token.above)}</m:sup>"
    tag = "m:s" + ("Sub" if below else "") + ("Sup" if above else "")
    return f"<{tag}><m:e>{base}</m:e>{below}{above}</{tag}>" if below or above else base


def omml(line: Sequence[Token]) -> str:
    body = "".join(_token(token, is_inside=0 < index < len(line) - 1) for index, token in enumerate(line))
    return f"<m:oMath {_NAMESPACES}>{body}</m:oMath>"
