"""The levels of warnings, who agrees, and on what evidence."""

import pytest

from tests.selection.made_up import ask, levels, made_up


@pytest.mark.parametrize(("rival", "level"), [("maker", "info"), ("second", "caution")])
def test_a_contest_is_a_caution_unless_only_trades_dissent(rival, level):
    catalogue = made_up({"value": 0.012}, {"value": 0.02, "source": rival})
    assert levels(ask(catalogue)) == {"contested": level}


@pytest.mark.parametrize(
    ("figure", "expected"),
    [
        ({"min": 0.02, "max": 0.04}, {}),
        ({"min": 0.02, "max": 0.041}, {"wide_range": "caution"}),
        ({"min": 0.02, "value": 0.03, "max": 0.08}, {}),
    ],
)
def test_a_bare_range_wider_than_a_factor_of_two_is_a_caution(figure, expected):
    assert levels(ask(made_up(figure))) == expected


@pytest.mark.parametrize(("measured", "level"), [(0.011, "info"), (0.018, "caution")])
def test_a_class_figure_is_a_caution_where_the_material_was_measured_rougher(measured, level):
    catalogue = made_up(
        {"value": 0.012, "material": "general"}, {"value": measured, "basis": "field"}
    )
    assert levels(ask(catalogue)) == {"inherited": level}


def test_cautions_come_first():
    catalogue = made_up({"min": 0.01, "max": 0.03, "material": "general"})
    assert [warning.code for warning in ask(catalogue).warnings] == ["wide_range", "inherited"]


def test_agreement_lists_the_independent_design_sources_of_any_place():
    catalogue = made_up(
        {"value": 0.012},
        {"value": 0.012, "source": "abroad"},
        {"value": 0.013, "source": "city"},
        {"value": 0.012, "source": "maker"},
        {"value": 0.012, "source": "second", "basis": "handbook"},
    )
    agreement = ask(catalogue).agreement
    assert (agreement.agree, agreement.disagree) == (("first", "abroad"), ("city",))


def test_the_citation_adds_the_best_evidenced_independent_source_of_the_same_value():
    catalogue = made_up(
        {"value": 0.012},
        {"value": 0.012, "source": "maker", "evidence": "original"},
        {"value": 0.013, "source": "city", "evidence": "original"},
        {"value": 0.012, "source": "second", "evidence": "two_copies"},
    )
    selection = ask(catalogue)
    assert (selection.chosen.source, selection.evidence) == ("first", "two_copies")
    assert (
        selection.citation == "First (n.d.). Table 1. The same value is in: Second (n.d.). Table 1."
    )
    assert ask(catalogue, source="first").citation == "First (n.d.). Table 1."
