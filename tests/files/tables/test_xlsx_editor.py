import io
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter

from roughdb.files.encodings import Encoding
from roughdb.files.tables.table import Chunk, OutputLayout, read_table, table_formats
from tests.workbooks import first_sheet, with_part_edited, workbook_of

SHEET = "xl/worksheets/sheet1.xml"
SMALL = workbook_of([["id", "n"], ["A", 0.013]])


def answered(data, **results):
    table = read_table(data, {"id", "n"}.__contains__, "")
    kept = [at for at, text in enumerate(table.header) if not text.startswith("out_")]
    layout = OutputLayout(table, kept, list(results), ".", Encoding(), {})
    chunk = Chunk(range(len(table.rows)), list(results.values()))
    return table_formats()["xlsx"].write(layout, [chunk]).content


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def design_workbook():
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed) as book:
        sheet = book.add_worksheet("Pipes")
        sheet.merge_range("A1:F1", "Schedule")
        sheet.write_row("A3", ["id", "n"], book.add_format({"bold": True}))
        sheet.write_row("A4", ["A", 0.013])
        sheet.write("A5", "B")
        sheet.write_formula("B5", "=B4*2", book.add_format({"num_format": "0.000"}), 0.026)
        sheet.write_blank("E5", None, book.add_format({"border": 1}))
        sheet.set_column("B:XFD", 20, None, {"hidden": True})
        sheet.write_comment("A4", "Surveyed")
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Pipes!$B$4:$B$5"})
        sheet.insert_chart("A9", chart)
        book.add_worksheet("Cover").write_formula("A1", "=Pipes!B5", None, 0.026)
    return packed.getvalue()


def test_the_answer_is_the_users_own_workbook_with_columns_added():
    before = design_workbook()
    after = answered(before, out_flow=[1.5, None], out_ok=[True, "=1<2 & _x0041_"])
    assert parts(after) | {SHEET: b""} == parts(before) | {SHEET: b""}
    sheet = first_sheet(after)
    assert [row[:3] for row in sheet.values][2:] == [
        ("id", "n", "out_flow"),
        ("A", 0.013, 1.5),
        ("B", "=B4*2", None),
    ]
    assert (sheet["D4"].value, sheet["D5"].data_type, sheet["C3"].font.b) == (True, "s", True)
    assert (sheet["B5"].number_format, sheet["E5"].border.top.style) == ("0.000", "thin")
    assert [sheet.column_dimensions[name].hidden for name in "BCDE"] == [True, False, False, True]
    assert openpyxl.load_workbook(io.BytesIO(after), data_only=True)["Pipes"]["B5"].value == 0.026
    assert read_table(after, "id".__eq__, "").rows[1][3] == "=1<2 & _x0041_"


def test_old_results_are_replaced_where_they_stand_so_that_formulas_still_point_at_them():
    rows = [["id", "n", "out_gone", "out_flow", "twice"], ["A", 0.013, "x", 1, "=D2*2"]]
    sheet = first_sheet(answered(workbook_of(rows), out_flow=[2]))
    assert list(sheet.values) == [
        ("id", "n", None, "out_flow", "twice"),
        ("A", 0.013, None, 2, "=D2*2"),
    ]


def test_a_formula_that_shows_nothing_is_not_written_over():
    blank = b'<c r="C2" t="str"><f>""</f><v></v></c></row></sheetData>'
    data = with_part_edited(SMALL, SHEET, lambda xml: xml.replace(b"</row></sheetData>", blank))
    assert list(first_sheet(answered(data, out_flow=[2])).values)[1] == ("A", 0.013, '=""', 2)


@pytest.mark.parametrize(
    "edit",
    [
        lambda xml: re.sub(rb' r="\w+"', b"", xml),
        lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
        lambda xml: xml.replace(b'<c r="B2"', b'<c r="B2" s=""'),
        lambda xml: xml.replace(b"><c", b">\n  <c").replace(b'"', b"'"),
        lambda xml: xml.decode().encode("utf-16"),
    ],
    ids=["no references", "prefixes", "empty style", "indented", "utf-16"],
)
def test_sheets_as_other_programs_write_them_are_read_and_answered(edit):
    sheet = first_sheet(answered(with_part_edited(SMALL, SHEET, edit), out_flow=[2]))
    assert list(sheet.values) == [("id", "n", "out_flow"), ("A", 0.013, 2)]


def test_the_names_of_parts_ignore_letter_case():
    data = workbook_of([["id", "n"], ["A", 0.005]], {"B2": "0.0%"})
    renamed = data.replace(b"xl/styles.xml", b"xl/Styles.xml")
    assert read_table(answered(renamed, out_flow=[2]), "id".__eq__, "").rows == [["A", "0.5%", "2"]]


def test_a_workbook_with_macros_is_answered_as_a_plain_one():
    plain = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
    macros = b"application/vnd.ms-excel.sheet.macroEnabled.main+xml"
    data = with_part_edited(SMALL, "[Content_Types].xml", lambda xml: xml.replace(plain, macros))
    assert plain in parts(answered(data, out_flow=[2]))["[Content_Types].xml"]
