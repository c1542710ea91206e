"""The units of this field: their spellings, and their exact factors to SI."""

import re
from typing import Literal, NamedTuple

System = Literal["si", "us"]
Dimension = Literal[
    "length",
    "area",
    "flow",
    "velocity",
    "stress",
    "temperature",
    "pressure",
    "head",
    "slope",
    "ratio",
    "age",
    "number",
]

FOOT = 0.3048
INCH = 0.0254
GALLON = 231 * INCH**3
DAY = 86_400
POUND_FORCE = 0.45359237 * 9.80665
METRE_OF_WATER = 9806.65  # Pa


class Unit(NamedTuple):
    symbol: str
    factor: float
    system: System | None = None
    zero: float = 0.0

    def to_si(self, number: float) -> float:
        if self.factor == 1:
            return number - self.zero
        return _tidy((number - self.zero) * self.factor)

    def from_si(self, number: float) -> float:
        if self.factor == 1:
            return number + self.zero
        return _tidy(number / self.factor + self.zero)


def _tidy(number: float) -> float:
    """Drop a conversion's last-bit noise, so that 24 in comes back as 24 and not 23.999…"""
    return float(f"{number:.15g}")


# Each unit with its other spellings, in the form that `find_unit` reduces text to.
_SPELLINGS: dict[Dimension, list[tuple[Unit, str]]] = {
    "length": [
        (Unit("m", 1, "si"), ""),
        (Unit("mm", 1e-3, "si"), ""),
        (Unit("cm", 1e-2, "si"), ""),
        (Unit("km", 1e3, "si"), ""),
        (Unit("um", 1e-6, "si"), "μm µm micron microns"),
        (Unit("ft", FOOT, "us"), "' ’ ′ lf"),
        (Unit("in", INCH, "us"), "ins \" ” “ ″ '' ′′"),
        (Unit("yd", 3 * FOOT, "us"), "yard yards"),
        (Unit("mi", 5280 * FOOT, "us"), "mile miles"),
        (Unit("millifeet", FOOT / 1000, "us"), "mft millifoot"),
    ],
    "area": [(Unit("m2", 1, "si"), "sqm"), (Unit("ft2", FOOT**2, "us"), "sqft sf")],
    "flow": [
        (Unit("m3/s", 1, "si"), "cms cumec cumecs m3s-1"),
        (Unit("L/s", 1e-3, "si"), "lps ls-1"),
        (Unit("L/min", 1e-3 / 60, "si"), "lpm"),
        (Unit("m3/min", 1 / 60, "si"), ""),
        (Unit("m3/h", 1 / 3600, "si"), "cmh"),
        (Unit("m3/d", 1 / DAY, "si"), "cmd"),
        (Unit("ML/d", 1e3 / DAY, "si"), "mld"),
        (Unit("ft3/s", FOOT**3, "us"), ""),
        (Unit("cfs", FOOT**3, "us"), "cusec cusecs"),
        (Unit("cfm", FOOT**3 / 60, "us"), "ft3/min"),
        (Unit("gpm", GALLON / 60, "us"), "gal/min usgpm"),
        (Unit("gpd", GALLON / DAY, "us"), "gal/d"),
        (Unit("MGD", 1e6 * GALLON / DAY, "us"), "mgal/d"),
    ],
    "velocity": [
        (Unit("m/s", 1, "si"), "mps ms-1"),
        (Unit("cm/s", 1e-2, "si"), ""),
        (Unit("mm/s", 1e-3, "si"), ""),
        (Unit("ft/s", FOOT, "us"), "fps f/s"),
    ],
    "stress": [
        (Unit("Pa", 1, "si"), "n/m2"),
        (Unit("lbf/ft2", POUND_FORCE / FOOT**2, "us"), "psf lb/ft2"),
    ],
    "temperature": [
        (Unit("degC", 1, "si"), "c °c ºc celsius"),
        (Unit("degF", 5 / 9, "us", 32), "f °f ºf fahrenheit"),
        (Unit("K", 1, "si", 273.15), "kelvin"),
    ],
    "pressure": [
        (Unit("kPa", 1e3, "si"), "kn/m2 kpag"),
        (Unit("bar", 1e5, "si"), "bars barg"),
        (Unit("MPa", 1e6, "si"), ""),
        (Unit("Pa", 1, "si"), ""),
        (Unit("psi", POUND_FORCE / INCH**2, "us"), "psig lb/in2 lbf/in2"),
    ],
    "slope": [
        (Unit("m/m", 1), "ft/ft ratio -"),
        (Unit("%", 1e-2), "percent pct ft/100ft m/100m"),
        (Unit("m/km", 1e-3), "‰ permille mm/m ft/1000ft m/1000m ft/kft"),
        (Unit("ft/mi", 1 / 5280), "ft/mile"),
        (Unit("in/ft", 1 / 12), ""),
    ],
    "ratio": [(Unit("%", 1e-2), "percent pct")],
    "age": [(Unit("years", 1), "y yr yrs year")],
    "number": [],
}
# A head is a height of water. It may be typed as a pressure, and a pressure as a head.
_SPELLINGS["head"] = _SPELLINGS["length"] + [
    (unit._replace(factor=unit.factor / METRE_OF_WATER), others)
    for unit, others in _SPELLINGS["pressure"]
]
_SPELLINGS["pressure"] += [
    (Unit("m", METRE_OF_WATER, "si"), "mh2o mwc"),
    (Unit("ft", FOOT * METRE_OF_WATER, "us"), "fth2o"),
]

_UNITS = {
    dimension: {
        spelling: unit
        for unit, others in spellings
        for spelling in [unit.symbol.lower(), *others.split()]
    }
    for dimension, spellings in _SPELLINGS.items()
}
_REDUCE = str.maketrans({"²": "2", "³": "3", "^": "", ".": "", " ": "", "\xa0": "", "\u202f": ""})
# The words of a unit that is written out, as loggers and reports do.
_SYMBOLS = {
    word: symbol
    for symbol, words in {
        "m": "meter meters metre metres",
        "mm": "millimeter millimeters millimetre millimetres",
        "cm": "centimeter centimeters centimetre centimetres",
        "km": "kilometer kilometers kilometre kilometres",
        "ft": "foot feet",
        "in": "inch inches",
        "l": "liter liters litre litres",
        "gal": "gallon gallons",
        "cu": "cubic",
        "/": "per",
        "s": "sec second",
        "min": "minute",
        "h": "hr hour",
        "d": "day",
    }.items()
    for word in words.split()
}
_WORD, _CUBIC = re.compile("[a-z]+"), re.compile("^cu(m|ft)")


def find_unit(text: str, dimension: Dimension) -> Unit | None:
    """
    >>> find_unit("M³/S", "flow").symbol, find_unit("feet per second", "velocity").symbol
    ('m3/s', 'ft/s')
    """
    units, spelling = _UNITS[dimension], text.lower()
    if unit := units.get(spelling) or units.get(spelling.translate(_REDUCE)):
        return unit
    in_symbols = _WORD.sub(lambda word: _SYMBOLS.get(word[0], word[0]), spelling)
    return units.get(_CUBIC.sub(r"\g<1>3", in_symbols.translate(_REDUCE)))


def unit_named(symbol: str, dimension: Dimension) -> Unit:
    return _UNITS[dimension][symbol.lower()]


def units_of(dimension: Dimension) -> list[Unit]:
    return [unit for unit, _ in _SPELLINGS[dimension]]


_BASE_SYMBOLS: dict[Dimension, tuple[str, str]] = {
    "length": ("m", "ft"),
    "area": ("m2", "ft2"),
    "flow": ("m3/s", "ft3/s"),
    "velocity": ("m/s", "ft/s"),
    "stress": ("Pa", "lbf/ft2"),
    "temperature": ("degC", "degF"),
    "pressure": ("kPa", "psi"),
    "head": ("m", "ft"),
}

# What a bare number means in each system. Dimensions not listed are the same in both.
BASE_UNITS: dict[System, dict[Dimension, Unit]] = {
    "si": {name: unit_named(si, name) for name, (si, _) in _BASE_SYMBOLS.items()},
    "us": {name: unit_named(us, name) for name, (_, us) in _BASE_SYMBOLS.items()},
}


def from_si(number: float, dimension: Dimension, system: System) -> float:
    unit = BASE_UNITS[system].get(dimension)
    return unit.from_si(number) if unit else number
