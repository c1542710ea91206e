"""A water main's own C and roughness height, from a hydrant test with two gauges."""

from typing import Annotated

from pydantic import AfterValidator, Field

from roughdb.calculations.charts import AnswerChart, ChartAxis, ChartSeries, Picture
from roughdb.calculations.inputs.bores import BORE_FIELDS, DIAMETER, BoreFields, required_bore
from roughdb.calculations.inputs.checks import Notices, check_size
from roughdb.calculations.inputs.method_factors import MethodFactors
from roughdb.calculations.inputs.roughness import RoughnessInput
from roughdb.calculations.inputs.water import liquid_celsius
from roughdb.calculations.pressure.aging import nearest_attack, trends_at_age
from roughdb.calculations.pressure.flow_test_readings import (
    GaugeFields,
    HydrantFields,
    MeasuredLoss,
)
from roughdb.calculations.pressure.hazen_williams import high_velocity_warning
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import Attack
from roughdb.hydraulics import darcy, hazen_williams
from roughdb.hydraulics.conversions import coefficients_for
from roughdb.hydraulics.hydrants import c_error
from roughdb.schema.answers import Notice, Output
from roughdb.schema.fields import (
    AgeOut,
    FlowOut,
    HeadOut,
    Length,
    LengthOut,
    NumberOut,
    Ratio,
    RatioOut,
    Temperature,
    TemperatureOut,
    VelocityOut,
)
from roughdb.schema.requests import Fields, Request
from roughdb.selection.answer import Selection
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import System
from roughdb.units.formatting import format_quantity, format_size, rounded

# Our own threshold: a loss of this many times its error puts 10 % on C by itself.
_LEAST_LOSS_IN_ERRORS = 5.4
_GROUND_TEMPERATURE = 15.0  # °C


def _under_one(share: float) -> float:
    if share >= 1:
        raise ValueError(f'{rounded(share)} is a share, so it must be under 1. Write 0.05 or "5%".')
    return share


_Share = Annotated[Ratio, AfterValidator(_under_one)]


class _TestedMain(Fields):
    diameter: Length | None = Field(None, description=DIAMETER)
    length: Length = Field(description="The length of main between the two gauges.")
    temperature: Temperature | None = Field(
        None, description="The water's temperature, for the roughness height; 15 °C by default."
    )


class _Errors(Fields):
    flow_error: _Share = 0.05
    """The standard error of the flow, as a share of it."""
    diameter_error: _Share = 0.01
    """The standard error of the diameter, as a share of it."""
    length_error: _Share = 0.0
    """The standard error of the length, as a share of it."""


class FlowTestRequest(
    Request,
    RoughnessFields,
    BoreFields,
    _Errors,
    GaugeFields,
    HydrantFields,
    _TestedMain,
):
    """A main of one diameter, the flow past both gauges, and their readings."""


class CRange(Output):
    min: NumberOut
    """C less one standard error."""
    max: NumberOut
    """C plus one standard error."""


class HeightRange(Output):
    min: LengthOut | None
    """At the top of C's range; null if that is smoother than a smooth pipe."""
    max: LengthOut | None
    """At the bottom of C's range; null if no height gives it."""


class Trend(Output):
    attack: Attack
    """How hard the water attacks the pipe."""
    c: NumberOut
    """The published C at this age."""


class AgingInputs(Output):
    """A request for `aging`, in the answer's units."""

    material: str
    """The material's id."""
    diameter: LengthOut
    """The nominal size."""
    c: NumberOut
    """The measured C."""
    age: AgeOut
    """The pipe's age at the test."""


class FlowTestAnswer(CalculationAnswer):
    flow: FlowOut
    """The flow past the gauges."""
    head_loss: HeadOut
    """The head lost between them."""
    c: NumberOut
    """Hazen-Williams C. Fittings and any lost bore count as roughness."""
    c_range: CRange
    """One standard error on either side, by our own first-order sum of independent errors."""
    roughness_height: LengthOut | None
    """The equivalent sand roughness; null if none gives this loss."""
    roughness_height_range: HeightRange
    """The heights at the two ends of `c_range`."""
    c_error: RatioOut
    """The standard error of C, as a share of it."""
    head_loss_error: HeadOut
    """The standard error of the head loss."""
    friction_factor: NumberOut
    """Darcy's f."""
    reynolds: NumberOut
    """The Reynolds number."""
    velocity: VelocityOut
    """The mean velocity."""
    diameter: LengthOut
    """The inside diameter; or the nominal size, where `bore` differs."""
    bore: LengthOut
    """The inside diameter that was used."""
    length: LengthOut
    """The length between the gauges."""
    temperature: TemperatureOut
    """The water's temperature."""
    attack: Attack | None
    """The published trend that is nearest to C at this age; null if the material has none."""
    trends: tuple[Trend, ...]
    """The C of each trend at this age."""
    aging: AgingInputs | None
    """What to send to `aging` for a forecast; null if there are no trends."""
    citations: tuple[str, ...]
    """Where the hydrant's equation and coefficients come from."""
    roughness: Selection | None
    """The material's published C, for comparison; null with no material."""


def flow_test(request: FlowTestRequest, catalogue: Catalogue) -> FlowTestAnswer:
    """Q = 29.84·c·d²·√p in gpm, in and psi (NFPA 291). h = (p₁ − p₂)/γ + (z₁ − z₂), which gives C
    by Hazen-Williams (EPANET manual) and the roughness height by Colebrook (1939). The standard
    error is our own first-order estimate."""
    system, factors = request.typed_system, MethodFactors(catalogue)
    bore = required_bore(request, catalogue, "water")
    (flow, of_flow), loss = request.measured_flow(factors, system), request.measured_loss()
    celsius = liquid_celsius(request.temperature, _GROUND_TEMPERATURE)
    velocity, viscosity = flow / darcy.pipe_area(bore.inside), darcy.water_viscosity(celsius)
    slope, reynolds = loss.head / request.length, velocity * bore.inside / viscosity
    c = hazen_williams.c_for(flow, slope, bore.inside)
    shares = (
        request.flow_error,
        loss.error / loss.head,
        request.length_error,
        request.diameter_error,
    )
    error = c_error(*shares)
    c_range = CRange(min=max(c * (1 - error), 0.0), max=c * (1 + error))

    def height_at(c: float) -> float | None:
        if not c:
            return None
        slope = hazen_williams.friction_slope(flow, bore.inside, c)
        return coefficients_for(bore.inside, velocity, slope, viscosity)["roughness_height"]

    height = height_at(c)
    trends = trends_at_age(request, catalogue, bore.nominal)
    attack = request.attack or (nearest_attack(c, trends) if trends else None)
    fields = request.model_copy(update={"attack": attack})
    surface = RoughnessInput(catalogue, fields, c, system, "hazen_williams_c", on_host_bore=False)
    published = surface.at(bore.nominal)
    selection, doubts = published.selection, published.warnings
    if trends and not request.attack and min(trends.values()) <= c <= max(trends.values()):
        doubts = tuple(one for one in doubts if one.code not in _UNLIKE_ONE_TREND)
    age = request.age_in_years()
    return FlowTestAnswer(
        flow=flow,
        head_loss=loss.head,
        c=c,
        c_range=c_range,
        roughness_height=height,
        roughness_height_range=HeightRange(min=height_at(c_range.max), max=height_at(c_range.min)),
        c_error=error,
        head_loss_error=loss.error,
        friction_factor=slope / darcy.slope_at(1.0, velocity, bore.inside),
        reynolds=reynolds,
        velocity=velocity,
        diameter=bore.nominal,
        bore=bore.inside,
        length=request.length,
        temperature=celsius,
        attack=attack,
        trends=tuple(Trend(attack=name, c=value) for name, value in trends.items()),
        aging=AgingInputs(material=selection.material, diameter=bore.nominal, c=c, age=age)
        if trends and selection and age
        else None,
        citations=factors.citations,
        roughness=selection,
        warnings=(
            *_check_loss(loss, system),
            *loss.warnings,
            *of_flow,
            *_check_height(height, reynolds),
            *check_size("diameter", bore.nominal, system, selection),
            *bore.warnings,
            *high_velocity_warning(catalogue, velocity, system),
            *(_as_measured(one, c, bore.inside, flow, system) for one in doubts),
        ),
    )


# A C that lies between two trends is no surprise, though it is on neither.
_UNLIKE_ONE_TREND = ("outside_published_range", "lab_value")


def _as_measured(notice: Notice, c: float, bore: float, flow: float, system: System) -> Notice:
    """This C was not typed, so the doubt falls on the readings."""
    if notice.code != "implausible_roughness":
        return notice
    message = (
        f"C comes to {rounded(c)}, far from any published figure. Check the readings and their "
        f"units: the bore is taken as {format_size(bore, system)}, and the flow as "
        f"{format_quantity(flow, 'flow', system)}."
    )
    return Notice(code="implausible_roughness", message=message)


def _check_loss(loss: MeasuredLoss, system: System) -> Notices:
    least = _LEAST_LOSS_IN_ERRORS * loss.error
    if loss.head >= least:
        return ()
    head, error, needed = (
        format_quantity(length, "length", system) for length in (loss.head, loss.error, least)
    )
    message = (
        f"The head loss, {head}, is too small beside its error, {error}, to tell the roughness. "
        f"Draw more flow or test a longer main: we advise a loss of at least {needed}."
    )
    return (Notice(code="small_head_loss", message=message),)


def _check_height(height: float | None, reynolds: float) -> Notices:
    if reynolds < darcy.TURBULENT_ABOVE:
        message = (
            f"At a Reynolds number of {rounded(reynolds)} the flow is not turbulent, so it does "
            "not show the roughness. Draw more flow."
        )
        laminar = reynolds <= darcy.LAMINAR_BELOW
        return (Notice(code="laminar_flow" if laminar else "transitional_flow", message=message),)
    if height is not None:
        return ()
    message = (
        "No roughness height gives this loss: it is less than a smooth pipe's, or more than any "
        "roughness could cause. Check the readings, the diameter, and that the valves are open."
    )
    return (Notice(code="no_roughness_height", message=message),)


def _charts(request: FlowTestRequest, answer: FlowTestAnswer, _: Catalogue) -> list[Picture]:
    published = {f"{trend.attack.capitalize()} attack": [trend.c] for trend in answer.trends}
    if answer.roughness and not published:
        spread = answer.roughness.spread
        published = {"Published": [spread.min, answer.roughness.value, spread.max]}
    ends = [(0.0, answer.c_range.min), (0.0, answer.c_range.max)]
    series = [
        ChartSeries("One standard error", line=ends, role="limit"),
        ChartSeries("This test", points=[(0.0, answer.c)], role="measured"),
    ]
    if published:
        figures = enumerate(published.values(), start=1)
        series.append(
            ChartSeries("Published", points=[(at, c) for at, some in figures for c in some])
        )
    x = ChartAxis("", categories=["This test", *published])
    title = "The measured C among the published figures" if published else "The measured C"
    return [AnswerChart(title, x, ChartAxis("Hazen-Williams C"), series)]


CALCULATION = Calculation(
    name="flow-test",
    title="C from a hydrant test",
    family="Pressure pipes",
    summary="A main's own C and roughness height from two gauges and a flow, with their error.",
    request=FlowTestRequest,
    answer=FlowTestAnswer,
    solve=flow_test,
    examples=(
        {
            "diameter": "8 in",
            "length": "1200 ft",
            "pitot_pressure": "40 psi",
            "outlet_diameter": "2.5 in",
            "outlet_type": "rounded",
            "upstream_pressure": "75.2 psi",
            "downstream_pressure": "49 psi",
            "upstream_level": "100 ft",
            "downstream_level": "112 ft",
            "material": "coated-cast-iron-pipe",
            "age": 30,
            "units": "us",
        },
    ),
    order=4,
    headline=("c", "roughness_height"),
    labels={
        "c_range": "C, one standard error either way",
        "c_error": "Standard error of C, as a share",
        "head_loss_error": "Standard error of the loss",
        "attack": "Trend of attack",
        "trends": "Published trends at this age",
        "aging": "To forecast with aging",
    },
    groups={
        "Main": ("diameter", "length"),
        "Flow": ("flow", "pitot_pressure", "outlet_diameter", "outlet_type", "outlet_coefficient"),
        "Gauges": (
            "upstream_pressure",
            "upstream_level",
            "downstream_pressure",
            "downstream_level",
        ),
    },
    advanced=(
        *("pumper", "outlets", "other_flow", "temperature", "pressure_error", "level_error"),
        *("upstream_static_pressure", "downstream_static_pressure"),
        *_Errors.model_fields,
        *BORE_FIELDS,
    ),
    charts=_charts,
)
