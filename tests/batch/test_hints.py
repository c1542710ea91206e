import pytest

PIPE = {"dia (in)": 24, "slope": 0.005, "material": "RCP"}
MAIN = {"material": "cast iron pipe", "dia (in)": 12, "length (ft)": 1000, "flow (cfs)": 2}


def warned(batch, rows, name="manning", **parameters):
    answer = batch(rows, name, **parameters)
    assert not answer.failed
    return ["column_not_used" in (row[-2] or "") for row in answer.preview]


@pytest.mark.parametrize("copies", [1, 100], ids=["rows", "arrays"])
@pytest.mark.parametrize(
    "heading",
    [
        *("Sediment (in)", "Silt depth (in)", "d/D", "% Full", "Percent full", "depth_ratio"),
        *("Q100", "Q10", "100 year flow", "Rough.", "No. barrels", "No. of pipes", "Design depth"),
    ],
)
def test_a_row_that_fills_a_telling_column_is_warned(batch, heading, copies):
    rows = [{**PIPE, heading: 0.5}, PIPE] * copies
    assert warned(batch, rows) == [True, False] * copies


@pytest.mark.parametrize(
    "row",
    [
        {"Q100": 9, "flow (cfs)": 5},
        {"d/D": 0.4, "Full velocity": 5, "flow (cfs)": 5},
        {"Rough.": 0.013, "n": 0.013},
        {"Silt (in)": 0},
        {"Discharge point": "Mill Creek"},
        {"Year laid": 1960},
    ],
)
def test_a_column_that_would_change_nothing_is_quiet(batch, row):
    assert warned(batch, [PIPE | row]) == [False]


def test_ordinary_schedule_columns_are_quiet(batch):
    headings = (
        "ID,Pipe ID,From node,To MH,US invert (ft),Street,Cover (ft),Depth of cover,Cover depth,"
        "Notes,MH depth,Manhole dia,Ground slope,Flow line elev,Trench width,Bedding material,"
        "Runoff C,N coord,Station,Design storm,Design no,Flow date,Year inspected,Rim,Area (ac)"
    )
    extra = dict.fromkeys(headings.split(","), 3)
    assert warned(batch, [PIPE | extra]) == [False]
    assert warned(batch, [MAIN | extra], "hazen-williams") == [False]


@pytest.mark.parametrize("name", ["hazen-williams", "select"])
@pytest.mark.parametrize("cells", [{"Year": 1960}, {"Installed": "before the war"}])
def test_what_may_be_a_year_laid_is_pointed_out_where_no_age_is_given(batch, name, cells):
    old = MAIN | cells | {"kind": "hazen_williams_c"}
    rows = [old, old | {"age": 60, "attack": "moderate"}, MAIN]
    assert warned(batch, rows, name) == [True, False, False]
    assert warned(batch, [old], name, ignore=next(iter(cells))) == [False]


@pytest.mark.parametrize(
    ("name", "row", "other"),
    [
        ("manning", PIPE | {"ks (mm)": 3}, "colebrook-white"),
        ("manning", PIPE | {"Roughness height (mm)": 0.6}, "colebrook-white"),
        ("colebrook-white", PIPE | {"Manning's n": 0.015}, "manning"),
        ("darcy-weisbach", MAIN | {"C factor": 90}, "hazen-williams"),
        ("hazen-williams", MAIN | {"ks (mm)": 1}, "darcy-weisbach"),
    ],
)
def test_another_formulas_coefficient_is_pointed_out(batch, name, row, other):
    (*_, cautions, _) = batch([row], name).preview[0]
    assert cautions.startswith("column_not_used") and other in cautions


def test_a_drainage_sheets_runoff_c_and_conveyance_k_are_no_coefficients(batch):
    assert warned(batch, [PIPE | {"C": 0.9, "K": 245}]) == [False]


def test_a_year_laid_is_quiet_beside_a_typed_c(batch):
    assert warned(batch, [MAIN | {"Year laid": 1960, "c": 90}], "hazen-williams") == [False]


def test_design_n_is_the_n(rows_of):
    (row,) = rows_of("Dia (in),Slope,Design n\n24,0.005,0.015")
    assert (row["out_n"], row["out_warnings"]) == ("0.015", "")


def test_max_velocity_is_not_min_velocity_misspelt(batch):
    row = {"flow (cfs)": 5, "slope": 0.005, "n": 0.013, "Max velocity": 10}
    assert warned(batch, [row], "size") == [False]
