"""Names read in the context of a request."""

import pytest

from roughdb.calculations.selecting import select_for
from roughdb.problems import Problem
from roughdb.schema.requests import read_request
from roughdb.selection.request import Criteria, SelectRequest
from roughdb.selection.select import find_material, select


def ask(catalogue, material, **fields):
    return select_for(read_request(SelectRequest, {"material": material, **fields}), catalogue)


@pytest.mark.parametrize(
    ("context", "material"),
    [
        ({"diameter": 0.6}, "concrete-pipe"),
        ({"application": "sanitary"}, "concrete-pipe"),
        ({"conduit": "gravity"}, "concrete-pipe"),
        ({"kind": "hazen_williams_c"}, "concrete-pipe"),
        ({"conduit": "channel", "application": "storm"}, "concrete-channel"),
    ],
)
def test_context_settles_what_concrete_means(catalogue, context, material):
    assert find_material(catalogue, "concrete", Criteria(**context)).id == material


@pytest.mark.parametrize("name", ["concrete", "HDPE"])
def test_with_no_context_meanings_that_differ_are_refused(catalogue, name):
    with pytest.raises(Problem) as refused:
        ask(catalogue, name)
    assert refused.value.code == "ambiguous_material"


def test_meanings_that_agree_are_answered_as_the_commonest(catalogue):
    selection = ask(catalogue, "clay")
    assert (selection.value, selection.material) == (0.013, "vitrified-clay-pipe")
    assert "Clay drainage tile" in selection.reasons[0]
    assert ask(catalogue, "reinforced concrete", application="sanitary").material == "concrete-pipe"


@pytest.mark.parametrize(("name", "n"), [("CSP", 0.024), ("corrugated HDPE", 0.022)])
def test_a_name_with_a_rival_meaning_keeps_its_answer_with_a_caution(catalogue, name, n):
    selection = ask(catalogue, name)
    assert (selection.value, selection.warnings[0].code) == (n, "other_meaning")
    assert "0.012" in selection.warnings[0].message


def test_a_size_in_the_name_is_the_diameter_and_the_answer_says_so(catalogue):
    selection = select(catalogue, Criteria('12" CMP'))
    assert selection.value == pytest.approx(0.0263)
    assert "size 12 in" in selection.reasons[0]
    assert ask(catalogue, '12" CMP', diameter="300 mm").value == pytest.approx(0.0263)


def test_a_lining_or_use_in_the_name_is_applied(catalogue):
    assert ask(catalogue, "CIPP lined brick sewer").material == "cipp-liner"
    assert ask(catalogue, "PVC sanitary sewer").value == 0.013


@pytest.mark.parametrize(
    ("name", "field", "value"),
    [
        ('18" RCP', "diameter", "24 in"),
        ("CIPP lined brick sewer", "lining", "cement"),
        ("PVC sanitary sewer", "application", "storm"),
    ],
)
def test_a_name_that_contradicts_a_field_is_refused(catalogue, name, field, value):
    with pytest.raises(Problem) as refused:
        ask(catalogue, name, **{field: value})
    assert refused.value.errors[0].field == field


def test_a_code_means_what_its_list_says(catalogue):
    assert ask(catalogue, "STZ", code_list="de-isybau").material == "vitrified-clay-pipe"
    with pytest.raises(Problem) as refused:
        ask(catalogue, "GG", code_list="de-isybau", kind="hazen_williams_c", age=50)
    assert refused.value.code == "attack_required"
    with pytest.raises(Problem) as refused:
        ask(catalogue, "STZ", code_list="isybau")
    assert refused.value.code == "unknown_code_list"
