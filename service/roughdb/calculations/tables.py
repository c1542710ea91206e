"""What the answers with rows share: the type of their table, and its limit."""

from collections.abc import Sequence
from typing import Any

from roughdb import limits
from roughdb.calculations.inputs.unknowns import refusal

HeaderAndRows = tuple[list[str], list[list[Any]]]


def check_cells(rows: int, columns: int, fields: Sequence[str]) -> None:
    if rows * columns > limits.TABLE_CELLS:
        detail = (
            f"This table would have {rows * columns:,} cells, and the limit is "
            f"{limits.TABLE_CELLS:,}. Ask for fewer rows or columns."
        )
        raise refusal("too_large", detail, fields)
