"""Finds the command, sets the language, and turns bad input into one message and exit code 2."""

import gc
import os
import sys
import threading
from collections.abc import Sequence
from importlib import import_module

from pathcut import __version__
from pathcut.base.console import prepare_streams
from pathcut.base.errors import PathcutError
from pathcut.base.files import failure_cause
from pathcut.base.i18n import LANGUAGES, _, set_language, system_language
from pathcut.cli import edit
from pathcut.cli.options import Parser

# Each is a module of this package.
_COMMANDS = (
    "edit",
    "analyze",
    "cuts",
    "solve",
    "report",
    "convert",
    "batch",
    "plot",
    "reserve",
    "improve",
    "optimize",
    "tolerance",
    "sweep",
    "self-test",
)
_RARE_COLLECTION = 200_000


def main(arguments: Sequence[str] | None = None) -> int:
    prepare_streams()
    # Python refuses to print a whole number past 4,300 digits, and a count of cuts can be longer.
    sys.set_int_max_str_digits(100_000)
    if arguments is None and set(sys.argv[1:2]) & set(_COMMANDS) - {"edit", "self-test"}:
        return _as_whole_process(sys.argv[1:])
    return _status(list(sys.argv[1:] if arguments is None else arguments))


def _as_whole_process(arguments: list[str]) -> int:
    # A command is short and frees little, so collecting during its imports and at its exit is wasted.
    gc.set_threshold(_RARE_COLLECTION)
    status = _status(arguments)
    gc.freeze()
    if sum(not thread.daemon for thread in threading.enumerate()) > 1:
        # An attempt that lost the engine's race is still inside an operation that cannot be interrupted.
        sys.stderr.flush()
        os._exit(status)
    return status


def _status(arguments: list[str]) -> int:
    try:
        status = _run(arguments)
        sys.stdout.flush()
        return status
    except PathcutError as error:
        print(f"pathcut: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            print(f"pathcut: {_('The system reports: {cause}.', cause=failure_cause(error))}", file=sys.stderr)
        # Or Python would try to flush into the closed pipe again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0 if isinstance(error, BrokenPipeError) else 2


def _run(arguments: list[str]) -> int:
    early = Parser(add_help=False)
    early.add_argument("--lang", choices=LANGUAGES)
    chosen, arguments = early.parse_known_args(arguments)
    set_language(chosen.lang or system_language())
    if not arguments or arguments[0] not in (*_COMMANDS, "-h", "--help", "--version"):
        edit.refuse_mistyped_command(arguments, _COMMANDS)
        arguments.insert(0, "edit")
    parser = Parser(
        prog="pathcut",
        description=_("Reliability block diagrams and fault trees. Without a command, opens the editor."),
    )
    parser.add_argument("--version", action="version", version=f"pathcut {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    # Importing only the one that runs keeps the start quick.
    wanted = arguments[:1] if arguments[0] in _COMMANDS else _COMMANDS
    modules = {name: import_module(f"pathcut.cli.{name.replace('-', '_')}") for name in wanted}
    for name, module in modules.items():
        command = commands.add_parser(name, help=_(module.SUMMARY), description=_(module.SUMMARY))
        module.configure(command)
        command.add_argument(
            "--lang", choices=LANGUAGES, default=chosen.lang, help=_("the language of messages and reports")
        )
    options = parser.parse_args(arguments)
    return int(modules[options.command].run(options))
