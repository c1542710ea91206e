"""Each pipe's length: as recorded, else as measured along its line, else as drawn."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from roughdb.batch.arrays.numbers import Mask
from roughdb.files.tables.column_units import UnitGuess, length_unit_in
from roughdb.files.tables.loose_headings import Likeness
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.register.columns import Column
from roughdb.register.draft import ColumnGuess, MappingDraft, placeholders
from roughdb.units.definitions import System, Unit, unit_named
from roughdb.units.formatting import rounded

LENGTH_UNITS = {name: unit_named(name, "length") for name in ("m", "ft", "km", "cm", "mm")}
_DEGREES = 0.05  # a usual pipe is less than this long only in degrees
# Manholes are 90 to 120 m apart at most, so a tenth of pipes is about that long.
_LONG_PIPES = {"m": (0.0, 230.0), "ft": (190.0, math.inf)}
# True length over drawn: one unit, or feet beside metres, with a map's stretch of up to double.
_DRAWING_SCALES = ((0.28, 0.33), (0.5, 1.1), (1.9, 3.6))
_TELLING_ROWS = 30


class Lengths(NamedTuple):
    metres: Floats
    unclear: Mask  # there is a length, but its unit is not known
    only_drawn: Mask  # and nothing checks the drawing's scale
    disputed: Mask


def usual_ratio(above: Floats, below: Floats) -> float | None:
    """The ratio between two columns, where most rows that have both agree on it."""
    with np.errstate(all="ignore"):
        ratios = above / below
    ratios = ratios[np.isfinite(ratios) & (ratios > 0)]
    if not len(ratios):
        return None
    middle = float(np.median(ratios))
    return middle if np.mean(np.abs(ratios / middle - 1) < 0.25) >= 0.5 else None


def is_one_scale(lengths: Floats, measured: Floats) -> bool:
    """Whether they follow the lines so closely that the GIS must have filled them in."""
    ratios = (lengths / measured)[np.isfinite(lengths + measured)]
    return len(ratios) > 2 and bool(np.median(np.abs(ratios / np.median(ratios) - 1)) < 0.002)


def unit_by_ratio(ratio: float | None, units: Iterable[Unit]) -> Unit | None:
    fitting = (unit for unit in units if ratio and 0.8 < ratio / unit.factor < 1.25)
    return next(fitting, None)


def _hardly_varies(column: Column) -> bool:
    bare = column.quantities("length").bare
    if len(lengths := bare[bare > 0]) < _TELLING_ROWS:
        return False
    return bool(np.quantile(lengths, 0.9) < 1.05 * np.quantile(lengths, 0.1))


def _odd_length(lengths: Floats, unit: Unit) -> float | None:
    """The length that a tenth of the pipes exceed, if no network's would in this unit."""
    if len(known := lengths[np.isfinite(lengths)]) < _TELLING_ROWS:
        return None
    long, (least, most) = float(np.quantile(known, 0.9)), _LONG_PIPES[unit.symbol]
    return None if least <= long <= most else long


class LengthColumns:
    """The lengths as written. Their units are settled later, since a slope can check them."""

    def __init__(self, draft: MappingDraft, measured: Floats, system: System | None) -> None:
        """`measured` is the true length of each row's line, where the file has geometry."""
        self._draft, self.measured, self._system = draft, measured, system
        self.drawn = measured
        has_lines = np.isfinite(measured).any()
        drawn = ColumnGuess(None, "sure", "Lengths are measured along the file's own lines.")
        self.drawn = self._read("drawn_length", drawn if has_lines else self._find("drawn_length"))
        self.recorded = self._read("length", self._find("length"))
        self.known_unit = self._known_unit()

    def _find(self, field: str) -> ColumnGuess:
        def merit(column: Column) -> float:
            filled = np.count_nonzero(column.quantities("length").filled)
            unit = length_unit_in(column.heading)
            suits = 0.9 if unit and unit.system != self._system else 1
            if _hardly_varies(column):  # the length of one section of pipe, or a longitude
                suits *= 0.1 * (column.likeness(field) >= Likeness.STRONG)
            return float(filled * suits * (0, 0.4, 0.95, 1)[column.likeness(field)])

        merits = {column: merit(column) for column in self._draft.candidates(field)}
        ranked = sorted(filter(merits.get, merits), key=merits.__getitem__, reverse=True)
        guesses = [self._judged(column, field) for column in ranked] or [ColumnGuess()]
        return next((guess for guess in guesses if guess.column), guesses[0])

    def _judged(self, best: Column, field: str) -> ColumnGuess:
        bare = best.quantities("length").bare
        is_tiny = (bare > 0).any() and np.median(bare[bare > 0]) < _DEGREES
        if is_tiny and length_unit_in(best.heading) != LENGTH_UNITS["km"]:
            return ColumnGuess(None, "sure", f"{best.name} is in degrees, and is not used.")
        scale = usual_ratio(self.measured, bare) or 1
        is_stretched = all(abs(scale / each.factor - 1) > 0.03 for each in LENGTH_UNITS.values())
        if is_stretched and is_one_scale(np.where(bare > 0, bare, np.nan), self.measured):
            return ColumnGuess(None, "sure", f"{best.name} is stretched by a map, and is not used.")
        ratio = usual_ratio(bare, self.drawn) or 0
        is_rare = (bare > 0).sum() * 4 < np.isfinite(self.drawn).sum()
        if is_rare and not any(low < ratio < high for low, high in _DRAWING_SCALES):
            return ColumnGuess(
                None, "assumed", f"{best.name} is seldom filled, and unlike the lines."
            )
        if best.likeness(field) < Likeness.STRONG and np.isfinite(self.measured).any():
            return ColumnGuess()
        return ColumnGuess.by_heading(best, field, "its values are lengths")

    def _read(self, field: str, guess: ColumnGuess) -> Floats:
        if not (column := self._draft.column(field, guess)):
            return np.full(self._draft.rows, np.nan)
        bare, si, unit = column.quantities("length")
        numbers = np.where(np.isnan(bare), si / unit.factor, bare) if unit else bare
        missing = [value for value in placeholders(numbers) if not 0 < value < 999]
        numbers = self._draft.without_missing(field, numbers, missing)
        return np.where(numbers > 0, numbers, np.nan)

    def _known_unit(self) -> UnitGuess | None:
        """The recorded length's unit, if the person, the geometry or the heading gives it."""
        if not (column := self._draft.chosen.get("length")):
            return None
        if given := LENGTH_UNITS.get((self._draft.given("units", "length") or "").lower()):
            return UnitGuess(given, True, "")
        if unit := unit_by_ratio(usual_ratio(self.measured, self.recorded), LENGTH_UNITS.values()):
            return UnitGuess(unit, True, f"In {unit.symbol} it agrees with the file's lines.")
        if unit := column.quantities("length").unit or length_unit_in(column.heading):
            return UnitGuess(unit, True, f"The column says {unit.symbol}.")
        return None

    def in_metres(self, implied: Floats, levels: UnitGuess) -> Lengths:
        """`implied` is each row's fall over its recorded slope; `levels` the inverts' unit."""
        draft, usual = self._draft, levels.unit or LENGTH_UNITS["m"]
        usual = LENGTH_UNITS["ft" if usual.system == "us" else "m"]
        recorded = np.full(draft.rows, np.nan)
        if "length" in draft.chosen:
            guess = self.known_unit or self._unstated_unit(usual)
            fitting = unit_by_ratio(usual_ratio(implied, self.recorded), LENGTH_UNITS.values())
            if fitting and not self.known_unit:
                guess = UnitGuess(fitting, levels.sure, "So it agrees with the slopes and inverts.")
            if unit := draft.unit("length", guess, LENGTH_UNITS, "length"):
                recorded = self.recorded * unit.factor
        drawn, is_checked = self.measured, True
        if "drawn_length" in draft.chosen:
            guess = self._drawn_unit(np.where(np.isnan(recorded), implied, recorded), usual)
            unit = draft.unit("drawn_length", guess, LENGTH_UNITS, "length")
            drawn = self.drawn * (unit.factor if unit else np.nan)
            is_checked = guess.sure or unit != guess.unit
        if draft.is_open("units", "length"):  # the levels' unit is then as doubtful
            drawn = recorded
        metres = np.where(np.isnan(recorded), drawn, recorded)
        return Lengths(
            metres,
            unclear=np.isnan(metres) & np.isfinite(np.fmax(self.recorded, self.drawn)),
            only_drawn=np.isnan(recorded) & (not is_checked),
            disputed=(recorded > 2 * drawn) | (drawn > 2 * recorded),
        )

    def _unstated_unit(self, usual: Unit) -> UnitGuess:
        """Sizes are often converted to millimetres while lengths stay in feet."""
        is_as_drawn = 0.5 < (usual_ratio(self.recorded, self.drawn) or 0) < 1.1
        is_doubted = usual.system == "si" and "upstream_invert" in self._draft.chosen
        if is_doubted and not is_as_drawn and (long := _odd_length(self.recorded, usual)):
            question = f"A tenth of the pipes are longer than {rounded(long, 3)}. Is that m or ft?"
            return UnitGuess(None, False, question)
        return UnitGuess(usual, False, "It is taken to match the sizes.")

    def _drawn_unit(self, true: Floats, usual: Unit) -> UnitGuess:
        """A drawn length is in the map's unit, and Web Mercator stretches it by up to half."""
        if scale := usual_ratio(true, self.drawn):
            exact = (unit for unit in LENGTH_UNITS.values() if abs(scale / unit.factor - 1) < 0.03)
            unit = next(exact, Unit(f"{rounded(scale, 3)} m", float(rounded(scale, 3))))
            return UnitGuess(unit, True, "At this scale it agrees with the other lengths.")
        if long := _odd_length(self.drawn, usual):
            question = (
                f"A tenth of the pipes are drawn longer than {rounded(long, 3)}, which is odd in "
                f'{usual.symbol}. Is it m, ft, or a stretched unit such as "0.75 m"?'
            )
            return UnitGuess(None, False, question)
        evidence = (
            "Nothing checks it. If the map is in Web Mercator, give the cosine of the latitude, "
            'as "0.75 m".'
        )
        return UnitGuess(usual, False, evidence)
