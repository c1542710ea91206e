"""Geometries as WKB, and the lines in them."""

import struct
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from roughdb import limits
from roughdb.files.tables.cells import too_large
from roughdb.hydraulics.circle_arrays import Floats

# In the order of their WKB codes, from 1.
_TYPES = (
    *("Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon"),
    "GeometryCollection",
)
_LINE, _ARCS = 2, 8
_LINE_GROUPS = {5, 7, 9, 11}
_HAS_Z = 0x80000000  # as WKB marked a third coordinate before ISO did
_DEEPEST = 8

Scales = Callable[[Floats], tuple[Floats, Floats]]  # metres in a unit of x and of y, at each y


class Lines(NamedTuple):
    """The vertices of all of a layer's lines. A curve is known by its three points."""

    points: Floats  # a row for each: x, y
    counts: NDArray[np.intp]  # how many of them each line has
    rows: NDArray[np.intp]  # the row that each line belongs to

    def lengths(self, scales: Scales, row_count: int) -> Floats:
        lines = np.repeat(np.arange(len(self.counts)), self.counts)
        with np.errstate(all="ignore"):
            across, up = scales((self.points[1:, 1] + self.points[:-1, 1]) / 2)
            steps = np.diff(self.points, axis=0)
            metres = np.hypot(steps[:, 0] * across, steps[:, 1] * up)
        within = lines[1:] == lines[:-1]
        totals = np.bincount(self.rows[lines[1:][within]], metres[within], row_count)
        return np.where((totals > 0) & np.isfinite(totals), totals, np.nan)


def _kind(wkb: bytes, at: int = 0) -> tuple[str, int, bool, bool]:
    """A geometry's byte order and type, and whether it has heights and measures."""
    order = "<" if wkb[at] else ">"
    (code,) = struct.unpack_from(f"{order}I", wkb, at + 1)
    extra, kind = divmod(code & 0xFFFF, 1000)
    return order, kind, bool(extra & 1 or code & _HAS_Z), bool(extra & 2)


def _read_lines(wkb: bytes, at: int, found: list[bytes], depth: int = 0) -> int:
    """Add each line's x and y to `found`, as little-endian doubles. Gives where it ends."""
    order, kind, has_z, has_m = _kind(wkb, at)
    (count,) = struct.unpack_from(f"{order}I", wkb, at + 5)
    at += 9
    if kind in _LINE_GROUPS and depth < _DEEPEST:
        for _ in range(count):
            at = _read_lines(wkb, at, found, depth + 1)
        return at
    width = 2 + has_z + has_m
    end: int = at + 8 * width * count
    if kind not in (_LINE, _ARCS) or end > len(wkb):
        raise ValueError("not a line")
    if width == 2 and order == "<":
        found.append(wkb[at:end])
    else:
        points = np.frombuffer(wkb[at:end], f"{order}f8").reshape(-1, width)
        found.append(points[:, :2].astype("<f8").tobytes())
    return end


def lines_of(geometries: Sequence[bytes | None]) -> Lines:
    """A geometry that is no line, or is damaged, has none."""
    found: list[bytes] = []
    rows: list[int] = []
    for row, wkb in enumerate(geometries):
        try:
            _read_lines(wkb or b"", 0, found)
        except (ValueError, IndexError, struct.error):
            del found[len(rows) :]
        rows += [row] * (len(found) - len(rows))
    counts = np.array([len(line) // 16 for line in found], np.intp)
    if counts.sum() > limits.LAYER_POINTS:
        raise too_large("vertices", limits.LAYER_POINTS)
    points = np.frombuffer(b"".join(found), "<f8").reshape(-1, 2)
    return Lines(points, counts, np.array(rows, np.intp))


def geometry_type(geometries: Sequence[bytes | None], *, curves_as_lines: bool = False) -> str:
    """The type of a layer that can hold them all, as pyogrio names it."""
    kinds = [_kind(start) for start in {wkb[:5] for wkb in geometries if wkb and len(wkb) > 5}]
    codes = {kind for _, kind, _, _ in kinds} or {_LINE}
    if curves_as_lines and len(codes) + max(codes) > 6 and codes <= {_LINE, _ARCS, 5, 9, 11}:
        codes = {5}
    if len(codes) > 1 or not 1 <= (code := codes.pop()) < len(_TYPES):
        return "Unknown"
    name, has_z = _TYPES[code - 1], any(kind[2] for kind in kinds)
    if any(kind[3] for kind in kinds) and name != "Point":
        return f"Measured 3D {name}" if has_z else f"Measured {name}"
    return f"{name} Z" if has_z else name


def wkb_of(geometry: Any) -> bytes | None:
    """A GeoJSON geometry as WKB; None if it is null or malformed.

    >>> lines_of([wkb_of({"type": "LineString", "coordinates": [[0, 0, 9], [3, 4, 8]]})]).points
    array([[0., 0.],
           [3., 4.]])
    """
    try:
        if geometry["type"] == "GeometryCollection":
            members = list(filter(None, map(wkb_of, geometry["geometries"])))
            return struct.pack("<BII", 1, len(_TYPES), len(members)) + b"".join(members)
        first = coordinates = geometry["coordinates"]
        while first and isinstance(first[0], list):
            first = first[0]
        code = _TYPES.index(geometry["type"]) + 1
        return b"".join(_packed(code, coordinates, 3 if len(first) > 2 else 2))
    except (TypeError, LookupError, ValueError, OverflowError, RecursionError, struct.error):
        return None


def _packed(code: int, coordinates: Any, width: int) -> Iterator[bytes]:
    yield struct.pack("<BI", 1, code + 1000 * (width - 2))
    if code == 1:
        yield struct.pack(f"<{width}d", *[*coordinates, 0][:width])
    elif code == _LINE:
        yield _packed_points(coordinates, width)
    else:
        yield struct.pack("<I", len(coordinates))
        for part in coordinates:
            yield from (
                [_packed_points(part, width)] if code == 3 else _packed(code - 3, part, width)
            )


def _packed_points(points: Any, width: int) -> bytes:
    numbers = list(chain.from_iterable(points))
    if len(numbers) != width * len(points):
        numbers = [number for point in points for number in [*point, 0][:width]]
    return struct.pack(f"<I{width * len(points)}d", len(points), *numbers)
