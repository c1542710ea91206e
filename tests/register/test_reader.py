"""The habits of cities' registers, each in a small file."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from roughdb.problems import Problem


def table(header, *rows):
    return "\n".join(
        [header, *(row if isinstance(row, str) else ",".join(map(str, row)) for row in rows)]
    )


def codes(texts):
    return [
        [part.partition(":")[0] for part in text.split(" | ")] if text else [] for text in texts
    ]


@pytest.mark.parametrize(
    ("heading", "cells", "metres"),
    [
        ("DIAMETER", [200, 250, 300], [0.2, 0.25, 0.3]),
        ("Diam_m", [200, 250, 300], [0.2, 0.25, 0.3]),
        ("PIPESIZE", [8, 10, 12], [0.2032, 0.254, 0.3048]),
        ("DIA", [0.2, 0.375, 1.2], [0.2, 0.375, 1.2]),
        ("Nennweite", ["DN 200", "DN300", "400"], [0.2, 0.3, 0.4]),
        ("SIZE", ["200 mm", "12 in", "1-1/2 in"], [0.2, 0.3048, 0.0381]),
        ("Diameter (cm)", [30, 60, 60], [0.3, 0.6, 0.6]),
        ("Diameter (cm)", [200, 250, 300], [0.2, 0.25, 0.3]),
        ("SIZE", [8, 12, "4 ft"], [0.2032, 0.3048, 1.2192]),
        ("SIZE", [300, '"1,200"', 450], [0.3, 1.2, 0.45]),
        ("WIDTH", [300, 450, 600], [0.3, 0.45, 0.6]),
    ],
)
def test_a_size_s_unit_comes_from_the_whole_column(results, heading, cells, metres):
    found = results(table(f"MATERIAL,{heading}", *(("PVC", cell) for cell in cells)), units="si")
    assert found["diameter"] == approx(metres)


@pytest.mark.parametrize(
    ("sizes", "stray"), [([200, 250, 300], 12), ([200, 250, 300], 36), ([8, 10, 12], 150)]
)
def test_a_size_in_the_other_system_is_refused(results, sizes, stray):
    found = results(table("MAT,DIA,SLOPE", *(("PVC", size, 0.5) for size in [*sizes * 3, stray])))
    assert (found["diameter"][-1], codes(found["error"])[-1]) == (None, ["unclear_unit"])
    assert found["n"][-1] == 0.012 and None not in found["full_flow"][:-1]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("SLOPE", [0.4, 0.5, 1.25]),
        ("SLP", [0.004, 0.005, 0.0125]),
        ("PIPE_SLOPE", ["0.4%", "0.5 %", "1.25%"]),
        ("GRADIENT", [250, 200, 80]),
        ("GRADE", ["1:250", "1 in 200", "1:80"]),
        ("Gefälle", [4, 5, 12.5]),
        ("SLOPE", [-0.4, -0.5, -1.25]),
    ],
)
def test_a_slope_is_read_in_any_of_its_forms(results, heading, cells):
    found = results(table(f"MAT,DIA,{heading}", *(("PVC", 200, cell) for cell in cells)))
    assert found["slope"] == approx([0.004, 0.005, 0.0125])


def test_the_inverts_overrule_a_slope_s_heading(results):
    rows = [("PVC", 200, slope, 50, 50 - slope, 100) for slope in (0.04, 0.05, 0.06)]
    found = results(table("MAT,DIA,SLOPE (m/m),UP_INV,DN_INV,LENGTH", *rows))
    assert found["slope"] == approx([0.0004, 0.0005, 0.0006])


def test_a_slope_that_fits_two_units_is_asked_for(run, results):
    data = table("MAT,DIA,SLOPE", *(("PVC", 200, slope) for slope in (0.08, 0.09, 0.1)))
    assert [(each.section, each.key) for each in run(data).mapping.questions] == [
        ("units", "slope")
    ]
    assert codes(results(data)["error"]) == [["unclear_unit"]] * 3
    assert results(data, {"units": {"slope": "%"}})["slope"] == approx([0.0008, 0.0009, 0.001])


def test_eight_under_a_heading_of_feet_is_asked_for(results):
    assert (
        codes(results(table("MAT,DIAM_FT,SLOPE", "VCP,8,1", "VCP,10,1"))["error"])
        == [["unclear_unit"]] * 2
    )
    assert results(table("MAT,DIAM_FT,SLOPE", "RCP,2,1", "RCP,4,1"))["diameter"] == [2, 4]


def test_large_sewers_are_laid_flat(results):
    found = results(table("MAT,DIA,SLOPE", "RCP,1500,0.07", "RCP,1800,0.06", "RCP,1800,0.05"))
    assert found["slope"] == approx([0.0007, 0.0006, 0.0005])
    found = results(table("MAT,DIA,SLOPE", "RCP,1500,0.04", "RCP,1800,0.03", "RCP,1800,0.05"))
    assert found["slope"] == approx([0.0004, 0.0003, 0.0005])


def test_a_channel_gets_no_pipe_s_capacity(results):
    found = results(table("MAT,DIA,SLOPE", "Concrete lined channel,600,1", "RCP,600,1"))
    assert codes(found["error"]) == [["unclear_shape"], []]


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        ("LINESTRING (10 60, 10.001 60)", 55.8),  # a degree of longitude at 60° N is 55,800 m
        ("MULTILINESTRING Z ((10 60 5, 10.001 60 4), (11 60 4, 11.001 60 3))", 111.6),
        ('{""coordinates"": [[10, 60, 5], [10.001, 60, 4]], ""type"": ""LineString""}', 55.8),
        ("LINESTRING (500000 5000000, 500100 5000000)", None),
        ("LINESTRING (10 20, 50 20)", None),
    ],
)
def test_a_line_written_in_degrees_gives_the_length(results, text, metres):
    found = results(table("the_geom,MAT,DIA,UP_INV,DN_INV", f'"{text}",PVC,200,11,10'))
    assert found["slope"] == [metres and approx(1 / metres, rel=1e-3)]


def test_ratios_among_per_cents_are_refused_where_no_inverts_tell(results):
    slopes = [0.5, 0.8, 1.0, 1.5, 2.0] * 4 + [0.02, 0.015, 0.012]
    found = results(table("MAT,DIA,SLOPE", *(("PVC", 200, slope) for slope in slopes)))
    assert found["slope"][0] == 0.005 and found["slope"][-3:] == [None] * 3


def test_a_second_slope_column_and_the_inverts_fill_the_gaps(results):
    rows = ["PVC,200,0.5,0.5,10.5,10,100", "PVC,200,-99,0.8,-99,-99,50", "PVC,200,-99,-99,11,10,50"]
    found = results(
        table("MAT,DIA,ASB_SLOPE,CALC_SLOPE,UP_ELEV,DN_ELEV,LEN", *rows, "PVC,200,0.6,-99,,,")
    )
    assert found["slope"] == approx([0.005, 0.008, 0.02, 0.006])


@pytest.mark.parametrize(
    "inverts",
    [
        "START_INVELEV,END_INVELEV",
        "INVERT_OUT_Z,INVERT_IN_Z",
        "INVERT,INVERTDOWN",
        "USIL,DSIL",
        "Upstream_E,Downstre_1",
        "Sohlhöhe oben,Sohlhöhe unten",
        "DN_INV,UP_INV",
    ],
)
def test_the_inverts_are_found_beside_rims_depths_and_a_length_in_degrees(results, inverts):
    header = f"MAT,DIA,UP_RIM,DN_RIM,UP_DEPTH,DN_DEPTH,{inverts},Shape__Length,GRND_LENGTH"
    rows = [("AC", 200, 55.1, 52.2, 3.1, 1.2, 51.1 + at, 50.6, 0.0009, 100) for at in range(3)]
    assert results(table(header, *rows))["slope"] == approx([0.005, 0.015, 0.025])


def test_inches_go_with_feet_and_the_answer_is_in_the_file_s_system(run, results):
    data = table(
        "material,diameter,up_inv,dn_inv,length", "VCP,8,101.2,100,300", "VCP,12,103,100,300"
    )
    # Q = 1.486/0.013 × 0.34907 ft² × (1/6 ft)^(2/3) × √0.004
    assert results(data)["full_flow"][0] == approx(0.7642, rel=1e-3)
    assert "out_full_flow (ft3/s)" in run(data).header
    assert run(data).summary.length == approx(600 * 0.3048)


def test_levels_are_asked_for_where_lengths_and_sizes_are_in_different_systems(run, results):
    data = table("MAT,DIA,UP_INV,DN_INV,LENGTH_M", "PVC,8,101,100,100", "PVC,12,102,100,100")
    assert codes(results(data)["error"]) == [["unclear_unit"]] * 2
    assert results(data, {"units": {"inverts": "ft"}})["slope"][0] == approx(0.003048)


def test_a_drawn_length_is_scaled_to_the_recorded_ones(results):
    rows = [("PVC", 200, 11, 10, length, length / 0.7) for length in (70, 35, 56)]
    found = results(
        table("MAT,DIA,UP_INV,DN_INV,LENGTH,Shape_Length", *rows, "PVC,200,11,10,0,100")
    )
    assert found["slope"][-1] == approx(1 / 70) and found["warnings"][-1] is None
    alone = results(table("MAT,DIA,UP_INV,DN_INV,Shape_Length", "PVC,200,11,10,100"))
    assert codes(alone["warnings"]) == [["drawn_length"]]


@pytest.mark.parametrize("none", ["0", "-99", "9999", " ", "<Null>", "UNK", "N/A", "-9999.0"])
def test_a_placeholder_is_no_value(results, none):
    rows = ["PVC,200,0.5,10.5,10,100"] * 3 + [f"PVC,{none},0.5,,,", f"PVC,200,{none},{none},10,100"]
    found = results(table("MAT,DIA,SLOPE,UP_INV,DN_INV,LEN", *rows))
    assert codes(found["error"])[2:] == [[], ["no_size"], ["no_slope"]]
    assert found["n"] == [0.012] * 5


@pytest.mark.parametrize(
    "cells",
    [
        [1976, 1950],
        ["1976.0", "1950.0"],
        [189_302_400_000, -631_152_000_000],
        ["1976-01-01T00:00:00", "1950/06/30"],
        ["15/03/1976", "1 May 1950"],
        [19760315, 19500501],
    ],
)
def test_a_year_is_read_from_any_kind_of_date(results, cells):
    rows = [("PVC", cell, 1_700_000_000_000) for cell in cells]
    assert results(table("MAT,INSTALLDAT,LAST_EDITED_DATE", *rows), year=2026)["age"] == [50, 76]


def test_the_material_is_the_column_that_names_materials(results):
    header = "PIPE_TYPE,MH_MATERIAL,SURFACE,F7,ORIG_MATERIAL,DIA,SLOPE"
    rows = [("GRAVITY", "Brick", "Concrete", name, "", 200, 1) for name in ("VCP", "PVC", "RCP")]
    assert results(table(header, *rows))["material"] == [
        "vitrified-clay-pipe",
        "pvc-pipe",
        "concrete-pipe",
    ]


def test_a_road_s_concrete_is_not_taken_for_the_pipe_s(run):
    answer = run(table("COVERING,FINISH,DIA,SLOPE", "Concrete,Concrete,200,1", "Brick,Brick,300,1"))
    assert answer.summary.with_roughness == 0
    assert [each.key for each in answer.mapping.questions] == ["material"]


def test_numeric_and_ambiguous_codes_are_asked_for_by_name(run, results):
    data = table("MATERIAL,DIA,SLOPE", "0,200,1", "1,300,1", "CIP,300,1", "UNK,300,1")
    questions = {each.key: each.choices for each in run(data).mapping.questions}
    assert list(questions) == ["0", "1", "CIP"] and "cast-iron-pipe" in questions["CIP"]
    assert results(data)["n"] == [None] * 4
    found = results(data, {"materials": {"0": "PVC", "1": "vitrified clay", "UNK": "RCP"}})
    assert found["n"] == [0.012, 0.013, None, 0.012]


def test_columns_that_only_share_a_field_s_name_are_passed_through(results):
    data = table(
        "MAT,DIA,SLOPE,SOURCE,UNITS,CONDITION,DEPTH,COND_GRADE", "PVC,200,1,survey,m,bad,2.4,3"
    )
    assert results(data) == results(table("MAT,DIA,SLOPE", "PVC,200,1"))


def test_each_pipe_s_use_sets_its_figure(results):
    rows = ["Storm,Gravity", "Sanitary,Gravity", "Combined,Gravity", "Sanitary,Force Main"]
    found = results(
        table("WATERTYPE,CATEGORY,MAT,DIA,SLOPE", *(f"{row},PVC,200,1" for row in rows))
    )
    assert (found["n"], found["c"]) == ([0.012, 0.013, 0.013, None], [None, None, None, 120])
    assert (found["full_flow"][3], codes(found["error"])[3]) == (None, [])
    assert "under_pressure" in codes(found["info"])[3]


@pytest.mark.parametrize(
    ("name", "extra", "result"),
    [
        ("san_jose_water.csv", "", "c"),
        ("Thames Water sewers.csv", "", "n"),
        ("export.csv", "PRESSURE_ZONE", "c"),
        ("export.csv", "", "n"),
    ],
)
def test_water_mains_are_known_by_the_file_s_name_or_its_columns(results, name, extra, result):
    assert results(table(f"MAT,DIA,{extra}", "PVC,200,"), name=name)[result][0]


def test_words_of_water_mains_do_not_put_sewers_under_pressure(results):
    found = results(table("TYPE,CLASS,MAT,DIA,SLOPE", "Transmission,Reinforced,RCP,900,0.2"))
    assert found["full_flow"][0] > 0


def test_a_lining_comes_from_its_own_column(results):
    rows = ["CMP,600,1,CIPP,", "CMP,600,1,N/A,", "CMP,600,1,,2007"]
    found = results(table("MAT,DIA,SLOPE,LINERTYPE,LINED_YEAR", *rows))
    assert found["n"][0] < 0.014 and found["n"][1] == found["n"][2] > 0.02
    assert "liner_bore" in codes(found["warnings"])[0]
    assert "lining_ignored" in codes(found["warnings"])[2]


def test_width_and_height_are_a_circle_a_box_or_a_question(results):
    rows = [
        "RCP,,600,600,1",
        "RCP,,600,0,1",
        "RCP,BOX,2000,1000,1",
        "RCP,,900,600,1",
        "RCP,BOX,900,,1",
    ]
    found = results(table("MAT,PIPESHP,WIDTH,HEIGHT,SLOPE", *rows))
    assert found["diameter"] == [0.6, 0.6, None, None, None]
    assert found["full_flow"][2] == approx(2 * (1 / 3) ** (2 / 3) * 0.1 / 0.012)
    assert codes(found["error"])[3:] == [["unclear_shape"], ["no_size"]]


def test_doubtful_slopes_are_named(results):
    rows = ["0.5,10.5,10"] * 4 + [",10,10.5", ",10,10", "2,10.5,10", "0.005,10.5,10", ",30,10"]
    found = results(
        table("MAT,DIA,LEN,SLOPE,UP_INV,DN_INV", *(f"PVC,200,100,{row}" for row in rows))
    )
    assert codes(found["error"])[4:] == [["adverse_slope"], ["flat_slope"], [], [], []]
    assert codes(found["warnings"])[6:] == [
        ["slope_disagrees"],
        ["slope_replaced"],
        ["steep_slope"],
    ]
    assert found["slope"][4:8] == approx([-0.005, 0, 0.02, 0.005])
    assert found["full_flow"][4:6] == [None, None]


def test_a_fall_within_the_error_of_levels_does_not_overrule_a_slope(results):
    rows = ["100,0.5,10.5,10"] * 4 + ["20,3,10.01,10"]
    found = results(table("MAT,DIA,LEN,SLOPE,UP_INV,DN_INV", *(f"PVC,200,{row}" for row in rows)))
    assert (found["slope"][4], codes(found["warnings"])[4]) == (approx(0.03), ["slope_disagrees"])


@pytest.mark.parametrize("first", ["PVC,UNK,<Null>", "PVC,DN 200,", "Q,N/A,"])
def test_a_first_pipe_with_no_numbers_is_not_taken_for_part_of_the_header(run, first):
    assert run(table("MATERIAL,DIAMETER,SLOPE", first, "PVC,200,1")).summary.rows == 2


CELLS = st.sampled_from(
    ["", "0", "-1", "200", "8", "0.5", "1e308", "nan", "-inf", "PVC", "CI", "BOX", "1/0", "1:0"]
) | st.text("0123456789.-x/% mé", max_size=6)


@given(st.lists(st.lists(CELLS, min_size=11, max_size=11), min_size=1, max_size=5))
def test_any_cells_give_each_row_a_capacity_or_a_reason(results, rows):
    header = "ID,MAT,SHAPE,DIA,HEIGHT,SLOPE,UP_INV,DN_INV,LENGTH,Shape_Leng,INSTALLED"
    try:
        found = results(table(header, *(["P1", *row[1:]] for row in rows)), application="storm")
    except Problem as problem:  # such a first row may pass for a row of units
        assert problem.code == "no_rows"
        return
    for flow, error, revision in zip(
        found["full_flow"], found["error"], found["revision"], strict=True
    ):
        assert revision is None or (flow is None) == bool(error)
