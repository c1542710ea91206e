"""size, compare, equivalent, self-cleansing and the tables."""

import math

import pytest
from pytest import approx

from roughdb.calculations.inputs.roughness import Roughness, settle_diameter
from roughdb.calculations.registry import find_calculation
from roughdb.catalogue.records import Policy
from roughdb.catalogue.snapshot import Catalogue
from roughdb.schema.requests import read_request
from tests.calculations.answers import codes, fields, message, printed

DUTY = {"flow": "10 cfs", "slope": "0.5%"}


def by_source(answer):
    return {entry["source"]: entry for entry in answer["by_source"]}


def test_the_trades_disagree_by_two_sizes_on_lined_polyethylene(calc):
    # K = 141.4: CPPA Table 1 gives 21 in at n 0.012, and 27 in at 0.024.
    answer = calc("size", **DUTY, material="hdpe-smooth-interior")
    makers, rivals = by_source(answer)["cppa-2000"], by_source(answer)["acpa-dd18"]
    assert (makers["n"], makers["size"]["label"], makers["interest"]) == (0.012, "21 in", "trade")
    assert (rivals["n"], rivals["size"]["label"], rivals["basis"]) == (0.024, "27 in", "design")
    assert answer["source_changes_size"] is True
    assert "27 in by ACPA Design Data 18" in answer["verdict"]


def test_laboratory_figures_are_listed_but_do_not_sway_the_verdict(calc):
    answer = calc("size", material="concrete pipe", flow="0.5 m3/s", slope="6%")
    assert {entry["size"]["label"] for entry in answer["by_source"]} == {"375 mm", "450 mm"}
    assert (answer["size"]["label"], answer["source_changes_size"]) == ("450 mm", False)


def test_asking_for_one_source_still_shows_the_others(calc):
    answer = calc("size", flow="3 cfs", slope="0.5%", material="single wall", source="cppa-2000")
    assert (answer["size"]["label"], answer["n"]) == ("15 in", 0.018)
    assert by_source(answer)["caltrans-hdm"]["size"]["label"] == "18 in"


def test_a_source_that_speaks_only_of_part_full_flow_has_a_say(calc):
    assert by_source(calc("size", **DUTY, material="CMP"))["chow-1959"]["n"] == 0.024


def test_a_bare_n_has_no_sources_and_the_series_follows_the_units_typed(calc):
    us, si = calc("size", **DUTY, n=0.013), calc("size", flow="283 L/s", slope=0.005, n=0.013)
    assert (us["size"]["label"], si["size"]["label"]) == ("21 in", "525 mm")
    assert (us["by_source"], us["source_changes_size"], us["verdict"]) == ([], None, None)


def test_a_pipe_that_just_carries_the_flow_is_chosen(calc):
    flow = calc("manning", diameter="24 in", n=0.013, slope=0.005, units="us")["flow"]
    for share, label in ((1, "24 in"), (1.000001, "27 in")):
        assert (
            calc("size", flow=flow * share, n=0.013, slope=0.005, units="us")["size"]["label"]
            == label
        )


def test_half_full_needs_the_pipe_for_twice_the_flow(calc):
    half = calc("size", **DUTY, n=0.013, max_depth_ratio=0.5)
    double = calc("size", flow="20 cfs", slope="0.5%", n=0.013)
    assert half["required_diameter"] == approx(double["required_diameter"])
    assert half["size"] == double["size"]
    assert half["depth_ratio"] <= 0.5


def test_past_the_largest_size_it_counts_barrels(calc):
    # K = 141.4, and 15 in gives 64.6 at n 0.013.
    duty = {**DUTY, "n": 0.013, "sizes": "12 in, 15 in"}
    answer = calc("size", **duty)
    assert (answer["size"], answer["barrels_needed"]) == (None, 3)
    assert "3 barrels of 15 in" in message(answer, "exceeds_largest_size")
    assert calc("size", **duty, barrels=3)["size"]["label"] == "15 in"


@pytest.mark.parametrize(
    ("material", "flow", "warned"),
    [("single wall", "30 cfs", True), ("single wall", "3 cfs", False), ("RCP", "400 cfs", False)],
)
def test_a_size_that_the_material_is_not_documented_in_is_flagged(calc, material, flow, warned):
    answer = calc("size", material=material, flow=flow, slope="0.5%")
    assert ("outside_range" in codes(answer)) is warned


def test_a_slow_pipe_is_not_self_cleansing(calc):
    duty = {"flow": "1 cfs", "slope": "0.1%", "n": 0.013}
    assert calc("size", **duty)["self_cleansing"] is False
    assert calc("size", **duty, min_velocity="1 ft/s")["self_cleansing"] is True
    assert codes(calc("size", **duty, min_velocity="2 ft/s")) == ["low_velocity"]


def test_an_elliptical_series_is_sized_by_its_published_areas(calc):
    answer = calc("size", **DUTY, n=0.012, series="ellipse", units="us")
    assert (answer["size"]["width"], answer["size"]["diameter"]) == (2.5, None)
    assert answer["full_flow"] == approx(1.48592 * 3.3 * 0.49 ** (2 / 3) * 0.005**0.5 / 0.012, 1e-5)


def test_where_roughness_steps_down_the_diameter_is_at_the_step():
    def roughness_at(diameter):
        return Roughness(0.02 if (diameter or 0) < 1 else 0.01, None, ())

    diameter, roughness = settle_diameter(roughness_at, lambda n: n / 0.015)
    assert (diameter, roughness.value) == (approx(1), 0.01)
    assert [notice.code for notice in roughness.warnings] == ["roughness_step"]


def test_compare_takes_names_numbers_and_fields_and_shares_the_application(calc):
    options = ["RCP", 0.024, {"material": "pvc-pipe", "application": "storm", "label": "ours"}]
    answer = calc("compare", **DUTY, application="sanitary", options=options)
    found = [(option["label"], option["n"]) for option in answer["options"]]
    assert found == [("Concrete pipe", 0.013), ("n 0.024", 0.024), ("ours", 0.012)]


def test_compare_names_the_option_at_fault(refused):
    problem = refused("compare", **DUTY, options=["RCP", "concrte pipe"])
    assert (problem.code, fields(problem)) == ("unknown_material", ["options.1.material"])
    assert problem.extra["suggestions"]


def test_two_8_inch_pipes_equal_one_of_10_37_inches(calc):
    for roughness in ({}, {"n": 0.013}, {"n": 0.013, "to_n": 0.013}, {"material": "pvc-pipe"}):
        answer = calc("equivalent", diameter="8 in", barrels=2, **roughness)
        assert answer["required_diameter"] / 0.0254 == printed("10.37")
        assert answer["capacity_ratio"] == approx(1.5 ** (8 / 3) / 2)


def test_the_equivalent_pipe_takes_the_n_of_its_own_size(calc):
    grace = {"to_material": "cmp-75x25", "to_source": "grace-1965"}
    answer = calc("equivalent", diameter="33 in", n=0.012, **grace, units="us")
    assert (answer["size"]["label"], answer["to_n"]) == ("48 in", printed("0.02758"))
    own_n = 0.0306 / answer["required_diameter"] ** 0.075
    assert answer["ratio"] == approx((own_n / 0.012) ** (3 / 8))


def test_equivalent_needs_something_to_change_to(refused):
    assert fields(refused("equivalent", diameter="8 in", n=0.013)) == ["to_n", "to_material"]


@pytest.mark.parametrize(
    ("name", "body", "path"),
    [
        ("manning", {"material": "dual wall", "diameter": "2 ft", "slope": 0.01}, ["n"]),
        ("size", {"material": "dual wall", **DUTY}, ["n"]),
        ("compare", {"options": ["dual wall"], **DUTY}, ["options", 0, "n"]),
        ("equivalent", {"n": 0.012, "diameter": "2 ft", "to_material": "dual wall"}, ["to_n"]),
        ("self-cleansing", {"material": "dual wall", "diameter": "2 ft"}, ["n"]),
        ("conveyance-table", {"material": "dual wall", "sizes": "2 ft"}, ["rows", 0, "n", 0]),
        (
            "manning",
            {"shape": "trapezoidal", "width": "1 m", "side_slope": 1, "depth": "1 m"}
            | {"slope": 0.01, "n": 0.02, "side_material": "dual wall"},
            ["parts", 0, "n"],
        ),
    ],
)
def test_a_policy_is_followed_wherever_roughness_is_chosen(catalogue, name, body, path):
    policy = Policy(id="county", name="County standard", sources=("acpa-dd18",))
    curated = Catalogue({**catalogue.records, "policies": {"county": policy}})
    calculation = find_calculation(name)
    found = calculation.run(read_request(calculation.request, body | {"policy": "county"}), curated)
    assert "unused_field" not in codes(found)
    for step in path:
        found = found[step]
    assert found == 0.024


def test_cppa_equation_5_agrees_in_feet_and_metres(calc):
    grit = {"particle_diameter": "0.003 ft", "specific_gravity": 2.65, "sediment": "cohesive"}
    answer = calc("self-cleansing", diameter="24 in", n=0.012, **grit, units="us")
    drag = 0.8 * 1.65 * 0.003
    assert answer["min_velocity"] == approx(1.486 * 0.5 ** (1 / 6) * drag**0.5 / 0.012, rel=1e-4)
    assert (answer["min_slope"], answer["passes"]) == (approx(drag / 0.5), None)


@pytest.mark.parametrize("flow", [{}, {"flow": 0.2}, {"flow": 2}])
def test_the_least_slope_just_gives_3_feet_a_second(calc, flow):
    pipe = {"diameter": "12 in", "n": 0.013, "units": "us", **flow}
    least = calc("self-cleansing", **pipe)["min_slope"]
    at_least = calc("self-cleansing", **pipe, slope=least)
    assert (at_least["velocity"], at_least["passes"]) == (approx(3), True)
    assert calc("self-cleansing", **pipe, slope=0.99 * least)["passes"] is False


@pytest.mark.parametrize(
    ("diameter", "slope"),
    [("8 in", 0.004), ("200 mm", 0.004), ("300 mm", 0.0022), ("13 in", 0.0022), ("6 in", None)],
)
def test_a_sanitary_sewer_gets_the_ten_states_slope(calc, diameter, slope):
    answer = calc("self-cleansing", diameter=diameter, n=0.013, application="sanitary")
    assert answer["ten_states_min_slope"] == approx(slope)
    assert codes(answer) == ([] if slope else ["outside_range"])


def test_a_fast_enough_sewer_still_fails_below_the_ten_states_slope(calc):
    sewer = {"diameter": "8 in", "n": 0.009, "slope": "0.3%", "min_velocity": "2 ft/s"}
    answer = calc("self-cleansing", **sewer, application="sanitary")
    assert (answer["passes"], codes(answer)) == (False, ["below_minimum_slope"])
    assert calc("self-cleansing", **sewer)["passes"] is True


def test_half_a_sediment_is_refused(refused):
    problem = refused("self-cleansing", diameter="8 in", n=0.013, particle_diameter="1 mm")
    assert fields(problem) == ["specific_gravity", "sediment"]


def test_a_rating_curve_is_half_the_full_flow_at_half_depth_within_its_band(calc):
    answer = calc("rating-curve", material="RCP", diameter="600 mm", slope=0.005, steps=4)
    full = math.pi * 0.09 * 0.15 ** (2 / 3) * 0.005**0.5 / 0.012
    _, half, _, last = answer["rows"]
    assert (half["flow"], last["flow"], last["froude"]) == (approx(full / 2), approx(full), None)
    spread = answer["roughness"]["spread"]
    assert half["flow_min"] * spread["max"] == approx(half["flow"] * 0.012)
    assert half["flow_max"] * spread["min"] == approx(half["flow"] * 0.012)


def test_an_open_channels_curve_ends_at_the_depth_or_flow_given(calc, refused):
    ditch = {"shape": "triangular", "side_slope": 2, "n": 0.03, "slope": 0.01, "units": "si"}
    assert calc("rating-curve", **ditch, flow=3)["rows"][-1]["flow"] == approx(3)
    assert [r["depth"] for r in calc("rating-curve", **ditch, depths="0.5, 1")["rows"]] == [0.5, 1]
    assert fields(refused("rating-curve", **ditch)) == ["depth", "flow"]


def test_tables_past_the_limit_are_refused(refused):
    many = [0.01 + step / 1e4 for step in range(200)]
    requests = {
        "rating-curve": {"diameter": 1, "n": 0.013, "slope": 0.01, "steps": 10**9},
        "conveyance-table": {"sizes": many, "n": many},
        "equivalent-table": {"sizes": many, "n": 0.013, "to_n": many},
    }
    assert {refused(name, **body, units="si").code for name, body in requests.items()} == {
        "too_large"
    }


def test_a_list_whose_commas_could_be_decimal_is_refused(calc, refused):
    assert "semicolons" in refused("conveyance-table", sizes="1,5", n=0.013, units="si").detail
    rows = calc("conveyance-table", sizes="1,5; 2", n="0.012,0.013", units="si")["rows"]
    assert [(row["diameter"], row["n"]) for row in rows] == [(d, [0.012, 0.013]) for d in (1.5, 2)]


def test_the_verdict_counts_the_figure_that_was_used(calc):
    answer = calc("size", material="RCB", basis="lab", flow="10 cfs", slope="0.5%")
    assert (answer["size"]["label"], answer["source_changes_size"]) == ("24 in", True)
    assert "24 in by the figure used (FHWA HDS-5); 21 in by" in answer["verdict"]


def test_the_verdict_says_where_a_typed_n_leads(calc):
    answer = calc("size", material="RCB", n=0.02, flow="10 cfs", slope="0.5%")
    assert answer["verdict"].endswith("The number that you gave leads to 24 in.")
