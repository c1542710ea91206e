"""`size` for circular pipes, by either formula."""

import math
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from roughdb.batch.arrays.ladders import (
    MOST_BARRELS,
    Loads,
    climb,
    pipe_cells,
    usable_flows,
    verdict_cells,
)
from roughdb.batch.arrays.numbers import Indexes, Mask
from roughdb.batch.arrays.solver import Answers, ArraySolver
from roughdb.batch.arrays.surfaces import RoughnessLookups
from roughdb.batch.arrays.uniform import viscosities
from roughdb.batch.rows import RowSolver
from roughdb.calculations.inputs.checks import check_slope
from roughdb.calculations.inputs.formulas import SEWER_CELSIUS, formula_of
from roughdb.calculations.inputs.roughness import RoughnessInput
from roughdb.calculations.inputs.water import turbulence_warnings
from roughdb.calculations.sizing.size import sizer_for
from roughdb.calculations.sizing.sizer import Sizer
from roughdb.catalogue import thresholds
from roughdb.hydraulics import circle_arrays, darcy
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.problems import Problem

_NUMBERS = (
    *("size_diameter", "size_nominal", "n", "required_diameter", "required_conveyance"),
    *("full_flow", "depth_ratio", "velocity", "roughness_height", "bore", "full_velocity"),
)
_OTHERS = (
    *("size_label", "barrels_needed", "source_changes_size", "verdict", "self_cleansing"),
    *("source", "record", "series", "criterion", "warnings", "info", "error"),
)


class SizeArrays(ArraySolver):
    numbers = ("flow", "slope", "n", "roughness_height")
    understood = (
        *("series", "sizes", "shape", "sdr", "dr", "formula", "temperature"),
        *("max_depth_ratio", "min_velocity", "barrels"),
    )

    def __init__(self, solver: RowSolver) -> None:
        super().__init__(solver)
        self._lookups = cache(lambda kind: RoughnessLookups(self, kind, self._surface_of))

    def _surface_of(self, request: Any) -> RoughnessInput:
        formula = formula_of(request, self.catalogue)
        number, system = getattr(request, formula.field), request.typed_system
        return RoughnessInput(self.catalogue, request, number, system, formula.kind, gravity=True)

    def solve(self, rows: Indexes, given: Mapping[str, Floats]) -> Answers:
        results: dict[str, NDArray[Any]] = {name: np.full(len(rows), np.nan) for name in _NUMBERS}
        results |= {name: np.full(len(rows), None) for name in _OTHERS}
        answers, reynolds = Answers(results, np.zeros(len(rows), bool)), np.full(len(rows), np.nan)
        typed = np.fmax(given["n"], given["roughness_height"])
        lookups = self._lookups("manning_n")
        surfaces = lookups.surfaces(rows)
        order = np.argsort(surfaces, kind="stable")
        for places in np.split(order, np.flatnonzero(np.diff(surfaces[order])) + 1):
            request = lookups.request(surfaces[places[0]])
            viscosity = viscosities(
                np.full(
                    len(places),
                    SEWER_CELSIUS if request.temperature is None else request.temperature,
                )
            )
            loads = Loads(
                given["flow"][places] / request.barrels,
                given["slope"][places],
                typed[places],
                viscosity,
            )
            try:
                sizer = sizer_for(request, self.catalogue)
                if sizer.formula.kind == "manning_n":
                    loads = loads._replace(viscosity=None)
                found, solved = self._sized(sizer, loads, rows[places])
            except Problem:
                continue
            reynolds[places], answers.solved[places] = found.pop("reynolds", np.nan), solved
            for name, values in found.items():
                results[name][places] = values
        answers.warn(given["slope"] > thresholds.STEEPEST_SLOPE, check_slope, given["slope"])
        answers.warn(reynolds < darcy.TURBULENT_ABOVE, turbulence_warnings, reynolds)
        return answers

    def _sized(self, sizer: Sizer, loads: Loads, rows: Indexes) -> tuple[dict[str, Any], Mask]:
        # The request's own flow may have been too much for its series, and turned it to another.
        sizer.sizes = sizer.duty.size_list(sizer.surface, sizer.duty.typed_sdr)
        ladder, asked = sizer.ladder(sizer.sizes), sizer.duty.barrels
        if not ladder.pipes[0].size.diameter or sizer.formula.notices:
            return {}, np.zeros(len(rows), bool)
        rungs = climb(sizer, ladder, loads)
        reached, places = np.unique(rungs.place, return_inverse=True)
        pipes = [ladder.pipes[at] for at in reached.tolist()]
        facts = [
            (pipe.size.diameter, pipe.size.nominal, ladder.roughness(pipe).value) for pipe in pipes
        ]
        bore, nominal, value = np.array(facts)[places].T
        chosen = loads.pipes(bore, np.where(np.isnan(loads.typed), value, loads.typed))
        flow, full_flow = loads.flow * asked / rungs.barrels, chosen.flows(math.tau)
        full_velocity = full_flow / (math.pi / 4 * bore**2)

        @cache
        def flowing(share: float) -> tuple[Floats, Floats, Floats]:
            ratio = chosen.normal_depths(share * flow).lower
            area, perimeter, _ = circle_arrays.wetted(ratio * bore, bore)
            return ratio, share * flow / area, area / perimeter

        depth_ratio, velocity, radius = flowing(1.0)
        solved = (depth_ratio > 1e-3) & (rungs.shortfall < MOST_BARRELS)
        solved &= (rungs.barrels == asked) | (sizer.sizes.fallback is None)
        rules = [rule for rule in (*sizer.rules.min_velocities, sizer.rules.max_velocity) if rule]
        speeds = [flowing(r.flow_fraction)[1] if r.flow_fraction else full_velocity for r in rules]
        solved &= np.isfinite(speeds).all(axis=0)
        met = [np.asarray(rule.is_met_by(speed)) for rule, speed in zip(rules, speeds, strict=True)]  # type: ignore[arg-type]
        steep_enough = np.ones(len(rows), bool)
        for at, pipe in enumerate(pipes):
            if least := sizer.rules.min_slope(pipe.size.nominal):
                steep_enough[places == at] = least.is_met_by(loads.slope[places == at])
        fits, required = rungs.barrels == asked, self._required_diameters(sizer, loads, rows)
        found = {
            "size_diameter": np.where(fits, bore, np.nan),
            "size_nominal": np.where(fits, nominal, np.nan),
            "barrels_needed": rungs.barrels,
            "n": chosen.roughness,
            "required_diameter": required,
            "required_conveyance": loads.flow * asked / np.sqrt(loads.slope),
            "full_flow": full_flow * rungs.barrels,
            **{"depth_ratio": depth_ratio, "velocity": velocity, "full_velocity": full_velocity},
            "self_cleansing": np.all(met[: len(sizer.rules.min_velocities)], axis=0),
            "bore": bore,
            "series": sizer.sizes.series.id if sizer.sizes.series else None,
            "criterion": sizer.rules.criterion(sizer.surface.system),
            **pipe_cells(sizer, ladder, loads, rungs, rules, [*met, steep_enough]),
            **verdict_cells(sizer, ladder, loads, rungs),
        }
        if loads.viscosity is not None:
            found["n"] = np.cbrt(bore / 4) ** 2 * np.sqrt(loads.slope) / full_velocity
            found["roughness_height"] = chosen.roughness
            found["reynolds"] = 4 * radius * velocity / loads.viscosity
            smallest = ladder.pipes[0].size.diameter
            typed_ends = np.fmax(loads.typed, ladder.surface.number or 0)
            solved &= typed_ends <= thresholds.HIGHEST_RELATIVE_ROUGHNESS * smallest
        return found, solved & np.isfinite(required)

    def _required_diameters(self, sizer: Sizer, loads: Loads, rows: Indexes) -> Floats:
        def diameters_for(places: Indexes, roughness: Floats) -> Floats:
            some = loads.rows(places)
            unit = some.pipes(1.0, roughness)
            if some.viscosity is None:
                return np.asarray((some.flow / usable_flows(unit, sizer.fill)) ** (3 / 8))
            angles = {math.tau, 4 * math.asin(math.sqrt(sizer.fill))}
            return np.asarray(
                np.max([unit.diameters_for(some.flow, each) for each in angles], axis=0)
            )

        return self._lookups(sizer.formula.kind).settled_diameters(
            rows, sizer.fill == 1, diameters_for
        )
