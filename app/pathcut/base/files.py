"""Reading and writing files without ever leaving one half written."""

import codecs
import os
import shutil
import uuid
from contextlib import suppress
from pathlib import Path

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _

MAX_FILE_MEGABYTES = 100

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    limit = MAX_FILE_MEGABYTES << 20
    try:
        if path.stat().st_size > limit:
            raise PathcutError(_("The file is larger than {limit} MB.", limit=MAX_FILE_MEGABYTES))
        return path.read_bytes()
    except FileNotFoundError:
        raise PathcutError(_("There is no such file.")) from None
    except OSError as error:
        raise PathcutError(_("The file cannot be read ({cause}).", cause=error.strerror)) from None


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, gives away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    return {0: "utf-16-be", 1: "utf-16-le"}.get(data[:2].find(0))


def decode(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        message = _("Line {line} is not {encoding} text. Save the file as UTF-8.", line=line, encoding=encoding)
        raise PathcutError(message) from None
    except LookupError:
        raise PathcutError(_("The encoding “{name}” is unknown.", name=encoding)) from None


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file in one step, so that a failure leaves the old one whole."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".pathcut-{uuid.uuid4().hex[:8]}.tmp"
    try:
        if target.exists():
            # Replacing would slip past a read-only flag; opening does not.
            target.open("r+b").close()
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        message = _(
            "“{path}” cannot be written ({cause}). Nothing on disk was changed.",
            path=path,
            cause=error.strerror or error,
        )
        raise PathcutError(message) from None
