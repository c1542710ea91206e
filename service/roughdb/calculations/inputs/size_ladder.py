"""A list of sizes, each with its own roughness, and the smallest of them that is large enough."""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple

from roughdb.calculations.inputs.checks import Notices
from roughdb.calculations.inputs.formulas import MANNING, Formula
from roughdb.calculations.inputs.roughness import Roughness, RoughnessInput
from roughdb.calculations.inputs.sizes import Pipe, PipeSize
from roughdb.catalogue.nominal import covers
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import FlowCondition
from roughdb.problems import Problem
from roughdb.schema.answers import Notice
from roughdb.selection.answer import Selection
from roughdb.units.definitions import System
from roughdb.units.formatting import format_size

# A pipe that falls short by less than this has only lost to rounding.
SHORTFALL = 1e-9
_MOST_BARRELS = 10**9
_LADDERS_KEPT = 128


class Rung(NamedTuple):
    """The smallest pipe that will do; or the largest, and how many times too small it is."""

    pipe: Pipe
    roughness: Roughness
    shortfall: float  # conveyance needed over conveyance given

    @property
    def fits(self) -> bool:
        return self.shortfall <= 1 + SHORTFALL

    @property
    def size(self) -> PipeSize | None:
        return self.pipe.size if self.fits else None

    def barrels(self, asked: int) -> int:
        """How many it takes, where the need was shared among `asked`."""
        if self.fits:
            return asked
        if asked * self.shortfall > _MOST_BARRELS:
            raise Problem("out_of_range", "No number of barrels would do. Check the units.")
        return max(math.ceil(asked * self.shortfall / (1 + SHORTFALL)), asked + 1)

    def warnings(self, catalogue: Catalogue, asked: int, system: System) -> Notices:
        found = self.roughness.warnings
        selection = self.roughness.selection
        if (
            selection
            and selection.kind == "manning_n"
            and all(notice.code != "outside_range" for notice in found)
        ):
            found = _undocumented(catalogue, selection, self.pipe, system) + found
        if self.fits:
            return found
        label = self.pipe.size.label
        message = (
            f"The largest size, {label}, is too small. "
            f"{self.barrels(asked)} barrels of {label} would do."
        )
        return (Notice(code="exceeds_largest_size", message=message), *found)


@dataclass
class _Known:
    """What is found once for all the ladders of one surface and list of pipes."""

    pipes: Sequence[Pipe]  # kept, since the ladders are told apart by their identity
    roughness: dict[int, Roughness] = field(default_factory=dict)  # by the pipe's identity
    conveyances: dict[int, float] = field(default_factory=dict)  # full, by Manning, by position
    others: dict[Hashable, dict[str, "SizeLadder"]] = field(default_factory=dict)


class SizeLadder:
    """Pipes from the smallest. Each one's roughness is looked up once for a catalogue."""

    def __init__(
        self, pipes: Sequence[Pipe], surface: RoughnessInput, flow_condition: FlowCondition = "full"
    ) -> None:
        self.pipes, self.surface, self.flow_condition = pipes, surface, flow_condition
        key = surface.key, flow_condition, tuple(map(id, pipes))
        kept = surface.catalogue.derived(_kept)(key)
        if not kept:
            kept.append(_Known(pipes))
        self._known = kept[0]

    def related(
        self, key: Hashable, build: Callable[[], dict[str, "SizeLadder"]]
    ) -> dict[str, "SizeLadder"]:
        """Other ladders that follow from this one and `key`, built once."""
        if key not in self._known.others:
            self._known.others[key] = build()
        return self._known.others[key]

    def roughness(self, pipe: Pipe) -> Roughness:
        known = self._known.roughness
        if not (found := known.get(id(pipe))):
            found = known[id(pipe)] = pipe.roughness(self.surface, self.flow_condition)
        return found

    def conveyance(self, pipe: Pipe, formula: Formula = MANNING, fill: float = 1.0) -> float:
        """With the water at the share `fill` of the pipe's height, but no more than when full."""
        roughness = self.roughness(pipe).value
        full = formula.conveyance(pipe.full, roughness)
        if fill == 1:
            return full
        section = pipe.geometry.section
        return min(full, formula.conveyance(section.wetted(fill * section.height), roughness))

    def smallest(self, conveyance: float, formula: Formula = MANNING, fill: float = 1.0) -> Rung:
        """The first pipe with this conveyance; else the last."""
        known = self._known.conveyances if formula.kind == "manning_n" and fill == 1 else {}
        for index, pipe in enumerate(self.pipes):
            if not (own := known.get(index)):
                own = known[index] = self.conveyance(pipe, formula, fill)
            if (shortfall := conveyance / own) <= 1 + SHORTFALL:
                break
        return Rung(pipe, self.roughness(pipe), shortfall)


def _kept(_: Catalogue) -> Callable[[Hashable], list[_Known]]:
    """A box for each key, empty at first. The least used are dropped."""
    return lru_cache(_LADDERS_KEPT)(lambda _: [])


def _documented_spans(catalogue: Catalogue, material: str) -> list[tuple[float, float]]:
    """The sizes that its figures are printed for, and those that its own trade lists.

    The sizes that happened to be tested say nothing of the sizes that are made.
    """
    spans, sources = [], set()
    for figure in catalogue.figures(material):
        printed = figure.kind == "manning_n" and figure.basis not in ("lab", "field")
        if printed and figure.diameter_min and figure.diameter_max:
            spans.append((figure.diameter_min, figure.diameter_max))
            sources.add(figure.source)
    for series in catalogue.size_series.values() if spans else ():
        sells_it = material in catalogue.sources[series.source].promotes and not series.materials
        if sells_it and not series.default_for and series.source not in sources:
            spans += [(size.diameter, size.diameter) for size in series.sizes if size.diameter]
    return spans


def _cached_spans(catalogue: Catalogue) -> Callable[[str], list[tuple[float, float]]]:
    """A material's own, or else those of its nearest ancestor that has any."""

    def spans(material: str) -> list[tuple[float, float]]:
        lineage = catalogue.lineage(material)
        return next(filter(None, (_documented_spans(catalogue, one.id) for one in lineage)), [])

    return cache(spans)


def _undocumented(
    catalogue: Catalogue, selection: Selection, pipe: Pipe, system: System
) -> Notices:
    spans = catalogue.derived(_cached_spans)(selection.material)
    if not spans:
        return ()
    smallest, largest = min(low for low, _ in spans), max(high for _, high in spans)
    if covers(smallest, largest, pipe.diameter):
        return ()
    message = (
        f"The sources that state sizes for {selection.material_name} cover "
        f"{format_size(smallest, system)} to {format_size(largest, system)}. Check that it is "
        f"made in {pipe.size.label}, and that this roughness holds for it."
    )
    return (Notice(code="outside_range", message=message),)
