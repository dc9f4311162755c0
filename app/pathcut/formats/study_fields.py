"""A kept study in the project file. Its keys are the fields of its class."""

from collections.abc import Mapping
from dataclasses import MISSING, Field, fields
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from pathcut.base.errors import PathcutError, located
from pathcut.base.i18n import _
from pathcut.formats.json_fields import Fields, checked_number, checked_text, written_number
from pathcut.model.expressions import exact_value
from pathcut.model.studies.kept import study_class
from pathcut.model.studies.study import Study, Tool


def _default(field: Field[Any]) -> object:
    return field.default if field.default_factory is MISSING else field.default_factory()


def read_study(number: int, value: object) -> Study:
    """The names in it are not looked up: a study that no longer fits must not keep the file from opening."""
    with located(_("study {number}", number=number)):
        given = value if isinstance(value, Mapping) else {}
        kind = study_class(Fields(value, given).word("tool", get_args(Tool)))
        entry, hints = Fields(value, ["tool", *(field.name for field in fields(kind))]), get_type_hints(kind)
        wanted = [field.name for field in fields(kind) if field.name in entry or _default(field) is MISSING]
        return kind(**{key: _read(entry.required(key), key, hints[key]) for key in wanted})


def _read(value: object, key: str, hint: Any) -> Any:
    origin, arguments, alone = get_origin(hint), get_args(hint), Fields({key: value}, [key])
    if origin in (Union, UnionType):
        if value is None and NoneType in arguments:
            return None
        kinds = [each for each in arguments if each is not NoneType]
        return checked_number(value, key) if set(kinds) == {float, str} else _read(value, key, kinds[0])
    if origin is Literal:
        return alone.word(key, arguments)
    if origin is tuple:
        return tuple(_read(entry, key, arguments[0]) for entry in alone.listed(key))
    if origin is Mapping:
        return {name: _read(entry, name, arguments[1]) for name, entry in alone.named(key).items()}
    if hint is bool:
        return alone.flag(key)
    if hint is str:
        return checked_text(value, key)
    with located(f"“{key}”"):
        exact = exact_value(checked_number(value, key), {})
    if hint is int and exact != int(exact):
        raise PathcutError(_("“{key}” must be a whole number.", key=key))
    return hint(exact)


def study_fields(study: Study) -> dict[str, object]:
    changed = (field.name for field in fields(study) if getattr(study, field.name) != _default(field))
    return {"tool": study.tool} | {key: _written(getattr(study, key)) for key in changed}


def _written(value: object) -> object:
    if isinstance(value, Mapping):
        return {name: _written(entry) for name, entry in value.items()}
    return list(map(_written, value)) if isinstance(value, tuple) else written_number(value)
