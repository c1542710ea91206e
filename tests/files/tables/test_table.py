import csv
import datetime
import io

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from roughdb import limits
from roughdb.files.tables.table import read_table
from roughdb.problems import Problem
from tests.workbooks import with_part_edited, workbook_of

SHEET = "xl/worksheets/sheet1.xml"
SMALL_WORKBOOK = workbook_of([["id", "n"], ["A", 0.013], ["B", "=1/0"]], {"B2": "0.0%"})


def read(data, sheet=None):
    data = data.encode() if isinstance(data, str) else data
    return read_table(data, lambda cell: cell.strip() in ("id", "n", "slope"), "id and n", sheet)


def refusal(data, sheet=None):
    with pytest.raises(Problem) as raised:
        read(data, sheet)
    return raised.value


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_table_is_found_under_titles_and_between_blanks(encoding, separator, line_end):
    lines = ["Job 12, phase 2; draft", "", "id|n||", "Allée|0.013||", "|||", "B", "|||"]
    table = read(line_end.join(lines).replace("|", separator).encode(encoding))
    assert table.header == ["id", "n"]
    assert table.rows == [["Allée", "0.013"], ["B", ""]]
    assert (table.lines, table.blanks_before, len(table.titles)) == ([4, 6], {1: 1}, 2)


def test_lines_are_counted_through_a_separator_hint_and_a_cell_of_two_lines():
    table = read('sep=;\nid;n\n"two\nlines";1\nB;2')
    assert (table.rows, table.lines) == ([["two\nlines", "1"], ["B", "2"]], [3, 5])


def test_cells_beyond_the_header_are_set_apart():
    table = read("id,n\nA,0,013\nB,0.013")
    assert table.overflow == {0: ["013"]}


def test_a_cut_number_is_noticed_when_it_pushes_out_only_an_empty_cell():
    table = read("id,slope,n\nA,1,5,\nB,1.5,\nC,1.5,,")
    assert list(table.overflow) == [0]


@pytest.mark.parametrize(
    "text",
    [
        'id,n,slope\n"A,1,2\nB,1,2\n',
        'id,n\nA,"\nB,"\n',
        'id,n,slope\n"A,12,2\nB,15,2\nC,24",2\nD,1,2',
    ],
)
def test_a_stray_quote_cannot_swallow_rows(text):
    assert "Line 2 opens a quote" in refusal(text).detail


def test_one_legacy_byte_in_a_utf8_file_is_refused_by_line():
    assert "Line 3" in refusal("id,n\nÉté,1\n".encode() + b"Zo\xeb,2\n").detail


@pytest.mark.parametrize("data", [b"", b"a,b\n1,2", b"%PDF-1.7\n\x00\x01"])
def test_a_file_with_no_known_heading_is_refused(data):
    assert refusal(data).code == "no_header"


def test_an_old_xls_is_refused_with_the_remedy():
    assert "Save it as .xlsx" in refusal(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)).detail


def test_workbook_cells_keep_what_they_mean():
    cells = [0.005, datetime.date(2024, 3, 1), "#DIV/0!", "=A1*2", True, 24, 0.5]
    formats = {"B2": "0.00%", "B8": '0.0"%"'}
    table = read(workbook_of([["id", "n"], *(["A", cell] for cell in cells)], formats))
    assert [(row[1], row[1].storage) for row in table.rows] == [
        ("0.5%", "number"),
        ("2024-03-01", "date"),
        ("#DIV/0!", "error"),
        ("=A1*2", "formula"),
        ("TRUE", "boolean"),
        ("24", "number"),
        ("0.5%", "number"),
    ]


def test_a_formula_gives_its_saved_result_but_not_a_placeholder_zero():
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"date_1904": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["id", "n", "slope"])
        sheet.write_datetime(1, 0, datetime.date(2024, 3, 1), book.add_format({"num_format": 14}))
        sheet.write_formula(1, 1, "=1/80", value=0.0125)
        sheet.write_formula(1, 2, "=1/200")
    assert read(packed.getvalue()).rows == [["2024-03-01", "0.0125", "=1/200"]]


def test_a_cell_merged_down_applies_to_each_of_its_rows():
    data = workbook_of([["id", "n"], ["A", 0.013], ["B"], ["C"]], merged=["B2:B3"])
    assert read(data).rows == [["A", "0.013"], ["B", "0.013"], ["C", ""]]


def test_a_sheet_of_notes_is_passed_over():
    table = read(workbook_of([["id", "n"], ["A", 1]], Notes=[["Exported today"], ["n", "rough"]]))
    assert table.sheet == "Pipes"


def test_two_tables_need_the_sheet_named():
    data = workbook_of([["id", "n"], ["A", 1]], Old=[["id", "n"], ["B", 2]])
    assert refusal(data).extra["suggestions"] == ["Old", "Pipes"]
    assert read(data, "old").rows == [["B", "2"]]
    assert "no sheet" in refusal(data, "New").detail


@pytest.mark.parametrize("write", [workbook_of, lambda rows: "\n".join(map(",".join, rows))])
@pytest.mark.parametrize(
    ("limit", "words"),
    [("BATCH_ROWS", "rows"), ("SHEET_COLUMNS", "columns"), ("SHEET_CELLS", "cells")],
)
def test_a_table_past_a_limit_is_refused(monkeypatch, write, limit, words):
    monkeypatch.setattr(limits, limit, 2)
    problem = refusal(write([["id", "n", "slope"]] * 4))
    assert (problem.status, f"more than 2 {words}" in problem.detail) == (413, True)


@pytest.mark.parametrize(
    ("row", "words"),
    [(b"<row><c><v>1</v></c></row>", "rows"), (b"<row>" + b"<c/>" * 20 + b"</row>", "cells")],
)
def test_a_sheet_far_past_a_limit_is_refused_before_it_is_parsed(monkeypatch, row, words):
    """Parsing would meet the broken tag before the limit, and call the file damaged."""
    monkeypatch.setattr(limits, "BATCH_ROWS", 10_000)
    monkeypatch.setattr(limits, "SHEET_CELLS", 200_000)
    rows = row * 5_000 + b"</broken>" + row * 10_000 + b"</sheetData>"
    long = with_part_edited(SMALL_WORKBOOK, SHEET, lambda xml: xml.replace(b"</sheetData>", rows))
    assert refusal(long).status == 413 and words in refusal(long).detail


def test_a_workbook_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MEGABYTE)
    padded = with_part_edited(SMALL_WORKBOOK, SHEET, lambda xml: xml + b" " * limits.MEGABYTE)
    assert "unpacks to more than 1 MB" in refusal(padded).detail


def test_a_cell_in_the_far_corner_is_refused_without_filling_the_sheet():
    far = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    data = with_part_edited(SMALL_WORKBOOK, SHEET, lambda xml: xml.replace(b"</sheetData>", far))
    assert "columns" in refusal(data).detail


CELLS = st.text(st.sampled_from('ab1 ,;"\né'), max_size=6).map(lambda text: f"x{text}x")


@given(st.lists(st.tuples(CELLS, CELLS), max_size=5), st.sampled_from(",;\t"))
def test_what_the_csv_module_writes_is_read_back(rows, separator):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([("id", "n"), *rows])
    assert read(text.getvalue()).rows == [list(row) for row in rows]


def assert_read_or_refused(data):
    try:
        table = read(data)
    except Problem as problem:
        assert problem.status in (413, 422)
    else:
        assert {len(row) for row in table.rows} <= {len(table.header)}
        assert table.lines == sorted(set(table.lines))


@given(st.binary() | st.text(st.sampled_from("id,n;\t\"'\r\n\0\x1a =é")).map(str.encode))
def test_any_text_is_read_or_refused(tail):
    assert_read_or_refused(b"id,n\n" + tail)
    assert_read_or_refused(tail)


def spliced(content, where, length, patch):
    start = int(where * len(content))
    return content[:start] + patch + content[start + length :]


@given(
    st.sampled_from(
        [None, SHEET, "xl/workbook.xml", "xl/styles.xml", "xl/_rels/workbook.xml.rels"]
    ),
    st.floats(0, 1),
    st.integers(0, 4),
    st.binary(max_size=3) | st.sampled_from([b"-1", b"9" * 30, b"nan", b"1e999", b"s", b"<c/>"]),
)
def test_a_damaged_workbook_is_read_or_refused(part, where, length, patch):
    def damage(content):
        return spliced(content, where, length, patch)

    damaged = with_part_edited(SMALL_WORKBOOK, part, damage) if part else damage(SMALL_WORKBOOK)
    assert_read_or_refused(damaged)


@pytest.mark.parametrize(
    "edit",
    [
        lambda xml: xml.replace(b"<sheetData>", b"<sheetData>" + b"<a>" * 1_100_000),
        lambda xml: b'<!DOCTYPE worksheet [<!ENTITY a "b">]>' + xml[xml.index(b"<worksheet") :],
    ],
    ids=["nesting", "entities"],
)
def test_markup_that_could_fill_the_memory_is_refused(edit):
    assert refusal(with_part_edited(SMALL_WORKBOOK, SHEET, edit)).code == "unreadable_file"


def test_text_that_is_chinese_or_korean_alike_is_refused():
    assert "more than one code page" in refusal("id,n\n北京,0.013".encode("gbk")).detail
