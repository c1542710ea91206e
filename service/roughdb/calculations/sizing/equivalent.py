"""The pipe of another roughness, or another number of barrels, with the same capacity."""

from dataclasses import replace

from pydantic import Field

from roughdb.calculations.inputs.bores import (
    BORE_FIELDS,
    DIAMETER,
    BoreFields,
    DimensionRatio,
    required_bore,
)
from roughdb.calculations.inputs.checks import check_size
from roughdb.calculations.inputs.replacement import SHARED_FIELDS, EquivalenceFields
from roughdb.calculations.inputs.roughness import RoughnessInput, distinct, settle_diameter
from roughdb.calculations.inputs.size_ladder import SHORTFALL, SizeLadder
from roughdb.calculations.inputs.sizes import PipeSize, SizeFields
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.circle import Circle, equivalent_diameter
from roughdb.schema.answers import Notice
from roughdb.schema.fields import Count, Length, LengthOut, NumberOut, Positive, RatioOut
from roughdb.schema.requests import Fields, Request
from roughdb.selection.answer import Selection
from roughdb.selection.request import RoughnessFields
from roughdb.units.formatting import rounded

_ANY_N = 0.013  # between pipes of one roughness, n cancels


class _Pipes(Fields):
    diameter: Length | None = Field(None, description=DIAMETER)
    n: Positive | None = Field(None, description="The first pipe's n, in place of a material's.")
    to_n: Positive | None = Field(None, description="The second pipe's n, in place of to_material.")
    barrels: Count = Field(1, description="How many of the first pipe run side by side.")
    to_barrels: Count = Field(1, description="How many of the second pipe will share the flow.")
    to_sdr: DimensionRatio | None = Field(None, description="The second pipe's SDR, for its bores.")


class EquivalentRequest(
    Request, EquivalenceFields, SizeFields, BoreFields, RoughnessFields, _Pipes
):
    """A pipe, and the roughness or number of barrels of what is to match it."""


class EquivalentAnswer(CalculationAnswer):
    size: PipeSize | None
    """The smallest size with enough capacity; null if even the largest is too small."""
    barrels_needed: int
    """How many pipes of that size it takes; with no size, how many of the largest."""
    required_diameter: LengthOut
    """The diameter with exactly the same full flow on the same slope."""
    ratio: RatioOut
    """That diameter over the first pipe's."""
    capacity_ratio: RatioOut
    """What the chosen pipes carry, over what the first do."""
    n: NumberOut | None
    """The first pipe's n; null if only the number of barrels changes and none was given."""
    to_n: NumberOut | None
    """The chosen size's n."""
    roughness: Selection | None
    """The catalogue's choice for the first pipe; null for a bare number."""
    to_roughness: Selection | None
    """The catalogue's choice for the second pipe; null for a bare number."""
    bore: LengthOut
    """The first pipe's inside diameter."""


def equivalent(request: EquivalentRequest, catalogue: Catalogue) -> EquivalentAnswer:
    """D₂ = D₁·(n₂/n₁ · N₁/N₂)^(3/8) for N barrels flowing full on one slope (ACPA Design Data 18).
    D is in any one unit."""
    system, bore = request.typed_system, required_bore(request, catalogue)
    diameter = bore.inside
    first = RoughnessInput(catalogue, request, request.n, system)
    second = request.replacement(catalogue, request.to_n, system)
    first.used_elsewhere = SHARED_FIELDS if second.catalogued else ("jurisdiction",)
    stated = first.given
    if not second.given and request.barrels != request.to_barrels and not second.idle_fields():
        first = second = first if stated else replace(first, number=_ANY_N)
    roughness = first.at(bore.nominal)
    share = request.barrels / request.to_barrels
    required, _ = settle_diameter(
        second.at, lambda n: equivalent_diameter(diameter, roughness.value, n, share)
    )
    conveyance = share * Circle(diameter).full.section_factor / roughness.value
    sizes = request.size_list(second, request.to_sdr, sized=second is first)
    choice = SizeLadder(sizes.pipes, second).smallest(conveyance * (1 - request.tolerance))
    if sizes.fallback and not choice.fits:
        sizes = sizes.fallback
        choice = SizeLadder(sizes.pipes, second).smallest(conveyance * (1 - request.tolerance))
    barrels = choice.barrels(request.to_barrels)
    capacity = (1 - request.tolerance) / choice.shortfall * barrels / request.to_barrels
    warnings = check_size("diameter", bore.nominal, system, roughness.selection)
    warnings += bore.warnings + sizes.warnings
    warnings += request.check_listed_sizes(system, choice.roughness.selection)
    if capacity < 1 - SHORTFALL:
        message = (
            f"This size carries {rounded(100 * (1 - capacity), 2)} % less, as tolerance allows."
        )
        warnings += (Notice(code="undersized", message=message),)
    warnings += roughness.warnings + choice.pipe.geometry.warnings(full=True)
    return EquivalentAnswer(
        size=choice.size,
        barrels_needed=barrels,
        required_diameter=required,
        ratio=required / diameter,
        capacity_ratio=capacity,
        n=roughness.value if stated else None,
        to_n=choice.roughness.value if stated else None,
        roughness=roughness.selection,
        to_roughness=choice.roughness.selection,
        bore=diameter,
        warnings=distinct(warnings + choice.warnings(catalogue, request.to_barrels, system)),
    )


CALCULATION = Calculation(
    name="equivalent",
    title="Equivalent pipe",
    family="Equivalent sizes and tables",
    summary="The size in another material, or number of barrels, that carries as much.",
    request=EquivalentRequest,
    answer=EquivalentAnswer,
    solve=equivalent,
    examples=(
        {
            "diameter": "42 in",
            "material": "concrete-pipe",
            "to_material": "cmp-68x13",
            "units": "us",
        },
        {"diameter": "8 in", "n": 0.013, "barrels": 2, "units": "us"},
    ),
    order=1,
    headline=("size",),
    labels={"bore": "First pipe's bore", "required_diameter": "Bore needed", "ratio": "Bore ratio"},
    advanced=(
        "barrels",
        "to_barrels",
        "series",
        "sizes",
        "shape",
        "tolerance",
        *BORE_FIELDS,
        "to_sdr",
    ),
)
