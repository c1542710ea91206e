"""Requests that compute, but whose answer would mislead without a word."""

import pytest

from roughdb.calculations.registry import find_calculation
from roughdb.problems import Problem
from roughdb.schema.requests import read_request

# A 2 m deep channel between flood plains 20 m and 22 m wide.
VALLEY = {
    "shape": "irregular",
    "points": [[0, 9], [0, 2], [20, 2], [22, 0], [26, 0], [28, 2], [50, 2], [50, 9]],
    "n": 0.03,
    "slope": 0.001,
}
AT_THE_BANKS = [{"start": station, "n": 0.03} for station in (0, 20, 28)]
SEWER = {"flow": "0.7 cfs", "n": 0.013, "application": "sanitary"}
GRIT = {"diameter": "12 in", "n": 0.013, "specific_gravity": 2.65, "sediment": "granular"}
OLD_MAIN = {"diameter": "12 in", "length": 300, "flow": 0.06, "material": "CI", "age": 60}


def run(catalogue, name, body):
    calculation = find_calculation(name)
    return calculation.run(read_request(calculation.request, {"units": "si", **body}), catalogue)


@pytest.mark.parametrize(
    ("name", "body", "codes"),
    [
        ("manning", VALLEY | {"depth": 2.0}, []),
        ("manning", VALLEY | {"depth": 2.01}, ["undivided_banks"]),
        ("manning", VALLEY | {"flow": 30}, ["undivided_banks"]),
        ("manning", VALLEY | {"depth": 8}, []),
        ("manning", VALLEY | {"depth": 2.01, "n": None, "subsections": AT_THE_BANKS}, []),
        ("rating-curve", VALLEY, ["undivided_banks"]),
        ("size", SEWER | {"slope": 0.0037, "units": "us"}, ["below_minimum_slope"]),
        ("size", SEWER | {"slope": 0.004, "units": "us"}, []),
        ("size", SEWER | {"slope": 0.01, "units": "us", "sizes": [12, 24]}, ["implausible_size"]),
        ("self-cleansing", GRIT | {"particle_diameter": 1}, ["implausible_size"]),
        ("self-cleansing", GRIT | {"particle_diameter": "1 mm"}, []),
        ("self-cleansing", {"diameter": "8 in", "n": 0.013, "flow": "5 cfs"}, ["capacity_governs"]),
        # Lamont gives 48 to 102 at this age and size.
        ("hazen-williams", OLD_MAIN | {"c": 130}, ["outside_published_range"]),
        ("hazen-williams", OLD_MAIN | {"c": 80}, []),
    ],
)
def test_the_warning_comes_only_where_it_is_due(catalogue, name, body, codes):
    assert [warning["code"] for warning in run(catalogue, name, body)["warnings"]] == codes


def test_a_side_slope_is_read_only_where_its_direction_is_clear(catalogue):
    ditch = {"shape": "triangular", "n": 0.03, "slope": 0.01, "depth": 1}
    for typed in ("2:1", "2H:1V", "1V:2H"):
        assert run(catalogue, "manning", ditch | {"side_slope": typed})["area"] == 2
    with pytest.raises(Problem, match="2H:1V"):
        run(catalogue, "manning", ditch | {"side_slope": "1:2"})


def test_points_typed_without_breaks_are_refused_with_the_way_to_write_them(catalogue):
    with pytest.raises(Problem, match="semicolons"):
        run(catalogue, "manning", VALLEY | {"points": "0,3 2,0 4,0 6,3", "depth": 1})
