"""Each array path gives the cells that its calculation does, and does not leave it usual rows."""

import csv
import io
import json
import random
from unittest import mock

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from benchmarks import plain_batch
from benchmarks.pipe_schedule import SCHEDULES
from roughdb.batch import run
from roughdb.batch.rows import RowSolver

UNSHRUNK = [Phase.generate]  # shrinking a table takes minutes, and a failure names its row


def answered(batch, source, name, arrays, /, **parameters):
    """The items, and how many rows the calculation had to answer one by one."""
    spy = mock.patch.object(RowSolver, "_remembered", autospec=True, side_effect=RowSolver._values)
    with spy as one, mock.patch.object(run, "_ARRAYS_FROM_ROWS", 0 if arrays else 10**9):
        answer = batch(source, name, format="json", **parameters)
    return json.loads(answer.content)["items"], one.call_count


def left_after_agreeing(batch, source, name, /, **parameters):
    by_arrays, left = answered(batch, source, name, True, **parameters)
    one_by_one, _ = answered(batch, source, name, False, **parameters)
    for fast, slow in zip(by_arrays, one_by_one, strict=True):
        numbers = {key: value for key, value in slow.items() if isinstance(value, float)}
        assert fast == slow | {key: pytest.approx(v, rel=1e-7, abs=0) for key, v in numbers.items()}
    return left


def decimals(low, high):
    return st.integers(round(low * 10**4), round(high * 10**4)).map(lambda n: f"{n / 10**4:.4f}")


def one_of(*cells):
    return st.sampled_from(cells)


def without_one(cells, *unknowns):
    """Rows in which one of the unknowns is left empty."""
    rows = st.fixed_dictionaries(cells)
    return st.builds(lambda row, unknown: row | {unknown: ""}, rows, one_of(*unknowns))


DRAINS = one_of("RCP", "CMP", "pvc", "cmp-68x13-helical", "brick", "concrete", "CSP")
GRAVITY = {
    "material": DRAINS,
    "dia (in)": one_of("24", "18", "36") | decimals(15, 60),
    "slope (%)": decimals(0.1, 15),
    "flow (cfs)": decimals(0.3, 40),
    "length (ft)": one_of("", "10", "40", "300"),
    "note": st.just("x"),
}
MAINS = {
    "material": one_of("cast iron", "DI", "pvc", "steel", "PE100", "PCCP"),
    "year laid": one_of("", "1930", "1931", "2001"),
    "attack": one_of("", "moderate", "severe"),
    "lining": one_of("", "", "cement", "CIPP"),
    "dia (mm)": one_of("110", "150", "300", "305") | decimals(80, 900),
    "length (m)": decimals(5, 2000),
    "flow (L/s)": decimals(0.1, 300),
    "head loss (m)": decimals(0.5, 20),
    "minor_loss_coefficient": one_of("", "", "0", "0.01"),
}
GRAVITY_UNKNOWNS = ("note", "flow (cfs)", "slope (%)", "dia (in)")
MAIN_UNKNOWNS = ("head loss (m)", "flow (L/s)", "length (m)", "dia (mm)")
USUAL_ROWS = {
    "manning": without_one(GRAVITY | {"n": one_of("", "", "0.013", "0.02")}, *GRAVITY_UNKNOWNS),
    "colebrook-white": without_one(
        GRAVITY | {"ks (mm)": one_of("", "", "0", "1.5"), "material": one_of("RCP", "VC", "pvc")},
        *GRAVITY_UNKNOWNS,
    ),
    "hazen-williams": without_one(MAINS | {"c": one_of("", "", "90", "141.5")}, *MAIN_UNKNOWNS),
    "darcy-weisbach": without_one(MAINS | {"ks (mm)": one_of("", "", "0.1")}, *MAIN_UNKNOWNS),
    "select": st.fixed_dictionaries(
        {name: MAINS[name] for name in ("year laid", "attack", "lining", "dia (mm)")}
        | {"material": MAINS["material"] | DRAINS}
        | {"kind": one_of("", "hazen_williams_c", "roughness_height", "strickler_k")}
    ),
    "size": st.fixed_dictionaries(
        {
            "material": one_of("RCP", "pvc", "smooth HDPE", "VCP", "CMP"),
            "flow (cfs)": decimals(0.05, 3) | decimals(3, 400),
            "slope (%)": decimals(0.05, 12),
            "n": one_of("", "", "0.013"),
            "application": one_of("", "sanitary"),
            "jurisdiction": one_of("", "", "gb", "us-va"),
        }
    ),
}
CHOOSING = {
    "material": ["nothing", " ", '12" PVC', "315 PE100 SDR 11", "natural stream", "HDPE"],
    "source": ["fhwa-1980", "tm-5-820-4", "nobody"],
    "application": ["sanitary", "water"],
    "flow_condition": ["full"],
    "condition": ["bad"],
    "jurisdiction": ["de", "County"],
    "age": ["0", "45", "1962", "x"],
    "revision": ["1", "99"],
    "units": ["si", "us"],
}
WALLS = {"sdr": ["11", "35", "1.5"], "pipe_series": ["ips"]}
ODD_GRAVITY = {
    "slope (%)": ["", "0", "-1", "10", "11", "1:200"],
    "flow (cfs)": ["1e-9", "0.001", "0.004", "1e9", "0", "x", "40 L/s", "900"],
    "barrels": ["1", "2"],
}
ODD_SECTIONS = ODD_GRAVITY | WALLS | {
    "dia (in)": ["", "600 mm", "0.1", "400", "1,200", "7 1/2"],
    "length (ft)": ["0", "1e31"],
    "depth (in)": ["6", "18", "24", "99"],
    "velocity (ft/s)": ["5"],
    "sediment_depth (in)": ["2"],
    "shape": ["Circular", "box"],
    "solve_for": ["flow", "depth"],
}  # fmt: skip
HEIGHTS = {"ks (mm)": ["0", "30", "150", "900", "-1"], "temperature (C)": ["4", "80 F", "120"]}
ODD_MAINS = WALLS | {
    "dia (mm)": ["", "12 in", "5", "9000"],
    "flow (L/s)": ["", "0.01", "0.5", "5000", "0"],
    "head loss (m)": ["", "10 psi", "0"],
    "minor_loss_coefficient": ["3", "900", "-1"],
    "year laid": ["2190", "1850", "soon"],
    "series": ["pe100-sdr11", "A"],
    "solve_for": ["flow", "diameter"],
    "material": ["", *CHOOSING["material"]],
}
ODD_CELLS = {
    "manning": ODD_SECTIONS | {"n": ["0.13", "0.005", "0", "75"], "n_by_depth": ["akgiray"]},
    "colebrook-white": ODD_SECTIONS | HEIGHTS,
    "hazen-williams": ODD_MAINS | {"c": ["0.013", "200"]},
    "darcy-weisbach": ODD_MAINS | HEIGHTS,
    "select": {name: ODD_MAINS[name] for name in ("dia (mm)", "year laid")} | {"pick": ["low"]},
    "size": ODD_GRAVITY | HEIGHTS | {
        "max_depth_ratio": ["0.5", "0.9", "1"],
        "min_velocity": ["2 m/s"],
        "formula": ["colebrook-white"],
        "series": ["gb-sewers", "box-c1433", "nothing"],
        "sizes": ["12 in|18 in"],
        "shape": ["arch"],
        "sdr": ["35"],
    },
}  # fmt: skip
DEFAULTS = st.fixed_dictionaries(
    {},
    optional={
        "units": one_of("si", "US"),
        "material": st.just("concrete pipe"),
        "pick": st.just("low"),
        "revision": st.just(1),
        "year": st.just(2050),
    },
)


def as_csv(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, list({key: 0 for row in rows for key in row}), delimiter=";")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize("name", USUAL_ROWS)
@settings(max_examples=10, phases=UNSHRUNK)
@given(data=st.data(), defaults=DEFAULTS, decimal_commas=st.booleans())
def test_the_arrays_and_the_calculation_agree(batch, name, data, defaults, decimal_commas):
    rows, odd = (
        data.draw(st.lists(USUAL_ROWS[name], min_size=1, max_size=3)),
        CHOOSING | ODD_CELLS[name],
    )
    # One column at a time: a row with several oddities would hide a fault in handling one.
    for heading in data.draw(st.lists(one_of(*odd), min_size=4, max_size=4, unique=True)):
        rows = [*rows, *(rows[0] | {heading: cell} for cell in odd[heading])]
    source = as_csv(rows).replace(".", "," if decimal_commas else ".")
    source = source.replace("flow (cfs)", "flow") if data.draw(st.booleans()) else source
    left_after_agreeing(batch, source, name, **defaults)


@pytest.mark.parametrize("name", USUAL_ROWS)
@settings(max_examples=6, phases=UNSHRUNK)
@given(data=st.data(), defaults=DEFAULTS)
def test_the_arrays_answer_usual_rows_themselves(batch, name, data, defaults):
    """But for a diameter that falls between two figures, or that the catalogue refuses."""
    rows = data.draw(st.lists(USUAL_ROWS[name], min_size=2, max_size=5))
    rows = [row for row in rows if row.get("dia (in)", row.get("dia (mm)")) != ""]
    assert left_after_agreeing(batch, rows, name, **defaults) == 0


@pytest.mark.parametrize(
    ("name", "own"),
    [("manning", {"n": 0.02}), ("hazen-williams", {"c": 99}), ("size", {"n": 0.02})],
)
def test_a_default_number_yields_to_a_rows_material_here_too(batch, name, own):
    pipe = {"dia (mm)": 300, "slope": 0.01, "flow (L/s)": 20, "length (m)": 50}
    assert left_after_agreeing(batch, [pipe, pipe | {"material": "PVC"}], name, **own) == 0


@pytest.mark.parametrize(
    "fields",
    [
        {"material": "CMP"},
        {"material": "cmp-68x13-helical", "source": "fhwa-1980"},
        {"material": "cmp-75x25", "pick": "low"},
        {"material": "concrete pipe", "kind": "hazen_williams_c"},
        {"material": "cast iron", "kind": "hazen_williams_c", "age": 47, "attack": "severe"},
        {"material": "PCCP", "kind": "hazen_williams_c"},
    ],
    ids=lambda fields: fields["material"],
)
def test_figures_that_vary_with_size_agree_at_any_diameter(batch, fields):
    chance = random.Random(1)
    sizes = [f"{10 ** chance.uniform(1.6, 3.5):.2f} mm" for _ in range(250)]
    sizes += ["300 mm", "12 in", "75 mm", "48 in", "1200 mm", "24 in"]
    rows = [{"diameter": size} for size in sizes]
    assert left_after_agreeing(batch, rows, "select", **fields) == 0


@pytest.mark.parametrize("name", ["hazen-williams", "darcy-weisbach"])
def test_the_next_size_and_a_measured_roughness_agree(batch, name):
    chance = random.Random(1)
    mains = [
        {
            "length (m)": 800,
            "head loss (m)": chance.uniform(2.5, 4),
            "Q (L/s)": chance.uniform(30, 40),
        }
        for _ in range(10)
    ]
    assert left_after_agreeing(batch, mains, name, material="PE100", series="pe100-sdr11") == 0
    assert left_after_agreeing(batch, mains, name, diameter="250 mm") == 0


@pytest.fixture(scope="module")
def schedule(tmp_path_factory):
    def written(name, rows):
        path = tmp_path_factory.mktemp("schedule") / "pipes.csv"
        SCHEDULES[name](path, rows)
        return path.read_bytes()

    return written


@pytest.mark.parametrize("name", SCHEDULES)
def test_a_realistic_schedule_agrees_across_chunks_and_is_not_left(
    batch, schedule, name, monkeypatch
):
    monkeypatch.setattr(run, "_CHUNK_ROWS", 6)
    assert left_after_agreeing(batch, schedule(name, 120), name, units="us", revision=1) <= 2


def test_a_schedule_agrees_with_fluids_and_brentq(rows_of, schedule):
    rows = [row for row in rows_of(schedule("manning", 700), units="us") if row["Manning's n"]]
    assert len(rows) > 100
    for row in rows:
        ours = {key.split()[0].removeprefix("out_"): cell for key, cell in row.items()}
        expected = plain_batch.solve(row)
        assert bool(ours["error"]) == ("error" in expected)
        numbers = {name: value for name, value in expected.items() if isinstance(value, float)}
        assert {name: float(ours[name]) for name in numbers} == pytest.approx(numbers, rel=1e-6)
