"""hazen-williams, darcy-weisbach and aging."""

import math

import pytest
from pytest import approx

from tests.calculations.answers import codes, fields, printed

MAIN = {"diameter": "12 in", "length": "1000 ft", "flow": "1000 gpm", "units": "us"}
IRON = {"material": "coated-cast-iron-pipe", "diameter": "12 in"}


def test_1000_gpm_through_1000_ft_of_12_inch_at_c_120_loses_2_9396_ft(calc):
    answer = calc("hazen-williams", **MAIN, c=120)
    assert (answer["head_loss"], codes(answer)) == (printed("2.9396"), [])


def test_an_old_main_takes_lamonts_c_and_so_does_a_solved_diameter(calc):
    old = {**MAIN, **IRON, "age": 45, "attack": "moderate"}
    answer = calc("hazen-williams", **old)
    assert answer["head_loss"] == approx(2.9396 * (120 / 91) ** 1.852, rel=1e-4)
    solved = calc("hazen-williams", **old | {"diameter": None}, head_loss=answer["head_loss"])
    assert (solved["diameter"], solved["c"]) == (approx(1, rel=1e-9), approx(91))


def test_hazen_williams_warns_above_10_feet_a_second_and_of_an_n_given_as_c(calc):
    for speed, expected in ((9.99, []), (10.01, ["high_velocity"])):
        assert (
            codes(calc("hazen-williams", **MAIN | {"flow": speed * math.pi / 4}, c=120)) == expected
        )
    assert codes(calc("hazen-williams", **MAIN, c=0.013)) == ["implausible_roughness"]


def test_a_pressure_pipe_needs_exactly_one_unknown_and_its_own_kind(refused):
    assert fields(refused("hazen-williams", **MAIN)) == ["head_loss", "c"]
    assert refused("hazen-williams", **MAIN, c=120, head_loss=3).code == "too_many_knowns"
    assert fields(refused("darcy-weisbach", **MAIN, material="PVC", kind="manning_n")) == ["kind"]


def test_a_measured_c_is_compared_with_the_materials(calc):
    answer = calc("hazen-williams", **MAIN, material="PVC", head_loss=2.9396, solve_for="c")
    assert (answer["c"], codes(answer)) == (printed("120.0"), ["outside_published_range"])


def test_10_cubic_metres_an_hour_in_120_mm_with_2_mm_roughness_has_f_0_047(calc):
    pipe = {"diameter": "120 mm", "length": "100 m", "flow": "10 m3/h", "roughness_height": "2 mm"}
    answer = calc("darcy-weisbach", **pipe)
    assert (answer["friction_factor"], answer["regime"]) == (printed("0.047"), "turbulent")
    assert calc("darcy-weisbach", **pipe, temperature="68 F") == answer


def test_laminar_flow_follows_poiseuille_and_the_transition_is_flagged(calc, refused):
    tube = {"diameter": 0.02, "length": 10, "units": "si"}
    slow = calc("darcy-weisbach", **tube, flow=1e-5, roughness_height=0)
    poiseuille = 128 * 1.0034e-6 * 10 * 1e-5 / (9.80665 * math.pi * 0.02**4)
    assert (slow["head_loss"], slow["regime"]) == (approx(poiseuille, rel=1e-4), "laminar")
    assert codes(calc("darcy-weisbach", **tube, flow=5e-5, roughness_height=0)) == [
        "transitional_flow"
    ]
    assert "laminar" in refused("darcy-weisbach", **tube, flow=1e-5, head_loss=1).detail


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"roughness_height": 0.85}, "roughness_height"),
        ({"roughness_height": 0, "temperature": 20}, "temperature"),
        ({"head_loss": 0.1}, "head_loss"),
    ],
)
def test_darcy_weisbach_refuses_what_cannot_be(refused, change, field):
    assert fields(refused("darcy-weisbach", **MAIN, **change)) == [field]


def test_aging_follows_lamonts_cells(calc):
    answer = calc("aging", **IRON, attack="moderate", ages=[60, 30, 45])
    assert [(point["age"], point["c"]) for point in answer["points"]] == [
        (30, 97),
        (45, 91),
        (60, 85),
    ]
    assert answer["points"][0]["capacity_ratio"] == approx(97 / answer["new_c"])


def test_a_measured_c_finds_the_nearest_trend(calc):
    near = calc("aging", **IRON, c=88, age=60)
    assert (near["attack"], near["trend_c"]) == ("moderate", 85)
    beyond = calc("aging", **IRON, c=30, age=60)
    assert (beyond["attack"], beyond["trend_c"]) == ("severe", 48)
    assert "outside_published_range" in set(codes(beyond)) - set(codes(near))


def test_aging_needs_one_way_to_choose_a_trend(calc, refused):
    assert refused("aging", **IRON).code == "attack_required"
    assert fields(refused("aging", **IRON, c=90)) == ["age"]
    assert fields(refused("aging", **IRON, c=90, age=30, attack="slight")) == ["attack", "c"]
    assert fields(refused("aging", material="PVC", diameter="12 in", c=140, age=30)) == ["c"]
    assert "no_aging_data" in codes(calc("aging", material="PVC", diameter="12 in"))
