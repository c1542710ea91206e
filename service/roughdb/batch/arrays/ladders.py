"""The rung of a ladder of sizes that each row reaches, and the cells that follow from it.

The calculation's own code words the verdict and the warnings, once for each distinct set of rungs.
"""

import math
from collections.abc import Callable
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from roughdb.batch.arrays.numbers import Indexes, Mask
from roughdb.batch.arrays.solver import numbered
from roughdb.batch.rows import notice_cells
from roughdb.calculations.inputs.design_rules import Rule
from roughdb.calculations.inputs.roughness import Roughness
from roughdb.calculations.inputs.size_ladder import SHORTFALL, Rung, SizeLadder
from roughdb.calculations.inputs.sizes import Pipe
from roughdb.calculations.sizing.sizer import Sizer, is_binding, size_against
from roughdb.calculations.sizing.source_sizes import (
    competes,
    in_order,
    source_ladders,
    source_size,
    verdict_on,
)
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.hydraulics.uniform_arrays import Pipes
from roughdb.selection.answer import Selection
from roughdb.selection.ranking import SET_FOR_DESIGN
from roughdb.selection.select import choose

MOST_BARRELS = 1000


class Loads(NamedTuple):
    """Rows that differ only in these."""

    flow: Floats  # in one of the barrels asked for
    slope: Floats
    typed: Floats  # the roughness; NaN where it is the catalogue's
    viscosity: Floats | None

    def rows(self, chosen: NDArray[Any]) -> "Loads":
        return Loads(*(None if each is None else each[chosen] for each in self))  # type: ignore[arg-type]

    def pipes(self, bore: Floats | float, roughness: Floats | float) -> Pipes:
        ones = np.ones(len(self.flow))
        return Pipes(bore * ones, self.slope, roughness * ones, self.viscosity)


class Rungs(NamedTuple):
    """As `Rung`, for many rows."""

    place: Indexes
    shortfall: Floats
    barrels: Indexes


class _SourceLadder(SizeLadder):
    """Its selections hold only what a verdict reads, since the alternatives are slow to list."""

    @cached_property
    def _found(self) -> Callable[[float], Roughness]:
        return cache(self._look_up)

    def roughness(self, pipe: Pipe) -> Roughness:
        return self._found(pipe.diameter)

    def _look_up(self, diameter: float) -> Roughness:
        criteria = self.surface.criteria(diameter, self.flow_condition)
        choice = choose(self.surface.catalogue, criteria)
        fields: dict[str, Any] = {
            "kind": criteria.kind,
            "value": choice.value,
            "chosen": choice.record,
            "material": choice.material.id,
            "source_name": choice.source.display_name,
            "interest": choice.source.interest,
        }
        return Roughness(choice.value, Selection.model_construct(**fields), choice.warnings)


def _sources_of_design_figures(catalogue: Catalogue) -> set[str]:
    figures = (*catalogue.coefficients.values(), *catalogue.equations.values())
    return {figure.source for figure in figures if figure.basis in SET_FOR_DESIGN}


def usable_flows(pipes: Pipes, fill: float) -> Floats:
    full = pipes.flows(math.tau)
    return full if fill == 1 else np.minimum(full, pipes.flows(4 * math.asin(math.sqrt(fill))))


def climb(sizer: Sizer, ladder: SizeLadder, loads: Loads) -> Rungs:
    """As `SizeLadder.smallest`, with a roughness looked up only for the sizes that are reached."""
    place, shortfall = np.zeros(len(loads.flow), np.intp), np.empty(len(loads.flow))
    left, is_typed = np.arange(len(place)), ladder.surface.number is not None
    if loads.viscosity is None:  # a pipe's flow goes as √S / n, so one product serves every rung
        need = loads.flow / np.sqrt(loads.slope)
        if number := ladder.surface.number:
            need *= loads.typed / number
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
        shortfall[left] = some.flow / usable_flows(
            some.pipes(pipe.size.diameter or 0, roughness), sizer.fill
        )
        left = left[shortfall[left] > 1 + SHORTFALL]
    asked = sizer.duty.barrels
    more = np.maximum(
        np.ceil(asked * np.minimum(shortfall, MOST_BARRELS) / (1 + SHORTFALL)), asked + 1
    )
    return Rungs(
        place, shortfall, np.where(shortfall <= 1 + SHORTFALL, asked, more).astype(np.intp)
    )


def choice_at(ladder: SizeLadder, rungs: Rungs, at: int) -> Rung:
    pipe = ladder.pipes[rungs.place[at]]
    return Rung(pipe, ladder.roughness(pipe), float(rungs.shortfall[at]))


def _alike(*columns: NDArray[Any]) -> tuple[Indexes, list[int]]:
    """As `numbered`, for the rows of some columns."""
    table = np.ascontiguousarray(np.array(columns, np.int32).T)
    return numbered(
        table.view(f"V{table.strides[0] if len(table) > 1 else table.nbytes}").ravel().tolist()
    )


def pipe_cells(
    sizer: Sizer,
    ladder: SizeLadder,
    loads: Loads,
    rungs: Rungs,
    rules: list[Rule],
    met: list[Mask],
) -> dict[str, NDArray[Any]]:
    """The cells that follow from the pipe chosen. `met` has one more item, for the least slope."""
    least, offered, system = sizer.rules.min_diameter, sizer.sizes.pipes, sizer.surface.system
    enough = np.full(len(loads.flow), -1)  # the smaller size that would carry the flow
    if least and ladder.pipes[0] is not offered[0] and (lowest := rungs.place == 0).any():
        unlimited = SizeLadder(offered, sizer.surface, sizer.flow_condition)
        enough[lowest] = climb(sizer, unlimited, loads.rows(lowest)).place
    numbers, firsts = _alike(rungs.place, rungs.barrels, enough, *met)
    cells = []
    for at in firsts:
        choice = choice_at(ladder, rungs, at)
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


def verdict_cells(sizer: Sizer, ladder: SizeLadder, loads: Loads, rungs: Rungs) -> dict[str, Any]:
    catalogue, place, asked = sizer.surface.catalogue, sizer.surface.place, sizer.duty.barrels
    cells = np.full((len(loads.flow), 2), None)
    for_design = catalogue.derived(_sources_of_design_figures)
    by_source: dict[str, list[int]] = {}  # the rungs at which each is the one chosen
    for at in np.unique(rungs.place).tolist():
        if selection := ladder.roughness(ladder.pipes[at]).selection:
            by_source.setdefault(selection.chosen.source, []).append(at)
    for chosen, reached in by_source.items():
        rows = np.flatnonzero(np.isin(rungs.place, reached))
        main = Rungs(rungs.place[rows], rungs.shortfall[rows], rungs.barrels[rows])
        some = loads.rows(rows)
        selection = ladder.roughness(ladder.pipes[reached[0]]).selection
        assert selection
        ladders = [
            _SourceLadder(own.pipes, own.surface, own.flow_condition)
            for source, own in source_ladders(ladder, selection).items()
            if source == chosen or (source in for_design and competes(catalogue, source, place))
        ]
        climbs = [climb(sizer, own, some) for own in ladders]
        numbers, firsts = _alike(*(column for each in (main, *climbs) for column in each[::2]))
        known: dict[tuple[int, ...], Any] = {}
        verdicts = []
        for at in firsts:
            choice, entries = choice_at(ladder, main, at), []
            for index, (own, reach) in enumerate(zip(ladders, climbs, strict=True)):
                if (key := (index, reach.place[at], reach.barrels[at])) not in known:
                    theirs = choice_at(own, reach, at)
                    n = sizer.formula.waterway(
                        theirs.pipe.geometry.section, (theirs.roughness.value,)
                    ).effective_n(theirs.pipe.geometry.section.height)
                    known[key] = source_size(catalogue, theirs, choice, place, asked, n)
                entries += [known[key]] if known[key] else []
            verdicts.append(verdict_on(in_order(entries), choice, asked, ladder.pipes[-1].size))
        cells[rows] = np.array(verdicts, object)[numbers]
    return {"source_changes_size": cells[:, 0], "verdict": cells[:, 1]}
