"""Labels and attributes, and the attributes in which an exported file keeps what the format has no place for."""

from collections.abc import Collection
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from pathcut.base.i18n import _
from pathcut.base.limits import MAX_TEXT_LENGTH
from pathcut.formats.xml_tree import ElementError, attribute

DEFAULT_MISSION_HOURS = 8760.0
DESCRIPTIONS = ("label", "attributes")

OWN_PREFIX = "pathcut-"
# A name that is no identifier; percent-encoded where XML could not hold it.
ORIGINAL_NAME = "pathcut-name"
# Marks the parameter that stands for the mission time. Its value is the unit.
MISSION_TIME = "pathcut-mission-time"


def short(element: Element, text: str) -> str:
    if len(text) > MAX_TEXT_LENGTH:
        raise ElementError(element, _("A name or a label may have at most {limit} characters.", limit=MAX_TEXT_LENGTH))
    return text


def listed(names: Collection[str], most: int = 5, between: str = ", ") -> str:
    """The first few, for a message."""
    return between.join([*(name[:100] for name in list(names)[:most]), *(["…"] if len(names) > most else [])])


def label_of(element: Element) -> str:
    return short(element, " ".join(word for label in element.findall("label") for word in (label.text or "").split()))


def attributes_of(element: Element) -> dict[str, str]:
    return {
        short(entry, attribute(entry, "name")): short(entry, entry.get("value", ""))
        for group in element.findall("attributes")
        for entry in group
    }


def original_name(element: Element, key: str = ORIGINAL_NAME) -> str | None:
    name = unquote(attributes_of(element).get(key, ""))
    return name if name.strip() and "\0" not in name else None


def content_of(element: Element) -> Element | None:
    """The formula or the expression inside a definition."""
    inner = [child for child in element if child.tag not in DESCRIPTIONS]
    if len(inner) > 1:
        raise _not_one(element)
    return inner[0] if inner else None


def required_content(element: Element) -> Element:
    if (inner := content_of(element)) is None:
        raise _not_one(element)
    return inner


def _not_one(element: Element) -> ElementError:
    name = element.get("name", f"<{element.tag}>")
    return ElementError(element, _("“{name}” must hold exactly one formula or value.", name=name))


def unsupported(element: Element) -> ElementError:
    return ElementError(element, _("This version of Pathcut cannot calculate with “{what}”.", what=f"<{element.tag}>"))


def miscounted(element: Element) -> ElementError:
    message = _("“{name}” cannot take this many arguments: {count}.", name=f"<{element.tag}>", count=len(element))
    return ElementError(element, message)


def truth_of(element: Element) -> bool:
    if element.tag not in ("constant", "bool"):
        raise unsupported(element)
    value = attribute(element, "value").lower()
    if value not in ("true", "false", "1", "0"):
        raise ElementError(element, _("“{key}” must be true or false.", key="value"))
    return value in ("true", "1")


def whole_attribute(element: Element, name: str) -> int:
    text = attribute(element, name).removeprefix("+").removesuffix(".0")
    if not (text.isascii() and text.isdecimal() and len(text) < 10):
        raise ElementError(element, _("“{key}” must be a whole number, but it is {value}.", key=name, value=text[:40]))
    return int(text)
