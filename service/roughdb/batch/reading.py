"""From a table to the inputs of a job: which columns are read, and as what."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from roughdb.batch.columns import sort_columns
from roughdb.batch.doubtful_units import doubt_units
from roughdb.batch.hints import UnusedColumns, columns_of_uses
from roughdb.batch.inputs import RowInputs
from roughdb.batch.inverts import FallColumns, fall_columns, read_inverts
from roughdb.batch.later_headers import LaterHeaders
from roughdb.batch.loose_columns import loose_columns
from roughdb.batch.optional_columns import read_optional_columns
from roughdb.batch.shapes import read_shapes
from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.tables.footers import footer_rows
from roughdb.files.tables.headers import name_key
from roughdb.files.tables.headings import Vocabulary
from roughdb.files.tables.table import Table
from roughdb.problems import quoted
from roughdb.schema.fields import field_facts
from roughdb.schema.requests import Request

_ONLY_OPTIONS = ("year",)  # a column of that name may be any year


class Reading(NamedTuple):
    inputs: RowInputs
    unused: UnusedColumns
    unread: dict[int, str | None]  # the rows to leave, each with its error if it has one


def vocabulary_of(model: type[Request]) -> Vocabulary:
    facts = field_facts(model).values()
    return Vocabulary({f.name: f.dimension for f in facts if f.name not in _ONLY_OPTIONS})


def read_inputs(
    model: type[Request],
    table: Table,
    skip: Collection[int],
    defaults: Mapping[str, Any],
    catalogue: Catalogue,
) -> Reading:
    """`skip` holds the columns to pass through unread."""
    vocabulary = vocabulary_of(model)
    columns = sort_columns(table, vocabulary, skip)
    unread = _unread_rows(table, columns.has_units_row)
    if table.format != "json":
        unread |= LaterHeaders(table, columns, vocabulary, skip).unread_rows()
        unread |= dict.fromkeys(footer_rows(table, columns.inputs))

    read = {heading.field for heading in columns.inputs.values()}
    idle = () if _goes_by_age(model, read, defaults, catalogue) else ("year_laid", "age")
    free = {at for at in range(len(table.header)) if at not in skip and at not in columns.inputs}
    wanted = vocabulary.dimensions.keys() - read - set(idle)
    loose = loose_columns(table, free, wanted, vocabulary, catalogue)
    has_slope = "slope" in vocabulary.dimensions
    falls = fall_columns(table.header, free - set(loose), skip) if has_slope else FallColumns()
    exact = {at: each for at, each in columns.inputs.items() if each.field not in idle[:1]}

    inputs = RowInputs(model, table, exact | loose, defaults, falls.positions)
    for cells in inputs.cells.values():
        for index in unread:
            cells[index] = ""
    doubt_units(inputs)
    read_optional_columns(inputs, catalogue)
    for at, heading in loose.items():
        message = f"Column {quoted(table.header[at])} was read as {heading.field}."
        inputs.warn(inputs.filled(heading.field), "column_read", message)
    read_shapes(inputs, catalogue)
    read_inverts(inputs, falls)
    used = {*loose, *falls.positions}
    hints = {at: field for at, field in columns.hints.items() if not (at in used or field in idle)}
    if "application" in wanted and "application" not in defaults:
        hints = columns_of_uses(table, free - used) | hints
    return Reading(inputs, UnusedColumns(hints, inputs), inputs.errors | unread)


def _goes_by_age(
    model: type[Request], read: Collection[str], defaults: Mapping[str, Any], catalogue: Catalogue
) -> bool:
    """Whether a pipe's age can change the answer. No bundled Manning's n is published by age."""
    fields = model.model_fields
    if "c" in fields or ("roughness_height" in fields and "formula" not in fields):
        return True
    asked = {name_key(str(defaults.get(name) or "")) for name in ("kind", "formula")}
    if {"kind", "formula"} & set(read) or asked - {"", "manning", "manning_n", "strickler_k"}:
        return True
    return any(each.age and each.kind == "manning_n" for each in catalogue.coefficients.values())


def _unread_rows(table: Table, units_row: bool) -> dict[int, str | None]:
    unread: dict[int, str | None] = dict.fromkeys(
        table.overflow,
        "invalid_input: This row has more cells than the header, so they may have shifted. "
        "Put quotes round any cell that holds the separator.",
    )
    for index, item in enumerate(table.source if table.format == "json" else ()):
        if not isinstance(item, Mapping):
            unread[index] = "invalid_input: This item is not an object of named fields."
    return unread | {0: None} if units_row else unread
