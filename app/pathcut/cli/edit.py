"""`pathcut [FILE]`: opens the editor."""

import argparse
import gc
from collections.abc import Iterable
from pathlib import Path

from pathcut.base.errors import PathcutError, with_suggestion
from pathcut.base.i18n import N_, _

SUMMARY = N_("open the editor")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help=_("a project, or Open-PSA XML files"))


def refuse_mistyped_command(arguments: list[str], commands: Iterable[str]) -> None:
    """A bare word that names no file is a slip of the hand, not a wish to open the editor."""
    if arguments and arguments[0][:1].isalpha() and not (word := Path(arguments[0])).suffix and not word.exists():
        message = _("“{name}” is neither a command nor a file.", name=word)
        raise PathcutError(with_suggestion(message, arguments[0], commands))


def run(options: argparse.Namespace) -> int:
    gc.disable()  # the editor collects on a timer of its own, and its imports leave nothing to collect
    from pathcut.ui.system_check import require_display

    require_display()
    from pathcut.ui.application import run_editor

    return run_editor(options.files, options.lang)
