"""Delimited text as a table format."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, islice

from roughdb import limits
from roughdb.files.encodings import Encoding, decode, line_of_stray_byte
from roughdb.files.tables.cells import Grid, check_size, too_large
from roughdb.files.tables.csv_writer import LINE_END, csv_line, csv_lines, unescaped
from roughdb.files.tables.header_row import HEADER_WITHIN_ROWS, find_headers, table_under
from roughdb.files.tables.table import Chunk, OutputLayout, Table, TableFormat, Wanted, Written
from roughdb.problems import Problem

_SEPARATORS = (",", ";", "\t", "|")
_SEPARATOR_HINT = re.compile(r'"?sep=([,;\t|])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_HEAD_CHARACTERS = 100_000
_CELLS_SHARED = 8_192
_NARROW = 12  # columns
_OLD_OFFICE_FILE = b"\xd0\xcf\x11\xe0"
_NEAREST_ASCII = "roughdb.nearest_ascii"


class DelimitedText:
    """A text file, and the separators that it may be using."""

    def __init__(self, data: bytes) -> None:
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
        # A wide export repeats its codes in every row. Sharing them halves its memory.
        shared = lru_cache(_CELLS_SHARED)(str)
        for row, line in islice(self._records(text, separator), limits.SHEET_LINES + 2):
            rows.append(list(map(shared, row)) if len(row) > _NARROW else row)
            lines.append(line)
        if len(rows) > limits.SHEET_LINES + 1:
            raise too_large("rows", limits.BATCH_ROWS)
        if rows.pop():  # the blank line that `_records` adds was swallowed
            raise _open_quote(lines[-1])
        if lines[-1] > len(lines) + self._hint_lines:
            _check_long_cells(rows, lines, separator)
        if "'" in text:
            rows = [list(map(unescaped, row)) if "'" in "".join(row) else row for row in rows]
        return Grid(rows, lines[:-1])

    def _records(self, text: str, separator: str) -> Iterator[tuple[list[str], int]]:
        """Each row with the line that it starts on, and then one blank row."""
        # DOS ends a file with Ctrl-Z. StringIO would hold four bytes for each letter.
        packed = io.BytesIO(text.rstrip("\x1a").encode(errors="surrogatepass"))
        source = io.TextIOWrapper(packed, "utf-8", "surrogatepass", newline="")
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


def _read(data: bytes, wanted: Wanted) -> Table:
    if data.startswith(_OLD_OFFICE_FILE):
        raise Problem(
            "unreadable_file",
            "This is an old .xls workbook, or one with a password. "
            "Save it as .xlsx with no password, or as CSV.",
        )
    if wanted.sheet is not None:
        raise Problem("invalid_input", "Only a workbook has sheets. Drop sheet.", field="sheet")
    text = DelimitedText(data)
    heads = {each: text.head(each, HEADER_WITHIN_ROWS) for each in text.separators}
    separator, header = next(iter(find_headers(heads, wanted).items()))
    if text.encoding.is_guess and not wanted.may_guess:
        raise Problem(
            "unreadable_file",
            "The file is not UTF-8, and its text could be in more than one code page, such as "
            "Chinese or Korean. Save it as CSV UTF-8, or as .xlsx.",
        )
    table = table_under(text.grid(separator), header.row, separator, wanted.knows)
    table.encoding = text.encoding
    return table


def _write(layout: OutputLayout, chunks: Iterable[Chunk]) -> Written:
    table, encoding = layout.table, layout.encoding
    separator = table.separator or ","

    def encoded(lines: list[str]) -> bytes:
        return LINE_END.join([*lines, ""]).encode(encoding.name, _NEAREST_ASCII)

    top = [csv_line(row, separator) for row in (*table.titles, *layout.header_rows)]
    written = io.BytesIO()
    written.write(encoding.mark + encoded(top))
    for chunk in chunks:
        lines = csv_lines(layout.columns(chunk), separator, layout.decimal_mark)
        for at, index in enumerate(chunk.rows):
            if index in table.overflow:
                lines[at] += separator + csv_line(table.overflow[index], separator)
            if index in table.blanks_before:
                lines[at] = LINE_END * table.blanks_before[index] + lines[at]
        written.write(encoded(lines))
    return Written(written.getvalue(), f"text/csv; charset={_charset(encoding)}")


def _charset(encoding: Encoding) -> str:
    if encoding.name.startswith(("utf-16", "utf-32")):
        return encoding.name[:6] if encoding.mark else encoding.name[:6] + encoding.name[-2:]
    return encoding.name.replace("cp125", "windows-125").replace("latin-1", "iso-8859-1")


def _nearest_ascii(error: UnicodeError) -> tuple[str, int]:
    """Our own messages may use a sign that the file's code page lacks."""
    assert isinstance(error, UnicodeEncodeError)
    sign = error.object[error.start]
    plain = unicodedata.normalize("NFKD", sign).replace("⁄", "/").replace("−", "-")
    spaced = f" {plain}" if "/" in plain else plain
    return spaced.encode("ascii", "ignore").decode() or "?", error.start + 1


codecs.register_error(_NEAREST_ASCII, _nearest_ascii)
FORMATS = [TableFormat("csv", lambda data: True, _read, _write, generality=2)]
