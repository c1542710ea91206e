"""One duty, sized in several materials side by side."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from roughdb import limits
from roughdb.calculations.inputs.checks import check_slope
from roughdb.calculations.inputs.replacement import with_shared_fields
from roughdb.calculations.inputs.roughness import RoughnessInput, distinct
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.calculations.sizing.sizer import ADVANCED_DUTY_FIELDS, DutyFields, SizeAnswer, Sizer
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import Application
from roughdb.schema.answers import Notice
from roughdb.schema.fields import Name, Positive
from roughdb.schema.lists import Listed
from roughdb.schema.requests import Request
from roughdb.selection.request import RoughnessFields
from roughdb.units.formatting import rounded


class Option(RoughnessFields):
    """A roughness to size for. A material's name alone, or an n alone, may stand for one."""

    n: Positive | None = Field(None, description="Manning's n, in place of a material's.")
    label: Name | None = Field(None, description="What to call it in the answer.")


def _spelled_out(typed: object) -> object:
    if isinstance(typed, dict) and list(typed) == ["material"]:
        typed = typed["material"]  # the command line takes any bare text for a material
    if isinstance(typed, str):
        return {"n" if typed.strip(" 0123456789.,") == "" else "material": typed}
    return {"n": typed} if isinstance(typed, int | float) else typed


Options = Annotated[
    tuple[Annotated[Option, BeforeValidator(_spelled_out)], ...],
    Field(min_length=1, max_length=limits.COMPARE_OPTIONS),
    Listed,
]


class CompareRequest(Request, DutyFields):
    """A flow, a slope and the roughness choices to size them for."""

    options: Options = Field(description="The materials or values of n to compare.")
    application: Application | None = Field(
        None, description="The pipe's use, for each option that names a material."
    )
    policy: Name | None = Field(
        None, description="A curated policy's id, for each option that names a material."
    )


class SizedOption(SizeAnswer):
    label: str
    """The option's label, or else its material or n."""


class CompareAnswer(CalculationAnswer):
    options: tuple[SizedOption, ...]
    """A size for each option, in the order given."""
    roughness: None = None
    """Always null: each option carries its own."""


def compare(request: CompareRequest, catalogue: Catalogue) -> CompareAnswer:
    """For each option, the smallest size whose conveyance A·R^(2/3) / n is at least Q / S^(1/2), in
    SI units (CPPA 2000, Equations 2a and 4)."""
    system = request.typed_system
    sizer = Sizer(request, catalogue, system)
    options = []
    for index, option in enumerate(request.options):
        fields = with_shared_fields(option, request)
        answer = sizer.size(
            RoughnessInput(catalogue, fields, option.n, system, prefix=f"options.{index}.")
        )
        name = answer.roughness.material_name if answer.roughness else f"n {rounded(answer.n)}"
        options.append(SizedOption(**dict(answer), label=option.label or name))
    shared = check_slope(request.slope)
    if (request.application or request.policy) and not any(one.roughness for one in options):
        message = "application and policy have no effect where no option names a material."
        shared += (Notice(code="unused_field", message=message),)
    own = distinct(
        notice.model_copy(update={"message": f"{option.label}: {notice.message}"})
        for option in options
        for notice in option.warnings
        if notice not in shared
    )
    return CompareAnswer(options=tuple(options), warnings=shared + own)


CALCULATION = Calculation(
    name="compare",
    title="Compare materials",
    family="Gravity pipes and channels",
    summary="The size that each of several materials needs for one flow and slope.",
    request=CompareRequest,
    answer=CompareAnswer,
    solve=compare,
    examples=(
        {
            "flow": "0.5 m3/s",
            "slope": "6%",
            "options": [
                {"material": "concrete-pipe"},
                {"material": "hdpe-corrugated-interior"},
                {"material": "cmp-68x13"},
            ],
        },
    ),
    flat=False,
    order=3,
    advanced=ADVANCED_DUTY_FIELDS,
    list_columns={
        "options": (
            "label",
            "size",
            "n",
            "required_diameter",
            "depth_ratio",
            "velocity",
            "source_changes_size",
        )
    },
)
