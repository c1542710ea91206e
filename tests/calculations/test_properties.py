import json

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

from roughdb.calculations.inputs.sections import CLOSED_SHAPES
from roughdb.calculations.registry import all_calculations
from roughdb.problems import Problem
from roughdb.schema.fields import field_facts
from roughdb.units.definitions import from_si

SHAPES = {
    "circular": {"diameter": 1.0},
    "silted": {"diameter": 1.25, "sediment_depth": 0.25},
    "box": {"shape": "box", "width": 2.0, "height": 1.0},
    "elliptical": {"shape": "elliptical", "width": 1.7, "height": 1.0},
    "arch": {"shape": "arch", "width": 1.7, "height": 1.0},
    "egg": {"shape": "egg", "height": 1.0},
    "rectangular": {"shape": "rectangular", "width": 2.0},
    "trapezoidal": {"shape": "trapezoidal", "width": 2.0, "side_slope": 1, "right_side_slope": 3},
    "lined": {"shape": "trapezoidal", "width": 2.0, "side_slope": 2, "side_n": 0.04},
    "triangular": {"shape": "triangular", "side_slope": 0, "right_side_slope": 40},
    "parabolic": {"shape": "parabolic", "width": 3.0, "height": 1.0},
    "irregular": {"shape": "irregular", "points": [[0, 1], [1, 0.3], [2, 0], [4, 0.5], [5, 1.2]]},
}
CALCULATIONS = all_calculations()
EXAMPLES = [(name, body) for name, one in CALCULATIONS.items() for body in one.examples]
few = settings(max_examples=15)


def between(low, high):
    """Spread evenly in the logarithm."""
    return st.floats(0, 1).map(lambda share: low * (high / low) ** share)


def without(body, *names):
    return {name: value for name, value in body.items() if name not in names}


@pytest.mark.parametrize("shape", SHAPES)
@few
@given(
    depth=between(1e-4, 0.7),
    n=between(0.008, 0.1),
    slope=between(1e-5, 0.1),
    barrels=st.integers(1, 3),
    by=st.sampled_from(["flow", "velocity"]),
)
def test_manning_gives_back_each_input(calc, shape, depth, n, slope, barrels, by):
    body = {**SHAPES[shape], "depth": depth, "n": n, "slope": slope, "barrels": barrels}
    body["units"] = "si"
    forward = calc("manning", **body)
    unknowns = {"depth", "slope", "n", "diameter"} & set(body) - (
        {"n"} if "side_n" in body else set()
    )
    for unknown in sorted(unknowns):
        back = calc("manning", **without(body, unknown), **{by: forward[by]})
        assert (back["solved_for"], back[unknown]) == (unknown, approx(body[unknown], 1e-7, 0))
    both = {"flow": forward["flow"], "velocity": forward["velocity"]}
    assert calc("manning", **without(body, "depth", "slope"), **both)["slope"] == approx(
        slope, 1e-9
    )


@pytest.mark.parametrize("shape", [name for name in SHAPES if name in {*CLOSED_SHAPES, "silted"}])
@few
@given(n=between(0.008, 0.04), slope=between(1e-5, 0.1))
def test_a_full_conduit_gives_back_each_input(calc, shape, n, slope):
    body = {**SHAPES[shape], "n": n, "slope": slope, "units": "si"}
    flow = calc("manning", **body)["flow"]
    for unknown in {"slope", "n", "diameter"} & set(body):
        back = calc("manning", **without(body, unknown), flow=flow)
        assert (back[unknown], back["regime"]) == (approx(body[unknown], 1e-9), "full")


@pytest.mark.parametrize(
    ("name", "field", "roughness"),
    [
        ("hazen-williams", "c", between(40, 150)),
        ("darcy-weisbach", "roughness_height", between(1e-5, 2e-3)),
    ],
)
@given(data=st.data(), diameter=between(0.02, 3), velocity=between(1e-3, 8), length=between(1, 1e4))
def test_a_pressure_pipe_gives_back_each_input(
    calc, name, field, roughness, data, diameter, velocity, length
):
    body = {"diameter": diameter, "length": length, "flow": velocity * diameter**2}
    body[field] = data.draw(roughness)
    forward = calc(name, **body, units="si")
    for unknown in without(body, field if forward.get("regime") == "laminar" else ""):
        back = calc(name, **without(body, unknown), head_loss=forward["head_loss"], units="si")
        assert back[unknown] == approx(body[unknown], 1e-7, 0)


@given(n=between(0.011, 0.03), diameter=between(0.1, 3), velocity=between(0.5, 6))
def test_conversions_return_to_their_start(calc, n, diameter, velocity):
    for units in ("si", "us"):
        pipe = {"diameter": f"{diameter} m", "units": units}
        start = calc("convert", n=n, velocity=f"{velocity} m/s", **pipe)
        assume(start["roughness_height"] is not None)
        for law in ("c", "friction_factor", "roughness_height", "kutter_n", "chezy", "strickler"):
            for by in ("velocity", "slope"):
                back = calc("convert", **pipe, **{law: start[law], by: start[by]})
                assert back["n"] == approx(n, 1e-9)


@given(
    flow=between(0.005, 60),
    slope=between(1e-3, 0.05),
    values=st.lists(between(0.009, 0.04), min_size=2, max_size=2).map(sorted),
    fill=st.sampled_from([None, 0.5, 0.8, 0.95]),
)
def test_a_rougher_pipe_is_never_smaller_and_every_size_carries_its_flow(
    calc, flow, slope, values, fill
):
    def bulk(answer):
        return answer["barrels_needed"], answer["size"]["diameter"] if answer["size"] else 99

    duty = {"flow": flow, "slope": slope, "max_depth_ratio": fill, "units": "si"}
    smooth, rough = (calc("size", **duty, n=n) for n in values)
    assert bulk(smooth) <= bulk(rough)
    assert rough["full_flow"] >= flow * (1 - 1e-9)
    assert rough["depth_ratio"] <= (fill or 1)
    same = [calc("equivalent", diameter=flow / 20, n=0.013, to_n=n, units="si") for n in values]
    assert bulk(same[0]) <= bulk(same[1])
    assert min(one["capacity_ratio"] for one in same) >= 1 - 1e-9


@pytest.mark.parametrize("material", ["cmp-68x13", "cmp-150x50", "hdpe-corrugated-interior"])
@few
@given(flow=between(0.01, 10))
def test_the_size_chosen_is_the_first_whose_own_n_carries_the_flow(calc, material, flow):
    rows = calc("conveyance-table", material=material, units="si")["rows"]
    first = next(row for row in rows if row["conveyance"][0] * 0.1 >= flow)
    answer = calc("size", material=material, flow=flow, slope=0.01, units="si")
    assert (answer["size"]["label"], answer["n"]) == (first["label"], first["n"][0])


def in_feet(model, data):
    """SI fields, as bare numbers in US units."""

    def convert(value, dimension):
        if isinstance(value, list):
            return [convert(item, dimension) for item in value]
        return from_si(value, dimension, "us")

    facts = field_facts(model)
    measured = {name for name in data if facts[name].dimension and data[name] is not None}
    return data | {name: convert(data[name], facts[name].dimension) for name in measured}


@pytest.mark.parametrize(
    ("name", "body"),
    [
        *(("manning", {**shape, "n": 0.02, "slope": 0.01}) for shape in SHAPES.values()),
        ("manning", {"material": "cmp-68x13", "slope": 0.01}),
        ("size", {"material": "RCP", "slope": 0.01, "series": "inch"}),
        ("self-cleansing", {"n": 0.013, "diameter": 0.9, "slope": 0.01}),
        ("hazen-williams", {"c": 120, "length": 100.0, "head_loss": 2.0}),
        ("darcy-weisbach", {"roughness_height": 1e-3, "length": 100.0, "diameter": 0.4}),
    ],
)
@few
@given(flow=between(1e-3, 0.9))
def test_us_and_si_agree(calc, name, body, flow):
    calculation, body = CALCULATIONS[name], {**body, "flow": flow}
    si = calc(name, **body, units="si")
    us = calc(name, **in_feet(calculation.request, body), units="us")
    numbers = {field: value for field, value in si.items() if isinstance(value, float)}
    expected = in_feet(calculation.answer, numbers)
    assert {field: us[field] for field in numbers} == approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(("name", "body"), EXAMPLES)
def test_every_example_runs_and_its_table_is_rectangular(calc, name, body):
    answer, table = calc(name, **body), CALCULATIONS[name].table
    assert ("rows" in answer) == bool(table)
    if table:
        header, rows = table(answer)
        assert [len(row) for row in rows] == [len(header)] * len(answer["rows"])


EXTREME = st.sampled_from([1e-30, 1e-17, 1e-9, 1e-3, 0.999999999, 1, 40, 1e9, 1e30, 0, -1, None])
MORE_BODIES = [
    *(("manning", {**shape, "n": 0.02, "slope": 0.01, "flow": 0.1}) for shape in SHAPES.values()),
    ("manning", {"n": 0.02, "slope": 0.01, "velocity": 1, "depth": 0.3, "sediment_depth": 0.1}),
    ("darcy-weisbach", {"roughness_height": 1e-3, "length": 100, "head_loss": 1, "flow": 1}),
    ("convert", {"kutter_n": 0.013, "diameter": 1, "slope": 0.01}),
]


@pytest.mark.parametrize(("name", "body"), EXAMPLES + MORE_BODIES)
@settings(max_examples=25)
@given(data=st.data())
def test_extreme_numbers_get_finite_answers_or_a_refusal(calc, name, body, data):
    facts = field_facts(CALCULATIONS[name].request)
    numeric = [field for field in body if facts[field].dimension and not facts[field].is_list]
    changes = data.draw(st.dictionaries(st.sampled_from(numeric or ["base"]), EXTREME, max_size=4))
    try:
        outcome = calc(name, **{**body, "units": "si", **changes})
    except Problem as problem:
        assert problem.status == 422
        outcome = problem.extra
    assert json.dumps(outcome, allow_nan=False)
