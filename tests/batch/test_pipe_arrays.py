import csv
import io
import json
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import plain_batch
from benchmarks.pipe_schedule import write_schedule
from roughdb.batch import run
from roughdb.batch.rows import RowSolver


def both_ways(batch, source, **parameters):
    answers = []
    for threshold in (0, 10**9):
        with mock.patch.object(run, "_ARRAYS_FROM_ROWS", threshold):
            answers.append(json.loads(batch(source, format="json", **parameters).content)["items"])
    return answers


def assert_same(by_arrays, one_by_one):
    for fast, slow in zip(by_arrays, one_by_one, strict=True):
        numbers = {key: value for key, value in slow.items() if isinstance(value, float)}
        assert fast == slow | {key: pytest.approx(v, rel=1e-9, abs=0) for key, v in numbers.items()}


def decimals(low, high):
    return st.integers(low * 1000, high * 1000).map(lambda number: f"{number / 1000:.4f}")


USUAL_ROWS = st.fixed_dictionaries(
    {
        "material": st.sampled_from(["RCP", "", "CMP", "pvc", "cmp-68x13-helical"]),
        "dia (in)": st.sampled_from(["24", "18", "36"]),
        "slope (%)": decimals(1, 10) | decimals(0, 1),
        "flow (cfs)": decimals(1, 20) | st.just(""),
        "n": st.sampled_from(["", "0.013", "0.02"]),
        "length (ft)": st.sampled_from(["", "10", "40", "300"]),
    }
)
ODD_CELLS = {
    "material": ["nothing", " "],
    "dia (in)": ["", "600 mm", "0.1", "400", "1,200", "7 1/2"],
    "slope (%)": ["", "0", "-1", "10", "11", "1:200"],
    "flow (cfs)": ["1e-9", "1e9", "0", "x", "40 L/s"],
    "n": ["0.13", "0.005", "0.05", "0", "75"],
    "length (ft)": ["0", "1e31"],
    "source": ["fhwa-1980", "tm-5-820-4", "nobody"],
    "application": ["sanitary"],
    "flow_condition": ["full"],
    "barrels": ["1", "2"],
    "depth (in)": ["6"],
    "velocity (ft/s)": ["5"],
    "sediment_depth (in)": ["2"],
    "shape": ["Circular", "box"],
    "solve_for": ["n", "depth"],
    "revision": ["1", "99"],
}
DEFAULTS = st.fixed_dictionaries(
    {},
    optional={
        "units": st.sampled_from(["si", "US"]),
        "n": st.sampled_from(["0.015", "0.3"]),
        "material": st.just("concrete pipe"),
        "pick": st.just("low"),
        "revision": st.just(1),
        "flow": st.sampled_from(["1 cfs", "0.1"]),
    },
)


@settings(max_examples=50)
@given(st.lists(USUAL_ROWS, min_size=1, max_size=8), DEFAULTS, st.booleans(), st.data())
def test_arrays_and_the_calculation_agree(batch, rows, defaults, decimal_commas, data):
    # One column at a time: a row with several oddities would hide a fault in handling one.
    for heading in data.draw(st.lists(st.sampled_from(list(ODD_CELLS)), min_size=3, max_size=3)):
        rows = [*rows, *(rows[0] | {heading: cell} for cell in ODD_CELLS[heading])]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(ODD_CELLS), delimiter=";")
    writer.writeheader()
    writer.writerows(rows)
    source = text.getvalue().replace(".", "," if decimal_commas else ".")
    source = source.replace("flow (cfs)", "flow") if data.draw(st.booleans()) else source
    assert_same(*both_ways(batch, source, **defaults))


def rows_left_to_the_calculation(batch, source, **parameters):
    spy = mock.patch.object(RowSolver, "_values", autospec=True, side_effect=RowSolver._values)
    with spy as one, mock.patch.object(run, "_ARRAYS_FROM_ROWS", 0):
        batch(source, **parameters)
    return one.call_count


@settings(max_examples=25)
@given(st.lists(USUAL_ROWS, min_size=1, max_size=8), DEFAULTS)
def test_the_arrays_answer_every_usual_row_themselves(batch, rows, defaults):
    defaults.pop("n", None)
    answers = json.loads(batch(rows, **defaults).content)["items"]
    usual = [
        row
        for row, answer in zip(rows, answers, strict=True)
        if answer["out_regime"] == "full" or (answer["out_depth_ratio"] or 1) < 0.4
    ]
    assert rows_left_to_the_calculation(batch, usual, **defaults) == 0


@pytest.fixture(scope="module")
def schedule(tmp_path_factory):
    path = tmp_path_factory.mktemp("schedule") / "pipes.csv"
    write_schedule(path, 1000)
    return path


def test_they_agree_across_chunks_of_a_realistic_schedule(batch, schedule, monkeypatch):
    monkeypatch.setattr(run, "_CHUNK_ROWS", 300)
    assert_same(*both_ways(batch, schedule.read_bytes(), units="us"))


@pytest.mark.parametrize("parameters", [{}, {"revision": 1}])
def test_few_rows_of_a_schedule_are_left_to_the_calculation(batch, schedule, parameters):
    assert 0 < rows_left_to_the_calculation(batch, schedule.read_bytes(), **parameters) < 50


def test_a_schedule_agrees_with_fluids_and_brentq(rows_of, schedule):
    rows = [row for row in rows_of(schedule.read_bytes(), units="us") if row["Manning's n"]]
    assert len(rows) > 100
    for row in rows:
        ours = {key.split()[0].removeprefix("out_"): cell for key, cell in row.items()}
        expected = plain_batch.solve(row)
        assert bool(ours["error"]) == ("error" in expected)
        numbers = {name: value for name, value in expected.items() if isinstance(value, float)}
        assert {name: float(ours[name]) for name in numbers} == pytest.approx(numbers, rel=1e-6)
