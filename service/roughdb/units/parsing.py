"""Reading a typed quantity ("24 in", "0.5%", "1 in 200") as an SI float."""

import re
from typing import NamedTuple

from roughdb import limits
from roughdb.problems import listed, quoted
from roughdb.units.definitions import BASE_UNITS, Dimension, System, Unit, find_unit, units_of


class QuantityError(ValueError):
    """Its text follows the field's name: "diameter" + " 24 has no unit. Write …"."""


class Quantity(NamedTuple):
    si: float
    unit: Unit | None  # as typed; None for a bare number


_NUMBER = r"[+-]?(?:\d[\d.,]*|[.,]\d+)(?:e[+-]?\d+)?"
_NUMBER_AND_UNIT = re.compile(rf"({_NUMBER})\s*(.*)", re.ASCII | re.IGNORECASE | re.DOTALL)
_USUAL = re.compile(
    r"(\d+(?:\.\d+)?) ?([A-Za-z][A-Za-z3/]*|%)", re.ASCII
)  # a short cut for "600 mm"
_FRACTION = re.compile(r"(?:(\d+)[ -]+)?(\d+)/(\d+)\s*(\D.*)", re.ASCII)
_FEET_AND_INCHES = re.compile(r"(\d+)\s*(?:'|’|ft)[ -]*(\d[\d./ -]*(?:\"|”|in))", re.ASCII | re.I)
_NOMINAL_SIZE = re.compile(r"DN[ -]?(\d+)(?: ?mm)?", re.ASCII | re.IGNORECASE)
_ONE_IN = re.compile(rf"({_NUMBER})\s*(?::|/|in)\s*({_NUMBER})", re.ASCII | re.IGNORECASE)
_THOUSANDS_OR_DECIMALS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}", re.ASCII)
_GROUPED_BY_COMMAS = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", re.ASCII)
_GROUPED_BY_POINTS = re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+,\d*", re.ASCII)
_TYPOGRAPHY = str.maketrans(
    {"−": "-", "\xa0": " ", "\u202f": " ", "½": " 1/2", "¼": " 1/4", "¾": " 3/4"}
)

EXAMPLES: dict[Dimension, str] = {
    "length": '"24 in" or "600 mm"',
    "area": '"3 ft2" or "0.3 m2"',
    "flow": '"3 cfs" or "40 L/s"',
    "velocity": '"3 ft/s" or "1 m/s"',
    "stress": '"2 Pa" or "0.04 psf"',
    "temperature": '"20 C" or "68 F"',
    "pressure": '"60 psi" or "400 kPa"',
    "head": '"2 m" or "5 psi"',
    "slope": '0.005, "0.5%" or "1:200"',
    "ratio": '0.8 or "80%"',
    "age": "30",
    "number": "0.013",
}


def read_quantity(typed: object, dimension: Dimension, system: System | None) -> Quantity:
    """A number or text, as SI. A bare number is read in `system`, and refused without one.

    >>> read_quantity('24"', "length", None).si, read_quantity("1 in 200", "slope", None).si
    (0.6096, 0.005)
    """
    if isinstance(typed, str):
        number, unit = _read_text(typed, dimension)
    elif isinstance(typed, (int, float)) and not isinstance(typed, bool):
        number, unit = typed, None
    else:
        raise QuantityError(f"must be a number or text, such as {EXAMPLES[dimension]}.")
    if number and not limits.SMALLEST_NUMBER <= abs(number) <= limits.LARGEST_NUMBER:
        raise QuantityError(
            f"must be a finite number between {limits.SMALLEST_NUMBER:g} and "
            f"{limits.LARGEST_NUMBER:g} in size."
        )
    if unit:
        return Quantity(unit.to_si(float(number)), unit)
    if dimension not in BASE_UNITS["si"]:
        return Quantity(float(number), None)
    if system is None:
        raise QuantityError(
            f"{number:g} has no unit. Write {EXAMPLES[dimension]}, or set units to us or si."
        )
    return Quantity(BASE_UNITS[system][dimension].to_si(float(number)), None)


def _read_text(typed: str, dimension: Dimension) -> tuple[float, Unit | None]:
    if len(typed) > limits.NAME_CHARACTERS:
        raise QuantityError(f"is longer than {limits.NAME_CHARACTERS} characters.")
    if (usual := _USUAL.fullmatch(typed)) and (unit := find_unit(usual[2], dimension)):
        return float(usual[1]), unit
    text = (typed if typed.isascii() else typed.translate(_TYPOGRAPHY)).strip()
    if dimension == "slope" and (ratio := _ONE_IN.fullmatch(text)):
        return _divide(read_number(ratio[1]), read_number(ratio[2]), typed), None
    if dimension in ("length", "head") and (mixed := _FEET_AND_INCHES.fullmatch(text)):
        inches, inch = _read_text(mixed[2], dimension)
        return 12 * int(mixed[1]) + inches, inch
    if "/" in text and (fraction := _FRACTION.fullmatch(text)):
        whole, above, below, symbol = fraction.groups()
        number = float(whole or 0) + _divide(float(above), float(below), typed)
    elif plain := _NUMBER_AND_UNIT.fullmatch(text):
        number, symbol = read_number(plain[1]), plain[2]
    elif dimension == "length" and (nominal := _NOMINAL_SIZE.fullmatch(text)):
        number, symbol = float(nominal[1]), "mm"
    else:
        example = "a plain number" if dimension == "number" else EXAMPLES[dimension]
        raise QuantityError(f"{quoted(typed)} is not a number. Write {example}.")
    if not symbol:
        return number, None
    # The hyphen of "24-inch" is no part of the unit.
    if unit := find_unit(symbol.removeprefix("-"), dimension):
        return number, unit
    known = [unit.symbol for unit in units_of(dimension)]
    advice = f"Use {listed(known)}." if known else "Write a plain number."
    raise QuantityError(f"{quoted(typed)} has a unit that does not fit here. {advice}")


def _divide(above: float, below: float, typed: str) -> float:
    if below == 0:
        raise QuantityError(f"{quoted(typed)} divides by zero.")
    return above / below


def read_number(text: str) -> float:
    """Digits with a decimal point or comma. What could be read in two ways is refused.

    >>> read_number("0,013"), read_number("1,200.5"), read_number("1.200,5")
    (0.013, 1200.5, 1200.5)
    """
    digits = text
    if "," in text:
        if _THOUSANDS_OR_DECIMALS.fullmatch(text):
            raise QuantityError(
                f"{quoted(text)} is ambiguous. Write {text.replace(',', '')} for thousands, "
                f"or {text.replace(',', '.')} for a decimal."
            )
        if _GROUPED_BY_COMMAS.fullmatch(text):
            digits = text.replace(",", "")
        elif _GROUPED_BY_POINTS.fullmatch(text):
            digits = text.replace(".", "").replace(",", ".")
        else:
            digits = text.replace(",", ".")
    try:
        return float(digits)
    except ValueError:
        raise QuantityError(f"{quoted(text)} is not a number.") from None
