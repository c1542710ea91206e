import datetime
import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from roughdb import limits
from roughdb.batch.jobs import all_jobs
from roughdb.problems import Problem
from roughdb.schema.requests import read_request
from tests.workbooks import first_sheet, workbook_of

# By hand: 600 mm, full, at 0.5 % with n = 0.013.
FULL_FLOW = math.pi * 0.3**2 * 0.15 ** (2 / 3) * 0.005**0.5 / 0.013
FLOW = "out_flow (m3/s)"
CLEAN = "id,diameter (mm),slope,n\nA,600,0.005,0.013\n"


def items(answer):
    return json.loads(answer.content)["items"]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        "Dia [mm];Slope %;Manning’s n\n600;0,5;0,013",
        "PIPE DIAMETER (M)\tGRADE (m/km)\tN-value\n0.6\t5\t0.013",
        "diameter_mm,slope_pct,roughness\n600,0.5,0.013",
        "Diameter in mm,Gradient (1 in),n (-)\n600,200,0.013",
        "D (in),Slope (%),n\n600 mm,0.5%,0.013",
        "D (mm),Slope (%),n\n600,1/200,0.013",
        "Schedule 4\n\nDia,Slope,n,,\nmm,(%),-,,\n600,0.5,0.013,,\n,,,,",
    ],
)
def test_a_pipe_has_the_same_flow_however_its_table_is_written(batch, text):
    answer = batch(text, format="json")
    assert (answer.rows, answer.failed, answer.warned) == (1, 0, 0)
    assert items(answer)[-1][FLOW] == pytest.approx(FULL_FLOW)


@pytest.mark.parametrize("job", all_jobs(), ids=lambda job: job.name)
def test_every_job_answers_a_row_as_it_answers_a_request(batch, catalogue, job):
    (item,) = items(batch([dict(job.example)], job.name))
    alone = job.run(read_request(job.request, job.example), catalogue, "si")
    assert (item["out_error"], item["out_revision"]) == (None, 1)
    numbers = [each for each in job.results if isinstance(each.value_in(alone), float)]
    assert numbers
    assert all(item[each.heading("si")] == each.value_in(alone) for each in numbers)


def test_select_gives_each_row_its_value_and_source(rows_of):
    (row,) = rows_of("Material,Application\nconcrete pipe,Sanitary", "select")
    assert (row["out_value"], row["out_source"]) == ("0.013", "asce-60")


def test_aging_gives_a_number_for_one_age(rows_of):
    text = "material,dia (in),attack\ncast-iron-pipe,12,severe"
    assert float(rows_of(text, "aging", ages="60")[0]["out_points_c"]) == 48  # Lamont


def test_a_bad_row_fails_alone_and_in_its_place(batch):
    bad = [
        'B,"1,200",0.005,0.013',
        "C,600,0,005,0.013",
        "D,600,#DIV/0!,0.013",
        "Total,1200,0.01,0.026",
    ]
    answer = batch(CLEAN + "\n".join([*bad, "", "E,600,0.005,0.013"]), format="json")
    assert [item["id"] for item in items(answer)] == ["A", "B", "C", "D", "Total", "E"]
    assert [failure.line for failure in answer.failures] == [3, 4, 5]
    assert 'diameter "1,200" is ambiguous' in answer.failures[0].error
    assert "more cells than the header" in answer.failures[1].error
    assert [item[FLOW] for item in items(answer)] == pytest.approx(
        [FULL_FLOW, *[None] * 4, FULL_FLOW]
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_an_answer_is_in_kind_and_can_be_sent_again(batch, encoding):
    text = (
        "Rue de l’Été\n\nid;out_invert;dia (mm);slope;n\n=A1;-1,5;600;0,005;0,013\n\n007;;1;2;3;4"
    )
    first = batch(text.encode(encoding)).content
    lines = first.decode(encoding).splitlines()
    assert lines[:2] == ["Rue de l’Été", ""]
    assert lines[3].startswith("'=A1;-1,5;600;0,005;0,013;flow;0,434")
    assert (lines[4], lines[5][:11], lines[5][-2:]) == ("", "007;;1;2;3;", ";4")
    assert batch(first).content == first


def test_old_results_are_replaced_even_in_other_units(batch):
    in_feet = batch(CLEAN, units="us").content
    assert batch(in_feet).content == batch(CLEAN).content


def test_defaults_fill_only_what_a_row_leaves_empty(rows_of):
    text = "dia,slope,material\n0.6,,\n0.6,0.02,\n0.6,,concrete pipe"
    rows = rows_of(text, units="si", slope="0.5%", n="0.013")
    flows = [FULL_FLOW, 2 * FULL_FLOW, FULL_FLOW * 13 / 12]
    assert [float(row[FLOW]) for row in rows] == pytest.approx(flows)


def test_no_source_is_named_for_a_typed_n(rows_of):
    rows = rows_of("material,n\nRCP,0.014\nRCP,", diameter="24 in", slope="1%")
    assert [bool(row["out_source"]) for row in rows] == [False, True]


def test_a_bare_diameter_with_no_units_is_not_guessed(rows_of):
    assert "has no unit" in rows_of("dia,slope,n\n24,0.005,0.013")[0]["out_error"]


def test_a_row_cannot_ask_for_another_revision(rows_of):
    row = rows_of("material,Revision\nRCP,99", "select")[0]
    assert "revision 99 is not the batch's" in row["out_error"]


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ("Flwo (cfs)", "looks like flow misspelt"),
        ("matrial", "looks like material misspelt"),
        ("Dia", "both give diameter"),
        ("Flow (peak)", "is not a unit of flow"),
        ("Side slope (%)", "is not a unit of side_slope"),
    ],
)
def test_a_doubtful_column_is_refused_unless_it_is_to_be_ignored(batch, heading, words):
    text = f"{heading},diameter (mm),slope,n\n1,600,0.005,0.013"
    with pytest.raises(Problem, match=words):
        batch(text)
    assert items(batch(text, ignore=heading, format="json"))[0][FLOW] == pytest.approx(FULL_FLOW)


def test_a_column_that_may_be_the_flow_is_pointed_out(rows_of):
    (row,) = rows_of("Q100 (cfs),Basin,Dept,dia (mm),slope,n\n1,B,C,600,0.005,0.013")
    assert row["out_warnings"].count("column_not_used") == 1
    assert "Q100 (cfs)" in row["out_warnings"]


@pytest.mark.parametrize(
    "parameters", [{"slop": "1%"}, {"slope": "steep"}, {"ignore": "nothing"}, {"format": "pdf"}]
)
def test_a_bad_parameter_refuses_the_batch(batch, parameters):
    with pytest.raises(Problem) as raised:
        batch(CLEAN, **parameters)
    assert raised.value.errors[0].field in parameters


def test_a_workbook_is_answered_as_a_workbook(batch):
    laid = datetime.datetime(2024, 3, 1)
    rows = [
        ["Schedule"],
        ["id", "Laid", "Dia (mm)", "Slope %", "n", "Q (L/s)"],
        ["007", laid, 600, 0.005, 0.013],
        ["B", laid, 600, 0.5, "0,013"],
        ["C", laid, laid, 0.5, 0.013],
        ["D", laid, 600, 0.5, 0.013, "=A1*2"],
        ["E", laid, 600, 0.5, 0.013, "#N/A"],
    ]
    answer = batch(workbook_of(rows, {"D3": "0.00%"}))
    sheet = first_sheet(answer.content)
    _, header, first, second, *_ = sheet.values
    assert (first[:5], sheet["D3"].number_format) == (tuple(rows[2]), "0.00%")
    assert [row[header.index(FLOW)] for row in (first, second)] == pytest.approx([FULL_FLOW] * 2)
    causes = ["date or time", "without its result", "spreadsheet error"]
    assert all(cause in f.error for cause, f in zip(causes, answer.failures, strict=True))
    assert sheet["F6"].value == "=A1*2"


def test_csv_numbers_become_workbook_numbers_but_names_do_not(batch):
    sheet = first_sheet(batch(CLEAN.replace("A", "1.10"), format="xlsx").content)
    assert list(sheet.values)[1][:4] == ("1.10", 600, 0.005, 0.013)


def test_json_items_keep_their_own_keys(batch):
    pipe = {"tag": {"a": [1]}, "Dia (mm)": 600, "slope": 0.005, "n": 0.013}
    good, odd, wrong = items(batch([pipe, 7, {**pipe, "n": True}]))
    assert good.items() >= pipe.items()
    assert good[FLOW] == pytest.approx(FULL_FLOW)
    assert (odd["item"], "not an object" in odd["out_error"]) == (7, True)
    assert "is not a number" in wrong["out_error"]


def test_too_many_json_items_are_refused(batch, monkeypatch):
    monkeypatch.setattr(limits, "BATCH_ROWS", 2)
    for count in (3, 9):
        with pytest.raises(Problem, match="more than 2 rows"):
            batch(json.dumps([{}] * count))


CELLS = st.text(max_size=8) | st.sampled_from(["1e300", "1e-300", "nan", "0", "[[", "24 in", "RCP"])


@given(st.sampled_from(all_jobs()), st.sampled_from(["csv", "json", "xlsx"]), st.data())
def test_any_cells_get_an_answer_or_an_error(batch, job, format, data):
    fields = st.sampled_from(list(job.request.model_fields))
    rows = data.draw(st.lists(st.dictionaries(fields, CELLS | st.floats(), max_size=2), max_size=3))
    answer = batch([{**job.example, **row} for row in rows], job.name, format=format)
    assert answer.rows == len(answer.preview) == len(rows)
    for row in answer.preview:
        results = row[-len(job.column_names) : -3]
        assert bool(row[-1]) == all(value is None for value in results)


@pytest.mark.parametrize("copies", [1, 200], ids=["rows", "arrays"])
def test_a_unit_in_a_number_format_is_the_cells_unit(batch, copies):
    rows = [["Dia", "Slope", "n"], [6, 0.05, 0.013], ["6", 0.0005, 0.013], [6, 0.0005, 0.013]]
    formats = {"A2": r"0\"", "B2": '0.00"%"', "A3": '@" in"', "A4": '0" rods"'}
    data = workbook_of(rows + [[6, 0.05, 0.013]] * copies, formats)
    shown, text, unknown, bare, *_ = items(batch(data, units="us", format="json"))
    sizes = [(item["out_diameter (ft)"], item["out_slope"]) for item in (shown, text, bare)]
    assert sizes == [(0.5, 0.0005), (0.5, 0.0005), (6, 0.05)]
    assert (shown["Dia"], bare["Dia"]) == ('6"', 6)
    assert "unit that does not fit" in unknown["out_error"]


def test_a_guessed_code_page_is_owned_up_to_unless_the_bytes_come_back(batch):
    data = CLEAN.replace("A", "北京").encode("gbk")
    same = batch(data)
    assert (same.warned, "北京".encode("gbk") in same.content) == (0, True)
    assert "encoding_guessed" in items(batch(data, format="json"))[0]["out_warnings"]


def test_a_typed_second_roughness_cites_no_source(rows_of):
    table = "material,diameter (in),to_material,to_n\nRCP,24,CMP,0.022\nRCP,24,CMP,"
    typed, chosen = rows_of(table, "equivalent")
    assert (typed["out_to_source"], typed["out_to_record"]) == ("", "")
    assert typed["out_source"] and chosen["out_to_source"] and chosen["out_to_record"]
