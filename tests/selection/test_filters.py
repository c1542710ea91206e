import pytest
from hypothesis import given
from hypothesis import strategies as st

from roughdb.problems import Problem
from roughdb.selection.filters import CoefficientFilters, MaterialFilters, matching


@given(
    st.fixed_dictionaries(
        {},
        optional={
            "basis": st.sampled_from(["lab", "handbook", "agency"]),
            "kind": st.sampled_from(["manning_n", "hazen_williams_c"]),
            "read_in": st.sampled_from(["acpa-dd10", "pitt-clark", "haestad-2003"]),
            "age": st.sampled_from([0.0, 30.0]),
        },
    ),
    st.integers(0, 1200),
    st.integers(1, 700),
)
def test_the_index_gives_what_a_plain_scan_gives(catalogue, filters, offset, limit):
    scanned = [
        record
        for record in catalogue.coefficients.values()
        if all(getattr(record, field) == value for field, value in filters.items())
    ]
    found = matching(catalogue, "coefficients", CoefficientFilters(**filters), offset, limit)
    assert found == (scanned[offset : offset + limit], len(scanned))


@pytest.mark.parametrize("name", ["x", "HDPE"])
def test_a_parent_that_is_unknown_or_ambiguous_is_blamed_on_parent(catalogue, name):
    with pytest.raises(Problem) as refusal:
        matching(catalogue, "materials", MaterialFilters(parent=name))
    assert [error.field for error in refusal.value.errors] == ["parent"]
    assert refusal.value.detail.startswith("parent ")
