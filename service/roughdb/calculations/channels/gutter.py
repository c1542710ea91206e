"""The flow or spread of water in a street gutter: uniform, depressed or V-shaped."""

from pydantic import Field

from roughdb.calculations.charts import Drawing, Picture
from roughdb.calculations.inputs.checks import Notices, check_size, check_slope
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
from roughdb.hydraulics.gutters import Gutter, Plane, broken_side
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
from roughdb.units.formatting import format_quantity, rounded

_PAVEMENTS = "gutters-and-pavements"
# Our own thresholds. The sides of a V may be steeper than a road.
_STEEPEST_PAVEMENT, _STEEPEST_SIDE = 0.1, 1 / 3
_DEEPEST_WATER = 0.3  # m, over the top of any curb
_DEEPEST_DEPRESSION = 0.15  # m
_ROUGHEST_STREET = 0.05


class _Street(Fields):
    cross_slope: Slope = Field(description="The pavement's fall toward the curb: 2% or 1:50.")
    slope: Slope = Field(description="The grade along the gutter.")
    flow: Flow | None = Field(None, description="The flow.")
    spread: Length | None = Field(None, description="The water's whole top width.")
    gutter_width: Length | None = Field(
        None, description="The gutter's width, from the lowest point to the break in slope."
    )
    depression: LengthOrZero | None = Field(
        None, description="How far the gutter lies below the pavement's line, at the curb."
    )
    gutter_cross_slope: Slope | None = Field(
        None, description="The slope across gutter_width, in place of depression."
    )
    right_cross_slope: Slope | None = Field(
        None, description="The slope of the other side of a V-shaped gutter, in place of a curb."
    )
    symmetrical: bool = Field(
        False, description="Mirror the section about its lowest point, in place of a curb."
    )
    n: Positive | None = Field(None, description="Manning's n, in place of a material's.")
    sediment: bool = Field(
        False, description="Add HEC-22's allowance to n, for a flat grade where sediment settles."
    )


class GutterRequest(Request, RoughnessFields, _Street):
    """A cross slope, a grade and a roughness, with the flow or the spread."""

    @property
    def is_v(self) -> bool:
        return bool(self.right_cross_slope or self.symmetrical)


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
    """Eo, the share of the flow that is within gutter_width."""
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
    in_gutter = section.flows(depth, slope, n)[0] * (2 if request.symmetrical else 1)
    return GutterAnswer(
        solved_for=unknown,
        flow=flow,
        spread=found["spread"],
        depth=depth,
        velocity=flow / area,
        area=area,
        gutter_flow_ratio=in_gutter / flow if request.gutter_width else None,
        n=n,
        range=range_of(unknown, ends) if ends else None,
        citations=citations_of(catalogue, *catalogue.factor_group("gutter-equation"))
        + factors.citations,
        roughness=roughness.selection,
        warnings=check_slope(slope)
        + _check_shallow(request, depth)
        + (roughness.warnings or _check_n(request)),
    )


def _as_pavement(request: GutterRequest, catalogue: Catalogue) -> GutterRequest:
    """In a street, "concrete" and "asphalt" are pavements, not channels or pipes."""
    meanings = catalogue.names.meanings(request.material) if request.material else []
    paved = [one.id for one in meanings if catalogue.ancestry(one.id)[-1].id == _PAVEMENTS]
    if len(meanings) > 1 and len(paved) == 1:
        return request.model_copy(update={"material": paved[0]})
    return request


def _cross_slopes(request: GutterRequest) -> dict[str, float]:
    fields = ("cross_slope", "gutter_cross_slope", "right_cross_slope")
    return {field: slope for field in fields if (slope := getattr(request, field)) is not None}


def _section(request: GutterRequest) -> Gutter:
    for field, slope in _cross_slopes(request).items():
        if not 0 < slope < 1:
            detail = (
                f"{field} {rounded(slope)} must be a fall per width, above 0 and under 1. "
                'Write 0.02, "2%" or "1:50".'
            )
            raise Problem("invalid_input", detail, field=field)
    if request.right_cross_slope and request.symmetrical:
        detail = "right_cross_slope and symmetrical each give the other side. Drop one."
        raise refusal("too_many_knowns", detail, ["right_cross_slope", "symmetrical"])
    if request.right_cross_slope and request.depression is not None:
        detail = (
            "A depression is measured at a curb, and a V has none. Drop right_cross_slope, or give "
            "a V's break in slope by gutter_width and gutter_cross_slope."
        )
        raise refusal("too_many_knowns", detail, ["right_cross_slope", "depression"])
    street = _street_side(request)
    if request.right_cross_slope:
        return Gutter(street, (Plane(request.right_cross_slope),))
    return Gutter(street, street if request.symmetrical else ())


def _street_side(request: GutterRequest) -> tuple[Plane, ...]:
    width, depression, across = request.gutter_width, request.depression, request.gutter_cross_slope
    if across and depression is not None:
        detail = "depression and gutter_cross_slope each give the gutter's fall. Drop one."
        raise refusal("too_many_knowns", detail, ["depression", "gutter_cross_slope"])
    if (width is None) != (depression is None and across is None):
        detail = "A break in slope needs gutter_width, with depression or gutter_cross_slope."
        raise refusal("too_few_knowns", detail, ["gutter_width", "depression"])
    if not width:
        return (Plane(request.cross_slope),)
    across = across or request.cross_slope + (depression or 0.0) / width
    return broken_side(across, width, request.cross_slope)


def _check_n(request: GutterRequest) -> Notices:
    """A V may be grassed, but a gutter with a curb is paved."""
    if request.is_v or not request.n or request.n <= _ROUGHEST_STREET:
        return ()
    message = f"n {rounded(request.n)} is very rough for a pavement. Check the decimal point."
    return (Notice(code="implausible_roughness", message=message),)


def _check_shallow(request: GutterRequest, depth: float) -> Notices:
    system = request.typed_system
    steepest = dict.fromkeys(_cross_slopes(request), _STEEPEST_SIDE)
    if not request.is_v:
        steepest["cross_slope"] = _STEEPEST_PAVEMENT
    warnings = [
        Notice(
            code="outside_range",
            message=f"{field} is {rounded(100 * slope)} %. Above about {100 * steepest[field]:.0f} "
            "% the flow is not wide and shallow, and this equation overstates it. Use manning "
            "with the shape triangular.",
        )
        for field, slope in _cross_slopes(request).items()
        if slope > steepest[field]
    ]
    if request.depression and request.depression > _DEEPEST_DEPRESSION:
        warnings += check_size("depression", request.depression, system, None, _DEEPEST_DEPRESSION)
    elif depth > _DEEPEST_WATER:
        deep = format_quantity(depth, "length", system)
        message = f"The water is {deep} deep. Check that the curb and the road's crown hold it."
        warnings.append(Notice(code="above_banks", message=message))
    return tuple(warnings)


def _charts(request: GutterRequest, answer: GutterAnswer, _: Catalogue) -> list[Picture]:
    section = _section(request)
    if request.right_cross_slope:
        section = Gutter(right=section.left, left=section.right)
    return [Drawing(section.outline(1.25 * answer.depth), False, answer.depth)]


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
    advanced=("gutter_cross_slope", "symmetrical", "sediment"),
    charts=_charts,
)
