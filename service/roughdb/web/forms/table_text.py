"""A request's list that is pasted as a table or uploaded, such as a monitor's readings."""

from collections.abc import Mapping
from typing import Any

from roughdb.calculations.registry import Calculation
from roughdb.files.tables.csv_writer import csv_text
from roughdb.problems import FieldError, Problem
from roughdb.schema.requests import Request, read_request
from roughdb.units.definitions import System
from roughdb.web.forms.text import as_data, as_text


def read_fields(
    calculation: Calculation[Any, Any], typed: Mapping[str, str], file: bytes | None = None
) -> Any:
    """The calculation's request. An uploaded file takes the place of a pasted table."""
    data, table = as_data(typed), calculation.file_input
    if table and (file is not None or table.field in typed):
        system = read_request(Request, {"units": typed.get("units")}).units
        content = typed[table.field].encode() if file is None else file
        try:
            data[table.field] = table.read(content, system)
        except Problem as problem:
            problem.errors = problem.errors or [FieldError(table.field, problem.detail)]
            raise
    return read_request(calculation.request, data)


def rows_as_table(calculation: Calculation[Any, Any], typed: Mapping[str, str]) -> dict[str, str]:
    """With fields such as `readings.0.depth` gathered into the text of one table."""
    data, table = as_data(typed), calculation.file_input
    if table and isinstance(rows := data.get(table.field), list):
        header = list(dict.fromkeys(name for row in rows for name in row))
        data[table.field] = csv_text(header, [[row.get(name) for name in header] for row in rows])
    return {name: text.replace("\r\n", "\n") for name, text in as_text(data).items()}


def table_as_rows(
    calculation: Calculation[Any, Any], typed: Mapping[str, str], system: System
) -> dict[str, str]:
    """The other way, so that each cell can be given its unit. An unreadable table is left out."""
    fields, table = dict(typed), calculation.file_input
    if not table or table.field not in fields:
        return fields
    try:
        rows = table.read(fields.pop(table.field).encode(), system)
    except Problem:
        return fields
    cells = [{name: cell for name, cell in row.items() if isinstance(cell, str)} for row in rows]
    return fields | as_text({table.field: cells})
