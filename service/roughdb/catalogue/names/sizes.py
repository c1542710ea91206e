"""A pipe's size and dimension ratio, as they stand among the words of a name."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from roughdb.units.parsing import QuantityError, read_quantity

_MARK = "dn|nb|nps|od|id|dia|diam|diameter|ø|φ"
_SIZE = re.compile(
    rf"(?:(?P<before>{_MARK}) )?(?P<number>(?:\d+ )?\d+/\d+|\d+(?:\.\d+)?)"
    rf"(?: (?P<unit>in|inch|inches|ft|mm|cm|m))?(?: (?P<after>{_MARK}))?"
)
_RATIO = re.compile(r"s?dr (\d+(?:\.\d+)?)")  # an impossible one is refused with the bore
_IMPLIED_UNITS = {"dn": "mm", "nps": "in"}
# A number with no unit is millimetres if no pipe is made in that many inches.
_LARGEST_INCH_SIZE = 144
_SMALL_METRIC_SIZES = (100, 110, 125, 140)
_YEARS = range(1801, 2100)
_SMALLEST_SIZE, _LARGEST_SIZE = 0.006, 6.0  # m; a number outside them is something else


class NamedSize(NamedTuple):
    diameter: float | None = None  # None where the number has no unit and could be inches or mm
    is_outside: bool = False
    sdr: float | None = None


def read_size(words: Sequence[str]) -> NamedSize | None:
    """The size or ratio that these words state, if they state just that.

    >>> read_size(["dn", "300"]).diameter, read_size(["18", "in"]).diameter
    (0.3, 0.4572)
    >>> read_size(["18"]).diameter, read_size(["sdr", "17.6"]).sdr, read_size(["class", "3"])
    (None, 17.6, None)
    """
    text = " ".join(words)
    if ratio := _RATIO.fullmatch(text):
        return NamedSize(sdr=float(ratio[1]))
    if not (size := _SIZE.fullmatch(text)):
        return None
    unit = size["unit"] or _IMPLIED_UNITS.get(size["before"] or size["after"])
    if not unit and size["number"].isdecimal():
        number = int(size["number"])
        if number in _YEARS and not (size["before"] or size["after"]):
            return None  # "CI 1950" may be a size or the year laid
        unit = "mm" if number > _LARGEST_INCH_SIZE or number in _SMALL_METRIC_SIZES else None
    if not unit:
        return NamedSize()
    try:
        diameter = read_quantity(f"{size['number']} {unit}", "length", None).si
    except QuantityError:
        return None
    if not _SMALLEST_SIZE <= diameter <= _LARGEST_SIZE:
        return None
    return NamedSize(diameter, is_outside="od" in (size["before"], size["after"]))
