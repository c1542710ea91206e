"""Age and condition, on made-up figures."""

from datetime import date

import pytest

from roughdb.problems import Problem
from roughdb.schema.requests import read_request
from roughdb.selection.request import SelectRequest
from tests.selection.made_up import HEIGHT, C, ask, levels, made_up, refusal


def criteria(**fields):
    return read_request(SelectRequest, fields).criteria()


def test_a_year_laid_is_counted_to_the_year_given_or_to_this_one():
    assert criteria(year_laid=1962, year=2022).age == 60
    assert criteria(year_laid="1962").age == date.today().year - 1962


@pytest.mark.parametrize(
    ("fields", "blamed"),
    [
        ({"age": 1962}, "age"),
        ({"year_laid": 62}, "year_laid"),
        ({"year_laid": 2030, "year": 2020}, "year_laid"),
        ({"year_laid": 1962, "year": 2022, "age": 30}, "year_laid"),
    ],
)
def test_an_age_that_cannot_be_is_refused(fields, blamed):
    with pytest.raises(Problem) as refused:
        criteria(**fields)
    assert refused.value.errors[0].field == blamed


def test_unlined_iron_of_no_age_is_taken_as_new_with_a_caution():
    catalogue = made_up({"kind": C, "value": 130}, {"value": 0.013}, corrodes=True)
    assert levels(ask(catalogue, kind=C)) == {"assumed_new": "caution"}
    assert levels(ask(catalogue, kind=C, age=0)) == levels(ask(catalogue)) == {}


def test_an_age_that_nothing_allows_for_is_a_caution_only_for_iron():
    worn = {"value": 0.015, "condition": "fair"}
    for corrodes, level in ((False, "info"), (True, "caution")):
        selection = ask(made_up(worn, corrodes=corrodes), age=50, condition="fair")
        assert levels(selection) == {"no_aging_data": level}


def test_one_aged_figure_holds_from_its_age_on_and_not_before():
    catalogue = made_up({"kind": C, "value": 150}, {"kind": C, "value": 120, "age": 30})
    assert [ask(catalogue, kind=C, age=age).value for age in (29, 30, 50)] == [150, 120, 120]
    assert levels(ask(catalogue, kind=C, age=50)) == {"outside_range": "caution"}


def test_one_aged_figure_with_an_attack_asks_for_no_attack_of_a_younger_pipe():
    aged = {"kind": C, "value": 120, "age": 30, "attack": "slight"}
    catalogue = made_up({"kind": C, "value": 150}, aged)
    assert ask(catalogue, kind=C, age=5).value == 150
    assert refusal(catalogue, kind=C, age=30).code == "attack_required"


def test_a_trend_that_starts_late_is_joined_to_the_new_pipe():
    cells = [
        {"kind": HEIGHT, "trend": "t", "age": age, "attack": "slight", "value": height}
        for age, height in ((20, "1 mm"), (40, "3 mm"))
    ]
    catalogue = made_up({"kind": HEIGHT, "value": "0.2 mm"}, *cells, corrodes=True)
    heights = [ask(catalogue, kind=HEIGHT, age=age, attack="slight").value for age in (5, 30)]
    assert heights == pytest.approx([0.0004, 0.002])


@pytest.mark.parametrize("condition", ["fair", "bad"])
def test_a_worn_pipe_with_no_figure_takes_the_rough_end_of_the_best_range(condition):
    catalogue = made_up(
        {"value": 0.012},
        {"min": 0.012, "max": 0.024, "source": "maker"},
        {"min": 0.011, "max": 0.015, "basis": "handbook"},
    )
    selection = ask(catalogue, condition=condition)
    assert (selection.value, levels(selection)["condition_from_range"]) == (0.015, "info")


def test_a_worn_pipe_with_no_range_either_keeps_its_figure_with_a_caution():
    selection = ask(made_up({"value": 0.012}), condition="bad")
    assert (selection.value, levels(selection)) == (0.012, {"no_condition_data": "caution"})


def test_a_new_pipe_s_range_stands_for_fair_iron_but_not_for_bad():
    catalogue = made_up({"kind": C, "min": 130, "value": 135, "max": 140}, corrodes=True)
    assert ask(catalogue, kind=C, condition="fair").value == 130
    assert refusal(catalogue, kind=C, condition="bad").code == "age_required"


def test_good_condition_smooths_neither_a_sewer_nor_a_place_s_own_figure():
    catalogue = made_up(
        {"value": 0.011, "condition": "good", "basis": "handbook"},
        {"value": 0.013, "application": "sanitary", "material": "general"},
        {"value": 0.014, "source": "state", "material": "general"},
    )
    assert ask(catalogue, condition="good").value == 0.011
    assert ask(catalogue, condition="good", application="sanitary").value == 0.013
    assert ask(catalogue, condition="best", jurisdiction="state").value == 0.014
