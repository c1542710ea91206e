"""Solving Manning's equation for whichever quantity a request leaves out."""

import math
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from roughdb.calculations.inputs.roughness import ROUGHNESS_STEP, settle_diameter
from roughdb.calculations.inputs.section_roughness import (
    RoughSection,
    SectionRoughness,
    evenly_rough,
)
from roughdb.calculations.inputs.sections import CLOSED_SHAPES, SectionRequest
from roughdb.calculations.inputs.standard_ovals import SectionGeometry
from roughdb.calculations.inputs.unknowns import (
    Range,
    range_of,
    refusal,
    require_positive_slope,
    the_unknown,
)
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.circle import full_diameter
from roughdb.hydraulics.roots import rising_root
from roughdb.hydraulics.section import BeyondReach, Depths, Section
from roughdb.hydraulics.uniform import Waterway
from roughdb.problems import Problem
from roughdb.schema.answers import UNIT_NAMES
from roughdb.schema.fields import AnyCase, Flow, Length, Slope, Velocity
from roughdb.schema.requests import Fields, Request
from roughdb.units.definitions import System, from_si
from roughdb.units.formatting import format_quantity, rounded

ManningUnknown = Literal["flow", "depth", "slope", "diameter", "n"]

_WIDEST = 1e6  # times the depth: a pipe this large is as good as flat


class _Knowns(Fields):
    slope: Slope | None = Field(None, description="The slope of the bed, or of the energy line.")
    flow: Flow | None = Field(None, description="The flow, in all barrels together.")
    velocity: Velocity | None = Field(
        None, description="The mean velocity, in place of flow; with flow, it fixes the depth."
    )
    depth: Length | None = Field(
        None, description="The water's depth. A closed conduit runs full unless this is given."
    )
    length: Length | None = Field(None, description="The length of the reach, for its head loss.")
    solve_for: Annotated[ManningUnknown, AnyCase] | None = Field(
        None,
        description="The unknown; by default the one left out. Set it to n to find n from a "
        "measured flow and compare it with a material's published figures.",
    )


class ManningRequest(SectionRequest, _Knowns):
    """A section, its roughness, slope, flow and depth, with one of them left out."""

    @classmethod
    def within(cls, other: Request) -> "ManningRequest":
        """The request that another calculation's fields amount to. They are already valid."""
        return cls.model_construct(**{name: v for name, v in other if name in cls.model_fields})


class Solution(NamedTuple):
    unknown: ManningUnknown
    geometry: SectionGeometry
    rough: RoughSection
    diameter: float | None
    slope: float
    depths: Depths
    range: Range | None


class NormalFlow:
    def __init__(self, request: ManningRequest, catalogue: Catalogue, system: System) -> None:
        request.check_shape()
        self._request, self._catalogue, self._system = request, catalogue, system
        self._roughness = SectionRoughness(request, catalogue, self._system, request.length)
        self._slope = 0.0 if request.slope is None else require_positive_slope(request.slope)
        self._flow = request.flow / request.barrels if request.flow else None  # in one barrel

    def solve(self) -> Solution:
        unknown = self._unknown()
        if unknown == "diameter":
            return self._solve_diameter()
        geometry = self._request.geometry(self._catalogue)
        if unknown == "depth":
            return self._solve_depth(geometry)
        section, slope = geometry.section, self._slope
        depth = self._known_depth(section)
        wetted, full = section.wetted(depth), section.closed and depth == section.height
        flow = self._flow or (self._request.velocity or 0.0) * wetted.area
        measured = wetted.section_factor * math.sqrt(slope) / flow if unknown == "n" else None
        rough = self._roughness.apply(section, full, measured)
        extremes = rough.extremes()
        if unknown == "flow":
            scale = math.sqrt(slope) * self._request.barrels
            ends = [waterway.conveyance(depth) * scale for waterway in extremes]
        elif unknown == "slope":
            slope = (flow / rough.waterway.conveyance(depth)) ** 2
            ends = [(flow / waterway.conveyance(depth)) ** 2 for waterway in extremes]
        else:
            ends = [waterway.n[0] for waterway in extremes]
        spread = range_of(unknown, ends) if ends else None
        diameter = self._request.diameter
        return Solution(unknown, geometry, rough, diameter, slope, Depths(depth), spread)

    def _unknown(self) -> ManningUnknown:
        request, main = self._request, self._roughness.main
        has_depth = request.depth is not None
        if request.flow and request.velocity:
            self._check_flow_and_velocity()
            has_depth = True
        known: dict[ManningUnknown, bool] = {
            "flow": bool(request.flow or request.velocity),
            "slope": request.slope is not None,
            "n": bool(request.n) or (main.catalogued and request.solve_for != "n"),
        }
        if self._roughness.varies:
            if request.solve_for == "n":
                detail = "n cannot be solved for where it varies across the section. Give it."
                raise Problem("invalid_input", detail, field="solve_for")
            known["n"] = True  # SectionRoughness says what is missing
        if request.shape == "circular":
            known["diameter"] = request.diameter is not None
        runs_full = request.shape in CLOSED_SHAPES and request.solve_for != "depth"
        if not runs_full or all(known.values()):
            known["depth"] = has_depth
        hint = ""
        if main.catalogued and not request.n:
            hint = "To compare a measured n with the material's, set solve_for to n."
        if request.flow and request.velocity and all(known.values()):
            detail = (
                "Nothing is left to solve, because flow and velocity together fix the depth. "
                f"Drop one of flow, velocity, slope or n (or material). {hint}"
            )
            raise refusal("too_many_knowns", detail.strip(), ["flow", "velocity", "slope", "n"])
        return the_unknown(known, request.solve_for, hint)

    def _check_flow_and_velocity(self) -> None:
        request = self._request
        if request.depth:
            detail = "flow and velocity together fix the depth. Drop flow, velocity or depth."
            raise refusal("too_many_knowns", detail, ["flow", "velocity", "depth"])
        if request.shape == "circular" and not request.diameter:
            detail = (
                "flow and velocity together fix the depth only in a known pipe. Give diameter; "
                "or, to solve for it, drop flow or velocity."
            )
            raise refusal("too_few_knowns", detail, ["diameter", "velocity"])

    def _known_depth(self, section: Section) -> float:
        request = self._request
        if request.depth:
            return request.held_depth(section, request.depth)
        if not (self._flow and request.velocity):
            return section.height
        try:
            return section.depth_for_area(self._flow / request.velocity)
        except BeyondReach as short:
            top = "crown" if section.closed else "section's lower end"
            slowest = format_quantity(self._flow / short.most, "velocity", self._system)
            detail = (
                f"At this velocity the flow would rise above the {top}. Give a velocity of at "
                f"least {slowest}, or drop it."
            )
            raise Problem("invalid_input", detail, field="velocity") from None

    def _depths(self, waterway: Waterway) -> Depths:
        if self._flow:
            return waterway.normal_depths(self._flow, self._slope)
        return waterway.depths_for_velocity(self._request.velocity or 0.0, self._slope)

    def _solve_depth(self, geometry: SectionGeometry) -> Solution:
        section = geometry.section
        # A depth that is solved for is always below the crown, so the part-full figure is the one.
        rough = self._roughness.apply(section, full=False)
        try:
            depths = self._depths(rough.waterway)
        except BeyondReach as short:
            if self._flow:
                raise self._over_capacity(section, short.most) from None
            fastest = format_quantity(short.most, "velocity", self._system)
            detail = f"No depth gives over {fastest}. Lower velocity, or steepen the slope."
            raise Problem("no_normal_flow", detail, field="velocity") from None
        ends, beyond = [], False
        for waterway in rough.extremes():
            try:
                ends.append(self._depths(waterway).lower)
            except BeyondReach:
                ends.append(section.height)
                beyond = True
        spread = range_of("depth", ends, beyond) if ends and max(ends) < math.inf else None
        diameter = self._request.diameter
        return Solution("depth", geometry, rough, diameter, self._slope, depths, spread)

    def _over_capacity(self, section: Section, most: float) -> Problem:
        request = self._request
        brim = self._roughness.apply(section, section.closed).waterway.conveyance(section.height)
        flow, brim, most = request.flow or 0.0, brim * request.barrels, most * request.barrels
        full_flow, slope = brim * math.sqrt(self._slope), (flow / brim) ** 2
        asked, when_full, at_most = (
            format_quantity(q, "flow", self._system) for q in (flow, full_flow, most)
        )
        if section.closed:
            detail = (
                f"flow {asked} is more than this conduit carries with a free surface: {when_full} "
                f"full, and {at_most} at most. Give a larger size, more barrels, or a slope of "
                f"{rounded(slope)}, which would carry it full."
            )
        else:
            detail = (
                f"flow {asked} would rise above the section's lower end; it holds {at_most} at "
                "most. Extend points up the bank, or give a smaller flow."
            )
        if not math.isfinite(slope + most):
            raise ArithmeticError("the capacity overflows")
        return Problem(
            "over_capacity",
            detail,
            field="flow",
            full_flow=from_si(full_flow, "flow", request.answer_system),
            max_flow=from_si(most, "flow", request.answer_system),
            slope=slope,
            units=UNIT_NAMES[request.answer_system],
        )

    def _solve_diameter(self) -> Solution:
        request = self._request
        diameter, roughness = settle_diameter(
            lambda trial: self._roughness.roughness(trial, full=request.depth is None),
            self._diameter_for,
        )
        section = request.pipe(diameter)
        depth = min(request.depth or math.inf, section.height)
        miss = self._supply(diameter, roughness.value) - 1
        if abs(miss) > 1e-6 and ROUGHNESS_STEP not in roughness.warnings:
            why = "too deep: even a pipe of that size, running full, gives more than"
            if miss < 0:
                why = "too shallow: no pipe, however large, gives as much as"
            asked = "flow" if self._flow else "velocity"
            detail = f"depth is {why} this {asked}. Change depth, or drop it for a full pipe."
            raise Problem("no_normal_flow", detail, field="depth")
        spread = None
        if roughness.selection:
            spread = range_of("diameter", [self._diameter_for(n) for n in roughness.ends])
        rough = evenly_rough(section, roughness)
        geometry = SectionGeometry(section)
        return Solution("diameter", geometry, rough, diameter, self._slope, Depths(depth), spread)

    def _supply(self, diameter: float, n: float) -> float:
        """What a pipe gives, as a share of the flow or velocity asked for."""
        request = self._request
        section = request.pipe(diameter)
        wetted = section.wetted(min(request.depth or math.inf, section.height))
        flow = wetted.section_factor * math.sqrt(self._slope) / n
        return flow / (self._flow or (request.velocity or 0.0) * wetted.area)

    def _diameter_for(self, n: float) -> float:
        """The diameter that gives what was asked; else the one that comes nearest."""
        request = self._request
        silt, depth = request.sediment_depth or 0.0, request.depth
        if self._flow and not silt and not depth:
            return full_diameter(self._flow * n / math.sqrt(self._slope))

        def supply(clear: float) -> float:
            if silt + clear == silt:
                raise ArithmeticError("the waterway is lost in the sediment's rounding")
            return self._supply(silt + clear, n)

        if depth and supply(depth) >= 1:
            return silt + depth
        if depth and supply(_WIDEST * depth) <= 1:
            return silt + _WIDEST * depth
        return silt + rising_root(supply, 1.0, depth or 1.0)
