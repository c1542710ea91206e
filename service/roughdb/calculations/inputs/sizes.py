"""The sizes that a pipe may be chosen from, and the smallest of them that is large enough."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Annotated, NamedTuple

from pydantic import Field

from roughdb import limits
from roughdb.calculations.inputs.checks import Notices, check_size
from roughdb.calculations.inputs.roughness import NOT_CIRCULAR, Roughness, RoughnessInput
from roughdb.calculations.inputs.standard_ovals import SectionGeometry, sized_oval
from roughdb.calculations.inputs.unknowns import refusal
from roughdb.catalogue.nominal import covers
from roughdb.catalogue.records import Coefficient, Equation, SizeSeries
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import FlowCondition
from roughdb.hydraulics.circle import Circle
from roughdb.hydraulics.section import Wetted
from roughdb.problems import Problem
from roughdb.schema.answers import CachedOutput, Notice
from roughdb.schema.fields import Length, LengthOut, Name
from roughdb.schema.lists import Listed
from roughdb.schema.requests import Fields
from roughdb.selection.answer import Selection
from roughdb.units.definitions import System
from roughdb.units.formatting import format_size

# A pipe that falls short by less than this has only lost to rounding.
SHORTFALL = 1e-9
_MOST_BARRELS = 10**9

Sizes = Annotated[tuple[Length, ...], Field(min_length=1, max_length=limits.LISTED_SIZES), Listed]


class PipeSize(CachedOutput):
    """A size that can be ordered."""

    label: str
    """How it is ordered."""
    diameter: LengthOut | None = None
    """The inside diameter of a circular pipe."""
    width: LengthOut | None = None
    """The span of an ellipse or arch."""
    height: LengthOut | None = None
    """The rise of an ellipse or arch."""


class Pipe(NamedTuple):
    size: PipeSize
    geometry: SectionGeometry
    full: Wetted

    @property
    def diameter(self) -> float:
        """For choosing n: an ellipse or arch counts as the circle of the same hydraulic radius."""
        return self.size.diameter or 4 * self.full.radius

    def roughness(
        self, surface: RoughnessInput, flow_condition: FlowCondition = "full"
    ) -> Roughness:
        breaches = () if self.size.diameter else (NOT_CIRCULAR,)
        return surface.at(self.diameter, flow_condition, breaches)


def _pipe(size: PipeSize, geometry: SectionGeometry) -> Pipe:
    return Pipe(size, geometry, geometry.section.wetted(geometry.section.height))


def round_pipe(diameter: float, label: str) -> Pipe:
    return _pipe(PipeSize(label=label, diameter=diameter), SectionGeometry(Circle(diameter)))


def _pipes_in(series: SizeSeries) -> Iterator[Pipe]:
    for size in series.sizes:
        if size.diameter:
            yield round_pipe(size.diameter, size.label)
        elif size.width and size.height:
            geometry = sized_oval(series.shape, size, size.width, size.height)
            yield _pipe(PipeSize(label=size.label, width=size.width, height=size.height), geometry)


def _pipes_by_series(catalogue: Catalogue) -> dict[str, list[Pipe]]:
    return {
        id: sorted(_pipes_in(series), key=lambda pipe: pipe.full.area)
        for id, series in catalogue.size_series.items()
    }


class SizeFields(Fields):
    series: Name | None = Field(
        None, description="The size series to choose from; by default inch or metric, by the units."
    )
    sizes: Sizes | None = Field(None, description="Inside diameters to choose from instead.")

    def check_listed_sizes(self, system: System, selection: Selection | None) -> Notices:
        """A list in the wrong unit shows at its ends, though the size chosen may look sane."""
        ends = (max(self.sizes), min(self.sizes)) if self.sizes else ()
        return next(filter(None, (check_size("size", end, system, selection) for end in ends)), ())

    def pipes(self, catalogue: Catalogue, system: System) -> list[Pipe]:
        """From the smallest to the largest."""
        if self.sizes and self.series:
            detail = "series and sizes each say what to choose from. Drop one."
            raise refusal("too_many_knowns", detail, ["series", "sizes"])
        if self.sizes:
            return [round_pipe(size, format_size(size, system)) for size in sorted(set(self.sizes))]
        defaults = (id for id, one in catalogue.size_series.items() if one.default_for == system)
        id = catalogue.known_id("size-series", self.series, "series") if self.series else None
        if pipes := catalogue.derived(_pipes_by_series).get(id or next(defaults, "")):
            return pipes
        detail = "There are no sizes to choose from. Give sizes, or another series."
        raise Problem("invalid_input", detail, field="series")


class Choice(NamedTuple):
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
        if selection and all(notice.code != "outside_range" for notice in found):
            found = _undocumented(catalogue, selection, self.pipe, system) + found
        if self.fits:
            return found
        label = self.pipe.size.label
        message = (
            f"The largest size, {label}, is too small. "
            f"{self.barrels(asked)} barrels of {label} would do."
        )
        return (Notice(code="exceeds_largest_size", message=message), *found)


def smallest_pipe(
    pipes: Sequence[Pipe],
    surface: RoughnessInput,
    conveyance: float,
    flow_condition: FlowCondition = "full",
    usable_factor: Callable[[Pipe], float] = lambda pipe: pipe.full.section_factor,
) -> Choice:
    """The first pipe with this conveyance, each taken with its own n."""
    smoothest = surface.number or _smoothest_published(surface)
    for pipe in pipes:
        factor = usable_factor(pipe)
        if pipe is not pipes[-1] and conveyance * smoothest > factor * (1 + SHORTFALL):
            continue  # too small at any published n, so its own need not be looked up
        roughness = pipe.roughness(surface, flow_condition)
        choice = Choice(pipe, roughness, conveyance * roughness.value / factor)
        if choice.fits:
            break
    return choice


def _figures_of(catalogue: Catalogue, material: str) -> list[Coefficient | Equation]:
    return [figure for figure in catalogue.figures(material) if figure.kind == "manning_n"]


def _smoothest_published(surface: RoughnessInput) -> float:
    selection = surface.at(None).selection
    catalogue, source = surface.catalogue, (surface.fields.source or "").lower()
    printed: list[float | None] = []
    for material in catalogue.lineage(selection.material) if selection else ():
        for figure in _figures_of(catalogue, material.id):
            if source and figure.source != source:
                continue
            if isinstance(figure, Equation):
                printed += figure.at(figure.diameter_min), figure.at(figure.diameter_max)
            else:
                printed += figure.min, figure.value, figure.max
                printed += figure.value_at_diameter_min, figure.value_at_diameter_max
    return min(filter(None, printed), default=0.0)


def _documented_spans(catalogue: Catalogue, material: str) -> list[tuple[float, float]]:
    """The sizes that its figures are printed for, and those that its own trade lists.

    The sizes that happened to be tested say nothing of the sizes that are made.
    """
    spans, sources = [], set()
    for figure in _figures_of(catalogue, material):
        if figure.diameter_min and figure.diameter_max and figure.basis not in ("lab", "field"):
            spans.append((figure.diameter_min, figure.diameter_max))
            sources.add(figure.source)
    for series in catalogue.size_series.values() if spans else ():
        sells_it = material in catalogue.sources[series.source].promotes
        if sells_it and not series.default_for and series.source not in sources:
            spans += [(size.diameter, size.diameter) for size in series.sizes if size.diameter]
    return spans


def _undocumented(
    catalogue: Catalogue, selection: Selection, pipe: Pipe, system: System
) -> Notices:
    lineage = catalogue.lineage(selection.material)
    spans = next(filter(None, (_documented_spans(catalogue, one.id) for one in lineage)), None)
    if not spans:
        return ()
    smallest, largest = min(low for low, _ in spans), max(high for _, high in spans)
    if covers(smallest, largest, pipe.diameter):
        return ()
    message = (
        f"The sources that state sizes for {selection.material_name} cover "
        f"{format_size(smallest, system)} to {format_size(largest, system)}. Check that it is "
        f"made in {pipe.size.label}, and that this n holds for it."
    )
    return (Notice(code="outside_range", message=message),)
