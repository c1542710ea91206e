"""A GIS layer: what its table's cells leave out, and how its values become cells."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from roughdb import limits
from roughdb.files.gis.coordinates import CoordinateSystem
from roughdb.files.gis.geometry import Lines, lines_of
from roughdb.files.tables.cells import StoredCell, check_size, too_large
from roughdb.files.tables.table import Table, Wanted
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.problems import Problem, listed, quoted

_CELLS_KEPT = 50_000


class LayerField(NamedTuple):
    name: str
    type: str  # as a GeoPackage declares it: MEDIUMINT, TEXT(12)


@dataclass
class Layer:
    name: str
    fields: list[LayerField]
    crs: CoordinateSystem
    geometries: list[bytes | None]  # each row's WKB
    original: Any  # what its format needs to give the file back
    feature_ids: list[int] = field(default_factory=list)
    # What the file says that its codes mean, by field and then by code.
    domains: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    @cached_property
    def lines(self) -> Lines:
        return lines_of(self.geometries)

    def lengths(self) -> Floats:
        """Each row's length on the ground in metres; NaN with no line, or no known scale."""
        return self.lines.lengths(self.crs.metres_per_unit, len(self.geometries))


class _EmptyText(str):
    """A text of no letters. A plain empty cell is a null."""


_EMPTY_TEXT = _EmptyText()


def cell_maker() -> Callable[[Any], str]:
    """Makes cells that `value_of` can undo. Values repeat, so most cells can be shared."""

    @lru_cache(_CELLS_KEPT, typed=True)
    def cell(value: Any) -> str:
        if value is None:
            return ""
        if isinstance(value, str):
            return value or _EMPTY_TEXT
        if isinstance(value, bytes):
            return value.hex()
        if isinstance(value, bool):
            return StoredCell.of(str(value).lower(), "boolean", value)
        # A whole number in a field of reals is shown as a GIS shows it, so that codes match.
        return StoredCell.of(repr(value).removesuffix(".0"), "number", value)

    return cell


def value_of(cell: str) -> str | float | None:
    if isinstance(cell, StoredCell):
        return cell.number
    return "" if cell is _EMPTY_TEXT else cell or None


def layer_table(layer: Layer, rows: list[list[str]], format: str) -> Table:
    check_size(len(rows), len(layer.fields))
    header, numbers = [each.name for each in layer.fields], list(range(1, len(rows) + 1))
    return Table(header, 0, rows, numbers, sheet=layer.name, format=format, source=layer)


class LayerOutline(NamedTuple):
    headings: Sequence[str]
    has_lines: bool


def chosen_layer(
    names: Iterable[str], outline: Callable[[str], LayerOutline], wanted: Wanted
) -> str:
    """The layer that was asked for, or else the only one that can be the pipes."""
    names = list(names)
    if not names:
        raise unreadable("The file has no layer of features.")
    if wanted.sheet is not None:
        if same := [name for name in names if name.casefold() == wanted.sheet.casefold()]:
            return wanted.sheet if wanted.sheet in same else same[0]
        raise _which_layer(f"The file has no layer {quoted(wanted.sheet)}.", names)
    if len(names) == 1:
        return names[0]
    if len(names) > limits.LAYERS:
        raise too_large("layers", limits.LAYERS)
    outlines = {name: outline(name) for name in names}
    known = {name: sum(map(bool, map(wanted.knows, outlines[name].headings))) for name in names}
    likely = [name for name in names if outlines[name].has_lines and known[name]] or names
    most = max(known[name] for name in likely)
    rivals = [name for name in likely if known[name] * 3 >= most]
    if len(rivals) > 1:
        raise _which_layer("Several layers could be the pipes.", rivals)
    return rivals[0]


def _which_layer(reason: str, names: list[str]) -> Problem:
    detail = f"{reason} Set layer to {listed([quoted(name) for name in names[:20]])}."
    return Problem("unknown_layer", detail, field="layer", suggestions=names[: limits.LAYERS])


def unreadable(detail: str) -> Problem:
    return Problem("unreadable_file", detail, field="file")
