"""A column of cells as an SI array, and back as a column of results."""

import re
from collections.abc import Sequence

import numpy as np

from roughdb.batch.inputs import RowReader
from roughdb.files.tables.cells import Value
from roughdb.files.tables.headings import Heading
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.units.definitions import BASE_UNITS, Dimension, System, Unit
from roughdb.units.parsing import QuantityError, read_quantity

BLANK = np.nan
UNREADABLE = -np.inf  # outside every range, so that the row is left to the scalar path

_ONLY_DIGITS = {".": re.compile(r"[0-9.\0]*"), ",": re.compile(r"[0-9,\0]*")}


def read_column(
    cells: Sequence[str],
    heading: Heading,
    dimension: Dimension,
    reader: RowReader,
    system: System | None,
) -> Floats:
    def read(cell: str) -> float:
        try:
            if not cell.strip():
                return BLANK
            return read_quantity(reader.typed(cell, heading), dimension, system).si
        except QuantityError:
            return UNREADABLE

    mark = reader.decimal_mark
    if mark != "." and set(map(type, cells)) != {str}:
        # Here a stored 1.234 and a typed "1.234" are equal as text, but differ in meaning.
        return np.array(list(map(read, cells)))
    unit = heading.unit or BASE_UNITS[system or "si"].get(dimension)
    has_unit = heading.unit or system or not unit
    if has_unit and not heading.one_in and (plain := _plain_numbers(cells, mark)) is not None:
        return _tidy(plain * unit.factor) if unit and unit.factor != 1 else plain
    distinct = {cell: read(cell) for cell in set(cells)}
    return np.array(list(map(distinct.__getitem__, cells)))


def _plain_numbers(cells: Sequence[str], mark: str) -> Floats | None:
    """The cells' numbers, if all are blank or bare digits."""
    joined = "\0".join(cells)
    if mark not in _ONLY_DIGITS or not _ONLY_DIGITS[mark].fullmatch(joined):
        return None
    if max(map(len, cells)) > 25:
        return None
    try:
        texts = cells if mark == "." else [cell.replace(",", ".") for cell in cells]
        return np.array([float(text) if text else BLANK for text in texts])
    except ValueError:
        return None


def presented(numbers: Floats, unit: Unit | None) -> list[Value]:
    """SI numbers in `unit`, with None for each that is not a number."""
    if unit and unit.factor != 1:
        numbers = _tidy(numbers / unit.factor)
    column: list[Value] = numbers.tolist()
    for blank in np.flatnonzero(np.isnan(numbers)).tolist():
        column[blank] = None
    return column


def _tidy(numbers: Floats) -> Floats:
    """Round to 15 figures, as a `Unit` does."""
    with np.errstate(all="ignore"):
        scale = 10 ** (14 - np.floor(np.log10(np.abs(numbers))))
        return np.where(numbers == 0, 0.0, np.round(numbers * scale) / scale)
