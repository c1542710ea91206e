from urllib.parse import urlencode

import pytest

from roughdb.calculations.registry import all_calculations
from roughdb.cli.calculations import example_flags
from roughdb.web.forms.text import as_text
from tests.web.pages import read, submission

EXAMPLES = [
    pytest.param(name, body, id=f"{name}-{index}")
    for name, calculation in all_calculations().items()
    for index, body in enumerate(calculation.examples)
]

WITHOUT_PICTURES = {
    "compare",
    "equivalent",
    "adjust-c",
    "convert",
    "conveyance-table",
    "cowan",
    "equivalent-table",
}


@pytest.fixture(autouse=True)
def forget_the_switch(api):
    yield
    api.cookies.clear()


def calculated(api, name, status=200, **fields):
    return read(api.get(f"/calc/{name}?{urlencode(fields)}"), status)


def lead(page):
    return page.one("div", "lead").all("strong")[0].text


@pytest.mark.parametrize(("name", "body"), EXAMPLES)
def test_an_example_sent_through_its_form_gives_the_apis_answer(api, name, body):
    body = {"units": "si", **body}
    form = calculated(api, name, **as_text(body)).one("form")
    page = read(api.request(**submission(form)))
    assert api.get(page.link("JSON")).json() == api.post(f"/v1/calc/{name}", json=body).json()
    assert page.all("figure") or name in WITHOUT_PICTURES
    assert read(api.get(page.link("Calculation sheet"))).one("article", "sheet")


def test_a_result_has_its_section_and_its_curve_with_the_band(api):
    page = calculated(api, "manning", material="RCP", diameter="20 in", n=0.013, slope="0.5%")
    assert lead(page) == "9.837 cfs"
    assert page.one("figure", "section").one("polygon", "water")
    assert page.one("figure", "chart").one("polygon", "band")
    assert "For comparison only" in page.one("div", "coefficient").text


def test_a_half_full_pipe_is_drawn_half_full(api):
    page = calculated(api, "manning", n=0.013, diameter="1 m", depth="0.5 m", slope=0.01)
    section = page.one("figure", "section")
    heights = [float(at.split(",")[1]) for at in section.one("polygon", "wall")["points"].split()]
    assert float(section.one("rect")["y"]) == pytest.approx((min(heights) + max(heights)) / 2)


@pytest.mark.parametrize(
    "section",
    [
        {"shape": "box", "width": 2, "height": 1},
        {"shape": "elliptical", "width": 2, "height": 1},
        {"shape": "arch", "width": 2, "height": 1.3},
        {"shape": "egg", "height": 1},
        {"diameter": 1, "sediment_depth": 0.2},
        {"shape": "rectangular", "width": 200},
        {"shape": "triangular", "side_slope": 0, "right_side_slope": 30},
        {"shape": "parabolic", "width": 2, "height": 1},
    ],
    ids=lambda section: section.get("shape", "silted"),
)
def test_every_shape_is_drawn_with_one_water_surface(api, section):
    page = calculated(api, "manning", n=0.013, slope=0.01, flow=0.3, units="si", **section)
    assert page.one("path", "surface")
    assert page.one("figure", "chart")


def test_past_the_largest_size_the_barrels_are_counted(api):
    page = calculated(api, "size", material="RCP", flow="9000 cfs", slope="0.1%")
    assert lead(page).endswith("× the largest")


def test_an_error_stands_beside_its_field_and_keeps_the_typing(api):
    page = calculated(api, "manning", 422, n=0.013, diameter="24 bananas", slope="1%")
    field = page.one("input", name="diameter")
    assert field["value"] == "24 bananas"
    assert "unit that does not fit" in page.one(id=field["aria-describedby"]).text
    assert page.one("input", name="slope")["value"] == "1%"


def test_points_that_are_not_in_pairs_are_refused_beside_their_field(api):
    channel = {"shape": "irregular", "slope": 0.001, "n": 0.03, "flow": 1, "units": "si"}
    page = calculated(api, "manning", 422, points="0,3,2,0,6,3", **channel)
    assert "not one station and one elevation" in page.one(id="f-points-error").text


def test_an_error_in_a_folded_field_unfolds_it(api):
    page = calculated(api, "size", 422, n=0.013, flow="1 cfs", slope="1%", barrels="many")
    [opened] = [fold for fold in page.all("details") if "open" in fold.attributes]
    assert opened.one("input", name="barrels")["aria-invalid"] == "true"


def test_an_ambiguous_option_offers_its_meanings_in_its_own_row(api):
    options = {"options.0.material": "RCP", "options.4.material": "HDPE"}
    page = calculated(api, "compare", 422, flow="3 cfs", slope="0.5%", **options)
    assert page.one("input", name="options.1.material")["aria-invalid"] == "true"
    chosen = read(api.get(page.link("HDPE pipe, corrugated interior")))
    assert "HDPE pipe, corrugated interior" in chosen.one("div", "lead").text


def test_a_form_shows_only_its_shapes_fields(api):
    page = calculated(api, "manning", shape="box", diameter="2 ft", slope="1%", edit=1)
    shown = [f for f in page.all("div", "field") if "hidden" not in f.attributes]
    names = {name for field in shown for name in field.fields()}
    assert {"width", "height", "slope"} <= names
    assert not {"diameter", "side_slope", "points"} & names
    assert not page.all(role="alert")


def test_a_field_of_another_shape_is_left_out_openly(api):
    fields = {"shape": "egg", "height": "1 m", "diameter": "2 ft", "n": 0.013, "slope": "1%"}
    assert "has no diameter" in calculated(api, "manning", **fields).one("p", "notice").text


@pytest.mark.parametrize(
    ("name", "fields", "answer"),
    [
        ("manning", {"diameter": 2, "n": 0.013, "slope": 0.005}, "flow"),
        ("size", {"flow": 3, "n": 0.013, "slope": 0.005, "sizes": "1; 1,5; 24 in"}, "full_flow"),
        ("convert", {"chezy": 100, "diameter": 2, "velocity": 3}, "n"),
        (
            "manning",
            {"shape": "irregular", "points": "0 3\n2 0\n5 0\n9 3", "n": 0.03, "slope": 0.01}
            | {"depth": 1, "subsections.0.start": 4, "subsections.0.n": 0.05},
            "flow",
        ),
    ],
)
def test_the_switch_never_reads_a_bare_number_anew(api, name, fields, answer):
    in_us = calculated(api, name, units="us", **fields)
    in_si = read(api.get(in_us.link("SI")))
    before, after = (api.get(page.link("JSON")).json() for page in (in_us, in_si))
    assert after["units"]["system"] == "si"
    factor = 1 if answer == "n" else 0.3048**3
    assert after[answer] == pytest.approx(before[answer] * factor, rel=1e-9)


def test_the_switch_is_remembered_but_does_not_change_a_shared_address(api):
    pipe = {"diameter": "20 in", "n": 0.013, "slope": "0.5%"}
    switched = read(api.get(calculated(api, "manning", **pipe).link("SI")))
    assert lead(switched) == "0.2785 m³/s"  # 9.837 cfs
    assert read(api.get("/")).one("nav", "switch").one(**{"aria-current": "true"}).text == "SI"
    assert lead(calculated(api, "manning", **pipe)) == "9.837 cfs"
    refused = calculated(api, "manning", 422, **pipe | {"diameter": 20})
    assert "has no unit" in refused.one(role="alert").text


@pytest.mark.parametrize("elsewhere", ["//example.invalid", "https://example.invalid", "\\\\x"])
def test_the_switch_leads_only_to_this_site(api, elsewhere):
    response = api.get("/units/si", params={"next": elsewhere}, follow_redirects=False)
    assert response.headers["location"] == "/"


def test_the_sheet_holds_what_a_report_needs(api):
    page = calculated(api, "size", material="hdpe-smooth-interior", flow=10, slope="1%", units="us")
    assert "revision=1" in page.link("Calculation sheet")
    sheet = read(api.get(page.link("Calculation sheet"))).one("article", "sheet").text
    revision, health = api.get("/v1/revisions/1").json(), api.get("/health").json()
    for part in ("10 ft³/s", "conveyance A·R", "n = 0.012", "Highway Design Manual", "Contested"):
        assert part in sheet
    assert revision["digest"] in sheet
    assert f"roughdb {health['version']}" in sheet


def test_a_table_downloads_as_csv(api):
    page = calculated(api, "conveyance-table", sizes="12 in; 15 in", n=0.012)
    lines = api.get(page.link("CSV")).text.splitlines()
    assert [line.split(",")[0] for line in lines[1:]] == ["12 in", "15 in"]


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("adjust-c", {"material": "pvc", "reference_velocity": "1 m/s", "velocity": "2 m/s"}),
        ("aging", {"material": "coated-cast-iron-pipe", "diameter": "300 mm", "c": 75, "age": 45}),
    ],
)
def test_a_figure_that_was_used_is_not_for_comparison_only(api, cli, name, fields):
    assert "comparison" not in calculated(api, name, **fields).one("div", "coefficient").text
    assert "comparison" not in cli(name, *example_flags(fields)).stdout


def test_cautions_are_counted_and_come_before_information(api, cli):
    main = {"material": "cast iron", "diameter": "300 mm", "flow": "70 L/s", "length": "1 km"}
    page = calculated(api, "hazen-williams", **main)
    for shown in (page, read(api.get(page.link("Calculation sheet")))):
        lists = [one for one in shown.all("ul") if one["class"] in ("warnings", "information")]
        assert [one["class"] for one in lists] == ["warnings", "information"]
        assert "Assumed new" in lists[0].text and "Assumed variant" in lists[1].text
        assert shown.one("p", "caution-count").text == "1 caution"
    text = cli("hazen-williams", *example_flags(main)).stdout
    assert text.index("[assumed_new]") < text.index("Velocity") < text.index("[assumed_variant]")


@pytest.mark.parametrize("name", all_calculations())
def test_no_form_is_a_wall_of_inputs_and_enter_calculates(api, name):
    form = calculated(api, name, edit=1).one("form")
    assert "name" not in form.all("button")[0].attributes
    fields = [f for group in form.all("fieldset") for f in group.all("div", "field")]
    assert len([field for field in fields if "hidden" not in field.attributes]) <= 20
