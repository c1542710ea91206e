"""Grass and riprap. Expected values are the manuals', or from their equations in US units here."""

from itertools import pairwise
from math import hypot, log10, radians, sin, sqrt

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from pytest import approx

from roughdb.problems import Problem
from tests.calculations.answers import codes, fields, message, printed

US = {"units": "us", "side_slope": 3}
RIPRAP = {**US, "width": 2, "slope": 0.02, "flow": 40, "d50": "5 in"}
GRASS = {**US, "width": 3, "slope": 0.03, "flow": 17.5}
SOD = {**GRASS, "stem_height": 0.25, "grass_condition": "good", "grass_type": "sod"}


def trapezoid(width, side, depth):
    """A, R and T."""
    area = depth * (width + side * depth)
    return area, area / (width + 2 * depth * hypot(1, side)), width + 2 * side * depth


def blodgett(mean_depth, d50):
    return 0.262 * mean_depth ** (1 / 6) / (2.25 + 5.23 * log10(mean_depth / d50))


def bathurst(mean_depth, top, velocity, d50):
    b = 1.14 * (d50 / top) ** 0.453 * (mean_depth / d50) ** 0.814
    f1 = (0.28 * velocity / sqrt(32.174 * mean_depth) / b) ** log10(0.755 / b)
    f2 = 13.434 * (top / d50) ** 0.492 * b ** (1.025 * (top / d50) ** 0.118)
    return 1.48592 * mean_depth ** (1 / 6) / (sqrt(32.174) * f1 * f2 * (top / mean_depth) ** -b)


def test_hec15_riprap_example_needs_larger_stone(calc):
    answer = calc("lining", **RIPRAP)
    assert answer["depth"] == printed("1.72", 0.01)
    assert answer["n"] == printed("0.062")
    assert answer["particle_reynolds"] == approx(3.6e4, rel=0.01)
    assert answer["required_d50"] == printed("0.45", 0.01)
    assert (answer["stable"], answer["method"], codes(answer)) == (False, "blodgett", [])


def test_hec15_grass_example_is_stable(calc):
    answer = calc("lining", **SOD, soil_class="SC", plasticity_index=16, void_ratio=0.5)
    assert answer["depth"] == printed("0.70", 0.01)
    assert answer["n"] == printed("0.032")
    assert answer["max_shear"] == printed("1.31", 0.01)
    assert answer["soil_shear"] == printed("0.068")
    assert answer["permissible_shear"] == printed("2.7")
    assert (answer["stable"], codes(answer)) == (True, [])
    assert any("HEC-15" in one or "Flexible Linings" in one for one in answer["citations"])


def test_hec22_example_6_2_is_stable_in_its_bend(calc):
    ditch = {**US, "width": 3, "slope": 0.01, "flow": 28, "n": 0.030, "bend_radius": 20}
    answer = calc("lining", **ditch, permissible_shear=2.7, safety_factor=1.2)
    assert answer["depth"] == printed("1.1")
    assert answer["max_shear"] == printed("0.69", 0.01)
    assert answer["bend_factor"] == printed("2.0")
    assert answer["bend_shear"] == printed("1.4")
    assert answer["stable"]
    length = 0.604 * answer["hydraulic_radius"] ** (7 / 6) / 0.030
    assert answer["protection_length"] == approx(length, rel=2e-3)
    # 1.2 × 1.39 lb/ft² is too much for 1.6, which would do on the straight.
    assert calc("lining", **ditch, permissible_shear=1.6, safety_factor=1.2)["stable"] is False


@pytest.mark.parametrize(
    ("side", "k1", "radius_in_widths", "kb"),
    [(1, 0.77, 1, 2), (1.5, 0.77, 2, 2), (3, 0.868, 5, 1.5325), (6, 1, 10, 1.05), (5, 1, 30, 1.05)],
)
def test_shear_on_sides_and_in_bends_by_hec22(calc, side, k1, radius_in_widths, kb):
    ditch = {"width": 2, "side_slope": side, "depth": 1, "slope": 0.01, "n": 0.03, "units": "si"}
    answer = calc("lining", **ditch, bend_radius=radius_in_widths * (2 + 2 * side))
    assert (answer["side_shear"], answer["bend_shear"]) == approx((k1 * 98.07, kb * 98.07), 1e-3)
    assert len(answer["citations"]) == 1


def test_a_bend_and_a_safety_factor_enlarge_the_stone_needed(calc):
    straight = calc("lining", **RIPRAP)["required_d50"]
    bent = calc("lining", **RIPRAP, bend_radius=10, safety_factor=1.2)
    assert bent["required_d50"] == approx(2 * 1.2 * straight)


@pytest.mark.parametrize(("d50", "shields", "safety"), [(0.25, 0.047, 1.0), (1.8, 0.15, 1.5)])
def test_table_6_1_at_its_two_ends(calc, d50, shields, safety):
    answer = calc("lining", **US, width=20, slope=0.02, depth=1 + 2 * d50, d50=d50)
    assert answer["permissible_shear"] == approx(shields * (165 - 62.4) * d50, rel=3e-3)
    assert answer["safety_factor"] == safety


def test_a_safety_factor_under_table_6_1s_is_cautioned(calc):
    answer = calc("lining", **US, width=20, slope=0.02, depth=5, d50=1.8, safety_factor=1.2)
    assert answer["safety_factor"] == 1.2 and "under the 1.5" in message(answer, "outside_range")


def test_table_6_1_is_linear_between(calc):
    answer = calc("lining", **US, width=10, slope=0.02, depth=3, d50=1)
    share = (sqrt(32.174 * 3 * 0.02) / 1.217e-5 - 4e4) / 16e4
    needed = (1 + 0.5 * share) * 3 * 0.02 / ((0.047 + 0.103 * share) * (165 / 62.4 - 1))
    assert answer["required_d50"] == approx(needed, rel=3e-3)


def test_stone_on_a_steep_side_is_k1_over_k2_times_the_beds(calc):
    ditch = {**RIPRAP, "side_slope": 2, "d50": "6.5 in"}
    bed = calc("lining", **ditch)
    assert (bed["stable"], codes(bed)) == (True, ["sides_not_checked"])
    answer = calc("lining", **ditch, angle_of_repose=32)
    k2 = sqrt(1 - 0.2 / sin(radians(32)) ** 2)
    assert answer["required_side_d50"] == approx(bed["required_d50"] * 0.802 / k2)
    assert answer["side_shear"] == approx(0.802 * answer["max_shear"])
    assert answer["stable"] is False


def test_no_stone_stays_on_a_side_steeper_than_its_angle_of_repose(calc):
    answer = calc("lining", **{**RIPRAP, "side_slope": 1, "d50": "1 ft"}, angle_of_repose=40)
    assert answer["stable"] is False
    assert "1.19:1" in message(answer, "outside_range")


def test_a_surveyed_trapezoid_answers_as_the_trapezoid_does(calc):
    stone = {"units": "us", "slope": 0.02, "flow": 40, "d50": "6 in", "angle_of_repose": 38}
    points = [[0, 105], [10, 100], [12, 100], [22, 105]]
    surveyed = calc("lining", **stone, shape="irregular", points=points)
    plain = calc("lining", **stone, width=2, side_slope=2)
    for name in ("depth", "n", "required_side_d50"):
        assert surveyed[name] == approx(plain[name])


@pytest.mark.parametrize("lining", [{"d50": "5 in"}, {"retardance": "C"}, {"n": 0.03}])
def test_a_surveyed_section_can_overflow(refused, lining):
    section = {"shape": "irregular", "points": [[0, 2], [6, 0], [8, 0], [14, 2]], "units": "us"}
    assert refused("lining", **section, **lining, slope=0.02, flow=900).code == "over_capacity"


def test_a_shallow_survey_is_answered_by_bathurst_though_blodgett_would_overflow_it(calc):
    stone = {"units": "us", "slope": 0.05, "d50": 1}
    flow = calc("lining", **stone, width=4, side_slope=3, depth=1.45)["flow"]
    points = [[0, 1.5], [4.5, 0], [8.5, 0], [13, 1.5]]
    answer = calc("lining", **stone, shape="irregular", points=points, flow=flow)
    assert (answer["depth"], answer["method"]) == (approx(1.45), "bathurst")


def test_there_is_no_verdict_on_stone_above_a_slope_of_ten_per_cent(calc):
    answer = calc("lining", **{**RIPRAP, "slope": "12%"})
    assert (answer["stable"], answer["required_d50"]) == (None, None)
    assert "10 %" in message(answer, "outside_range")


def test_ranges_are_named(calc, refused):
    fine = calc("lining", **US, width=30, slope=0.001, depth=8, d50="0.3 in")
    said = " ".join(one["message"] for one in fine["warnings"] if one["code"] == "outside_range")
    assert "0.5906 in to 21.65 in" in said and "1.5 to 185" in said
    for known in ({"flow": 0.05}, {"depth": 0.1}):
        problem = refused("lining", **US, width=4, slope=0.02, d50=1, **known)
        assert (problem.code, fields(problem)) == ("out_of_range", list(known))
        assert "0.3 times d50" in problem.detail
    assert "d50 72 in is outside" in refused("lining", **{**RIPRAP, "d50": 6, "flow": 4}).detail


def test_bathursts_n_is_doubted_where_it_strays(calc):
    slow = calc("lining", **US, width=20, slope=0.001, depth=0.5, d50=1)
    assert slow["n"] > 0.25 and "implausible_roughness" in codes(slow)


ditches = st.fixed_dictionaries(
    {"width": st.floats(1, 20), "side_slope": st.floats(1.5, 6), "slope": st.floats(0.002, 0.1)}
)


@given(ditch=ditches, d50=st.floats(0.06, 1.8), flow=st.floats(-1, 3).map(lambda x: 10**x))
def test_a_riprap_depth_satisfies_the_equation_for_its_range(calc, ditch, d50, flow):
    try:
        answer = calc("lining", **ditch, d50=d50, flow=flow, units="us")
    except Problem as problem:
        assert "0.3 times d50" in problem.detail
        return
    area, radius, top = trapezoid(ditch["width"], ditch["side_slope"], answer["depth"])
    relative_depth = area / top / d50
    assert flow == approx(
        1.48592 / answer["n"] * area * radius ** (2 / 3) * sqrt(ditch["slope"]), 1e-5
    )
    if answer["method"] == "blodgett":
        assert relative_depth >= 1.5 - 1e-6
        assert answer["n"] == approx(blodgett(area / top, d50), rel=2e-3)
    elif answer["method"] == "bathurst":
        assert 0.3 - 1e-6 <= relative_depth <= 1.5 + 1e-6
        assert answer["n"] == approx(bathurst(area / top, top, flow / area, d50), rel=1e-4)
    else:
        assert (relative_depth, codes(answer).count("between_equations")) == (approx(1.5), 1)


def changeover_depth(width, side, d50):
    """The root of d·(b + z·d) = 1.5·D50·(b + 2·z·d)."""
    linear = width - 3 * d50 * side
    return (-linear + sqrt(linear**2 + 6 * side * d50 * width)) / (2 * side)


@given(ditch=ditches, d50=st.floats(0.1, 1.5), share=st.floats(0.02, 0.98))
@example(ditch={"width": 4, "side_slope": 3, "slope": 0.002}, d50=0.25, share=0.5)  # none
@example(ditch={"width": 2, "side_slope": 3, "slope": 0.05}, d50=0.5, share=0.5)  # two
def test_where_the_equations_do_not_meet_a_flow_has_two_depths_or_none(calc, ditch, d50, share):
    stone = {**ditch, "d50": d50, "units": "us"}
    edge = changeover_depth(ditch["width"], ditch["side_slope"], d50)
    below, above = (calc("lining", **stone, depth=edge * one) for one in (1 - 1e-6, 1 + 1e-6))
    assert (below["method"], above["method"]) == ("bathurst", "blodgett")
    answer = calc("lining", **stone, flow=above["flow"] + share * (below["flow"] - above["flow"]))
    if below["flow"] > 1.001 * above["flow"]:
        assert answer["second_depth"] < edge < answer["depth"]
        assert "two_depths" in codes(answer)
    elif below["flow"] < 0.999 * above["flow"]:
        assert answer["depth"] == approx(edge)
        assert "between_equations" in codes(answer)


@given(ditch=ditches, d50=st.floats(0.1, 1.5))
def test_more_flow_over_riprap_is_never_shallower(calc, ditch, d50):
    stone = {**ditch, "d50": d50, "units": "us"}
    edge = changeover_depth(ditch["width"], ditch["side_slope"], d50)
    flow = calc("lining", **stone, depth=edge)["flow"]
    depths = [calc("lining", **stone, flow=flow * one)["depth"] for one in (0.6, 0.99, 1.01, 2)]
    assert all(low <= high * (1 + 1e-9) for low, high in pairwise(depths))


@given(ditch=ditches, depth=st.floats(0.1, 6), row=st.sampled_from(range(5)))
def test_grass_has_the_n_of_its_class_and_returns_to_its_depth(calc, ditch, depth, row):
    grass = {**ditch, "retardance": "ABCDE"[row], "units": "us"}
    answer = calc("lining", **grass, depth=depth)
    shear = 62.4 * trapezoid(ditch["width"], ditch["side_slope"], depth)[1] * ditch["slope"]
    cn = (0.605, 0.418, 0.220, 0.147, 0.093)[row]
    assert answer["n"] == approx(0.213 * cn * shear**-0.4, rel=1e-3)
    assert answer["permissible_shear"] == approx((3.7, 2.1, 1.0, 0.6, 0.35)[row])
    assert "TxDOT" in answer["permissible_by"]
    assert calc("lining", **grass, flow=answer["flow"])["depth"] == approx(depth)


@pytest.mark.parametrize(
    ("soil", "shear", "grain_n"),
    [
        ({"d75": "0.5 mm"}, 0.02, 0.016),
        ({"d75": "0.5 in", "plasticity_index": 4}, 0.2, 0.026 * 0.5 ** (1 / 6)),
        ({"soil_class": "GM", "plasticity_index": 10}, 297.7e-4 * 1.115**2, 0.016),
        ({"soil_class": "GC", "plasticity_index": 15}, 96.53e-3 * 1.115**2, 0.016),
        ({"soil_class": "SM", "plasticity_index": 25}, 0.058 * 1.115**2, 0.016),
        ({"soil_class": "ML", "plasticity_index": 10}, 190.4e-4 * 1.195**2, 0.016),
        ({"soil_class": "CL", "plasticity_index": 20}, 761.7e-4 * 1.195**2, 0.016),
        ({"soil_class": "MH", "plasticity_index": 12}, 34.73e-3 * 1.1935**2, 0.016),
        ({"soil_class": "CH", "plasticity_index": 20}, 0.097 * 1.1935**2, 0.016),
    ],
)
def test_soils_by_equations_4_4_to_4_7(calc, soil, shear, grain_n):
    answer = calc("lining", **SOD, **soil, **({"void_ratio": 0.5} if "soil_class" in soil else {}))
    assert answer["soil_shear"] == approx(shear, rel=1e-3)
    expected = shear / (1 - 0.9) * (answer["n"] / grain_n) ** 2
    assert answer["permissible_shear"] == approx(expected, rel=1e-3)


def test_grass_warnings(calc):
    shallow = calc("lining", **{**GRASS, "flow": 0.01}, retardance="A")
    assert "implausible_roughness" in codes(shallow)
    no_soil = calc("lining", **SOD)
    assert (no_soil["stable"], codes(no_soil)) == (None, ["unused_field", "no_verdict"])
    assert "implausible_size" in codes(calc("lining", **{**SOD, "stem_height": 6}))


@pytest.mark.parametrize(
    ("body", "field"),
    [
        (GRASS, "d50"),
        ({**RIPRAP, "retardance": "C"}, "retardance"),
        ({**RIPRAP, "depth": 1}, "depth"),
        ({**RIPRAP, "soil_class": "CL"}, "soil_class"),
        ({**RIPRAP, "shape": "circular"}, "shape"),
        ({**RIPRAP, "slope": 0}, "slope"),
        ({**GRASS, "stem_height": 0.5}, "grass_condition"),
        ({**GRASS, "retardance": "C", "d75": "1 mm"}, "grass_type"),
        ({**SOD, "soil_class": "CL"}, "void_ratio"),
        ({**SOD, "plasticity_index": 5}, "d75"),
        ({**SOD, "soil_class": "CL", "plasticity_index": 15, "void_ratio": 50}, "void_ratio"),
        ({**SOD, "soil_class": "CH", "plasticity_index": 15, "void_ratio": 0.5}, "soil_class"),
    ],
)
def test_a_refusal_names_its_field(refused, body, field):
    assert field in fields(refused("lining", **body))


def test_a_parabolas_banks_are_checked_at_the_waters_edge(calc):
    # y = x²/4 is 4 ft wide at 1 ft deep, where it rises at 1:1; y = x²/16 is 8 ft wide, at 2:1.
    ditch = {"shape": "parabolic", "height": 1, "depth": 1, "slope": 0.01, "units": "us"}
    ditch |= {"d50": "3 in"}
    assert codes(calc("lining", **ditch, width=8)) == ["sides_not_checked"]
    answer = calc("lining", **ditch, width=8, angle_of_repose=40)
    ratio = (0.066 * 2 + 0.67) / sqrt(1 - 1 / 5 / sin(radians(40)) ** 2)
    assert answer["required_side_d50"] == approx(ratio * answer["required_d50"])
    assert calc("lining", **ditch, width=4, angle_of_repose=40)["stable"] is False


@pytest.mark.parametrize(
    ("base", "typed", "plain"),
    [
        (GRASS, {"retardance": "Class C"}, {"retardance": "c"}),
        ({**RIPRAP, "side_slope": 2}, {"angle_of_repose": "38°"}, {"angle_of_repose": 38}),
        ({**SOD, "d75": "2 mm"}, {"soil_class": "SP"}, {}),
        (RIPRAP, {"width": 0}, {"width": None, "shape": "triangular"}),
    ],
)
def test_a_lining_is_read_as_a_drawing_states_it(calc, base, typed, plain):
    assert calc("lining", **base | typed) == calc("lining", **base | plain)


@pytest.mark.parametrize(
    ("body", "said"),
    [
        # A V's mean depth is half its depth, so 0.3 times 5 in needs 3 in.
        ({**RIPRAP, "width": 0, "flow": 0.001}, "a depth of 0.25 ft"),
        ({**RIPRAP, "slope": 2, "flow": 5}, 'write "2%"'),
        ({**RIPRAP, "height": 2}, "It takes width, side_slope and right_side_slope."),
        ({**RIPRAP, "shape": "parabolic", "side_slope": None, "height": 1, "width": 0}, "width"),
        ({**SOD, "soil_class": "SP", "plasticity_index": 15}, "SP soil is non-cohesive"),
    ],
)
def test_a_refusal_says_what_is_possible(calc, body, said):
    with pytest.raises(Problem) as refused:
        calc("lining", **body)
    assert said in refused.value.detail


def test_a_bend_tighter_than_the_channel_is_cautioned(calc):
    assert "half the top width" in message(
        calc("lining", **RIPRAP, bend_radius=2), "implausible_size"
    )
