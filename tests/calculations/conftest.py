import pytest

from roughdb.calculations.registry import find_calculation
from roughdb.problems import Problem
from roughdb.schema.requests import read_request


@pytest.fixture(scope="session")
def calc(catalogue):
    """calc("manning", diameter="24 in", …) gives the answer as the API would."""

    def run(name, **body):
        calculation = find_calculation(name)
        return calculation.run(read_request(calculation.request, body), catalogue)

    return run


@pytest.fixture(scope="session")
def refused(calc):
    """The same, for a request that must be refused; gives the Problem."""

    def run(name, **body):
        with pytest.raises(Problem) as caught:
            calc(name, **body)
        assert caught.value.status == 422
        return caught.value

    return run
