"""How a water main's C and capacity fall with age, by the published trends."""

from collections.abc import Mapping
from typing import Annotated

from pydantic import Field

from roughdb import limits
from roughdb.calculations.charts import AnswerChart, ChartAxis, ChartSeries, Picture
from roughdb.calculations.inputs.bores import BORE_FIELDS, DIAMETER, BoreFields, required_bore
from roughdb.calculations.inputs.checks import Notices, check_c, check_size
from roughdb.calculations.inputs.roughness import Roughness, RoughnessInput, first_of_each_code
from roughdb.calculations.inputs.unknowns import refusal
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.catalogue.kinds import Kind
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import ATTACKS, Attack
from roughdb.problems import Problem
from roughdb.schema.answers import Notice, Output
from roughdb.schema.fields import Age, AgeOut, Length, LengthOut, NumberOut, Positive, RatioOut
from roughdb.schema.lists import Listed
from roughdb.schema.requests import Fields, Request
from roughdb.selection.answer import Selection
from roughdb.selection.request import RoughnessFields
from roughdb.selection.select import select
from roughdb.units.formatting import rounded

_KIND: Kind = "hazen_williams_c"
_NO_YEARS = {"year_laid": None, "year": None}
_AGES = tuple(float(age) for age in range(0, 101, 10))


class _Main(Fields):
    diameter: Length | None = Field(None, description=DIAMETER)
    c: Positive | None = Field(None, description="A C measured at `age`, in place of attack.")
    ages: (
        Annotated[tuple[Age, ...], Field(min_length=1, max_length=limits.LISTED_SIZES), Listed]
        | None
    ) = Field(None, description="The ages to forecast; by default every ten years to 100.")


class AgingRequest(Request, RoughnessFields, BoreFields, _Main):
    """A material and diameter, with an attack or with a C measured at a known age."""


class AgePoint(Output):
    age: AgeOut
    """The pipe's age."""
    c: NumberOut
    """Its Hazen-Williams C then."""
    capacity_ratio: RatioOut
    """Its flow over a new pipe's, at the same head loss."""


class AgingAnswer(CalculationAnswer):
    attack: Attack | None
    """The trend followed: as given, or the nearest to the measured C."""
    trend_c: NumberOut | None
    """That trend's C at `age`, if an age was given."""
    new_c: NumberOut
    """The C of the new pipe."""
    points: tuple[AgePoint, ...]
    """The forecast, from the youngest. It follows the trend, unscaled by a measured C."""
    roughness: Selection | None
    """The catalogue's choice at `age`, or else at the greatest age forecast."""
    bore: LengthOut
    """The inside diameter when new. C is looked up by the nominal size."""


def aging(request: AgingRequest, catalogue: Catalogue) -> AgingAnswer:
    """C is linear in age and in log diameter between the printed cells of the trend; capacity at
    the same head loss is C / C when new (Hazen-Williams). Age is in years (Lamont 1981)."""
    system = request.typed_system
    if not (request.material or request.record):
        raise Problem("invalid_input", "material is missing. Name one.", field="material")
    bore = required_bore(request, catalogue, "water")

    def at(age: float, attack: Attack | None) -> Roughness:
        then = {"age": age, "attack": attack, "condition": request.condition if age else None}
        fields = request.model_copy(update=then | _NO_YEARS)
        surface = RoughnessInput(catalogue, fields, None, system, _KIND, on_host_bore=False)
        return surface.at(bore.nominal)

    attack: Attack | None = request.attack
    warnings: Notices = ()
    if request.c:
        age = _age_of_measurement(request)
        attack, warnings = _nearest_trend(request.c, {one: at(age, one).value for one in ATTACKS})
    stated = () if (now := request.age_in_years()) is None else (now,)
    forecast = {age: at(age, attack) for age in sorted(request.ages or {*_AGES, *stated})}
    new = at(0.0, None).value
    main = at(max(stated or forecast), attack)
    warnings += check_size("diameter", bore.nominal, system, main.selection) + bore.warnings
    of_points = (notice for one in (main, *forecast.values()) for notice in one.warnings)
    return AgingAnswer(
        attack=attack,
        trend_c=main.value if stated else None,
        new_c=new,
        points=tuple(
            AgePoint(age=age, c=one.value, capacity_ratio=one.value / new)
            for age, one in forecast.items()
        ),
        roughness=main.selection,
        bore=bore.inside,
        warnings=warnings + first_of_each_code(of_points),
    )


def _age_of_measurement(request: AgingRequest) -> float:
    if request.attack:
        detail = "attack and a measured c each choose the trend. Drop one."
        raise refusal("too_many_knowns", detail, ["attack", "c"])
    if not (age := request.age_in_years()):
        detail = "A measured c needs the pipe's age then. Give an age above 0, or year_laid."
        raise refusal("too_few_knowns", detail, ["age"])
    return age


def trends_at_age(
    fields: RoughnessFields, catalogue: Catalogue, diameter: float
) -> dict[Attack, float]:
    """A pipe's C under each attack; empty if it has no age, or no trends that differ."""
    if not (fields.material and fields.age_in_years()):
        return {}
    trends, criteria = {}, fields.criteria(_KIND, diameter, "full", "pressure")
    for attack in ATTACKS:
        try:
            trends[attack] = select(catalogue, criteria._replace(attack=attack)).value
        except Problem:
            return {}
    return trends if len(set(trends.values())) > 1 else {}


def nearest_attack(measured: float, trends: Mapping[Attack, float]) -> Attack:
    """Of two that are as near, the harder."""
    return min(reversed(ATTACKS), key=lambda attack: abs(trends[attack] - measured))


def _nearest_trend(measured: float, trends: Mapping[Attack, float]) -> tuple[Attack, Notices]:
    low, high = min(trends.values()), max(trends.values())
    if low == high:
        detail = (
            "No published trends differ for this pipe at this age, so a measured c cannot choose "
            "among them. Drop c, or name a material that has trends."
        )
        raise Problem("no_coefficient", detail, field="c")
    nearest = nearest_attack(measured, trends)
    if low <= measured <= high:
        return nearest, ()
    message = (
        f"The measured C, {rounded(measured)}, lies outside the trends, which give {rounded(low)} "
        f"to {rounded(high)} at this age. The forecast follows the nearest, and is too "
        f"{'optimistic' if measured < low else 'pessimistic'} for this pipe."
    )
    return nearest, (
        *check_c("c", measured),
        Notice(code="outside_published_range", message=message),
    )


def _charts(request: AgingRequest, answer: AgingAnswer, _: Catalogue) -> list[Picture]:
    points = [(point.age, point.c) for point in answer.points]
    name = f"{answer.attack.capitalize()} attack" if answer.attack else "Forecast"
    series = [ChartSeries(name, line=points, points=points)]
    if request.c and (now := request.age_in_years()):
        series.append(ChartSeries("Measured", points=[(now, request.c)], role="measured"))
    age = ChartAxis("Age", "age", "age")
    return [AnswerChart("C against age", age, ChartAxis("Hazen-Williams C"), series)]


CALCULATION = Calculation(
    name="aging",
    title="Ageing of a water main",
    family="Pressure pipes",
    summary="C and capacity over the years, from an attack or from one measured C.",
    request=AgingRequest,
    answer=AgingAnswer,
    solve=aging,
    examples=(
        {
            "material": "coated-cast-iron-pipe",
            "diameter": "12 in",
            "attack": "moderate",
            "units": "us",
        },
        {"material": "coated-cast-iron-pipe", "diameter": "300 mm", "c": 75, "age": 45},
    ),
    order=3,
    labels={"new_c": "C when new", "trend_c": "C on the trend"},
    advanced=("ages", *BORE_FIELDS),
    charts=_charts,
)
