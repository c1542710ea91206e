"""The methods' constants are records: absent from old revisions, and guarded in new ones."""

import pytest

from roughdb.calculations.registry import find_calculation
from roughdb.catalogue.checks.links import missing_records
from roughdb.catalogue.method_links import METHOD_FACTORS
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem
from roughdb.schema.requests import read_request

GROUPS = {group for group, _ in METHOD_FACTORS}


def without(catalogue, dropped):
    factors = {id: one for id, one in catalogue.records["factors"].items() if not dropped(one)}
    return Catalogue({**catalogue.records, "factors": factors})


@pytest.fixture(scope="module")
def old(catalogue):
    return without(catalogue, lambda factor: factor.group in GROUPS)


@pytest.mark.parametrize("name", ["lining", "stream-n", "flow-test"])
def test_a_revision_without_the_constants_refuses_and_says_so(old, name):
    calculation = find_calculation(name)
    for example in calculation.examples:
        with pytest.raises(Problem, match="lacks this method's constants") as caught:
            calculation.run(read_request(calculation.request, example), old)
        assert caught.value.code == "no_factor"


def test_a_catalogue_is_whole_with_all_of_them_or_none(catalogue, old):
    assert not [*missing_records(catalogue), *missing_records(old)]
    [fault] = missing_records(without(catalogue, lambda factor: factor.id == "jarrett-c"))
    assert fault.code == "missing_record"


def test_every_factor_in_a_methods_group_is_guarded(catalogue):
    held = {(one.group, one.name) for group in GROUPS for one in catalogue.factor_group(group)}
    assert held == METHOD_FACTORS.keys()
