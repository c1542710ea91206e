"""XLSX workbooks as a table format. The reader and the writer are loaded only when needed."""

from collections.abc import Iterable, Iterator, Sequence

from roughdb import limits
from roughdb.files.tables.cells import Value
from roughdb.files.tables.header_row import HEADER_WITHIN_ROWS, find_headers, table_under
from roughdb.files.tables.table import Chunk, OutputLayout, Table, TableFormat, Wanted, Written
from roughdb.problems import Problem, listed, quoted

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
ZIP_FILE = b"PK\x03\x04"


def _read(data: bytes, wanted: Wanted) -> Table:
    from roughdb.files.tables.xlsx_reader import Workbook

    workbook, sheet = Workbook(data), wanted.sheet
    names = workbook.visible_sheets
    if sheet is not None:
        names = [name for name in workbook.sheets if name.casefold() == sheet.casefold()]
        if not names:
            raise _which_sheet(f"The workbook has no sheet {quoted(sheet)}.", workbook.sheets)
    if len(names) > limits.WORKBOOK_SHEETS:
        raise _which_sheet(f"The workbook has over {limits.WORKBOOK_SHEETS} sheets.", names)
    heads = {name: workbook.grid(name, HEADER_WITHIN_ROWS).rows for name in names}
    headers = find_headers(heads, wanted)
    name, header = next(iter(headers.items()))
    rivals = [each for each in names if each in headers and headers[each].known * 2 > header.known]
    if len(rivals) > 1:
        raise _which_sheet("Several sheets hold a table that could be meant.", rivals)
    table = table_under(workbook.grid(name), header.row, None, wanted.knows)
    table.format, table.sheet = "xlsx", name
    table.source = data, workbook.parts[name]
    return table


def _which_sheet(reason: str, names: list[str]) -> Problem:
    choices = listed([quoted(name) for name in names[:20]])
    detail = f"{reason} Set sheet to {choices}, or save that sheet alone."
    return Problem("unknown_sheet", detail, field="sheet", suggestions=names[:20])


def _write(layout: OutputLayout, chunks: Iterable[Chunk]) -> Written:
    if layout.table.format == "xlsx":
        from roughdb.files.tables.xlsx_editor import with_results

        return Written(with_results(layout, chunks), XLSX)
    from roughdb.files.tables.xlsx_writer import typed_as_stored, xlsx_bytes

    table, width = layout.table, len(layout.kept)

    def rows() -> Iterator[Sequence[Value]]:
        yield from (*table.titles, *layout.header_rows)
        for chunk in chunks:
            for index, row in layout.rows(chunk):
                yield from [()] * table.blanks_before.get(index, 0)
                given = map(typed_as_stored, row[:width]) if table.format == "csv" else row[:width]
                yield (*given, *row[width:], *table.overflow.get(index, ()))

    return Written(xlsx_bytes(rows(), len(table.titles), table.sheet), XLSX)


FORMATS = [TableFormat("xlsx", lambda data: data.startswith(ZIP_FILE), _read, _write, generality=1)]
