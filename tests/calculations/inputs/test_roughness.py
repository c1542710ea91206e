"""How a calculation comes by its roughness, and what its answer says of that."""

import pytest

PIPE = {"diameter": "24 in", "slope": 0.005, "material": "concrete pipe"}
VELOCITIES = {"reference_velocity": "3 ft/s", "velocity": "6 ft/s"}
OLD_MAIN = {"material": "coated-cast-iron-pipe", "diameter": "300 mm"}


@pytest.mark.parametrize(
    ("name", "body", "used"),
    [
        ("manning", PIPE, True),
        ("manning", PIPE | {"n": 0.012}, False),  # typed, though the catalogue's is the same
        ("manning", PIPE | {"flow": "15 cfs", "solve_for": "n"}, False),
        ("adjust-c", VELOCITIES | {"material": "pvc"}, True),
        ("adjust-c", VELOCITIES | {"material": "pvc", "c": 140}, False),
        ("aging", OLD_MAIN | {"c": 75, "age": 45}, True),  # the measured C only picks the trend
    ],
)
def test_an_answer_says_whether_the_catalogues_number_was_used(calc, name, body, used):
    assert calc(name, **body)["roughness"]["used"] is used


def test_a_typed_to_n_is_not_credited_to_the_second_materials_source(calc):
    pipes = {"material": "concrete pipe", "to_material": "cmp-68x13", "to_n": 0.021}
    answer = calc("equivalent", diameter="42 in", **pipes)
    assert (answer["roughness"]["used"], answer["to_roughness"]["used"]) == (True, False)
