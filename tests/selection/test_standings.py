"""Places, uses and kinds, on made-up figures."""

import pytest

from tests.selection.made_up import HEIGHT, C, ask, codes, levels, made_up, refusal

PLACES = [
    {"value": 0.012},
    {"value": 0.013, "source": "state", "material": "general"},
    {"value": 0.011, "source": "city", "material": "general"},
    {"value": 0.020, "source": "abroad"},
]


@pytest.mark.parametrize(
    ("place", "n"), [(None, 0.012), ("state", 0.013), ("THE CITY", 0.011), ("abroad", 0.020)]
)
def test_the_narrowest_place_s_own_figure_goes_first(place, n):
    assert ask(made_up(*PLACES), jurisdiction=place).value == n


def test_a_place_takes_its_parent_s_figure_but_a_policy_goes_before_both():
    catalogue = made_up(*PLACES[:2], {"value": 0.015, "source": "second"})
    assert ask(catalogue, jurisdiction="city").value == 0.013
    assert ask(catalogue, jurisdiction="city", policy="county").value == 0.015
    assert "state (The State)" in refusal(catalogue, jurisdiction="Atlantis").detail


def test_another_place_s_figure_is_listed_but_widens_neither_spread_nor_contest():
    selection = ask(made_up(*PLACES))
    assert [other.competes for other in selection.alternatives] == [False] * 3
    assert (selection.spread.min, selection.spread.max, codes(selection)) == (0.012, 0.012, set())


def test_another_place_s_figure_wins_only_when_nothing_else_applies_or_it_is_asked_for():
    foreign, out_of_range = PLACES[3], {"value": 0.01, "basis": "field", "diameter_max": 0.1}
    assert levels(ask(made_up(foreign))) == {"other_jurisdiction": "caution"}
    assert ask(made_up(foreign, out_of_range), diameter=1.0).value == 0.01
    asked = ask(made_up(foreign, out_of_range), source="abroad")
    assert (asked.value, codes(asked)) == (0.020, set())


def test_a_general_source_competes_everywhere_and_goes_first_at_home():
    catalogue = made_up({"value": 0.012}, {"value": 0.014, "source": "wide"})
    assert (ask(catalogue).value, ask(catalogue).spread.max) == (0.012, 0.014)
    assert ask(catalogue, jurisdiction="abroad").value == 0.014


def test_a_figure_for_a_special_case_waits_to_be_named():
    catalogue = made_up({"value": 0.012}, {"value": 0.02, "on_request": True})
    assert ask(catalogue, source="first").value == ask(catalogue).spread.max == 0.012
    assert ask(catalogue, record="f1").value == 0.02


def test_the_storm_n_stands_in_before_a_handbook_s_range():
    catalogue = made_up(
        {"value": 0.012, "application": "storm"}, {"basis": "handbook", "min": 0.009, "max": 0.015}
    )
    assert {ask(catalogue, application=use).value for use in ("water", "fire", "sanitary")} == {
        0.012
    }


def test_water_is_assumed_for_a_height_but_storm_in_gravity_flow():
    uses = {"water": "0.1 mm", "storm": "0.6 mm", "sanitary": "1.5 mm"}
    catalogue = made_up(*({"kind": HEIGHT, "application": u, "value": h} for u, h in uses.items()))
    asked = [{}, {"conduit": "gravity"}, {"application": "combined"}, {"application": "fire"}]
    heights = [ask(catalogue, kind=HEIGHT, **need).value for need in asked]
    assert heights == pytest.approx([0.0001, 0.0006, 0.0015, 0.0001])


def test_a_clean_water_figure_that_answers_for_sewage_is_a_caution():
    catalogue = made_up({"kind": C, "value": 150, "application": "water"})
    selection = ask(catalogue, kind=C, application="sanitary")
    assert (selection.value, levels(selection)) == (150, {"clean_water_value": "caution"})


def test_sewage_is_no_smoother_than_storm_water_unless_that_figure_was_asked_for():
    catalogue = made_up(
        {"value": 0.015, "application": "storm"},
        {"value": 0.013, "application": "sanitary", "source": "second"},
        {"value": 0.014, "application": "sanitary", "source": "state"},
    )
    sewer = ask(catalogue, application="sanitary")
    assert (sewer.value, sewer.alternatives[0].value) == (0.015, 0.013)
    for asked, n in (({"source": "second"}, 0.013), ({"policy": "county"}, 0.013)):
        assert ask(catalogue, application="sanitary", **asked).value == n
    assert ask(catalogue, application="sanitary", jurisdiction="city").value == 0.014


@pytest.mark.parametrize(("own", "n"), [(0.018, 0.018), (0.009, 0.012)])
def test_a_trade_s_figure_for_the_material_beats_the_class_s_only_if_rougher(own, n):
    catalogue = made_up({"value": 0.012, "material": "general"}, {"value": own, "source": "maker"})
    assert ask(catalogue).value == n


def test_an_own_figure_goes_on_past_its_sizes_rather_than_fall_to_the_class_s():
    own = {"value": 0.018, "diameter_min": 0.15, "diameter_max": 0.6}
    catalogue = made_up({"value": 0.012, "material": "general"}, own)
    beyond = ask(catalogue, diameter=0.9)
    assert (beyond.value, codes(beyond) - {"contested"}) == (0.018, {"outside_range"})


def test_strickler_s_k_competes_as_its_reciprocal_and_is_the_reciprocal_of_the_answer():
    catalogue = made_up(
        {"kind": "strickler_k", "min": 50, "max": 80}, {"value": 0.025, "basis": "handbook"}
    )
    assert (ask(catalogue).value, ask(catalogue).chosen.min) == (0.02, 50)
    k = ask(catalogue, kind="strickler_k")
    assert (k.value, k.spread.min, k.spread.max, k.alternatives[0].value) == (50, 40, 80, 40)
    assert ask(catalogue, kind="strickler_k", pick="high").value == 80
