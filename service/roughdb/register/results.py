"""Every row's roughness and capacity, and what is said of it."""

from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from roughdb.batch.arrays.numbers import Indexes, Mask
from roughdb.calculations.inputs.roughness import LEAST_HELICAL_DIAMETERS
from roughdb.catalogue.kinds import Kind
from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.tables.footers import footer_rows
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.register import remarks
from roughdb.register.capacity import full_velocities
from roughdb.register.columns import combinations, grouped
from roughdb.register.conduits import Chosen, Conduits, FullSection, StatedSize, Wall
from roughdb.register.options import RegisterOptions
from roughdb.register.reader import PipeDescription, Register
from roughdb.register.remarks import Remark
from roughdb.register.sizes import SMALLEST_SEWER

_AGEING_KINDS = ("hazen_williams_c", "roughness_height")  # no n is published by age
_LINERS = ("cipp", "slip", "polyethylene", "cipp-liner", "slip-liner")  # as linings, or materials
_READ_FIELDS = ("material", "diameter", "width", "height", "slope", "upstream_invert")


class RowOutcome(NamedTuple):
    """What rows that were answered alike have in common."""

    code: str = ""
    kind: Kind = "manning_n"
    lining: str | None = None
    chosen: Chosen = Chosen()
    errors: tuple[Remark, ...] = ()  # a reason for each thing that is missing
    warnings: tuple[Remark, ...] = ()
    is_pipe: bool = True  # and not a note or a total


@dataclass
class RegisterResults:
    """Each array has a number for each row, in SI; NaN where there is none."""

    outcomes: list[RowOutcome]
    indexes: Indexes  # each row's place in `outcomes`
    is_read: Mask  # the row is a pipe, and its cells are under their headings
    pressurised: Mask
    age: Floats
    bore: Floats
    roughness: Floats
    flow: Floats
    velocity: Floats


def results_of(
    register: Register, options: RegisterOptions, catalogue: Catalogue
) -> RegisterResults:
    sizes, slopes = register.sizes, register.slopes
    ages = [_age(each, options) for each in register.distinct]
    walls, wall_indexes = grouped(
        _wall(each, age, options) for each, age in zip(register.distinct, ages, strict=True)
    )
    wall_of_row = wall_indexes[register.indexes]
    is_short = slopes.length < LEAST_HELICAL_DIAMETERS * sizes.diameter
    stated = (sizes.shape, sizes.diameter, sizes.width, sizes.height, sizes.sdr, is_short)
    firsts, conduit_of_row = combinations(wall_of_row, *stated)
    conduits = Conduits(catalogue, options, register)
    sections: list[FullSection] = []
    choices: list[Chosen] = []
    for at, *size in zip(*(each[firsts].tolist() for each in (wall_of_row, *stated)), strict=True):
        sections.append(conduits.section(walls[at], StatedSize(*size)))
        choices.append(conduits.roughness(walls[at], StatedSize(*size), sections[-1]))

    is_note, is_shifted = _unread_rows(register)
    is_read = ~(is_note | is_shifted)

    def by_row(values: list[Any], indexes: Indexes) -> Floats:
        return np.where(is_read, np.array(values, float)[indexes], np.nan)

    bore, area, radius = (by_row([s[at] for s in sections], conduit_of_row) for at in range(3))
    roughness = by_row([each.value for each in choices], conduit_of_row)
    pressurised = np.array([each.pressurised for each in walls], bool)[wall_of_row]
    is_sloped = ~pressurised & (slopes.slope > 0)
    # A 1 among inches is a service under pressure, or stands for none.
    too_small = is_sloped & (sizes.diameter < SMALLEST_SEWER)
    slope = np.where(is_sloped & ~too_small, slopes.slope, np.nan)
    velocity = full_velocities(options.kind or "manning_n", roughness, radius, slope)

    size_faults, slope_faults = [*sizes.faults, remarks.IMPLAUSIBLE_SIZE], list(slopes.faults)
    size_fault = _first_true([*sizes.faults.values(), too_small])
    slope_fault = np.where(pressurised, -1, _first_true(list(slopes.faults.values())))
    doubts = sizes.doubts | {each: rows & ~pressurised for each, rows in slopes.doubts.items()}
    doubt_bits = sum(rows.astype(np.int64) << bit for bit, rows in enumerate(doubts.values()))
    # Rows that differ only in their year, or in other numbers, have the same things said of them.
    _, said = grouped(each._replace(year_laid=None, age=None) for each in register.distinct)

    def outcome(row: int) -> RowOutcome:
        if not is_read[row]:
            return (
                RowOutcome(kind=walls[wall_of_row[row]].kind, errors=(remarks.SHIFTED_ROW,))
                if is_shifted[row]
                else RowOutcome(kind=walls[wall_of_row[0]].kind, is_pipe=False)
            )
        pipe, wall = register.distinct[register.indexes[row]], walls[wall_of_row[row]]
        chosen, section = choices[conduit_of_row[row]], sections[conduit_of_row[row]]
        errors = [
            chosen.problem if wall.material else pipe.problem,
            size_faults[size_fault[row]] if size_fault[row] >= 0 else None,
            slope_faults[slope_fault[row]] if slope_fault[row] >= 0 else None,
            remarks.NO_FORMULA if wall.kind == "kutter_n" and not wall.pressurised else None,
        ]
        warnings = [
            *([remarks.DEFAULT_MATERIAL] if wall.material and not pipe.material else []),
            *pipe.warnings,
            *(each for each, rows in doubts.items() if rows[row]),
            *chosen.warnings,
            *_of_capacity(wall, section),
        ]
        return RowOutcome(
            pipe.code,
            wall.kind,
            wall.lining,
            chosen,
            tuple(filter(None, errors)),
            tuple(dict.fromkeys(warnings)),
        )

    keys = (
        conduit_of_row,
        said[register.indexes],
        size_fault,
        slope_fault,
        doubt_bits,
        is_note,
        is_shifted,
    )
    firsts, indexes = combinations(*map(np.asarray, keys))
    outcomes = list(map(outcome, firsts.tolist()))
    age, flow = by_row(ages, register.indexes), velocity * area * sizes.barrels
    return RegisterResults(
        outcomes, indexes, is_read, pressurised, age, bore, roughness, flow, velocity
    )


def _age(pipe: PipeDescription, options: RegisterOptions) -> float | None:
    year = options.year or date.today().year
    if pipe.year_laid is not None:
        return float(year - pipe.year_laid) if pipe.year_laid <= year else None
    return options.age_in_years() if pipe.age is None else pipe.age


def _wall(pipe: PipeDescription, age: float | None, options: RegisterOptions) -> Wall:
    kind = options.kind or ("hazen_williams_c" if pipe.pressurised else "manning_n")
    return Wall(
        pipe.material or options.material,
        kind,
        pipe.lining or options.lining,
        pipe.application,
        pipe.pressurised,
        age if kind in _AGEING_KINDS else None,
        pipe.sdr,
    )


def _of_capacity(wall: Wall, section: FullSection) -> tuple[Remark, ...]:
    if wall.pressurised:  # its section is not used, so doubts of its bore would be noise
        doubts = tuple(each for each in section.warnings if each.code == "implausible_size")
        return (
            doubts if wall.application in ("water", "fire") else (*doubts, remarks.UNDER_PRESSURE)
        )
    has_liner = wall.lining in _LINERS or wall.material in _LINERS
    return (*section.warnings, remarks.LINER_BORE) if has_liner else section.warnings


def _first_true(masks: list[Mask]) -> NDArray[np.intp]:
    stacked = np.array(masks)
    return np.where(stacked.any(axis=0), stacked.argmax(axis=0), -1)


def _unread_rows(register: Register) -> tuple[Mask, Mask]:
    """Notes and totals; and rows whose cells have shifted."""
    table = register.table
    is_note, is_shifted = np.zeros((2, len(table.rows)), bool)
    is_shifted[list(table.overflow)] = True
    read = [register.columns[field] for field in _READ_FIELDS if field in register.columns]
    is_note[list(footer_rows(table, read) if read else ())] = True
    is_note[0] |= set(table.rows[0]) - {""} == {"-"}  # a row of units, with none
    return is_note, is_shifted & ~is_note
