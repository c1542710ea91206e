"""A row's cells, with their headings' units and the batch's defaults, as a request."""

import re
from collections.abc import Mapping
from typing import Any

import msgspec

from roughdb.catalogue.kinds import KINDS
from roughdb.files.tables.headings import Heading
from roughdb.files.tables.numbers import check_readable, plain_digits
from roughdb.files.tables.table import Table
from roughdb.problems import FieldError, Problem
from roughdb.schema.fields import FieldFacts, field_facts
from roughdb.schema.requests import Request, invalid_input, read_request
from roughdb.units.parsing import QuantityError

_BARE_NUMBER = re.compile(r"[+−-]?[\d.,]*\d\.?(e[+-]?\d+)?", re.IGNORECASE)
_BARE_FRACTION = re.compile(r"(\d+[ -]+)?\d+/\d+|\d* ?[½¼¾]")
_WAYS_TO_GIVE_ROUGHNESS = ("material", "record")


def check_defaults(model: type[Request], defaults: Mapping[str, Any]) -> None:
    """Refuse once a default that would fail every row."""
    try:
        read_request(model, defaults, "si")
    except Problem as problem:
        if faults := [error for error in problem.errors if error.field.split(".")[0] in defaults]:
            raise invalid_input(faults) from None


class RowReader:
    def __init__(
        self,
        model: type[Request],
        table: Table,
        columns: Mapping[int, Heading],
        defaults: Mapping[str, Any],
    ) -> None:
        self.model, self.columns, self.defaults = model, columns, defaults
        self.facts = field_facts(model)
        self.positions = {heading.field: at for at, heading in columns.items()}
        numeric = [at for at, heading in columns.items() if _is_number(self.facts[heading.field])]
        self.decimal_mark = table.decimal_mark(numeric)

    def request(self, row: list[str]) -> Any:
        given, faults = {}, []
        for at, heading in self.columns.items():
            if row[at].strip():
                try:
                    given[heading.field] = self.typed(row[at], heading)
                except QuantityError as error:
                    faults.append(FieldError(heading.field, f"{heading.field} {error}"))
        if faults:
            raise invalid_input(faults)
        defaults = self.defaults
        # A number outranks a material, but a default must not outrank what the row says.
        if any(field in given for field in _WAYS_TO_GIVE_ROUGHNESS):
            numbers = [kind.field for kind in KINDS.values()]
            defaults = {name: defaults[name] for name in defaults if name not in numbers}
        return read_request(self.model, {**defaults, **given})

    def typed(self, cell: str, heading: Heading) -> Any:
        """The cell as a person would type it in a request. Its own unit outranks its heading's."""
        fact = self.facts[heading.field]
        if not _is_number(fact):
            check_readable(cell)
            return _list_in(cell, heading) if fact.is_list else str(cell).strip()
        text = plain_digits(cell, self.decimal_mark)
        if heading.one_in and _BARE_NUMBER.fullmatch(text):
            return f"1 in {text}"
        return _with_unit(text, heading, fact)


def _is_number(fact: FieldFacts) -> bool:
    return not fact.is_list and fact.item_type in (int, float)


def _with_unit(text: str, heading: Heading, fact: FieldFacts) -> str:
    if not heading.unit:
        return text
    # As a slope, 1/200 is complete; as a length, 3/4 lacks its unit.
    is_fraction = fact.dimension != "slope" and _BARE_FRACTION.fullmatch(text)
    return f"{text} {heading.unit.symbol}" if is_fraction or _BARE_NUMBER.fullmatch(text) else text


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
