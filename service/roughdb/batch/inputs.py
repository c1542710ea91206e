"""A row's cells, with their headings' units and the batch's defaults, as a request."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import msgspec

from roughdb.catalogue.kinds import KINDS
from roughdb.files.tables.cells import StoredCell
from roughdb.files.tables.headings import Heading
from roughdb.files.tables.numbers import check_readable, plain_digits
from roughdb.files.tables.table import Table
from roughdb.problems import FieldError, Problem
from roughdb.schema.answers import Notice
from roughdb.schema.fields import FieldFacts, field_facts
from roughdb.schema.requests import Request, invalid_input, read_request
from roughdb.units.definitions import BASE_UNITS, Dimension
from roughdb.units.parsing import Quantity, QuantityError, read_quantity

OWN_NUMBERS = tuple(kind.field for kind in KINDS.values())
CATALOGUE_FIELDS = ("material", "record")
_BARE_NUMBER = re.compile(r"[+−-]?[\d.,]*\d\.?(e[+-]?\d+)?", re.IGNORECASE)
_BARE_FRACTION = re.compile(r"(\d+[ -]+)?\d+/\d+|\d* ?[½¼¾]")


def check_defaults(model: type[Request], defaults: Mapping[str, Any]) -> None:
    """Refuse once a default that would fail every row."""
    try:
        read_request(model, defaults, "si")
    except Problem as problem:
        if faults := [error for error in problem.errors if error.field.split(".")[0] in defaults]:
            raise invalid_input(faults) from None


class RowInputs:
    """What the rows give for each field. These cells are copies, which a reading may correct."""

    def __init__(
        self,
        model: type[Request],
        table: Table,
        columns: Mapping[int, Heading],
        defaults: Mapping[str, Any],
        other_numbers: Iterable[int] = (),
    ) -> None:
        self.model, self.table, self.defaults = model, table, defaults
        self.facts, self.count = field_facts(model), len(table.rows)
        self.system = read_request(Request, {"units": defaults.get("units")}).units
        self.headings = {heading.field: heading for heading in columns.values()}
        self.titles = {heading.field: table.header[at] for at, heading in columns.items()}
        self.cells = {heading.field: self.column(at) for at, heading in columns.items()}
        numeric = [at for at, heading in columns.items() if is_number(self.facts[heading.field])]
        self.decimal_mark = table.decimal_mark([*numeric, *other_numbers])
        # About how a row was read, by its index.
        self.notices: dict[int, list[Notice]] = {}
        self.errors: dict[int, str] = {}

    def column(self, at: int) -> list[str]:
        return [row[at] for row in self.table.rows]

    def cells_of(self, field: str) -> list[str]:
        """A field's cells, to be filled in. It gains an empty column if it has none."""
        if field not in self.cells:
            self.headings[field], self.cells[field] = Heading(field), [""] * self.count
        return self.cells[field]

    def filled(self, *fields: str) -> set[int]:
        """The rows that have a cell for any of these fields."""
        columns = (self.cells[field] for field in fields if field in self.cells)
        return {index for cells in columns for index, cell in enumerate(cells) if cell.strip()}

    def stated(self, *fields: str) -> set[int]:
        """The rows for which a cell or a default gives any of these fields."""
        has_default = self.defaults.keys() & fields
        return set(range(self.count)) if has_default else self.filled(*fields)

    def warn(self, rows: Iterable[int], code: str, message: str) -> None:
        notice = Notice(code=code, message=message)
        for index in rows:
            self.notices.setdefault(index, []).append(notice)

    def request(self, index: int) -> Any:
        given, faults = {}, []
        for field, cells in self.cells.items():
            if cells[index].strip():
                try:
                    given[field] = self.typed(cells[index], field)
                except QuantityError as error:
                    faults.append(FieldError(field, f"{field} {error}"))
        if faults:
            raise invalid_input(faults)
        defaults = self.defaults
        # A number outranks a material, but a default must not outrank what the row says.
        if any(field in given for field in CATALOGUE_FIELDS):
            defaults = {name: defaults[name] for name in defaults if name not in OWN_NUMBERS}
        if "age" in given or "year_laid" in given:
            defaults = {
                name: defaults[name] for name in defaults if name not in ("age", "year_laid")
            }
        return read_request(self.model, {**defaults, **given})

    def typed(self, cell: str, field: str) -> Any:
        """The cell as a person would type it in a request. Its own unit outranks its heading's."""
        fact, heading = self.facts[field], self.headings[field]
        if not is_number(fact):
            check_readable(cell)
            return _list_in(cell, heading) if fact.is_list else str(cell).strip()
        return self._with_unit(cell, heading, fact.dimension)

    def quantity(self, cell: str, heading: Heading, dimension: Dimension) -> Quantity | None:
        """A cell's number, if it can be read. With no unit anywhere, it is left as it is."""
        with suppress(QuantityError):
            typed = self._with_unit(cell, heading, dimension)
            return read_quantity(typed, dimension, self.system or "si")
        return None

    def bare_number(self, cell: str) -> float | None:
        """A cell's number, if it has no unit of its own."""
        with suppress(QuantityError):
            if _BARE_NUMBER.fullmatch(text := plain_digits(cell, self.decimal_mark)):
                return read_quantity(text, "number", None).si
        return None

    def move(self, index: int, field: str, other: str) -> None:
        """Give a row's length to another field, whose heading may be in another unit."""
        cell, self.cells[field][index] = self.cells[field][index], ""
        heading = self.headings[field]
        if self.system and not heading.unit:
            heading = heading._replace(unit=BASE_UNITS[self.system]["length"])
        with suppress(QuantityError):
            cell = StoredCell.of(self._with_unit(cell, heading, "length"), "number")
        self.cells_of(other)[index] = cell

    def _with_unit(self, cell: str, heading: Heading, dimension: str | None) -> str:
        text = plain_digits(cell, self.decimal_mark)
        if heading.one_in and _BARE_NUMBER.fullmatch(text):
            return f"1 in {text}"
        if not heading.unit:
            return text
        # As a slope, 1/200 is complete; as a length, 3/4 lacks its unit.
        is_fraction = dimension != "slope" and _BARE_FRACTION.fullmatch(text)
        is_bare = is_fraction or _BARE_NUMBER.fullmatch(text)
        return f"{text} {heading.unit.symbol}" if is_bare else text


def is_number(fact: FieldFacts) -> bool:
    return not fact.is_list and fact.item_type in (int, float)


def _list_in(cell: str, heading: Heading) -> Any:
    text = str(cell).strip()
    if heading.unit:
        raise QuantityError("is a list: write the unit after each item, not in the heading.")
    if not text.startswith("["):
        return text
    try:
        return msgspec.json.decode(text)
    except (msgspec.DecodeError, RecursionError):
        raise QuantityError("starts with [ but is not a JSON list.") from None
