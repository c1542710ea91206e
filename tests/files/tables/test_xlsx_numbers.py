import pytest

from roughdb.files.tables.xlsx_numbers import number_cell


@pytest.mark.parametrize(
    ("number", "code", "text"),
    [
        (6, r"0\"", '6"'),
        (6.5, r"# ?/?\"", '6.5"'),
        (0.05, '0.00"%"', "0.05%"),
        (0.05, r"0.00\ \%", "0.05%"),
        (5, "0.0‰", "5‰"),
        (600, r"General\ \m\m", "600 mm"),
        (600, '"Ø"0', "600"),
        (600, '"DN "0', "600 mm"),
        (200, '"1 in "0', "1 in 200"),
        (600, '[<1000]0" mm";0.0," m"', "600 mm"),
        (1500, '[<1000]0" mm";0.0," m"', "1.5 m"),
        (-2, '0" ft";[Red]-0" ft"', "-2 ft"),
        (1200, '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)', "1200"),
        (0.013, "0.00E+00", "0.013"),
        (1250, '0"+"00', "1250"),
    ],
)
def test_a_number_keeps_the_unit_that_its_format_shows(number, code, text):
    assert number_cell(number, code) == text
