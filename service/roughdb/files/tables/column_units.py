"""The unit of a column of bare numbers, judged from all its values and from its heading.

Each unit is scored by the log of how likely the values would be in it. The weights are ours, and
say only what is common in a pipe network.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from statistics import median
from typing import NamedTuple

from roughdb.files.tables.headers import split_unit
from roughdb.files.tables.loose_headings import plain_words
from roughdb.problems import listed
from roughdb.units.definitions import INCH, Unit, find_unit, unit_named
from roughdb.units.formatting import rounded

ONE_IN = Unit("1 in", 1)  # a slope given by its run: 200 for 1 in 200
SIZE_UNITS = {name: unit_named(name, "length") for name in ("mm", "in", "m", "cm", "ft")}
SLOPE_UNITS = {
    "%": unit_named("%", "slope"),
    "ratio": Unit("ratio", 1),
    "per mille": Unit("per mille", 1e-3),
    "1 in": ONE_IN,
}
SMALLEST_SIZE, LARGEST_SIZE = 0.012, 8.0  # m: a half-inch service, and a storage tunnel

_COMMON_MM = {100, 110, 150, 160, 200, 225, 250, 300, 315, 375, 400, 450, 500, 525, 600}
_OTHER_MM = {20, 25, 32, 40, 50, 63, 75, 80, 90, 125, 140, 175, 180, 280, 350, 355, 630, 710}
_OTHER_MM |= {*range(675, 1201, 75), *range(700, 2001, 100), *range(1350, 3601, 150)}
_COMMON_INCHES = {4, 6, 8, 10, 12, 15, 16, 18, 24}
_OTHER_INCHES = {0.75, 1, 1.25, 1.5, 2, 2.5, 3, 14, 20, 21, 27, 33, *range(30, 145, 6)}
_COMMON, _STANDARD, _CONVERTED, _ODD, _RARE, _IMPOSSIBLE = 0.0, -1.5, -2.5, -4.0, -6.0, -10.0
_UNIT_ODDS = {"mm": 0.0, "in": 0.0, "m": -1.0, "cm": -3.0, "ft": -3.0}
_HEADING_ODDS = 6.0
_TELLING_VALUES = 8  # sizes repeat, so more rows than this are no further evidence

_USUAL_SLOPE, _USUAL_SIZE = 0.007, 0.3
_SPREAD_OF_CITIES, _SPREAD_OF_PIPES = 0.8, 1.2  # of the log of a slope
_FLAT_SLOPE, _SPREAD_OF_FLAT, _MANY_SLOPES = 0.0025, 0.7, 20
_SLOPE_ODDS = {"%": 0.0, "ratio": 0.0, "per mille": -3.0, "1 in": -0.5}
_PER_MILLE_LANDS = re.compile("gefae?ll|neigung|verhang|helling|fald|fall$|lutning|spadek|kalte")
_ONE_IN_NOTE = re.compile(r"(\b|_)(1|one)[ _]*(in|:|/|on)", re.IGNORECASE)
_SURE, _LIKELY = 3.0, 1.0  # by how much the best score must lead


class UnitGuess(NamedTuple):
    unit: Unit | None  # None where the evidence does not settle it
    sure: bool
    evidence: str


def length_unit_in(heading: str) -> Unit | None:
    """
    >>> [length_unit_in(text).symbol for text in ("Diam_m", "Size (in)", "DIAMETERMM")]
    ['m', 'in', 'mm']
    """
    name, note = split_unit(heading)
    *before, last = plain_words(name).split() or [""]
    joined = re.search("(mm|inch(es)?|feet|ft|metres|meters)$", last)
    spellings = (note, last if before else "", joined[0] if joined else "")
    return next(filter(None, (find_unit(each, "length") for each in spellings)), None)


def slope_unit_in(heading: str) -> Unit | None:
    """
    >>> slope_unit_in("SLOPE_PCT").symbol, slope_unit_in("Grade (1 in X)").symbol
    ('%', '1 in')
    """
    words = plain_words(heading)
    if _ONE_IN_NOTE.search(heading):
        return ONE_IN
    if "‰" in heading or re.search(r"p(ro|er) ?mil|\bm km|mm m\b", words):
        return SLOPE_UNITS["per mille"]
    if "%" in heading or re.search(r"pct|perc|proz|\bpc\b|\bper$|100 ?(ft|m)", words):
        return SLOPE_UNITS["%"]
    if re.search(r"\b(m m|ft ?(per )?ft|ratio|decimal)\b", words):
        return SLOPE_UNITS["ratio"]
    return find_unit(split_unit(heading)[1], "slope")


def size_odds(value: float, unit: Unit) -> float:
    """The log of how common a pipe of this size is, among those measured in this unit."""
    metres = value * unit.factor
    millimetres, inches = round(metres * 1000, 1), round(metres / INCH, 1 if metres > 0.05 else 2)
    own, common, other = (
        (inches, _COMMON_INCHES, _OTHER_INCHES)
        if unit.system == "us"
        else (millimetres, _COMMON_MM, _OTHER_MM)
    )
    if own in common:
        return _COMMON
    if own in other:
        return _STANDARD if 0.075 <= metres <= 1.6 else _CONVERTED
    if (
        unit.system == "si"
        and round(inches) in _COMMON_INCHES
        and abs(inches - round(inches)) < 0.06
    ):
        return _CONVERTED
    if 0.075 <= metres <= 2.0:
        return _ODD
    return _RARE if SMALLEST_SIZE <= metres <= LARGEST_SIZE else _IMPOSSIBLE


def mean_size_odds(counts: Mapping[float, int], unit: Unit) -> float:
    return sum(size_odds(size, unit) * rows for size, rows in counts.items()) / sum(counts.values())


def could_be_sizes(counts: Mapping[float, int], is_headed: bool) -> bool:
    """Under a clear heading any plausible sizes will do; else most must be standard ones."""
    best = max(mean_size_odds(counts, unit) for unit in SIZE_UNITS.values())
    return best > (_RARE - 1 if is_headed else _STANDARD)


def are_standard_sizes(counts: Mapping[float, int]) -> bool:
    """Whether the values could hardly be anything but pipe sizes."""
    if len(counts) < 4 or sum(counts.values()) < 20:
        return False
    return max(mean_size_odds(counts, SIZE_UNITS[name]) for name in ("mm", "in")) > _STANDARD / 2


def foreign_sizes(unit: Unit, middle: float) -> list[float]:
    """The numbers that belong to another unit, in a column whose middle size is so many metres.

    >>> 36 in foreign_sizes(SIZE_UNITS["mm"], 0.3), 150 in foreign_sizes(SIZE_UNITS["in"], 0.2)
    (True, True)
    """
    if unit == SIZE_UNITS["mm"] and middle >= 0.1:
        inches = _COMMON_INCHES | _OTHER_INCHES
        return [size for size in inches - _OTHER_MM if 4 <= size <= 84]
    if unit == SIZE_UNITS["in"] and middle < 1.5:
        return [*_COMMON_MM, *(size for size in _OTHER_MM if size > 180)]
    return []


def size_unit(
    values: Iterable[float], stated: Unit | None = None, beside: Unit | None = None
) -> UnitGuess:
    """The unit of a column of pipe sizes, which are above zero.

    `stated` is the unit in its heading, and `beside` that of the table's other sizes.

    >>> size_unit([200, 250, 300], SIZE_UNITS["m"]).unit.symbol, size_unit([8, 12]).unit.symbol
    ('mm', 'in')
    """
    counts = Counter(values)
    weight = min(counts.total(), _TELLING_VALUES)
    scores = {
        unit: (_SURE if unit == beside else _UNIT_ODDS[name])
        + weight * mean_size_odds(counts, unit)
        for name, unit in SIZE_UNITS.items()
    }
    commonest = [rounded(size) for size in sorted(size for size, _ in counts.most_common(3))]
    seen = (
        f"Its commonest {'sizes are' if len(counts) > 1 else 'size is'} {listed(commonest, 'and')}"
    )
    # Only sizes that no pipe has can overrule a heading: 30 and 60 may really be centimetres.
    is_huge = stated == SIZE_UNITS["cm"] and median(counts.elements()) >= 150
    if stated and not is_huge and mean_size_odds(counts, stated) > _RARE + 0.5:
        return UnitGuess(stated, True, f"{seen}, and its heading says {stated.symbol}.")
    guess = _best(scores, stated, seen)
    is_unusual = guess.unit in (SIZE_UNITS["ft"], SIZE_UNITS["cm"]) and guess.unit != beside
    return guess._replace(sure=False) if is_unusual and not stated else guess


def slope_unit(
    values: Iterable[float],
    stated: Unit | None = None,
    heading: str = "",
    falls_with_size: bool = False,
    size: float = _USUAL_SIZE,
) -> UnitGuess:
    """The unit of a column of slopes, which are above zero, where no inverts can check it.

    `size` is that of the middle pipe, in metres: large pipes are laid flatter.

    >>> slope_unit([0.08, 0.5, 1.5]).unit.symbol, slope_unit([150, 200, 80]).unit.symbol
    ('%', '1 in')
    """
    slopes = sorted(values)
    middle = median(slopes)
    slopes = [each for each in slopes if 1 / 15 < each / middle < 15] or slopes  # in its unit
    variance = _SPREAD_OF_CITIES**2 + _SPREAD_OF_PIPES**2 / len(slopes)
    odds = {SLOPE_UNITS[name]: each for name, each in _SLOPE_ODDS.items()}
    if _PER_MILLE_LANDS.search(plain_words(heading)):
        odds[SLOPE_UNITS["per mille"]] = 0.0
    if middle < 30 or falls_with_size:  # no network's usual pipe falls 1 in 30
        odds[ONE_IN] -= _SURE
    if stated:
        same = (unit for unit in odds if (unit.factor, unit is ONE_IN) == _scale(stated))
        odds.setdefault(stated := next(same, stated), 0.0)

    flatter = (min(max(size, 0.15), 2) / _USUAL_SIZE) ** 0.5

    def oddness(unit: Unit) -> float:
        usual = math.log(flatter * slope_in(unit, middle) / _USUAL_SLOPE) ** 2 / (2 * variance)
        if len(slopes) < _MANY_SLOPES:
            return usual
        # Even in a hilly town, the flattest tenth of the pipes is laid near the least grade.
        flat = slope_in(unit, slopes[len(slopes) * (9 if unit == ONE_IN else 1) // 10])
        return (usual + math.log(flatter * flat / _FLAT_SLOPE) ** 2 / (2 * _SPREAD_OF_FLAT**2)) / 2

    scores = {unit: each - oddness(unit) for unit, each in odds.items()}
    guess = _best(scores, stated, f"Its middle value is {rounded(middle)}")
    could_be_per_mille = guess.unit == ONE_IN and not stated and middle < 100
    return guess._replace(sure=False) if could_be_per_mille else guess


def _scale(unit: Unit) -> tuple[float, bool]:
    return unit.factor, unit == ONE_IN


def slope_in(unit: Unit, value: float) -> float:
    return 1 / value if unit == ONE_IN else value * unit.factor


def _best(scores: dict[Unit, float], stated: Unit | None, seen: str) -> UnitGuess:
    if stated in scores:
        scores[stated] += _HEADING_ODDS
    best, second, *_ = sorted(scores, key=scores.__getitem__, reverse=True)
    lead = scores[best] - scores[second]
    if lead < _LIKELY:
        return UnitGuess(None, False, f"{seen}. Is that {best.symbol} or {second.symbol}?")
    if stated:
        joint = "and" if stated == best else "though"
        return UnitGuess(best, lead >= _SURE, f"{seen}, {joint} its heading says {stated.symbol}.")
    return UnitGuess(best, lead >= _SURE, f"{seen}, which is usual in {best.symbol}.")
