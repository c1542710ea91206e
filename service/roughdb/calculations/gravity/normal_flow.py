"""Solving uniform flow for whichever quantity a request leaves out."""

import math
from typing import NamedTuple

from pydantic import Field

from roughdb.calculations.inputs.bores import Bore, unused_wall
from roughdb.calculations.inputs.formulas import Formula
from roughdb.calculations.inputs.roughness import ROUGHNESS_STEP, settle_diameter
from roughdb.calculations.inputs.section_roughness import RoughSection, SectionRoughness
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
from roughdb.schema.fields import Flow, Length, Slope, Velocity
from roughdb.schema.requests import Fields, Request
from roughdb.units.definitions import System, from_si
from roughdb.units.formatting import format_quantity, rounded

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


class UniformFlowRequest(SectionRequest, _Knowns):
    solve_for: str | None = None


class Solution(NamedTuple):
    unknown: str
    geometry: SectionGeometry
    rough: RoughSection
    slope: float
    depths: Depths
    range: Range | None


def over_capacity_detail(
    flow: float, full_flow: float, most: float, slope: float, closed: bool, system: System
) -> str:
    """`slope` is the one on which the section would carry `flow` full."""
    asked, when_full, at_most = (
        format_quantity(one, "flow", system) for one in (flow, full_flow, most)
    )
    if closed:
        return (
            f"flow {asked} is more than this conduit carries with a free surface: {when_full} "
            f"full, and {at_most} at most. Give a larger size, more barrels, or a slope of "
            f"{rounded(slope)}, which would carry it full."
        )
    return (
        f"flow {asked} would rise above the section's lower end; it holds {at_most} at "
        "most. Extend points up the bank, or give a smaller flow."
    )


def over_capacity(request: Request, waterway: Waterway, slope: float, most: float) -> Problem:
    """The refusal of the request's flow, where one barrel carries `most` at most."""
    stated, section, system = request.__dict__, waterway.section, request.answer_system
    flow, barrels = stated["flow"], stated.get("barrels", 1)
    full_flow, most = (
        barrels * waterway.conveyance(section.height) * math.sqrt(slope),
        barrels * most,
    )
    needed = waterway.slope_for(flow / barrels, section.height)
    if not math.isfinite(needed + most):
        raise ArithmeticError("the capacity overflows")
    return Problem(
        "over_capacity",
        over_capacity_detail(flow, full_flow, most, needed, section.closed, request.typed_system),
        field="flow",
        full_flow=from_si(full_flow, "flow", system),
        max_flow=from_si(most, "flow", system),
        slope=needed,
        units=UNIT_NAMES[system],
    )


class NormalFlow:
    def __init__(
        self, request: UniformFlowRequest, catalogue: Catalogue, formula: Formula, system: System
    ) -> None:
        request.check_shape()
        self._request, self._formula, self._system = request, formula, system
        self._roughness = SectionRoughness(request, catalogue, system, request.length, formula)
        self._slope = 0.0 if request.slope is None else require_positive_slope(request.slope)
        self._flow = request.flow / request.barrels if request.flow else None  # in one barrel
        self._geometry = request.stated_geometry(catalogue)

    def solve(self) -> Solution:
        unknown, geometry = self._unknown(), self._geometry
        if geometry is None:
            return self._solve_diameter()
        if unknown == "depth":
            return self._solve_depth(geometry)
        section, slope = geometry.section, self._slope
        depth = self._known_depth(section)
        flow = self._flow or (self._request.velocity or 0.0) * section.wetted(depth).area
        measured = None
        if unknown == self._formula.field:
            measured = self._formula.roughness_for(section, depth, flow, slope)
        rough = self._roughness.apply(
            geometry, section.closed and depth == section.height, measured
        )
        extremes = rough.extremes()
        if unknown == "flow":
            scale = math.sqrt(slope) * self._request.barrels
            ends = [waterway.conveyance(depth) * scale for waterway in extremes]
        elif unknown == "slope":
            slope = rough.waterway.slope_for(flow, depth)
            rough = rough._replace(waterway=rough.waterway.on_slope(slope))
            ends = [waterway.slope_for(flow, depth) for waterway in extremes]
        elif unknown == "n":
            ends = [waterway.effective_n(depth) for waterway in extremes]
        else:
            ends = [waterway.roughness[0] for waterway in extremes]
        spread = range_of(unknown, ends) if ends else None
        return Solution(unknown, geometry, rough, slope, Depths(depth), spread)

    def _unknown(self) -> str:
        request, main, name = self._request, self._roughness.main, self._formula.field
        has_depth = request.depth is not None
        if request.flow and request.velocity:
            self._check_flow_and_velocity()
            has_depth = True
        known = {
            "flow": bool(request.flow or request.velocity),
            "slope": request.slope is not None,
            name: main.number is not None or (main.catalogued and request.solve_for != name),
        }
        if self._roughness.varies:
            if request.solve_for == name:
                detail = f"{name} cannot be solved for where it varies across the section. Give it."
                raise Problem("invalid_input", detail, field="solve_for")
            known[name] = True  # SectionRoughness says what is missing
        if request.shape == "circular":
            known["diameter"] = self._geometry is not None
        runs_full = request.shape in CLOSED_SHAPES and request.solve_for != "depth"
        if not runs_full or all(known.values()):
            known["depth"] = has_depth
        hint = ""
        if main.catalogued and main.number is None:
            hint = f"To compare a measured {name} with the material's, set solve_for to {name}."
        if request.flow and request.velocity and all(known.values()):
            detail = (
                "Nothing is left to solve, because flow and velocity together fix the depth. "
                f"Drop one of flow, velocity, slope or {name} (or material). {hint}"
            )
            raise refusal("too_many_knowns", detail.strip(), ["flow", "velocity", "slope", name])
        return the_unknown(known, request.solve_for, hint)

    def _check_flow_and_velocity(self) -> None:
        request = self._request
        if request.depth:
            detail = "flow and velocity together fix the depth. Drop flow, velocity or depth."
            raise refusal("too_many_knowns", detail, ["flow", "velocity", "depth"])
        if self._geometry is None:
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
        # A depth that is solved for is always below the crown, so the flow is part full.
        rough = self._roughness.apply(geometry, full=False)
        try:
            depths = self._depths(rough.waterway)
        except BeyondReach as short:
            if self._flow:
                request, waterway = self._request, rough.waterway
                raise over_capacity(request, waterway, self._slope, short.most) from None
            fastest = format_quantity(short.most, "velocity", self._system)
            detail = f"No depth gives over {fastest}. Lower velocity, or steepen the slope."
            raise Problem("no_normal_flow", detail, field="velocity") from None
        ends, beyond = [], False
        for waterway in rough.extremes():
            if waterway.roughness == rough.waterway.roughness:
                ends.append(depths.lower)
                continue
            try:
                ends.append(self._depths(waterway).lower)
            except BeyondReach:
                ends.append(section.height)
                beyond = True
        spread = range_of("depth", ends, beyond) if ends and max(ends) < math.inf else None
        return Solution("depth", geometry, rough, self._slope, depths, spread)

    def _solve_diameter(self) -> Solution:
        request = self._request
        diameter, roughness = settle_diameter(
            lambda trial: self._roughness.roughness(trial, full=request.depth is None),
            self._diameter_for,
        )
        unused = unused_wall(request, self._roughness.main.catalogue, "pipe", "use size")
        geometry = request.round_geometry(Bore(diameter, diameter, unused))
        depth = min(request.depth or math.inf, geometry.section.height)
        miss = self._supply(diameter, roughness.value) - 1
        if abs(miss) > self._formula.largest_step and ROUGHNESS_STEP not in roughness.warnings:
            why = "too deep: even a pipe of that size, running full, gives more than"
            if miss < 0:
                why = "too shallow: no pipe, however large, gives as much as"
            asked = "flow" if self._flow else "velocity"
            detail = f"depth is {why} this {asked}. Change depth, or drop it for a full pipe."
            raise Problem("no_normal_flow", detail, field="depth")
        spread = None
        if roughness.selection:
            spread = range_of("diameter", [self._diameter_for(end) for end in roughness.ends])
        rough = self._roughness.evenly(geometry.section, roughness)
        return Solution("diameter", geometry, rough, self._slope, Depths(depth), spread)

    def _supply(self, diameter: float, roughness: float) -> float:
        """What a pipe gives, as a share of the flow or velocity asked for."""
        request = self._request
        section = request.pipe(diameter)
        depth = min(request.depth or math.inf, section.height)
        conveyance = self._formula.waterway(section, (roughness,)).conveyance(depth)
        asked = self._flow or (request.velocity or 0.0) * section.wetted(depth).area
        return conveyance * math.sqrt(self._slope) / asked

    def _diameter_for(self, roughness: float) -> float:
        """The diameter that gives what was asked; else the one that comes nearest."""
        request = self._request
        silt, depth = request.sediment_depth or 0.0, request.depth
        if self._flow and not silt and not depth and self._formula.kind == "manning_n":
            return full_diameter(self._flow * roughness / math.sqrt(self._slope))

        def supply(clear: float) -> float:
            if silt + clear == silt:
                raise ArithmeticError("the waterway is lost in the sediment's rounding")
            return self._supply(silt + clear, roughness)

        if depth and supply(depth) >= 1:
            return silt + depth
        if depth and supply(_WIDEST * depth) <= 1:
            return silt + _WIDEST * depth
        return silt + rising_root(supply, 1.0, depth or 1.0)
