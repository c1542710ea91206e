"""Reading what a curator sends: a record's fields, and why they are being changed."""

from collections.abc import Mapping
from typing import Annotated, Any, NamedTuple

from pydantic import Field

from roughdb.catalogue.links import material_fields
from roughdb.catalogue.records import COLLECTIONS, Coefficient, Erratum, Record
from roughdb.catalogue.records.base import nested_models
from roughdb.catalogue.records.figures import FIGURES
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem, listed
from roughdb.schema.answers import to_plain_data
from roughdb.schema.fields import AnyCase, Text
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
    options: ChangeOptions
    record: Record


def read_submission(
    collection: str, body: object, catalogue: Catalogue, current: Record | None = None
) -> Submission:
    """A new record; or, given the `current` one, that record with the body's fields changed."""
    if not isinstance(body, Mapping):
        raise Problem("invalid_input", "Send an object of named fields.")
    model, fields = COLLECTIONS[collection], dict(body)
    options = _take_options(model, fields, is_new=current is None)
    if current:
        fields = _altered(fields, current, options.units or "si")
    _refuse_fixed_fields(fields, model, current)
    for name in material_fields(model):
        if name in fields:
            fields[name] = _material_ids(catalogue, name, fields[name])
    record = read_request(
        model, {**(_restated(current) if current else {}), **fields}, options.units
    )
    if current:
        _refuse_reinterpreted_figures(current, record, fields)
    if isinstance(current, Erratum) and not fields and "change_reason" not in body:
        _refuse_lone_reason(current, options)
    return Submission(options, record)


def _take_options(model: type[Record], fields: dict[str, Any], is_new: bool) -> ChangeOptions:
    """Remove from `fields` those about the change, and those that reading a record adds."""
    fields.pop("revision", None)
    options = {name: fields.pop(name) for name in ChangeOptions.model_fields if name in fields}
    if isinstance(units := options.get("units"), Mapping):
        options["units"] = units.get("system")
    # An erratum has a `reason` of its own, its evidence. The change's reason must not replace it.
    if model is Erratum and "reason" in options and (is_new or "change_reason" in fields):
        fields["reason"] = options["reason"]
    if model is Erratum and "change_reason" in fields:
        options["reason"] = fields.pop("change_reason")
    return read_request(ChangeOptions, options)


def _altered(fields: dict[str, Any], current: Record, system: System) -> dict[str, Any]:
    """Without the fields that only repeat what a read gave, so that no rounding creeps in."""
    shown = to_plain_data(current, system)
    altered = {
        name: value
        for name, value in fields.items()
        if name not in shown or not _same(value, shown[name])
    }
    for name in nested_models(type(current)):
        if isinstance(sent := altered.get(name), list):
            held, known = getattr(current, name), shown[name]
            altered[name] = [held[known.index(row)] if row in known else row for row in sent]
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
    for name, value in fields.items():
        if value is not None and record.field_dimension(name) == "length":
            fields[name] = f"{value!r} m"
    return fields


def _refuse_reinterpreted_figures(old: Record, new: Record, fields: dict[str, Any]) -> None:
    if isinstance(old, Coefficient) and old.dimension_of("value") != new.dimension_of("value"):
        kept = [name for name in (*FIGURES, "std_dev") if getattr(old, name) and name not in fields]
        if kept:
            detail = (
                "A roughness height needs a unit, and the other kinds have none. To change the "
                f"kind, send {listed(kept, 'and')} again."
            )
            raise Problem("invalid_input", detail, field="kind")


def _refuse_lone_reason(current: Erratum, options: ChangeOptions) -> None:
    if options.reason != current.reason:
        raise Problem(
            "invalid_input",
            "On its own, reason is the reason for a change, and nothing else is changed. To "
            "change the erratum's own reason, send change_reason too.",
            field="reason",
        )
