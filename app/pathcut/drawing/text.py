"""Measuring and fitting text without a display, from the font file itself."""

from functools import cache, lru_cache

from pathcut.base.resources import drawing_font_file


@cache
def _advances() -> dict[str, float]:
    from fontTools.ttLib import TTFont

    with TTFont(drawing_font_file(), lazy=True) as font:
        em, metrics = font["head"].unitsPerEm, font["hmtx"].metrics
        return {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}


@lru_cache(maxsize=1 << 14)
def text_width(text: str, size: float) -> float:
    advances = _advances()
    return size * sum(advances.get(character, 1.0) for character in text)


def printable(text: str) -> str:
    """One line that XML can hold."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def _fitting_length(text: str, size: float, width: float) -> int:
    used = 0.0
    for length, character in enumerate(text):
        used += text_width(character, size)
        if used > width:
            return max(length, 1)
    return len(text)


def wrapped(text: str, size: float, width: float, max_lines: int) -> list[str]:
    """Lines no wider than `width`; the last ends in … if the text goes on."""
    lines: list[str] = []
    rest = printable(text).strip()
    while rest and len(lines) < max_lines:
        length = _fitting_length(rest, size, width)
        if length < len(rest) and len(lines) == max_lines - 1:
            return [*lines, rest[: _fitting_length(rest, size, width - size)].rstrip() + "…"]
        if length < len(rest) and (space := rest.rfind(" ", 0, length + 1)) > 0:
            length = space
        lines.append(rest[:length])
        rest = rest[length:].lstrip()
    return lines


def shrunk_size(text: str, size: float, width: float) -> float:
    """The largest size up to `size` at which the text is no wider than `width`."""
    return min(size, int(10 * width / (text_width(text, 1.0) or 1)) / 10)
