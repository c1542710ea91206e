"""A channel lined with grass or riprap: its n and depth together, and whether the lining holds."""

import math
from typing import NamedTuple

from roughdb.calculations.channels.lining_fields import (
    OPEN_SHAPE_FIELDS,
    GrassFields,
    LinedFlow,
    LiningRequest,
    RiprapFields,
)
from roughdb.calculations.channels.lining_grass import SOIL_ADVICE, flow_over_grass
from roughdb.calculations.channels.lining_riprap import flow_over_riprap
from roughdb.calculations.charts import Picture, drawing_of
from roughdb.calculations.inputs.checks import Notices, check_n, check_slope
from roughdb.calculations.inputs.method_factors import MethodFactors
from roughdb.calculations.inputs.unknowns import refusal, require_positive_slope, the_unknown
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics import linings
from roughdb.hydraulics.riprap import side_stability_factor
from roughdb.hydraulics.section import BeyondReach, Section
from roughdb.hydraulics.uniform import Waterway, froude_number, shear_stress
from roughdb.problems import Problem, listed
from roughdb.schema.answers import Notice
from roughdb.schema.fields import FlowOut, LengthOut, NumberOut, StressOut, VelocityOut
from roughdb.units.formatting import format_quantity, rounded

# Each field that names a lining, with the optional fields that go with it.
_LININGS = {
    "d50": tuple(RiprapFields.model_fields),
    "retardance": (*GrassFields.model_fields, "permissible_shear"),
    "stem_height": (*GrassFields.model_fields, "permissible_shear"),
    "n": ("permissible_shear",),
}
_STEEP_SIDE = 3.0  # on a steeper side, stone needs a check of its own (HEC-22, Chapter 6)


class LiningAnswer(CalculationAnswer):
    solved_for: str
    """The quantity that was left out."""
    n: NumberOut
    """Manning's n at this depth."""
    depth: LengthOut
    """The greatest depth."""
    flow: FlowOut
    """The flow."""
    velocity: VelocityOut
    """The mean velocity."""
    max_shear: StressOut
    """The greatest shear on the bed of a straight reach, γ·d·S."""
    design_shear: StressOut
    """What is held against permissible_shear: max_shear times safety_factor and any bend_factor."""
    permissible_shear: StressOut | None
    """The shear that the lining withstands; null if nothing says."""
    stable: bool | None
    """Whether it withstands the shear times the safety factor, in any bend; null for no verdict."""
    required_d50: LengthOut | None
    """The stone that the bed needs at this depth. Run it again with the size chosen."""
    required_side_d50: LengthOut | None
    """The stone that sides steeper than 3:1 need, given angle_of_repose."""
    method: str
    """What gave n: grass, blodgett, bathurst, between (those two) or fixed."""
    permissible_by: str | None
    """Whose method gave the permissible shear."""
    safety_factor: NumberOut
    """The factor on the shear."""
    mean_shear: StressOut
    """The mean shear on the boundary, γ·R·S."""
    side_shear: StressOut | None
    """The greatest shear on a sloping side of a straight reach."""
    bend_factor: NumberOut | None
    """Kb, the shear in the bend over that in a straight reach."""
    bend_shear: StressOut | None
    """The greatest shear in the bend."""
    protection_length: LengthOut | None
    """How far below the bend its lining must go on."""
    soil_shear: StressOut | None
    """The shear that the bare soil under grass withstands."""
    particle_reynolds: NumberOut | None
    """The stone's Reynolds number, which sets Shields' parameter and the safety factor."""
    second_depth: LengthOut | None
    """The depth by riprap's other equation, where both are in range."""
    top_width: LengthOut
    """The width of the water's surface."""
    hydraulic_radius: LengthOut
    """The flow's area over its wetted perimeter."""
    froude: NumberOut | None
    """The Froude number."""
    citations: tuple[str, ...]
    """Where the constants and tables come from."""


class _Verdict(NamedTuple):
    stable: bool | None
    required_d50: float | None = None
    required_side_d50: float | None = None
    warnings: Notices = ()


def lining(request: LiningRequest, catalogue: Catalogue) -> LiningAnswer:
    """Q = A·R^(2/3)·S^(1/2) / n in m and m³/s. For grass, n = 0.213·Cn·τ₀^−0.4 with τ₀ = γ·R·S in
    lb/ft². For riprap, n = 0.319·da^(1/6) / (2.25 + 5.23·log(da/D50)) from da/D50 = 1.5, and
    Bathurst's n below that (HEC-15, Chapters 4 and 6). The lining is stable if τp ≥ SF·Kb·γ·d·S
    (HEC-22, Chapter 6)."""
    unknown = the_unknown({"depth": bool(request.depth), "flow": bool(request.flow)}, None)
    slope, section = require_positive_slope(request.slope), request.section(catalogue)
    factors = MethodFactors(catalogue)
    flow = _flow(request, section, factors)
    wetted, max_shear = section.wetted(flow.depth), shear_stress(flow.depth, slope)
    bend_factor = protection = None
    if request.bend_radius:
        bend = factors.constants("bend-shear", linings.BendShear)
        bend_factor = bend.factor(request.bend_radius, wetted.top_width)
        constant = factors.value("lining", "protection-length")
        protection = linings.protection_length(wetted.radius, flow.n, constant)
    safety_factor = request.safety_factor or flow.safety_factor
    design_shear = safety_factor * (bend_factor or 1.0) * max_shear
    verdict = _verdict(request, flow, design_shear, factors)
    on_sides = factors.constants("side-shear", linings.SideShear)
    sides = [on_sides.factor(side) * max_shear for side in request.side_slopes(flow.depth)]
    velocity = flow.flow / wetted.area
    return LiningAnswer(
        solved_for=unknown,
        n=flow.n,
        depth=flow.depth,
        flow=flow.flow,
        velocity=velocity,
        max_shear=max_shear,
        design_shear=design_shear,
        permissible_shear=flow.permissible_shear,
        stable=verdict.stable,
        required_d50=verdict.required_d50,
        required_side_d50=verdict.required_side_d50,
        method=flow.method,
        permissible_by=flow.permissible_by,
        safety_factor=safety_factor,
        mean_shear=shear_stress(wetted.radius, slope),
        side_shear=max(sides, default=None),
        bend_factor=bend_factor,
        bend_shear=bend_factor and bend_factor * max_shear,
        protection_length=protection,
        soil_shear=flow.soil_shear,
        particle_reynolds=flow.reynolds,
        second_depth=flow.second_depth,
        top_width=wetted.top_width,
        hydraulic_radius=wetted.radius,
        froude=froude_number(velocity, wetted),
        citations=factors.citations,
        warnings=verdict.warnings + flow.warnings + _check_flow(request, flow, wetted.top_width),
    )


def _named_lining(request: LiningRequest) -> str:
    named = [name for name in _LININGS if getattr(request, name)]
    if len(named) != 1:
        advice = "Give d50 for stone, retardance or stem_height for grass, or a fixed n."
        if named:
            detail = f"{listed(named, 'and')} each name a lining. {advice}"
            raise refusal("too_many_knowns", detail, named)
        raise refusal("too_few_knowns", f"The lining is missing. {advice}", list(_LININGS))
    others = {name for fields in _LININGS.values() for name in fields} - {*_LININGS[named[0]]}
    if foreign := sorted(name for name in others if getattr(request, name) is not None):
        detail = f"Drop {listed(foreign, 'and')}, which a lining given by {named[0]} cannot use."
        raise refusal("invalid_input", detail, foreign)
    return named[0]


def _flow(request: LiningRequest, section: Section, factors: MethodFactors) -> LinedFlow:
    named = _named_lining(request)
    if named == "d50":
        return flow_over_riprap(request, section, factors)
    try:
        flow = (_flow_at_fixed_n if named == "n" else flow_over_grass)(request, section, factors)
    except BeyondReach as short:
        most = format_quantity(short.most, "flow", request.typed_system)
        detail = f"flow is more than the section holds, {most}. Extend points up the banks."
        raise Problem("over_capacity", detail, field="flow") from None
    if request.permissible_shear:
        return flow._replace(permissible_shear=request.permissible_shear, permissible_by="As given")
    return flow


def _flow_at_fixed_n(request: LiningRequest, section: Section, _: MethodFactors) -> LinedFlow:
    n, slope = request.n or 0.0, request.slope
    depth = request.depth or Waterway(section, (n,)).normal_depths(request.flow or 0.0, slope).lower
    flow = request.flow or linings.manning_flow(section.wetted(depth), slope, n)
    return LinedFlow("fixed", n, depth, flow, warnings=check_n("n", n, closed=False))


def _verdict(
    request: LiningRequest, flow: LinedFlow, design_shear: float, factors: MethodFactors
) -> _Verdict:
    if flow.permissible_shear is None:
        soil = "" if request.n else f", or grass_type and the soil: {SOIL_ADVICE}"
        message = f"Stability is not checked. Give permissible_shear{soil}."
        return _Verdict(None, warnings=(Notice(code="no_verdict", message=message),))
    if not request.d50:
        return _Verdict(flow.permissible_shear >= design_shear)
    if request.slope > (steepest := factors.value("riprap", "steepest-slope", "slope")):
        message = (
            f"Stability is not checked: this method sizes stone on slopes up to "
            f"{rounded(100 * steepest)} %. Use HEC-15's method for steep slopes."
        )
        return _Verdict(None, warnings=(Notice(code="outside_range", message=message),))
    needed = request.d50 * design_shear / flow.permissible_shear
    return _stone_verdict(request, request.d50, needed, request.side_slopes(flow.depth), factors)


def _stone_verdict(
    request: LiningRequest, d50: float, needed: float, sides: list[float], factors: MethodFactors
) -> _Verdict:
    """Stone on a steep side must be K₁/K₂ times the bed's."""
    steep = [side for side in sides if side < _STEEP_SIDE * (1 - 1e-9)]
    if not steep:
        return _Verdict(d50 >= needed, needed)
    if not request.angle_of_repose:
        message = (
            "stable and required_d50 are for the bed only. Sides steeper than 3:1 may need larger "
            "stone: give angle_of_repose to check them."
        )
        unchecked = Notice(code="sides_not_checked", message=message)
        return _Verdict(d50 >= needed, needed, warnings=(unchecked,))
    angle = math.radians(request.angle_of_repose)
    if not side_stability_factor(min(steep), angle):
        message = (
            "A side is steeper than the stone's angle of repose, so no size stays on it. Make it "
            f"flatter than {rounded(1 / math.tan(angle), 3)}:1."
        )
        return _Verdict(False, needed, warnings=(Notice(code="outside_range", message=message),))
    on_sides = factors.constants("side-shear", linings.SideShear)
    ratio = max(on_sides.factor(z) / side_stability_factor(z, angle) for z in steep)
    return _Verdict(d50 >= needed * max(ratio, 1.0), needed, needed * ratio)


def _check_flow(request: LiningRequest, flow: LinedFlow, top_width: float) -> Notices:
    warnings, system = check_slope(request.slope), request.typed_system
    if request.safety_factor and request.safety_factor < flow.safety_factor:
        message = (
            f"safety_factor is under the {rounded(flow.safety_factor, 3)} that HEC-15 pairs with "
            "the F* used here, so the stone may be too small."
        )
        warnings += (Notice(code="outside_range", message=message),)
    if request.bend_radius and request.bend_radius < top_width / 2:
        message = (
            f"bend_radius is to the centre line, so it cannot be under half the top width, "
            f"{format_quantity(top_width / 2, 'length', system)}. Check it."
        )
        warnings += (Notice(code="implausible_size", message=message),)
    return warnings + request.channel().size_warnings(None, flow.depth, None, system)


def _charts(request: LiningRequest, answer: LiningAnswer, catalogue: Catalogue) -> list[Picture]:
    return [drawing_of(request.section(catalogue), answer.depth)]


_DITCH = {"width": "3 ft", "side_slope": 3, "units": "us"}
CALCULATION = Calculation(
    name="lining",
    title="Grass or riprap lining",
    family="Gravity pipes and channels",
    summary="n and depth together for grass or stone, the shear, and whether the lining holds.",
    request=LiningRequest,
    answer=LiningAnswer,
    solve=lining,
    examples=(
        {**_DITCH, "slope": "2%", "flow": "40 cfs", "d50": "6 in"},
        {
            **_DITCH,
            "slope": "3%",
            "flow": "17.5 cfs",
            "stem_height": "3 in",
            "grass_condition": "good",
            "grass_type": "sod",
            "soil_class": "sc",
            "plasticity_index": 16,
            "void_ratio": 0.5,
        },
    ),
    shape_fields=OPEN_SHAPE_FIELDS,
    headline=("n", "depth", "flow", "stable"),
    labels={
        "d50": "Stone size, D50",
        "d75": "Soil's D75",
        "required_d50": "D50 needed on the bed",
        "required_side_d50": "D50 needed on the sides",
        "max_shear": "Shear on the bed",
        "method": "Equation for n",
        "permissible_by": "Permissible shear by",
        "soil_shear": "Permissible shear of the soil",
        "particle_reynolds": "Particle Reynolds number",
    },
    groups={
        "Stone": ("d50", "angle_of_repose"),
        "Or grass": ("retardance", "stem_height", "grass_condition", "grass_type"),
        "Soil under the grass": ("soil_class", "plasticity_index", "void_ratio", "d75"),
    },
    advanced=("cover_factor", "n", "permissible_shear", "safety_factor"),
    charts=_charts,
)
