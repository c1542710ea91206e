"""One roughness coefficient as all the others, for equal head loss in a full circular pipe."""

import math
from typing import cast, get_args

from pydantic import Field

from roughdb.calculations.inputs.bores import BORE_FIELDS, DIAMETER, Bore, BoreFields, find_bore
from roughdb.calculations.inputs.checks import Notices, check_n, check_size
from roughdb.calculations.inputs.roughness import Roughness, RoughnessInput
from roughdb.calculations.inputs.unknowns import (
    format_ways_to_give,
    refusal,
    require_positive_slope,
)
from roughdb.calculations.inputs.water import check_roughness_height, transition_warning
from roughdb.calculations.pressure.darcy_weisbach import WaterFields
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.catalogue.kinds import KINDS
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics import darcy
from roughdb.hydraulics.conversions import Law, coefficients_for, slope_by, velocity_by
from roughdb.problems import listed
from roughdb.schema.answers import Notice
from roughdb.schema.fields import (
    Length,
    LengthOrZero,
    LengthOut,
    NumberOut,
    Positive,
    Slope,
    SlopeOut,
    Velocity,
    VelocityOut,
)
from roughdb.schema.requests import Fields, Request
from roughdb.selection.answer import Selection
from roughdb.selection.pools import named_figure
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import FOOT
from roughdb.units.formatting import rounded

_LAWS: tuple[Law, ...] = get_args(Law)
_KIND_OF_LAW = {facts.field: kind for kind, facts in KINDS.items()}


class _Coefficients(Fields):
    n: Positive | None = Field(None, description="Manning's n.")
    c: Positive | None = Field(None, description="Hazen-Williams C.")
    friction_factor: Positive | None = Field(None, description="Darcy's f.")
    roughness_height: LengthOrZero | None = Field(None, description="Equivalent sand roughness.")
    kutter_n: Positive | None = Field(None, description="Kutter's n.")
    chezy: Positive | None = Field(
        None, description="Chézy's C: in ft^0.5/s if units is us, else in m^0.5/s."
    )
    strickler: Positive | None = Field(
        None, description="Strickler's K, which is 1/n in any units."
    )
    diameter: Length | None = Field(None, description=DIAMETER)
    velocity: Velocity | None = Field(None, description="The velocity at which they are to agree.")
    slope: Slope | None = Field(None, description="The friction slope, in place of velocity.")


class ConvertRequest(Request, BoreFields, RoughnessFields, WaterFields, _Coefficients):
    """One coefficient or a material, a diameter, and a velocity or slope."""


class ConvertAnswer(CalculationAnswer):
    """They agree only at this diameter and velocity. Strickler's K alone gives only n."""

    n: NumberOut
    """Manning's n."""
    c: NumberOut | None = None
    """Hazen-Williams C."""
    friction_factor: NumberOut | None = None
    """Darcy's f."""
    roughness_height: LengthOut | None = None
    """Equivalent sand roughness; null if none gives this head loss."""
    kutter_n: NumberOut | None = None
    """Kutter's n."""
    chezy: NumberOut | None = None
    """Chézy's C, in `chezy_unit`."""
    chezy_unit: str | None = None
    """ft^0.5/s if the request's units is us, else m^0.5/s."""
    strickler: NumberOut
    """Strickler's K, which is 1/n in any units."""
    velocity: VelocityOut | None = None
    """The velocity at which they agree."""
    slope: SlopeOut | None = None
    """The friction slope that they all give."""
    reynolds: NumberOut | None = None
    """The Reynolds number."""
    roughness: Selection | None = None
    """The catalogue's choice, if a material was named."""
    bore: LengthOut | None = None
    """The inside diameter at which they agree."""


def convert(request: ConvertRequest, catalogue: Catalogue) -> ConvertAnswer:
    """Each coefficient is the one whose own law gives the same head loss in a full pipe: Chézy's C
    = V / (R·S)^(1/2) = R^(1/6) / n = (8g / f)^(1/2), and Strickler's K = 1/n. In SI units."""
    bore = find_bore(request, catalogue)
    law, roughness = _given(request, catalogue, bore.nominal if bore else None)
    value = roughness.value
    if law == "strickler" and not (bore or request.velocity or request.slope is not None):
        return ConvertAnswer(
            n=1 / value, strickler=value, roughness=roughness.selection, warnings=roughness.warnings
        )
    bore = _check_pipe(request, bore)
    diameter = bore.inside
    chezy_scale = _chezy_scale(request)
    if law == "chezy":
        value *= chezy_scale
    if law == "roughness_height":
        check_roughness_height(value, diameter)
    viscosity = darcy.water_viscosity(request.celsius)
    if velocity := request.velocity:
        slope = slope_by(law, value, diameter, velocity, viscosity)
    else:
        slope = require_positive_slope(request.slope or 0.0)
        velocity = velocity_by(law, value, diameter, slope, viscosity)
    found = coefficients_for(diameter, velocity, slope, viscosity) | {law: value}
    reynolds = velocity * diameter / viscosity
    warnings = check_size("diameter", diameter, request.typed_system, roughness.selection)
    warnings += _regime_warnings(reynolds, found["roughness_height"])
    return ConvertAnswer.model_validate(
        {
            **found,
            "chezy": request.chezy or (found["chezy"] or 0.0) / chezy_scale,
            "chezy_unit": "ft^0.5/s" if request.units == "us" else "m^0.5/s",
            "velocity": velocity,
            "slope": slope,
            "reynolds": reynolds,
            "roughness": roughness.selection,
            "bore": diameter,
            "warnings": warnings + bore.warnings + roughness.warnings,
        }
    )


def _given(
    request: ConvertRequest, catalogue: Catalogue, nominal: float | None
) -> tuple[Law, Roughness]:
    typed = [law for law in _LAWS if getattr(request, law) is not None]
    catalogued = request.material or request.record
    if len(typed) > 1:
        detail = f"Only one coefficient can be converted. Keep one of {listed(typed)}."
        raise refusal("too_many_knowns", detail, typed)
    if not typed and not catalogued:
        detail = f"There is nothing to convert. Give a material, or one of {listed(_LAWS)}."
        raise refusal("too_few_knowns", detail, _LAWS)
    kind = request.kind or "manning_n"
    if request.record and not request.kind:
        kind = named_figure(catalogue, request.record.lower()).kind
    fields: RoughnessFields = request
    if kind == "strickler_k":  # it is chosen as n, and the answer has both
        kind, fields = "manning_n", request.model_copy(update={"kind": None})
    law = typed[0] if typed else cast(Law, KINDS[kind].field)
    number = getattr(request, law)
    kind = _KIND_OF_LAW.get(law, kind)
    surface = RoughnessInput(
        catalogue, fields, number, request.typed_system, kind, on_host_bore=False
    )
    if law in _KIND_OF_LAW:
        return law, surface.at(nominal)
    if catalogued:
        detail = f"No source publishes a {law} for a material. Drop {law} or material."
        raise refusal("too_many_knowns", detail, [law, "material"])
    mistakes = check_n("1/strickler", 1 / number, closed=False) if law == "strickler" else ()
    return law, Roughness(number, None, mistakes + surface.idle_fields())


def _chezy_scale(request: ConvertRequest) -> float:
    """From the request's Chézy C to SI. Alone among the coefficients, it has a unit of √length."""
    typed_in_us = any(unit.system == "us" for unit in request.typed_units.values())
    if request.chezy and typed_in_us and not request.units:
        detail = "chezy could be in ft^0.5/s or m^0.5/s. Set units to us or si."
        raise refusal("invalid_input", detail, ["chezy", "units"])
    return math.sqrt(FOOT) if request.units == "us" else 1.0


def _check_pipe(request: ConvertRequest, bore: Bore | None) -> Bore:
    if request.velocity and request.slope is not None:
        detail = "With a roughness, velocity and slope each fix the other. Drop one."
        raise refusal("too_many_knowns", detail, ["velocity", "slope"])
    missing = [] if bore else ["diameter"]
    if not request.velocity and request.slope is None:
        missing.append("velocity")
    if missing or not bore:
        wanted = format_ways_to_give(missing, "and")
        detail = f"The coefficients agree only in one pipe at one velocity. Give {wanted}."
        raise refusal("too_few_knowns", detail, missing)
    return bore


def _regime_warnings(reynolds: float, height: float | None) -> Notices:
    if reynolds <= darcy.LAMINAR_BELOW:
        message = (
            f"At a Reynolds number of {rounded(reynolds)} the flow is laminar, and roughness plays "
            "no part in it. Convert at a higher velocity."
        )
        return (Notice(code="laminar_flow", message=message),)
    if height is not None:
        return transition_warning(reynolds)
    message = (
        "No roughness height gives this head loss: it is less than a perfectly smooth pipe's, or "
        "more than the roughest's, at this diameter and velocity."
    )
    return (*transition_warning(reynolds), Notice(code="no_roughness_height", message=message))


CALCULATION = Calculation(
    name="convert",
    title="Convert a coefficient",
    family="Coefficients",
    summary="n, C, friction factor, roughness height, Kutter, Chézy and Strickler from any one.",
    request=ConvertRequest,
    answer=ConvertAnswer,
    solve=convert,
    examples=(
        {"n": 0.013, "diameter": "600 mm", "velocity": "1 m/s"},
        {"c": 120, "diameter": "12 in", "slope": "0.3%", "units": "us"},
        {"strickler": 75},
    ),
    advanced=BORE_FIELDS,
    labels={"chezy": "Chézy's C", "strickler": "Strickler's K"},
)
