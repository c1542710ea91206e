import pytest

from roughdb.files.tables.numbers import decimal_mark, plain_digits
from roughdb.files.tables.xlsx_numbers import number_cell
from roughdb.units.parsing import QuantityError, read_quantity


def number_in(cell, neighbours, separator):
    mark = decimal_mark([cell, *neighbours], separator)
    return read_quantity(plain_digits(cell, mark), "length", "si").si


@pytest.mark.parametrize(
    ("cell", "neighbours", "separator", "expected"),
    [
        ("1,200", ["0,013"], ";", 1.2),
        ("1,200 m", ["0,5%"], "\t", 1.2),
        ("1.200", ["0.013"], ";", 1.2),
        ("1.200", [], ",", 1.2),
        ("1.200", ["0.013", "0,5"], ",", 1.2),
        ("1.200,5", [], ";", 1200.5),
        ("1,200.5", [], ",", 1200.5),
        ("1\xa0200,5", [], ";", 1200.5),
        ("1 200", [], ";", 1200),
        ("1'200.5", [], ";", 1200.5),
        ("２４", [], ",", 24),
        (number_cell(1.234, ""), ["0,013"], None, 1.234),
    ],
)
def test_the_file_s_evidence_settles_a_number(cell, neighbours, separator, expected):
    assert number_in(cell, neighbours, separator) == expected


@pytest.mark.parametrize(
    ("cell", "neighbours", "separator"),
    [
        ("1,200", [], ","),
        ("1,200", ["0.013"], ","),
        ("1,200", [], ";"),
        ("1,200", ["0,013", "0.5"], ";"),
        ("1.200", ["0,013"], ";"),
        ("1.200", [], ";"),
    ],
)
def test_what_could_be_thousands_is_refused_by_name(cell, neighbours, separator):
    with pytest.raises(QuantityError, match=f'"{cell}" is ambiguous'):
        number_in(cell, neighbours, separator)


def test_a_ratio_that_the_spreadsheet_took_for_a_time_is_refused():
    with pytest.raises(QuantityError, match="date or time"):
        plain_digits(number_cell(260 / 1440, "h:mm"), ".")
