"""Sizes that can be bought and approved, and their discharge curves."""

import math

import pytest
from pytest import approx

from roughdb.calculations.registry import find_calculation
from roughdb.schema.requests import read_request
from tests.calculations.answers import codes, fields, message, printed

METRIC = {"flow": "60 L/s", "slope": "1:150"}
SMALL = {"material": "PVC", "application": "sanitary", "flow": "0.1 cfs", "units": "us"}


def label(answer):
    return answer["size"]["label"]


def test_british_sewers_go_from_150_to_225(calc):
    duty = {"flow": "20 L/s", "slope": "1:150", "roughness_height": "1.5 mm"}
    assert label(calc("size", **duty)) == "200 mm"
    assert label(calc("size", **duty, jurisdiction="United Kingdom")) == "225 mm"
    assert label(calc("size", **duty, jurisdiction="gb", series="metric")) == "200 mm"


def test_a_places_least_size_governs_and_is_cited(calc):
    assert label(calc("size", **SMALL, slope="1%")) == "4 in"
    answer = calc("size", **SMALL, slope="1%", jurisdiction="us-va")
    assert (label(answer), answer["n"], answer["source_changes_size"]) == ("8 in", 0.014, False)
    assert message(answer, "minimum_size_governs").startswith("4 in would carry")
    checks = {one["name"]: one for one in answer["checks"]}
    assert checks["minimum-diameter"]["limit"] == approx(8 / 12)
    assert all("9VAC25" in one["citation"] and one["passes"] for one in checks.values())


def test_200_mm_meets_a_least_size_of_8_inches(calc):
    duty = {"n": 0.013, "flow": "2 L/s", "slope": "1%", "application": "sanitary"}
    assert label(calc("size", **duty, jurisdiction="us-va")) == "200 mm"
    small = calc("size", **duty, jurisdiction="us-va", sizes="150 mm")
    assert codes(small) == ["below_minimum_size"]


def test_a_places_least_velocity_is_a_caution_that_names_it(calc):
    answer = calc("size", **SMALL, slope="0.3%", jurisdiction="us-va")
    # V = 1.486 / 0.014 × (1/6)^(2/3) × √0.003
    assert (answer["full_velocity"], answer["self_cleansing"]) == (printed("1.76"), False)
    assert "Virginia" in message(answer, "low_velocity")


@pytest.mark.parametrize(
    "product",
    [
        {"material": "PE100", "series": "pe100-sdr11"},
        {"material": "PE100", "sdr": 11},
        {"material": "PE100 SDR 11"},
        {"n": 0.012, "sizes": "315 mm; 355 mm; 400 mm", "dr": 11},
    ],
)
def test_polyethylene_is_sized_by_its_bore_and_named_by_its_outside(calc, product):
    # It takes 262.6 mm at n 0.012, and the bore of 315 mm SDR 11 is 257.7 mm.
    answer = calc("size", **METRIC, **product)
    assert (label(answer), answer["size"]["nominal"]) == ("355 mm", 0.355)
    assert answer["bore"] == approx(0.355 * 9 / 11, abs=3e-4)


@pytest.mark.parametrize(
    "body",
    [
        {"material": "PE100", **METRIC},
        {"material": "SDR-26 PVC", "flow": "1 cfs", "slope": "1%"},
        {"material": "PE100 SDR 12", **METRIC},
        {"material": "PE100 SDR 11", "flow": "30 m3/s", "slope": "1%"},
    ],
)
def test_where_a_name_settles_no_series_the_size_is_said_to_be_a_bore(calc, body):
    answer = calc("size", **body)
    assert answer["series"] in ("inch", "metric") and "nominal_as_bore" in codes(answer)


def test_a_refusal_says_which_series_are_possible(refused):
    assert (
        "pvc-d3034-sdr26"
        in refused("size", material="PVC", sdr=26, flow="1 cfs", slope=0.01).detail
    )
    assert fields(refused("size", **METRIC, n=0.012, series="ips")) == ["sdr"]
    assert "ellipse" in refused("size", **METRIC, n=0.012, series="inch", shape="elliptical").detail


def test_a_box_is_the_smallest_in_area_that_carries_the_flow_full(calc):
    # K = 1414. At n 0.012, 4 x 3 ft gives 1341 and 5 x 3 ft gives 1779.
    answer = calc("size", n=0.012, shape="box", flow=100, slope=0.005, units="us")
    assert (label(answer), answer["bore"], codes(answer)) == ("5 x 3 ft", None, [])
    assert answer["full_flow"] == approx(1779 * 0.005**0.5, 1e-3)


@pytest.mark.parametrize(
    ("material", "series"),
    [("RCP", "arch-concrete"), ("CMP", "arch-steel-68x13"), ("CMP 3x1", "arch-steel-75x25")],
)
def test_an_arch_comes_from_its_materials_series(calc, material, series):
    answer = calc("size", material=material, shape="arch", flow="30 cfs", slope="1%")
    assert answer["series"] == series and "assumed_series" not in codes(answer)


def test_an_arch_of_no_material_says_which_series_it_took(calc):
    assert "assumed_series" in codes(calc("size", n=0.024, shape="arch", flow="30 cfs", slope="1%"))


def test_the_tops_of_handbook_ranges_do_not_change_a_concrete_pipes_size(calc):
    answers = [calc("size", material="RCP", flow=f"{1.3**i} cfs", slope=0.005) for i in range(16)]
    assert not any(answer["source_changes_size"] for answer in answers)
    assert any(entry["size"] != one["size"] for one in answers for entry in one["by_source"])


def test_the_verdict_says_when_only_a_rival_trade_changes_the_size(calc):
    answer = calc("size", material="dual wall", flow="10 cfs", slope="0.5%")
    assert answer["verdict"].startswith("Only a rival trade's figure changes the size")


def test_compare_shares_the_place_and_lets_an_option_have_its_own_series(calc):
    options = ["RCP", {"material": "PE100", "series": "pe100-sdr17"}, 0.013]
    answer = calc("compare", flow="20 L/s", slope="1:150", jurisdiction="gb", options=options)
    assert [one["series"] for one in answer["options"]] == ["gb-sewers", "pe100-sdr17", "gb-sewers"]
    assert "unused_field" not in codes(answer)


def test_discharge_curves_are_cppa_table_1_times_the_root_of_the_slope(calc):
    body = {"material": "single wall", "source": "cppa-2000", "slopes": "4%; 1%", "units": "us"}
    answer = calc("discharge-curves", **body, sizes="4 in, 12 in, 24 in")
    assert [row["n"] for row in answer["rows"]] == [0.015, 0.018, 0.020]
    assert [10 * row["flow"][0] for row in answer["rows"]] == approx([1.65, 25.7, 147.0], 2e-3)
    assert all(row["flow"][1] == approx(2 * row["flow"][0]) for row in answer["rows"])


def test_the_charts_lines_of_equal_velocity_are_true(catalogue):
    calculation = find_calculation("discharge-curves")
    request = read_request(calculation.request, {"n": 0.013, "sizes": "300 mm, 600 mm"})
    [chart] = calculation.charts(request, calculation.solved(request, catalogue), catalogue)
    [line] = [series.line for series in chart.series if series.name == "1 m/s"]
    assert line[0] == approx(((0.013 / 0.075 ** (2 / 3)) ** 2, math.pi * 0.15**2))


@pytest.mark.parametrize(
    ("material", "shape"), [("RCB", "box"), ("HERCP", "elliptical"), ("CMP arch", "arch")]
)
def test_a_round_size_for_a_material_that_is_not_round_is_cautioned(calc, material, shape):
    duty = {"material": material, "flow": "50 cfs", "slope": "0.5%"}
    assert f"set shape to {shape}" in message(calc("size", **duty), "material_mismatch")
    assert "material_mismatch" not in codes(calc("size", **duty, shape=shape))
