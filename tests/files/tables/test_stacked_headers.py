import pytest

from roughdb.files.tables.headings import Vocabulary
from roughdb.files.tables.table import read_table
from tests.workbooks import workbook_of

VOCABULARY = Vocabulary(
    {"material": None, "n": "number", "slope": "slope", "flow": "flow"}
    | dict.fromkeys(("diameter", "depth"), "length")
)
PIPE = {"material": None, "diameter": "in", "slope": "%"}


def read(source):
    data = source.replace("|", "\n").encode() if isinstance(source, str) else source
    return read_table(data, VOCABULARY.read, "")


def fields(table):
    found = [each for each in map(VOCABULARY.read, table.header) if each]
    assert len(found) == len({each.field for each in found})
    return {
        each.field: each.unit.symbol if each.unit else each.unknown_unit or None for each in found
    }


@pytest.mark.parametrize(
    ("header", "more"),
    [
        ("Pipe,Pipe data,,,Flow (cfs)|,Material,Dia (in),Slope (%),", {"flow": "cfs"}),
        ("Pipe,Pipe data,,,Flow (cfs)|,Material,Dia (in),Slope (%)", {"flow": "cfs"}),
        ("Pipe,Material,Pipe,,Flow|,,Dia,Slope,|,,in,%,cfs", {"flow": "cfs"}),
        ("Pipe,Pipe,Pipe,Pipe,Design|No,Material,Dia,Slope,Q|,,(in),(%),(cfs)", {"flow": "cfs"}),
        ("Pipe,Material,Dia,Slope,Flow|,,,,Depth|,,[in],[%],[ft]", {"depth": "ft"}),
        ("Pipe,Material,Dia,Slope,Manning's|,(type),(in),(%),n", {"n": None}),
        ("Pipe,Material,Dia,Slope,Q|(1),(2),(3),(4),(5)|,,in,%,cfs", {"flow": "cfs"}),
        ("Pipe,Material,Dia,Slope,Q|Units,-,in,%,cfs|1,2,3,4,5", {"flow": "cfs"}),
        ("A,B,C,D,E|Pipe,Material,Dia (in),Slope (%),Q (cfs)", {"flow": "cfs"}),
        (",Pipe,,,Manhole|Id,Material,Dia (in),Slope (%),Depth (ft)", {}),
        (",Pipe,,,Upstream MH|Id,Material,Dia (in),Slope (%),Dia (ft)", {}),
        (",Pipe,,,Full flow|Id,Material,Dia (in),Slope (%),Q (cfs)", {}),
        ("Pipe,Material,Dia,Slope,Flow|,,,,Time|,,(in),(%),(min)", {}),
        ("Manhole schedule|Id,Material,Dia (in),Slope (%),Depth (ft)", {"depth": "ft"}),
        ("Site,Main Street,,By,Road team|Id,Material,Dia (in),Slope (%),Q (cfs)", {"flow": "cfs"}),
        ("Id,Material,Dia (in),Slope (%),Q (cfs)|,,in,%,L/s", {"flow": "cfs or L/s"}),
    ],
)
def test_a_header_of_several_rows_means_what_one_row_would(header, more):
    table = read(f"{header}|P1,RCP,24,0.5,10")
    assert table.rows == [["P1", "RCP", "24", "0.5", "10"]]
    assert fields(table) == PIPE | more


def test_a_group_with_no_end_does_not_claim_the_pipes_own_columns():
    table = read(",Manhole,,,,|Id,From,To,Material,Dia (in),Slope (%)|P1,A,B,RCP,24,0.5")
    assert fields(table) == PIPE


def test_a_merged_group_covers_its_own_columns_and_no_more():
    rows = [
        ["Pipe", "Manhole", None, None, None, None],
        [None, "Rim", "Dia (ft)", "Material", "Dia (in)", "Slope (%)"],
        ["P1", 100, 4, "RCP", 24, 0.5],
    ]
    table = read(workbook_of(rows, merged=["A1:A2", "B1:C1"]))
    assert (fields(table), table.header[2], table.lines) == (PIPE, "Manhole Dia (ft)", [3])


@pytest.mark.parametrize(
    "text",
    [
        "id,material|M,RCP",
        "id,material,dia|in,RCP,|P2,PVC,12",
        "id,dia,slope|P1,TBD,-|P2,12,0.01",
        "id,dia,slope|1,2,3|2,3,4",
        "from,to,material,dia|D,S,RCP,24 in",
    ],
)
def test_a_first_row_of_data_is_not_taken_for_the_header(text):
    assert len(read(text).rows) == text.count("|")
