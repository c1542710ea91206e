"""convert and cowan."""

import pytest
from pytest import approx

from tests.calculations.answers import codes, fields, printed

PIPE = {"diameter": "600 mm", "velocity": "1 m/s"}


def test_strickler_75_is_n_0_01333_with_or_without_a_pipe(calc):
    assert calc("convert", strickler=75)["n"] == printed("0.01333")
    assert calc("convert", strickler=75, **PIPE, units="us")["n"] == printed("0.01333")


def test_converted_coefficients_give_the_same_head_loss_in_their_own_calculations(calc):
    found = calc("convert", n=0.013, **PIPE)
    gravity = calc("manning", n=0.013, **PIPE, length="100 m")
    pipe = {"diameter": 0.6, "length": 100, "flow": gravity["flow"], "units": "si"}
    by_height = calc("darcy-weisbach", **pipe, roughness_height=found["roughness_height"])
    assert by_height["head_loss"] == approx(gravity["head_loss"])
    assert by_height["friction_factor"] == approx(found["friction_factor"])
    assert calc("hazen-williams", **pipe, c=found["c"])["head_loss"] == approx(gravity["head_loss"])


@pytest.mark.parametrize(
    ("inches", "kutter", "manning"),
    [(12, 0.0117, 0.0119), (24, 0.0216, 0.0239), (30, 0.0232, 0.0254)],
)
def test_kutters_n_converts_as_in_the_iowa_tests(calc, inches, kutter, manning):
    answer = calc("convert", kutter_n=kutter, diameter=f"{inches} in", slope=0.01)
    assert answer["n"] == approx(manning, abs=2e-4)


def test_chezy_is_in_the_requests_units_and_is_never_guessed(calc, refused):
    us = calc("convert", n=0.013, diameter=4, slope=0.01, units="us")
    assert (us["chezy"], us["chezy_unit"]) == (approx(1.48592 / 0.013, rel=1e-5), "ft^0.5/s")
    assert calc("convert", n=0.013, diameter="4 m", slope=0.01)["chezy"] == approx(1 / 0.013)
    assert "units" in fields(refused("convert", chezy=100, diameter="4 ft", slope=0.01))


def test_a_material_is_converted_from_the_kind_asked_for(calc):
    answer = calc("convert", material="PVC", kind="hazen_williams_c", diameter="12 in", slope=0.01)
    assert (answer["c"], answer["roughness"]["chosen"]["source"]) == (150, "lamont-1981")


def test_smoother_than_a_smooth_pipe_has_no_roughness_height(calc):
    answer = calc("convert", n=0.008, **PIPE)
    assert (answer["roughness_height"], codes(answer)) == (None, ["no_roughness_height"])


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ({"n": 0.013, "c": 120, **PIPE}, ["n", "c"]),
        ({"c": 120}, ["diameter", "velocity"]),
        ({"c": 120, "slope": 0.01, **PIPE}, ["velocity", "slope"]),
        ({"strickler": 75, "material": "RCP", **PIPE}, ["strickler", "material"]),
    ],
)
def test_convert_says_what_to_give_or_drop(refused, body, named):
    assert fields(refused("convert", **body)) == named


def test_cowan_adds_the_classes_and_multiplies_for_meandering(calc):
    reach = {"base": "Fine gravel", "irregularity": "minor", "obstructions": 0.012}
    reach |= {"vegetation": "very_high", "meandering": "appreciable"}
    answer = calc("cowan", **reach)
    fixed = 0.024 + 0.005 + 0.012
    assert (answer["n"], answer["n_min"]) == approx(((fixed + 0.1) * 1.15, (fixed + 0.05) * 1.15))
    assert [term["value"] for term in answer["terms"]] == [0.024, 0.005, 0, 0.012, 0.1, 1.15]
    assert calc("cowan", **reach, pick="middle")["n"] == approx((fixed + 0.075) * 1.15)
    assert "Cowan" in answer["citations"][0]


def test_cowan_refuses_an_unknown_class_and_flags_an_unheard_of_number(calc, refused):
    problem = refused("cowan", base="earth", vegetation="jungle")
    assert "low, medium, high, very-high or a number" in problem.detail
    assert fields(refused("cowan", base="earth", meandering=0.15)) == ["meandering"]
    assert codes(calc("cowan", base="earth", vegetation=0.5)) == ["outside_published_range"]
