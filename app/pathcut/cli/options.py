"""The options that commands share, and the project that they describe."""

import argparse
import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, NoReturn

from pathcut import load
from pathcut.base.errors import PathcutError, located
from pathcut.base.i18n import _
from pathcut.formats.json_fields import checked_number
from pathcut.formats.project_reader import checked
from pathcut.model.expressions import unknown_parameter
from pathcut.model.project import Project


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a later version adds a similar flag.
        super().__init__(allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        raise PathcutError(f"{message}. {_('See “pathcut --help”.')}")


def add_model_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help=_("a project, or Open-PSA XML files"))
    parser.add_argument("--diagram", metavar="NAME", help=_("the diagram to use (default: the first)"))
    parser.add_argument("--time", metavar="T", help=_("mission time; it does not change a fixed probability"))
    parser.add_argument(
        "--set", action="append", default=[], metavar="PARAMETER=VALUE", help=_("give a parameter another value")
    )
    add_json_option(parser)


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help=_("print one JSON object"))


def add_key_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--key", metavar="COMPONENT", help=_("the key element (default: the one saved, or else the one proposed)")
    )


@contextmanager
def opened_project(options: argparse.Namespace) -> Iterator[Project]:
    """The project with `--set` and `--time` applied. Errors raised while it is in use name its file."""
    project = load(*options.files)
    with located(", ".join(map(str, options.files))):
        parameters = dict(project.parameters)
        for assignment in options.set:
            name, equals, value = (piece.strip() for piece in assignment.partition("="))
            if not equals:
                raise PathcutError(_("--set takes PARAMETER=VALUE, not “{text}”.", text=assignment))
            if name not in parameters:
                raise unknown_parameter(name, parameters)
            parameters[name] = checked_number(value, name)
        if options.set or options.time is not None:
            time = project.time if options.time is None else checked_number(options.time, "--time")
            project = checked(replace(project, parameters=parameters, time=time))
        yield project


def print_json(result: Mapping[str, object]) -> None:
    print(json.dumps(result, allow_nan=False))


def print_warnings(warnings: list[str]) -> None:
    for warning in warnings:
        print(_("Note: {text}", text=warning))


def print_written(options: argparse.Namespace, warnings: list[str]) -> None:
    if options.json:
        print_json({"output": str(options.output), "warnings": warnings})
    else:
        print(_("Written: {path}", path=options.output))
        print_warnings(warnings)
