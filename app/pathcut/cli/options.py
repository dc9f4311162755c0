"""The options that commands share, and the project that they describe."""

import argparse
import json
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any, NoReturn, get_args

from pathcut import load
from pathcut.base.console import as_printed
from pathcut.base.errors import PathcutError, located, with_suggestion
from pathcut.base.i18n import _
from pathcut.base.numbers import parse_number, refuse_thousands_comma
from pathcut.formats.component_fields import measured
from pathcut.formats.json_fields import Fields, checked_number
from pathcut.model.dependencies import checked
from pathcut.model.expressions import exact_value, unknown_parameter
from pathcut.model.project import Method, Project


def _typed_number(text: str) -> Decimal:
    if (number := parse_number(text)) is None or not math.isfinite(number):
        raise argparse.ArgumentTypeError(_("“{text}” is not a number.", text=text[:60]))
    refuse_thousands_comma(text)
    return number


def _real(text: str) -> float:
    return float(_typed_number(text))


def _whole(text: str) -> int:
    if (number := _typed_number(text)) != int(number):
        raise argparse.ArgumentTypeError(_("“{text}” is not a whole number.", text=text[:60]))
    return int(number)


def _name(text: str) -> str:
    return " ".join(text.split())


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a later version adds a similar flag.
        super().__init__(allow_abbrev=False, **settings)
        # So that `type=float` and `type=int` take numbers as people type them, in every command.
        self.register("type", float, _real)
        self.register("type", int, _whole)

    def _get_value(self, action: argparse.Action, arg_string: str) -> Any:
        """A choice in any letter case. This is the one place that the flags of every group pass through."""
        spellings = {str(choice).lower(): str(choice) for choice in action.choices or ()}
        is_flag = bool(action.option_strings) and arg_string not in spellings.values()
        return super()._get_value(
            action, spellings.get(arg_string.strip().lower(), arg_string) if is_flag else arg_string
        )

    def error(self, message: str) -> NoReturn:
        raise PathcutError(f"{message.rstrip('.')}. {_('See “pathcut --help”.')}")


def add_model_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help=_("a project, or Open-PSA XML files"))
    parser.add_argument("--diagram", type=_name, metavar="NAME", help=_("the diagram to use (default: the first)"))
    parser.add_argument("--time", metavar="T", help=_("the mission time, such as 1000 or “2 y”"))
    parser.add_argument("--gamma", metavar="PERCENT", help=_("γ of the γ-percent life (default: 90)"))
    parser.add_argument(
        "--set", action="append", default=[], metavar="PARAMETER=VALUE", help=_("give a parameter another value")
    )
    add_json_option(parser)


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help=_("print one JSON object"))


def part_methods(options: argparse.Namespace, project: Project) -> dict[str, Method]:
    chosen = {name.strip(): method for name, _equals, method in (text.rpartition("=") for text in options.part_method)}
    known = ["majority", "bridge", *project.components]
    for name in chosen.keys() - set(known):
        message = _("--part-method takes majority, bridge or an element's name before the =, not “{name}”.", name=name)
        raise PathcutError(with_suggestion(message, name, known))
    return {name: Fields(chosen, chosen).word(name, get_args(Method)) for name in chosen}


def add_solution_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--part-method",
        action="append",
        default=[],
        metavar="PART=METHOD",
        help=_("the method for the majority or the bridge part, or for the part with this element"),
    )
    parser.add_argument(
        "--key", metavar="COMPONENT", help=_("the key element (default: the one saved, or else the one proposed)")
    )


@contextmanager
def opened_project(options: argparse.Namespace) -> Iterator[Project]:
    """The project with `--set`, `--time` and `--gamma` applied. Errors raised while it is in use name its file."""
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
        time = project.time if options.time is None else measured(options.time, "time", project.time_unit)
        gamma = project.gamma if options.gamma is None else float(exact_value(options.gamma.strip().rstrip("%"), {}))
        changed = replace(project, parameters=parameters, time=time, gamma=gamma)
        yield project if changed == project else checked(changed)


def print_json(result: Mapping[str, object]) -> None:
    """In ASCII, which reads the same whatever code page the console or the next program assumes."""
    print(json.dumps(_without_infinity(result), allow_nan=False))


def _without_infinity(value: object) -> object:
    """JSON has none, so it is written as the string "inf"; and what has no value is null."""
    if isinstance(value, Mapping):
        return {key: _without_infinity(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_without_infinity(entry) for entry in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value


def print_table(rows: Sequence[Sequence[str]]) -> None:
    rows = [list(map(as_printed, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  " + "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def require_suffix(path: Path, suffixes: Sequence[str]) -> str:
    if path.suffix.lower() not in suffixes:
        raise PathcutError(_("“{path}” must end in one of: {suffixes}.", path=path, suffixes=", ".join(suffixes)))
    return path.suffix.lower()


def print_warnings(warnings: list[str]) -> None:
    for warning in warnings:
        print(_("Note: {text}", text=warning))


def print_written(options: argparse.Namespace, warnings: list[str]) -> None:
    if options.json:
        print_json({"output": str(options.output), "warnings": warnings})
    else:
        print(_("Written: {path}", path=options.output))
        print_warnings(warnings)
