import math

import pytest
from fluids.friction import Colebrook
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.calculations.answers import codes, fields, printed
from tests.calculations.test_properties import SHAPES, between, without

SEWER = {"diameter": "315 mm", "slope": 0.004, "roughness_height": "1.5 mm"}
VISCOSITY = 1.1386e-6  # IAPWS, at 15 °C


def test_the_tutorial_on_omans_guideline_full_and_at_45_litres_a_second(calc):
    full, part = calc("colebrook-white", **SEWER), calc("colebrook-white", **SEWER, flow="45 L/s")
    assert (full["velocity"], 1000 * full["flow"]) == (printed("0.903"), printed("70.4", 1e-4))
    assert (part["depth_ratio"], part["velocity"]) == (printed("0.58"), printed("0.96"))
    assert (full["temperature"], codes(full), codes(part)) == (15, [], [])


@pytest.mark.parametrize("shape", [name for name in SHAPES if name != "lined"])
def test_its_friction_factor_is_that_of_fluids_with_four_radii_for_the_diameter(calc, shape):
    body = {**SHAPES[shape], "depth": 0.6, "slope": 0.002, "roughness_height": 0.003}
    answer = calc("colebrook-white", **body, units="si")
    diameter, velocity = 4 * answer["hydraulic_radius"], answer["velocity"]
    factor = Colebrook(velocity * diameter / VISCOSITY, 0.003 / diameter)
    assert factor * velocity**2 / (2 * 9.80665 * diameter) == approx(0.002, 1e-4)
    assert answer["reynolds"] == approx(velocity * diameter / VISCOSITY, 1e-3)
    by_n = calc(
        "manning", **without(body, "roughness_height"), n=answer["equivalent_n"], units="si"
    )
    assert by_n["flow"] == approx(answer["flow"])


@pytest.mark.parametrize("shape", SHAPES)
@settings(max_examples=5)
@given(
    depth=between(0.05, 0.7),
    height=between(1e-4, 3e-3),
    slope=between(1e-3, 0.1),
    by=st.sampled_from(["flow", "velocity"]),
)
def test_it_gives_back_each_input(calc, shape, depth, height, slope, by):
    body = {**without(SHAPES[shape], "side_n"), "depth": depth, "slope": slope, "units": "si"}
    body["roughness_height"] = height
    unknowns = {"depth", "slope", "roughness_height", "diameter"} & set(body)
    if shape == "lined":
        body["side_roughness_height"] = 0.01
        unknowns.remove("roughness_height")
    forward = calc("colebrook-white", **body)
    for unknown in sorted(unknowns):
        back = calc("colebrook-white", **without(body, unknown), **{by: forward[by]})
        assert (back["solved_for"], back[unknown]) == (unknown, approx(body[unknown], 1e-6, 0))


@settings(max_examples=30)
@given(depth=between(5e-4, 0.05))
def test_depth_is_found_through_laminar_and_transitional_flow(calc, depth):
    pipe = {"diameter": 0.15, "slope": 0.001, "roughness_height": 6e-4, "units": "si"}
    forward = calc("colebrook-white", **pipe, depth=depth)
    assert calc("colebrook-white", **pipe, flow=forward["flow"])["depth"] == approx(depth)
    assert bool({"laminar_flow", "transitional_flow"} & set(codes(forward))) == (
        forward["reynolds"] < 4000
    )


def test_a_pipe_peaks_at_about_1_07_times_its_full_flow(calc, refused):
    full = calc("colebrook-white", **SEWER)["flow"]
    near = calc("colebrook-white", **SEWER, flow=f"{1.05 * full} m3/s")
    assert near["depth"] < 0.94 * 0.315 < near["second_depth"]
    problem = refused("colebrook-white", **SEWER, flow=f"{1.1 * full} m3/s")
    assert problem.extra["max_flow"] / full == approx(1.07, abs=0.006)


@pytest.mark.parametrize(("use", "height"), [({}, 0.0006), ({"application": "sanitary"}, 0.0015)])
def test_a_material_takes_a_sewers_height_and_not_a_water_mains(calc, use, height):
    answer = calc("colebrook-white", material="uPVC", diameter="225 mm", slope="1:150", **use)
    assert answer["roughness_height"] == approx(height)
    assert [one for one in answer["warnings"] if one["level"] == "caution"] == []


def test_a_flow_that_no_pipe_is_smooth_enough_for_is_refused(refused):
    problem = refused("colebrook-white", diameter="315 mm", slope=0.004, flow="200 L/s")
    assert "perfectly smooth" in problem.detail


def test_a_height_in_the_wrong_unit_is_refused(refused):
    body = {"diameter": 0.3, "slope": 0.004, "roughness_height": 1.5, "units": "si"}
    assert fields(refused("colebrook-white", **body)) == ["roughness_height"]
    body |= {"flow": 0.05}
    assert fields(refused("size", **without(body, "diameter"))) == ["roughness_height"]
    assert fields(refused("self-cleansing", **without(body, "flow"))) == ["roughness_height"]


def test_a_height_implies_the_formula_in_the_other_calculations(calc):
    curve = calc("rating-curve", **SEWER, steps=2)
    half, full = curve["rows"]
    assert 1000 * full["flow"] == printed("70.35", 1e-4)
    assert (half["flow_ratio"], half["velocity_ratio"]) == approx((0.5, 1))  # R is the same
    assert calc("self-cleansing", **SEWER)["velocity"] == printed("0.903")
    duty = {"flow": "70.35 L/s", "slope": 0.004}
    sized = calc("size", **duty, roughness_height="1.5 mm")
    assert (sized["required_diameter"], sized["size"]["label"]) == (approx(0.315, 1e-4), "375 mm")
    options = calc("compare", **duty, options=["1.5 mm", "PVC"])["options"]
    assert [option["roughness_height"] for option in options] == approx([0.0015, 0.0006])


def test_one_formulas_number_is_refused_by_the_other(refused):
    duty = {"flow": "70 L/s", "slope": 0.004}
    assert "n" in fields(refused("size", **duty, n=0.013, formula="Colebrook White"))
    assert "n" in fields(refused("size", **duty, n=0.013, roughness_height="1 mm"))
    problem = refused("compare", **duty, options=["1.5 mm"], formula="manning")
    assert "roughness_height" in fields(problem)


def test_colder_water_carries_a_little_less(calc):
    cold, warm = (calc("colebrook-white", **SEWER, temperature=t)["flow"] for t in ("5 C", "25 C"))
    assert cold < warm and math.isclose(cold, warm, rel_tol=0.01)


def test_the_full_flow_has_a_depth_even_where_it_is_not_turbulent(calc):
    pipe = {"diameter": 0.02, "slope": 0.01, "roughness_height": 0.0018, "units": "si"}
    full = calc("colebrook-white", **pipe)
    assert "transitional_flow" in codes(full)
    assert calc("colebrook-white", **pipe, flow=full["flow"])["depth_ratio"] > 0.8
