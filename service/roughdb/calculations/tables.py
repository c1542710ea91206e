"""What the answers with rows share: the type of their table, and its limit."""

from collections.abc import Mapping, Sequence
from typing import Any

from roughdb import limits
from roughdb.calculations.inputs.unknowns import refusal
from roughdb.schema.answers import Output
from roughdb.schema.fields import field_facts

HeaderAndRows = tuple[list[str], list[list[Any]]]


def rows_as_table(row: type[Output], answer: Mapping[str, Any], *always: str) -> HeaderAndRows:
    """A column for each field of the answer's `rows` that is filled, or is named in `always`."""
    rows, facts = answer["rows"], field_facts(row)
    columns = [name for name in facts if name in always or rows[0][name] is not None]
    units = {name: answer["units"].get(facts[name].dimension) for name in columns}
    header = [f"{name} ({unit})" if unit else name for name, unit in units.items()]
    return header, [[one[name] for name in columns] for one in rows]


def check_cells(rows: int, columns: int, fields: Sequence[str]) -> None:
    if rows * columns > limits.TABLE_CELLS:
        detail = (
            f"This table would have {rows * columns:,} cells, and the limit is "
            f"{limits.TABLE_CELLS:,}. Ask for fewer rows or columns."
        )
        raise refusal("too_large", detail, fields)
