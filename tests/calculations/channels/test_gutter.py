import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.calculations.answers import codes, fields, printed

STREET = {"units": "us", "cross_slope": "2%", "slope": 0.01, "n": 0.016}
DEPRESSED = {**STREET, "gutter_width": 2, "depression": "2 in"}


def test_hec22_example_5_1_a_uniform_gutter(calc):
    answer = calc("gutter", **STREET, flow=1.8)
    assert (answer["spread"], codes(answer)) == (printed("9.0"), [])
    assert answer["depth"] == approx(0.02 * answer["spread"])
    assert calc("gutter", **{**STREET, "cross_slope": "1:50"}, spread=8.2)["flow"] == printed("1.4")


def test_hec22_example_5_2_a_depressed_gutter(calc):
    answer = calc("gutter", **DEPRESSED, spread=8.2)
    assert (answer["flow"], answer["gutter_flow_ratio"]) == (printed("2.3"), printed("0.70", 0.01))
    assert answer["depth"] == approx(0.02 * 8.2 + 2 / 12)
    assert calc("gutter", **DEPRESSED, flow=4.2)["spread"] == printed("11.1")


def test_hec22_example_5_4_a_v_and_half_of_a_swale(calc):
    v = {**STREET, "cross_slope": 0.25, "right_cross_slope": 0.25}
    assert calc("gutter", **v, flow=24.7)["spread"] == printed("7.65", 0.003)
    half = {**STREET, "cross_slope": 0.04, "gutter_width": 3.28, "depression": 3.28 * 0.21}
    assert 2 * calc("gutter", **half, spread=11.5)["flow"] == printed("49", 0.025)


def test_flowmaster_agrees_on_a_depressed_gutter(calc):
    """From Bentley's article on the curb length that captures a gutter's whole flow."""
    gutter = {"cross_slope": 0.0253, "gutter_width": 0.38, "depression": "28.386 mm", "units": "si"}
    answer = calc("gutter", **gutter, slope=0.0045, n=0.016, flow=0.00688)
    assert answer["spread"] == printed("0.9749", 0.003)
    assert answer["gutter_flow_ratio"] == printed("0.8759", 0.003)


def equation_5_2(cross_slope, spread):
    return 0.375 / 0.016 * cross_slope ** (5 / 3) * 0.1 * spread ** (8 / 3)


slopes, spreads = st.floats(0.005, 0.1), st.floats(0.05, 12)
SI = {"units": "si", "slope": 0.01, "n": 0.016}


@given(slope=slopes, width=st.floats(0.2, 1.2), depression=st.floats(1e-6, 0.1), spread=spreads)
def test_strips_sum_to_equations_5_5_to_5_8(calc, slope, width, depression, spread):
    gutter = {**SI, "cross_slope": slope, "gutter_width": width, "depression": depression}
    m = 1 + depression / width / slope
    flow = equation_5_2(m * slope, spread)
    if spread > width * 1.0001:
        share = 1 / (1 + m / ((1 + m / (spread / width - 1)) ** (8 / 3) - 1))
        flow = equation_5_2(slope, spread - width) / (1 - share) if share < 1 - 1e-9 else None
    answer = calc("gutter", **gutter, spread=spread)
    assert flow is None or answer["flow"] == approx(flow, rel=1e-3)
    assert calc("gutter", **gutter, flow=answer["flow"])["spread"] == approx(spread)


@given(left=slopes, right=slopes, spread=spreads)
def test_a_v_is_equation_5_9(calc, left, right, spread):
    flow = equation_5_2(left * right / (left + right), spread)
    answer = calc("gutter", **SI, cross_slope=left, right_cross_slope=right, flow=flow)
    assert answer["spread"] == approx(spread)
    assert answer["velocity"] == approx(flow / (spread * answer["depth"] / 2))


def test_a_material_gives_table_5_3s_n_and_sediment_adds_to_it(calc):
    street = {**STREET, "n": None, "material": "concrete-gutter", "flow": 1.8}
    answer = calc("gutter", **street, sediment=True)
    assert (answer["n"], codes(answer)) == (approx(0.012 + 0.002), [])


def test_concrete_in_a_street_is_pavement(calc):
    answer = calc("gutter", **{**STREET, "n": None}, material="concrete", flow=1.8)
    assert answer["roughness"]["material"] == "concrete-pavement"


def test_likely_mistakes_are_cautions(calc):
    assert "outside_range" in codes(calc("gutter", **{**STREET, "cross_slope": 0.2}, spread=2))
    assert "implausible_size" in codes(calc("gutter", **{**DEPRESSED, "depression": 2}, flow=1))
    assert "above_banks" in codes(calc("gutter", **STREET, flow=300))


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"cross_slope": 2}, "cross_slope"),
        ({"cross_slope": 0}, "cross_slope"),
        ({"right_cross_slope": -0.02}, "right_cross_slope"),
        ({"gutter_width": 2}, "depression"),
        ({"spread": 8}, "spread"),
        ({"slope": 0}, "slope"),
        ({"n": None}, "n"),
        ({**DEPRESSED, "right_cross_slope": 0.04}, "right_cross_slope"),
    ],
)
def test_a_refusal_names_its_field(refused, change, field):
    assert field in fields(refused("gutter", **{**STREET, "flow": 1.8, **change}))


def test_hec22_example_5_4_a_swale_with_a_break_on_each_side(calc):
    swale = {**STREET, "cross_slope": 0.04, "gutter_width": 3.28, "gutter_cross_slope": 0.25}
    whole, half = (
        calc("gutter", **swale, symmetrical=True, spread=23),
        calc("gutter", **swale, spread=11.5),
    )
    assert whole["flow"] == printed("49", 0.025)
    assert (whole["depth"], whole["gutter_flow_ratio"]) == approx(
        (half["depth"], half["gutter_flow_ratio"])
    )


def test_a_v_with_a_break_is_a_depressed_gutter_and_a_triangle(calc):
    # At 0.2 ft deep: 2 ft at 4 % and 6 ft at 2 % on one side, and 0.8 ft at 25 % on the other.
    v = {**STREET, "gutter_width": 2, "gutter_cross_slope": "4%", "right_cross_slope": "25%"}
    strips = (
        (0.2 ** (8 / 3) - 0.12 ** (8 / 3)) / 0.04 + 0.12 ** (8 / 3) / 0.02 + 0.2 ** (8 / 3) / 0.25
    )
    answer = calc("gutter", **v, flow=0.5572 / 0.016 * 0.1 * strips)
    assert (answer["spread"], answer["depth"]) == approx((8.8, 0.2), rel=1e-4)
    assert codes(answer) == []


def test_a_slipped_decimal_point_in_a_streets_n_is_cautioned(calc):
    rough = {**STREET, "n": 0.16, "flow": 1}
    assert codes(calc("gutter", **rough)) == ["implausible_roughness"]
    assert codes(calc("gutter", **rough, symmetrical=True)) == []
