"""The smallest standard pipe that carries a flow, and whether the choice of source changes it."""

from collections.abc import Mapping
from typing import Any

from pydantic import Field

from roughdb.calculations.charts import Picture
from roughdb.calculations.gravity.rating_curve import drawing_and_curve
from roughdb.calculations.inputs.design_rules import CHECK_COLUMNS, RULE_FIELDS
from roughdb.calculations.inputs.formulas import FormulaFields, equivalent_n_label, formula_of
from roughdb.calculations.registry import Calculation
from roughdb.calculations.sizing.sizer import ADVANCED_DUTY_FIELDS, DutyFields, SizeAnswer, Sizer
from roughdb.calculations.sizing.source_sizes import SOURCE_COLUMNS
from roughdb.catalogue.snapshot import Catalogue
from roughdb.schema.fields import Positive
from roughdb.schema.requests import Request
from roughdb.selection.request import RoughnessFields


class SizeRequest(FormulaFields, Request, RoughnessFields, DutyFields):
    """A flow, a slope and a roughness."""

    n: Positive | None = Field(None, description="Manning's n, in place of a material's.")


def sizer_for(request: SizeRequest, catalogue: Catalogue) -> Sizer:
    formula = formula_of(request, catalogue)
    return Sizer(request, formula.surface(request, catalogue, RULE_FIELDS), formula)


def size(request: SizeRequest, catalogue: Catalogue) -> SizeAnswer:
    """The smallest size whose conveyance A·R^(2/3) / n is at least Q / S^(1/2), in SI units (CPPA
    2000, Equations 2a and 4); or whose flow by Colebrook-White is at least Q."""
    return sizer_for(request, catalogue).answer()


def _charts(request: SizeRequest, answer: SizeAnswer, catalogue: Catalogue) -> list[Picture]:
    if not (chosen := answer.size):
        return []
    series = catalogue.size_series.get(answer.series or "")
    shape = series.shape if series else "circular"
    solved = {
        **dict.fromkeys(["material", "record", "sdr", "dr"]),
        "shape": shape,
        "diameter": chosen.diameter,
        "width": chosen.width,
        "height": chosen.height,
        "series": answer.series if shape in ("elliptical", "arch") else None,
        "n": answer.n if answer.roughness_height is None else None,
        "roughness_height": answer.roughness_height,
    }
    if answer.roughness:  # for the band of its published figures
        solved["material"] = answer.roughness.material
    depth = answer.depth_ratio * (chosen.diameter or chosen.height or 0.0)
    return drawing_and_curve(request, solved, (request.flow, depth), catalogue, "diameter")


def _labels(answer: Mapping[str, Any]) -> dict[str, str]:
    is_round = answer["bore"] is not None
    return equivalent_n_label(answer) | {"required_diameter": "Bore needed" if is_round else ""}


CALCULATION = Calculation(
    name="size",
    title="Size a gravity pipe",
    family="Gravity pipes and channels",
    summary="The smallest standard size for a flow, and whether the choice of source changes it.",
    request=SizeRequest,
    answer=SizeAnswer,
    solve=size,
    examples=(
        {"material": "hdpe-smooth-interior", "flow": "10 cfs", "slope": "0.5%", "units": "us"},
        {"n": 0.013, "flow": "250 L/s", "slope": "1:200", "max_depth_ratio": 0.75},
        {
            "roughness_height": "1.5 mm",
            "application": "sanitary",
            "jurisdiction": "gb",
            "flow": "30 L/s",
            "slope": "1:150",
        },
        {"n": 0.013, "shape": "box", "flow": "120 cfs", "slope": "0.5%", "units": "us"},
    ),
    order=2,
    headline=("size",),
    advanced=ADVANCED_DUTY_FIELDS,
    labels_for=_labels,
    unlisted=("series",),
    list_columns={"checks": CHECK_COLUMNS, "by_source": SOURCE_COLUMNS},
    charts=_charts,
    array_path="roughdb.batch.arrays.sizes:SizeArrays",
)
