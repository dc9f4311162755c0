"""The files of a model, with what they include put in its place. An include never leaves the model's folder."""

import os
import re
from pathlib import Path, PureWindowsPath
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from pathcut.base.errors import PathcutError, TooLargeError, located
from pathcut.base.files import read_bytes
from pathcut.base.i18n import _
from pathcut.base.limits import MAX_FILE_MEGABYTES, MAX_INCLUDE_DEPTH, MAX_INCLUDES, require_few_values
from pathcut.formats.xml_tree import Document, ElementError, attribute

# The second is that of the format's early tools.
ROOTS = ("opsa-mef", "open-psa")

_STEP = r"""/(?:\*|[A-Za-z][\w-]*)(?:\[@[\w-]+=(?:'[^']*'|"[^"]*")\])?"""
_POINTER = re.compile(rf"xpointer\(((?:{_STEP}){{1,20}})\)")
_XML_BASE = "{http://www.w3.org/XML/1998/namespace}base"


class Sources:
    def __init__(self) -> None:
        self._documents: list[tuple[Path, Document]] = []
        self._bytes = self._elements = self._includes = 0
        # The files that are in the model whole, so that a second mention of one adds nothing.
        self._whole: set[Path] = set()
        self.roots: list[Element] = []

    def add(self, path: Path, data: bytes) -> None:
        if (real := Path(os.path.realpath(path))) in self._whole:
            return
        self._whole.add(real)
        document = self._parsed(path, data)
        if (root := document.root).tag not in ROOTS:
            raise ElementError(root, _("This is not an Open-PSA model: its root is <{tag}>.", tag=root.tag))
        self.roots.append(root)
        self._expand(document, path, Path(os.path.realpath(path.parent)), (real,))

    def placed(self, error: ElementError) -> PathcutError:
        path, document = next(pair for pair in self._documents if error.element in pair[1].elements)
        return PathcutError(f"{path}: {_('line {number}', number=document.line_of(error.element))}: {error}")

    def _parsed(self, path: Path, data: bytes) -> Document:
        with located(path):
            self._bytes += len(data)
            if self._bytes > MAX_FILE_MEGABYTES << 20:
                raise TooLargeError(_("The model's files together are over {limit} MB.", limit=MAX_FILE_MEGABYTES))
            document = Document(data)
            self._elements += len(document.elements)
            require_few_values(self._elements)
        self._documents.append((path, document))
        return document

    def _expand(self, document: Document, path: Path, folder: Path, chain: tuple[Path, ...]) -> None:
        if next(document.root.iter("include"), None) is None:
            return
        for parent in document.elements:
            if _XML_BASE in parent.attrib:
                raise ElementError(
                    parent, _("This version of Pathcut cannot calculate with “{what}”.", what="xml:base")
                )
            if parent.tag != "include" and parent.find("include") is not None:
                parent[:] = [
                    element
                    for child in parent
                    for element in (
                        self._included(child, parent, path, folder, chain) if child.tag == "include" else [child]
                    )
                ]

    def _included(
        self, include: Element, parent: Element, source: Path, folder: Path, chain: tuple[Path, ...]
    ) -> list[Element]:
        path, real = _target(include, source, folder)
        if real in chain:
            loop = " → ".join(each.name for each in (*chain[chain.index(real) :], real))
            raise ElementError(include, _("Files include each other in a loop: {loop}.", loop=loop))
        self._includes += 1
        if self._includes > MAX_INCLUDES or len(chain) > MAX_INCLUDE_DEPTH:
            message = _("A model may have {count} includes, nested at most {depth} deep.")
            raise ElementError(include, message.format(count=MAX_INCLUDES, depth=MAX_INCLUDE_DEPTH))
        pointer = include.get("xpointer", "").strip()
        if parent.tag in ROOTS and pointer in ("", "xpointer(/opsa-mef/*)", "xpointer(/*/*)"):
            if real in self._whole:
                return []
            self._whole.add(real)
        with located(path):
            data = read_bytes(real)
        document = self._parsed(path, data)
        self._expand(document, path, folder, (*chain, real))
        if pointer:
            return _pointed_at(include, pointer, document.root)
        return list(document.root) if document.root.tag in ROOTS else [document.root]


def _target(include: Element, source: Path, folder: Path) -> tuple[Path, Path]:
    """The file as messages name it, and as it really is."""
    name = unquote(attribute(include, "href")) if "href" in include.attrib else attribute(include, "file")
    if include.get("parse", "xml") != "xml":
        raise ElementError(include, _("This version of Pathcut cannot calculate with “{what}”.", what='parse="text"'))
    outside = _("“{name}” is not read: only files within the model's own folder can be included.", name=name[:200])
    # Judged by its text first: on Windows even a look at a network path would open a connection.
    if PureWindowsPath(name).anchor or ":" in name or "\0" in name:
        raise ElementError(include, outside)
    path = source.parent / name.replace("\\", "/")
    if not (real := Path(os.path.realpath(path))).is_relative_to(folder):
        raise ElementError(include, outside)
    if not os.path.isfile(real):  # noqa: PTH113 (this one never raises)
        raise ElementError(include, _("There is no file “{name}” to include.", name=name[:200]))
    return path, real


def _pointed_at(include: Element, pointer: str, root: Element) -> list[Element]:
    above = Element("")
    above.append(root)
    if not (found := (path := _POINTER.fullmatch(pointer)) and above.findall(f".{path[1]}")) and (
        not path or len(root)
    ):
        message = _("“{pointer}” selects nothing. Only a plain path is read, such as xpointer(/opsa-mef/*).")
        raise ElementError(include, message.format(pointer=pointer[:200]))
    return found or []
