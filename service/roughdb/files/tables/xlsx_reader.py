"""An XLSX workbook as rows.

The XML is read here because the fast libraries drop what decides a cell's meaning: they give
0.5 % as 0.005, and an error or an uncalculated formula as an empty cell. Reading it as a stream
also lets a limit stop a huge sheet early.
"""

import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import chain
from xml.etree.ElementTree import Element, ParseError

from roughdb import limits
from roughdb.files.tables.cells import Grid, StoredCell, check_size, too_large
from roughdb.files.tables.xlsx_numbers import (
    BUILT_IN_FORMATS,
    DAYS_FROM_1900_TO_1904,
    number_cell,
    text_cell,
)
from roughdb.files.tables.xlsx_package import WorkbookArchive, check_unpacked_size, local_name
from roughdb.problems import Problem

_ESCAPED_CHARACTER = re.compile("_x(00[0-9A-Fa-f]{2})_")
_FILLED_ROW_END = re.compile(rb"</(?:v>(?<!<v></v>)|is>)</c></row>")
_CELL_START = re.compile(rb"<c[ />]")
_SPAN = re.compile(r"([A-Z]+)(\d+):([A-Z]+)(\d+)")
_ROWS_OF_TITLES = 1000
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
    *(ParseError, LookupError, ValueError, OverflowError),
)


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise Problem(
            "unreadable_file",
            "The file is not an XLSX workbook, or is damaged. Save it again as .xlsx or CSV.",
        ) from error


class Workbook:
    def __init__(self, data: bytes) -> None:
        with refusing_damage():
            self._package = package = WorkbookArchive(data)
            main = package.link("", "officeDocument") or ""
            self._read_index(main)
            strings = package.elements(package.link(main, "sharedStrings"), "si")
            self._strings = list(map(_text_of, strings))
            self._formats = self._number_formats(package.link(main, "styles"))
        self._formats_text = any(text_cell("", code) for code in set(self._formats))

    def grid(self, sheet: str, last_line: int | None = None) -> Grid:
        rows: list[list[str]] = []
        merged: dict[tuple[int, int], int] = {}
        cells = filled = 0
        with refusing_damage():
            if not last_line:
                self._check_size_unparsed(sheet)
            for element in self._package.elements(self.parts[sheet], "row", "mergeCell"):
                if local_name(element.tag) == "mergeCell":
                    if span := _SPAN.fullmatch(element.attrib["ref"]):
                        left, right = column_index(span[1]), column_index(span[3])
                        top, bottom = int(span[2]) - 1, int(span[4])
                        if left == right:
                            cells += _fill_down(rows[top:bottom], left)
                        else:
                            merged[top, left] = right
                    check_size(cells=cells)
                    continue
                line = int(element.get("r") or len(rows) + 1)
                if last_line and line > last_line:
                    break
                if not len(rows) < line <= limits.SHEET_LINES:
                    raise ValueError("rows out of order")
                rows.extend([] for _ in range(line - 1 - len(rows)))
                rows.append(row := self._row(element))
                cells += max(len(row), len(element))
                filled += bool(row)
                if filled > 2 * limits.BATCH_ROWS:
                    raise too_large("rows", limits.BATCH_ROWS)
                check_size(cells=cells)
        # Many cells can repeat one long shared string.
        check_unpacked_size(sum(map(len, chain.from_iterable(rows))))
        return Grid(rows, list(range(1, len(rows) + 1)), merged)

    def _check_size_unparsed(self, sheet: str) -> None:
        """Parsing up to a limit takes many seconds, so count the usual spellings of tags first."""
        for rows, cells in self._package.counts(self.parts[sheet], _FILLED_ROW_END, _CELL_START):
            if rows > limits.BATCH_ROWS + _ROWS_OF_TITLES:
                raise too_large("rows", limits.BATCH_ROWS)
            check_size(cells=cells)

    def _read_index(self, main: str) -> None:
        worksheets = self._package.links(main, "worksheet")
        self.parts: dict[str, str] = {}
        self.visible_sheets: list[str] = []
        self._day_offset = 0
        self._never_calculated = False
        for element in self._package.elements(main, "sheet", "workbookPr", "calcPr"):
            given = {local_name(key): value for key, value in element.items()}
            if given.get("date1904") in ("1", "true"):
                self._day_offset = DAYS_FROM_1900_TO_1904
            if given.get("fullCalcOnLoad") in ("1", "true"):
                self._never_calculated = True
            if given.get("id") in worksheets:
                self.parts[given["name"]] = worksheets[given["id"]]
                if given.get("state", "visible") == "visible":
                    self.visible_sheets.append(given["name"])
        self.sheets = list(self.parts)

    def _number_formats(self, part: str | None) -> list[str]:
        codes, styles = dict(BUILT_IN_FORMATS), []
        for element in self._package.elements(part, "numFmts", "cellXfs"):
            if local_name(element.tag) == "numFmts":
                codes |= {item.attrib["numFmtId"]: item.attrib["formatCode"] for item in element}
            else:
                styles = [style.get("numFmtId") or "0" for style in element]
        return [codes.get(style, "") for style in styles]

    def _row(self, element: Element) -> list[str]:
        row: list[str] = []
        column = -1
        for cell in element:
            reference = cell.get("r")
            column = column_index(reference.rstrip("0123456789")) if reference else column + 1
            if len(cell) and (text := self._cell(cell)):
                if self._formats_text and type(text) is str:
                    text = text_cell(text, self._format_of(cell))
                if column != len(row):
                    check_size(columns=column + 1)
                    row.extend([""] * (column - len(row)))
                row[column : column + 1] = [text]
        return row

    def _cell(self, cell: Element) -> str:
        kind, value, formula = cell.get("t") or "n", None, None
        for child in cell:
            match local_name(child.tag):
                case "v":
                    value = child.text or ""
                case "f":
                    formula = child.text or ""
                case "is":
                    return _text_of(child)
        if formula is not None and self._lacks_result(kind, value):
            return StoredCell.of(f"={formula}", "formula")
        if not value:
            return ""
        match kind:
            case "n":
                return number_cell(float(value), self._format_of(cell), self._day_offset)
            case "s":
                return self._strings[int(value)]
            case "b":
                return StoredCell.of("TRUE" if value == "1" else "FALSE", "boolean", value == "1")
            case "e":
                return StoredCell.of(value, "error")
        return value

    def _format_of(self, cell: Element) -> str:
        style = int(cell.get("s") or 0)
        return self._formats[style] if style < len(self._formats) else ""

    def _lacks_result(self, kind: str, value: str | None) -> bool:
        # Programs that write formulas without calculating them leave nothing, or a zero.
        if value is None or (value == "" and kind != "str"):
            return True
        return value == "0" and self._never_calculated


@lru_cache(maxsize=1024)
def column_index(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError("not a column")
    return sum(26**place * (ord(letter) - 64) for place, letter in enumerate(letters[::-1])) - 1


def _text_of(item: Element) -> str:
    """A string's text, without its phonetic guide."""
    runs = [child for child in item if local_name(child.tag) in ("t", "r")]
    text = "".join(p.text or "" for run in runs for p in run.iter() if local_name(p.tag) == "t")
    return _ESCAPED_CHARACTER.sub(lambda code: chr(int(code[1], 16)), text)


def _fill_down(spanned: list[list[str]], column: int) -> int:
    """Give a cell that is merged down its column to each row in use. Returns the work done."""
    if spanned and column < len(spanned[0]):
        for row in filter(None, spanned[1:]):
            row.extend([""] * (column + 1 - len(row)))
            row[column] = spanned[0][column]
    return len(spanned)
