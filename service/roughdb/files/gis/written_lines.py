"""Lines that a table holds as text, in WKT or GeoJSON, as open-data portals export them."""

import re

import numpy as np

from roughdb.files.gis.coordinates import DEGREES
from roughdb.files.gis.geometry import Lines
from roughdb.files.tables.table import Table
from roughdb.hydraulics.circle_arrays import Floats

_LINE = re.compile(r'\s*((SRID=4326;)?(MULTI)?LINESTRING|\{.*"(Multi)?LineString")', re.IGNORECASE)
_PART_END = re.compile(r"\)\s*,\s*\(|\]\s*\]\s*,\s*\[\s*\[")
_POINT = re.compile(
    r"[(,\[]\s*(-?\d{1,9}\.\d+|-?\d{1,9})[ ,]+(-?\d{1,9}\.\d+|-?\d{1,9})[^()\[\],]*"
)
_ROWS_TRIED = 20
_LONGEST_USUAL_PIPE = 1_000  # m


def written_lengths(table: Table) -> Floats:
    """Each row's length in metres. Such text names no system, so only degrees are measured."""
    rows = table.rows
    found = (at for row in rows[:_ROWS_TRIED] for at, cell in enumerate(row) if _LINE.match(cell))
    if (at := next(found, None)) is None:
        return np.full(len(rows), np.nan)
    points: list[float] = []
    counts, owners = [], []
    for index, row in enumerate(rows):
        for part in _PART_END.split(row[at]) if _LINE.match(row[at]) else ():
            pairs = _POINT.findall(f"({part}")
            points += [float(number) for pair in pairs for number in pair]
            counts.append(len(pairs))
            owners.append(index)
    lines = Lines(np.array(points).reshape(-1, 2), np.array(counts), np.array(owners))
    lengths = lines.lengths(DEGREES.metres_per_unit, len(rows))
    are_degrees = (lengths < _LONGEST_USUAL_PIPE).sum() * 2 > len(set(owners))
    return lengths if are_degrees else np.full(len(rows), np.nan)
