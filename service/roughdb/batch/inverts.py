"""A row's slope from its two invert levels, or its fall, and its length."""

from collections.abc import Collection, Sequence
from functools import cache
from typing import NamedTuple

from roughdb.batch.inputs import CATALOGUE_FIELDS, OWN_NUMBERS, RowInputs
from roughdb.batch.optional_columns import NOTHING
from roughdb.files.tables.cells import StoredCell
from roughdb.files.tables.column_units import length_unit_in
from roughdb.files.tables.headers import name_key, split_unit
from roughdb.files.tables.headings import Heading, Vocabulary
from roughdb.files.tables.loose_headings import Likeness, end_of, likeness
from roughdb.problems import listed, quoted
from roughdb.units.definitions import BASE_UNITS, System, Unit
from roughdb.units.formatting import rounded

_LENGTHS = Vocabulary({"length": "length", "fall": "length"})
_SLOPE_ROUNDING = 0.1  # the share by which a slope may differ from its inverts'
_LEVEL_ROUNDING = 0.01  # m
_NEAR_DATUM = 3.0  # m


class FallColumns(NamedTuple):
    levels: tuple[int, ...] = ()  # the upstream and downstream inverts; or the one fall
    length: int | None = None

    @property
    def positions(self) -> list[int]:
        return [*self.levels, *([] if self.length is None else [self.length])]


def fall_columns(
    header: Sequence[str], free: Collection[int], skip: Collection[int]
) -> FallColumns:
    inverts = [at for at in free if likeness(header[at], "invert") >= Likeness.STRONG]
    ends = [
        [at for at in inverts if end_of(header[at]) == end] for end in ("upstream", "downstream")
    ]
    read = {at: _LENGTHS.read(text) for at, text in enumerate(header) if at not in skip}
    lengths = [at for at, each in read.items() if each and each.field == "length"]
    lengths = lengths or [at for at in free if likeness(header[at], "length") >= Likeness.STRONG]
    falls = [at for at, each in read.items() if each and each.field == "fall" and each.unit]
    levels = (ends[0][0], ends[1][0]) if all(len(end) == 1 for end in ends) else tuple(falls[:1])
    return (
        FallColumns(levels, lengths[0] if len(lengths) == 1 else None) if levels else FallColumns()
    )


def read_inverts(inputs: RowInputs, columns: FallColumns) -> None:
    """A row's own inverts go before a default slope, but not before its own slope."""
    if not columns.levels:
        return
    header = inputs.table.header
    titles = listed([quoted(header[at]) for at in columns.levels], "and")
    with_slope, seeking = inputs.filled("slope"), _seeking_slope(inputs)
    falls, lengths = _falls_and_lengths(inputs, columns)
    derived, lacking = [], []
    for index, (fall, length) in enumerate(zip(falls, lengths, strict=True)):
        if index in with_slope:
            if fall is not None and length:
                _compare(inputs, index, fall, length, titles)
        elif index in seeking:
            continue
        elif fall is None or not length:
            cells = (inputs.table.rows[index][at].strip() for at in columns.levels)
            lacking += [] if all(map(NOTHING.fullmatch, cells)) else [index]
        elif fall <= 0:
            inputs.errors[index] = (
                f"no_normal_flow: By {titles} the pipe {'rises' if fall else 'is flat'}, so it has "
                "no uniform flow. Check the levels, or give the row a slope."
            )
        else:
            inputs.cells_of("slope")[index] = StoredCell.of(f"{fall / length:.10g} m/m", "number")
            derived.append(index)
    inputs.warn(derived, "slope_from_inverts", f"The slope is from {titles} and the length.")
    inputs.warn(
        lacking,
        "column_not_used",
        f"The row has no slope from {titles}. Give both levels and one length, with their units.",
    )


def _seeking_slope(inputs: RowInputs) -> set[int]:
    """The rows that leave nothing but the slope to solve for."""
    asked = inputs.cells.get("solve_for") or [""] * inputs.count
    default = inputs.defaults.get("solve_for") or ""
    named = {index for index, cell in enumerate(asked) if name_key(cell or default) == "slope"}
    if "solve_for" not in inputs.facts or "slope" in inputs.defaults:
        return named
    known = inputs.stated("flow", "velocity") & inputs.stated("depth")
    known &= inputs.stated(*OWN_NUMBERS, *CATALOGUE_FIELDS) - inputs.stated("solve_for")
    return named | known & inputs.stated("diameter", "width", "height", "side_slope", "points")


def _falls_and_lengths(
    inputs: RowInputs, columns: FallColumns
) -> tuple[list[float | None], list[float | None]]:
    """In metres; or in their own one unit, where nothing names it."""
    if columns.length is None:
        return [None] * inputs.count, [None] * inputs.count
    header = inputs.table.header
    units = [_unit_in(header[at]) for at in columns.positions]
    if "length" in inputs.headings and header[columns.length] == inputs.titles["length"]:
        units[-1] = inputs.headings["length"].unit
    # Levels are in metres or feet, even beside a length in kilometres.
    named = next(filter(None, units), None)
    system = (named and named.system) or inputs.system or _system_of_cells(inputs, columns)
    usual = BASE_UNITS[system]["length"]

    def read(at: int, unit: Unit | None) -> list[float | None]:
        heading = Heading("length", unit or usual)
        number = cache(lambda cell: (each := inputs.quantity(cell, heading, "length")) and each.si)
        return [number(row[at]) for row in inputs.table.rows]

    *levels, lengths = map(read, columns.positions, units)
    lengths = [length if length and length > 0 else None for length in lengths]
    if len(levels) == 1:
        return levels[0], lengths
    return list(map(_fall, *levels)), lengths


def _fall(upstream: float | None, downstream: float | None) -> float | None:
    if upstream is None or downstream is None:
        return None
    # A sheet may write 0 for a level that it lacks. Near the datum, it is a level.
    fall = round(upstream - downstream, 9)
    return fall if (upstream and downstream) or 0 < fall < _NEAR_DATUM else None


def _unit_in(heading: str) -> Unit | None:
    unit = length_unit_in(heading)
    is_inlet = unit and unit.symbol == "in" and not split_unit(heading)[1]  # "Invert in"
    return None if is_inlet else unit


def _system_of_cells(inputs: RowInputs, columns: FallColumns) -> System:
    cells = (row[at] for row in inputs.table.rows[:50] for at in columns.positions)
    read = (inputs.quantity(cell, Heading("length"), "length") for cell in cells)
    return next(
        (each.unit.system for each in read if each and each.unit and each.unit.system), "si"
    )


def _compare(inputs: RowInputs, index: int, fall: float, length: float, titles: str) -> None:
    stated = inputs.quantity(inputs.cells["slope"][index], inputs.headings["slope"], "slope")
    if not stated:
        return
    if abs(stated.si - fall / length) > _SLOPE_ROUNDING * abs(stated.si) + _LEVEL_ROUNDING / length:
        message = (
            f"The slope used is {rounded(100 * stated.si)} %, but {titles} and the length give "
            f"{rounded(100 * fall / length)} %."
        )
        inputs.warn([index], "slope_disagrees", message)
