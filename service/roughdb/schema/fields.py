"""Field types for requests, records and answers. Each knows its dimension, and holds SI."""

from dataclasses import dataclass, field
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, Union, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    Field,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    StringConstraints,
    ValidationInfo,
)
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema, core_schema

from roughdb import limits
from roughdb.units.definitions import BASE_UNITS, Dimension, System, Unit
from roughdb.units.parsing import EXAMPLES, QuantityError, read_quantity


@dataclass(slots=True)
class ParseContext:
    """Validation context for what a person typed. Without one, numbers are taken to be SI."""

    system: System | None
    units: dict[str, Unit] = field(default_factory=dict)  # by field, as typed
    repeated: dict[tuple[str, Dimension], float] = field(default_factory=dict)  # read before


@dataclass(frozen=True)
class InputUnit:
    """Marks a float with its dimension. As input it takes a number, or text with a unit."""

    dimension: Dimension
    sign: Literal["any", "positive", "non_negative"] = "any"

    def __get_pydantic_core_schema__(self, _: Any, __: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_before_validator_function(
            self._read, core_schema.float_schema()
        )

    def _read(self, typed: object, info: ValidationInfo) -> float:
        context = info.context
        if context is None and type(typed) is float:
            number = typed
        else:
            number, unit = read_quantity(typed, self.dimension, context.system if context else "si")
            if context and unit and info.field_name:
                context.units.setdefault(info.field_name, unit)
        if self.sign == "positive" and number <= 0:
            raise QuantityError("must be more than zero.")
        if self.sign == "non_negative" and number < 0:
            raise QuantityError("cannot be negative.")
        return number

    def __get_pydantic_json_schema__(
        self, _: CoreSchema, handler: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        if handler.mode == "serialization":
            return {"type": "number", "x-unit": unit_phrase(self.dimension)}
        typed = f"{unit_phrase(self.dimension)}; as {EXAMPLES[self.dimension]}"
        plain = self.dimension in ("number", "age")
        return {
            "type": ["number", "string"],
            "x-unit": unit_phrase(self.dimension) if plain else typed,
        }


class RepeatedInputUnit(InputUnit):
    """For a field of a long list, in which the same text comes many times and is read once."""

    def _read(self, typed: object, info: ValidationInfo) -> float:
        if not (info.context and type(typed) is str):
            return super()._read(typed, info)
        known: dict[tuple[str, Dimension], float] = info.context.repeated
        if (number := known.get(key := (typed, self.dimension))) is None:
            number = known[key] = super()._read(typed, info)
        return number


@dataclass(frozen=True)
class OutputUnit:
    """Marks an answer's float with its dimension, so that it is converted on the way out.

    `coefficient` is a length for a roughness height, and a pure number for the other kinds.
    """

    dimension: Dimension | Literal["coefficient"]

    def __get_pydantic_json_schema__(
        self, _: CoreSchema, __: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        return {"type": "number", "x-unit": unit_phrase(self.dimension)}


def unit_phrase(dimension: Dimension | Literal["coefficient"]) -> str:
    if dimension == "coefficient":
        return "none, but m (si) or ft (us) for a roughness height"
    if dimension in BASE_UNITS["si"]:
        si, us = BASE_UNITS["si"][dimension], BASE_UNITS["us"][dimension]
        return f"{si.symbol} (si) or {us.symbol} (us)"
    return {"age": "years", "number": "none"}.get(dimension, "a ratio")


def _fold_choice(typed: object) -> object:
    if isinstance(typed, str):
        return typed.strip().lower().replace("-", "_").replace(" ", "_")
    return typed


def _refuse_boolean(typed: object) -> object:
    if isinstance(typed, bool):
        raise ValueError("must be a whole number.")
    return typed


def _refuse_control_characters(text: str) -> str:
    if not text.isprintable() and any(char < " " and char not in "\n\r\t" for char in text):
        raise ValueError("holds a control character. Remove it.")
    return text


# Add to a Literal, so that "Part full" reads as part_full.
AnyCase = BeforeValidator(_fold_choice)

Length = Annotated[float, InputUnit("length", "positive")]
LengthOrZero = Annotated[float, InputUnit("length", "non_negative")]
SignedLength = Annotated[float, InputUnit("length")]
Area = Annotated[float, InputUnit("area", "positive")]
Flow = Annotated[float, InputUnit("flow", "positive")]
Velocity = Annotated[float, InputUnit("velocity", "positive")]
Stress = Annotated[float, InputUnit("stress", "positive")]
Pressure = Annotated[float, InputUnit("pressure", "non_negative")]  # held in Pa
Head = Annotated[float, InputUnit("head", "positive")]
HeadOrZero = Annotated[float, InputUnit("head", "non_negative")]
Temperature = Annotated[float, InputUnit("temperature")]
Slope = Annotated[float, InputUnit("slope")]
Ratio = Annotated[float, InputUnit("ratio", "non_negative")]
Age = Annotated[float, InputUnit("age", "non_negative")]
Positive = Annotated[float, InputUnit("number", "positive")]
NonNegative = Annotated[float, InputUnit("number", "non_negative")]

Whole = Annotated[int, Field(ge=0, le=2**31 - 1), BeforeValidator(_refuse_boolean)]
Count = Annotated[int, Field(ge=1, le=2**31 - 1), BeforeValidator(_refuse_boolean)]
Name = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=limits.NAME_CHARACTERS),
    AfterValidator(_refuse_control_characters),
]
Text = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=limits.TEXT_CHARACTERS),
    AfterValidator(_refuse_control_characters),
]

LengthOut = Annotated[float, OutputUnit("length")]
HeadOut = Annotated[float, OutputUnit("head")]
AreaOut = Annotated[float, OutputUnit("area")]
FlowOut = Annotated[float, OutputUnit("flow")]
VelocityOut = Annotated[float, OutputUnit("velocity")]
StressOut = Annotated[float, OutputUnit("stress")]
TemperatureOut = Annotated[float, OutputUnit("temperature")]
SlopeOut = Annotated[float, OutputUnit("slope")]
RatioOut = Annotated[float, OutputUnit("ratio")]
AgeOut = Annotated[float, OutputUnit("age")]
NumberOut = Annotated[float, OutputUnit("number")]
CoefficientOut = Annotated[float, OutputUnit("coefficient")]


class FieldFacts(NamedTuple):
    """What an interface needs to know of a field to make a flag, a column or a form input of it."""

    name: str
    description: str
    required: bool
    default: Any
    dimension: Dimension | Literal["coefficient"] | None
    choices: tuple[str, ...]
    is_list: bool
    item_type: Any  # the innermost type: float, int, str, bool or a model


@cache
def field_facts(model: type[BaseModel]) -> dict[str, FieldFacts]:
    facts = {}
    for name, info in model.model_fields.items():
        parts = [*info.metadata, *_flatten(info.annotation)]
        marks = [part.dimension for part in parts if isinstance(part, InputUnit | OutputUnit)]
        types = [p for p in parts if isinstance(p, type) and p not in (list, tuple, NoneType)]
        facts[name] = FieldFacts(
            name=name,
            description=info.description or "",
            required=info.is_required(),
            default=None if info.is_required() else info.get_default(call_default_factory=True),
            dimension=marks[0] if marks else None,
            choices=tuple(part for part in parts if isinstance(part, str)),
            is_list=any(part is list or part is tuple for part in parts),
            item_type=types[0] if types else str,
        )
    return facts


def _flatten(annotation: Any) -> list[Any]:
    origin = get_origin(annotation)
    if origin is None:
        return [annotation]
    inner = [part for argument in get_args(annotation) for part in _flatten(argument)]
    return inner if origin in (Annotated, Literal, Union, UnionType) else [origin, *inner]
