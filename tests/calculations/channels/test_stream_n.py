import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from roughdb.calculations.channels.stream_n import CALCULATION
from roughdb.schema.requests import read_request
from tests.calculations.answers import codes, fields, message, printed


def methods(answer):
    return {method["name"]: method for method in answer["methods"]}


def test_jarretts_example(calc):
    answer = calc("stream-n", hydraulic_radius="2 ft", slope=0.02)
    [method] = answer["methods"]
    assert (method["name"], method["n"], method["in_range"]) == ("jarrett", printed("0.079"), True)
    assert codes(answer) == []


def test_a_gravel_bed_by_hydrocal_and_by_hand(calc):
    answer = calc("stream-n", hydraulic_radius=1, mean_depth=1, d50=0.1, d84=0.1, units="si")
    assert {name: method["n"] for name, method in methods(answer).items()} == {
        "strickler": printed("0.032"),
        "limerinos": printed("0.036"),
        "bathurst": approx(1 / (9.80665**0.5 * 9.62)),
        "ferguson": approx((6.5**2 + 2.5**2 * 10 ** (5 / 3)) ** 0.5 / (9.80665**0.5 * 162.5)),
    }
    assert "D84 is 100 mm (its range is 113 mm to 740 mm)" in message(answer, "outside_range")


def test_the_spread_is_of_the_methods_in_range(calc):
    answer = calc("stream-n", hydraulic_radius=1, slope=0.1, d50=0.06, d84=0.1, units="si")
    found = methods(answer)
    assert not found["jarrett"]["in_range"]
    assert answer["spread"] == {"min": found["strickler"]["n"], "max": found["ferguson"]["n"]}
    assert calc("stream-n", hydraulic_radius="9 m", slope=0.01)["spread"] is None


@pytest.mark.parametrize(
    ("name", "inside", "outside"),
    [
        ("jarrett", {"slope": 0.04}, {"slope": 0.041}),
        ("jarrett", {"slope": 0.002}, {"slope": 0.0019}),
        ("jarrett", {"hydraulic_radius": "7 ft"}, {"hydraulic_radius": "7.1 ft"}),
        ("limerinos", {"hydraulic_radius": 0.31}, {"hydraulic_radius": 0.3}),
        ("limerinos", {"d84": 0.019}, {"d84": 0.018}),
        ("limerinos", {"hydraulic_radius": 2, "d84": 0.03}, {"hydraulic_radius": 2, "d84": 0.028}),
        ("bathurst", {"mean_depth": 1.6}, {"mean_depth": 1.7}),
        ("ferguson", {"hydraulic_radius": 0.02}, {"hydraulic_radius": 0.019}),
        ("ferguson", {"d84": 0.02}, {"d84": 0.001}),
    ],
)
def test_each_range_ends_where_its_data_do(calc, name, inside, outside):
    stream = {"hydraulic_radius": 1, "mean_depth": 1, "slope": 0.01, "d84": 0.2, "units": "si"}
    assert methods(calc("stream-n", **stream | inside))[name]["in_range"]
    assert not methods(calc("stream-n", **stream | outside))[name]["in_range"]


@given(radius=st.floats(0.01, 10), d84=st.floats(0.001, 2))
def test_a_log_law_that_fails_gives_no_n_and_is_out_of_range(calc, radius, d84):
    answer = calc("stream-n", hydraulic_radius=radius, mean_depth=radius, d84=d84, units="si")
    for method in answer["methods"]:
        assert method["n"] > 0 if method["n"] is not None else not method["in_range"]
    assert (methods(answer)["limerinos"]["n"] is None) == (radius / d84 <= 10**-0.58)


@pytest.mark.parametrize(
    ("body", "field"),
    [({}, "d50"), ({"slope": -0.01}, "slope"), ({"d50": "90 mm", "d84": "60 mm"}, "d84")],
)
def test_a_refusal_names_its_field(refused, body, field):
    assert field in fields(refused("stream-n", hydraulic_radius="1 m", **body))


def test_likely_mistakes_are_cautions(calc):
    assert "implausible_size" in codes(calc("stream-n", hydraulic_radius=1, d50=80, units="si"))
    swapped = calc("stream-n", hydraulic_radius=1.3, mean_depth=1, d84=0.2, units="si")
    assert codes(swapped) == ["implausible_size"]


def test_the_plot_sets_the_methods_beside_the_handbooks_and_barness_35_reaches(catalogue):
    request = read_request(CALCULATION.request, CALCULATION.examples[0])
    [chart] = CALCULATION.charts(request, CALCULATION.solve(request, catalogue), catalogue)
    counts = {series.name: len(series.points) for series in chart.series}
    assert counts["In range"] == 5 and counts["Handbook range for natural streams"] == 2
    assert counts["Reaches measured by Barnes"] >= 35


def test_a_log_law_near_its_pole_stays_out_of_the_spread(calc):
    # 4 + 5.62·log(0.2) is 0.072, so Bathurst's n is 3, though each input is in its range.
    answer = calc("stream-n", hydraulic_radius=0.1, mean_depth=0.1, d84=0.5, units="si")
    found = methods(answer)
    assert (found["bathurst"]["n"], found["bathurst"]["in_range"]) == (printed("3.03"), False)
    assert answer["spread"]["max"] == found["ferguson"]["n"]


def test_jarretts_least_radius_holds_as_it_is_quoted_in_metres(calc):
    assert codes(calc("stream-n", hydraulic_radius="0.15 m", slope=0.01)) == []
    assert codes(calc("stream-n", hydraulic_radius="0.14 m", slope=0.01)) == ["outside_range"]


def test_a_sand_bed_is_cautioned_for_its_dunes(calc):
    answer = calc("stream-n", hydraulic_radius="1 m", d50="0.2 mm")
    assert "dunes" in message(answer, "outside_range")


def test_an_n_in_range_that_no_channel_has_is_cautioned(calc):
    answer = calc("stream-n", hydraulic_radius="60 mm", d84="500 mm")
    assert "implausible_roughness" in codes(answer)
