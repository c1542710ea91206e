"""Reading a request: one validation, and one wording of its faults, for every interface."""

import difflib
from collections.abc import Mapping
from typing import Annotated, Any, TypeVar, cast

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from roughdb.problems import FieldError, Problem, listed, quoted
from roughdb.schema import docstrings
from roughdb.schema.fields import AnyCase, Count, ParseContext
from roughdb.units.definitions import System, Unit

Model = TypeVar("Model", bound=BaseModel)
RequestModel = TypeVar("RequestModel", bound="Request")
_MOST_FAULTS = 20


class Fields(BaseModel):
    """A group of input fields. Unknown ones are refused; a field's docstring describes it."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, use_attribute_docstrings=docstrings.ARE_READ, defer_build=True
    )


class Request(Fields):
    """A whole request. Its quantities are SI once read."""

    __slots__ = ("_typed_units",)

    units: Annotated[System, AnyCase] | None = Field(
        None,
        description="The system of bare numbers and of the answer: si (m, m3/s) or us (ft, ft3/s).",
    )
    revision: Count | None = Field(
        None, description="Use the catalogue exactly as it was at this revision."
    )

    @property
    def typed_units(self) -> dict[str, Unit]:
        """The unit that each field was typed with."""
        return getattr(self, "_typed_units", {})

    def restated_as(self, model: type[RequestModel], **changes: Any) -> RequestModel:
        """The fields that it shares with another request, which are valid already."""
        shared = {name: value for name, value in self if name in model.model_fields}
        other = model.model_construct(**shared | changes)
        object.__setattr__(other, "_typed_units", self.typed_units)
        return cast(RequestModel, other)

    @property
    def answer_system(self) -> System:
        """The system of an answer for a program."""
        return self.units or "si"

    @property
    def typed_system(self) -> System:
        """The system that the person thinks in: for messages, size series and rounded output."""
        if self.units:
            return self.units
        typed = [unit.system for unit in self.typed_units.values() if unit.system]
        return max(typed, key=typed.count) if "us" in typed else "si"


def read_request(model: type[Model], data: object, system: System | None = None) -> Model:
    """Validate what someone sent. Bare numbers are in its `units`, or else in `system`."""
    if type(data) is not dict and not isinstance(data, Mapping):
        raise Problem("invalid_input", "Send an object of named fields.")
    if isinstance(units := data.get("units"), str):
        system = "us" if units.strip().lower() == "us" else "si"
    context = ParseContext(system)
    try:
        request = model.model_validate(data, context=context)
    except ValidationError as error:
        raise invalid_input(field_errors(error, model)) from None
    if isinstance(request, Request):
        object.__setattr__(request, "_typed_units", context.units)
    return request


def invalid_input(errors: list[FieldError]) -> Problem:
    detail = " ".join(error.message for error in errors)
    return Problem("invalid_input", detail, errors=[error for error in errors if error.field])


def field_errors(error: ValidationError, model: type[BaseModel]) -> list[FieldError]:
    faults = error.errors(include_url=False)[:_MOST_FAULTS]
    return [_field_error(fault, list(model.model_fields)) for fault in faults]


def _field_error(fault: ErrorDetails, known: list[str]) -> FieldError:
    field = ".".join(quoted(part)[1:-1] for part in fault["loc"])
    context: dict[str, Any] = fault.get("ctx", {})
    match fault["type"]:
        case "missing":
            rest = "is missing. Give it."
        case "extra_forbidden":
            rest = f"is not a field here. {advice_on_name(str(fault['loc'][-1]), known)}"
        case "value_error":
            rest = str(context["error"])
        case "literal_error":
            expected = context["expected"].replace("'", "")
            rest = f"{quoted(fault['input'])} is not known. Use {expected}."
        case "string_pattern_mismatch":
            rest = f"{quoted(fault['input'])} must be lower-case letters, digits and hyphens."
        case _:
            subject, _, predicate = fault["msg"].partition(" should ")
            rest = f"should {predicate}." if predicate else f"is not valid: {subject}."
    return FieldError(field, f"{field} {rest}".strip())


def advice_on_name(typed: str, known: list[str]) -> str:
    close = difflib.get_close_matches(typed[:100].lower(), known, n=3)
    if close:
        return f"Did you mean {listed(close)}?"
    return f"Drop it, or use one of: {', '.join(known)}." if known else "Drop it."
