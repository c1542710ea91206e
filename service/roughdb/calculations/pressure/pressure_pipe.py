"""What Hazen-Williams and Darcy-Weisbach share: a full pipe with one of five quantities unknown."""

from collections.abc import Callable
from typing import Any, NamedTuple

from pydantic import Field

from roughdb.calculations.charts import AnswerChart, ChartAxis, ChartSeries
from roughdb.calculations.inputs.bores import (
    BORE_FIELDS,
    DIAMETER,
    Bore,
    BoreFields,
    chosen_series,
    find_bore,
    unused_wall,
)
from roughdb.calculations.inputs.checks import Notices, check_size
from roughdb.calculations.inputs.pipe_series import bores_in, doubtful_size
from roughdb.calculations.inputs.roughness import (
    Roughness,
    RoughnessInput,
    length_breaches,
    settle_diameter,
)
from roughdb.calculations.inputs.unknowns import Range, range_of, the_unknown
from roughdb.calculations.registry import CalculationAnswer
from roughdb.hydraulics.darcy import minor_loss, pipe_area
from roughdb.hydraulics.roots import rising_root
from roughdb.problems import Problem
from roughdb.schema.answers import Notice, Output
from roughdb.schema.fields import (
    Flow,
    FlowOut,
    Head,
    HeadOut,
    Length,
    LengthOut,
    Name,
    NonNegative,
    SlopeOut,
    VelocityOut,
)
from roughdb.schema.requests import Fields

ADVANCED_PIPE_FIELDS = ("solve_for", *BORE_FIELDS)
PIPE_LABELS = {"minor_loss_coefficient": "Sum of minor-loss coefficients", "size": "Next size"}


class _Main(Fields):
    diameter: Length | None = Field(None, description=DIAMETER)
    length: Length | None = Field(None, description="The pipe's length.")
    flow: Flow | None = Field(None, description="The flow.")
    head_loss: Head | None = Field(
        None, description="The head lost, with any minor losses, as a height or a pressure."
    )
    minor_loss_coefficient: NonNegative | None = Field(
        None, description="The sum of the loss coefficients K of bends, valves and entries."
    )
    series: Name | None = Field(
        None, description="When solving for diameter, name the next size in this series."
    )


class PipeFields(BoreFields, _Main):
    pass


class PipeAnswer(CalculationAnswer):
    solved_for: str
    """The quantity that was left out."""
    head_loss: HeadOut
    """The head lost to friction, and to minor losses if their coefficient was given."""
    flow: FlowOut
    """The flow."""
    diameter: LengthOut
    """The inside diameter; or the nominal size, where `bore` differs."""
    length: LengthOut
    """The length."""
    velocity: VelocityOut
    """The mean velocity."""
    slope: SlopeOut
    """The head lost to friction, per length."""
    range: Range | None
    """The unknown across the published spread of roughness; null for a bare number."""


class NextSize(Output):
    """The smallest size of a series that loses no more than the head given."""

    label: str
    """How it is ordered."""
    series: str
    """The id of its series."""
    diameter: LengthOut
    """Its nominal size."""
    bore: LengthOut
    """Its inside diameter."""
    head_loss: HeadOut
    """The head that it loses, with the coefficient for its own size."""
    velocity: VelocityOut
    """The mean velocity in it."""


class PipeDetails(Output):
    """The fields that follow a law's own in an answer."""

    bore: LengthOut
    """The inside diameter that was used."""
    minor_loss: HeadOut | None
    """The part of `head_loss` that is lost at fittings; null with no coefficient for them."""
    size: NextSize | None
    """The next size of `series`, when solving for diameter; null if none is large enough."""


class FrictionLaw(NamedTuple):
    """Each takes the other three, in the order flow, slope, diameter, roughness."""

    slope: Callable[[float, float, float], float]
    flow: Callable[[float, float, float], float]
    diameter: Callable[[float, float, float], float]
    roughness: Callable[[float, float, float], float]


class _Reach(NamedTuple):
    """A pipe with its fittings. The quantity to be solved for is 0."""

    law: FrictionLaw
    fittings: float
    diameter: float
    length: float
    flow: float
    head_loss: float

    def loss(self, flow: float, bore: float, roughness: float) -> float:
        friction = self.length * self.law.slope(flow, bore, roughness)
        return friction + minor_loss(self.fittings, flow, bore)

    def friction_loss(self) -> float:
        """What the fittings leave of the head."""
        left = self.head_loss - minor_loss(self.fittings, self.flow, self.diameter)
        if left <= 0:
            detail = "The minor losses alone take all of head_loss. Check their coefficient."
            raise Problem("no_solution", detail, field="minor_loss_coefficient")
        return left

    def solved(self, unknown: str, roughness: float) -> float:
        """The unknown, at one value of the roughness."""
        law, fittings, bore, length, flow, head = self
        match unknown:
            case "head_loss":
                return self.loss(flow, bore, roughness)
            case "length":
                return self.friction_loss() / law.slope(flow, bore, roughness)
            case "flow" if fittings:
                return rising_root(lambda q: self.loss(q, bore, roughness), head, pipe_area(bore))
            case "flow":
                return law.flow(head / length, bore, roughness)
            case "diameter" if fittings:
                return rising_root(lambda d: 1 / self.loss(flow, d, roughness), 1 / head)
            case "diameter":
                return law.diameter(flow, head / length, roughness)
        return roughness


def solve_pipe(
    pipe: PipeFields, surface: RoughnessInput, law: FrictionLaw, solve_for: str | None
) -> tuple[dict[str, Any], Roughness]:
    """The fields of `PipeAnswer` and `PipeDetails`, and the roughness used."""
    bore = find_bore(pipe, surface.catalogue, "water")
    unknown = _unknown(pipe, bore, surface, solve_for)
    stated = (
        pipe.minor_loss_coefficient,
        bore and bore.inside,
        pipe.length,
        pipe.flow,
        pipe.head_loss,
    )
    reach = _Reach(law, *(number or 0.0 for number in stated))

    def roughness_at(size: float | None, measured: float | None = None) -> Roughness:
        return surface.at(size, "full", length_breaches(pipe.length, size), measured)

    size = None
    if bore is None:
        result, roughness = settle_diameter(roughness_at, lambda one: reach.solved(unknown, one))
        size, notices = _next_size(pipe, reach, surface, roughness_at)
        bore = Bore(result, result, notices)
    else:
        measured = None
        if unknown == surface.name:
            measured = law.roughness(reach.flow, reach.friction_loss() / reach.length, bore.inside)
        roughness = roughness_at(bore.nominal, measured)
        result = reach.solved(unknown, roughness.value)
    ends = [reach.solved(unknown, end) for end in roughness.ends if roughness.selection]
    found = {"length": reach.length, "flow": reach.flow, "head_loss": reach.head_loss}
    if unknown in found:
        found[unknown] = result
    at_fittings = minor_loss(reach.fittings, found["flow"], bore.inside)
    warnings = check_size("diameter", bore.nominal, surface.system, roughness.selection)
    if pipe.series and unknown != "diameter":
        message = "series had no effect, as the size is given. For its bore, use pipe_series."
        warnings += (Notice(code="unused_field", message=message),)
    return {
        **found,
        "warnings": warnings + bore.warnings + roughness.warnings,
        "solved_for": unknown,
        "diameter": bore.nominal,
        "velocity": found["flow"] / pipe_area(bore.inside),
        "slope": (found["head_loss"] - at_fittings) / found["length"],
        "range": range_of(unknown, ends) if ends else None,
        "bore": bore.inside,
        "minor_loss": at_fittings if reach.fittings else None,
        "size": size,
    }, roughness


def _unknown(
    pipe: PipeFields, bore: Bore | None, surface: RoughnessInput, solve_for: str | None
) -> str:
    known = {"diameter": bore is not None}
    known |= {name: getattr(pipe, name) is not None for name in ("length", "flow", "head_loss")}
    name = surface.name
    known[name] = surface.number is not None or (surface.catalogued and solve_for != name)
    hint = f"To compare a measured {name} with the material's, set solve_for to {name}."
    return the_unknown(known, solve_for, hint if surface.number is None else "")


def _next_size(
    pipe: PipeFields,
    reach: _Reach,
    surface: RoughnessInput,
    roughness_at: Callable[[float], Roughness],
) -> tuple[NextSize | None, Notices]:
    field, catalogue = "series" if pipe.series else "pipe_series", surface.catalogue
    if not getattr(pipe, field):
        return None, unused_wall(pipe, catalogue, "water", "give series")
    series, sdr, warnings = chosen_series(pipe, catalogue, field, "water")
    for size, bore in bores_in(series, sdr, field):
        loss = reach.loss(reach.flow, bore, roughness_at(size.sold_as).value)
        if loss <= reach.head_loss * (1 + 1e-9):
            return NextSize(
                label=size.label,
                series=series.id,
                diameter=size.sold_as,
                bore=bore,
                head_loss=loss,
                velocity=reach.flow / pipe_area(bore),
            ), warnings + doubtful_size(series, size)
    message = f"The largest size in {series.name}, {size.label}, is too small."
    return None, (Notice(code="exceeds_largest_size", message=message), *warnings)


def head_loss_chart(
    pipe: PipeFields, answer: Any, law: FrictionLaw, roughness: Roughness
) -> AnswerChart:
    """The pipe's head loss up to one and a half times its flow."""
    fittings = pipe.minor_loss_coefficient or 0.0
    reach = _Reach(law, fittings, answer.bore, answer.length, answer.flow, answer.head_loss)
    flows = [answer.flow * step / 20 for step in range(1, 31)]

    def curve(value: float) -> list[tuple[float, float]]:
        return [(0.0, 0.0), *((flow, reach.loss(flow, answer.bore, value)) for flow in flows)]

    series = [
        ChartSeries("This pipe", line=curve(roughness.value)),
        ChartSeries("Answer", points=[(answer.flow, answer.head_loss)], role="answer"),
    ]
    low, high = roughness.ends
    if low != high:
        series.insert(0, ChartSeries("Published roughness", band=curve(low) + curve(high)[::-1]))
    x = ChartAxis("Flow", "flow", "flow", from_zero=True)
    y = ChartAxis("Head loss", "head", "head_loss", from_zero=True)
    return AnswerChart("Head loss against flow", x, y, series)
