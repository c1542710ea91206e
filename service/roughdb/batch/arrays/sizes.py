"""`size` for circular pipes, by either formula.

For each row, the arrays find the rung of each ladder that it reaches. The calculation's own code
then words the verdict and the warnings, once for each distinct set of rungs.
"""

import math
from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from roughdb.batch.arrays.numbers import Indexes, Mask
from roughdb.batch.arrays.solver import Answers, ArraySolver, numbered
from roughdb.batch.arrays.surfaces import RoughnessLookups
from roughdb.batch.arrays.uniform import viscosities
from roughdb.batch.rows import RowSolver, notice_cells
from roughdb.calculations.inputs.checks import check_slope
from roughdb.calculations.inputs.design_rules import Rule
from roughdb.calculations.inputs.formulas import SEWER_CELSIUS, formula_of
from roughdb.calculations.inputs.roughness import RoughnessInput
from roughdb.calculations.inputs.size_ladder import SHORTFALL, Choice, SizeLadder
from roughdb.calculations.inputs.water import turbulence_warnings
from roughdb.calculations.sizing.size import sizer_for
from roughdb.calculations.sizing.sizer import Sizer, is_binding, size_against
from roughdb.calculations.sizing.source_sizes import (
    competes,
    source_ladders,
    source_size,
    verdict_on,
)
from roughdb.catalogue import thresholds
from roughdb.hydraulics import circle_arrays, darcy
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.hydraulics.uniform_arrays import Pipes
from roughdb.problems import Problem

_MOST_BARRELS = 1000
_NUMBERS = (
    *("size_diameter", "size_nominal", "n", "required_diameter", "required_conveyance"),
    *("full_flow", "depth_ratio", "velocity", "roughness_height", "bore", "full_velocity"),
)
_OTHERS = (
    *("size_label", "barrels_needed", "source_changes_size", "verdict", "self_cleansing"),
    *("source", "record", "series", "criterion", "warnings", "info", "error"),
)


class _Loads(NamedTuple):
    """Rows that differ only in these."""

    flow: Floats  # in one of the barrels asked for
    slope: Floats
    typed: Floats  # the roughness; NaN where it is the catalogue's
    viscosity: Floats | None

    def rows(self, chosen: NDArray[Any]) -> "_Loads":
        return _Loads(*(None if each is None else each[chosen] for each in self))  # type: ignore[arg-type]

    def pipes(self, bore: Floats | float, roughness: Floats | float) -> Pipes:
        ones = np.ones(len(self.flow))
        return Pipes(bore * ones, self.slope, roughness * ones, self.viscosity)


class _Rungs(NamedTuple):
    """As `Choice`, for many rows."""

    place: Indexes
    shortfall: Floats
    barrels: Indexes


def _usable_flows(pipes: Pipes, fill: float) -> Floats:
    full = pipes.flows(math.tau)
    return full if fill == 1 else np.minimum(full, pipes.flows(4 * math.asin(math.sqrt(fill))))


def _climb(sizer: Sizer, ladder: SizeLadder, loads: _Loads) -> _Rungs:
    """As `SizeLadder.smallest`, with a roughness looked up only for the sizes that are reached."""
    place, shortfall = np.zeros(len(loads.flow), np.intp), np.empty(len(loads.flow))
    left, is_typed = np.arange(len(place)), ladder.surface.number is not None
    if loads.viscosity is None:  # a pipe's flow goes as √S / n, so one product serves every rung
        need = (
            loads.flow
            / np.sqrt(loads.slope)
            * (loads.typed / ladder.surface.number if is_typed else 1)
        )
        most, conveyances = float(need.max()), []
        for pipe in ladder.pipes:
            conveyances.append(ladder.conveyance(pipe, sizer.formula, sizer.fill))
            if most <= conveyances[-1]:
                break
        reached = np.maximum.accumulate(conveyances) * (1 + SHORTFALL)
        place = np.minimum(np.searchsorted(reached, need), len(conveyances) - 1)
        shortfall, left = need / np.array(conveyances)[place], left[:0]
    for at, pipe in enumerate(ladder.pipes):
        if not len(left):
            break
        some = loads.rows(left)
        roughness = some.typed if is_typed else ladder.roughness(pipe).value
        place[left] = at
        shortfall[left] = some.flow / _usable_flows(
            some.pipes(pipe.size.diameter or 0, roughness), sizer.fill
        )
        left = left[shortfall[left] > 1 + SHORTFALL]
    asked = sizer.duty.barrels
    more = np.maximum(
        np.ceil(asked * np.minimum(shortfall, _MOST_BARRELS) / (1 + SHORTFALL)), asked + 1
    )
    return _Rungs(
        place, shortfall, np.where(shortfall <= 1 + SHORTFALL, asked, more).astype(np.intp)
    )


def _choice(ladder: SizeLadder, rungs: _Rungs, at: int) -> Choice:
    pipe = ladder.pipes[rungs.place[at]]
    return Choice(pipe, ladder.roughness(pipe), float(rungs.shortfall[at]))


def _alike(*columns: NDArray[Any]) -> tuple[Indexes, list[int]]:
    """As `numbered`, for the rows of some columns."""
    table = np.ascontiguousarray(np.array(columns, np.int32).T)
    return numbered(
        table.view(f"V{table.strides[0] if len(table) > 1 else table.nbytes}").ravel().tolist()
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
            loads = _Loads(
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

    def _sized(self, sizer: Sizer, loads: _Loads, rows: Indexes) -> tuple[dict[str, Any], Mask]:
        # The request's own flow may have been too much for its series, and turned it to another.
        sizer.sizes = sizer.duty.size_list(sizer.surface, sizer.duty.typed_sdr)
        ladder, asked = sizer.ladder(sizer.sizes), sizer.duty.barrels
        if not ladder.pipes[0].size.diameter or sizer.formula.notices:
            return {}, np.zeros(len(rows), bool)
        rungs = _climb(sizer, ladder, loads)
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
        solved = (depth_ratio > 1e-3) & (rungs.shortfall < _MOST_BARRELS)
        solved &= (rungs.barrels == asked) | (sizer.sizes.fallback is None)
        rules = [rule for rule in (*sizer.rules.min_velocities, sizer.rules.max_velocity) if rule]
        speeds = [flowing(r.flow_fraction)[1] if r.flow_fraction else full_velocity for r in rules]
        solved &= np.isfinite(speeds).all(axis=0)
        met = [np.asarray(rule.is_met_by(speed)) for rule, speed in zip(rules, speeds, strict=True)]  # type: ignore[arg-type]
        steep_enough = np.ones(len(rows), bool)
        for at, pipe in enumerate(pipes):
            if least := sizer.rules.min_slope(pipe.size.nominal):
                steep_enough[places == at] = least.is_met_by(loads.slope[places == at])  # type: ignore[arg-type]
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
            **_warnings(sizer, ladder, loads, rungs, rules, [*met, steep_enough]),
            **_verdicts(sizer, ladder, loads, rungs),
        }
        if loads.viscosity is not None:
            found["n"] = np.cbrt(bore / 4) ** 2 * np.sqrt(loads.slope) / full_velocity
            found["roughness_height"] = chosen.roughness
            found["reynolds"] = 4 * radius * velocity / loads.viscosity
            smallest = ladder.pipes[0].size.diameter
            typed_ends = np.fmax(loads.typed, ladder.surface.number or 0)
            solved &= typed_ends <= thresholds.HIGHEST_RELATIVE_ROUGHNESS * smallest
        return found, solved & np.isfinite(required)

    def _required_diameters(self, sizer: Sizer, loads: _Loads, rows: Indexes) -> Floats:
        def diameters_for(places: Indexes, roughness: Floats) -> Floats:
            some = loads.rows(places)
            unit = some.pipes(1.0, roughness)
            if some.viscosity is None:
                return np.asarray((some.flow / _usable_flows(unit, sizer.fill)) ** (3 / 8))
            angles = {math.tau, 4 * math.asin(math.sqrt(sizer.fill))}
            return np.asarray(
                np.max([unit.diameters_for(some.flow, each) for each in angles], axis=0)
            )

        return self._lookups(sizer.formula.kind).settled_diameters(
            rows, sizer.fill == 1, diameters_for
        )


def _warnings(
    sizer: Sizer,
    ladder: SizeLadder,
    loads: _Loads,
    rungs: _Rungs,
    rules: list[Rule],
    met: list[Mask],
) -> dict[str, NDArray[Any]]:
    """The cells that follow from the pipe chosen. `met` has one more item, for the least slope."""
    least, offered, system = sizer.rules.min_diameter, sizer.sizes.pipes, sizer.surface.system
    enough = np.full(len(loads.flow), -1)  # the smaller size that would carry the flow
    if least and ladder.pipes[0] is not offered[0] and (lowest := rungs.place == 0).any():
        unlimited = SizeLadder(offered, sizer.surface, sizer.flow_condition)
        enough[lowest] = _climb(sizer, unlimited, loads.rows(lowest)).place
    numbers, firsts = _alike(rungs.place, rungs.barrels, enough, *met)
    cells = []
    for at in firsts:
        choice = _choice(ladder, rungs, at)
        pipe, selection = choice.pipe, choice.roughness.selection
        limits = [*rules, sizer.rules.min_slope(pipe.size.nominal)]
        broken = [rule for rule, passes in zip(limits, met, strict=True) if rule and not passes[at]]
        if least and not least.is_met_by(size_against(pipe, least.value)):
            broken.append(least)
        notices = [rule.breach(system) for rule in broken if is_binding(rule)]
        if least and enough[at] >= 0 and offered[enough[at]] is not pipe:
            notices.append(sizer.least_size_notice(least, offered[enough[at]]))
        record = selection.chosen if selection and selection.used else None
        cited = (record.source, record.id) if record else (None, None)
        label = pipe.size.label if choice.fits else None
        cells.append((label, *cited, *notice_cells((*notices, *sizer.pipe_warnings(choice)))))
    names = ("size_label", "source", "record", "warnings", "info")
    return dict(zip(names, np.array(cells, object)[numbers].T, strict=True))


def _verdicts(sizer: Sizer, ladder: SizeLadder, loads: _Loads, rungs: _Rungs) -> dict[str, Any]:
    catalogue, place, asked = sizer.surface.catalogue, sizer.surface.place, sizer.duty.barrels
    cells = np.full((len(loads.flow), 2), None)
    by_source: dict[str, list[int]] = {}  # the rungs at which each is the one chosen
    for at in np.unique(rungs.place).tolist():
        if selection := ladder.roughness(ladder.pipes[at]).selection:
            by_source.setdefault(selection.chosen.source, []).append(at)
    for chosen, reached in by_source.items():
        rows = np.flatnonzero(np.isin(rungs.place, reached))
        main, some = _Rungs(*(each[rows] for each in rungs)), loads.rows(rows)
        selection = ladder.roughness(ladder.pipes[reached[0]]).selection
        assert selection
        ladders = [
            own
            for source, own in source_ladders(ladder, selection).items()
            if source == chosen or competes(catalogue, source, place)
        ]
        climbs = [_climb(sizer, own, some) for own in ladders]
        numbers, firsts = _alike(*(column for each in (main, *climbs) for column in each[::2]))
        known: dict[tuple[int, ...], Any] = {}
        verdicts = []
        for at in firsts:
            choice, entries = _choice(ladder, main, at), []
            for index, (own, climb) in enumerate(zip(ladders, climbs, strict=True)):
                if (key := (index, climb.place[at], climb.barrels[at])) not in known:
                    theirs = _choice(own, climb, at)
                    n = sizer.formula.waterway(
                        theirs.pipe.geometry.section, (theirs.roughness.value,)
                    ).effective_n(theirs.pipe.geometry.section.height)
                    known[key] = source_size(catalogue, theirs, choice, place, asked, n)
                entries += [known[key]] if known[key] else []
            entries.sort(key=lambda entry: (not entry.for_design, entry.n, entry.source))
            verdicts.append(verdict_on(entries, choice, asked, ladder.pipes[-1].size))
        cells[rows] = np.array(verdicts, object)[numbers]
    return {"source_changes_size": cells[:, 0], "verdict": cells[:, 1]}
