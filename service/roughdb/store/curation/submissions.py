"""Reading what a curator sends: a record's fields, and why they are being changed."""

from collections.abc import Mapping
from typing import Annotated, Any, NamedTuple

from pydantic import Field

from roughdb.catalogue.records import COLLECTIONS, Coefficient, Erratum, Record, SizeSeries
from roughdb.catalogue.snapshot import Catalogue
from roughdb.exchange.columns import FIGURES, MATERIAL_FIELDS
from roughdb.problems import Problem, listed
from roughdb.schema.answers import to_plain_data
from roughdb.schema.fields import AnyCase, Text, field_facts
from roughdb.schema.requests import Fields, read_request
from roughdb.selection.select import find_material
from roughdb.units.definitions import System


class Reasoned(Fields):
    reason: Text
    """Why the catalogue is being changed. It is kept with the revision."""


class ChangeOptions(Reasoned):
    """The fields of a body that are about the change, and not of the record."""

    confirm: bool = False
    """Accept a figure that is far from the catalogue's others for its material."""
    units: Annotated[System, AnyCase] | None = Field(
        None, description="The system of bare lengths and of the answer: si (m) or us (ft)."
    )


class Submission(NamedTuple):
    intent: ChangeOptions
    record: Record


def read_submission(
    collection: str, body: object, catalogue: Catalogue, current: Record | None = None
) -> Submission:
    """A new record; or, given the `current` one, that record with the body's fields changed."""
    if not isinstance(body, Mapping):
        raise Problem("invalid_input", "Send an object of named fields.")
    model, fields = COLLECTIONS[collection], dict(body)
    intent = _take_intent(model, fields, is_new=current is None)
    if current:
        fields = _altered(fields, current, intent.units or "si")
    _refuse_fixed_fields(fields, model, current)
    for name in MATERIAL_FIELDS:
        if name in fields and name in model.model_fields:
            fields[name] = _material_ids(catalogue, name, fields[name])
    record = read_request(
        model, {**(_restated(current) if current else {}), **fields}, intent.units
    )
    if current:
        _refuse_reinterpreted_figures(current, record, fields)
    if isinstance(current, Erratum) and not fields and "change_reason" not in body:
        _refuse_lone_reason(current, intent)
    return Submission(intent, record)


def _take_intent(model: type[Record], fields: dict[str, Any], is_new: bool) -> ChangeOptions:
    """Remove from `fields` those about the change, and those that reading a record adds."""
    fields.pop("revision", None)
    intent = {name: fields.pop(name) for name in ChangeOptions.model_fields if name in fields}
    if isinstance(units := intent.get("units"), Mapping):
        intent["units"] = units.get("system")
    # An erratum has a `reason` of its own, its evidence. The change's reason must not replace it.
    if model is Erratum and "reason" in intent and (is_new or "change_reason" in fields):
        fields["reason"] = intent["reason"]
    if model is Erratum and "change_reason" in fields:
        intent["reason"] = fields.pop("change_reason")
    return read_request(ChangeOptions, intent)


def _altered(fields: dict[str, Any], current: Record, system: System) -> dict[str, Any]:
    """Without the fields that only repeat what a read gave, which converting again would blur."""
    shown = to_plain_data(current, system)
    altered = {
        name: value
        for name, value in fields.items()
        if name not in shown or not _same(value, shown[name])
    }
    if isinstance(current, SizeSeries) and isinstance(sizes := altered.get("sizes"), list):
        known = shown["sizes"]
        altered["sizes"] = [current.sizes[known.index(s)] if s in known else s for s in sizes]
    return altered


def _same(sent: object, shown: object) -> bool:
    return sent == shown and isinstance(sent, bool) == isinstance(shown, bool)


def _refuse_fixed_fields(
    fields: dict[str, Any], model: type[Record], current: Record | None
) -> None:
    if current and "id" in fields:
        detail = "id cannot be changed. Add a record with the new id, and delete this one."
        raise Problem("invalid_input", detail, field="id")
    if "errata" in model.derived and "errata" in fields and (fields.pop("errata") or current):
        detail = "errata are records of their own. Drop the field, and edit them as errata."
        raise Problem("invalid_input", detail, field="errata")


def _material_ids(catalogue: Catalogue, field: str, typed: object) -> object:
    if isinstance(typed, list):
        return [_material_ids(catalogue, field, name) for name in typed]
    if not isinstance(typed, str):
        return typed
    try:
        return find_material(catalogue, typed).id
    except Problem as problem:
        raise Problem(problem.code, problem.detail, field=field, **problem.extra) from None


def _restated(record: Record) -> dict[str, Any]:
    """The record as a request that means exactly it, whatever units the request is in."""
    fields = {name: value for name, value in record if name not in record.derived}
    for name, facts in field_facts(type(record)).items():
        marked = facts.dimension
        dimension = record.dimension_of(name) if marked == "coefficient" else marked
        if dimension == "length" and fields[name] is not None:
            fields[name] = f"{fields[name]!r} m"
    return fields


def _refuse_reinterpreted_figures(old: Record, new: Record, fields: dict[str, Any]) -> None:
    if isinstance(old, Coefficient) and old.dimension_of("value") != new.dimension_of("value"):
        kept = [name for name in FIGURES if getattr(old, name) and name not in fields]
        if kept:
            detail = f"kind would make a length of a pure number. Give {listed(kept, 'and')} anew."
            raise Problem("invalid_input", detail, field="kind")


def _refuse_lone_reason(current: Erratum, intent: ChangeOptions) -> None:
    if intent.reason != current.reason:
        raise Problem(
            "invalid_input",
            "On its own, reason is the reason for a change, and nothing else is changed. To "
            "change the erratum's own reason, send change_reason too.",
            field="reason",
        )
