import io
import math
import pickle

import openpyxl
import pytest
from fluids.friction import Colebrook
from pytest import approx

from roughdb.problems import Problem
from roughdb.register.text import register_text

SEWERS = """ID,MATERIAL,DIAMETER,SLOPE,LENGTH,INSTALLED,NOTE
A,PVC,300,0.5,100,1990,007
B,PVC,200,,50,,=1+1
C,Q9,200,1,20,,
D,,,1,10,,
"""
MAINS = """ID,MAIN_TYPE,MATERIAL,DIAMETER,INTERIOR,INSTALLED
A,Distribution,Cast Iron,12,Unlined,1966
B,Distribution,Cast Iron,12,Cement Lined,1966
C,Transmission,Ductile Iron,24,,2001
"""


def test_a_row_gets_as_much_as_its_data_allows(run, results):
    assert run(SEWERS).header[7:] == [
        *("out_material", "out_shape", "out_diameter (m)", "out_slope", "out_age", "out_n"),
        *("out_full_flow (m3/s)", "out_full_velocity (m/s)", "out_source", "out_record"),
        *("out_info", "out_revision", "out_warnings", "out_error"),
    ]
    found = results(SEWERS)
    velocity = 0.075 ** (2 / 3) * math.sqrt(0.005) / 0.012
    assert found["n"] == [0.012, 0.012, None, None]
    assert found["full_velocity"] == [approx(velocity), None, None, None]
    assert found["full_flow"][0] == approx(velocity * math.pi * 0.15**2)
    assert found["warnings"] == [None] * 4
    assert "no_material" in found["error"][3] and "no_size" in found["error"][3]


def test_a_default_material_is_marked(results):
    found = results(SEWERS, material="vitrified clay")
    assert found["n"] == [0.012, 0.012, 0.013, 0.013]
    assert [(text or "")[:16] for text in found["warnings"]] == ["", "", *["default_material"] * 2]


def test_roughness_fields_hold_for_every_row(results):
    assert results(SEWERS, application="sanitary", jurisdiction="us-va")["n"][:2] == [0.014] * 2


@pytest.mark.parametrize(
    "option",
    [{"jurisdiction": "atlantis"}, {"material": "cheese"}, {"source": "x"}, {"code_list": "x"}],
)
def test_a_wrong_option_is_refused_once(run, option):
    with pytest.raises(Problem) as caught:
        run(SEWERS, **option)
    assert caught.value.errors[0].field in option


def test_a_roughness_height_gives_colebrook_white_s_capacity(results):
    found = results(SEWERS, kind="roughness_height", application="sanitary")
    velocity = found["full_velocity"][0]
    factor = Colebrook(velocity * 0.3 / 1.139e-6, 0.0015 / 0.3)
    assert found["roughness_height"][0] == 0.0015
    assert factor * velocity**2 / (2 * 9.80665 * 0.3) == approx(0.005, rel=1e-3)


def test_other_coefficients_give_their_own_formula_s_capacity(results):
    assert results(SEWERS, kind="strickler_k")["full_flow"][0] == approx(
        results(SEWERS)["full_flow"][0], rel=1e-3
    )
    found = results(SEWERS, kind="hazen_williams_c")
    assert found["full_velocity"][0] == approx(
        0.849 * found["c"][0] * 0.075**0.63 * 0.005**0.54, rel=3e-3
    )


def test_old_unlined_iron_is_aged_by_an_attack_that_is_flagged_until_given(results):
    found = results(MAINS, year=2026)
    assert "n" not in found and found["error"] == [None] * 3
    assert found["c"][0] < 100 < found["c"][1] and found["c"][2] == 140
    assert [(text or "")[:14] for text in found["warnings"]] == ["assumed_attack", "", ""]
    severe = results(MAINS, year=2026, attack="severe")
    assert severe["c"][0] < found["c"][0] and severe["c"][1:] == found["c"][1:]
    assert severe["warnings"] == [None] * 3


def test_an_sdr_gives_the_bore(results):
    found = results("MATERIAL,DIAMETER,SDR,SLOPE\nPE100,315,11,1\nPE100,315,,1\n")
    assert found["diameter"] == [0.315] * 2
    assert found["bore"] == [approx(0.315 * 9 / 11, rel=0.01), 0.315]
    assert found["warnings"][1].startswith("nominal_as_bore")


def test_eggs_and_barrels(results):
    rows = "BR,EGG,600,900,1,1\nBR,EGG,600,900,1,2\nBR,EGG,620,900,1,1\n"
    found = results(f"MATERIAL,SHAPE,WIDTH,HEIGHT,SLOPE,BARRELS\n{rows}")
    # The standard egg has an area of 4.594·r² and a perimeter of 7.930·r.
    flow = 4.594 * 0.09 * (0.3 * 4.594 / 7.930) ** (2 / 3) * 0.1 / found["n"][0]
    assert found["full_flow"][:2] == approx([flow, 2 * flow], rel=1e-3)
    assert 1.033 * flow < found["full_flow"][2] < 1.033 ** (5 / 3) * flow


def test_the_summary_accounts_for_every_row(run):
    answer = pickle.loads(pickle.dumps(run(SEWERS + "Total,,,,180,,\nE,PVC,2,00,1,10,,x\n")))
    summary = answer.summary
    assert (summary.rows, summary.with_roughness, summary.with_capacity) == (5, 2, 1)
    pvc = summary.codes[0]
    assert (pvc.code, pvc.rows, pvc.length, pvc.material, pvc.low) == (
        "PVC",
        2,
        150,
        "pvc-pipe",
        0.012,
    )
    assert pvc.sources and summary.length == 180 and summary.unused_columns == ("NOTE",)
    reasons = {each.code: each.lines for each in summary.unanswered if each.remedy}
    assert reasons == {
        "no_slope": (3,),
        "unknown_material": (4,),
        "no_material": (5,),
        "no_size": (5,),
        "invalid_input": (7,),
    }
    text = register_text(answer)
    assert text.index("DIAMETER") < text.index("pvc-pipe") < text.index('materials."Q9"')


def test_old_results_are_replaced_but_not_a_city_s_own_out_column(run):
    data = SEWERS.replace("NOTE", "OUT_SLOPE")
    first = run(data)
    assert run(run(data, units="us").content).content == first.content
    assert first.header.count("OUT_SLOPE") == 1 and b"1990,007,pvc-pipe" in first.content


def test_a_european_file_comes_back_as_it_was_saved(run):
    data = "Kanalkataster\n\nWerkstoff;Nennweite;Gefälle (%)\nSteinzeug;300;0,5\n".encode("cp1252")
    assert (
        run(data)
        .content.decode("cp1252")
        .splitlines()[-1]
        .startswith("Steinzeug;300;0,5;vitrified-clay-pipe;circular;0,3;0,005;;0,013;")
    )


def test_a_workbook_s_sheet_is_its_layer(run):
    workbook = openpyxl.Workbook()
    for sheet in (workbook.active, workbook.create_sheet("Foul")):
        for row in (["Material", "Diameter", "Slope"], [None, "mm", "%"], ["PVC", 300, 0.05]):
            sheet.append(row)
    workbook.save(data := io.BytesIO())
    with pytest.raises(Problem, match="Set layer"):
        run(data.getvalue())
    sheet = openpyxl.load_workbook(io.BytesIO(run(data.getvalue(), layer="Foul").content))["Foul"]
    found = {heading.value: cell.value for heading, cell in zip(sheet[1], sheet[3], strict=True)}
    assert (found["out_slope"], found["out_n"]) == (0.0005, 0.013)
