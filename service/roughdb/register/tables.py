"""Finding the table in a register's file, whose headings are not ours."""

import re
from collections.abc import Collection

from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.tables.loose_headings import field_of
from roughdb.files.tables.table import Knows, Table, read_table
from roughdb.problems import Problem, listed, quoted
from roughdb.register.columns import says_nothing

# Most cells that are tried as headings are data, and must be turned away quickly.
_HEADING = re.compile(r"(?=.*[^\W\d])(?!.*\d{4}).{1,100}", re.DOTALL)


def register_table(
    data: bytes, catalogue: Catalogue, named: Collection[str], layer: str | None
) -> Table:
    """`named` are the headings that a mapping gives."""

    def knows(heading: str) -> bool:
        return heading.strip() in named or bool(_HEADING.fullmatch(heading) and field_of(heading))

    def is_data(cell: str) -> bool:
        is_placeholder = says_nothing(cell) and any(map(str.isalpha, cell))
        return (
            is_placeholder
            or any(map(str.isdigit, cell))
            or bool(catalogue.names.read(cell).meanings)
        )

    table = _read(data, knows, layer)
    if any(is_data(cell) for row in table.written_header[1:] for cell in row):
        # By so loose a test "MATERIAL PVC" is a heading, and a first pipe may pass for part of one.
        headings = {" ".join(cell.split()) for cell in table.written_header[0] if knows(cell)}
        del table
        return _read(data, lambda cell: " ".join(cell.split()) in headings, layer)
    return table


def _read(data: bytes, knows: Knows, layer: str | None) -> Table:
    try:
        return read_table(data, knows, "material, diameter and slope", layer, may_guess=True)
    except Problem as problem:
        if not any(error.field == "sheet" for error in problem.errors):
            raise
        # The table readers ask for a sheet, which a register's options call its layer.
        detail = "This file has no layers or sheets. Drop layer."
        if choices := listed(list(map(quoted, problem.suggestions))):
            reason = (
                f"There is no sheet {quoted(layer)}." if layer else "Several sheets hold pipes."
            )
            detail = f"{reason} Set layer to {choices}."
        raise Problem("unknown_layer", detail, field="layer", **problem.extra) from None
