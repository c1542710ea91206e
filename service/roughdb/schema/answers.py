"""Presenting an answer: an SI model becomes plain data in the units asked for."""

import math
from collections.abc import Callable, Iterable
from functools import cache
from operator import attrgetter, itemgetter
from typing import Any, ClassVar, Literal, NamedTuple, Self, TypeVar, cast

import msgspec
from pydantic import BaseModel, ConfigDict, Field, model_validator

from roughdb.codes import Level, level_of
from roughdb.problems import Problem
from roughdb.schema import docstrings
from roughdb.schema.fields import field_facts
from roughdb.units.definitions import BASE_UNITS, Dimension, System

encode_json = msgspec.json.Encoder().encode
_JSON_FORMS = {"si": "si json", "us": "us json"}
_JSON_FIELDS = {"si": "si json fields", "us": "us json fields"}
_set = object.__setattr__


class Output(BaseModel):
    """Part of an answer. A field's docstring describes it."""

    model_config = ConfigDict(
        frozen=True,
        use_attribute_docstrings=docstrings.ARE_READ,
        defer_build=True,
        json_schema_serialization_defaults_required=True,
    )

    is_shared: ClassVar[bool] = False  # quicker to ask than `isinstance` is of a pydantic model

    @classmethod
    def unchecked(cls, values: dict[str, Any]) -> Self:
        """For the busiest routes, where validating our own results takes a tenth of the time."""
        return _with_values(cls, _defaults(cls) | values, set(values))

    def dimension_of(self, field: str) -> Dimension | None:
        """Override for a `CoefficientOut` field, whose dimension depends on the answer."""
        return None


OutputT = TypeVar("OutputT", bound=Output)


@cache
def _defaults(model: type[Output]) -> dict[str, Any]:
    """Every field, in order."""
    return {name: fact.default for name, fact in field_facts(model).items()}


def _with_values(model: type[OutputT], values: dict[str, Any], given: set[str]) -> OutputT:
    """Set the fields as pickle does, without validation."""
    output = object.__new__(model)
    _set(output, "__dict__", values)
    _set(output, "__pydantic_fields_set__", given)
    _set(output, "__pydantic_extra__", None)
    _set(output, "__pydantic_private__", None)
    return output


class CachedOutput(Output):
    """An output that many answers share, and so is presented once. Do not edit its plain data."""

    # A slot, so that pydantic neither compares nor copies it.
    __slots__ = ("_forms",)
    is_shared: ClassVar[bool] = True

    @property
    def forms(self) -> dict[str, Any]:
        """The forms in which it has been presented so far."""
        try:
            forms: dict[str, Any] = object.__getattribute__(self, "_forms")
        except AttributeError:
            _set(self, "_forms", forms := {})
        return forms

    def revised(self, **changes: Any) -> Self:
        """A copy with other finite numbers or parts, unchecked. Its JSON reuses all the rest."""
        copy = _with_values(type(self), self.__dict__ | changes, self.__pydantic_fields_set__)
        _set(copy, "_forms", {"revises": (self, changes)})
        return copy


class Notice(CachedOutput):
    """A warning: the answer stands, but read this before relying on it."""

    code: str
    """A fixed name for programs."""
    message: str
    """What it means, for a person."""
    level: Level = "caution"
    """caution: the number may be wrong for this design. info: how the number was reached."""

    @model_validator(mode="before")
    @classmethod
    def _usual_level(cls, data: Any) -> Any:
        return {"level": level_of(data["code"]), **data} if isinstance(data, dict) else data


def cautions_first(warnings: tuple[Notice, ...]) -> tuple[Notice, ...]:
    if len(warnings) < 2:
        return warnings
    return tuple(sorted(warnings, key=attrgetter("level")))  # caution sorts before info


class Units(CachedOutput):
    """The unit of each kind of number in the answer."""

    system: System = Field(description="si or us.")
    length: str = Field(description="Of diameters, depths, lengths, heads and roughness heights.")
    area: str = Field(description="Of areas.")
    flow: str = Field(description="Of flows and conveyance.")
    velocity: str = Field(description="Of velocities.")
    stress: str = Field(description="Of shear stress.")
    temperature: str = Field(description="Of temperature.")
    pressure: str = Field(description="Of pressures.")


UNIT_NAMES: dict[System, dict[str, str]] = {
    system: {
        "system": system,
        **{name: unit.symbol for name, unit in units.items() if name != "head"},
    }
    for system, units in BASE_UNITS.items()
}


class Answer(Output):
    """A whole answer that used the catalogue. `answer_to_plain_data` fills in these two fields."""

    units: Units | None = Field(None, description="The units of the numbers in this answer.")
    revision: int = Field(0, description="The revision of the catalogue that was used.")


_NumberField = tuple[str, Dimension | Literal["coefficient"]]


class _Plan(NamedTuple):
    numbers: tuple[_NumberField, ...]
    models: tuple[str, ...]
    lists: tuple[str, ...]
    is_answer: bool
    # Gives all of `numbers` at once, where there are several and none is a list.
    plain_numbers: Callable[[dict[str, Any]], tuple[float | None, ...]] | None


@cache
def _plan(model: type[Output]) -> _Plan:
    facts = field_facts(model).values()
    numbers = tuple((fact.name, fact.dimension) for fact in facts if fact.dimension)
    models = tuple(fact.name for fact in facts if issubclass(fact.item_type, BaseModel))
    lists = tuple(f.name for f in facts if f.is_list and not f.dimension and f.name not in models)
    plain = len(numbers) > 1 and not any(fact.is_list for fact in facts if fact.dimension)
    getter = itemgetter(*(name for name, _ in numbers)) if plain else None
    return _Plan(numbers, models, lists, issubclass(model, Answer), getter)


def answer_to_plain_data(answer: Answer, system: System, revision: int) -> dict[str, Any]:
    return {**to_plain_data(answer, system), "revision": revision}


def answer_as_json(answer: Answer, system: System, revision: int) -> bytes:
    data = _convert(answer, system, _json_part)
    data["revision"] = revision
    return encode_json(data)


def to_plain_data(output: Output, system: System) -> dict[str, Any]:
    """The model as plain data in `system`. A number that is not finite is refused."""
    forms = cast(CachedOutput, output).forms if output.is_shared else {}
    data: dict[str, Any] | None = forms.get(system)
    if data is None:
        data = forms[system] = _convert(output, system, to_plain_data)
    return data


def as_json(output: CachedOutput, system: System) -> bytes:
    """The JSON of `to_plain_data`. It is encoded once, and so is each reused part of it."""
    return bytes(_json_part(output, system))


def _json_fields(
    output: Output, system: System, revises: tuple[CachedOutput, dict[str, Any]] | None
) -> dict[str, Any]:
    if not revises:
        return _convert(output, system, _json_part)
    original, changes = revises
    forms, key = original.forms, _JSON_FIELDS[system]
    if (fields := forms.get(key)) is None:
        fields = forms[key] = _json_fields(original, system, forms.get("revises"))
    data: dict[str, Any] = fields | changes
    plan = _plan(type(output))
    if system != "si":
        changed = [field for field in plan.numbers if field[0] in changes]
        _convert_numbers(output, system, data, changed)
    for name in plan.models:
        if name not in changes or (inner := changes[name]) is None:
            continue
        if not isinstance(inner, tuple):
            data[name] = _json_part(inner, system)
        elif len(before := original.__dict__[name]) == len(inner):
            data[name] = [
                done if item is old else _json_part(item, system)
                for item, old, done in zip(inner, before, fields[name], strict=True)
            ]
        else:
            data[name] = [_json_part(item, system) for item in inner]
    return data


def _json_part(output: Output, system: System) -> Any:
    if not output.is_shared:
        return _convert(output, system, _json_part)
    forms, key = cast(CachedOutput, output).forms, _JSON_FORMS[system]
    if (encoded := forms.get(key)) is None:
        fields = _json_fields(output, system, forms.get("revises"))
        encoded = forms[key] = msgspec.Raw(encode_json(fields))
    return encoded


def _convert(
    output: Output, system: System, part: Callable[[Output, System], Any]
) -> dict[str, Any]:
    plan = _plan(type(output))
    data = dict(output.__dict__)
    # The common case, kept fast: finite numbers in SI need no conversion.
    getter = plan.plain_numbers
    if not (system == "si" and getter and math.isfinite(sum(filter(None, getter(data))))):
        _convert_numbers(output, system, data, plan.numbers)
    for name in plan.models:
        if (inner := data[name]) is None:
            continue
        if type(inner) in (tuple, list):
            data[name] = [part(item, system) for item in inner]
        else:
            data[name] = part(inner, system)
    for name in plan.lists:
        if data[name] is not None:
            data[name] = list(data[name])
    if plan.is_answer:
        # Moved to the end, so that the answer itself comes first.
        del data["units"]
        data["units"], data["revision"] = UNIT_NAMES[system], data.pop("revision")
    return data


def _convert_numbers(
    output: Output, system: System, data: dict[str, Any], numbers: Iterable[_NumberField]
) -> None:
    for name, marked in numbers:
        if (number := data[name]) is not None:
            dimension = output.dimension_of(name) if marked == "coefficient" else marked
            unit = BASE_UNITS[system].get(dimension) if dimension else None
            data[name] = _number(name, number, unit)


def _number(name: str, number: Any, unit: Any) -> Any:
    if isinstance(number, (list, tuple)):
        return [None if item is None else _number(name, item, unit) for item in number]
    if not math.isfinite(number):
        raise Problem("out_of_range", f"These inputs give no finite {name}. Check their sizes.")
    return unit.from_si(number) if unit else number
