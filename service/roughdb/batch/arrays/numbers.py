"""A column of cells as an SI array, and back as a column of results."""

import re
from collections.abc import Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from roughdb.batch.inputs import RowInputs
from roughdb.files.tables.cells import Value
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.units.definitions import BASE_UNITS, Dimension, Unit
from roughdb.units.parsing import QuantityError, read_quantity

Mask = NDArray[np.bool_]
Indexes = NDArray[np.intp]

BLANK = np.nan
UNREADABLE = -np.inf  # outside every range, so that the row is left to the calculation

_ONLY_DIGITS = {".": re.compile(r"[0-9.\0]*"), ",": re.compile(r"[0-9,\0]*")}
_SYSTEMS = {None: 1, "si": 2, "us": 3}


def read_numbers(inputs: RowInputs, field: str) -> tuple[Floats, Indexes]:
    """Each row's number, from its cell or the default; and a code for how it was given.

    Rows with one code have it from the same place, and in the same system of units.
    """
    dimension = cast(Dimension, inputs.facts[field].dimension)

    def read(typed: Any) -> tuple[float, int]:
        number, unit = read_quantity(typed, dimension, inputs.system)
        return number, _SYSTEMS[unit.system if unit else None]

    def read_cell(cell: str) -> tuple[float, int]:
        try:
            return read(inputs.typed(cell, field)) if cell.strip() else (BLANK, 0)
        except QuantityError:
            return UNREADABLE, 0

    try:
        default = read(inputs.defaults[field])[0] if field in inputs.defaults else BLANK
    except QuantityError:
        default = UNREADABLE
    if not (cells := inputs.cells.get(field)):
        return np.full(inputs.count, default), np.zeros(inputs.count, np.intp)
    heading, mark = inputs.headings[field], inputs.decimal_mark
    unit = heading.unit or BASE_UNITS[inputs.system or "si"].get(dimension)
    is_scaled = (heading.unit or inputs.system or not unit) and not (unit and unit.zero)
    if mark != "." and set(map(type, cells)) != {str}:
        # Here a stored 1.234 and a typed "1.234" are equal as text, but differ in meaning.
        numbers, codes = np.array(list(map(read_cell, cells))).T
    elif is_scaled and (plain := _plain_numbers(cells, mark)) is not None:
        numbers = _tidy(plain * unit.factor) if unit and unit.factor != 1 else plain
        with np.errstate(divide="ignore"):
            numbers, codes = 1 / numbers if heading.one_in else numbers, ~np.isnan(plain)
    else:
        distinct = {cell: read_cell(cell) for cell in set(cells)}
        numbers, codes = np.array(list(map(distinct.__getitem__, cells))).T
    return np.where(np.isnan(numbers), default, numbers), codes.astype(np.intp)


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


def between(numbers: Floats, low: float, high: float) -> Mask:
    return (low <= numbers) & (numbers <= high)


def in_unit(numbers: Floats, unit: Unit | None) -> Floats:
    return _tidy(numbers / unit.factor + unit.zero) if unit and unit.factor != 1 else numbers


def as_cells(values: NDArray[Any]) -> list[Value]:
    """With None for each that is not a number."""
    if values.dtype == float and (blank := np.isnan(values)).any():
        values = np.where(blank, np.array(None), values)
    cells: list[Value] = values.tolist()
    return cells


def _tidy(numbers: Floats) -> Floats:
    """Round to 15 figures, as a `Unit` does."""
    with np.errstate(all="ignore"):
        scale = 10 ** (14 - np.floor(np.log10(np.abs(numbers))))
        return np.where(numbers == 0, 0.0, np.round(numbers * scale) / scale)
