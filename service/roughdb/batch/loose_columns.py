"""Columns whose heading only suggests a field, such as INST_YR, and whose values bear it out."""

import re
from collections import Counter
from collections.abc import Callable, Collection

from roughdb.batch.optional_columns import NOTHING
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.thresholds import EARLIEST_YEAR, LATEST_YEAR, OLDEST_AGE
from roughdb.files.tables.headers import split_unit
from roughdb.files.tables.headings import Heading, Vocabulary
from roughdb.files.tables.loose_headings import Likeness, is_outside_diameter, likeness
from roughdb.files.tables.shape_words import shape_named
from roughdb.files.tables.table import Table
from roughdb.files.tables.years import year_in

_NUMBER = re.compile(r"(?:s?dr[ -]*)?(\d+)(?:[.,]\d+)?", re.IGNORECASE)
_SAMPLE_ROWS = 1000
_SHARE_THAT_FITS = 0.6
# The same thing said in another way, which makes a loosely headed column needless.
_SAID_BY = {"year_laid": ("age",), "age": ("year_laid",), "sdr": ("dr",)}


def loose_columns(
    table: Table,
    free: Collection[int],
    wanted: Collection[str],
    vocabulary: Vocabulary,
    catalogue: Catalogue,
) -> dict[int, Heading]:
    """Of the `free` columns, the best for each of the `wanted` fields that has one."""
    fits: dict[str, Callable[[str], object]] = {
        "lining": catalogue.names.read_lining,
        "shape": shape_named,
        "year_laid": lambda cell: EARLIEST_YEAR <= (year_in(cell) or _whole(cell)) <= LATEST_YEAR,
        "age": lambda cell: 0 <= _whole(cell) <= OLDEST_AGE,
        "sdr": lambda cell: 5 <= _whole(cell) <= 100,
        "outside_diameter": lambda cell: cell[0].isdigit(),
    }
    found: dict[int, Heading] = {}
    for field, fit in fits.items():
        taken = {heading.field for heading in found.values()}
        others = (each for each in _SAID_BY.get(field, ()) if each in vocabulary.dimensions)
        if field not in wanted or any(each in taken or each not in wanted for each in others):
            continue
        merits = {
            at: _rows_that_fit(table, at, fit)
            for at in free
            if at not in found
            and (_suggests(table.header[at], field) or _speaks_for_itself(table, at, field))
        }
        best = sorted(merits, key=merits.__getitem__, reverse=True)[:2]
        # Of two columns of numbers that may be meant, neither is.
        is_clear = len(best) == 1 or field in ("lining", "shape") or not all(map(merits.get, best))
        if best and merits[best[0]] and is_clear:
            note = split_unit(table.header[best[0]])[1]
            if heading := vocabulary.with_unit(field, note if field != "year_laid" else ""):
                found[best[0]] = heading
    return found


def _suggests(heading: str, field: str) -> bool:
    if field == "outside_diameter":
        return is_outside_diameter(heading) and likeness(heading, "diameter") > Likeness.NONE
    return likeness(heading, field) >= Likeness.STRONG


def _speaks_for_itself(table: Table, at: int, field: str) -> bool:
    """Under "Type" or "Class", a whole word such as Egg or SDR 11 says what the column is."""
    if field not in ("shape", "sdr") or not likeness(table.header[at], "shape"):
        return False
    cells = [cell.strip() for cell in {row[at] for row in table.rows}][:_SAMPLE_ROWS]
    if field == "sdr":
        return any(cell[:1].isalpha() and _NUMBER.fullmatch(cell) for cell in cells)
    return any(len(cell) > 2 and shape_named(cell) not in (None, "circular") for cell in cells)


def _whole(cell: str) -> int:
    return int(found[1]) if (found := _NUMBER.fullmatch(cell[:20])) else -1


def _rows_that_fit(table: Table, at: int, fit: Callable[[str], object]) -> int:
    """None, unless most of the cells that say something do."""
    cells = Counter(row[at].strip() for row in table.rows)
    said = {
        cell: rows for cell, rows in cells.most_common(_SAMPLE_ROWS) if not NOTHING.fullmatch(cell)
    }
    fitting = sum(rows for cell, rows in said.items() if fit(cell))
    return fitting if fitting >= _SHARE_THAT_FITS * sum(said.values()) else 0
