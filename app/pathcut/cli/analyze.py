"""`pathcut analyze`."""

import argparse
from typing import Any

from pathcut._api import DEFAULT_SET_LIMIT, PARTS, analyze
from pathcut.base.i18n import N_, _
from pathcut.base.numbers import format_count, format_number
from pathcut.cli.options import add_model_options, opened_project, print_json, print_table, print_warnings
from pathcut.design.group_size import BestSize, best_size_text
from pathcut.model.bounds import Bounds
from pathcut.model.components import Chance
from pathcut.model.measures import (
    CRITICALITY,
    Availability,
    Importance,
    LifeMeasures,
    Measures,
    importance_titles,
    ranked,
    value_text,
)
from pathcut.model.state_model import StateModel
from pathcut.model.units import unit_text

SUMMARY = N_("P, Q, minimal paths and cuts, mean life, availability and importance")

# More would scroll P and Q off the screen.
_SETS_FOR_PEOPLE = 20


def configure(parser: argparse.ArgumentParser) -> None:
    add_model_options(parser)
    parser.add_argument("--only", metavar="PART,...", help=_("some of: {parts}", parts=", ".join(PARTS)))
    parser.add_argument("--sets", type=int, metavar="N", help=_("list at most this many paths and cuts"))
    parser.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help=_("how long to try for a decision diagram (default: 90)")
    )


def run(options: argparse.Namespace) -> int:
    only = None if options.only is None else [part.strip() for part in options.only.split(",")]
    default_limit = DEFAULT_SET_LIMIT if options.json else _SETS_FOR_PEOPLE
    with opened_project(options) as project:
        sets = default_limit if options.sets is None else options.sets
        result = analyze(project, diagram=options.diagram, only=only, sets=sets, time_limit=options.time_limit)
    if options.json:
        print_json(result)
        return 0
    moment = f", t = {format_number(result['time'], 12)} {unit_text(result['time_unit'])}" if "time" in result else ""
    print(f"{result['diagram']}{moment}")
    if "P" in result:
        chance = Chance(result["P"], result["Q"])
        print(f"P = {chance.text('p')}\nQ = {chance.text('q')}")
    elif spans := result.get("bounds"):
        bounds = Bounds(Chance(spans["P"][1], spans["Q"][0]), Chance(spans["P"][0], spans["Q"][1]))
        print(f"{bounds.text('p')}\n{bounds.text('q')}")
        print(_("A longer --time-limit may narrow the bounds, or give the exact answer."))
    states = [(_("Working states"), format_count(result["states"]))] if "states" in result else []
    print_table([*states, *_measures(result).rows()])
    for name, ways in result.get("best_count", {}).items():
        parallel, series = (BestSize(ways[way]["count"], ways[way]["P"]) for way in ("parallel", "series"))
        print(f"  {name}: {best_size_text(parallel, series)}")
    print_warnings(result["warnings"])
    if isinstance(model := project.diagram(options.diagram), StateModel) and model.description:
        print(f"\n{model.description}")
    for kind, title in (("paths", _("Minimal paths")), ("cuts", _("Minimal cuts"))):
        if kind in result:
            _print_sets(title, result[kind])
    if found := {name: Importance(**each) for name, each in result.get("importance", {}).items()}:
        print(f"\n{_('Importance, the most critical first')}")
        rows = [(name, *(value_text(value, 4) for value in found[name])) for name in ranked(found, CRITICALITY)]
        print_table([(_("Element"), *importance_titles()), *rows[:_SETS_FOR_PEOPLE]])
        if len(rows) > _SETS_FOR_PEOPLE:
            print("  " + _("Only the {count} most critical are listed.", count=_SETS_FOR_PEOPLE))
    return 0


def _measures(result: dict[str, Any]) -> Measures:
    life, repair = result.get("life", {}), result.get("availability")
    availability = repair and Availability(
        Chance(repair["at_time"], repair["unavailability_at_time"]),
        Chance(repair["steady"], repair["steady_unavailability"]),
    )
    modes = [Chance(1 - result[key], result[key]) for key in ("Q_open", "Q_short") if key in result]
    own = LifeMeasures(*(life.get(key) for key in ("density", "failure_rate", "mttf", "gamma_life")))
    return Measures(
        result.get("time"),
        result.get("time_unit", ""),
        life.get("gamma", 0),
        own,
        availability,
        (modes[0], modes[1]) if modes else None,
    )


def _print_sets(title: str, part: dict[str, Any]) -> None:
    print(f"\n{title}: {format_count(part['count'])}")
    for names, probability in zip(part["sets"], part["probabilities"], strict=True):
        # Enough digits that 0.9999999 is not shown as 1.
        digits = 6 if probability < 0.9999 else 15
        print(f"  {format_number(probability, digits):<14} {{{', '.join(names)}}}")
    if part["truncated"]:
        print("  " + _("Only the first {count} are listed; --sets N lists more.", count=len(part["sets"])))
