"""Reading and writing files without ever leaving one half written."""

import errno
import os
import shutil
import time
import uuid
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from pathcut.base.errors import PathcutError, TooLargeError
from pathcut.base.i18n import _
from pathcut.base.limits import MAX_FILE_MEGABYTES

_DRAFTS = ".pathcut-*.tmp"
_DRAFT_LIFE_SECONDS = 3600
# On Windows a virus scanner or an indexer holds a new file for a moment, and it cannot be renamed meanwhile.
_RETRY_SECONDS = (0.02, 0.1, 0.4) if os.name == "nt" else ()


def read_bytes(path: Path, megabytes: int = MAX_FILE_MEGABYTES) -> bytes:
    limit = megabytes << 20
    try:
        if path.is_dir():
            raise PathcutError(_("This is a folder, not a file."))
        with path.open("rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            # A pipe or a device does not tell its size, and may never end.
            data = None if size > limit else stream.read(-1 if size else limit + 1)
    except FileNotFoundError:
        raise PathcutError(_("There is no such file.")) from None
    except (OSError, ValueError) as error:
        raise PathcutError(_("The file cannot be read ({cause}).", cause=failure_cause(error))) from None
    if data is None or len(data) > limit:
        raise TooLargeError(_("The file is larger than {limit} MB.", limit=megabytes))
    return data


def write_atomically(path: Path, data: bytes | Iterable[bytes]) -> None:
    """Replace the file in one step, so that a failure leaves the old one whole."""
    try:
        _write(Path(os.path.realpath(path)), data)
    except (OSError, ValueError) as error:
        message = _(
            "“{path}” cannot be written ({cause}). Nothing on disk was changed.", path=path, cause=failure_cause(error)
        )
        if isinstance(error, PermissionError) and os.path.isfile(path):  # noqa: PTH113 (this one never raises)
            message += " " + _("If it is open in another program, close it there.")
        raise PathcutError(message) from None


def _write(target: Path, data: bytes | Iterable[bytes]) -> None:
    if target.exists():
        if not (target.is_file() or target.is_dir()):
            raise ValueError(_("it is not an ordinary file"))
        # Replacing would slip past a read-only flag; opening does not.
        target.open("r+b").close()
    _remove_old_drafts(target.parent)
    draft = target.parent / _DRAFTS.replace("*", uuid.uuid4().hex[:8])
    try:
        with draft.open("xb") as stream:
            stream.writelines([data] if isinstance(data, bytes) else data)
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        for seconds in _RETRY_SECONDS:
            with suppress(PermissionError):
                draft.replace(target)
                return
            time.sleep(seconds)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _remove_old_drafts(folder: Path) -> None:
    """A process that is killed while it writes leaves one behind. A fresh one may be a living process's."""
    with suppress(OSError):
        for draft in folder.glob(_DRAFTS.replace("*", "[0-9a-f]" * 8)):
            if time.time() - draft.stat().st_mtime > _DRAFT_LIFE_SECONDS:
                draft.unlink()


def failure_cause(error: OSError | ValueError) -> str:
    """The usual ones in the user's language: the system's own words are English whatever it is."""
    usual = {
        errno.ENOSPC: _("the disk is full"),
        errno.EROFS: _("the disk is read-only"),
        errno.EACCES: _("permission is denied"),
        errno.ENOENT: _("there is no such folder"),
        errno.EISDIR: _("it is a folder"),
    }
    return usual.get(error.errno or 0) or error.strerror or str(error) if isinstance(error, OSError) else str(error)
