"""Running Typst on one of our templates. Users' text reaches it as JSON data, never as markup."""

import json
from functools import cache
from typing import TYPE_CHECKING, Literal

from pathcut.base.resources import RESOURCES, drawing_font_file

if TYPE_CHECKING:
    import typst


@cache
def _fonts() -> "typst.Fonts":
    import typst

    return typst.Fonts(font_paths=[str(drawing_font_file().parent)])


def typeset(template: str, data: object, kind: Literal["pdf", "png"], ppi: float | None = None) -> bytes:
    (result,) = typeset_pages(template, data, kind, ppi)
    return result


def typeset_pages(template: str, data: object, kind: Literal["pdf", "png"], ppi: float | None = None) -> list[bytes]:
    """One PDF, or a PNG for each page."""
    import typst

    source = (RESOURCES / "templates" / template).read_bytes()
    result = typst.compile(source, font_paths=_fonts(), format=kind, ppi=ppi, sys_inputs={"data": json.dumps(data)})
    assert result is not None
    return [result] if isinstance(result, bytes) else result
