"""`manning` and `colebrook-white` for circular pipes: flow, depth, slope or diameter unknown."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from roughdb.batch.arrays.numbers import Indexes, Mask, between
from roughdb.batch.arrays.solver import USUAL, Answers, ArraySolver
from roughdb.batch.arrays.surfaces import BoreLookups, RoughnessLookups
from roughdb.batch.rows import RowSolver
from roughdb.calculations.gravity.normal_flow import over_capacity_detail
from roughdb.calculations.gravity.uniform_flow import two_depths_warning
from roughdb.calculations.inputs.bores import BORE_FIELDS
from roughdb.calculations.inputs.checks import check_slope
from roughdb.calculations.inputs.formulas import SEWER_CELSIUS, formula_of
from roughdb.calculations.inputs.roughness import RoughnessInput
from roughdb.calculations.inputs.section_roughness import SectionRoughness
from roughdb.calculations.inputs.water import turbulence_warnings
from roughdb.catalogue import thresholds
from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.hydraulics import circle_arrays, darcy
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.hydraulics.section import GRAVITY, Depths
from roughdb.hydraulics.uniform import CRITICAL_BAND, UNIT_WEIGHT
from roughdb.hydraulics.uniform_arrays import Pipes

_UNKNOWNS = np.array(["flow", "depth", "slope", "diameter", None], object)
_FLOW, _DEPTH, _SLOPE, _DIAMETER, _OTHER = range(5)
_REGIMES = np.array(["full", "critical", "subcritical", "supercritical"], object)
_MARGIN = 1e-6  # nearer than this to a threshold, rounding could put a row on the other side


def viscosities(celsius: Floats) -> Floats:
    distinct, places = np.unique(celsius, return_inverse=True)
    return np.array(list(map(darcy.water_viscosity, distinct.tolist())))[places]


class UniformArrays(ArraySolver):
    numbers = (
        "diameter",
        "slope",
        "flow",
        "depth",
        "length",
        "n",
        "roughness_height",
        "temperature",
    )
    understood = (*BORE_FIELDS, "barrels", "solve_for")

    def __init__(self, solver: RowSolver) -> None:
        self._kind: Kind = "manning_n" if "n" in solver.inputs.facts else "roughness_height"
        super().__init__(solver)
        self._bores = BoreLookups(self, "pipe")
        self._roughness = RoughnessLookups(self, self._kind, self._surface_of)
        self._barrels = self.of_groups(lambda request: request.barrels, 1)
        self._asked = self.of_groups(lambda request: request.solve_for, None)

    def takes(self, request: Any) -> bool:
        has_number = getattr(request, KINDS[self._kind].field) is not None
        return super().takes(request) and bool(has_number or request.material or request.record)

    def _surface_of(self, request: Any) -> RoughnessInput:
        formula = formula_of(request, self.catalogue, self.solver.job.name)
        return SectionRoughness(request, self.catalogue, request.typed_system, None, formula).main

    def solve(self, rows: Indexes, given: Mapping[str, Floats]) -> Answers:
        bores, barrels = self._bores.of(rows), self._barrels[rows]
        nominal, bore = bores.nominal, bores.inside
        slope, flow, depth = given["slope"].copy(), given["flow"] / barrels, given["depth"]
        unknown = self._unknowns(rows, nominal, slope, flow, depth)
        celsius = np.nan_to_num(given.get("temperature", slope * np.nan), nan=SEWER_CELSIUS)
        viscosity = viscosities(celsius) if self._kind == "roughness_height" else None
        full = np.isnan(depth) & (unknown != _DEPTH)

        if len(sought := np.flatnonzero(unknown == _DIAMETER)):
            unsized = Pipes(bore, slope, bore, viscosity).rows(sought)
            nominal[sought] = bore[sought] = self._roughness.settled_diameters(
                rows[sought],
                True,
                lambda at, value: (
                    unsized.rows(at)._replace(roughness=value).diameters_for(flow[sought[at]])
                ),
            )
        solved = (unknown != _OTHER) & between(nominal, *USUAL["diameter"]) & ~(depth >= bore)
        value, ends, cells = self._roughness.of(
            rows, np.where(solved, nominal, 0), full, given["length"]
        )
        bores.before(cells)
        unknown[~solved] = _OTHER
        pipes = Pipes(bore, slope, value, viscosity)
        ratio = np.where(full, 1.0, depth / bore)
        found, upper, exceeded = _unknown_values(pipes, unknown, flow, ratio)
        spread, beyond = _ranges(pipes, ends, unknown, flow, ratio)

        flow = np.where(unknown == _FLOW, found, flow)
        slope[unknown == _SLOPE] = found[unknown == _SLOPE]
        depth = np.where(unknown == _DEPTH, found, np.where(full, bore, depth))
        spread *= np.where(unknown == _FLOW, barrels, 1)
        has_range = ~np.isnan(ends[0])
        results, is_clear = _flow_results(pipes, flow, depth, full, barrels)
        results |= cells | {
            "solved_for": _UNKNOWNS[unknown],
            "diameter": nominal,
            "second_depth": upper,
            "range_min": spread.min(axis=0),
            "range_max": spread.max(axis=0),
            "range_over_capacity": np.where(has_range, beyond, np.array(None)),
            "head_loss": slope * given["length"],
        }
        refused = solved & cells["error"].astype(bool)
        answers = Answers(results, solved & is_clear & ~(has_range & np.isnan(spread.sum(axis=0))))
        if viscosity is not None:
            reynolds = 4 * results["hydraulic_radius"] * results["velocity"] / viscosity
            results |= {"roughness_height": value, "reynolds": reynolds, "temperature": celsius}
            results["equivalent_n"] = results["n"]
            solved &= ~(value > thresholds.HIGHEST_RELATIVE_ROUGHNESS * np.fmin(nominal, bore))
            answers.solved &= solved
            answers.warn(reynolds < darcy.TURBULENT_ABOVE, turbulence_warnings, reynolds)
        systems = self.systems[rows]
        answers.warn(slope > thresholds.STEEPEST_SLOPE, check_slope, slope)
        answers.warn(
            ~np.isnan(upper),
            lambda lower, higher, system: [two_depths_warning(Depths(lower, higher), system)],
            *(depth, upper, systems),
        )
        answers.solved |= refused
        over = np.flatnonzero(solved & ~np.isnan(exceeded))
        needed = pipes.rows(over).slopes_for(flow[over], np.full(len(over), math.tau))
        flows = (flow * barrels, results["full_flow"], exceeded * barrels)
        for at, *numbers in zip(
            over, *(each[over].tolist() for each in flows), needed.tolist(), strict=True
        ):
            asked, full_flow, most, steeper = numbers
            detail = over_capacity_detail(asked, full_flow, most, steeper, True, systems[at])
            results["error"][at] = f"over_capacity: {detail}"
        answers.solved[over] = np.isfinite(needed)
        return answers

    def _unknowns(
        self, rows: Indexes, diameter: Floats, slope: Floats, flow: Floats, depth: Floats
    ) -> Indexes:
        lacks = np.isnan([flow, depth, slope, diameter])
        lacks[_DEPTH] &= ~lacks[[_FLOW, _SLOPE, _DIAMETER]].any(axis=0)
        unknown = np.where(lacks.sum(axis=0) == 1, lacks.argmax(axis=0), _OTHER)
        asked = self._asked[rows]
        is_other = asked.astype(bool) & (asked != _UNKNOWNS[unknown])
        return np.where(is_other | (unknown == _DIAMETER) & ~np.isnan(depth), _OTHER, unknown)


def _unknown_values(pipes: Pipes, unknown: Indexes, flow: Floats, ratio: Floats) -> Floats:
    """Three rows: the unknown, any second depth, and the greatest flow where it is exceeded."""
    found = np.full((3, len(flow)), np.nan)
    angle = 4 * np.arcsin(np.sqrt(ratio))
    for each in set(unknown.tolist()) - {_OTHER}:
        some = pipes.rows(rows := (unknown == each) & ~np.isnan(pipes.roughness))
        if each == _FLOW:
            found[0, rows] = some.flows(angle[rows])
        elif each == _SLOPE:
            found[0, rows] = some.slopes_for(flow[rows], angle[rows])
        elif each == _DIAMETER:
            found[0, rows] = some.diameters_for(flow[rows])
        else:
            lower, upper, exceeded = some.normal_depths(flow[rows])
            found[:, rows] = lower * some.diameter, upper * some.diameter, exceeded
    return found


def _ranges(
    pipes: Pipes, ends: Floats, unknown: Indexes, flow: Floats, ratio: Floats
) -> tuple[Floats, Mask]:
    """The unknown at each end of the published spread, and whether either is over capacity."""
    found = [_unknown_values(pipes._replace(roughness=end), unknown, flow, ratio) for end in ends]
    beyond = ~np.isnan([each[2] for each in found])
    return np.where(beyond, pipes.diameter, [each[0] for each in found]), beyond[0] | beyond[1]


def _flow_results(
    pipes: Pipes, flow: Floats, depth: Floats, full: Mask, barrels: Indexes
) -> tuple[dict[str, NDArray[Any]], Mask]:
    """The results that follow from one barrel's flow and depth, and the rows where they hold."""
    diameter, slope = pipes.diameter, pipes.slope
    area, perimeter, top_width = circle_arrays.wetted(depth, diameter)
    radius, velocity, full_flow = area / perimeter, flow / area, pipes.flows(math.tau)
    froude = np.where(full, np.nan, velocity / np.sqrt(GRAVITY * area / top_width))
    regime = np.select([full, np.abs(froude - 1) <= CRITICAL_BAND, froude < 1], [0, 1, 2], 3)
    critical = diameter * circle_arrays.critical_depth_ratios(flow, diameter)
    is_clear = np.isfinite(velocity + critical + slope) & (depth > 1e-3 * diameter)
    is_clear &= ~(np.abs(np.abs(froude - 1) - CRITICAL_BAND) < _MARGIN)
    equivalent_n = np.cbrt(radius) ** 2 * np.sqrt(slope) / velocity
    return {
        "flow": flow * barrels,
        "depth": depth,
        "slope": slope,
        "bore": diameter,
        "n": pipes.roughness if pipes.viscosity is None else equivalent_n,
        "velocity": velocity,
        "depth_ratio": depth / diameter,
        "full_flow": full_flow * barrels,
        "full_velocity": full_flow / (np.pi / 4 * diameter**2),
        "regime": _REGIMES[regime],
        "froude": froude,
        "critical_depth": critical,
        "shear_stress": UNIT_WEIGHT * radius * slope,
        "area": area * barrels,
        "wetted_perimeter": perimeter * barrels,
        "hydraulic_radius": radius,
        "top_width": top_width * barrels,
        "conveyance": flow * barrels / np.sqrt(slope),
    }, is_clear
