"""Each pipe's slope: the one recorded, checked against its inverts and length, or else theirs."""

from typing import NamedTuple

import numpy as np

from roughdb.batch.arrays.numbers import Mask
from roughdb.catalogue.thresholds import STEEPEST_SLOPE
from roughdb.files.tables.column_units import (
    ONE_IN,
    SLOPE_UNITS,
    UnitGuess,
    length_unit_in,
    slope_unit,
    slope_unit_in,
)
from roughdb.files.tables.loose_headings import Likeness
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.register import remarks
from roughdb.register.columns import Column
from roughdb.register.draft import ColumnGuess, MappingDraft, placeholders
from roughdb.register.inverts import read_inverts
from roughdb.register.lengths import (
    LENGTH_UNITS,
    LengthColumns,
    is_one_scale,
    unit_by_ratio,
    usual_ratio,
)
from roughdb.register.remarks import Remark
from roughdb.register.sizes import Sizes
from roughdb.units.definitions import System

_FLATTEST, _STEEPEST = 1e-4, 1.0
_AGREEMENT = 0.25  # the share by which a slope may differ from its inverts'
_LEVEL_ERROR = 0.02  # m, that rounding may put in a fall
_APART = 30  # a slope this many times the usual one is rare, unless it is in another unit
_COARSE = 0.01  # the step of a slope kept as a ratio to two places, or as whole per cent
_TELLING_ROWS = 20
_HIGHEST_GRADE = 5  # of a pipe's condition


class Slopes(NamedTuple):
    slope: Floats  # negative where it is adverse; NaN where there is none to believe
    length: Floats  # m
    faults: dict[Remark, Mask]  # why a row has no usable slope; the first that holds is given
    doubts: dict[Remark, Mask]


def read_slopes(draft: MappingDraft, sizes: Sizes, measured: Floats) -> Slopes:
    """`measured` is the length of each row's line in metres."""
    system = sizes.system
    fall = read_inverts(draft)
    columns = LengthColumns(draft, measured, system)
    runs = [each for each in (columns.recorded, measured, columns.drawn) if np.isfinite(each).any()]
    # Until the units are settled, fall and length are taken to be in one.
    recorded, unclear = _recorded_slopes(
        draft, fall / (runs[0] if runs else np.nan), sizes.diameter
    )
    with np.errstate(all="ignore"):
        implied = np.where(fall * recorded > 0, fall / recorded, np.nan)
    levels = _level_unit(draft, columns, implied, system)
    if np.isfinite(fall).any():
        levels = levels._replace(unit=draft.unit("inverts", levels, LENGTH_UNITS, "length"))
    factor = levels.unit.factor if levels.unit else np.nan
    lengths = columns.in_metres(implied * factor, levels)
    computed = fall * factor / lengths.metres

    margin = _AGREEMENT * np.abs(recorded) + _LEVEL_ERROR / lengths.metres + _FLATTEST
    disagrees = np.abs(recorded - computed) > margin
    # A per cent typed among ratios, or the reverse, is out by about a hundred times.
    with np.errstate(all="ignore"):
        other_unit = np.abs(np.abs(np.log10(recorded / computed)) - 2) < 0.35
    other_unit &= np.abs(fall * factor) > _LEVEL_ERROR  # so small a fall proves nothing
    is_wild = (np.abs(recorded) > _STEEPEST) | (np.abs(recorded) < _FLATTEST)
    replaced = other_unit | is_wild & disagrees | _rounded_off(recorded, computed)
    replaced &= (computed >= _FLATTEST) & (computed < _STEEPEST)
    from_inverts = (np.isnan(recorded) | replaced) & np.isfinite(computed)
    mixed = _like_those_in_another_unit(recorded, computed, other_unit & replaced)
    mixed |= _in_a_second_cluster(np.where(np.isnan(computed), recorded, np.nan))
    slope = np.where(from_inverts, computed, recorded)
    implausible = np.where(from_inverts, np.abs(slope) > _STEEPEST, is_wild)
    contested = np.zeros(draft.rows, bool)
    checked = np.count_nonzero(np.isfinite(recorded + computed))
    if checked >= _TELLING_ROWS and np.count_nonzero(disagrees & ~replaced) * 2 > checked:
        # In one ratio the lengths are at fault, and under a vague heading the levels may be rims.
        are_inverts = not draft.is_assumed("columns", "upstream_invert")
        is_either = are_inverts and not usual_ratio(recorded, computed)
        contested = from_inverts | is_either & (disagrees | np.isnan(computed) & (recorded > 0))
    slope = np.where(implausible | mixed | contested, np.nan, slope)
    is_unit_assumed = any(draft.is_assumed("units", each) for each in ("slope", "second_slope"))
    return Slopes(
        slope,
        lengths.metres,
        {
            remarks.CONTESTED_SLOPE: contested,
            remarks.MIXED_SLOPE_UNITS: mixed,
            remarks.IMPLAUSIBLE_SLOPE: implausible,
            remarks.UNCLEAR_SLOPE_UNIT: np.isnan(slope)
            & (unclear | (lengths.unclear | (levels.unit is None)) & np.isfinite(fall)),
            remarks.NO_SLOPE: np.isnan(slope),
            remarks.ADVERSE_SLOPE: slope < 0,
            remarks.FLAT_SLOPE: slope == 0,
        },
        {
            remarks.ASSUMED_SLOPE_UNIT: (slope > 0) & ~from_inverts & is_unit_assumed,
            remarks.SLOPE_DISAGREES: disagrees & ~from_inverts & np.isfinite(slope),
            remarks.SLOPE_REPLACED: replaced & np.isfinite(slope),
            remarks.LENGTH_DISAGREES: from_inverts & lengths.disputed & (slope > 0),
            remarks.DRAWN_LENGTH: from_inverts & lengths.only_drawn & (slope > 0),
            remarks.STEEP_SLOPE: slope > STEEPEST_SLOPE,
        },
    )


def _rounded_off(recorded: Floats, computed: Floats) -> Mask:
    """Rows whose slope is their inverts', in a column that keeps too few digits to be of use."""
    steps = recorded[np.isfinite(recorded)] / _COARSE
    is_coarse = len(steps) >= _TELLING_ROWS and np.mean(np.abs(steps - steps.round()) < 1e-4) > 0.95
    error = np.abs(recorded - computed)
    rows: Mask = is_coarse & (error < _COARSE) & (error > 0.05 * computed)
    return rows


def _like_those_in_another_unit(recorded: Floats, computed: Floats, other_unit: Mask) -> Mask:
    """Rows with no inverts whose slope is like those shown to be in another unit."""
    checked: Mask = np.isfinite(recorded + computed)
    if other_unit.sum() < max(3, 0.03 * checked.sum()):
        return np.zeros(len(recorded), bool)
    if np.median(recorded[other_unit] / computed[other_unit]) < 1:
        return ~checked & (recorded > 0) & (recorded <= float(recorded[other_unit].max()))
    return ~checked & (recorded >= float(recorded[other_unit].min()))


def _in_a_second_cluster(slopes: Floats) -> Mask:
    """Where many slopes are far flatter or steeper than most, those near them may be too."""
    if not len(known := slopes[slopes > 0]):
        return slopes > 0
    many, times = max(3, 0.05 * len(known)), slopes / np.median(known)
    is_flat = (times > 0) & (times < 1 / _APART)
    too_flat: Mask = (times > 0) & (times < 2 / _APART) & (is_flat.sum() >= many)
    too_steep: Mask = (times > _APART / 2) & ((times > _APART).sum() >= many)
    return too_steep | too_flat


def _level_unit(
    draft: MappingDraft, lengths: LengthColumns, implied: Floats, system: System | None
) -> UnitGuess:
    known = lengths.known_unit.unit if lengths.known_unit else None
    metres = lengths.recorded * known.factor if known else lengths.measured
    if unit := unit_by_ratio(usual_ratio(metres, implied), LENGTH_UNITS.values()):
        return UnitGuess(unit, True, f"In {unit.symbol} they agree with the slopes and lengths.")
    if column := draft.chosen.get("upstream_invert"):
        unit = column.quantities("length").unit or length_unit_in(column.heading)
        if unit and unit.symbol in LENGTH_UNITS:  # not the "in" of INVERT_IN
            return UnitGuess(unit, True, f"The column says {unit.symbol}.")
    # A GIS fills a length column in the map's metres, even where levels are in feet.
    if known and not (system and is_one_scale(metres, lengths.measured)):
        if system and known.system != system:
            question = f"The lengths are in {known.symbol}, unlike the sizes. Are these in m or ft?"
            return UnitGuess(None, False, question)
        system, basis = known.system, "lengths"
    elif system or not np.isfinite(lengths.measured).any():
        basis = "sizes"
    else:
        return UnitGuess(None, False, "No size or length shows the units. Are these in m or ft?")
    unit = LENGTH_UNITS["ft" if system == "us" else "m"]
    return UnitGuess(unit, False, f"They are taken to match the {basis}.")


def _recorded_slopes(draft: MappingDraft, computed: Floats, sizes: Floats) -> tuple[Floats, Mask]:
    """The slopes in one or two columns, and the rows whose slope is in a unit that is not known."""
    slopes, unclear = np.full(draft.rows, np.nan), np.zeros(draft.rows, bool)
    for field in ("slope", "second_slope"):
        if not (column := draft.column(field, _find_column(draft, np.isnan(slopes), computed))):
            continue
        bare, found, _ = column.quantities("slope")
        bare = draft.without_missing(field, bare, _missing(bare))
        bare, found = (np.where(each == 0, np.nan, each) for each in (bare, found))
        if np.isfinite(bare).any():
            unit = draft.unit(
                field, _unit(column, np.abs(bare), computed, sizes), SLOPE_UNITS, "slope"
            )
            if unit:
                converted = 1 / bare if unit == ONE_IN else np.round(bare * unit.factor, 12)
                found = np.where(np.isnan(bare), found, converted)
            unclear |= np.isfinite(bare) & (unit is None)
        if (found < 0).sum() > max(2, 4 * int((found > 0).sum())):
            found = -found  # this register writes a fall as negative
        slopes = np.where(np.isnan(slopes), found, slopes)
    return slopes, unclear


def _missing(numbers: Floats) -> list[float]:
    """A pipe may fall at 1 in 99, or rise at 1 %, but not many will."""
    many = max(2, 0.02 * len(numbers))
    return [
        value
        for value in placeholders(numbers)
        if value not in (99, -1) or np.count_nonzero(numbers == value) >= many
    ]


def _positive(column: Column) -> Floats:
    bare = column.quantities("slope").bare
    return np.where(np.isin(np.round(bare, 6), _missing(bare)), np.nan, np.abs(bare))


def _unit_by_inverts(numbers: Floats, computed: Floats) -> UnitGuess | None:
    computed = np.abs(computed)
    scaled = [unit for unit in SLOPE_UNITS.values() if unit != ONE_IN]
    unit = unit_by_ratio(usual_ratio(computed, numbers), scaled)
    # Where every pipe falls 1 in 100, or 10 %, both fit; a slope's own unit is then the likelier.
    with np.errstate(all="ignore"):
        unit = unit or unit_by_ratio(usual_ratio(computed, 1 / numbers), [ONE_IN])
    rows = np.count_nonzero(np.isfinite(numbers + computed))
    if not unit or rows < min(3, int(np.isfinite(numbers).sum())):
        return None
    return UnitGuess(unit, True, f"So it agrees with the inverts and lengths of {rows:,} pipes.")


def _unit(column: Column, numbers: Floats, computed: Floats, sizes: Floats) -> UnitGuess:
    if by_inverts := _unit_by_inverts(numbers, computed):
        return by_inverts
    values, sized = numbers[np.isfinite(numbers)].tolist(), sizes[np.isfinite(numbers + sizes)]
    size = [float(np.median(sized))] if len(sized) else []
    stated, falls = slope_unit_in(column.heading), _falls_with_size(numbers, sizes)
    return slope_unit(values, stated, column.heading, falls, *size)


def _falls_with_size(numbers: Floats, sizes: Floats) -> bool:
    """Whether larger pipes clearly have the smaller numbers, as they do unless those are 1 in n."""
    both = np.isfinite(numbers + sizes)
    logs = np.log([numbers[both], sizes[both]])
    if both.sum() < 20 or (np.ptp(logs, axis=1) < 1e-6).any():
        return False
    return bool(np.corrcoef(logs)[0, 1] * np.sqrt(both.sum()) < -2)


def _find_column(draft: MappingDraft, lacking: Mask, computed: Floats) -> ColumnGuess:
    """The column that gives a slope to most of the rows that lack one."""

    def merit(column: Column) -> float:
        numbers, own = _positive(column), np.nan_to_num(column.quantities("slope").si) != 0
        filled = int((lacking & (np.isfinite(numbers) | own)).sum())
        if _unit_by_inverts(numbers, computed):
            return 2 * filled
        is_headed = column.likeness("slope") >= Likeness.STRONG
        if not is_headed and np.nanmedian(np.append(numbers, 0)) < 30 and len(column.heading) > 2:
            return 0  # a "fall" may be in metres
        return 0 if _holds_grades(column, numbers) else filled

    best = max(draft.candidates("slope"), key=merit, default=None)
    if not best or not merit(best):
        return ColumnGuess()
    if _unit_by_inverts(_positive(best), computed):
        return ColumnGuess(best, "sure", "Its values agree with the inverts and lengths.")
    return ColumnGuess.by_heading(best, "slope", "its values can be slopes")


def _holds_grades(column: Column, numbers: Floats) -> bool:
    """A "grade" of 1 to 5 is the pipe's condition."""
    values = numbers[np.isfinite(numbers)]
    could_be = "grade" in column.heading.lower() and not slope_unit_in(column.heading)
    return bool(could_be and len(values) and np.isin(values, range(_HIGHEST_GRADE + 1)).all())
