import pytest

from roughdb.files.tables.footers import footer_rows
from roughdb.files.tables.table import read_table

PIPES = "Pipe,material,diameter,length,Street|P-1,RCP,24,100,Mill Lane|P-2,PVC,12,50.5,|"


def footers(text):
    knows = {"material", "diameter", "length"}.__contains__
    table = read_table(text.replace("|", "\n").encode(), knows, "")
    return sorted(footer_rows(table, [at for at, cell in enumerate(table.header) if knows(cell)]))


@pytest.mark.parametrize(
    "rows",
    [
        "Total,,,150.5",
        "TOTALS:,,36,150.5",
        ",Total length,,150.5",
        ",,Sub-total,150.5",
        "Zone A total,,,150.5|Average,,18,75",
        ",,,150.5",
        "Note: all pipes are Class III",
        "|Notes|1,Lengths are on plan|2,See sheet 4",
        "1. Lengths are measured on plan.",
        "* assumed",
        "|Checked by,AB,Date,2024-03-01",
    ],
)
def test_totals_and_notes_under_a_table_are_no_pipes(rows):
    assert footers(PIPES + rows) == list(range(2, 2 + len(rows.strip("|").split("|"))))


def test_a_title_or_a_note_among_the_pipes_is_passed_over_alone():
    assert footers(PIPES + "North branch|Note: relaid|P-3,RCP,24,80") == [2, 3]


@pytest.mark.parametrize(
    "row",
    [
        "P-3",
        "|P-3",
        "P-3,unobtainium",
        ",,,80",
        "#3,RCP,24,80",
        "Total Oil outfall,RCP,24,80",
        "Total Oil outfall,,24,80",
        "Source A,RCP,,",
        "Mill Lane to the river,,24,",
    ],
)
def test_a_row_that_may_be_a_pipe_is_kept(row):
    assert footers(PIPES + row) == []


def test_a_long_name_in_a_table_of_names_is_no_note():
    assert footers("material|RCP|corrugated metal pipe with a paved invert") == []
