"""Whether a gravity pipe keeps itself clear of sediment, and the least slope at which it does."""

import math
from typing import Annotated, Literal

from pydantic import Field

from roughdb.calculations.gravity.minimum_slopes import minimum_slope, slopes_by_size, too_flat
from roughdb.calculations.gravity.normal_flow import ManningRequest, NormalFlow
from roughdb.calculations.inputs.checks import Notices, check_size, check_slope
from roughdb.calculations.inputs.cited_factors import citations_of, factor_value
from roughdb.calculations.inputs.roughness import RoughnessInput
from roughdb.calculations.inputs.unknowns import refusal, require_positive_slope
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.catalogue.records import Factor
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.circle import Circle
from roughdb.hydraulics.uniform import scouring_velocity, slope_for_velocity
from roughdb.problems import listed
from roughdb.schema.answers import Notice
from roughdb.schema.fields import (
    AnyCase,
    Flow,
    Length,
    NumberOut,
    Positive,
    RatioOut,
    Slope,
    SlopeOut,
    Velocity,
    VelocityOut,
)
from roughdb.schema.requests import Fields, Request
from roughdb.selection.answer import Selection
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import System
from roughdb.units.formatting import format_size

_SEDIMENT_FIELDS = ("particle_diameter", "specific_gravity", "sediment")
_ROUNDING = 1 - 1e-9
_COARSEST_GRAIN = 0.1  # of the diameter


class _Pipe(Fields):
    diameter: Length = Field(description="The pipe's inside diameter.")
    slope: Slope | None = Field(None, description="The slope to check.")
    flow: Flow | None = Field(
        None, description="The flow to check at; by default the pipe is full."
    )
    n: Positive | None = Field(None, description="Manning's n, in place of a material's.")
    particle_diameter: Length | None = Field(None, description="The size of the sediment's grains.")
    specific_gravity: Annotated[Positive, Field(gt=1)] | None = Field(
        None, description="The density of the grains over that of water."
    )
    sediment: Annotated[Literal["granular", "cohesive"], AnyCase] | None = Field(
        None, description="Clean grains, or grains that stick together."
    )
    min_velocity: Velocity | None = Field(
        None, description="Your own least velocity, in place of a sediment or the 3 ft/s rule."
    )


class SelfCleansingRequest(Request, RoughnessFields, _Pipe):
    """A pipe, and the sediment that it must move; with no sediment, the 3 ft/s rule."""


class SelfCleansingAnswer(CalculationAnswer):
    passes: bool | None
    """Whether it is fast enough and, if sanitary, steep enough; null with no slope."""
    min_velocity: VelocityOut
    """The self-cleansing velocity."""
    min_slope: SlopeOut
    """The least slope that gives it: at `flow` if that was given, else flowing full."""
    ten_states_min_slope: SlopeOut | None
    """The Ten States minimum for a sanitary sewer of this size."""
    velocity: VelocityOut | None
    """The velocity on `slope`: at `flow` if that was given, else flowing full."""
    depth_ratio: RatioOut | None
    """How full the pipe then runs."""
    n: NumberOut
    """The Manning's n used."""
    citations: tuple[str, ...]
    """Where the rule and the minimum slope come from."""
    roughness: Selection | None
    """The catalogue's choice of n, with its source and reasons; null for a bare number."""


def self_cleansing(request: SelfCleansingRequest, catalogue: Catalogue) -> SelfCleansingAnswer:
    """V = R^(1/6)·[B·(s − 1)·d]^(1/2) / n in SI units (CPPA 2000, Equation 5a), or 3 ft/s with no
    sediment given; checked against Manning's velocity at the flow's own depth."""
    system, pipe = request.typed_system, Circle(request.diameter)
    surface = RoughnessInput(catalogue, request, request.n, system, used_elsewhere=("application",))
    roughness = surface.at(request.diameter, "part_full" if request.flow else "full")
    n = roughness.value
    least, rule = _least_velocity(request, catalogue, n)
    standard, warnings = _ten_states(request, catalogue, system)
    standard_slope = factor_value(standard, "slope") if standard else None
    passes = velocity = depth = None
    if request.slope is not None:
        depth = _depth(request, catalogue, system)
        wetted = pipe.wetted(depth)
        velocity = wetted.section_factor / wetted.area * math.sqrt(request.slope) / n
        passes = velocity >= least * _ROUNDING
        warnings += check_slope(request.slope)
        if flat := too_flat(request.slope, standard):
            passes = False
            warnings += flat
    min_slope, for_capacity = _least_slope(pipe, n, least, request.flow)
    if for_capacity:
        message = (
            "min_slope is the slope that this flow needs to fit in the pipe. Self-cleansing alone "
            "would take less: consider a larger size."
        )
        warnings += (Notice(code="capacity_governs", message=message),)
    if (request.particle_diameter or 0.0) > _COARSEST_GRAIN * request.diameter:
        message = (
            f"particle_diameter {format_size(request.particle_diameter or 0.0, system)} is very "
            "large for this pipe. Check its unit."
        )
        warnings += (Notice(code="implausible_size", message=message),)
    warnings += check_size("diameter", request.diameter, system, roughness.selection)
    return SelfCleansingAnswer(
        passes=passes,
        min_velocity=least,
        min_slope=min_slope,
        ten_states_min_slope=standard_slope,
        velocity=velocity,
        depth_ratio=depth and depth / request.diameter,
        n=n,
        citations=citations_of(catalogue, rule, standard),
        roughness=roughness.selection,
        warnings=warnings + roughness.warnings,
    )


def _depth(request: SelfCleansingRequest, catalogue: Catalogue, system: System) -> float:
    require_positive_slope(request.slope or 0.0)
    if not request.flow:
        return request.diameter
    return NormalFlow(ManningRequest.within(request), catalogue, system).solve().depths.lower


def _least_velocity(
    request: SelfCleansingRequest, catalogue: Catalogue, n: float
) -> tuple[float, Factor | None]:
    missing = [name for name in _SEDIMENT_FIELDS if getattr(request, name) is None]
    if len(missing) == len(_SEDIMENT_FIELDS):
        if request.min_velocity:
            return request.min_velocity, None
        rule = catalogue.factor("self-cleansing", "velocity")
        return factor_value(rule, "velocity"), rule
    if request.min_velocity:
        detail = "min_velocity and a sediment each set the velocity to reach. Drop one."
        raise refusal("too_many_knowns", detail, ["min_velocity", "sediment"])
    if not (request.sediment and request.specific_gravity and request.particle_diameter):
        detail = (
            f"The sediment is only partly described. Give {listed(missing, 'and')} too, or none "
            "of the three for the 3 ft/s rule."
        )
        raise refusal("too_few_knowns", detail, missing)
    rule = catalogue.factor("self-cleansing", request.sediment)
    grains = request.specific_gravity, request.particle_diameter
    return scouring_velocity(request.diameter / 4, n, factor_value(rule), *grains), rule


def _least_slope(pipe: Circle, n: float, velocity: float, flow: float | None) -> tuple[float, bool]:
    """The slope, and whether it is the pipe's capacity that sets it."""
    if not flow:
        return slope_for_velocity(velocity, pipe.full.radius, n), False
    # A flow too large to pass at that velocity needs the slope that carries it within full flow.
    fullest = pipe.wetted(pipe.depths_for_factor(pipe.full.section_factor).lower).area
    area = min(flow / velocity, fullest)
    radius = pipe.wetted(pipe.depth_for_area(area)).radius
    return slope_for_velocity(flow / area, radius, n), area == fullest


def _ten_states(
    request: SelfCleansingRequest, catalogue: Catalogue, system: System
) -> tuple[Factor | None, Notices]:
    if request.application != "sanitary":
        return None, ()
    if row := minimum_slope(catalogue, request.diameter):
        return row, ()
    sizes = [format_size(size, system) for size in sorted(slopes_by_size(catalogue))]
    message = f"The Ten States table has no slope for {format_size(request.diameter, system)}"
    message += f": it covers {sizes[0]} to {sizes[-1]}" if sizes else ""
    return None, (Notice(code="outside_range", message=f"{message}."),)


CALCULATION = Calculation(
    name="self-cleansing",
    title="Self-cleansing check",
    family="Gravity pipes and channels",
    summary="The velocity and slope that keep a pipe clear of sediment, and whether it has them.",
    request=SelfCleansingRequest,
    answer=SelfCleansingAnswer,
    solve=self_cleansing,
    examples=(
        {
            "material": "pvc-pipe",
            "application": "sanitary",
            "diameter": "12 in",
            "slope": "0.6%",
            "flow": "1 cfs",
            "units": "us",
        },
        {
            "n": 0.012,
            "diameter": "450 mm",
            "particle_diameter": "1 mm",
            "specific_gravity": 2.65,
            "sediment": "cohesive",
        },
    ),
    headline=("passes", "min_velocity", "min_slope"),
    labels={"ten_states_min_slope": "Ten States minimum slope"},
    advanced=("min_velocity",),
)
