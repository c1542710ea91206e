"""n by depth, and the chart of part-full flow."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.calculations.answers import codes, fields, printed

PIPE = {"diameter": 1, "n": 0.013, "slope": 0.01, "units": "si"}


def test_bengtsons_workbook_21_inch_pipe_6_inches_deep(calc):
    pipe = {"diameter": "21 in", "depth": "6 in", "n": 0.022, "slope": 0.0085, "units": "us"}
    answer = calc("manning", **pipe, n_by_depth="bengtson")
    assert (answer["n"], answer["n_full"]) == approx((1.29 * 0.022, 0.022))
    # He prints these with 1.49 for 1.48592.
    assert (answer["flow"], answer["velocity"]) == (printed("1.195", 3e-3), printed("2.11", 3e-3))
    assert "Bengtson" in answer["citations"][0]


@pytest.mark.parametrize(
    ("fit", "depth", "peak"), [("bengtson", "0.885", "1.051"), ("akgiray", "0.905", "1.042")]
)
def test_the_full_flow_comes_deeper_and_the_peak_is_lower(calc, refused, fit, depth, peak):
    full = calc("manning", **PIPE)["flow"]
    assert calc("manning", **PIPE, n_by_depth=fit, flow=full)["depth"] == printed(depth)
    problem = refused("manning", **PIPE, n_by_depth=fit, flow=1.06 * full)
    assert problem.extra["max_flow"] / full == printed(peak)


@settings(max_examples=40)
@given(
    depth=st.floats(0.005, 0.9) | st.sampled_from([0.03, 0.1, 0.1999, 0.2, 0.2001, 0.3, 0.5]),
    fit=st.sampled_from(["bengtson", "akgiray"]),
)
def test_the_depth_found_carries_the_flow_and_at_a_step_is_the_lower(calc, depth, fit):
    pipe = {**PIPE, "n_by_depth": fit}
    flow = calc("manning", **pipe, depth=depth)["flow"]
    found = calc("manning", **pipe, flow=flow)["depth"]
    assert depth - 0.001 < found <= depth * (1 + 1e-9)
    assert calc("manning", **pipe, depth=found)["flow"] == approx(flow)


@pytest.mark.parametrize("unknown", ["n", "slope", "diameter"])
def test_the_other_unknowns_allow_for_the_depth(calc, unknown):
    pipe = {**PIPE, "n_by_depth": "akgiray", "depth": 0.4}
    flow = calc("manning", **pipe)["flow"]
    known = pipe.pop(unknown)
    answer = calc("manning", **pipe, flow=flow)
    assert answer["n_full" if unknown == "n" else unknown] == approx(known)


def test_it_warns_where_the_two_fits_part(calc):
    assert codes(calc("manning", **PIPE, n_by_depth="akgiray", depth=0.05)) == ["outside_range"]
    assert codes(calc("manning", **PIPE, n_by_depth="akgiray", depth=0.1)) == []


def test_it_is_only_for_a_circle_and_a_full_flow_figure(refused):
    box = {"shape": "box", "width": 1, "height": 1, "n": 0.013}
    chow = {"diameter": 1, "material": "concrete-pipe", "source": "chow-1959"}
    for body in (box, chow):
        problem = refused(
            "manning", **body, slope=0.01, depth=0.5, n_by_depth="bengtson", units="si"
        )
        assert fields(problem) == ["n_by_depth"]


def test_a_rating_curves_rows_have_the_n_of_their_depth(calc):
    answer = calc("rating-curve", **PIPE, n_by_depth="bengtson", steps=2)
    half, full = answer["rows"]
    assert (half["n"], full["n"], answer["n_full"]) == approx((1.25 * 0.013, 0.013, 0.013))
    assert (half["flow_ratio"], half["velocity_ratio"]) == approx((0.4, 0.8))


def test_cppa_example_2_reads_the_chart_at_nine_tenths_of_the_full_flow(calc):
    answer = calc("part-full", flow_ratio="90%")
    assert (answer["depth_ratio"], answer["velocity_ratio"]) == approx((0.7417, 1.1317), abs=5e-5)


def test_half_full_is_half_the_flow_at_the_full_velocity(calc):
    half = calc("part-full", steps=2)["rows"][0]
    assert list(half.values()) == approx([0.5, 0.5, 1, 0.5, 1, 1])


def test_a_share_past_the_peak_is_refused_with_the_peak(calc, refused):
    assert "1.076" in refused("part-full", flow_ratio=90).detail
    assert codes(calc("part-full", flow_ratio=1.05)) == ["two_depths"]
