"""Flow over riprap by whichever of two equations is in range, and the shear that it withstands."""

from roughdb.calculations.channels.lining_fields import LinedFlow, LiningRequest
from roughdb.calculations.inputs.checks import Notices, check_slope
from roughdb.calculations.inputs.method_factors import MethodFactors, is_within
from roughdb.catalogue.thresholds import HIGHEST_OPEN_N
from roughdb.hydraulics import riprap
from roughdb.hydraulics.linings import manning_flow
from roughdb.hydraulics.section import Section
from roughdb.problems import Problem
from roughdb.schema.answers import Notice
from roughdb.units.formatting import format_quantity, format_size, rounded

# As Bathurst's power of the Froude number nears 1, a depth no longer fixes a flow.
_GREATEST_FROUDE_POWER = 0.95
_SMOOTHEST_STONE = 0.02  # the n of bare soil


def flow_over_riprap(request: LiningRequest, section: Section, factors: MethodFactors) -> LinedFlow:
    d50 = request.d50 or 0.0
    channel = riprap.RiprapChannel(
        section,
        request.slope,
        d50,
        blodgett=factors.constants("blodgett", riprap.Blodgett),
        bathurst=factors.constants("bathurst-riprap", riprap.Bathurst),
        shallowest=factors.limits("riprap", "bathurst-range")[0],
        changeover=factors.limits("riprap", "blodgett-range")[0],
    )
    odd_size = _check_stone(request, factors)
    try:
        flow = (_at_depth if request.depth else _at_flow)(channel, request)
    except Problem as problem:
        # A stone or a slope in the wrong unit is the likeliest cause of a flow out of range.
        causes = [notice.message for notice in odd_size + check_slope(request.slope)]
        detail = " ".join([*causes, problem.detail])
        raise Problem(problem.code, detail, field=problem.errors[0].field) from None
    flow = _with_second_depth(flow, channel, request)
    viscosity = factors.value("riprap", "viscosity")
    reynolds = riprap.particle_reynolds(flow.depth, request.slope, d50, viscosity)
    shields = _by_reynolds("shields", reynolds, factors)
    unit_weight = factors.value("riprap", "unit-weight")
    return flow._replace(
        permissible_shear=riprap.stone_permissible_shear(d50, shields, unit_weight),
        permissible_by=f"HEC-15, from the stone's size, with F* = {rounded(shields, 3)}",
        safety_factor=_by_reynolds("safety-factor", reynolds, factors),
        reynolds=reynolds,
        warnings=odd_size + flow.warnings + _check_depth(channel, flow, factors),
    )


def _by_reynolds(name: str, reynolds: float, factors: MethodFactors) -> float:
    (start, end), (low, high) = factors.limits("riprap", "reynolds"), factors.limits("riprap", name)
    return low + (high - low) * min(max((reynolds - start) / (end - start), 0.0), 1.0)


def _flowing(channel: riprap.RiprapChannel, method: str, depth: float, flow: float) -> LinedFlow:
    n = manning_flow(channel.section.wetted(depth), channel.slope, 1.0) / flow
    return LinedFlow(method, n, depth, flow)


def _too_shallow(channel: riprap.RiprapChannel, request: LiningRequest, field: str) -> Problem:
    least = format_quantity(channel.depth_at(channel.shallowest), "length", request.typed_system)
    detail = (
        f"{field} is too small for this stone. The equations need a mean depth of at least "
        f"{channel.shallowest:g} times d50, which here is a depth of {least}; below that the water "
        f"runs between the stones. Give a greater {field} or a smaller d50."
    )
    return Problem("out_of_range", detail, field=field)


def _at_depth(channel: riprap.RiprapChannel, request: LiningRequest) -> LinedFlow:
    depth = request.depth or 0.0
    relative_depth = channel.relative_depth(depth) * (1 + 1e-9)
    if relative_depth >= channel.changeover:
        return _flowing(channel, "blodgett", depth, channel.blodgett_flow(depth))
    if relative_depth < channel.shallowest:
        raise _too_shallow(channel, request, "depth")
    if _is_too_wide(channel, depth):
        detail = (
            "In a flow so wide and shallow for its stone, Bathurst's equation fixes no flow at a "
            f"given depth. Give flow, or a mean depth from {channel.changeover:g} times d50."
        )
        raise Problem("out_of_range", detail, field="depth")
    return _flowing(channel, "bathurst", depth, channel.bathurst_flow(depth))


def _is_too_wide(channel: riprap.RiprapChannel, depth: float) -> bool:
    power = channel.bathurst.froude_power(channel.section.wetted(depth), channel.d50)
    return power > _GREATEST_FROUDE_POWER


def _at_flow(channel: riprap.RiprapChannel, request: LiningRequest) -> LinedFlow:
    """Blodgett's depth is the deeper, so it is taken whenever it is in range."""
    flow = request.flow or 0.0
    if depth := channel.blodgett_depth(flow):
        return _flowing(channel, "blodgett", depth, flow)
    if depth := channel.bathurst_depth(flow):
        return _flowing(channel, "bathurst", depth, flow)
    depth = channel.depth_at(channel.changeover)
    if channel.bathurst_capacity(depth, flow) >= flow:
        raise _too_shallow(channel, request, "flow")
    if depth == channel.section.height or flow > channel.blodgett_flow(depth):
        detail = (
            "Neither equation gives this flow a depth within the section and within its range. "
            "Extend points up the banks, or give the main channel alone."
        )
        raise Problem("over_capacity", detail, field="flow")
    message = (
        f"The two equations do not meet at a mean depth of {channel.changeover:g} times d50, and "
        "this flow falls between them. That depth is given, with the n that fits it."
    )
    between = Notice(code="between_equations", message=message)
    return _flowing(channel, "between", depth, flow)._replace(warnings=(between,))


def _with_second_depth(
    flow: LinedFlow, channel: riprap.RiprapChannel, request: LiningRequest
) -> LinedFlow:
    if flow.method == "blodgett":
        other, depth = "Bathurst", channel.bathurst_depth(flow.flow)
    elif flow.method == "bathurst":
        other, depth = "Blodgett", channel.blodgett_depth(flow.flow)
    else:
        return flow
    if not depth:
        return flow
    advice = "Design for that, the deeper" if depth > flow.depth else "The deeper is given"
    message = (
        f"{other}'s equation gives this flow a depth of "
        f"{format_quantity(depth, 'length', request.typed_system)}. The two equations do not meet "
        f"at a mean depth of {channel.changeover:g} times d50. {advice}."
    )
    return flow._replace(second_depth=depth, warnings=(Notice(code="two_depths", message=message),))


def _check_stone(request: LiningRequest, factors: MethodFactors) -> Notices:
    d50, sizes = request.d50 or 0.0, factors.limits("riprap", "d50", "length")
    if is_within(d50, sizes):
        return ()
    typed, low, high = (format_size(one, request.typed_system) for one in (d50, *sizes))
    message = f"d50 {typed} is outside the method's range, {low} to {high}."
    return (Notice(code="outside_range", message=message),)


def _check_depth(channel: riprap.RiprapChannel, flow: LinedFlow, factors: MethodFactors) -> Notices:
    messages = []
    deepest = factors.limits("riprap", "blodgett-range")[1]
    if (relative_depth := channel.relative_depth(flow.depth)) > deepest:
        messages.append(
            f"The mean depth is {rounded(relative_depth, 3)} times d50, outside the range of "
            f"Blodgett's equation, {channel.changeover:g} to {deepest:g}."
        )
    if flow.method == "bathurst" and _is_too_wide(channel, flow.depth):
        messages.append(
            "The flow is so wide and shallow for its stone that Bathurst's equation hardly ties "
            "it to a depth. Treat n and the depth as rough."
        )
    warnings = tuple(Notice(code="outside_range", message=message) for message in messages)
    if flow.method == "blodgett" or _SMOOTHEST_STONE <= flow.n <= HIGHEST_OPEN_N:
        return warnings
    message = (
        f"n comes to {rounded(flow.n)}, outside the {_SMOOTHEST_STONE} to {HIGHEST_OPEN_N} that we "
        "take as plausible for stone. Bathurst's equation strays in wide, shallow flow that is "
        "very slow or very fast. Treat the answer as rough."
    )
    return (*warnings, Notice(code="implausible_roughness", message=message))
