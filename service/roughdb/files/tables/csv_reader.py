"""Delimited text as rows."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import chain, islice

from roughdb import limits
from roughdb.files.encodings import Encoding, decode, line_of_stray_byte
from roughdb.files.tables.cells import Grid, check_size, too_large
from roughdb.files.tables.csv_writer import unescaped
from roughdb.problems import Problem

_SEPARATORS = (",", ";", "\t", "|")
_SEPARATOR_HINT = re.compile(r'"?sep=([,;\t|])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_HEAD_CHARACTERS = 100_000


class DelimitedText:
    """A text file, and the separators that it may be using."""

    def __init__(self, data: bytes) -> None:
        self.encoding: Encoding
        self._text, self.encoding = decode(data)
        if not self.encoding.name.startswith("utf") and (line := line_of_stray_byte(data)):
            raise Problem(
                "unreadable_file",
                f"Line {line} has a letter that is not UTF-8, though the rest of the file is. "
                "Type it again, and save the file as UTF-8.",
            )
        hint = _SEPARATOR_HINT.match(self._text)
        self.separators = (hint[1],) if hint else _SEPARATORS
        self._hint_lines = 1 if hint else 0

    def head(self, separator: str, count: int) -> list[list[str]]:
        records = self._records(self._text[:_HEAD_CHARACTERS], separator)
        return [row for row, _ in islice(records, count)]

    def grid(self, separator: str) -> Grid:
        text = self._text
        check_size(cells=text.count(separator))
        rows, lines = [], []
        for row, line in islice(self._records(text, separator), limits.SHEET_LINES + 2):
            rows.append(row)
            lines.append(line)
        if len(rows) > limits.SHEET_LINES + 1:
            raise too_large("rows", limits.BATCH_ROWS)
        if rows.pop():  # the blank line that `_records` adds was swallowed
            raise _open_quote(lines[-1])
        if lines[-1] > len(lines) + self._hint_lines:
            _check_long_cells(rows, lines, separator)
        if "'" in text:
            for row in rows:
                if "'" in "".join(row):
                    row[:] = map(unescaped, row)
        return Grid(rows, lines[:-1])

    def _records(self, text: str, separator: str) -> Iterator[tuple[list[str], int]]:
        """Each row with the line that it starts on, and then one blank row."""
        source = io.StringIO(text.rstrip("\x1a"), newline="")  # DOS ends a file with Ctrl-Z
        reader = csv.reader(
            chain(islice(source, self._hint_lines, None), ["\n"]),
            delimiter=separator,
            skipinitialspace=f'{separator} "' in text,
        )
        line = first = 1 + self._hint_lines
        try:
            for row in reader:
                yield row, line
                line = first + reader.line_num
        except csv.Error:
            raise Problem(
                "unreadable_file",
                f"Line {line} has a cell of more than {csv.field_size_limit():,} characters. "
                'Look for a quote (") that is never closed.',
            ) from None


def _check_long_cells(rows: list[list[str]], lines: list[int], separator: str) -> None:
    """Refuse a cell that is really several rows, from a stray quote to an inch or ditto mark."""
    spans = list(zip(rows, lines, lines[1:], strict=False))
    widths = {len(row) for row, line, following in spans if following == line + 1}
    ends_at_mark = re.compile(rf"[\r\n][^\r\n]*[\d{separator}]\Z")
    for row, line, following in spans:
        if following > line + 1 and any(map(ends_at_mark.search, row)):
            parts = filter(None, separator.join(row).splitlines())
            if {part.count(separator) + 1 for part in parts} <= widths - {1}:
                raise _open_quote(line)


def _open_quote(line: int) -> Problem:
    return Problem(
        "unreadable_file",
        f'Line {line} opens a quote (") that it does not close, and so hides the rows below. '
        "Close or remove it.",
    )
