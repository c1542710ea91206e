"""The smallest standard pipe that carries a flow, and whether the choice of source changes it."""

from pydantic import Field

from roughdb.calculations.charts import Picture, drawing_of
from roughdb.calculations.gravity.rating_curve import drawing_and_curve
from roughdb.calculations.inputs.roughness import RoughnessInput
from roughdb.calculations.registry import Calculation
from roughdb.calculations.sizing.sizer import ADVANCED_DUTY_FIELDS, DutyFields, SizeAnswer, Sizer
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.circle import Circle
from roughdb.schema.fields import Positive
from roughdb.schema.requests import Request
from roughdb.selection.request import RoughnessFields


class SizeRequest(Request, RoughnessFields, DutyFields):
    """A flow, a slope and a roughness."""

    n: Positive | None = Field(None, description="Manning's n, in place of a material's.")


def size(request: SizeRequest, catalogue: Catalogue) -> SizeAnswer:
    """The smallest size whose conveyance A·R^(2/3) / n is at least Q / S^(1/2), in SI units (CPPA
    2000, Equations 2a and 4)."""
    system = request.typed_system
    surface = RoughnessInput(catalogue, request, request.n, system)
    if request.application == "sanitary":  # it brings in the Ten States slope
        surface.used_elsewhere = ("application",)
    return Sizer(request, catalogue, system).size(surface)


def _charts(request: SizeRequest, answer: SizeAnswer, catalogue: Catalogue) -> list[Picture]:
    if not (answer.size and (diameter := answer.size.diameter)):
        return []
    drawing = drawing_of(Circle(diameter), answer.depth_ratio * diameter, "diameter")
    solved = {"diameter": diameter, "n": answer.n, "series": None}
    return drawing_and_curve(request, solved, request.flow, drawing, catalogue)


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
    ),
    order=2,
    headline=("size",),
    advanced=ADVANCED_DUTY_FIELDS,
    charts=_charts,
)
