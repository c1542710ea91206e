"""Sheets as engineers lay them out. Flows are by hand, from Manning's equation."""

import math

import pytest

AGED = {"kind": "hazen_williams_c", "attack": "moderate", "year": 2026}


def full_flow(diameter, slope, n=0.013):
    return math.pi / 4 * diameter**2 * (diameter / 4) ** (2 / 3) * slope**0.5 / n


def codes(row, column="out_warnings"):
    return [text.split(":")[0] for text in row[column].split(" | ") if text]


def flows(rows):
    return [float(row["out_flow (m3/s)"] or "nan") for row in rows]


@pytest.fixture(params=[1, 200], ids=["rows", "arrays"])
def answers(rows_of, request):
    """The answers to a header and some rows, one by one or in a batch large enough for arrays."""

    def run(header, *rows, name="manning", **parameters):
        text = "\n".join([header, *rows * request.param])
        return rows_of(text, name, **parameters)[: len(rows)]

    return run


@pytest.mark.parametrize(
    ("heading", "cells", "units", "likely"),
    [
        ("diameter", ["8", "12"], "us", "inches"),
        ("diameter", ["8"], "us", "inches"),
        ("diameter", ["225", "300"], "si", "millimetres"),
        ("Dia (m)", ["225", "300"], "si", "millimetres"),
        ("Dia (mm)", ["0.3", "0.45"], "si", "metres"),
        ("Dia (mm)", ["8", "12", "18"], "si", "inches"),
        ("Dia (in)", ["150", "200", "300"], "us", "millimetres"),
        ("diameter", ["1", "1.5", "2", "4"], "us", None),
        ("diameter", ["4", "5"], "us", None),
        ("Dia (ft)", ["6", "8"], "us", None),
        ("Dia (mm)", ["1800", "2400", "3000"], "si", None),
    ],
)
def test_sizes_that_contradict_their_unit_are_doubted(rows_of, heading, cells, units, likely):
    rows = rows_of("\n".join([heading, *cells, "24 in"]), n=0.013, slope=0.01, units=units)
    assert ["doubtful_unit" in codes(row) for row in rows] == [bool(likely)] * len(cells) + [False]
    assert not likely or f"look like {likely}" in rows[0]["out_warnings"]


@pytest.mark.parametrize(
    ("heading", "cells", "likely"),
    [
        ("SLOPE", ["0.08", "0.5", "1.5"], "per cent"),
        ("Slope", ["0.05", "0.08", "0.09", "0.4"], "per cent"),
        ("Gradient", ["150", "200", "400"], '"1 in"'),
        ("Slope %", ["0.004", "0.005", "0.01"], "ratios"),
        ("Slope", ["0.004", "0.02", "0.12"], None),
        ("Slope %", ["0.08", "0.5", "12"], None),
    ],
)
def test_a_whole_column_of_slopes_is_doubted(answers, heading, cells, likely):
    rows = answers(f"{heading},n", *(f"{cell},0.013" for cell in cells), diameter="300 mm")
    assert ["doubtful_unit" in codes(row) for row in rows] == [bool(likely)] * len(cells)
    assert not likely or f"look like {likely}" in rows[0]["out_warnings"]


def test_bare_roughness_heights_that_are_millimetres_are_doubted(rows_of):
    (row,) = rows_of("dia,slope,ks\n1.2,0.005,0.03", "colebrook-white", units="si")
    assert "doubtful_unit" in codes(row)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Upstream invert (m),Downstream invert (m),Length (m)", "101.20,100.70,100"),
        ("US IL,DS IL,Length (m)", "0.25,-0.25,100"),
        ("INV_UP,INV_DN,Length (ft)", "101.5,101,100"),
        ("Invert in (ft),Invert out (ft),L (ft)", "12,11,200"),
        ("Invert In,Invert Out,Length", "12 ft,11 ft,200 ft"),
        ("Fall (mm),Length (m)", "250,50"),
        ("From invert (m),To invert (m),Length (m),Slope %", "1.5,1,100,"),
    ],
)
@pytest.mark.parametrize("default", [{}, {"slope": "1%"}])
def test_inverts_give_the_slope_and_go_before_a_default(rows_of, header, cells, default):
    (row,) = rows_of(f"Dia (mm),n,{header}\n300,0.013,{cells}", **default)
    assert flows([row]) == pytest.approx([full_flow(0.3, 0.005)])
    assert (codes(row), codes(row, "out_info")) == ([], ["slope_from_inverts"])


def test_inverts_are_held_against_a_rows_own_slope_and_faults_are_named(answers):
    rows = answers(
        "Dia (mm),Slope %,US invert (m),DS invert (m),Length (m)",
        *("300,0.5,10.5,10,100", "300,2,10.5,10,100", "300,,10,10.5,100", "300,,10.5,0,100"),
        n=0.013,
        slope="1%",
    )
    assert [codes(row) for row in rows] == [[], ["slope_disagrees"], [], ["column_not_used"]]
    assert "the pipe rises" in rows[2]["out_error"]
    assert [row["out_slope"] for row in rows] == ["0.005", "0.02", "", "0.01"]


def test_size_takes_its_slope_from_inverts_though_it_has_no_length(rows_of):
    text = "Q (cfs),n,US inv (ft),DS inv (ft),Length (ft)\n10,0.013,101,100,200"
    assert (
        rows_of(text, "size")[0]["out_size_label"] == "21 in"
    )  # 18 in carries 7.4 cfs, 21 in 11.2


def test_a_row_that_asks_for_its_slope_still_gets_it(rows_of):
    text = "Dia (mm),Q (L/s),n,US IL (m),DS IL (m),L (m)\n300,50,0.013,2,1,100"
    (row,) = rows_of(text, solve_for="slope")
    assert float(row["out_slope"]) == pytest.approx((0.05 / full_flow(0.3, 1)) ** 2)


@pytest.mark.parametrize(
    ("header", "cells", "cautions"),
    [
        *(("Dia (mm),Shape", f"300,{word}", []) for word in ("CIRC", "Round", "CIR", "C", "-")),
        ("Dia (mm),pipeshape,width,height", "300,CIR,0,0", []),
        ("Dia (mm),Width (mm),Height (mm),side slope", "300,-,N/A,0", []),
        ("Dia (mm),Width (m),Height (m)", "300,0.3,0.3", []),
        ("Dia (in),Width (mm),Height (mm),Shape", "0,300,300,round", []),
        ("Height (mm),Shape", "300,CIRCULAR", []),
        ("Width (mm),Height (mm)", "300,300", ["assumed_shape"]),
    ],
)
def test_a_round_pipe_is_round_however_it_is_written(answers, header, cells, cautions):
    (row,) = answers(f"{header},n", f"{cells},0.013", slope=0.005)
    assert (flows([row]), codes(row)) == (pytest.approx([full_flow(0.3, 0.005)]), cautions)


def test_other_shapes_are_used_or_refused_but_never_run_as_circles(rows_of):
    rows = rows_of(
        "MAINSHAPE,Dia (mm),Width (mm),Height (mm),Material,n\n"
        "Egg,900,,,,0.013\nEGG,,600,900,,0.013\nRECT,0,1000,1000,,0.013\n,,1000,1000,RCB,0.013\n"
        "Rectangular,1100,1000,1000,,0.013\nHorseshoe,900,,,,0.013\nBox,900,,,,0.013",
        slope=0.005,
    )
    # A 3:2 egg has A = 0.5105·H² and R = 0.1931·H.
    egg = 0.5105 * 0.81 * (0.1931 * 0.9) ** (2 / 3) * 0.005**0.5 / 0.013
    box = 0.25 ** (2 / 3) * 0.005**0.5 / 0.013
    assert flows(rows[:5]) == pytest.approx([egg, egg, box, box, box], rel=1e-3)
    assert ["assumed_shape" in codes(row) for row in rows[:5]] == [True, False, False, False, False]
    assert all(row["out_error"] for row in rows[5:])


def test_a_diameter_of_zero_is_a_fault_and_not_an_unknown(rows_of):
    (row,) = rows_of("Dia (mm),Width (mm),Q (L/s)\n0,0,50", n=0.013, slope=0.005)
    assert "more than zero" in row["out_error"]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *((heading, "1966") for heading in ("INST_YR", "Year laid", "YearBuilt", "CONST_YR")),
        ("Install date", "1966-05-01"),
        ("Installed", "1966.0"),
        ("pipe_age", "60"),
        ("AGE_YRS", "60"),
    ],
)
def test_a_year_laid_or_an_age_is_read_under_its_usual_headings(answers, heading, cell):
    (row,) = answers(f"material,Dia (in),{heading}", f"CI,12,{cell}", name="select", **AGED)
    assert (row["out_value"], codes(row)) == ("85.0", [])  # Lamont: 12 in, 60 years, moderate


@pytest.mark.parametrize(
    ("heading", "host", "cell", "named"),
    [
        ("lining_material", "Cast Iron", "Cement Lined", "cement-lined cast iron"),
        ("lining", "Ductile Iron", "Unlined", "unlined ductile iron"),
        ("LINER_TYPE", "CI", "CML", "cement-lined cast iron"),
    ],
)
def test_a_lining_in_its_own_column_is_as_one_in_the_name(answers, heading, host, cell, named):
    rows = (f"{host},{cell},150,60", f"{named},,150,60", f"{host},,150,60")
    apart, within, without = answers(
        f"material,{heading},dia (mm),age", *rows, name="select", **AGED
    )
    assert apart["out_value"] == within["out_value"] != without["out_value"]


def test_an_sdr_gives_the_bore_unless_the_diameter_is_headed_as_one(answers):
    def bore(header, cells):
        pipe = {"material": "PE100", "flow": "10 L/s", "length": "1000 m"}
        (row,) = answers(header, cells, name="hazen-williams", **pipe)
        return float(row["out_bore (m)"]), "column_not_used" in codes(row)

    assert bore("DN (mm),SDR", "110,11") == (pytest.approx(0.09), False)
    assert bore("OD (mm),Pipe SDR", "110,SDR 11") == (pytest.approx(0.09), False)
    assert bore("OD (mm),Wall thickness (mm)", "110,10") == (pytest.approx(0.09), False)
    assert bore("Inside diameter (mm),SDR", "90,11") == (0.09, False)
    assert bore("Dia (mm),OD (mm),SDR", "90,110,11") == (0.09, True)


@pytest.mark.parametrize(
    ("name", "heading", "cell"),
    [
        ("manning", "Lining", "Grass"),
        ("manning", "Jurisdiction", "County"),
        ("manning", "Wall thickness (mm)", "50"),
        ("manning", "Wall thickness (class)", "2"),
        ("manning", "DR", "Dr Shah"),
        ("manning", "Pipe series", "B"),
        ("manning", "Linings", "Grass"),
        ("self-cleansing", "Method", "Open cut"),
        ("size", "Formula", "Q = CiA"),
        ("size", "Shape", "to be agreed"),
        ("size", "ks (mm)", "1.5"),
        ("hazen-williams", "Series", "Phase 2"),
    ],
)
def test_a_column_that_only_shares_a_fields_name_passes_with_a_caution(
    rows_of, name, heading, cell
):
    header = "Material,Dia (mm),Slope %,Q (L/s),Length (m),Roughness"
    cells = f"PVC,300,0.5,50,100,{140 if name == 'hazen-williams' else 0.012}"
    (plain,) = rows_of(f"{header}\n{cells}", name)
    (row,) = rows_of(f"{header},{heading}\n{cells},{cell}", name)
    if heading != "Linings":  # beside a typed n, no lining could change the answer
        assert codes(row) == ["column_not_used", *codes(plain)]
    assert row == plain | {heading: cell, "out_warnings": row["out_warnings"]}
    assert not row["out_error"]


@pytest.mark.parametrize("name", ["manning", "size"])
def test_an_sdr_that_settles_no_bore_is_left_with_a_caution(rows_of, name):
    (row,) = rows_of("material,Dia (in),Slope %,Q (cfs),DR\nRCP,24,0.5,10,18", name)
    assert (row["out_error"], codes(row)) == ("", ["column_not_used"])


def test_a_pipe_that_is_yet_to_be_laid_is_new(rows_of):
    (row,) = rows_of(
        "material,dia (in),year laid\nPVC,12,2030", "select", **AGED | {"attack": None}
    )
    assert (row["out_value"], codes(row)) == ("150.0", ["column_not_used"])


def test_an_impossible_sdr_fails_its_row(rows_of):
    (row,) = rows_of("OD (mm),SDR,n,slope\n110,1.5,0.01,0.01")
    assert "leaves no bore" in row["out_error"]


def test_year_is_an_option_and_never_a_column(rows_of):
    text = "material,dia (in),year laid,Year\nCI,12,1990,1995"
    (row,) = rows_of(text, "select", **AGED | {"year": 2050})
    assert (row["out_value"], row["Year"]) == ("85.0", "1995")


def test_a_year_laid_does_not_stop_an_iron_sewers_n(rows_of):
    (row,) = rows_of("material,dia (in),slope,Year laid\ncast iron,12,0.01,1930")
    assert (row["out_error"], codes(row)) == ("", [])


def test_a_column_and_an_option_each_give_the_jurisdiction(answers):
    rows = answers(
        "material,jurisdiction", "PVC,Virginia", "PVC,", name="select", application="sanitary"
    )
    assert [row["out_value"] for row in rows] == ["0.014", "0.013"]
    (row,) = answers(
        "material,x", "PVC,", name="select", application="sanitary", jurisdiction="us-va"
    )
    assert row["out_value"] == "0.014"


@pytest.mark.parametrize("name", ["hazen-williams", "darcy-weisbach"])
def test_an_ordinary_water_main_batch_has_no_caution(batch, rows_of, name):
    mains = ["PVC,200,1995", "DI,300,1988", "cast iron,150,1950", "asbestos cement,250,1962"]
    text = "\n".join(["Material,Dia (mm),Year laid", *mains])
    options = {"flow": "20 L/s", "length": "300 m", "attack": "moderate"}
    answer = batch(text, name, **options)
    assert (answer.failed, answer.warned) == (0, 0)
    assert "interpolated" in codes(rows_of(text, name, **options)[2], "out_info")


def test_two_sizes_in_one_cell_and_a_shape_under_type_are_read(rows_of):
    text = "Type,Size (mm)\nPipe,300\nBox culvert,2000x1000\nEgg,900 x 600"
    rows = rows_of(text, n=0.013, slope=0.005)
    box = 2 * (1 / 3) ** (2 / 3) * 0.005**0.5 / 0.013
    egg = 0.5105 * 0.81 * (0.1931 * 0.9) ** (2 / 3) * 0.005**0.5 / 0.013
    assert flows(rows) == pytest.approx([full_flow(0.3, 0.005), box, egg], rel=1e-3)
    assert [codes(row) for row in rows] == [[], ["assumed_shape"], []]


def test_an_open_rectangle_stays_open(rows_of):
    (row,) = rows_of("Shape,Width (m),Depth (m),Dia (m)\nRECT,2,1,0", n=0.013, slope=0.005)
    assert flows([row]) == pytest.approx([2 * 0.5 ** (2 / 3) * 0.005**0.5 / 0.013])


@pytest.mark.parametrize("ends", ["US,DS", "From,To", "Upstream,Downstream"])
def test_inverts_under_one_heading_of_two_rows_are_read(rows_of, ends):
    text = f"Pipe,Invert level (m),,Length (m),Dia (mm),n\n,{ends},,,\nP1,101,100.5,100,300,0.013"
    assert rows_of(text)[-1]["out_slope"] == "0.005"


def test_a_column_that_says_a_pipe_carries_sewage_is_pointed_out(answers):
    rows = answers("material,System", "PVC,Foul", "PVC,Storm", diameter="300 mm", slope=0.01)
    assert [codes(row) for row in rows] == [["column_not_used"], []]


@pytest.mark.parametrize(
    ("name", "text", "is_doubted"),
    [
        ("size", "Q,slope,n\n45,0.005,0.013\n120,0.005,0.013", True),
        ("size", "Q,slope,n\n0.5,0.005,0.013\n12,0.005,0.013", False),
        ("hazen-williams", "Q,Dia (mm),L,c\n30,200,500,130", True),
        ("manning", "Q,shape,width,slope,n\n300,rectangular,50,0.001,0.03", False),
    ],
)
def test_flows_in_litres_that_were_read_as_cubic_metres_are_doubted(
    rows_of, name, text, is_doubted
):
    assert ("doubtful_unit" in codes(rows_of(text, name, units="si")[0])) == is_doubted


def test_a_line_drawn_in_characters_is_no_pipe(batch):
    answer = batch("id,dia (mm),slope,n\nA,300,0.01,0.013\n-----,-----,,\n```")
    assert (answer.rows, answer.failed) == (1, 0)
