"""Each rule of selection alone, on made-up figures."""

import math

import pytest

from roughdb.selection.request import Criteria
from roughdb.selection.select import select
from tests.selection.made_up import C, ask, codes, made_up, refusal

TREND = {
    "value": None, "diameter_min": 0.3, "diameter_max": 2.4,
    "value_at_diameter_min": 0.014, "value_at_diameter_max": 0.011,
}  # fmt: skip


# Each winner is worse than its loser on a later rule, so that only the order can save it.
@pytest.mark.parametrize(
    ("winner", "loser", "why_not"),
    [
        ({"source": "maker", "basis": "design"}, {"basis": "handbook"}, "handbook value"),
        ({"basis": "handbook"}, {"basis": "field"}, "field measurement"),
        ({"basis": "field"}, {"basis": "lab"}, "laboratory"),
        ({"source": "maker"}, {"id": "doubted"}, "doubtful"),
        ({}, {"source": "maker", "application": "storm"}, "trade source"),
        ({}, {"material": "general", "application": "storm"}, "more general"),
        ({"application": "culvert"}, TREND, "does not name this application"),
        ({**TREND, "source": "second"}, {}, "does not vary"),
        ({"source": "second"}, {"value": None, "min": 0.01, "max": 0.02}, "bare range"),
        ({}, {"source": "second"}, "priority"),
        ({"value": 0.015}, {}, "less safe"),
    ],
)
def test_the_rules_go_in_order(winner, loser, why_not):
    catalogue = made_up({"value": 0.0145, **loser}, {"value": 0.012, **winner})
    selection = ask(catalogue, diameter=0.6)
    assert selection.chosen.id == "f1"
    assert why_not in selection.alternatives[0].why_not


@pytest.mark.parametrize(
    ("kind", "pick", "value"),
    [
        ("manning_n", None, 4),
        ("roughness_height", None, 4),
        (C, None, 2),
        (C, "high", 4),
        ("manning_n", "low", 2),
        ("manning_n", "middle", 3),
    ],
)
def test_a_bare_range_gives_its_safe_end_unless_another_is_picked(kind, pick, value):
    catalogue = made_up({"kind": kind, "min": 2, "max": 4})
    assert ask(catalogue, kind=kind, pick=pick).value == value


def test_a_trend_is_linear_in_log_diameter_and_a_range_without_one():
    catalogue = made_up(TREND)
    assert ask(catalogue, diameter=0.6).value == pytest.approx(0.013)
    assert codes(ask(catalogue, diameter=0.6)) == {"interpolated"}
    assert (ask(catalogue).value, codes(ask(catalogue))) == (0.014, {"diameter_assumed"})


def test_a_table_keeps_its_nearest_end_but_one_figure_gives_way_to_any_that_applies():
    handbook = {"basis": "handbook", "value": 0.02}
    beyond = ask(made_up(TREND, handbook), diameter=3.0)
    assert (beyond.value, codes(beyond)) == (0.011, {"outside_range"})
    assert ask(made_up({"value": 0.012, "diameter_max": 1}, handbook), diameter=3.0).value == 0.02
    part_full = made_up({"value": 0.012, "flow_condition": "part_full"})
    assert codes(ask(part_full, flow_condition="full")) == {"outside_range"}
    assert not codes(ask(part_full))


def test_of_records_out_of_range_the_nearest_size_is_used():
    sizes = [(0.3, 0.02), (0.9, 0.015)]
    catalogue = made_up(*({"diameter_min": d, "diameter_max": d, "value": n} for d, n in sizes))
    assert ask(catalogue, diameter=1.0).value == 0.015


@pytest.mark.parametrize("diameter", [0.3, 0.3048])
def test_12_inches_and_300_mm_are_one_size(diameter):
    for printed in ("12 in", "300 mm"):
        catalogue = made_up({"value": 0.012, "diameter_min": printed, "diameter_max": printed})
        assert not codes(ask(catalogue, diameter=diameter))
        assert codes(ask(catalogue, diameter=0.302)) == {"outside_range"}


def test_a_lab_n_gets_the_design_factor_unless_it_was_asked_for():
    catalogue = made_up({"basis": "lab", "value": 0.01}, {"basis": "lab", "kind": C, "value": 150})
    assert ask(catalogue).value == 0.0125
    assert "0.01 × 1.25 = 0.0125" in ask(catalogue).warnings[0].message
    assert ask(catalogue, design_factor=1.2).value == 0.012
    assert ask(catalogue, policy="county").value == 0.013
    assert ask(catalogue, kind=C).value == 150
    for asked in ({"basis": "lab"}, {"source": "first"}, {"record": "f0"}):
        assert (ask(catalogue, **asked).value, codes(ask(catalogue, **asked))) == (
            0.01,
            {"lab_value"},
        )


def test_a_design_factor_that_is_not_applied_is_reported():
    selection = ask(made_up({"value": 0.012}), design_factor=1.3)
    assert (selection.value, codes(selection)) == (0.012, {"design_factor_unused"})


def test_a_promoted_value_must_be_asked_for():
    catalogue = made_up({"basis": "promoted", "source": "maker", "value": 0.009})
    assert refusal(catalogue).extra["available"]["basis"] == ["promoted"]
    assert codes(ask(catalogue, basis="promoted")) == {"promoted_value", "trade_source"}


def test_a_policy_goes_before_every_rule():
    catalogue = made_up({"value": 0.012}, {"value": 0.015, "source": "second", "basis": "handbook"})
    assert ask(catalogue, policy="County").value == 0.015
    assert codes(ask(made_up({"value": 0.012}), policy="county")) == {"outside_policy"}
    assert refusal(catalogue, policy="state").code == "unknown_policy"


@pytest.mark.parametrize(("rival", "contested"), [(0.015, False), (0.0151, True)])
def test_design_values_more_than_a_quarter_apart_are_contested(rival, contested):
    catalogue = made_up(
        {"value": 0.012},
        {"value": rival, "source": "maker", "basis": "design"},
        {"value": 0.03, "basis": "handbook"},
        {"value": 0.005, "basis": "lab"},
    )
    selection = ask(catalogue)
    assert codes(selection) == ({"contested"} if contested else set())
    assert all("Maker (trade: Pipe)" in warning.message for warning in selection.warnings)
    assert (selection.spread.min, selection.spread.max) == (0.012, 0.03)


def test_asking_for_one_source_does_not_hide_the_others():
    catalogue = made_up({"value": 0.02}, {"value": 0.01, "source": "maker", "basis": "design"})
    selection = ask(catalogue, source="maker")
    assert (selection.value, selection.alternatives[0].value) == (0.01, 0.02)
    assert "contested" in codes(selection)


def test_storm_is_assumed_unless_what_was_asked_for_is_for_another_use():
    catalogue = made_up(
        {"value": 0.012, "application": "culvert"},
        {"value": 0.013, "application": "sanitary", "source": "second"},
    )
    assert ask(catalogue).value == 0.012
    assert any("storm" in reason for reason in ask(catalogue).reasons)
    assert ask(catalogue, application="sanitary").value == 0.013
    assert ask(catalogue, source="second").value == 0.013
    assert ask(catalogue, application="water").value == 0.012


def test_a_worn_figure_is_smoother_than_the_usual_one_only_if_it_was_asked_for():
    book = {"basis": "handbook"}
    catalogue = made_up(
        {"value": 0.015},
        {"value": 0.012, "condition": "good", **book},
        {"value": 0.013, "condition": "fair", **book},
    )
    assert [other.value for other in ask(catalogue).alternatives] == [0.012]
    assert ask(catalogue, condition="fair").value == 0.015
    fair = ask(catalogue, condition="fair", basis="handbook")
    assert (fair.value, codes(fair)) == (0.013, {"smoother_than_default"})


def test_figures_are_inherited_only_where_they_are_true():
    general = {"value": 0.012, "material": "general"}
    assert codes(ask(made_up(general))) == {"inherited"}
    assert refusal(made_up(general, inherits=False)).code == "no_coefficient"


def test_a_helical_pipe_s_own_figure_must_be_asked_for():
    catalogue = made_up(
        {"value": 0.024, "material": "general", "basis": "handbook"},
        {"value": 0.012, "source": "second"},
        helical=True,
    )
    assert ask(catalogue).value == 0.024
    own = ask(catalogue, source="second", helical_breaches=("it flows part full",))
    assert (own.value, codes(own)) == (0.012, {"helical_conditions"})
    assert "it flows part full" in own.warnings[0].message


def ageing(*more):
    cells = [(0, None, 130, 140), (30, "slight", 100, 120), (30, "severe", 40, 70)]
    table = [
        {"kind": C, "basis": "handbook", "trend": "t", "age": age, "attack": attack, "value": c}
        | {"diameter_min": size, "diameter_max": size}
        for age, attack, *row in cells
        for size, c in zip((0.1, 1.0), row, strict=True)
    ]
    return made_up(*table, *more, corrodes=True)


def test_ageing_is_linear_in_age_and_in_log_diameter():
    selection = ask(ageing(), kind=C, diameter=math.sqrt(0.1), age=15, attack="severe")
    assert selection.value == pytest.approx((135 + 55) / 2)


def test_an_age_needs_an_attack_and_an_attack_an_age():
    problem = refusal(ageing(), kind=C, diameter=1.0, age=30)
    assert problem.extra["attacks"] == [
        {"attack": "slight", "value": 120},
        {"attack": "severe", "value": 70},
    ]
    assert refusal(ageing(), kind=C, attack="severe").code == "age_required"


def test_an_age_past_the_table_takes_its_end_and_says_so():
    selection = ask(ageing(), kind=C, diameter=1.0, age=80, attack="slight")
    assert (selection.value, codes(selection)) == (120, {"outside_range"})


def test_an_old_pipe_is_never_smoother_than_the_new_one():
    catalogue = ageing({"kind": C, "value": 110})
    values = [
        ask(catalogue, kind=C, diameter=1.0, age=a, attack="severe").value for a in (0, 3, 30)
    ]
    assert values == [110, 110, 70]


def test_without_a_trend_iron_is_refused_an_age_and_other_pipe_keeps_its_value():
    new = {"kind": C, "value": 140, "age": 0}
    assert refusal(made_up(new, corrodes=True), kind=C, age=60).code == "no_coefficient"
    kept = ask(made_up(new), kind=C, age=60)
    assert (kept.value, codes(kept)) == (140, {"no_aging_data"})


def test_a_named_record_must_suit_the_request():
    catalogue = ageing()
    assert select(catalogue, Criteria(kind=C, record="f4")).value == 40
    assert refusal(catalogue, record="f4").errors[0].field == "record"
    assert refusal(catalogue, kind=C, record="f0", age=60, attack="severe").code == "no_coefficient"
