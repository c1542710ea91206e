"""Columns that are not read, but may hold an input that a row lacks."""

import re
from collections.abc import Mapping, Sequence

from roughdb.batch.inputs import RowReader
from roughdb.catalogue.kinds import KINDS
from roughdb.files.tables.cells import Value
from roughdb.files.tables.headings import Vocabulary
from roughdb.problems import quoted

_OWN_NUMBER = tuple(kind.field for kind in KINDS.values())
# Fields that only choose among a material's figures.
_QUALIFIERS = ("condition", "attack", "application", "design_factor", "age")
# With one of these given, the field would change nothing.
_UNLESS = {
    **dict.fromkeys(_QUALIFIERS, _OWN_NUMBER),
    **dict.fromkeys(("side_slope", "width", "height"), ("diameter",)),
    "velocity": ("flow",),
    "material": ("record", *_OWN_NUMBER),
}
_MAY_BE_WORDS = ("sediment_depth", "condition", "attack", "application", "material", "shape", "age")
_ADVICE = {
    "depth": "If it says how deep the water runs, give that as depth",
    "age": "The pipe is taken as new. Give its age in years in a column named age",
}
_NOTHING = re.compile(r"[\W0]*|n/?a|none?|no|nil|null|unknown|false", re.IGNORECASE)
_NUMBER = re.compile(r"\W*\d")
_USUAL_RESULTS = ("depth", "head_loss")  # where solved for, a column of them is an earlier answer
_MOST_WARNINGS = 3


def hinted_field(heading: str, vocabulary: Vocabulary) -> str | None:
    """The field that a heading suggests, if it can change this calculation's answer."""
    field, fields = vocabulary.related_field(heading), vocabulary.dimensions
    if field == "age" and "n" in fields and "c" not in fields:  # n is not published by age
        return None
    return None if field == "length" and "head_loss" not in fields else field


class UnusedColumns:
    """Warns each row that fills such a column, and does not give the field that it may hold."""

    def __init__(self, header: Sequence[str], hints: Mapping[int, str], reader: RowReader) -> None:
        self._hints, self._defaults = hints, reader.defaults
        self._positions = reader.positions
        self._messages = {at: _message(header[at], field) for at, field in hints.items()}

    def warnings(
        self, rows: Sequence[list[str]], solved_for: Sequence[Value] | None
    ) -> dict[int, list[str]]:
        """By the row's position."""
        found: dict[int, list[str]] = {}
        for at, field in self._hints.items():
            lacking = self._lacking(rows, field)
            if solved_for and field in _USUAL_RESULTS:
                lacking = [index for index in lacking if solved_for[index] != field]
            cells = {rows[index][at] for index in lacking}
            filled = {cell for cell in cells if _says_something(field, cell)}
            for index in lacking:
                if rows[index][at] in filled and len(found.setdefault(index, [])) < _MOST_WARNINGS:
                    found[index].append(self._messages[at])
        return found

    def _lacking(self, rows: Sequence[list[str]], field: str) -> Sequence[int]:
        # A default number yields to a row's material, so it settles nothing.
        unless = _UNLESS.get(field, ())
        if any(other in self._defaults for other in unless if other not in _OWN_NUMBER):
            return []
        lacking: Sequence[int] = range(len(rows))
        for at in self._columns_of(field, *unless):
            lacking = [index for index in lacking if not rows[index][at].strip()]
        if field in _QUALIFIERS and not self._defaults.keys() & {"material", "record"}:
            named = self._columns_of("material", "record")
            lacking = [index for index in lacking if any(rows[index][at].strip() for at in named)]
        return lacking

    def _columns_of(self, *fields: str) -> list[int]:
        return [self._positions[field] for field in fields if field in self._positions]


def _says_something(field: str, cell: str) -> bool:
    is_value = field in _MAY_BE_WORDS or _NUMBER.match(cell)
    return bool(is_value) and not _NOTHING.fullmatch(cell.strip())


def _message(heading: str, field: str) -> str:
    advice = _ADVICE.get(field) or f"If it is the {field}, name it {field}"
    return (
        f"column_not_used: Column {quoted(heading)} was not read. {advice}; or list it in ignore."
    )
