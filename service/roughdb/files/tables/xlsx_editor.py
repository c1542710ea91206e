"""Adding result columns to a user's own workbook.

Only the one sheet's XML is edited, and every other part is copied. A library that loads and saves
a workbook drops its formulas' saved results, and rebuilds or loses its drawings.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from xml.sax.saxutils import escape, quoteattr

from xlsxwriter.utility import xl_col_to_name

from roughdb.files.encodings import decode
from roughdb.files.tables.cells import Value
from roughdb.files.tables.headers import split_unit
from roughdb.files.tables.table import Chunk, OutputLayout
from roughdb.files.tables.xlsx_package import WorkbookArchive
from roughdb.files.tables.xlsx_reader import column_index, refusing_damage
from roughdb.files.tables.xlsx_writer import LONGEST_TEXT, too_long

_PREFIX = r"(?:[\w.-]+:)?"  # of a namespace, which some programs write on every tag
_SHEET_DATA = re.compile(rf"<({_PREFIX})sheetData\b")
_ROW = re.compile(rf"<{_PREFIX}row\b([^>]*?)(?:/>|>(.*?)</{_PREFIX}row\s*>)", re.DOTALL)
_CELL = re.compile(rf"<{_PREFIX}c\b([^>]*?)(?:/>|>(.*?)</{_PREFIX}c\s*>)", re.DOTALL)
_COLUMNS = re.compile(rf"<{_PREFIX}cols\b(?:[^>]*/>|.*?</{_PREFIX}cols\s*>)", re.DOTALL)
_COLUMN = re.compile(rf"<{_PREFIX}col\b([^>]*?)/?>")
_FORMULA_CELL = re.compile(rf"""\sr=["']([A-Z]+)(\d+)["'][^>]*>\s*<{_PREFIX}f\b""")
_MERGED = re.compile(r"""mergeCell\s+ref=["'][A-Z]+(\d+):([A-Z]+)(\d+)""")
_DIMENSION = re.compile(r"""(dimension\s+ref=["'][A-Z]+\d+:)([A-Z]+)""")
_ATTRIBUTE = re.compile(r"""([\w:.-]+)\s*=\s*(["'])(.*?)\2""", re.DOTALL)
_NOT_XML = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
# The answer is an .xlsx file, which Excel does not open if it says that it has macros.
_OTHER_TYPES = re.compile(rb"application/vnd\.[\w.-]*(?:macroEnabled|template)\.main\+xml")
_WORKBOOK_TYPE = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_MACROS = re.compile(rb"<(?:Relationship|Override)\s[^>]*vbaProject[^>]*>")


def with_results(layout: OutputLayout, chunks: Iterable[Chunk]) -> bytes:
    data, sheet_part = layout.table.source
    with refusing_damage():
        parts = dict(WorkbookArchive(data).parts())
        sheet = _Sheet(parts[sheet_part], layout)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        for name, content in parts.items():
            if name == sheet_part:
                with archive.open(name, "w") as stream:
                    for piece in sheet.pieces(chunks):
                        stream.write(piece.encode())
            elif "vbaproject" not in name.lower():
                archive.writestr(name, _adjusted(name.lower(), content, sheet.replaced))
    return packed.getvalue()


def _adjusted(name: str, content: bytes, replaced: Mapping[str, str]) -> bytes:
    if name.endswith((".rels", "[content_types].xml")):
        return _MACROS.sub(b"", _OTHER_TYPES.sub(_WORKBOOK_TYPE, content))
    if "/tables/" in name:  # an Excel table repeats its headings, and they must agree
        for old, new in replaced.items():
            old_name, new_name = (f" name={quoteattr(text)}".encode() for text in (old, new))
            content = content.replace(old_name, new_name)
    if replaced and name.endswith("/workbook.xml") and b"fullCalcOnLoad" not in content:
        # Formulas may use the old results. An id of zero has Excel work them out again.
        return re.sub(rb'calcId="\d+"', b'calcId="0"', content)
    return content


def _attributes(text: str) -> dict[str, str]:
    return {name: value for name, _, value in _ATTRIBUTE.findall(text) if value}


def _written(attributes: Mapping[str, object]) -> str:
    return "".join(f' {name}="{value}"' for name, value in attributes.items())


class _Sheet:
    def __init__(self, content: bytes, layout: OutputLayout) -> None:
        text = re.sub(
            r"^<\?xml.*?\?>", '<?xml version="1.0" encoding="UTF-8"?>', decode(content).text
        )
        self._xml, self._layout = text.replace(' s=""', ""), layout
        if not (start := _SHEET_DATA.search(self._xml)):
            raise ValueError("no rows")
        self._start, self._prefix = start.start(), start[1]
        header = layout.table.header
        self._stale = sorted(set(range(len(header))) - set(layout.kept))
        self._columns = self._result_columns()
        self._letters = list(map(xl_col_to_name, self._columns))
        self._first = min(self._columns + self._stale)
        headings = dict(zip(self._columns, layout.result_headings, strict=True))
        self.replaced = {header[at]: headings[at] for at in self._stale if at in headings}

    def _result_columns(self) -> list[int]:
        """A result keeps its old column, which the user's formulas may name. The rest follow."""
        layout, xml = self._layout, self._xml
        top = layout.table.header_line
        used = [letters for letters, line in _FORMULA_CELL.findall(xml) if int(line) >= top]
        used += [right for _, right, bottom in _MERGED.findall(xml) if int(bottom) >= top]
        end = max([len(layout.table.header), *(column_index(letters) + 1 for letters in set(used))])
        old = {split_unit(layout.table.header[at])[0]: at for at in self._stale}
        places = [old.pop(split_unit(heading)[0], None) for heading in layout.result_headings]
        free = iter([*old.values(), *range(end, end + len(places))])
        return [next(free) if place is None else place for place in places]

    def pieces(self, chunks: Iterable[Chunk]) -> Iterator[str]:
        xml, table = self._xml, self._layout.table
        yield self._with_widths(_DIMENSION.sub(self._widened, xml[: self._start]))
        results = self._results(chunks)
        wanted, values = next(results)
        done, line = self._start, 0
        for row in _ROW.finditer(xml, self._start):
            attributes = _attributes(row[1])
            line = int(attributes.get("r") or line + 1)
            if line == wanted:
                attributes.pop("spans", None)
                cells = self._cells(row[2] or "", line, values, line == table.header_line)
                tag = f"{self._prefix}row"
                yield f"{xml[done : row.start()]}<{tag}{_written(attributes)}>{cells}</{tag}>"
                done = row.end()
                wanted, values = next(results, (0, ()))
        yield xml[done:]

    def _results(self, chunks: Iterable[Chunk]) -> Iterator[tuple[int, Sequence[Value]]]:
        table = self._layout.table
        yield table.header_line, self._layout.result_headings
        for chunk in chunks:
            lines = table.lines[chunk.rows.start : chunk.rows.stop]
            yield from zip(lines, zip(*chunk.results, strict=True), strict=True)

    def _widened(self, dimension: re.Match[str]) -> str:
        return dimension[1] + max(dimension[2], *self._letters, key=lambda name: (len(name), name))

    def _with_widths(self, head: str) -> str:
        """Our new columns are wide enough to read, and in view where spare ones were hidden."""
        pairs = zip(self._columns, self._layout.result_headings, strict=True)
        new = {
            at + 1: min(max(len(text) + 2, 12), 40) for at, text in pairs if at not in self._stale
        }
        if not new:
            return head
        spans = [
            {"min": at, "max": at, "width": width, "customWidth": 1} for at, width in new.items()
        ]
        columns = {int(span["min"]): _written(span) for span in spans}
        for given in map(_attributes, _COLUMN.findall(head)):
            first, last = int(given.get("min", 1)), int(given.get("max", 0))
            for low, high in ((first, min(last, min(new) - 1)), (max(first, max(new) + 1), last)):
                if low <= high:
                    columns[low] = _written({**given, "min": low, "max": high})
        tags = "".join(f"<{self._prefix}col{columns[at]}/>" for at in sorted(columns))
        return f"{_COLUMNS.sub('', head)}<{self._prefix}cols>{tags}</{self._prefix}cols>"

    def _cells(self, xml: str, line: int, values: Sequence[Value], is_header: bool) -> str:
        last = _CELL.match(xml, max(xml.rfind(f"<{self._prefix}c "), 0))
        own = _attributes(last[1]) if last else {}
        reference = own.get("r", "").rstrip("0123456789")
        if reference and column_index(reference) < self._first and not is_header:
            pairs = zip(self._letters, values, strict=True)
            return xml + "".join([self._cell(name, line, v) for name, v in pairs if v is not None])
        cells, styles, column = {}, {}, -1
        for cell in _CELL.finditer(xml):
            own = _attributes(cell[1])
            column = column_index(own["r"].rstrip("0123456789")) if "r" in own else column + 1
            styles[column] = _written({"s": own["s"]} if "s" in own else {})
            if column not in self._stale:
                own, tag = {**own, "r": f"{xl_col_to_name(column)}{line}"}, f"{self._prefix}c"
                cells[column] = f"<{tag}{_written(own)}>{cell[2] or ''}</{tag}>"
        beside = styles.get(max(self._layout.kept, default=0), "") if is_header else ""
        for at, name, value in zip(self._columns, self._letters, values, strict=True):
            style = styles.get(at, beside) if at in self._stale else beside
            cells[at] = self._cell(name, line, value, style)
        return "".join(cells[at] for at in sorted(cells))

    def _cell(self, letters: str, line: int, value: Value, style: str = "") -> str:
        x = self._prefix
        start = f'<{x}c r="{letters}{line}"{style}'
        if value is None:
            return f"{start}/>" if style else ""
        if isinstance(value, bool):
            return f'{start} t="b"><{x}v>{value:d}</{x}v></{x}c>'
        if not isinstance(value, str):
            return f"{start}><{x}v>{value!r}</{x}v></{x}c>"
        if len(value) > LONGEST_TEXT:
            raise too_long(line)
        text = _NOT_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(value))
        return (
            f'{start} t="inlineStr"><{x}is><{x}t xml:space="preserve">{text}</{x}t></{x}is></{x}c>'
        )
