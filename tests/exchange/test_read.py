import pytest
from hypothesis import given
from hypothesis import strategies as st

from roughdb.exchange.read import read_files, read_seed
from tests.databases import SMALL_SEED

HEADER = "id,material,basis,source,locator,value,diameter_min,diameter_unit,label\n"
ROW = "a,pvc-pipe,lab,handbook,Table 1,0.009,24,in,Straße\n"


def causes(**files):
    reading = read_files({f"{name}.csv": text.encode() for name, text in files.items()})
    return list(map(str, reading.bad_rows))


def test_lengths_take_their_unit_from_its_column_and_lists_are_split():
    records = read_seed(SMALL_SEED).records
    height = records["coefficients"]["concrete-height"]
    assert (height.value, height.diameter_max, height.read_in) == (0.0003, 1.8, "handbook")
    assert records["equations"]["metal-law"].diameter_min == 0.9144
    assert records["sources"]["handbook"].authors == ("Doe, Jane", "Roe, Richard")
    sizes = records["size-series"]["inch"].sizes
    assert [size.diameter for size in sizes] == [0.3048, 0.381, 0.6096]


@pytest.mark.parametrize(
    "content",
    [
        (HEADER + ROW).encode("utf-8-sig"),
        (HEADER + ROW).replace(",", "\t").encode("utf-16"),
        (HEADER + ROW).replace(",", ";").replace("0.009", "0,009").encode("cp1252"),
        f"Our standard\r\n\r\n{HEADER.upper().replace('_', ' ')}{ROW},,,\n".encode(),
        (HEADER + ROW.replace("24,in", "2 ft,")).encode(),
    ],
)
def test_a_file_as_a_spreadsheet_saves_it_reads_as_the_clean_one(content):
    clean = read_files({"coefficients.csv": (HEADER + ROW).encode()})
    saved = read_files({"Coefficients (1).CSV": content})
    assert saved.bad_rows == []
    assert saved.records["coefficients"]["a"] == clean.records["coefficients"]["a"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("handbook", "", "source is missing"),
        ("Table 1", "", "locator is missing"),
        ("24,in", "24,", "diameter_min 24 has no unit. Give it in the column diameter_unit."),
        ("24,in", '"1,200",mm', '"1,200" is ambiguous'),
        ("0.009", "low", 'value "low" is not a number'),
        ("0.009", "0,009", "A cell stands under no column"),
        ("lab", "rumour", 'basis "rumour" is not known'),
        ("b,", "a,", 'id "a" is already used at coefficients.csv, line 2'),
    ],
)
def test_a_bad_row_is_named_by_file_line_and_cause(old, new, cause):
    [found] = causes(coefficients=HEADER + ROW + f"b{ROW[1:]}".replace(old, new, 1))
    assert found.startswith("coefficients.csv, line 3: ")
    assert cause in found


def test_a_file_is_refused_for_its_name_or_its_header():
    assert "must start with its collection" in causes(ours=HEADER + ROW)[0]
    assert "Did you mean value?" in causes(coefficients=HEADER.replace("value", "valeu") + ROW)[0]
    assert "there twice" in causes(coefficients=HEADER.replace("label", "Value") + ROW)[0]


def test_a_series_and_its_sizes_need_each_other():
    assert "has no row" in causes(sizes="series,label,diameter\nx,a,1 m\n")[0]
    assert "has no sizes" in causes(size_series="id,name,source,locator\nx,X,s,T\n")[0]


@given(st.lists(st.text(',"\n|0.1e-in\0é ', max_size=8) | st.text(max_size=4), max_size=9))
def test_no_row_crashes_the_reader_or_vanishes(cells):
    text = f"{HEADER}a,{','.join(cells)}\n"
    reading = read_files({"coefficients.csv": text.encode()})
    assert reading.bad_rows or reading.records["coefficients"]
