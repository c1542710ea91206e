"""A register's column, as codes and as numbers."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from roughdb.batch.arrays.numbers import Indexes, Mask
from roughdb.files.tables.loose_headings import Likeness, field_of, likeness
from roughdb.files.tables.numbers import DecimalMark, decimal_mark, plain_digits
from roughdb.files.tables.table import Table
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.units.definitions import Dimension, Unit
from roughdb.units.parsing import QuantityError, read_number, read_quantity

Key = TypeVar("Key", bound=Hashable)

_SAMPLE_ROWS = 2_000
_NO_VALUE = re.compile(
    r"[\W_]*(|null|nil|nan|n[/.]?[ak]|unk|unkn|unkown|unknown\b.*|ukn|un|u|x+|z+|tb[acd]|oth|other|"
    r"not ?(known|applicable|available|recorded|set|specified)|un(specified|defined|determined)|"
    r"no (data|info\w*)|to be \w+|missing|"
    r"unbekannt|inconnue?|indetermine|onbekend|ukendt|desconocido)[\W_]*"
    r"(- \w{1,3})?",
    re.IGNORECASE,
)


def says_nothing(cell: str) -> bool:
    """
    >>> [says_nothing(cell) for cell in (" ", "<Null>", "N/A", "UNK", "PVC", "0")]
    [True, True, True, True, False, False]
    """
    return (len(cell) < 40 and bool(_NO_VALUE.fullmatch(cell))) or not cell.strip()


def grouped(keys: Iterable[Key]) -> tuple[list[Key], Indexes]:
    """The distinct keys, and each row's place among them. Work is then done once for each."""
    places: defaultdict[Key, int] = defaultdict(count().__next__)
    indexes = np.fromiter(map(places.__getitem__, keys), np.intp)
    return list(places), indexes


def combinations(*columns: NDArray[Any]) -> tuple[Indexes, Indexes]:
    """The first row of each distinct combination of values, and each row's place among those."""
    places = np.zeros(len(columns[0]), np.intp)
    for column in columns:
        if len(values := np.unique(column)) > 1:
            combined = places * len(values) + np.searchsorted(values, column)
            places = np.unique(combined, return_inverse=True)[1]
    return np.unique(places, return_index=True)[1], places


class Quantities(NamedTuple):
    """A column's numbers. Each array has NaN where the other has a number, or neither has."""

    bare: Floats  # as written
    si: Floats  # of the cells that carry their own unit
    unit: Unit | None  # the commonest of those units

    @property
    def filled(self) -> Mask:
        return np.logical_or(np.nan_to_num(self.bare), np.nan_to_num(self.si))


class Column:
    """Its cells are gathered only when they are asked for: most columns never are."""

    def __init__(
        self, table: Table, at: int, mark: Callable[[], DecimalMark], domain: Mapping[str, str]
    ) -> None:
        """`domain` is what a geodatabase says that the column's codes stand for."""
        self._table, self.at, self._file_mark, self._domain = table, at, mark, domain
        self.heading = table.header[at].strip()
        is_clear = self.heading and self.heading not in map(str.strip, table.header[:at])
        self.name = self.heading if is_clear else f"{self.heading} ({at + 1})".strip()
        self._quantities: dict[Dimension, Quantities] = {}

    def likeness(self, field: str) -> Likeness:
        return likeness(self.heading, field)

    @cached_property
    def cells(self) -> list[str]:
        return self._cells_of(self._table.rows)

    def _cells_of(self, rows: list[list[str]]) -> list[str]:
        cells = list(map(itemgetter(self.at), rows))
        return [self._domain.get(cell, cell) for cell in cells] if self._domain else cells

    @cached_property
    def sample(self) -> Counter[str]:
        """The values in rows spread over the file, but for those that say nothing."""
        rows = self._table.rows
        spread = _stripped(Counter(self._cells_of(rows[:: len(rows) // _SAMPLE_ROWS + 1])))
        # A lining or a shape may be recorded for so few pipes that the sample misses them all.
        return spread or (self.codes if field_of(self.heading) else spread)

    @cached_property
    def codes(self) -> Counter[str]:
        """The same for all rows."""
        return _stripped(Counter(self.cells))

    def quantities(self, dimension: Dimension = "number") -> Quantities:
        if dimension not in self._quantities:
            self._quantities[dimension] = self._read(dimension)
        return self._quantities[dimension]

    @cached_property
    def _mark(self) -> DecimalMark:
        return self._file_mark()

    def without_thousands(self, size: str) -> str:
        """A size of 1,200 as 1200. Were it meant as 1.2, no pipe would be of the size read."""
        other = {".": ",", ",": "."}.get(self._mark)
        return re.sub(rf"(?<![\d.,])([1-9])[{other}](\d{{3}})\b", r"\1\2", size) if other else size

    def _read(self, dimension: Dimension) -> Quantities:
        if (bare := _plain_numbers(self.cells, self._mark)) is not None:
            return Quantities(bare, np.full(len(bare), np.nan), None)
        distinct, indexes = grouped(self.cells)
        read = [self.quantity(cell, dimension) for cell in distinct]
        units = Counter(unit for _, _, unit in read if unit)
        bare, si = (np.array([each[part] for each in read], float)[indexes] for part in (0, 1))
        return Quantities(bare, si, max(units, key=units.__getitem__, default=None))

    def quantity(self, cell: str, dimension: Dimension) -> tuple[float, float, Unit | None]:
        """A cell as a bare number, or else in SI with its own unit."""
        try:
            text = plain_digits(cell, self._mark)
            if dimension == "length":
                text = re.sub(r"^(\d+[ -]+)?(1/2|[13]/4|[1357]/8)$", _decimal, text)
            if re.fullmatch(r"[+-]?[\d.,]+(e[+-]?\d+)?", text, re.IGNORECASE | re.ASCII):
                return read_quantity(text, "number", None).si, np.nan, None
            return np.nan, *read_quantity(text, dimension, None)
        except QuantityError:
            return np.nan, np.nan, None


def _decimal(fraction: re.Match[str]) -> str:
    """Services are sized as 3/4 and 1-1/2."""
    above, below = map(read_number, fraction[2].split("/"))
    whole = float((fraction[1] or "0").strip(" -"))
    return f"{whole + above / below:.4f}"


def _stripped(counts: Counter[str]) -> Counter[str]:
    found: Counter[str] = Counter()
    for cell, rows in counts.items():
        if cell[:1].isdigit() or not says_nothing(cell):
            found[cell.strip()] += rows
    return found


def _plain_numbers(cells: Sequence[str], mark: DecimalMark) -> Floats | None:
    """The cells' numbers, if each is bare or says nothing. This is the fast way."""
    text = "\0".join(cells)
    if mark == "," and "." not in text:
        cells = text.replace(",", ".").split("\0") if text.count("\0") < len(cells) else cells
    elif (mark != "." and "." in text) or "_" in text:
        return None
    try:
        numbers = np.array([float(cell) if cell > " " else np.nan for cell in cells])
    except ValueError:
        words = {cell for cell in set(cells) if not cell[-1:].isdigit()}
        if not all(map(says_nothing, words)) or words <= {"", " "}:
            return None
        return _plain_numbers(["" if cell in words else cell for cell in cells], ".")
    return np.where(np.abs(numbers) < 1e30, numbers, np.nan)


def columns_of(
    table: Table, skip: Container[int], domains: Mapping[str, Mapping[str, str]]
) -> list[Column]:
    marks: list[DecimalMark] = []
    if table.overflow:  # the cells of such rows have shifted, and are no evidence
        blank = [""] * len(table.header)
        rows = [blank if at in table.overflow else row for at, row in enumerate(table.rows)]
        table = replace(table, rows=rows)

    def mark() -> DecimalMark:
        if not marks:
            fields = ("diameter", "width", "height", "slope", "invert", "length", "drawn_length")
            numeric = [each for each in columns if any(map(each.likeness, fields))] or columns
            cells = (cell for column in numeric for cell in column.sample)
            marks.append(decimal_mark(cells, table.separator))
        return marks[0]

    columns = [
        Column(table, at, mark, domains.get(heading, {}))
        for at, heading in enumerate(table.header)
        if at not in skip
    ]
    return columns
