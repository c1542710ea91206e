"""What the two pressure calculations share: heads as pressures, minor losses and the next size."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.calculations.answers import codes, fields, message, printed

MAIN = {"diameter": "12 in", "length": "1000 ft", "flow": "1000 gpm", "units": "us"}
TO_SIZE = {"length": "1000 m", "flow": "120 L/s", "head_loss": "10 m"}
LAWS = [("hazen-williams", {"c": 130}), ("darcy-weisbach", {"roughness_height": 2e-4})]


@pytest.mark.parametrize(
    ("typed", "metres"), [("10 psi", 23.066 * 0.3048), ("100 kPa", 10.197), ("1 bar", 10.197)]
)
@pytest.mark.parametrize(("name", "roughness"), LAWS)
def test_a_head_loss_may_be_a_pressure(calc, name, roughness, typed, metres):
    answer = calc(name, **roughness, diameter=0.3, length=500, head_loss=typed, units="si")
    assert answer["head_loss"] == approx(metres, rel=1e-4)


def test_minor_losses_add_k_velocity_heads(calc):
    answer = calc("hazen-williams", **MAIN, c=120, minor_loss_coefficient=10)
    velocity = 1000 / 448.831 / (math.pi / 4)
    assert answer["minor_loss"] == approx(10 * velocity**2 / (2 * 32.174), rel=1e-4)
    assert answer["head_loss"] - answer["minor_loss"] == printed("2.9396")
    assert answer["slope"] == printed("0.0029396")


@pytest.mark.parametrize(("name", "roughness"), LAWS)
@given(
    diameter=st.floats(0.05, 2),
    length=st.floats(5, 5000),
    velocity=st.floats(0.3, 4),
    fittings=st.floats(0.01, 50),
)
def test_with_fittings_each_unknown_is_recovered(
    calc, name, roughness, diameter, length, velocity, fittings
):
    flow = velocity * math.pi / 4 * diameter**2
    pipe = {"diameter": diameter, "length": length, "flow": flow, **roughness}
    rest = {"minor_loss_coefficient": fittings, "units": "si"}
    head_loss = calc(name, **pipe, **rest)["head_loss"]
    for unknown, value in pipe.items():
        answer = calc(name, **pipe | {unknown: None}, **rest, head_loss=head_loss)
        assert answer[unknown] == approx(value, rel=1e-6)


def test_fittings_that_take_all_the_head_leave_no_length(refused):
    pipe = {**MAIN, "length": None, "head_loss": 1, "c": 120, "minor_loss_coefficient": 10}
    assert fields(refused("hazen-williams", **pipe)) == ["minor_loss_coefficient"]


@pytest.mark.parametrize(("name", "roughness"), LAWS)
@pytest.mark.parametrize(
    ("series", "label", "bore"),
    [
        # Both laws need a bore between 0.291 and 0.3 m.
        ({"series": "pe100-sdr11"}, "400 mm", 0.3272),
        ({"series": "PE100", "sdr": 17}, "355 mm", 0.3128),
        ({"series": "ips", "dr": 17}, "14 in", 14 * 0.0254 * 15 / 17),
        ({"pipe_series": "ductile-iron-en545-c40"}, "DN300", 0.3088),
        ({"series": "metric"}, "300 mm", 0.3),
    ],
)
def test_the_next_size_is_the_first_with_enough_bore(calc, name, roughness, series, label, bore):
    answer = calc(name, **TO_SIZE, **roughness, **series, units="si")
    size = answer["size"]
    assert 0.291 < answer["diameter"] < 0.3
    assert (size["label"], size["bore"]) == (label, approx(bore))
    alone = calc(name, **TO_SIZE | {"head_loss": None}, **roughness, diameter=bore, units="si")
    assert size["head_loss"] == approx(alone["head_loss"])


def test_a_series_may_have_no_size_or_no_part_to_play(calc, refused):
    small = calc("hazen-williams", **TO_SIZE, c=130, series="copper-type-k")
    assert small["size"] is None and "12 in" in message(small, "exceeds_largest_size")
    assert codes(calc("hazen-williams", **MAIN, c=120, series="inch")) == ["unused_field"]
    assert codes(calc("hazen-williams", **TO_SIZE, c=120, sdr=11)) == ["unused_field"]
    assert fields(refused("hazen-williams", **TO_SIZE, c=130, series="ips")) == ["sdr"]
    assert fields(refused("hazen-williams", **TO_SIZE, c=130, series="ellipse")) == ["series"]


def test_year_laid_is_as_good_as_age(calc):
    iron = {"material": "coated-cast-iron-pipe", "diameter": "12 in", "units": "us"}
    laid = {"year_laid": 1975, "year": 2020}
    main = calc("hazen-williams", **MAIN | iron, **laid, attack="moderate")
    assert main["c"] == approx(91)  # halfway between Lamont's 97 at 30 years and 85 at 60
    for trend in ({"attack": "moderate"}, {"c": 90}):
        by_year, by_age = (calc("aging", **iron, **trend, **when) for when in (laid, {"age": 45}))
        assert by_year["trend_c"] == approx(91)
        assert by_year["points"] == by_age["points"]


def test_a_main_in_bad_condition_was_once_new(calc):
    iron = {"material": "coated-cast-iron-pipe", "diameter": "12 in", "attack": "severe"}
    assert calc("aging", **iron, condition="bad")["new_c"] == calc("aging", **iron)["new_c"]


def test_a_diameter_that_is_solved_for_is_not_taken_for_a_size_of_the_names_sdr(calc):
    main = {"material": "PE100 SDR 11", "length": "1 km", "flow": "100 L/s", "head_loss": "10 m"}
    assert "give series" in message(calc("hazen-williams", **main), "unused_field")
    assert "unused_field" not in codes(calc("hazen-williams", **main, series="pe100"))
