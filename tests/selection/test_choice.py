"""Sharing one answer or wording between pipes changes nothing in it."""

import json
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from roughdb.catalogue.snapshot import Catalogue
from roughdb.schema.answers import as_json, to_plain_data
from roughdb.selection.request import Criteria
from roughdb.selection.select import choose, depends_on_age, printed_sizes, select

C = "hazen_williams_c"
NEEDS = [
    Criteria("CMP"),
    Criteria("corrugated HDPE"),
    Criteria("RCP", basis="lab"),
    Criteria("PVC", C),
    Criteria("VCP", "roughness_height", "sanitary", jurisdiction="de"),
    Criteria("cast iron", C, age=37, attack="moderate"),
    Criteria("steel pipe", "roughness_height", age=33, attack="severe"),
]


@pytest.mark.parametrize("need", NEEDS, ids=lambda need: need.material)
@given(diameter=st.floats(0.05, 3), system=st.sampled_from(["si", "us"]))
def test_an_answer_is_the_same_whatever_was_asked_before(catalogue, need, diameter, system):
    select(catalogue, need._replace(diameter=diameter * 1.00001))
    need = need._replace(diameter=diameter)
    choice = choose(catalogue, need)
    unused = Catalogue.__new__(Catalogue)
    unused.__dict__.update(catalogue.__dict__, _derived={})
    with patch("roughdb.selection.choice._shared", return_value=None):
        alone = select(unused, need)
    assert json.loads(as_json(choice.selection, system)) == to_plain_data(alone, system)
    assert (choice.value, choice.spread, choice.warnings) == (
        alone.value,
        alone.spread,
        alone.warnings,
    )


def test_a_batch_is_told_what_the_answer_varies_with(catalogue):
    assert depends_on_age(catalogue, Criteria("cast iron", C, age=30))
    assert not depends_on_age(catalogue, Criteria("cast iron", C, age=30, lining="cement"))
    lamont = {round(size / 0.0254) for size in printed_sizes(catalogue, Criteria("PCCP", C))}
    assert lamont == {12, 24, 48}
