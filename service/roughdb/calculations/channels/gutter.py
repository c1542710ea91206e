"""The flow or spread of water in a street gutter: uniform, depressed or V-shaped."""

from pydantic import Field

from roughdb.calculations.charts import Drawing, Picture
from roughdb.calculations.inputs.checks import Notices, check_slope
from roughdb.calculations.inputs.cited_factors import citations_of
from roughdb.calculations.inputs.method_factors import MethodFactors
from roughdb.calculations.inputs.roughness import RoughnessInput
from roughdb.calculations.inputs.unknowns import (
    Range,
    range_of,
    refusal,
    require_positive_slope,
    the_unknown,
)
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.gutters import Gutter, Plane, depressed_gutter
from roughdb.problems import Problem
from roughdb.schema.answers import Notice
from roughdb.schema.fields import (
    AreaOut,
    Flow,
    FlowOut,
    Length,
    LengthOrZero,
    LengthOut,
    NumberOut,
    Positive,
    RatioOut,
    Slope,
    VelocityOut,
)
from roughdb.schema.requests import Fields, Request
from roughdb.selection.answer import Selection
from roughdb.selection.request import RoughnessFields
from roughdb.units.formatting import format_quantity, format_size, rounded

_PAVEMENTS = "gutters-and-pavements"
# Our own thresholds. The sides of a V may be steeper than a road.
_STEEPEST_PAVEMENT, _STEEPEST_SIDE = 0.1, 1 / 3
_DEEPEST_WATER = 0.3  # m, over the top of any curb
_DEEPEST_DEPRESSION = 0.15  # m


class _Street(Fields):
    cross_slope: Slope = Field(description="The pavement's fall toward the curb: 2% or 1:50.")
    slope: Slope = Field(description="The grade along the gutter.")
    flow: Flow | None = Field(None, description="The flow.")
    spread: Length | None = Field(None, description="The water's whole top width.")
    gutter_width: Length | None = Field(None, description="The width of a depressed gutter.")
    depression: LengthOrZero | None = Field(
        None, description="How far the gutter lies below the pavement's line, at the curb."
    )
    right_cross_slope: Slope | None = Field(
        None, description="The slope of the other side of a V-shaped gutter, in place of a curb."
    )
    n: Positive | None = Field(None, description="Manning's n, in place of a material's.")
    sediment: bool = Field(
        False, description="Add HEC-22's allowance to n, for a flat grade where sediment settles."
    )


class GutterRequest(Request, RoughnessFields, _Street):
    """A cross slope, a grade and a roughness, with the flow or the spread."""


class GutterAnswer(CalculationAnswer):
    solved_for: str
    """The quantity that was left out."""
    flow: FlowOut
    """The flow."""
    spread: LengthOut
    """The water's whole top width."""
    depth: LengthOut
    """The depth at the curb, or at the bottom of a V."""
    velocity: VelocityOut
    """The mean velocity."""
    area: AreaOut
    """The area of the flow."""
    gutter_flow_ratio: RatioOut | None
    """Eo, the share of the flow that is within a depressed gutter's width."""
    n: NumberOut
    """The Manning's n used, with any allowance for sediment."""
    range: Range | None
    """The unknown across the published spread of roughness; null for a bare number."""
    citations: tuple[str, ...]
    """Where the equation and any allowance for sediment come from."""
    roughness: Selection | None
    """The catalogue's choice of n, with its source and reasons; null for a bare number."""


def gutter(request: GutterRequest, catalogue: Catalogue) -> GutterAnswer:
    """Q = (K/n)·Sx^(5/3)·S^(1/2)·T^(8/3), summed over the straight pieces of the section (HEC-22,
    Section 5.3). We take K as 3/8 in m and m³/s, where the manual prints 0.376. It is for wide,
    shallow flow, and counts no friction on the curb."""
    unknown = the_unknown({"flow": bool(request.flow), "spread": bool(request.spread)}, None)
    slope, section = require_positive_slope(request.slope), _section(request)
    fields, system = _as_pavement(request, catalogue), request.typed_system
    surface = RoughnessInput(catalogue, fields, request.n, system, section_type="channel")
    roughness = surface.at(None, "part_full")
    factors = MethodFactors(catalogue)
    allowance = factors.value("gutter", "sediment-allowance") if request.sediment else 0.0

    def solved(n: float) -> dict[str, float]:
        if request.flow:
            depth = section.depth_for_flow(request.flow, slope, n)
            return {"depth": depth, "flow": request.flow, "spread": section.spread(depth)}
        depth = section.depth_for_spread(spread := request.spread or 0.0)
        return {"depth": depth, "flow": section.flow(depth, slope, n), "spread": spread}

    n = roughness.value + allowance
    found = solved(n)
    depth, flow = found["depth"], found["flow"]
    ends = [solved(end + allowance)[unknown] for end in roughness.ends if roughness.selection]
    area = section.area(depth)
    return GutterAnswer(
        solved_for=unknown,
        flow=flow,
        spread=found["spread"],
        depth=depth,
        velocity=flow / area,
        area=area,
        gutter_flow_ratio=section.flows(depth, slope, n)[0] / flow
        if request.gutter_width
        else None,
        n=n,
        range=range_of(unknown, ends) if ends else None,
        citations=citations_of(catalogue, *catalogue.factor_group("gutter-equation"))
        + factors.citations,
        roughness=roughness.selection,
        warnings=check_slope(slope) + _check_shallow(request, depth) + roughness.warnings,
    )


def _as_pavement(request: GutterRequest, catalogue: Catalogue) -> GutterRequest:
    """In a street, "concrete" and "asphalt" are pavements, not channels or pipes."""
    meanings = catalogue.names.meanings(request.material) if request.material else []
    paved = [one.id for one in meanings if catalogue.ancestry(one.id)[-1].id == _PAVEMENTS]
    if len(meanings) > 1 and len(paved) == 1:
        return request.model_copy(update={"material": paved[0]})
    return request


def _cross_slopes(request: GutterRequest) -> dict[str, float]:
    stated = {"cross_slope": request.cross_slope, "right_cross_slope": request.right_cross_slope}
    return {field: slope for field, slope in stated.items() if slope is not None}


def _section(request: GutterRequest) -> Gutter:
    for field, slope in _cross_slopes(request).items():
        if not 0 < slope < 1:
            detail = (
                f"{field} {rounded(slope)} must be a fall per width, above 0 and under 1. "
                'Write 0.02, "2%" or "1:50".'
            )
            raise Problem("invalid_input", detail, field=field)
    width, depression = request.gutter_width, request.depression
    if (width is None) != (depression is None):
        detail = "A depressed gutter needs both gutter_width and depression. Give both, or neither."
        raise refusal("too_few_knowns", detail, ["gutter_width", "depression"])
    if width and request.right_cross_slope:
        detail = (
            "A gutter is either depressed or V-shaped. Drop right_cross_slope or the depression. "
            "A symmetrical swale with a break in slope is two depressed gutters, each with half "
            "the flow."
        )
        raise refusal("too_many_knowns", detail, ["right_cross_slope", "depression"])
    if width:
        return depressed_gutter(request.cross_slope, width, depression or 0.0)
    if request.right_cross_slope:
        return Gutter((Plane(request.right_cross_slope),), left=(Plane(request.cross_slope),))
    return Gutter((Plane(request.cross_slope),))


def _check_shallow(request: GutterRequest, depth: float) -> Notices:
    system = request.typed_system
    steepest = _STEEPEST_SIDE if request.right_cross_slope else _STEEPEST_PAVEMENT
    warnings = [
        Notice(
            code="outside_range",
            message=f"{field} is {rounded(100 * slope)} %. Above about {100 * steepest:.0f} % the "
            "flow is not wide and shallow, and this equation overstates it. Use manning with the "
            "shape triangular.",
        )
        for field, slope in _cross_slopes(request).items()
        if slope > steepest
    ]
    if request.depression and request.depression > _DEEPEST_DEPRESSION:
        typed = format_size(request.depression, system)
        message = f'depression {typed} is very deep. Write its unit, as in "2 in" or "50 mm".'
        warnings.append(Notice(code="implausible_size", message=message))
    elif depth > _DEEPEST_WATER:
        deep = format_quantity(depth, "length", system)
        message = f"The water is {deep} deep. Check that the curb and the road's crown hold it."
        warnings.append(Notice(code="above_banks", message=message))
    return tuple(warnings)


def _charts(request: GutterRequest, answer: GutterAnswer, _: Catalogue) -> list[Picture]:
    return [Drawing(_section(request).outline(1.25 * answer.depth), False, answer.depth)]


CALCULATION = Calculation(
    name="gutter",
    title="Street gutter",
    family="Gravity pipes and channels",
    summary="The spread of a flow, or the flow at a spread, in a uniform, depressed or V gutter.",
    request=GutterRequest,
    answer=GutterAnswer,
    solve=gutter,
    examples=(
        {
            "cross_slope": "2%",
            "slope": "1%",
            "gutter_width": "2 ft",
            "depression": "2 in",
            "material": "asphalt-pavement-rough",
            "flow": "4.2 cfs",
            "units": "us",
        },
        {"cross_slope": "1:50", "slope": "1%", "n": 0.016, "spread": "2.5 m"},
    ),
    labels={"slope": "Grade", "gutter_flow_ratio": "Share of flow in the gutter"},
    advanced=("sediment",),
    charts=_charts,
)
