import io
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook
from pytest import approx

from roughdb.calculations.inputs.readings_file import read_readings
from roughdb.hydraulics.fitting import student_t
from roughdb.problems import Problem
from tests.calculations.answers import codes, fields, message, printed
from tests.calculations.test_properties import SHAPES, between

PIPE = {"diameter": 0.45, "slope": 0.003, "units": "si"}
DEPTHS, VELOCITIES = (0.08, 0.12, 0.16, 0.21, 0.27, 0.31), (0.49, 0.68, 0.74, 0.9, 0.96, 1.05)
READINGS = [{"depth": y, "velocity": v} for y, v in zip(DEPTHS, VELOCITIES, strict=True)]


def exact(calc, body, depths, by="velocity"):
    rows = calc("rating-curve", **body, depths=depths)["rows"]
    return [{"depth": row["depth"], by: row[by]} for row in rows]


def test_six_readings_give_what_scipy_does(calc):
    answer = calc("fit-n", **PIPE, readings=READINGS)
    assert (answer["n"], answer["standard_error"]) == (printed("0.01401"), printed("0.00020"))
    assert answer["n_max"] - answer["n"] == approx(2.571 * answer["standard_error"], 1e-3)
    # At 0.08 m, A = 0.01913 m² and R = 0.04884 m.
    assert answer["readings"][0]["n"] == approx(0.04884 ** (2 / 3) * 0.003**0.5 / 0.49, 1e-3)
    assert codes(answer) == []


def test_an_error_in_the_slope_counts_by_half(calc):
    answer = calc("fit-n", **PIPE, readings=READINGS, slope_error="0.03%")
    assert answer["standard_error"] == approx(math.hypot(0.0002, 0.05 * 0.01401), 2e-3)


@pytest.mark.parametrize(("degrees", "t"), [(3, 3.182), (10, 2.228), (120, 1.98), (10**5, 1.96)])
def test_students_t_is_the_tables(degrees, t):
    assert student_t(degrees) == approx(t, abs=0.003)


@pytest.mark.parametrize("shape", [name for name in SHAPES if name != "lined"])
@settings(max_examples=4)
@given(n=between(0.009, 0.04), by=st.sampled_from(["flow", "velocity"]), barrels=st.integers(1, 2))
def test_exact_readings_give_back_their_n(calc, shape, n, by, barrels):
    section = {**SHAPES[shape], "slope": 0.002, "barrels": barrels, "units": "si"}
    answer = calc("fit-n", **section, readings=exact(calc, section | {"n": n}, [0.1, 0.4, 0.8], by))
    assert (answer["n"], answer["standard_error"]) == approx((n, 0), abs=1e-12)


def test_n_that_varies_with_depth_is_a_caution_until_it_is_allowed_for(calc):
    varying = {**PIPE, "n_by_depth": "bengtson"}
    readings = exact(calc, varying | {"n": 0.013}, [0.1, 0.2, 0.25, 0.3, 0.35, 0.4])
    assert "falls" in message(calc("fit-n", **PIPE, readings=readings), "n_trends_with_depth")
    answer = calc("fit-n", **varying, readings=readings)
    assert (answer["n"], codes(answer)) == (approx(0.013), [])


def test_readings_that_cannot_be_used_are_left_out_and_reported(calc):
    bad = [(0.45, 1), (0.9, 0.4), (0, 0), (0.1, -0.2), (None, 1), (0.1, 9999)]
    readings = [*READINGS, *({"depth": y, "velocity": v} for y, v in bad)]
    answer = calc("fit-n", **PIPE, readings=readings)
    assert (answer["n"], answer["readings_used"]) == (printed("0.01401"), 6)
    first, *others = answer["left_out"]
    assert (first["count"], first["where"], len(others)) == (2, "readings 7 and 8", 4)
    assert [one["n"] for one in answer["readings"][6:]] == [None] * 6
    assert "6 of 12" in message(answer, "readings_left_out")


def test_depths_in_the_wrong_unit_are_refused_as_all_surcharged(refused):
    problem = refused("fit-n", **PIPE, readings=[{"depth": 80, "velocity": 0.5}])
    assert fields(problem) == ["readings"] and "surcharged" in problem.detail


def test_one_gauging_has_no_error(calc):
    answer = calc("fit-n", **PIPE, readings=READINGS[:1])
    assert (answer["standard_error"], codes(answer)) == (None, ["poor_fit"])


def test_a_monitors_own_flows_show_up_a_wrong_size(calc):
    rows = calc("rating-curve", **PIPE, n=0.013, depths=[0.1, 0.15, 0.2])["rows"]
    readings = [{name: row[name] for name in ("depth", "velocity", "flow")} for row in rows]
    assert codes(calc("fit-n", **PIPE, readings=readings)) == []
    assert "readings_disagree" in codes(
        calc("fit-n", **PIPE | {"diameter": 0.9}, readings=readings)
    )


def test_a_material_is_only_compared(calc):
    answer = calc("fit-n", **PIPE, readings=READINGS, material="concrete")
    assert (answer["n"], answer["roughness"]["used"]) == (printed("0.01401"), False)


def workbook(rows):
    book, saved = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        b"depth (m),velocity (m/s)\n0.08,0.49\n",
        b"Site 4\n\nTime;Level [mm];Speed [m/s];Rain depth [mm]\n08:00;80;0,49;2\n",
        b"DateTime,MH4 DFINAL (cm),MH4 VFINAL (m/s),Velocity quality\n1/2/24 8:00,8,0.49,good\n",
        b"Time,Level,Velocity\n,mm,m/s\n08:00,80,0.49\n",
        b"Time,Depth (m),Velocity (m/s)\n08:00,0.08,0.49\nAverage,0.1,0.6\nTotal,0.2,1.2\n",
        b"level_mm\tvelocity_mps\n80\t0.49\n",
        b"Depth,Velocity\n80 mm,0.49 m/s\n",
        "Depth (m),Velocity (m/s),Temp (°C)\n0.08,0.49,12\n".encode("cp1252"),
        workbook([["Depth (mm)", "Velocity (m/s)"], [80, 0.49]]),
        b"DateTime,MP1\\UNIDEPTH,MP1\\VELOCITY\nMM/dd/yyyy,metres,meters/sec\n3/1/2024,0.08,0.49\n",
        b"Label,Level,Velocity\nUnits,m,m/s\nResolution,0.1,0.1\n\n3/1/2024 8:00 AM,0.08,0.49\n",
        b"TIMESTAMP,RECORD,Batt,Level_Avg,Vel_Avg\nTS,RN,Volts,m,m/s\n,,Min,Avg,Avg\n"
        b"2024-03-01 08:00,0,12.1,0.08,0.49\n",
    ],
    ids=range(12),
)
def test_a_file_is_read_as_loggers_write_it(calc, data):
    [reading] = calc("fit-n", **PIPE, readings=read_readings(data))["readings"]
    assert (reading["depth"], reading["velocity"]) == approx((0.08, 0.49))


def test_a_files_bad_rows_are_reported_by_line(calc):
    data = b"Depth (in),Flow (MGD)\n4,0.4\n\nERR,0.5\n5,#N/A\n6,0.9\n"
    [left_out] = calc("fit-n", **PIPE, readings=read_readings(data))["left_out"]
    assert left_out["where"] == "lines 4 and 5"


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (b"depth,velocity\n80,0.49\n", '"depth" has no unit'),
        (b"Level (mAOD),Velocity (m/s)\n31.2,0.49\n", "is not a unit of depth"),
        (b"A level (m),B level (m),Velocity (m/s)\n1,1,1\n", "could each be the depth"),
        (b"Time,Depth (m)\n08:00,0.1\n", "No column is the velocity or flow"),
        (b"Depth (mm);Flow (L/s)\n800;1.200\n", "Line 2"),
    ],
)
def test_a_file_that_could_be_misread_is_refused(data, said):
    with pytest.raises(Problem) as caught:
        read_readings(data)
    assert said in caught.value.detail
