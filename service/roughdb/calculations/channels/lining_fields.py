"""What is asked of `lining`, and what the flow over any one kind of lining comes to."""

import math
import re
from itertools import pairwise
from typing import Annotated, Literal, NamedTuple, get_args

from pydantic import BeforeValidator, Field

from roughdb.calculations.inputs.checks import Notices
from roughdb.calculations.inputs.sections import (
    SHAPE_FIELDS,
    Points,
    ShapeRequest,
    SideSlope,
)
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.section import Section
from roughdb.problems import Problem
from roughdb.schema.fields import (
    AnyCase,
    Flow,
    Length,
    LengthOrZero,
    NonNegative,
    Positive,
    Ratio,
    Slope,
    Stress,
)
from roughdb.schema.requests import Fields, Request

OpenShape = Literal["trapezoidal", "triangular", "rectangular", "parabolic", "irregular"]
GrassCondition = Literal["excellent", "very_good", "good", "fair", "poor"]
CohesiveClass = Literal["gm", "gc", "sm", "sc", "ml", "cl", "mh", "ch"]
CleanClass = Literal["gw", "gp", "sw", "sp"]  # gravels and sands with no fines to bind them


def _without(*words: str) -> BeforeValidator:
    """Reads "Class C" as C, and "38°" as 38."""
    pattern = re.compile("|".join(words), re.IGNORECASE)
    return BeforeValidator(
        lambda typed: pattern.sub("", typed) if isinstance(typed, str) else typed
    )


class _Channel(Fields):
    shape: Annotated[OpenShape, AnyCase] = "trapezoidal"
    """The cross-section's shape."""
    width: LengthOrZero | None = None
    """The bottom width, 0 for a V; a parabola's width at its height."""
    height: Length | None = None
    """The height at which a parabola has that width."""
    side_slope: SideSlope | None = None
    """Horizontal per vertical: 3 for 3:1."""
    right_side_slope: SideSlope | None = None
    """The right side's slope, if it differs from the left's."""
    points: Points | None = None
    """The ground as [station, elevation] pairs, from left to right."""


class _Flow(Fields):
    slope: Slope
    """The slope of the bed."""
    flow: Flow | None = None
    """The flow."""
    depth: Length | None = None
    """The greatest depth, in place of flow."""


class RiprapFields(Fields):
    d50: Length | None = None
    """The median size of riprap, cobble or gravel."""
    angle_of_repose: (
        Annotated[Positive, Field(ge=10, le=60), _without("°", "deg(rees)?")] | None
    ) = None
    """The stone's angle of repose in degrees, to check sides steeper than 3:1."""


class GrassFields(Fields):
    retardance: Annotated[Literal["a", "b", "c", "d", "e"], AnyCase, _without("class")] | None = (
        None
    )
    """The grass's retardance class, from A (tallest) to E."""
    stem_height: Length | None = None
    """The height of the grass, with grass_condition, in place of retardance."""
    grass_condition: Annotated[GrassCondition, AnyCase] | None = None
    """How dense and stiff the grass is."""
    grass_type: Annotated[Literal["sod", "bunch", "mixed"], AnyCase] | None = None
    """How the grass grows. With grass_condition, it says how well the soil is covered."""
    cover_factor: Annotated[Ratio, Field(lt=1)] | None = None
    """The cover factor Cf, in place of grass_type."""
    soil_class: Annotated[Literal[CohesiveClass, CleanClass], AnyCase] | None = None
    """The unified class of the soil under the grass."""
    plasticity_index: NonNegative | None = None
    """That soil's plasticity index. Under 10 it is non-cohesive."""
    void_ratio: Positive | None = None
    """That soil's void ratio."""
    d75: Length | None = None
    """The size that 75 % of a non-cohesive soil under the grass is finer than."""


class _Check(Fields):
    n: Positive | None = None
    """A fixed Manning's n, for a lining that is neither stone nor grass."""
    permissible_shear: Stress | None = None
    """The shear that a lining of fixed n or of grass withstands, if it is known."""
    bend_radius: Length | None = None
    """The radius of a bend, to its centre line."""
    safety_factor: Annotated[Positive, Field(ge=1)] | None = None
    """The factor on the shear. By default 1, rising to 1.5 for large stone in fast flow."""


class LiningRequest(Request, _Check, GrassFields, RiprapFields, _Flow, _Channel):
    """An open channel, its slope, its flow or depth, and its stone, grass or fixed n."""

    def channel(self) -> ShapeRequest:
        """The shape's fields alone, to be checked as `manning` checks them."""
        stated = {name: getattr(self, name) for name in _Channel.model_fields}
        return ShapeRequest.model_construct(units=self.typed_system, **stated)

    def section(self, catalogue: Catalogue) -> Section:
        channel = self.channel()
        channel.check_shape()
        if self.width == 0 and self.shape != "trapezoidal":
            raise Problem("invalid_input", "width must be more than zero.", field="width")
        section = channel.geometry(catalogue).section
        if self.depth:
            channel.held_depth(section, self.depth)
        return section

    def side_slopes(self, depth: float) -> list[float]:
        """Of the wet sides that slope. A wall is not lined with stone or grass."""
        if self.width and self.height:
            # A parabola is steepest at the water's edge, where its run per rise is T / (4·d).
            return [self.width / (4 * math.sqrt(self.height * depth))]
        points = self.points or ()
        surface = depth + min((level for _, level in points), default=0.0)
        surveyed = [
            (x1 - x0) / abs(y1 - y0)
            for (x0, y0), (x1, y1) in pairwise(points)
            if y0 != y1 and min(y0, y1) < surface
        ]
        return [slope for slope in (self.side_slope, self.right_side_slope, *surveyed) if slope]


OPEN_SHAPE_FIELDS = {
    shape: tuple(name for name in SHAPE_FIELDS[shape] if name in _Channel.model_fields)
    for shape in get_args(OpenShape)
}


class LinedFlow(NamedTuple):
    """Uniform flow over a lining, and the shear that the lining withstands."""

    method: str  # whose equation gave n
    n: float
    depth: float
    flow: float
    permissible_shear: float | None = None
    permissible_by: str | None = None
    safety_factor: float = 1.0
    warnings: Notices = ()
    second_depth: float | None = None
    soil_shear: float | None = None
    reynolds: float | None = None
