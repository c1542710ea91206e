"""One duty, sized in several materials side by side."""

import re
from typing import Annotated

from pydantic import BeforeValidator, Field

from roughdb import limits
from roughdb.calculations.inputs.checks import check_slope
from roughdb.calculations.inputs.design_rules import RULE_FIELDS
from roughdb.calculations.inputs.formulas import FormulaName, formula_of
from roughdb.calculations.inputs.replacement import SHARED_FIELDS, with_shared_fields
from roughdb.calculations.inputs.roughness import RoughnessInput, distinct
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.calculations.sizing.sizer import ADVANCED_DUTY_FIELDS, DutyFields, SizeAnswer, Sizer
from roughdb.catalogue.records.base import Year
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import Application
from roughdb.problems import listed
from roughdb.schema.answers import Notice
from roughdb.schema.fields import LengthOrZero, Name, Positive, Temperature
from roughdb.schema.lists import Listed
from roughdb.schema.requests import Request
from roughdb.selection.request import RoughnessFields
from roughdb.units.formatting import format_size, rounded

_HEIGHT = re.compile(r"[\d.,]+ ?(mm|in|ft|m)")


class Option(RoughnessFields):
    """A roughness to size for. A material's name, an n or a height alone may stand for one."""

    n: Positive | None = Field(None, description="Manning's n, in place of a material's.")
    label: Name | None = Field(None, description="What to call it in the answer.")
    roughness_height: LengthOrZero | None = Field(None, description="For Colebrook-White.")
    series: Name | None = Field(None, description="Its own size series, in place of the request's.")


def _spelled_out(typed: object) -> object:
    if isinstance(typed, dict) and list(typed) == ["material"]:
        typed = typed["material"]  # the command line takes any bare text for a material
    if isinstance(typed, str) and _HEIGHT.fullmatch(typed.strip()):
        return {"roughness_height": typed}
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
    application: Application | None = Field(None, description="The pipe's use.")
    policy: Name | None = Field(
        None, description="A curated policy's id, for each option that names a material."
    )
    jurisdiction: Name | None = Field(None, description="Where the pipe is laid, by id or name.")
    year: Year | None = Field(None, description="The year to which an option's year_laid counts.")
    code_list: Name | None = Field(None, description="Read the materials as codes of this list.")
    formula: FormulaName | None = Field(
        None, description="manning, unless the options give roughness heights and no n."
    )
    temperature: Temperature | None = Field(
        None, description="The water's temperature, for Colebrook-White; 15 °C by default."
    )


class _OneOption(CompareRequest):
    n: float | None = None
    roughness_height: float | None = None
    kind: str | None = None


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
    SI units (CPPA 2000, Equations 2a and 4); or whose flow by Colebrook-White is at least Q."""
    options = [_sized(request, index, catalogue) for index in range(len(request.options))]
    shared = check_slope(request.slope)
    idle = [name for name in SHARED_FIELDS if getattr(request, name) and name not in RULE_FIELDS]
    if idle and not any(one.roughness for one in options):
        message = f"{listed(idle, 'and')} had no effect, as no option names a material."
        shared += (Notice(code="unused_field", message=message),)
    own = distinct(
        notice.model_copy(update={"message": f"{option.label}: {notice.message}"})
        for option in options
        for notice in option.warnings
        if notice not in shared
    )
    return CompareAnswer(options=tuple(options), warnings=shared + own)


def _sized(request: CompareRequest, index: int, catalogue: Catalogue) -> SizedOption:
    option, system, name = request.options[index], request.typed_system, request.formula
    own = {field: getattr(option, field) for field in ("n", "roughness_height", "kind")}
    sizes = {"series": option.series, "sizes": None} if option.series else {}
    heights = any(one.roughness_height is not None for one in request.options)
    if heights and not any(one.n for one in request.options):
        name = name or "colebrook-white"
    duty = request.restated_as(_OneOption, **own, **sizes)
    formula = formula_of(duty, catalogue, name)
    surface = RoughnessInput(
        *(catalogue, with_shared_fields(option, request), own[formula.field], system, formula.kind),
        prefix=f"options.{index}.",
        used_elsewhere=RULE_FIELDS,
        gravity=True,
    )
    answer = Sizer(duty, surface, formula).answer()
    label = f"n {rounded(answer.n)}"
    if answer.roughness:
        label = answer.roughness.material_name
    elif answer.roughness_height is not None:
        label = f"ks {format_size(answer.roughness_height, system)}"
    return SizedOption(**dict(answer), label=option.label or label)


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
    labels={"label": "Option", "required_diameter": "Bore needed"},
    order=3,
    advanced=ADVANCED_DUTY_FIELDS,
    list_columns={
        "options": (
            "label",
            "size",
            "bore",
            "n",
            "required_diameter",
            "depth_ratio",
            "velocity",
            "source_changes_size",
        )
    },
)
