"""Users' text in the files that are XML inside: Word's, Excel's and Open-PSA."""

import re

# The contents of a character class.
NOT_IN_XML = "\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff"


def storable(text: str, mark: str = "�") -> str:
    """XML cannot hold control characters; each leaves a mark."""
    return re.sub(f"[{NOT_IN_XML}]", mark, text)
