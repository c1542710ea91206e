"""A Hazen-Williams C measured at one velocity, corrected to another."""

from pydantic import Field

from roughdb.calculations.inputs.bores import BORE_FIELDS, BoreFields, find_bore
from roughdb.calculations.inputs.cited_factors import citations_of, factor_value
from roughdb.calculations.inputs.roughness import RoughnessInput
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.hazen_williams import velocity_factor
from roughdb.schema.answers import Notice
from roughdb.schema.fields import Length, LengthOut, NumberOut, Positive, RatioOut, Velocity
from roughdb.schema.requests import Fields, Request
from roughdb.selection.answer import Selection
from roughdb.selection.request import RoughnessFields


class _Velocities(Fields):
    c: Positive | None = Field(None, description="The known C, in place of a material's.")
    reference_velocity: Velocity = Field(description="The velocity at which that C was found.")
    velocity: Velocity = Field(description="The velocity at which C is wanted.")
    diameter: Length | None = Field(None, description="The diameter, for choosing a material's C.")


class AdjustCRequest(Request, BoreFields, RoughnessFields, _Velocities):
    """A C, the velocity at which it holds, and another velocity."""


class AdjustCAnswer(CalculationAnswer):
    c: NumberOut
    """The C at `velocity`."""
    factor: RatioOut
    """That C over the known one."""
    reference_c: NumberOut
    """The known C."""
    citations: tuple[str, ...]
    """Where the exponent comes from."""
    roughness: Selection | None
    """The catalogue's choice of the known C; null for a bare number."""
    bore: LengthOut | None
    """The inside diameter of the pipe, if its size was given. C goes by its nominal size."""


def adjust_c(request: AdjustCRequest, catalogue: Catalogue) -> AdjustCAnswer:
    """C = C₀·(V₀/V)^k, with the catalogue's exponent k (Haestad 2003, Equation 2.22). V is in any
    one unit."""
    surface = RoughnessInput(
        catalogue, request, request.c, request.typed_system, "hazen_williams_c", on_host_bore=False
    )
    bore = find_bore(request, catalogue)
    roughness = surface.at(bore.nominal if bore else None)
    exponent = catalogue.factor("hazen-williams", "velocity-exponent")
    factor = velocity_factor(request.reference_velocity, request.velocity, factor_value(exponent))
    warnings = roughness.warnings
    if bore and not surface.catalogued:
        message = "diameter had no effect. It is only for choosing a material's C."
        warnings += (Notice(code="unused_field", message=message),)
    return AdjustCAnswer(
        c=roughness.value * factor,
        factor=factor,
        reference_c=roughness.value,
        citations=citations_of(catalogue, exponent),
        roughness=roughness.selection,
        bore=bore.inside if bore else None,
        warnings=warnings,
    )


CALCULATION = Calculation(
    name="adjust-c",
    title="Adjust C for velocity",
    family="Pressure pipes",
    summary="A Hazen-Williams C found at one velocity, corrected to another.",
    request=AdjustCRequest,
    answer=AdjustCAnswer,
    solve=adjust_c,
    examples=({"c": 120, "reference_velocity": "3 ft/s", "velocity": "6 ft/s", "units": "us"},),
    headline=("c",),
    advanced=BORE_FIELDS,
    labels={"reference_c": "Reference C"},
)
