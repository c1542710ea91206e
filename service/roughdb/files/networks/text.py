"""The text that both formats share: sections of rows, each of which remembers its place."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice, takewhile
from typing import NamedTuple, TypeVar

from roughdb import limits
from roughdb.files.encodings import decode
from roughdb.problems import Problem, listed, quoted
from roughdb.units.definitions import Unit

T = TypeVar("T")
# No row that we read has more fields than this; the rest of a longer one is never split.
_MOST_FIELDS = 12
_HEADER = re.compile(rb"^[ \t\r]*+(\[[^\s;]*+)", re.MULTILINE)
_FIELD = re.compile(rb'"[^"\r]*+"?|\S++')
_END_OF_FILE = b"\x1a"  # left by DOS editors


class InputLine(NamedTuple):
    line: int  # counted from 1, as an editor does
    start: int  # the offset of its first byte
    raw: bytes  # without its comment
    fields: list[bytes]  # with their quotes, if any

    def field(self, index: int) -> bytes:
        """A field without its quotes; empty if the row is too short."""
        if index >= len(self.fields):
            return b""
        field = self.fields[index]
        return field.strip(b'"') if field.startswith(b'"') else field

    def text(self, index: int) -> str:
        return self.field(index).decode()

    def number(self, index: int) -> float | None:
        """The field as an engine reads it, so `nan` is a number and `0,013` is not."""
        field = self.field(index)
        try:
            return None if b"_" in field else float(field)
        except ValueError:
            return None

    def size(self, index: int, unit: Unit) -> float | None:
        """A positive length, in metres; None for anything else."""
        number = self.number(index) or 0.0
        return (
            unit.to_si(number)
            if limits.SMALLEST_NUMBER <= number <= limits.LARGEST_NUMBER
            else None
        )

    def span(self, index: int) -> tuple[int, int]:
        """Where a field's text, inside any quotes, stands in the file."""
        found = next(islice(_FIELD.finditer(self.raw), index, None))
        start = self.start + found.start() + found[0].startswith(b'"')
        return start, start + len(self.field(index))


class InputSection(NamedTuple):
    header: bytes  # in capitals, with its brackets
    line: int
    start: int
    end: int


class ModelText:
    """A model file, held as UTF-8 bytes: like the engines, we split only at ASCII spaces."""

    def __init__(self, data: bytes) -> None:
        if len(data) > limits.FILE_BODY_BYTES:
            raise _too_large(f"{limits.FILE_BODY_BYTES // limits.MEGABYTE} MB")
        text, self.encoding = decode(data)
        self._data = text.encode()
        self.has_bare_returns = "\r" in text and "\n" not in text
        self._lines = self._data.replace(b"\r", b"\n") if self.has_bare_returns else self._data
        if self._lines.count(b"\n") > limits.MODEL_LINES:
            raise _too_large(f"{limits.MODEL_LINES:,} lines")
        self.sections = self._find_sections()

    def _find_sections(self) -> list[InputSection]:
        headers = list(islice(_HEADER.finditer(self._lines), limits.MODEL_ROWS + 1))
        if len(headers) > limits.MODEL_ROWS:
            raise _too_large(f"{limits.MODEL_ROWS:,} sections")
        sections, line = [], 1 + self._lines.count(b"\n", 0, headers[0].start() if headers else 0)
        ends = [*(header.start() for header in headers[1:]), len(self._lines)]
        for header, end in zip(headers, ends, strict=False):
            sections.append(InputSection(header[1].upper(), line, header.start(), end))
            line += self._lines.count(b"\n", header.start(), end)
        return sections

    def stop_at(self, header: bytes) -> None:
        """Forget the sections from this one on. Their bytes are still written back."""
        self.sections = list(takewhile(lambda s: not s.header.startswith(header), self.sections))

    def rows(self, *headers: bytes, skip: bytes | None = None) -> list[InputLine]:
        """The rows of every section whose header starts so, but those that start with `skip`."""
        sections = (section for section in self.sections if section.header.startswith(headers))
        rows = (row for section in sections for row in self._rows_of(section))
        if skip:
            rows = (row for row in rows if not row.fields[0].upper().startswith(skip))
        found = list(islice(rows, limits.MODEL_ROWS + 1))
        if len(found) > limits.MODEL_ROWS:
            raise _too_large(f"{limits.MODEL_ROWS:,} rows under {headers[0].decode().strip('[]')}")
        for row in found:
            if len(row.raw.rstrip()) > limits.TEXT_CHARACTERS:
                detail = f"Line {row.line} is far longer than either engine reads. Shorten it."
                raise Problem("unreadable_model", detail, field="model", line=row.line)
        return found

    def _rows_of(self, section: InputSection) -> Iterator[InputLine]:
        header, *lines = self._lines[section.start : section.end].split(b"\n")
        start = section.start + len(header) + 1
        for line, whole in enumerate(lines, section.line + 1):
            raw = whole.partition(b";")[0]
            if b'"' in raw:
                fields = [found[0] for found in islice(_FIELD.finditer(raw), _MOST_FIELDS)]
            else:
                fields = raw.split(maxsplit=_MOST_FIELDS)
            if fields and fields[0] != _END_OF_FILE:
                yield InputLine(line, start, raw, fields)
            start += len(whole) + 1

    def comments(self, row: InputLine, above: bool) -> list[str]:
        """The comment at the end of a row and, if asked, a one-line comment just above it."""
        end = row.start + len(row.raw)
        found = [self._lines[end : end + limits.NAME_CHARACTERS].partition(b"\n")[0]]
        if above:
            start = self._lines.rfind(b"\n", 0, row.start - 1) + 1
            found.append(self._lines[start : row.start][: limits.NAME_CHARACTERS].strip())
        # Two semicolons start the titles of a section's columns.
        comments = (each[1:] for each in found if each[:1] == b";" and each[:2] != b";;")
        return [text for each in comments if (text := each.decode(errors="ignore").strip())]

    def rewritten(self, edits: Iterable[tuple[InputLine, int, str]]) -> bytes:
        """The file with each (row, field) replaced by new text, and every other byte as it was."""
        pieces: list[bytes] = []
        done = 0
        for (start, end), text in sorted((row.span(index), text) for row, index, text in edits):
            pieces += [self._data[done:start], text.encode("ascii")]
            done = end
        return self.encoding.encode(b"".join([*pieces, self._data[done:]]).decode())


def option_rows(rows: Iterable[InputLine], keyword: bytes) -> Iterator[InputLine]:
    return (row for row in rows if row.field(0).upper().startswith(keyword) and row.field(1))


def option(rows: Iterable[InputLine], keyword: bytes, choices: Mapping[bytes, T], default: T) -> T:
    """An option's last setting. Both engines match keywords by their first letters."""
    setting = default
    for row in option_rows(rows, keyword):
        word = row.field(1).upper()
        known = [meaning for choice, meaning in choices.items() if word.startswith(choice)]
        if not known:
            raise Problem(
                "unreadable_model",
                f"Line {row.line}: {quoted(row.text(0))} is {quoted(row.text(1))}, so the model's "
                f"numbers have no known meaning. Use {listed([c.decode() for c in choices])}.",
                field="model",
                line=row.line,
            )
        setting = known[0]
    return setting


def _too_large(limit: str) -> Problem:
    detail = f"The model has more than {limit}. Split it, or remove what is not needed."
    return Problem("too_large", detail, status=413, field="model")
