"""Headers and rows of units lower in a table: a page break, or the start of another table."""

from collections.abc import Collection, Sequence
from functools import cache

from roughdb.batch.columns import Columns, with_units_row
from roughdb.batch.hints import hinted_field
from roughdb.files.tables.headers import split_unit
from roughdb.files.tables.headings import Heading, Vocabulary
from roughdb.files.tables.table import Table

_HOLD_FIELD_NAMES = ("solve_for", "kind")


class LaterHeaders:
    def __init__(
        self, table: Table, columns: Columns, vocabulary: Vocabulary, skip: Collection[int]
    ) -> None:
        self._table, self._columns, self._skip = table, columns, skip
        self._vocabulary, self._inputs = vocabulary, columns.inputs
        self._read = cache(vocabulary.read)
        self._hint = cache(lambda text: hinted_field(text, vocabulary))
        self._first = self._inputs_of(table.written_header[0] if table.written_header else [])

    def unread_rows(self) -> dict[int, str | None]:
        """Those rows themselves, and an error for each row under one that changes the meaning."""
        unread: dict[int, str | None] = {}
        changes: dict[int, bool] = {}  # whether the rows from here on differ from the first
        headings, same_header = self._first, True
        for index in self._candidates():
            row = self._table.rows[index] + self._table.overflow.get(index, [])
            if row in self._table.written_header[1:]:
                pass  # the first header's own row of units, or of column numbers
            elif self._is_header(row):
                headings = self._inputs_of(row)
                same_header = self._has_same_hints(row, headings)
                changes[index] = not same_header or headings not in (self._first, self._inputs)
            elif with_units := self._with_units(row, headings):
                changes[index] = not same_header or with_units != self._inputs
            else:
                continue
            unread[index] = None
        for start, end in zip(changes, [*changes, len(self._table.rows)][1:], strict=True):
            if changes[start]:
                unread |= dict.fromkeys(range(start + 1, end), self._error(start))
        return unread

    def _candidates(self) -> list[int]:
        """Rows with a heading or a unit where an input belongs. By columns, which is quick."""
        rows, dimensions = self._table.rows, self._vocabulary.dimensions
        left: Sequence[int] = range(self._columns.has_units_row, len(rows))
        for at, heading in self._inputs.items():
            if dimensions[heading.field]:
                left = [index for index in left if not rows[index][at].replace(".", "").isdigit()]
        found: set[int] = set()
        for at, heading in self._inputs.items():
            texts = {rows[index][at] for index in left}
            if texts := {text for text in texts if self._is_label(text, heading.field)}:
                found.update(index for index in left if rows[index][at] in texts)
        below = self._table.written_header[1:]
        found.update(index for index, row in enumerate(rows if below else ()) if row in below)
        return sorted(found)

    def _is_label(self, text: str, field: str) -> bool:
        if field in _HOLD_FIELD_NAMES or (text[:1].isdigit() and not text.startswith("1 in")):
            return False
        return bool(self._read(text)) or self._is_unit(split_unit(text)[1] or text.strip(), field)

    def _is_unit(self, text: str, field: str) -> bool:
        found = self._vocabulary.with_unit(field, text) if text.strip("-– ") else None
        return bool(found and found.has_unit)

    def _is_header(self, row: list[str]) -> bool:
        """One heading may be chance, as a pipe named D is, unless it stands in its own column."""
        count = 0
        for at, text in enumerate(row):
            own = self._inputs[at].field if at in self._inputs else None
            if own in _HOLD_FIELD_NAMES:
                continue
            if heading := self._read(text):
                count += 2 if heading.field == own else 1
            elif own and all(parts := split_unit(text)) and not text[:1].isdigit():
                count += self._is_unit(parts[1], own)
        return count > 1

    def _inputs_of(self, row: list[str]) -> dict[int, Heading]:
        read = {at: self._read(text) for at, text in enumerate(row) if at not in self._skip}
        return {at: heading for at, heading in read.items() if heading}

    def _has_same_hints(self, row: list[str], headings: dict[int, Heading]) -> bool:
        others = (at for at in range(len(row)) if at not in headings and at not in self._skip)
        hints = {at: hint for at in others if (hint := self._hint(row[at]))}
        return hints.items() <= self._columns.hints.items()

    def _with_units(
        self, row: list[str], headings: dict[int, Heading]
    ) -> dict[int, Heading] | None:
        bare = {at: Heading(heading.field) for at, heading in headings.items() if at < len(row)}
        found = with_units_row(row, bare, self._vocabulary)
        return found and headings | {at: each for at, each in found.items() if each != bare[at]}

    def _error(self, index: int) -> str:
        return (
            f"unclear_column: This row is under the header on line {self._table.lines[index]}, "
            f"whose columns or units differ from those on line {self._table.header_line}. "
            "Make them the same, or send each table by itself."
        )
