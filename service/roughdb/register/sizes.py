"""Each pipe's shape and size, from whichever of diameter, width and height the register fills."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from roughdb.batch.arrays.numbers import Mask
from roughdb.files.tables import column_units as units
from roughdb.files.tables.cells import StoredCell
from roughdb.files.tables.loose_headings import Likeness, is_outside_diameter, preference, rules_out
from roughdb.files.tables.shape_words import SHAPES
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.register import remarks
from roughdb.register.columns import Column, grouped, says_nothing
from roughdb.register.draft import ColumnGuess, Guess, MappingDraft, is_placeholder, placeholders
from roughdb.register.remarks import Remark
from roughdb.register.shapes import read_shapes
from roughdb.units.definitions import System, Unit

_ORNAMENT = re.compile(r"^(dn|nb|nw|ø|⌀|φ|ei)\s*|\s*(dia(meter)?|ø|nb|dn)\.?$", re.IGNORECASE)
_BY = re.compile(r"\s*(?:[x×*]|(?<=\d{3})/(?=\d{3}))\s*", re.IGNORECASE)
_SAME = 1.02  # a width and height this close are one size
SMALLEST_SEWER = 0.035  # m; anything less in a column of millimetres is probably in inches
_SMALLEST_CONDUIT = 0.35  # m, the larger side of one that is not round: a 6 × 4 box is in feet
_SMALLEST_US_BOX = 0.6  # m; among inches, a box of 16 × 10 is as likely in feet
_MOST_BARRELS = 12


class Sizes(NamedTuple):
    """Each row's section, in metres. A round one has a diameter; another, a width and height."""

    shape: NDArray[np.str_]  # "" where it is not known
    diameter: Floats
    width: Floats
    height: Floats
    sdr: Floats
    barrels: Floats
    faults: dict[Remark, Mask]  # why a row has no section; the first that holds is given
    doubts: dict[Remark, Mask]
    system: System | None


class _Cells(NamedTuple):
    """A column of sizes. Row 0 of each array is a cell's first size; row 1 the 900 of 600x900."""

    bare: Floats
    si: Floats
    unit: Unit | None
    unreadable: Mask


class _Measured(NamedTuple):
    first: Floats
    second: Floats
    unit: Unit | None = None


def read_sizes(draft: MappingDraft, named: Floats, implied: NDArray[np.str_]) -> Sizes:
    """`named` and `implied` are the size and shape that each row's material gives, as in RCB."""
    faults = {each: np.zeros(draft.rows, bool) for each in _CELL_FAULTS}
    found = _find_columns(draft)
    measured, unit = {}, None
    for field in ("diameter", "width", "height"):
        measured[field] = _measure(draft, field, found[field], unit, faults)
        unit = unit or measured[field].unit
    size, other, _ = measured["diameter"]
    unlike_name = np.abs(np.log(size / named)) > 0.05
    size = np.where(np.isnan(size), named, size)
    width, height = measured["width"].first, measured["height"].first
    # "600x900" gives both; a lone size beside a height is the width, and beside a width the height.
    for pair in measured["width"], _Measured(size, other):
        paired = np.isfinite(pair.second)
        width, height = np.where(paired, pair.first, width), np.where(paired, pair.second, height)
    size = np.where(np.isfinite(other), np.nan, size)
    across = np.where(np.isnan(width) & np.isfinite(height), size, width)
    up = np.where(np.isnan(height) & np.isfinite(width), size, height)
    unequal = np.maximum(across, up) > _SAME * np.minimum(across, up)

    shape = read_shapes(draft, unequal)
    shape = np.where((shape == "") | (implied == "other"), implied, shape)
    if (unequal & (shape == "")).any() or draft.given("defaults", "shape"):
        question = Guess("", "asked", "What shape is a pipe whose width and height differ?")
        shape[unequal & (shape == "")] = draft.choice("defaults", "shape", question, SHAPES[1:])
    is_round = (shape == "circular") | (shape == "") & ~unequal
    lone = np.where(np.isfinite(size), size, np.where(unequal, np.nan, np.fmax(width, height)))
    has_size = np.isfinite(lone) | unequal
    # An egg is known by its height, unless that has a column of its own.
    lone_egg = (shape == "egg") & np.isnan(across + up) & np.isfinite(lone)
    is_width = np.isfinite(width) | np.isnan(height) & ("height" in draft.chosen)
    up = np.where(lone_egg, np.where(is_width, 1.5 * lone, lone), up)
    across = np.where(lone_egg, up / 1.5, across)
    is_tall = (shape == "egg") & (across > up) | (shape == "arch") & (across < up)
    across, up = np.where(is_tall, up, across), np.where(is_tall, across, up)

    is_us_box = (shape == "box") & (unit == units.SIZE_UNITS["in"])
    least = np.where(is_us_box, _SMALLEST_US_BOX, _SMALLEST_CONDUIT)
    faults[remarks.IMPLAUSIBLE_SIZE] |= ~is_round & (shape != "") & (np.maximum(across, up) < least)
    usable = np.where(is_round, np.isfinite(lone), np.isfinite(across + up))
    faults = {each: rows & ~(usable & is_round) for each, rows in faults.items()} | {
        remarks.NO_SIZE: ~has_size,
        remarks.UNKNOWN_SHAPE: shape == "other",
        remarks.UNCLEAR_SHAPE: unequal & ((shape == "") | is_round & ~usable),
        remarks.ONE_DIMENSION: ~usable,
    }
    usable &= ~np.logical_or.reduce(list(faults.values()))
    sdr = _counts(draft, "sdr", 5, 100)
    is_outside = (column := draft.chosen.get("diameter")) and is_outside_diameter(column.heading)
    return Sizes(
        np.where(is_round, np.where(usable, "circular", shape), shape),
        np.where(usable & is_round, lone, np.nan),
        np.where(usable & ~is_round, across, np.nan),
        np.where(usable & ~is_round, up, np.nan),
        sdr,
        np.nan_to_num(_counts(draft, "barrels", 1, _MOST_BARRELS), nan=1),
        faults,
        {
            remarks.ASSUMED_SIZE_UNIT: usable & any(draft.is_assumed("units", f) for f in measured),
            remarks.SIZES_DISAGREE: usable & is_round & (unequal | unlike_name),
            remarks.EGG_BY_HEIGHT: usable & lone_egg & ~is_width & np.isnan(height),
            remarks.OUTSIDE_DIAMETER: usable & is_round & np.isnan(sdr) & bool(is_outside),
        },
        unit.system if unit else None,
    )


_CELL_FAULTS = (
    remarks.UNCLEAR_SIZE_UNIT,
    remarks.MIXED_SIZE_UNITS,
    remarks.IMPLAUSIBLE_SIZE,
    remarks.UNREADABLE_SIZE,
)


def _parts(column: Column, cell: str) -> list[tuple[float, float, Unit | None]]:
    """A cell's one or two sizes. In "600x900 mm" the unit is that of both."""
    if isinstance(cell, StoredCell):
        return [column.quantity(cell, "length"), (np.nan, np.nan, None)]
    text = column.without_thousands(_ORNAMENT.sub("", cell.strip()[:60]))
    texts = _BY.split(text) if cell[-1:] != "x" else [cell]
    if len(texts) > 2:
        return [(np.nan, np.nan, None)] * 2
    first, second = (column.quantity(text, "length") for text in [*texts, ""][:2])
    if second[2] and not first[2]:
        first = (np.nan, first[0] * second[2].factor, second[2])
    return [first, second]


def _cells(column: Column) -> _Cells:
    distinct, indexes = grouped(column.cells)
    read = [_parts(column, cell) for cell in distinct]
    numbers = np.array([[part[:2] for part in parts] for parts in read], float).reshape(-1, 2, 2)
    own = Counter(unit for parts in read for _, _, unit in parts if unit)
    unreadable = np.isnan(numbers[:, 0]).all(axis=1) & ~np.array(
        list(map(says_nothing, distinct)), bool
    )
    bare, si = numbers[indexes].T
    return _Cells(bare, si, max(own, key=own.__getitem__, default=None), unreadable[indexes])


def _sample_sizes(column: Column) -> tuple[Counter[float], int]:
    """The bare sizes in a sample of the column, and how many of its cells hold any size."""
    sizes: Counter[float] = Counter()
    filled = 0
    for cell, rows in column.sample.most_common(200):
        bare, si, _ = _parts(column, cell)[0]
        if bare > 0 and not is_placeholder(bare):
            sizes[bare] += rows
        filled += rows if bare in sizes or si > 0 else 0
    return sizes, filled


def _find_columns(draft: MappingDraft) -> dict[str, ColumnGuess]:
    def merit(column: Column, field: str) -> float:
        sizes, filled = _sample_sizes(column)
        is_headed = column.likeness(field) >= Likeness.STRONG
        if sizes and not units.could_be_sizes(sizes, is_headed):
            return 0
        worth = 0.5 if is_outside_diameter(column.heading) else preference(column.heading)
        return filled * worth * (0.5, 0.7, 0.95, 1)[column.likeness(field)]

    found: dict[str, ColumnGuess] = {}
    merits = {}
    for field in ("height", "width", "diameter"):
        taken = [guess.column for guess in found.values()]
        scored = {each: merit(each, field) for each in draft.candidates(field) if each not in taken}
        best = max(scored, key=scored.__getitem__, default=None)
        merits[field] = scored[best] if best else 0
        found[field] = ColumnGuess()
        if best and merits[field]:
            found[field] = ColumnGuess.by_heading(best, field, "its values can be pipe sizes")
    if not any(merits.values()):
        for column in draft.free_columns():
            if not rules_out(column.heading, "diameter") and units.are_standard_sizes(
                _sample_sizes(column)[0]
            ):
                evidence = "Its values are standard pipe sizes."
                return found | {"diameter": ColumnGuess(column, "assumed", evidence)}
    elif merits["diameter"] * 3 < merits["width"] and merits["height"] * 2 > merits["width"]:
        evidence = "Width and height are filled far more often than any diameter."
        found["diameter"] = ColumnGuess(None, "sure", evidence)
    elif merits["width"] > merits["diameter"] and (diameter := found["diameter"].column):
        evidence = f"The width is a likelier size than {diameter.name}."
        if preference(diameter.heading) < 1:
            found["diameter"] = ColumnGuess(None, "assumed", evidence)
    for field in ("width", "height"):
        beside = found[field].column
        if beside and merits["diameter"] * 1.25 > merits[field] > merits["diameter"] * 0.7:
            sizes = _sample_sizes(beside)[0]
            if sizes and not units.could_be_sizes(sizes, is_headed=False) and len(sizes) > 8:
                evidence = f"{beside.name} holds no standard sizes, though most pipes have one."
                found[field] = ColumnGuess(None, "assumed", evidence)
    return found


def _measure(
    draft: MappingDraft,
    field: str,
    guess: ColumnGuess,
    beside: Unit | None,
    faults: dict[Remark, Mask],
) -> _Measured:
    """A column in metres. `beside` is the unit of the size column that was read before it."""
    if not (column := draft.column(field, guess)):
        return _Measured(*np.full((2, draft.rows), np.nan))
    bare, si, unit, unreadable = _cells(column)
    bare = draft.without_missing(field, bare, placeholders(bare[0]))
    sizes = np.where(si > 0, si, np.nan)
    if (positive := bare[bare > 0]).size:
        inferred = _unit(column, field, positive.tolist(), unit or beside)
        if unit := draft.unit(field, inferred, units.SIZE_UNITS, "length"):
            sizes = np.where(np.isnan(bare), sizes, np.round(bare * unit.factor, 9))
        else:
            faults[remarks.UNCLEAR_SIZE_UNIT] |= bare[0] > 0
    # Among pipes of 200 mm a 12 is not believed, though among services it is.
    middle = np.median(sizes[sizes > 0]) if (sizes > 0).any() else 0
    is_millimetres = unit == units.SIZE_UNITS["mm"] and middle >= 0.2
    least = np.where(is_millimetres & np.isfinite(bare), SMALLEST_SEWER, units.SMALLEST_SIZE)
    implausible = ((sizes < least) | (sizes > units.LARGEST_SIZE)).any(axis=0)
    faults[remarks.IMPLAUSIBLE_SIZE] |= implausible
    if unit and middle:
        is_foreign = np.isin(bare, units.foreign_sizes(unit, float(middle))).any(axis=0)
        if unit.system == "us" and is_foreign.mean() > 0.03:  # then 75 or 90 may be either
            is_foreign |= np.isin(bare, (63, 75, 80, 90, 125, 140, 180)).any(axis=0)
        faults[remarks.MIXED_SIZE_UNITS] |= is_foreign
        implausible |= is_foreign
    faults[remarks.UNREADABLE_SIZE] |= unreadable
    first, second = np.where(implausible, np.nan, sizes)
    return _Measured(first, second, unit)


def _unit(column: Column, field: str, sizes: list[float], beside: Unit | None) -> units.UnitGuess:
    guess = units.size_unit(sizes, units.length_unit_in(column.heading), beside)
    inches = units.size_unit(sizes)
    is_feet = guess.unit == units.SIZE_UNITS["ft"] and inches.unit == units.SIZE_UNITS["in"]
    if field == "diameter" and is_feet and np.median(sizes) >= 6:  # a box may well be so wide
        return units.UnitGuess(None, False, f"{inches.evidence} Its heading says ft. Which is it?")
    # Sizes in feet have halves and quarters among them.
    is_unsure_feet = guess.unit == units.SIZE_UNITS["ft"] and not guess.sure
    if field == "diameter" and is_unsure_feet and all(size.is_integer() for size in sizes):
        return units.UnitGuess(None, False, "Its sizes are small whole numbers. Are they codes?")
    return guess


def _counts(draft: MappingDraft, field: str, least: float, most: float) -> Floats:
    """A column of small numbers, which may be written as "SDR 11"."""

    def number(cell: str) -> float:
        found = re.fullmatch(r"(?:s?dr)?[ -]*(\d+(?:[.,]\d+)?)", cell.strip(), re.IGNORECASE)
        value = float(found[1].replace(",", ".")) if found else np.nan
        return value if least <= value <= most else np.nan

    fitting = (
        ColumnGuess.by_heading(column, field, "its values fit")
        for column in draft.candidates(field)
        if any(number(cell) > 0 for cell in column.sample)
    )
    if not (column := draft.column(field, next(fitting, ColumnGuess()))):
        return np.full(draft.rows, np.nan)
    cells, indexes = grouped(column.cells)
    return np.array(list(map(number, cells)), float)[indexes]
