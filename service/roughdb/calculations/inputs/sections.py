"""The fields that describe a cross-section, which of them each shape takes, and its geometry."""

import re
from itertools import pairwise
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from roughdb import limits
from roughdb.calculations.inputs.bores import BORE_FIELDS, DIAMETER, Bore, BoreFields, find_bore
from roughdb.calculations.inputs.checks import Notices, check_size
from roughdb.calculations.inputs.standard_ovals import SectionGeometry, oval_geometry
from roughdb.calculations.inputs.unknowns import refusal
from roughdb.catalogue.section_types import SectionType
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.thresholds import DEEPEST_CHANNEL, LARGEST_CONDUIT
from roughdb.hydraulics.channels import Parabola, Trapezoid
from roughdb.hydraulics.circle import Circle
from roughdb.hydraulics.conduits import Box, Egg, SiltedCircle
from roughdb.hydraulics.irregular import Irregular
from roughdb.hydraulics.section import Conduit, Section
from roughdb.hydraulics.uniform import Composite
from roughdb.problems import Problem, listed, quoted
from roughdb.schema.answers import Notice
from roughdb.schema.fields import (
    AnyCase,
    Count,
    Length,
    LengthOrZero,
    Name,
    NonNegative,
    Positive,
    SignedLength,
)
from roughdb.schema.lists import ListedPoints
from roughdb.schema.requests import Fields, Request
from roughdb.selection.answer import Selection
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import System
from roughdb.units.formatting import format_quantity

Shape = Literal[
    "circular",
    "box",
    "elliptical",
    "arch",
    "egg",
    "rectangular",
    "trapezoidal",
    "triangular",
    "parabolic",
    "irregular",
]
CLOSED_SHAPES = frozenset({"circular", "box", "elliptical", "arch", "egg"})

# For each shape, the fields that it needs and those that it may have.
_SHAPES: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "circular": ((), ("diameter", *BORE_FIELDS, "sediment_depth")),
    "box": (("width", "height"), ()),
    "elliptical": (("width", "height"), ("series",)),
    "arch": (("width", "height"), ("series",)),
    "egg": (("height",), ()),
    "rectangular": (("width",), ()),
    "trapezoidal": (
        ("width", "side_slope"),
        ("right_side_slope", "side_n", "side_roughness_height", "side_material", "composite"),
    ),
    "triangular": (("side_slope",), ("right_side_slope",)),
    "parabolic": (("width", "height"), ()),
    "irregular": (("points",), ("subsections", "composite")),
}
SHAPE_FIELDS = {shape: needed + optional for shape, (needed, optional) in _SHAPES.items()}
ADVANCED_SECTION_FIELDS = (
    *("barrels", "sediment_depth", "series", "right_side_slope"),
    *("side_material", "composite", *BORE_FIELDS),
)
_ALL_FIELDS = dict.fromkeys(name for names in SHAPE_FIELDS.values() for name in names)
_FOREIGN_FIELDS = {
    shape: [name for name in _ALL_FIELDS if name not in own] for shape, own in SHAPE_FIELDS.items()
}
_TO_ONE = re.compile(r"\s*([\d.,]{1,20})\s*h?\s*:\s*1\s*v?\s*", re.IGNORECASE)
_ONE_TO = re.compile(r"\s*1\s*v\s*:\s*([\d.,]{1,20})\s*h\s*", re.IGNORECASE)


def _horizontal_part(typed: object) -> object:
    """The 2 of "2:1", "2H:1V" or "1V:2H". Countries read "1:2" differently, so it is refused."""
    if not isinstance(typed, str) or ":" not in typed:
        return typed
    if ratio := _TO_ONE.fullmatch(typed) or _ONE_TO.fullmatch(typed):
        return ratio[1]
    raise ValueError(f'{quoted(typed)} is unclear. Write the run for a rise of 1: 2, or "2H:1V".')


SideSlope = Annotated[NonNegative, BeforeValidator(_horizontal_part)]
Points = Annotated[
    tuple[tuple[SignedLength, SignedLength], ...],
    Field(min_length=3, max_length=limits.SECTION_POINTS),
    ListedPoints,
]


class Subsection(Fields):
    start: SignedLength
    """The station at which it begins. It runs to the next one's start."""
    n: Positive | None = None
    """Its Manning's n."""
    material: Name | None = None
    """Its material. With no material or number, it takes the request's own roughness."""
    roughness_height: LengthOrZero | None = None
    """Its roughness height, for Colebrook-White."""


class _Dimensions(Fields):
    shape: Annotated[Shape, AnyCase] = Field("circular", description="The cross-section's shape.")
    diameter: Length | None = Field(None, description=DIAMETER)
    sediment_depth: LengthOrZero | None = Field(
        None, description="The depth of sediment in the pipe. Water depth is measured from its top."
    )
    width: Length | None = Field(
        None, description="The span; a trapezoid's bottom width; a parabola's width at its height."
    )
    height: Length | None = Field(None, description="The inside rise.")
    series: Name | None = Field(
        None, description="The size series of an ellipse or arch, if several have its size."
    )
    side_slope: SideSlope | None = Field(None, description="Horizontal per vertical: 2 for 2:1.")
    right_side_slope: SideSlope | None = Field(
        None, description="The right side's slope, if it differs from the left's."
    )
    points: Points | None = Field(
        None, description="The ground as [station, elevation] pairs, from left to right."
    )
    barrels: Count = Field(1, description="How many identical conduits share the flow.")


class _Parts(Fields):
    side_material: Name | None = Field(None, description="The sides' material, if it differs.")
    subsections: Annotated[tuple[Subsection, ...], Field(max_length=limits.SUBSECTIONS)] | None = (
        Field(None, description="Stretches with their own roughness, from left to right.")
    )
    composite: Annotated[Composite, AnyCase] | None = Field(
        None,
        description="How differing roughness is combined. The default is horton for a trapezoid "
        "and subsections for an irregular section.",
    )


class ValuesOfNFields(Fields):
    n: Positive | None = Field(None, description="Manning's n, in place of a material's.")
    side_n: Positive | None = Field(None, description="The sides' n, if it differs from the bed's.")


class SideHeightFields(Fields):
    side_roughness_height: LengthOrZero | None = Field(
        None, description="The sides' roughness height, if it differs from the bed's."
    )


class ShapeRequest(Request, BoreFields, _Dimensions):
    """A request about a cross-section."""

    @property
    def section_type(self) -> SectionType:
        if self.shape in CLOSED_SHAPES:
            return "conduit"
        return "valley" if self.shape == "irregular" else "channel"

    def check_shape(self) -> None:
        stated, shape = self.__dict__, self.shape
        if foreign := [name for name in _FOREIGN_FIELDS[shape] if stated.get(name) is not None]:
            them = "it" if len(foreign) == 1 else "them"
            detail = (
                f"The shape {shape} has no {listed(foreign)}. Drop {them}, or change shape. "
                f"It takes {listed([one for one in SHAPE_FIELDS[shape] if one in stated], 'and')}."
            )
            raise refusal("invalid_input", detail, foreign)
        if missing := [name for name in _SHAPES[shape][0] if stated[name] is None]:
            detail = f"The shape {shape} needs more dimensions. Give {listed(missing, 'and')}."
            raise refusal("too_few_knowns", detail, missing)

    def geometry(self, catalogue: Catalogue) -> SectionGeometry:
        """The section of one barrel. Call `check_shape` first."""
        if geometry := self.stated_geometry(catalogue):
            return geometry
        raise refusal("too_few_knowns", "diameter is missing. Give it.", ["diameter"])

    def stated_geometry(self, catalogue: Catalogue) -> SectionGeometry | None:
        """The same; None for a circular pipe of no stated size."""
        width, height = self.width or 0.0, self.height or 0.0
        match self.shape:
            case "circular":
                bore = find_bore(self, catalogue)
                return self.round_geometry(bore) if bore else None
            case "box":
                return SectionGeometry(Box(width, height))
            case "elliptical" | "arch":
                return oval_geometry(catalogue, self.shape, width, height, self.series)
            case "egg":
                return SectionGeometry(Egg(height))
            case "parabolic":
                return SectionGeometry(Parabola(width, height))
            case "irregular":
                return SectionGeometry(self._surveyed())
            case _:
                return SectionGeometry(self._trapezoid(width))

    def round_geometry(self, bore: Bore) -> SectionGeometry:
        return SectionGeometry(
            self.pipe(bore.inside), None, bore.warnings, bore.nominal, bore.inside
        )

    def pipe(self, diameter: float) -> Conduit:
        if not self.sediment_depth:
            return Circle(diameter)
        if self.sediment_depth >= diameter:
            detail = "sediment_depth fills the pipe. Give one that is less than the diameter."
            raise Problem("invalid_input", detail, field="sediment_depth")
        return SiltedCircle(diameter - self.sediment_depth, self.sediment_depth)

    def _trapezoid(self, width: float) -> Trapezoid:
        left = self.side_slope or 0.0
        right = left if self.right_side_slope is None else self.right_side_slope
        if not (width or left or right):
            detail = "A triangle with two vertical sides holds nothing. Give a side_slope above 0."
            raise Problem("invalid_input", detail, field="side_slope")
        return Trapezoid(width, left, right)

    def _surveyed(self) -> Irregular:
        points = self.points or ()
        for index, (before, after) in enumerate(pairwise(points), start=1):
            if after[0] < before[0]:
                detail = (
                    f"points.{index} lies left of the point before it. List the points from left "
                    "to right, each as [station, elevation]."
                )
                raise Problem("invalid_input", detail, field=f"points.{index}")
        section = Irregular(points, self.subsection_boundaries())
        if not section.wetted(section.height).area:
            detail = "points hold no water. Both ends must be higher than the ground between them."
            raise Problem("invalid_input", detail, field="points")
        return section

    def subsection_boundaries(self) -> list[float]:
        return []

    def held_depth(self, section: Section, depth: float, field: str = "depth") -> float:
        """A typed depth, if the section can hold it."""
        if abs(depth / section.height - 1) <= 1e-12:
            return section.height
        if depth < section.height:
            return depth
        system = self.typed_system
        asked, most = (format_quantity(one, "length", system) for one in (depth, section.height))
        if section.closed:
            floor = "sediment" if self.sediment_depth else "invert"
            detail = (
                f"{field} {asked} is above the crown, which is {most} above the {floor}. "
                f"Give at most that, or drop {field} for full flow."
            )
        else:
            detail = (
                f"{field} {asked} is above the section's lower end, which is {most} above its "
                f"lowest point. Give a smaller {field} (a depth, not an elevation), or extend "
                "points up the bank."
            )
        raise Problem("invalid_input", detail, field=field)

    def size_warnings(
        self, diameter: float | None, depth: float, selection: Selection | None, system: System
    ) -> Notices:
        if diameter:
            return check_size("diameter", diameter, system, selection)
        if self.shape in CLOSED_SHAPES:
            return check_size("height", self.height or 0.0, system, selection, LARGEST_CONDUIT)
        if depth > DEEPEST_CHANNEL:
            return check_size("depth", depth, system)
        if self.height and depth > self.height * (1 + 1e-9):
            message = (
                f"The water is {format_quantity(depth, 'length', system)} deep, above the "
                "height given. The parabola is taken to rise on."
            )
            return (Notice(code="above_banks", message=message),)
        return ()


class SectionRequest(ShapeRequest, RoughnessFields, _Parts):
    """A request about a cross-section and its roughness, which may vary across it."""

    def subsection_boundaries(self) -> list[float]:
        """The stations within the section at which a subsection starts."""
        if not (self.points and self.subsections):
            return []
        left, right = self.points[0][0], self.points[-1][0]
        starts = [subsection.start for subsection in self.subsections]
        for index, start in enumerate(starts):
            if start >= right or (index and start <= max(left, starts[index - 1])):
                field = f"subsections.{index}.start"
                detail = (
                    f"{field} is out of place. List subsections from left to right, each starting "
                    "between the first and last stations."
                )
                raise Problem("invalid_input", detail, field=field)
        return [start for start in starts if start > left]
