import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from roughdb.files.tables.csv_writer import csv_lines, csv_text
from roughdb.files.tables.table import read_table
from roughdb.files.tables.xlsx_writer import xlsx_bytes
from tests.workbooks import first_sheet

FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "\t=1", "-1+2", "{=1}", "<r><f>1</f></r>"]


def parsed(text):
    return list(csv.reader(io.StringIO(text, newline="")))


@pytest.mark.parametrize("text", FORMULAS[:7])
def test_csv_text_that_a_spreadsheet_would_run_is_escaped_once(text):
    written = csv_text([text, "id"], [[text, "A"]])
    assert parsed(written) == [[f"'{text}", "id"], [f"'{text}", "A"]]
    table = read_table(written.encode(), "id".__eq__, "id")
    assert table.rows == [[text, "A"]]
    assert csv_text(table.header, table.rows) == written


@pytest.mark.parametrize("number", ["-0.5", "-0,5", "+3", "-1e-3", "-2%"])
def test_signed_numbers_stay_numbers(number):
    assert parsed(csv_text(["x"], [[number]]))[1] == [number]


def test_decimal_commas_are_written_in_numbers_only():
    columns = [["a.b", "c"], [0.5, None], [True, 1.5]]
    assert csv_lines(columns, ";", ",") == ["a.b;0,5;true", "c;;1,5"]
    assert csv_lines(columns, ",", ",")[0] == 'a.b,"0,5",true'


@given(st.lists(st.tuples(st.text(), st.floats(allow_nan=False, allow_infinity=False))))
def test_the_csv_module_reads_back_every_text_and_number(rows):
    back = parsed(csv_text(["text", "number"], rows))[1:]
    for (text, number), (text_back, number_back) in zip(rows, back, strict=True):
        assert text_back in (text, f"'{text}")
        assert float(number_back) == number


def test_a_workbook_stores_text_as_text_and_numbers_as_numbers():
    cells = list(first_sheet(xlsx_bytes([["x"], [*FORMULAS, -0.5]])).rows)[1]
    expected = [*((text, "s") for text in FORMULAS), (-0.5, "n")]
    assert [(cell.value, cell.data_type) for cell in cells] == expected
