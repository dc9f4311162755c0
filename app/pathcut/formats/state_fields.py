"""A state model in the project file. Its expressions are kept as typed, so an unfinished one can be saved."""

from pathcut.base.errors import located
from pathcut.base.i18n import _
from pathcut.formats.json_fields import Fields, checked_number, given, written_number
from pathcut.model.expressions import Number
from pathcut.model.state_model import Outcome, Rule, StateModel

STATE_MODEL_KEYS = ("name", "kind", "description", "variables", "rules", "failed")


def read_state_model(value: object) -> StateModel:
    fields = Fields(value, STATE_MODEL_KEYS)
    rules = tuple(_rule(number, entry) for number, entry in enumerate(fields.listed("rules"), 1))
    variables, failed = _numbers(fields, "variables"), _optional(fields, "failed")
    return StateModel(fields.name("name"), variables, rules, failed, fields.text("description"))


def _optional(fields: Fields, key: str, default: Number = "") -> Number:
    return fields.number(key) if key in fields else default


def _numbers(fields: Fields, key: str) -> dict[str, Number]:
    return {name: checked_number(entry, name) for name, entry in fields.named(key).items()}


def _rule(number: int, value: object) -> Rule:
    with located(_("rule {number}", number=number)):
        fields = Fields(value, ("event", "when", "rate", "outcomes"))
        entries = [Fields(entry, ("probability", "set")) for entry in fields.listed("outcomes")]
        outcomes = tuple(Outcome(_optional(entry, "probability", 1.0), _numbers(entry, "set")) for entry in entries)
        return Rule(fields.text("event"), _optional(fields, "when"), _optional(fields, "rate"), outcomes)


def state_model_fields(model: StateModel) -> dict[str, object]:
    def outcome(each: Outcome) -> dict[str, object]:
        assignments = {name: written_number(value) for name, value in each.assignments.items()}
        return {"probability": written_number(each.probability), "set": assignments}

    rules = [
        given(event=rule.event, when=written_number(rule.when), rate=written_number(rule.rate))
        | {"outcomes": list(map(outcome, rule.outcomes))}
        for rule in model.rules
    ]
    return given(name=model.name, kind="state_model", description=model.description) | {
        "variables": {name: written_number(start) for name, start in model.variables.items()},
        "rules": rules,
        "failed": written_number(model.failed),
    }
