"""Bring resources/translations/*.po in step with the source: new messages are added empty, old ones dropped."""

import ast
from collections.abc import Iterator
from pathlib import Path

import polib

from pathcut.base.i18n import LANGUAGES
from pathcut.formats.loading import load_project
from pathcut.ui.examples import reworded

ROOT = Path(__file__).resolve().parent.parent
CATALOGUES = {code: ROOT / "resources" / "translations" / f"{code}.po" for code in LANGUAGES if code != "en"}


def _marked(path: Path) -> Iterator[str]:
    """From the syntax tree, which unlike xgettext also sees calls inside f-strings."""
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    calls = [node for node in nodes if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("_", "N_")]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        if isinstance(call.args[0], ast.Constant):
            yield str(call.args[0].value)


def _worded(path: Path) -> Iterator[str]:
    """The words of an example; names such as 3 or G1 are the same in every language."""
    texts: list[str] = []

    def note(text: str) -> str:
        texts.append(text)
        return text

    reworded(load_project([path]), note)
    return (text for text in texts if any(map(str.islower, text)))


def messages() -> list[str]:
    sources = (("app/**/*.py", _marked), ("resources/examples/*.pathcut", _worded))
    found = (text for pattern, extract in sources for path in sorted(ROOT.glob(pattern)) for text in extract(path))
    return list(dict.fromkeys(found))


def main() -> None:
    for path in CATALOGUES.values():
        catalogue = polib.pofile(str(path), wrapwidth=120)
        old = {entry.msgid: entry for entry in catalogue}
        catalogue[:] = [old.get(message) or polib.POEntry(msgid=message) for message in messages()]
        catalogue.save()
        print(f"{path.name}: {len(catalogue.untranslated_entries())} to translate")


if __name__ == "__main__":
    main()
