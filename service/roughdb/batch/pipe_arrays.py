"""`manning` for the usual rows of a pipe schedule, all at once: a circular pipe of known size and
slope, with its depth or its full flow unknown.

It answers only what it can answer as the calculation does, and leaves the other rows to it. A
property test holds the two equal.
"""

from collections.abc import Sequence
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from roughdb.batch import number_arrays
from roughdb.batch.rows import RowSolver, warnings_text
from roughdb.calculations.inputs.roughness import LEAST_HELICAL_DIAMETERS
from roughdb.calculations.inputs.section_roughness import SectionRoughness
from roughdb.catalogue import thresholds
from roughdb.files.tables.cells import Value
from roughdb.hydraulics import circle_arrays
from roughdb.hydraulics.circle import FULL_FACTOR, PEAK_FLOW_RATIO
from roughdb.hydraulics.circle_arrays import SOLVED_FLOW_RATIOS, Floats
from roughdb.hydraulics.section import GRAVITY
from roughdb.hydraulics.uniform import CRITICAL_BAND, UNIT_WEIGHT
from roughdb.problems import Problem
from roughdb.schema.requests import Request, read_request
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import BASE_UNITS, Dimension
from roughdb.units.parsing import QuantityError, read_quantity

Mask = NDArray[np.bool_]

_NUMBERS: dict[str, Dimension] = {
    "diameter": "length",
    "slope": "slope",
    "flow": "flow",
    "n": "number",
    "length": "length",
}
_UNDERSTOOD = {*_NUMBERS, *RoughnessFields.model_fields, "units", "revision"}
_MARGIN = 1e-6  # nearer than this to a threshold, rounding could put a row on the other side


class _Surface(NamedTuple):
    """What rows with the same roughness fields, size and kind of flow have in common."""

    usable: bool = False
    n: float = np.nan  # not a number where each row has its own
    smoothest: float = np.nan
    roughest: float = np.nan
    source: str | None = None
    record: str | None = None
    warnings: str | None = None


class PipeArrays:
    def __init__(self, solver: RowSolver) -> None:
        self._solver, self._reader = solver, solver.reader
        self._units = read_request(Request, {"units": self._reader.defaults.get("units")}).units
        self._positions = self._reader.positions
        self._surfaces: dict[tuple[Any, ...], _Surface] = {}

    def __call__(self, rows: Sequence[list[str]]) -> tuple[dict[str, list[Value]], list[int]]:
        if "units" in self._positions:
            return {}, list(range(len(rows)))
        cells = {field: [row[at] for row in rows] for field, at in self._positions.items()}
        given = {field: self._numbers(field, cells, len(rows)) for field in _NUMBERS}
        usual = _is_usual(**given)
        surfaces = self._surfaces_of(rows, cells, given, usual)
        usable, n, smoothest, roughest, *texts = zip(*surfaces, strict=True)
        given["n"] = np.where(np.isnan(n), given["n"], n)
        with np.errstate(all="ignore"):
            found, solved = _uniform_flow(np.array([smoothest, roughest]), **given)
        columns = dict(zip(("source", "record", "warnings"), map(list, texts), strict=True))
        columns["revision"] = [self._solver.catalogue.revision] * len(rows)
        units = BASE_UNITS[self._solver.system]
        for result in self._solver.job.results:
            if (values := found.get(result.name)) is None:
                continue
            # A range is in the unknown's unit, and flows and depths convert differently.
            if result.name in ("range_min", "range_max"):
                ends = [number_arrays.presented(values, units[each]) for each in ("flow", "length")]
                columns[result.name] = np.where(
                    np.isnan(given["flow"]), *np.array(ends, object)
                ).tolist()
            elif values.dtype == float:
                unit = units.get(result.dimension) if result.dimension else None
                columns[result.name] = number_arrays.presented(values, unit)
            else:
                columns[result.name] = values.tolist()
        return columns, np.flatnonzero(~(usual & solved & np.array(usable))).tolist()

    def _numbers(self, field: str, cells: dict[str, list[str]], count: int) -> Floats:
        default = number_arrays.BLANK
        if (typed := self._reader.defaults.get(field)) is not None:
            try:
                default = read_quantity(typed, _NUMBERS[field], self._units).si
            except QuantityError:
                default = number_arrays.UNREADABLE
        if field not in cells:
            return np.full(count, default)
        heading = self._reader.columns[self._positions[field]]
        read = number_arrays.read_column(
            cells[field], heading, _NUMBERS[field], self._reader, self._units
        )
        return np.where(np.isnan(read), default, read)

    def _surfaces_of(
        self,
        rows: Sequence[list[str]],
        cells: dict[str, list[str]],
        given: dict[str, Floats],
        usual: Mask,
    ) -> list[_Surface]:
        """Rows that differ only in slope, flow and length share a surface, found from the first."""
        catalogued = np.zeros(len(rows), dtype=bool)
        for field in ("material", "record"):
            catalogued |= field in self._reader.defaults
            catalogued |= np.array([bool(cell.strip()) for cell in cells.get(field, [""])])
        keys = zip(
            usual.tolist(),
            np.where(catalogued, np.nan_to_num(given["diameter"]), 0).tolist(),
            np.where(catalogued, np.nan_to_num(given["n"]), np.isnan(given["n"])).tolist(),
            [not cell.strip() for cell in cells["n"]] if "n" in cells else repeat(True),
            np.isnan(given["flow"]).tolist(),
            (given["length"] < LEAST_HELICAL_DIAMETERS * given["diameter"]).tolist(),
            *(column for field, column in cells.items() if field not in _NUMBERS),
            strict=False,
        )
        known = self._surfaces
        return [
            known.get(key) or known.setdefault(key, self._surface(row) if key[0] else _Surface())
            for key, row in zip(keys, rows, strict=True)
        ]

    def _surface(self, row: list[str]) -> _Surface:
        try:
            request = self._solver.request(row)
            others = request.model_fields_set - _UNDERSTOOD
            if any(getattr(request, name) != self._reader.facts[name].default for name in others):
                return _Surface()
            lining = SectionRoughness(
                request, self._solver.catalogue, request.typed_system, request.length
            )
            roughness = lining.roughness(request.diameter, full=request.flow is None)
        except Problem:
            return _Surface()
        warnings = warnings_text(map(dict, roughness.warnings))
        if not roughness.selection:
            return _Surface(True, warnings=warnings)
        chosen = roughness.selection.chosen
        source, record = (chosen.source, chosen.id) if roughness.selection.used else (None, None)
        return _Surface(True, roughness.value, *roughness.ends, source, record, warnings)


def _between(numbers: Floats, low: float, high: float) -> Mask:
    return (low <= numbers) & (numbers <= high)


def _is_usual(diameter: Floats, slope: Floats, flow: Floats, n: Floats, length: Floats) -> Mask:
    """Rows that are readable, and that draw no warning by their numbers alone."""
    return (
        _between(diameter, thresholds.SMALLEST_PIPE, thresholds.LARGEST_PIPE)
        & _between(slope, 1e-7, thresholds.STEEPEST_SLOPE)
        & (np.isnan(flow) | _between(flow, 1e-12, 1e6))
        & (np.isnan(n) | _between(n, thresholds.LOWEST_N, thresholds.HIGHEST_CLOSED_N))
        & (np.isnan(length) | _between(length, 1e-3, 1e9))
    )


def _uniform_flow(
    n_ends: Floats, diameter: Floats, slope: Floats, flow: Floats, n: Floats, length: Floats
) -> tuple[dict[str, NDArray[Any]], Mask]:
    """The results by name, in SI, and the rows for which they hold."""
    full = np.isnan(flow)
    full_flow = FULL_FACTOR * np.cbrt(diameter) ** 8 * np.sqrt(slope) / n
    flow = np.where(full, full_flow, flow)
    share = flow / full_flow
    solved = full | _between(share, SOLVED_FLOW_RATIOS[0], 1 - _MARGIN)
    depth = diameter * np.where(full, 1.0, _depth_ratios(share))
    area, perimeter, top_width = circle_arrays.wetted(depth, diameter)
    froude = np.where(full, np.nan, flow / area / np.sqrt(GRAVITY * area / top_width))
    solved &= ~(np.abs(np.abs(froude - 1) - CRITICAL_BAND) < _MARGIN)
    regimes = np.array(["full", "critical", "subcritical", "supercritical"], dtype=object)
    regime = np.select([full, np.abs(froude - 1) <= CRITICAL_BAND, froude < 1], [0, 1, 2], 3)

    shares = share * n_ends / n
    beyond = ~full & (shares > PEAK_FLOW_RATIO + _MARGIN)
    solved &= (full | beyond | np.isnan(shares) | _between(shares, *SOLVED_FLOW_RATIOS)).all(axis=0)
    depths = diameter * np.where(beyond, 1.0, _depth_ratios(shares))
    ends = np.where(full, full_flow * n / n_ends, depths)
    critical = circle_arrays.critical_depth_ratios(np.where(solved, flow, np.nan), diameter)
    return {
        "solved_for": np.array(["depth", "flow"], dtype=object)[full.astype(int)],
        "flow": flow,
        "depth": depth,
        "slope": slope,
        "diameter": diameter,
        "n": n,
        "velocity": flow / area,
        "range_min": ends.min(axis=0),
        "range_max": ends.max(axis=0),
        "range_over_capacity": np.where(np.isnan(shares[0]), np.array(None), beyond.any(axis=0)),
        "depth_ratio": depth / diameter,
        "full_flow": full_flow,
        "full_velocity": full_flow / (np.pi / 4 * diameter**2),
        "regime": regimes[regime],
        "froude": froude,
        "critical_depth": diameter * critical,
        "shear_stress": UNIT_WEIGHT * area / perimeter * slope,
        "head_loss": slope * length,
        "area": area,
        "wetted_perimeter": perimeter,
        "hydraulic_radius": area / perimeter,
        "top_width": top_width,
        "conveyance": flow / np.sqrt(slope),
    }, solved


def _depth_ratios(shares: Floats) -> Floats:
    solvable = _between(shares, *SOLVED_FLOW_RATIOS)
    ratios = np.full(shares.shape, np.nan)
    ratios[solvable] = circle_arrays.normal_depth_ratios(shares[solvable])
    return ratios
