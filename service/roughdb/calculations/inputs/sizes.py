"""The sizes that a pipe may be chosen from: a standard series, or a list that was typed."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from roughdb import limits
from roughdb.calculations.inputs.bores import (
    BoreFields,
    DimensionRatio,
    required_bore,
    series_mismatch,
    stated_sdr,
)
from roughdb.calculations.inputs.checks import Notices, check_size
from roughdb.calculations.inputs.pipe_series import (
    bores_in,
    doubtful_size,
    is_inch_size,
    is_made_with,
    series_named,
    series_of,
)
from roughdb.calculations.inputs.roughness import NOT_CIRCULAR, Roughness, RoughnessInput
from roughdb.calculations.inputs.standard_ovals import SectionGeometry, sized_oval
from roughdb.calculations.inputs.unknowns import refusal
from roughdb.catalogue.records import SizeSeries
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import FlowCondition
from roughdb.hydraulics.circle import Circle
from roughdb.hydraulics.conduits import Box
from roughdb.hydraulics.section import Wetted
from roughdb.problems import Problem, listed
from roughdb.schema.answers import CachedOutput, Notice
from roughdb.schema.fields import AnyCase, Length, LengthOut, Name
from roughdb.schema.lists import Listed
from roughdb.schema.requests import Fields
from roughdb.selection.answer import Selection
from roughdb.units.definitions import System
from roughdb.units.formatting import format_size, rounded

Sizes = Annotated[tuple[Length, ...], Field(min_length=1, max_length=limits.LISTED_SIZES), Listed]
SeriesShape = Literal["circular", "box", "elliptical", "arch"]
_LISTS_KEPT = 256
_SHAPE_WORDS = {
    "box": re.compile(r"\bbox\b", re.IGNORECASE),
    "elliptical": re.compile(r"\b(ellip\w*|oval|[hv]e-?rcp)\b", re.IGNORECASE),
    "arch": re.compile(r"\b(arch|rcap|rcpa)\b", re.IGNORECASE),
}


class PipeSize(CachedOutput):
    """A size that can be ordered."""

    label: str
    """How it is ordered."""
    diameter: LengthOut | None = None
    """The inside diameter of a circular pipe."""
    width: LengthOut | None = None
    """The span of a box, ellipse or arch."""
    height: LengthOut | None = None
    """The rise of a box, ellipse or arch."""
    nominal: LengthOut | None = None
    """The size that a circular pipe is sold as."""


class Pipe(NamedTuple):
    size: PipeSize
    geometry: SectionGeometry
    full: Wetted

    @property
    def diameter(self) -> float:
        """For choosing a coefficient: its nominal size, or the circle of its hydraulic radius."""
        return self.size.nominal or 4 * self.full.radius

    def roughness(
        self, surface: RoughnessInput, flow_condition: FlowCondition = "full"
    ) -> Roughness:
        breaches = () if self.size.diameter else (NOT_CIRCULAR,)
        return surface.at(self.diameter, flow_condition, breaches)


def _pipe(size: PipeSize, geometry: SectionGeometry) -> Pipe:
    return Pipe(size, geometry, geometry.section.wetted(geometry.section.height))


def round_pipe(
    bore: float, label: str, nominal: float | None = None, notices: Notices = ()
) -> Pipe:
    size = PipeSize(label=label, diameter=bore, nominal=nominal or bore)
    return _pipe(size, SectionGeometry(Circle(bore), None, notices, size.nominal, bore))


class SizeList(NamedTuple):
    pipes: tuple[Pipe, ...]  # from the smallest
    series: SizeSeries | None = None
    warnings: Notices = ()
    # Where the series was only inferred from a name: the list for a flow that it cannot carry.
    fallback: "SizeList | None" = None


class SizeFields(Fields):
    series: Name | None = Field(
        None,
        description="The size series to choose from; by default the jurisdiction's, or else inch "
        "or metric, by the units.",
    )
    sizes: Sizes | None = Field(None, description="Inside diameters to choose from instead.")
    shape: Annotated[SeriesShape, AnyCase] | None = Field(
        None, description="The shape to choose; by default the series', or else circular."
    )

    def check_listed_sizes(self, system: System, selection: Selection | None) -> Notices:
        """A list in the wrong unit shows at its ends, though the size chosen may look sane."""
        ends = (max(self.sizes), min(self.sizes)) if self.sizes else ()
        return next(filter(None, (check_size("size", end, system, selection) for end in ends)), ())

    def size_list(
        self, surface: RoughnessInput, sdr: float | None = None, sized: bool = False
    ) -> SizeList:
        """The sizes on offer for a surface. It is `sized` if a size in its name has been used."""
        if self.sizes and self.series:
            detail = "series and sizes each say what to choose from. Drop one."
            raise refusal("too_many_knowns", detail, ["series", "sizes"])
        if self.sizes and self.shape not in (None, "circular"):
            detail = f"sizes are diameters, and shape is {self.shape}. Drop one, or name a series."
            raise refusal("too_many_knowns", detail, ["sizes", "shape"])
        name, system = surface.reading, surface.system
        material = name.meanings[0].id if len(name.meanings) == 1 else None
        wanted = _Wanted(
            self.series, self.sizes, self.shape, sdr, material, name.sdr, surface.place, system
        )
        found = surface.catalogue.derived(_cached_lists)(wanted)
        if not self.shape and found.pipes[0].size.diameter:
            found = found._replace(warnings=_not_round(surface) + found.warnings)
        if sized or not name.diameter:
            return found
        message = (
            f"The {format_size(name.diameter, system)} in the material's name had no effect: the "
            "size is chosen here."
        )
        unused = Notice(code="unused_field", message=message)
        return found._replace(warnings=(*found.warnings, unused))


def _not_round(surface: RoughnessInput) -> Notices:
    """A box culvert's or an arch's name brings its roughness, but not its sizes."""
    names = " ".join([surface.fields.material or "", *(m.name for m in surface.reading.meanings)])
    for shape, words in _SHAPE_WORDS.items():
        if words.search(names):
            message = (
                "The material is not a round pipe, but these sizes are diameters. For its own "
                f"standard sizes, set shape to {shape}."
            )
            return (Notice(code="material_mismatch", message=message),)
    return ()


class WallFields(Fields):
    sdr: DimensionRatio | None = Field(
        None, description="Outside diameter over wall thickness, for the bores of series or sizes."
    )
    dr: DimensionRatio | None = Field(None, description="Another name for sdr.")

    @property
    def typed_sdr(self) -> float | None:
        if not (self.sdr or self.dr):
            return None
        return stated_sdr(BoreFields.model_construct(sdr=self.sdr, dr=self.dr))


class _Wanted(NamedTuple):
    series: str | None
    sizes: tuple[float, ...] | None
    shape: SeriesShape | None
    sdr: float | None
    material: str | None  # its id
    sdr_in_name: float | None
    place: str | None
    system: System


class _Product(BoreFields):
    """The fields that `bores` reads from a request."""

    material: str | None = None
    diameter: float | None = None


def _cached_lists(catalogue: Catalogue) -> Callable[[_Wanted], SizeList]:
    return lru_cache(_LISTS_KEPT)(partial(_size_list, catalogue))


def _size_list(catalogue: Catalogue, wanted: _Wanted) -> SizeList:
    sdr = stated_sdr(_Product.model_construct(sdr=wanted.sdr), wanted.sdr_in_name)
    if wanted.sizes:
        found = _typed_sizes(catalogue, wanted, sdr)
    elif wanted.series:
        found = _named_series(catalogue, wanted, sdr)
    elif wanted.shape not in (None, "circular"):
        found = _series_of_shape(catalogue, wanted)
    elif sdr:
        found = _series_with_sdr(catalogue, wanted, sdr)
    else:
        found = _listed(_default_series(catalogue, wanted), None, _thick_walled(catalogue, wanted))
    if wanted.sdr and not found.pipes[0].size.diameter:
        raise Problem("invalid_input", "sdr is for circular pipe. Drop it.", field="sdr")
    return found


def _listed(series: SizeSeries, sdr: float | None = None, warnings: Notices = ()) -> SizeList:
    pipes = tuple(sorted(_pipes_in(series, sdr), key=lambda pipe: pipe.full.area))
    if any(pipe.size.nominal != pipe.size.diameter for pipe in pipes):
        message = f"The sizes and bores are those of {series.name}. {series.remarks or ''}"
        warnings += (Notice(code="standard_bore", message=message.strip()),)
    return SizeList(pipes, series, warnings)


def _pipes_in(series: SizeSeries, sdr: float | None) -> Iterator[Pipe]:
    if series.shape == "circular":
        for size, bore in bores_in(series, sdr, "series"):
            yield round_pipe(bore, size.label, size.sold_as, doubtful_size(series, size))
        return
    for size in series.sizes:
        width, height = size.width or 0.0, size.height or 0.0
        if series.shape == "box":
            geometry = SectionGeometry(Box(width, height))
        else:
            geometry = sized_oval(series.shape, size, width, height)
        yield _pipe(PipeSize(label=size.label, width=width, height=height), geometry)


def _typed_sizes(catalogue: Catalogue, wanted: _Wanted, sdr: float | None) -> SizeList:
    pipes = []
    for size in sorted(set(wanted.sizes or ())):
        inside, notices = size, Notices()
        try:
            if sdr:
                product = _Product.model_construct(material=wanted.material, diameter=size, sdr=sdr)
                _, inside, notices = required_bore(product, catalogue)
        except Problem as problem:
            if wanted.sdr:
                detail = f"With sdr, sizes are nominal sizes. {problem.detail}"
                raise refusal(problem.code, detail, ["sizes", "sdr"]) from None
            notices = (_sizes_are_bores(sdr or 0.0, []),)
        pipes.append(round_pipe(inside, format_size(size, wanted.system), size, notices))
    return SizeList(tuple(pipes))


def _named_series(catalogue: Catalogue, wanted: _Wanted, sdr: float | None) -> SizeList:
    series = series_named(catalogue, wanted.series or "", "series", sdr)
    if wanted.shape not in (None, series.shape):
        others = [one.id for one in catalogue.size_series.values() if one.shape == wanted.shape]
        advice = f"Use {listed(others)}, or drop" if 0 < len(others) < 10 else "Drop"
        detail = f"series {series.id} is {series.shape}, not {wanted.shape}. {advice} one of them."
        raise refusal("invalid_input", detail, ["series", "shape"])
    if series.shape != "circular":
        return _listed(series)
    meanings = [catalogue.materials[wanted.material]] if wanted.material else []
    warnings = series_mismatch(catalogue, series, meanings)
    if sdr and not (wanted.sdr or is_made_with(series, sdr)):
        message = f"The material's SDR {rounded(sdr)} was not used: the bores are {series.id}'s."
        return _listed(series, None, (*warnings, Notice(code="unused_field", message=message)))
    return _listed(series, sdr, warnings)


def _of_place(catalogue: Catalogue, place: str | None, shape: str) -> SizeSeries | None:
    own = {one.jurisdiction: one for one in catalogue.size_series.values() if one.shape == shape}
    return next((own[id] for id in catalogue.places(place) if id in own), None)


def _default_series(catalogue: Catalogue, wanted: _Wanted) -> SizeSeries:
    defaults = (one for one in catalogue.size_series.values() if one.default_for == wanted.system)
    if series := _of_place(catalogue, wanted.place, "circular") or next(defaults, None):
        return series
    detail = "There are no sizes to choose from. Give sizes, or another series."
    raise Problem("invalid_input", detail, field="series")


def _series_of_shape(catalogue: Catalogue, wanted: _Wanted) -> SizeList:
    if series := _of_place(catalogue, wanted.place, wanted.shape or ""):
        return _listed(series)
    shaped = [one for one in catalogue.size_series.values() if one.shape == wanted.shape]
    if not shaped:
        detail = f"No series of {wanted.shape} sizes is held at this revision. Change shape."
        raise Problem("unknown_series", detail, field="shape")
    series, *others = _made_of(catalogue, shaped, wanted.material)
    if not others:
        return _listed(series)
    message = (
        f"The sizes are those of {series.name}. For another product, set series to "
        f"{listed([one.id for one in others])}."
    )
    return _listed(series, warnings=(Notice(code="assumed_series", message=message),))


def _made_of(
    catalogue: Catalogue, shaped: list[SizeSeries], material: str | None
) -> list[SizeSeries]:
    """Those made of the material, or else of its nearest kin; failing that, all."""
    while material and (variant := catalogue.materials[material].default_child):
        material = variant
    for ancestor in catalogue.ancestry(material) if material else ():
        kin = {ancestor.id, *(one.id for one in catalogue.descendants(ancestor.id))}
        if found := [series for series in shaped if not kin.isdisjoint(series.materials)]:
            return sorted(found, key=lambda series: series.sizes[0].width or 0.0)
    return shaped


def _series_with_sdr(catalogue: Catalogue, wanted: _Wanted, sdr: float) -> SizeList:
    circular = [one for one in catalogue.size_series.values() if one.shape == "circular"]
    own = (
        series_of(catalogue, [catalogue.materials[wanted.material]])
        if wanted.material
        else circular
    )
    made = [one for one in own if is_made_with(one, sdr)]
    in_inches = wanted.system == "us"
    made = [one for one in made if is_inch_size(one.sizes[0].sold_as) == in_inches] or made
    if wanted.sdr and len(made) == 1:
        return _listed(made[0], sdr)
    if wanted.sdr:
        detail = f"No series of this pipe has SDR {rounded(sdr)}. Give sizes, or drop sdr."
        if made:
            ids = listed([one.id for one in made])
            detail = f"Pipe of SDR {rounded(sdr)} is made in several series. Set series to {ids}."
        raise refusal("too_few_knowns", detail, ["series", "sdr"])
    caution = _sizes_are_bores(sdr, made if len(made) > 1 else [])
    default = _listed(_default_series(catalogue, wanted), warnings=(caution,))
    return _listed(made[0], sdr)._replace(fallback=default) if len(made) == 1 else default


def _thick_walled(catalogue: Catalogue, wanted: _Wanted) -> Notices:
    """A pipe that has a series of outside diameters alone is not sold by its bore."""
    own = series_of(catalogue, [catalogue.materials[wanted.material]]) if wanted.material else []
    if all(series.sizes[0].diameter for series in own):
        return ()
    message = (
        "The size is an inside diameter, and this pipe is sold by its outside. Give sdr or series "
        "to get the size to order."
    )
    return (Notice(code="nominal_as_bore", message=message),)


def _sizes_are_bores(sdr: float, made: list[SizeSeries]) -> Notice:
    advice = f"Set series to {listed([one.id for one in made])}" if made else "Check the bore"
    message = (
        f"The size is an inside diameter, and does not allow for the wall of SDR {rounded(sdr)}. "
        f"{advice} before ordering by it."
    )
    return Notice(code="nominal_as_bore", message=message)
