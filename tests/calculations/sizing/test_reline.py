import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from roughdb.problems import Problem
from tests.calculations.answers import codes, fields, message, printed

SEWER = {"diameter": "600 mm", "n": 0.015, "to_n": 0.010}


def test_trenchless_piping_table_2_14_gives_135_per_cent(calc):
    answer = calc("reline", **SEWER, dimension_ratio=50)
    assert answer["capacity_ratio"] == printed("1.35")
    assert answer["capacity_ratio_at_equal_n"] == approx(0.96 ** (8 / 3))
    assert (answer["bore"], answer["flow"]) == (approx(0.576), None)
    assert "89.7 %" in message(answer, "gain_rests_on_roughness")


@given(host=st.floats(0.1, 3), share=st.floats(0.5, 0.99), n=st.floats(0.009, 0.03))
def test_the_three_ways_to_size_a_liner_agree_with_manning(calc, host, share, n):
    pipe = {"diameter": host, "n": n, "slope": 0.004, "units": "si"}
    wall = host * (1 - share) / 2
    after = calc("manning", **pipe | {"diameter": host * share, "n": 0.01})["flow"]
    liners = {"thickness": wall, "dimension_ratio": host / wall, "to_diameter": host * share}
    for field, size in liners.items():
        answer = calc("reline", **pipe, to_n=0.01, **{field: size})
        assert answer["capacity_ratio"] == approx(n / 0.01 * share ** (8 / 3))
        assert (answer["to_flow"], answer["flow"]) == approx(
            (after, after / answer["capacity_ratio"])
        )
        assert answer["least_bore"] == approx(host * (0.01 / n) ** (3 / 8))


def test_a_pressure_main_goes_by_hazen_williams(calc):
    answer = calc("reline", diameter="300 mm", c=80, to_c=140, thickness="6 mm")
    assert answer["capacity_ratio"] == approx(140 / 80 * 0.96**2.63, rel=1e-4)
    assert (answer["n"], answer["to_c"]) == (None, 140)


def test_a_sanitary_liner_is_designed_no_smoother_than_its_host(calc):
    materials = {"material": "RCP", "to_material": "cipp-liner", "application": "sanitary"}
    answer = calc("reline", diameter="600 mm", **materials, thickness="12 mm")
    assert (answer["n"], answer["to_n"]) == (0.013, 0.013)
    assert answer["capacity_ratio"] == approx(answer["capacity_ratio_at_equal_n"])


def test_the_range_spans_the_published_figures_and_prints(calc, cli):
    answer = calc("reline", diameter="600 mm", material="RCP", to_n=0.01, dimension_ratio=50)
    spread = answer["roughness"]["spread"]
    expected = {end: spread[end] / 0.01 * 0.96 ** (8 / 3) for end in ("min", "max")}
    assert answer["capacity_ratio_range"] == approx(expected)
    arguments = ("--material", "RCP", "--diameter", "24in", "--to-n", 0.01, "--thickness", "12mm")
    assert "Capacity ratio = " in cli("reline", *arguments).stdout


def test_a_slip_liners_name_may_give_its_size(calc, refused):
    host = {"diameter": "600 mm", "n": 0.024}
    assert calc("reline", **host, to_material="450 PE100 SDR 17")["bore"] == approx(0.3966)
    assert fields(refused("reline", **host, to_material="630 PE100 SDR 17")) == ["to_material"]


def test_the_host_has_a_bore_of_its_own(calc):
    answer = calc("reline", **SEWER | {"diameter": "400 mm"}, sdr=20, thickness="5 mm")
    assert (answer["host_bore"], answer["bore"]) == approx((0.36, 0.35))


def test_a_slip_liners_outside_diameter_is_not_silently_its_bore(calc):
    answer = calc("reline", diameter="600 mm", n=0.024, to_material="PE100", to_diameter="450 mm")
    assert "nominal_as_bore" in codes(answer)


@pytest.mark.parametrize(
    ("liner", "field", "possible"),
    [
        ({"thickness": "300 mm"}, "thickness", "under 300 mm"),
        ({"dimension_ratio": 2}, "dimension_ratio", "more than 2"),
        ({"to_diameter": "600 mm"}, "to_diameter", "under 600 mm"),
        ({}, "thickness", "one of"),
        ({"thickness": "6 mm", "dimension_ratio": 50}, "dimension_ratio", "one of"),
        ({"thickness": "6 mm", "to_n": None}, "to_n", "to_material"),
        ({"thickness": "6 mm", "to_c": 140}, "to_c", "not a mix"),
    ],
)
def test_a_refusal_says_what_is_possible(refused, liner, field, possible):
    problem = refused("reline", **SEWER | liner)
    assert field in fields(problem) and possible in problem.detail


def test_a_wall_in_the_wrong_unit_is_cautioned(calc):
    answer = calc("reline", **SEWER, thickness=0.5, units="us")
    assert "6 in" in message(answer, "implausible_size")


def test_a_liners_ratio_in_the_hosts_field_is_pointed_to_its_own(calc):
    with pytest.raises(Problem, match=r"the host's\. .* dimension_ratio"):
        calc("reline", **SEWER | {"diameter": "24 in"}, dr=50)
    assert calc("reline", **SEWER, dimension_ratio="DR 50")["bore"] == approx(0.576)
