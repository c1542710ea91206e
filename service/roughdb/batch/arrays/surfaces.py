"""The roughness and the bore of many pipes, each looked up once."""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from roughdb.batch.arrays.curves import Facts, SizeCurve, is_nominal
from roughdb.batch.arrays.numbers import Indexes, Mask
from roughdb.batch.arrays.solver import ArraySolver, numbered
from roughdb.batch.inputs import OWN_NUMBERS
from roughdb.batch.rows import error_text, joined, notice_cells
from roughdb.calculations.inputs.bores import (
    BORE_FIELDS,
    find_bore,
    read_material,
)
from roughdb.calculations.inputs.checks import Notices
from roughdb.calculations.inputs.outside_sizes import sizes_unlike_bores
from roughdb.calculations.inputs.roughness import LEAST_HELICAL_DIAMETERS, TOO_SHORT, RoughnessInput
from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.catalogue.vocabulary import FlowCondition
from roughdb.files.tables.cells import Value
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.problems import Problem
from roughdb.selection.request import Criteria
from roughdb.selection.select import choose, depends_on_age, printed_sizes

# Three numbers, and a cell for each of a lookup's columns.
Found = tuple[tuple[float, ...], tuple[Value, ...]]
_NO_NUMBERS = (math.nan,) * 3
_FULL, _SHORT, _VALUE_ONLY = 1, 2, 4  # the bits of a variant
_MOST_STEPS = 30
_MANY = 8  # distinct diameters of one surface, from which a curve saves look-ups


class Lookups:
    """What the catalogue gives for each row. Rows that ask it the same share a surface."""

    def __init__(
        self,
        arrays: ArraySolver,
        columns: Sequence[str],
        criteria: Callable[[Any], Criteria],
        finder: Callable[[Any, int], Callable[[float | None], Found]],
    ) -> None:
        """`finder` takes a request and a variant, and gives what looks it up at a diameter."""
        self._arrays, self._criteria, self._finder = arrays, criteria, finder
        self._columns = (*columns, "error")
        self._texts: dict[tuple[Value, ...], int] = {}
        self._ids: dict[tuple[float, ...], int] = {}
        self._surfaces: list[tuple[Any, Callable[[float | None], Facts]]] = []
        self._curve = cache(self._new_curve)
        by_age = arrays.of_groups(self._depends_on_age, False) & arrays.catalogued
        self._ages = np.where(by_age, np.nan_to_num(np.array(arrays.ages, float)), 0)
        own = sum(np.nan_to_num(arrays.given[name]) for name in OWN_NUMBERS if name in arrays.given)
        self._own = np.where(arrays.catalogued, own, 0)

    def _depends_on_age(self, request: Any) -> bool:
        catalogue, refusals = self._arrays.catalogue, set()
        try:
            criteria = self._criteria(request)
            if not criteria.age or depends_on_age(catalogue, criteria):
                return bool(criteria.age)
        except Problem:
            return False  # it is refused for its names, at any age
        for age in (1.0, 2.0):  # a refusal may quote the age
            try:
                choose(catalogue, criteria._replace(age=age))
            except Problem as problem:
                refusals.add(problem.detail)
        return len(refusals) > 1

    def surfaces(self, rows: Indexes, variants: NDArray[Any] | int = 0) -> Indexes:
        parts = (self._arrays.groups[rows], self._own[rows], self._ages[rows], variants + 0 * rows)
        keys = list(zip(*(part.tolist() for part in parts), strict=True))
        numbers, firsts = numbered(keys)
        for at in firsts:
            if keys[at] not in self._ids:
                self._ids[keys[at]] = len(self._surfaces)
                request = self._arrays.solver.request(int(rows[at]))
                self._surfaces.append((request, self._remembering(request, keys[at][-1])))
        return np.array([self._ids[keys[at]] for at in firsts], np.intp)[numbers]

    def request(self, surface: int) -> Any:
        return self._surfaces[surface][0]

    def _remembering(self, request: Any, variant: int) -> Callable[[float | None], Facts]:
        finder = cache(lambda: self._finder(request, variant))

        def look_up(diameter: float | None) -> Facts:
            try:
                numbers, cells = finder()(diameter)
                cells = (*cells, None)
            except Problem as problem:
                numbers, cells = (
                    _NO_NUMBERS,
                    (*[None] * len(self._columns[1:]), error_text(problem)),
                )
            return Facts(numbers, self._texts.setdefault(cells, len(self._texts)))

        return cache(look_up)

    def _new_curve(self, surface: int) -> SizeCurve:
        request, look_up = self._surfaces[surface]
        try:
            return SizeCurve(
                look_up, printed_sizes(self._arrays.catalogue, self._criteria(request))
            )
        except Problem:
            return SizeCurve(look_up, ())

    def at(self, surfaces: Indexes, diameters: Floats) -> tuple[Floats, Indexes]:
        """Three rows of numbers, and the places of the other cells. NaN is for no diameter."""
        pairs, places = np.unique(surfaces + 1j * np.nan_to_num(diameters), return_inverse=True)
        owners, sizes = pairs.real.astype(np.intp), pairs.imag
        numbers, texts = np.empty((len(pairs), 3)), np.empty(len(pairs), np.intp)
        odd = ~is_nominal(sizes)
        many = np.flatnonzero(np.bincount(owners[odd]) >= _MANY)
        for surface in many.tolist():
            own = np.arange(*np.searchsorted(owners, [surface, surface + 1]))
            own = own[odd[own]]
            numbers[own], texts[own] = self._curve(surface).at(sizes[own])
        if (single := ~(odd & np.isin(owners, many))).any():
            asked = zip(owners[single].tolist(), sizes[single].tolist(), strict=True)
            found = [self._surfaces[surface][1](size or None) for surface, size in asked]
            numbers[single], texts[single] = zip(*found, strict=True)
        return numbers[places].T, texts[places]

    def cells(self, texts: Indexes) -> dict[str, NDArray[Any]]:
        table = np.array(list(self._texts), object)
        return {name: table[texts, at] for at, name in enumerate(self._columns)}


class Roughnesses(NamedTuple):
    value: Floats
    ends: Floats  # the lowest and the highest published; NaN for a bare number
    cells: dict[str, NDArray[Any]]  # source, record, warnings, info and error


class RoughnessLookups(Lookups):
    """A calculation's roughness, at full or part-full flow and in short pipes or long."""

    def __init__(
        self, arrays: ArraySolver, kind: Kind, surface_of: Callable[[Any], RoughnessInput]
    ) -> None:
        super().__init__(
            arrays,
            ("source", "record", "warnings", "info"),
            lambda request: surface_of(request).criteria(1.0),
            lambda request, variant: _finder(surface_of(request), variant),
        )
        self._typed, self._kind = arrays.given[KINDS[kind].field], kind

    def of(
        self, rows: Indexes, diameters: Floats, full: Mask | bool, lengths: Floats
    ) -> Roughnesses:
        is_short = lengths < LEAST_HELICAL_DIAMETERS * diameters
        surfaces = self.surfaces(rows, full * _FULL + is_short * _SHORT)
        numbers, texts = self.at(surfaces, np.where(self._arrays.catalogued[rows], diameters, 0))
        typed = self._typed[rows]
        return Roughnesses(
            np.where(np.isnan(typed), numbers[0], typed), numbers[1:], self.cells(texts)
        )

    def settled_diameters(
        self, rows: Indexes, full: Mask | bool, diameters_for: Callable[[Indexes, Floats], Floats]
    ) -> Floats:
        """As `settle_diameter`, but NaN where that would have to search between two figures.

        `diameters_for` takes some places in `rows`, and the roughness of each.
        """
        surfaces, typed = self.surfaces(rows, full * _FULL + _VALUE_ONLY), self._typed[rows]
        unsized, _ = self.at(surfaces, np.zeros(len(rows)))
        values = np.where(np.isnan(typed), unsized[1 + (KINDS[self._kind].rougher < 0)], typed)
        places = np.arange(len(rows))
        diameters, before = diameters_for(places, values), np.full(len(rows), np.nan)
        moving = places[np.isnan(typed) & np.isfinite(diameters)]
        for _ in range(_MOST_STEPS):
            found = (
                self.at(surfaces[moving], diameters[moving])[0][0] if len(moving) else values[:0]
            )
            changes = ~(np.abs(found - values[moving]) <= 1e-13 * found)
            hopeless = changes & ((found == before[moving]) | np.isnan(found))
            diameters[moving[hopeless]] = np.nan
            moving, found = moving[changes & ~hopeless], found[changes & ~hopeless]
            if not len(moving):
                break
            before[moving], values[moving] = values[moving], found
            diameters[moving] = diameters_for(moving, found)
        diameters[moving] = np.nan
        return diameters


def _finder(surface: RoughnessInput, variant: int) -> Callable[[float | None], Found]:
    """As `RoughnessInput.at`, but building the whole selection only the first time."""
    condition: FlowCondition = "full" if variant & _FULL else "part_full"
    breaches = (TOO_SHORT,) if variant & _SHORT else ()
    criteria = surface.criteria(None, condition, breaches)
    own: list[Notices] = []  # what the calculation adds to selection's warnings, at any size

    def find(diameter: float | None) -> Found:
        if variant & _VALUE_ONLY and diameter:
            value = choose(surface.catalogue, criteria._replace(diameter=diameter)).value
            return (value, value, value), (None,) * 4
        if own:
            choice = choose(surface.catalogue, criteria._replace(diameter=diameter))
            numbers = (choice.value, choice.spread.min, choice.spread.max)
            notices = notice_cells(choice.warnings + own[0])
            return numbers, (choice.record.source, choice.record.id, *notices)
        roughness = surface.at(diameter, condition, breaches)
        selection, notices = roughness.selection, notice_cells(roughness.warnings)
        if not (selection and selection.used):
            return (roughness.value, *roughness.ends) if selection else _NO_NUMBERS, (
                None,
                None,
                *notices,
            )
        own.append(roughness.warnings[len(selection.warnings) :])
        return (roughness.value, *roughness.ends), (
            selection.chosen.source,
            selection.chosen.id,
            *notices,
        )

    return find


class Bores(NamedTuple):
    nominal: Floats  # NaN where the row states no size; −inf where it is refused
    inside: Floats
    warnings: NDArray[Any]
    info: NDArray[Any]

    def before(self, cells: dict[str, NDArray[Any]]) -> None:
        """Put the bores' warnings before the roughness's."""
        for name, own in (("warnings", self.warnings), ("info", self.info)):
            for at in np.flatnonzero(own.astype(bool)).tolist():
                cells[name][at] = joined(own[at], cells[name][at])


class BoreLookups:
    def __init__(self, arrays: ArraySolver, use: str) -> None:
        self._arrays, self._use = arrays, use
        self._found: dict[tuple[int, float], tuple[float, float, Value, Value]] = {}
        self._not_bores = list(set().union(*arrays.catalogue.derived(sizes_unlike_bores).values()))
        self._is_plain = arrays.of_groups(self._has_no_wall, False)

    def _has_no_wall(self, request: Any) -> bool:
        name = read_material(request, self._arrays.catalogue, self._use)
        return not (name.diameter or name.sdr or any(getattr(request, f) for f in BORE_FIELDS))

    def of(self, rows: Indexes) -> Bores:
        arrays = self._arrays
        diameters = arrays.given["diameter"][rows]
        is_sold = np.isin(np.round(diameters, 6), self._not_bores)
        bores = Bores(diameters.copy(), diameters.copy(), *np.full((2, len(rows)), None))
        if len(asked := np.flatnonzero(~self._is_plain[rows] | is_sold & arrays.catalogued[rows])):
            sizes = np.nan_to_num(diameters[asked]).tolist()
            keys = list(zip(arrays.groups[rows[asked]].tolist(), sizes, strict=True))
            numbers, firsts = numbered(keys)
            found = [self._bore(keys[at], int(rows[asked[at]])) for at in firsts]
            for column, values in zip(bores, np.array(found, object)[numbers].T, strict=True):
                column[asked] = values
        return bores

    def _bore(self, key: tuple[int, float], index: int) -> tuple[float, float, Value, Value]:
        if key not in self._found:
            try:
                request = self._arrays.solver.request(index)
                bore = find_bore(request, self._arrays.catalogue, self._use)
            except Problem:
                bore = None
            if bore:
                self._found[key] = (bore.nominal, bore.inside, *notice_cells(bore.warnings))
            else:  # refused, or with fields of a wall that have no size to act on
                self._found[key] = (-math.inf, -math.inf, None, None)
        return self._found[key]
