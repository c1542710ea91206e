from hypothesis import given
from hypothesis import strategies as st

from roughdb.selection.filters import CoefficientFilters, matching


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
