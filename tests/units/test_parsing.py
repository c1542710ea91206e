import math

import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from roughdb.units.definitions import from_si, units_of
from roughdb.units.parsing import EXAMPLES, QuantityError, read_quantity

# How pint spells our symbols, where it differs; and each dimension's SI unit.
PINT = {
    "in": "inch", "millifeet": "ft/1000", "m2": "m**2", "ft2": "ft**2", "m3/s": "m**3/s",
    "m3/min": "m**3/min", "m3/h": "m**3/hour", "m3/d": "m**3/day", "ML/d": "megaliter/day",
    "ft3/s": "ft**3/s", "cfs": "ft**3/s", "cfm": "ft**3/min", "gpm": "gallon/min",
    "gpd": "gallon/day", "MGD": "1e6*gallon/day", "lbf/ft2": "lbf/ft**2", "%": "percent",
    "in/ft": "inch/ft",
}  # fmt: skip
SI = {
    "length": "m", "area": "m**2", "flow": "m**3/s", "velocity": "m/s", "stress": "Pa",
    "slope": "dimensionless", "ratio": "dimensionless",
}  # fmt: skip


def test_every_factor_agrees_with_pint():
    registry = pint.UnitRegistry()
    for dimension, si in SI.items():
        for unit in units_of(dimension):
            one = registry.Quantity(f"1*{PINT.get(unit.symbol, unit.symbol)}")
            assert unit.to_si(1) == pytest.approx(one.to(si).magnitude, rel=1e-13), unit
    for unit in units_of("temperature"):
        expected = registry.Quantity(300, unit.symbol).to("degC").magnitude
        assert unit.to_si(300) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("typed", "dimension", "si"),
    [
        ("24 in", "length", 0.6096),
        ('24"', "length", 0.6096),
        ("24”", "length", 0.6096),
        ("24-inch", "length", 0.6096),
        (" 24 IN. ", "length", 0.6096),
        ("600mm", "length", 0.6),
        ("600\xa0MM", "length", 0.6),
        ("0,6 m", "length", 0.6),
        ("1,200.5 mm", "length", 1.2005),
        ("1-1/2 in", "length", 0.0381),
        ("1½ in", "length", 0.0381),
        ("5' 6\"", "length", 1.6764),
        ("5 ft 6 in", "length", 1.6764),
        ("3 cfs", "flow", 3 * 0.3048**3),
        ("40 l/S", "flow", 0.04),
        ("10 m³/h", "flow", 10 / 3600),
        ("2 mgd", "flow", 2e6 * 0.003785411784 / 86400),
        ("500 GPM", "flow", 500 * 0.003785411784 / 60),
        ("68 °F", "temperature", 20),
        (0.005, "slope", 0.005),
        ("5e-3", "slope", 0.005),
        ("0.5%", "slope", 0.005),
        ("−0,5 %", "slope", -0.005),
        ("5 m/km", "slope", 0.005),
        ("1:200", "slope", 0.005),
        ("1/200", "slope", 0.005),
        ("1 IN 200", "slope", 0.005),
        ("1/4 in/ft", "slope", 1 / 48),
        ("30 years", "age", 30),
    ],
)
def test_a_quantity_is_read_as_people_type_it(typed, dimension, si):
    assert read_quantity(typed, dimension, None).si == pytest.approx(si, rel=1e-14)


@pytest.mark.parametrize(
    ("typed", "dimension", "says"),
    [
        (24, "length", "24 has no unit"),
        ("24", "length", "24 has no unit"),
        ("1,200 mm", "length", "ambiguous"),
        ("1:1,200", "slope", "ambiguous"),
        ("3 cfs", "length", "does not fit"),
        ("1.2.3 m", "length", "not a number"),
        ("1 200 mm", "length", "does not fit"),
        ("1:0", "slope", "divides by zero"),
        ("NaN", "number", "not a number"),
        ("inf", "number", "not a number"),
        (math.nan, "number", "finite"),
        ("1e999", "number", "finite"),
        (10**400, "number", "finite"),
        (True, "number", "must be a number"),
        ([1], "number", "must be a number"),
        ("1" * 10_000, "number", "longer than"),
    ],
)
def test_what_is_unclear_is_refused(typed, dimension, says):
    with pytest.raises(QuantityError, match=says):
        read_quantity(typed, dimension, None)


def test_a_bare_number_is_in_the_system_given():
    assert read_quantity(2, "length", "us").si == 0.6096
    assert read_quantity(2, "length", "si").si == 2


@given(st.integers(1, 480))
def test_nominal_sizes_survive_the_trip(inches):
    metres = read_quantity(f"{inches} in", "length", None).si
    assert metres == read_quantity(f"{inches * 254 / 10} mm", "length", None).si
    assert from_si(metres, "length", "us") == pytest.approx(inches / 12, rel=1e-14)
    assert inches % 3 or from_si(metres, "length", "us") == inches / 12


PIECES = ["0", "1", "24", "999", ".", ",", "/", ":", "-", "e", "308", " ", "in", "'", '"', "%", "½"]


@settings(max_examples=1500)
@given(
    st.one_of(st.text(), st.lists(st.sampled_from(PIECES)).map("".join), st.floats()),
    st.sampled_from(list(EXAMPLES)),
)
def test_any_input_is_a_finite_number_or_a_refusal(typed, dimension):
    try:
        assert math.isfinite(read_quantity(typed, dimension, "us").si)
    except QuantityError as error:
        assert str(error).endswith(".")


@pytest.mark.parametrize(
    ("typed", "dimension", "si"),
    [
        ("DN300", "length", 0.3),
        ("dn 1200", "length", 1.2),
        ("1 psi", "pressure", 6894.757),  # NIST SP 811
        ("2,5 bar", "pressure", 250_000),
        ("10 m", "pressure", 98_066.5),
        ("1 psi", "head", 2.30666 * 0.3048),
        ("98.0665 kPa", "head", 10),
        ("3 ft", "head", 0.9144),
    ],
)
def test_nominal_sizes_pressures_and_heads(typed, dimension, si):
    assert read_quantity(typed, dimension, None).si == pytest.approx(si, rel=1e-5)


def test_a_bare_pressure_is_in_kilopascals_or_psi():
    assert read_quantity(400, "pressure", "si").si == 400_000
    assert read_quantity(1, "pressure", "us").si == pytest.approx(6894.757)


@pytest.mark.parametrize(
    ("typed", "dimension", "si"),
    [
        ("10 feet per second", "velocity", 3.048),
        ("2 m s-1", "velocity", 2),
        ("5 litres per second", "flow", 0.005),
        ("60 cubic metres per minute", "flow", 1),
        ("1 cubic feet/sec", "flow", 0.3048**3),
        ("2 per cent", "slope", 0.02),
        ("2 ft per 100 ft", "slope", 0.02),
    ],
)
def test_a_unit_may_be_written_out(typed, dimension, si):
    assert read_quantity(typed, dimension, None).si == pytest.approx(si)
