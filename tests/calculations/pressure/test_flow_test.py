import math

import pytest
from fluids.friction import Colebrook
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from roughdb.problems import Problem
from tests.calculations.answers import codes, fields, message, printed

GPM, FOOT = 1 / 448.831, 0.3048
PITOT = {"pitot_pressure": "40 psi", "outlet_diameter": "2.5 in", "outlet_coefficient": 0.9}
GAUGES = {"upstream_pressure": 75.2, "downstream_pressure": 49.0, "units": "us"}
LEVELS = {"upstream_level": 100, "downstream_level": 112}
MAIN = {"diameter": "8 in", "length": 1200, **GAUGES}
TEST = {**MAIN, **LEVELS, **PITOT}


def test_gauges_read_from_epanet_at_c_90_give_it_back(calc):
    answer = calc("flow-test", **TEST)
    assert answer["flow"] == approx(1061.6 * GPM, rel=1e-4)
    assert answer["head_loss"] == approx((75.2 - 49) * 2.3066 - 12, rel=1e-4)
    assert (answer["c"], codes(answer)) == (approx(90, abs=0.1), [])
    # fluids' Colebrook, at 15 °C, closes the loop on the height.
    speed = 1061.6 * GPM / (math.pi / 9)
    factor = Colebrook(speed * (2 / 3) / 1.2256e-5, answer["roughness_height"] / (2 / 3))
    assert factor * 1800 * speed**2 / (2 * 32.174) == approx(answer["head_loss"], rel=1e-3)


def test_the_errors_sum_in_quadrature(calc):
    answer = calc("flow-test", **TEST)
    of_head = math.sqrt(2 * (0.5 * 2.3066) ** 2 + 2 * 0.5**2)
    error = math.hypot(0.05, 0.54 * of_head / 48.43, 2.63 * 0.01)
    assert (answer["head_loss_error"], answer["c_error"]) == approx((of_head, error), rel=1e-3)
    assert answer["c_range"] == approx(
        {"min": 89.94 * (1 - error), "max": 89.94 * (1 + error)}, 1e-3
    )
    heights = answer["roughness_height_range"]
    assert heights["min"] < answer["roughness_height"] < heights["max"]
    exact = dict.fromkeys(("flow_error", "diameter_error", "pressure_error", "level_error"), 0)
    assert calc("flow-test", **TEST, **exact, length_error="2%")["c_error"] == approx(0.0108)


def test_the_pitot_equation_in_si_units(calc):
    pitot = {"pitot_pressure": "300 kPa", "outlet_diameter": "65 mm", "outlet_type": "square"}
    litres_a_minute = calc("flow-test", **MAIN, **LEVELS, **pitot)["flow"] * FOOT**3 * 60_000
    assert litres_a_minute == approx(0.06668 * 0.8 * 65**2 * math.sqrt(300), rel=1e-3)


@pytest.mark.parametrize(("psi", "factor"), [(2, 0.97), (4, 0.89), (4.5, 0.875), (20, 0.83)])
def test_a_pumper_outlet_takes_nfpas_factor(calc, psi, factor):
    outlet = {"pitot_pressure": psi, "outlet_diameter": "4.5 in", "pumper": True}
    flow = calc("flow-test", **TEST | outlet)["flow"]
    assert flow == approx(29.84 * 0.9 * factor * 4.5**2 * math.sqrt(psi) * GPM, rel=1e-5)


def test_the_flows_of_all_outlets_add(calc):
    answer = calc("flow-test", **TEST, outlets=2, other_flow="100 gpm")
    assert answer["flow"] == approx((2 * 1061.6 + 100) * GPM, rel=1e-4)


def test_static_pressures_stand_for_the_levels(calc):
    statics = {"upstream_static_pressure": 90, "downstream_static_pressure": 90 - 12 / 2.3066}
    answer = calc("flow-test", **MAIN, **PITOT, **statics)
    assert (answer["head_loss"], codes(answer)) == (printed("48.43"), [])
    assert codes(calc("flow-test", **MAIN, **PITOT)) == ["assumed_level"]


@pytest.mark.parametrize(("head", "expected"), [(9.7, []), (9.5, ["small_head_loss"])])
def test_a_loss_under_5_4_errors_is_too_small_to_tell(calc, head, expected):
    readings = {"downstream_pressure": 75.2, "upstream_level": head, "downstream_level": 0}
    assert codes(calc("flow-test", **MAIN | readings, flow="450 gpm")) == expected


def test_a_loss_under_a_smooth_pipes_has_no_height(calc):
    answer = calc("flow-test", **TEST | {"downstream_pressure": 63})
    assert answer["roughness_height"] is None and "no_roughness_height" in codes(answer)


@given(diameter=st.floats(0.08, 1), c=st.floats(40, 135), velocity=st.floats(0.6, 3))
def test_the_two_laws_return_the_loss_that_was_measured(calc, diameter, c, velocity):
    main = {"diameter": diameter, "length": 400, "flow": velocity * math.pi / 4 * diameter**2}
    main["units"] = "si"
    head = 10.667 * 400 * (main["flow"] / c) ** 1.852 / diameter**4.871
    gauges = {"upstream_pressure": 400, "downstream_pressure": 400, "downstream_level": 0}
    answer = calc("flow-test", **main, **gauges, upstream_level=head)
    assert answer["c"] == approx(c, rel=1e-4)
    height = answer["roughness_height"]
    darcy = calc("darcy-weisbach", **main, roughness_height=height, temperature=15)
    assert darcy["head_loss"] == approx(head)


@pytest.mark.parametrize("when", [{"age": 45}, {"year_laid": 1975, "year": 2020}])
def test_an_old_main_is_placed_among_the_trends_and_handed_to_aging(calc, when):
    answer = calc("flow-test", **TEST, material="coated-cast-iron-pipe", **when)
    assert (answer["attack"], answer["roughness"]["used"]) == ("moderate", False)
    assert not [one for one in answer["warnings"] if one["level"] == "caution"]
    assert calc("aging", **answer["aging"], units="us")["attack"] == "moderate"


def test_plastic_has_no_trends_and_a_low_c_is_doubted(calc):
    answer = calc("flow-test", **TEST, material="PVC", age=20)
    assert (answer["trends"], answer["aging"]) == ([], None)
    assert "outside_published_range" in codes(answer)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"downstream_pressure": 71}, "downstream_pressure"),
        ({"flow": 2}, "pitot_pressure"),
        ({"outlet_coefficient": None}, "outlet_coefficient"),
        ({"outlet_coefficient": 90}, "outlet_coefficient"),
        ({"outlet_type": "square"}, "outlet_type"),
        ({"upstream_level": None}, "upstream_level"),
        ({"upstream_static_pressure": 9, "downstream_static_pressure": 8}, "upstream_level"),
        ({"diameter": None}, "diameter"),
        ({"flow_error": 5}, "flow_error"),
    ],
)
def test_a_refusal_names_its_field(refused, change, field):
    assert field in fields(refused("flow-test", **TEST | change))


def test_inches_typed_as_feet_are_traced_to_their_field(calc):
    main = calc("flow-test", **TEST | {"diameter": 8})
    assert "the bore is taken as 96 in" in message(main, "implausible_roughness")
    outlet = calc("flow-test", **TEST | {"outlet_diameter": 2.5})
    assert message(outlet, "implausible_size").startswith("outlet_diameter 2.5 ft is very large")


def test_an_error_in_bare_per_cent_is_told_how_to_write_it(calc):
    with pytest.raises(Problem, match='"5%"'):
        calc("flow-test", **TEST, flow_error=5)
