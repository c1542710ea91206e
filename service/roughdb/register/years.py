"""When each pipe was laid: from years, dates, milliseconds since 1970, or ages."""

import re

import numpy as np

from roughdb.catalogue.thresholds import EARLIEST_YEAR, LATEST_YEAR, OLDEST_AGE
from roughdb.files.tables.loose_headings import Likeness
from roughdb.files.tables.years import year_in
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.register.columns import Column, grouped
from roughdb.register.draft import ColumnGuess, MappingDraft

_DAY_MS = 86_400_000
_SPREADSHEET_1970 = 25_569  # days
_EASTMOST_ZONE_MS = 13 * 3_600_000  # New Year's Day begins this long before it does in Greenwich


def read_years(draft: MappingDraft) -> tuple[Floats, Floats]:
    """Each row's year laid, and its age where that is recorded instead."""
    years, ages = np.full((2, draft.rows), np.nan)
    if column := draft.column("year_laid", _find_years(draft)):
        years = _years(column)
        years = draft.without_missing("year_laid", years, _placeholders(years))
        years = np.where((years >= EARLIEST_YEAR) & (years <= LATEST_YEAR), years, np.nan)
    fitting = (
        ColumnGuess.by_heading(column, "age", "its values can be ages")
        for column in draft.candidates("age")
        if np.isfinite(_ages(column)).any()
    )
    if column := draft.column("age", next(fitting, ColumnGuess())):
        ages = draft.without_missing("age", _ages(column), ())
    return years, ages


def _ages(column: Column) -> Floats:
    bare, own, _ = column.quantities("age")
    ages = np.fmax(bare, own)
    return np.where((ages >= 0) & (ages <= OLDEST_AGE), ages, np.nan)


def _years(column: Column) -> Floats:
    cells, indexes = grouped(column.cells)
    numbers = np.array([_number(cell) for cell in cells], float)
    dated = [year_in(cells[at]) if odd else None for at, odd in enumerate(np.isnan(numbers))]
    years = _numbers_as_years(numbers)
    return np.where(np.isnan(numbers), np.array(dated, float), years)[indexes]


def _number(cell: str) -> float:
    found = re.fullmatch(
        r"(?:/Date\()?(-?\d{1,15})(?:[.,]0{1,2}|[.,]0{4,}|(?<=\d{5})\.\d+)?(?:\)/)?", cell.strip()
    )
    return float(found[1]) if found else np.nan


def _numbers_as_years(numbers: Floats) -> Floats:
    """The whole column is in one way of counting."""
    sizes = np.abs(numbers[np.nan_to_num(numbers) != 0])
    usual = np.median(sizes) if len(sizes) else 0
    if usual <= 9999:
        return numbers
    if 1.7e7 < usual < 2.2e7 or 1.7e13 < usual < 2.2e13:  # 19650301, perhaps with a time
        return np.floor(numbers / (1e4 if usual < 1e8 else 1e10))
    if usual < 80_000:
        ms = (numbers - _SPREADSHEET_1970) * _DAY_MS
    elif usual > 1e8:
        ms = numbers * (1 if usual > 1e10 else 1000) + _EASTMOST_ZONE_MS
    else:
        return numbers * np.nan
    known = (np.abs(ms) < 1e14) & (np.abs(numbers) > 1)
    years = np.where(known, ms, 0).astype("datetime64[ms]").astype("datetime64[Y]").astype(float)
    return np.where(known, years + 1970, np.where(np.isnan(numbers), np.nan, 0))


def _placeholders(years: Floats) -> list[float]:
    """Databases count from 1900 or 1800. It is a real year only where its neighbours are too."""
    present = set(np.unique(years[np.isfinite(years)]).tolist())
    starts = present & {1753, 1800, 1801, 1899, 1900, 1901}
    others = present - starts
    lone = [year for year in starts if not any(abs(other - year) <= 12 for other in others)]
    return sorted([*(lone if len(present) > 3 else ()), *present & {0, -1, 9999}])


def _find_years(draft: MappingDraft) -> ColumnGuess:
    def merit(column: Column) -> float:
        if not any(cell[-1].isdigit() or cell[0].isdigit() for cell in column.sample):
            return 0
        years = _years(column)
        years = years[(years >= EARLIEST_YEAR) & (years <= LATEST_YEAR)]
        if column.likeness("year_laid") >= Likeness.STRONG:
            return draft.rows + len(years) if len(years) else 0
        # Under a bare "date", years that are all recent are those of data entry.
        is_plain = column.heading.lower() in ("year", "yr")
        return len(years) if is_plain or np.count_nonzero(years < 1995) * 10 > len(years) else 0

    best = max(draft.candidates("year_laid"), key=merit, default=None)
    if not best or not merit(best):
        return ColumnGuess()
    return ColumnGuess.by_heading(best, "year_laid", "its values are years or dates")
