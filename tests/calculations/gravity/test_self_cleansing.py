"""Whose rule applies, and tractive force."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.calculations.answers import codes, fields, message, printed
from tests.calculations.test_properties import between

SEWER = {"diameter": "8 in", "n": 0.013, "slope": "0.4%", "units": "us"}
TRACTIVE = {"method": "tractive", "diameter": "200 mm", "slope": 0.004, "flow": "2 L/s"}


@pytest.mark.parametrize("use", ["sanitary", "combined"])
@pytest.mark.parametrize("flow", [{}, {"flow": 0.05}])
def test_an_8_inch_sewer_at_the_ten_states_slope_passes_by_their_rule(calc, use, flow):
    answer = calc("self-cleansing", **SEWER, application=use, **flow)
    assert (answer["passes"], answer["min_velocity"], codes(answer)) == (True, approx(2), [])
    assert answer["criterion"].startswith("Ten States")
    # V = 1.486 / 0.013 × (1/6)^(2/3) × √0.004
    assert answer["checks"][0]["value"] == printed("2.19")
    assert answer["required_slope"] == approx(0.004)


def test_the_same_pipe_fails_as_a_storm_drain(calc):
    answer = calc("self-cleansing", **SEWER)
    assert (answer["passes"], answer["min_velocity"]) == (False, approx(3))
    assert "ASCE" in answer["criterion"]


def test_a_name_can_say_that_it_is_a_sewer(calc):
    assert calc("self-cleansing", material="8 in PVC sanitary sewer", slope="0.4%")["passes"]


def test_a_british_foul_sewer_is_checked_at_a_third_of_its_design_flow(calc):
    pipe = {"diameter": "150 mm", "roughness_height": "1.5 mm", "slope": "1:80"}
    place = {"jurisdiction": "gb", "application": "sanitary"}
    answer = calc("self-cleansing", **pipe, **place, flow="6 L/s")
    [check] = answer["checks"]
    assert check["value"] == approx(calc("colebrook-white", **pipe, flow="2 L/s")["velocity"], 1e-5)
    assert (check["limit"], answer["passes"], answer["ten_states_min_slope"]) == (0.75, False, None)
    assert answer["velocity"] > 0.75
    assert "Sewers for Adoption" in answer["citations"][0]
    assert codes(calc("self-cleansing", **pipe, **place)) == ["flow_assumed"]


def test_new_jersey_sets_two_velocities_and_both_must_be_met(calc):
    drain = {"diameter": "18 in", "n": 0.012, "slope": "0.4%", "jurisdiction": "us-nj"}
    answer = calc("self-cleansing", **drain, flow="0.1 cfs", units="us")
    assert [(one["limit"], one["passes"]) for one in answer["checks"]] == [(3, True), (2, False)]
    assert answer["passes"] is False


def test_a_places_sewer_rules_are_not_missed_in_silence(calc):
    assert codes(calc("self-cleansing", **SEWER, jurisdiction="us-va")) == ["limits_not_applied"]
    assert codes(calc("self-cleansing", **SEWER, jurisdiction="us-va", application="storm")) == []


def test_tractive_force_agrees_with_swmms_depth_of_41_9_mm(calc):
    answer = calc("self-cleansing", **TRACTIVE, n=0.013)
    assert 200 * answer["depth_ratio"] == approx(41.9, abs=0.1)
    assert (answer["shear_stress"], answer["passes"]) == (approx(0.986, abs=0.002), True)
    assert (answer["critical_shear"], answer["min_slope"]) == (0.867, printed("0.00339"))


def test_tractive_force_takes_the_smooth_end_of_a_range(calc):
    worn = {"material": "concrete-pipe", "source": "chow-1959"}
    tractive = calc("self-cleansing", **TRACTIVE, **worn)
    assert tractive["n"] == tractive["roughness"]["chosen"]["min"]
    assert tractive["n"] < calc("self-cleansing", **TRACTIVE | {"method": "velocity"}, **worn)["n"]


def test_a_pass_that_a_smoother_published_n_would_fail_is_a_caution(calc):
    close = TRACTIVE | {"slope": 0.0036, "material": "PVC", "application": "sanitary"}
    assert "which fails" in message(calc("self-cleansing", **close), "low_shear")
    assert "low_shear" not in codes(calc("self-cleansing", **close | {"slope": 0.006}))


def test_another_grain_scales_the_stress_and_is_doubted(calc):
    answer = calc("self-cleansing", **TRACTIVE, n=0.013, particle_diameter="2 mm")
    assert (answer["critical_shear"], answer["passes"]) == (approx(0.867 * 2**0.277), False)
    assert codes(answer) == ["outside_range"]


def test_a_critical_shear_of_ones_own_or_the_places_implies_the_method(calc):
    pipe = {"diameter": "300 mm", "n": 0.013, "slope": 0.004, "flow": "20 L/s"}
    assert calc("self-cleansing", **pipe, critical_shear="3 Pa")["passes"] is False
    assert calc("self-cleansing", **pipe, jurisdiction="fr")["critical_shear"] == 1.6


@pytest.mark.parametrize(
    ("change", "blamed"),
    [
        ({"flow": None}, "flow"),
        ({"min_velocity": "1 m/s"}, "min_velocity"),
        ({"method": "velocity", "critical_shear": "1 Pa"}, "critical_shear"),
        ({"particle_diameter": "1 mm", "critical_shear": "1 Pa"}, "critical_shear"),
    ],
)
def test_fields_of_the_other_method_are_refused(refused, change, blamed):
    assert fields(refused("self-cleansing", **TRACTIVE | change, n=0.013))[0] == blamed


@settings(max_examples=30)
@given(
    flow=between(2e-4, 0.3),
    roughness=st.sampled_from([{"n": 0.013}, {"roughness_height": 0.0015}]),
    rule=st.sampled_from([{}, {"method": "tractive"}, {"jurisdiction": "gb"}]),
    use=st.sampled_from(["storm", "sanitary"]),
)
def test_the_required_slope_passes_and_a_flatter_one_does_not(calc, flow, roughness, rule, use):
    pipe = {"diameter": 0.3, "flow": flow, "application": use, "units": "si", **roughness, **rule}
    least = calc("self-cleansing", **pipe)
    assert calc("self-cleansing", **pipe, slope=least["required_slope"])["passes"] is True
    flatter = calc("self-cleansing", **pipe, slope=0.99 * least["required_slope"])
    assert flatter["passes"] is False or "capacity_governs" in codes(least)
