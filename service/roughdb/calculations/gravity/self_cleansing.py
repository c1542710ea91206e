"""Whether a gravity pipe keeps itself clear of sediment, and the least slope at which it does."""

from collections.abc import Mapping
from typing import Any

from pydantic import Field

from roughdb.calculations.charts import AnswerChart, ChartAxis, ChartSeries, Picture, drawing_of
from roughdb.calculations.gravity.cleansing_rules import (
    SEDIMENT_FIELDS,
    CleansingFields,
    CleansingPipe,
    Method,
    cleansing_rules,
    method_of,
)
from roughdb.calculations.gravity.normal_flow import over_capacity
from roughdb.calculations.inputs.bores import BORE_FIELDS, DIAMETER, BoreFields, required_bore
from roughdb.calculations.inputs.checks import Notices, check_size, check_slope
from roughdb.calculations.inputs.cited_factors import citations_of
from roughdb.calculations.inputs.design_rules import (
    CHECK_COLUMNS,
    RULE_FIELDS,
    DesignRules,
    LimitCheck,
    Rule,
    criterion_of,
    depth_at,
)
from roughdb.calculations.inputs.formulas import FormulaFields, equivalent_n_label, formula_of
from roughdb.calculations.inputs.roughness import Roughness
from roughdb.calculations.inputs.unknowns import require_positive_slope
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.circle import Circle
from roughdb.hydraulics.section import BeyondReach
from roughdb.hydraulics.uniform import shear_stress
from roughdb.schema.answers import Notice
from roughdb.schema.fields import (
    Flow,
    Length,
    LengthOut,
    NumberOut,
    Positive,
    RatioOut,
    Slope,
    SlopeOut,
    StressOut,
    VelocityOut,
)
from roughdb.schema.requests import Fields, Request
from roughdb.selection.answer import Selection
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import System
from roughdb.units.formatting import format_quantity, format_size, rounded

_COARSEST_GRAIN = 0.1  # of the diameter
_CHART_STEPS = 40


class _Pipe(Fields):
    diameter: Length | None = Field(None, description=DIAMETER)
    slope: Slope | None = Field(None, description="The slope to check.")
    flow: Flow | None = Field(
        None,
        description="The design flow; for tractive force, the design minimum flow. By default the "
        "pipe is full.",
    )
    n: Positive | None = Field(None, description="Manning's n, in place of a material's.")


class SelfCleansingRequest(
    FormulaFields, Request, BoreFields, RoughnessFields, CleansingFields, _Pipe
):
    """A pipe. The rule is its jurisdiction's or its application's, unless you give your own."""


class SelfCleansingAnswer(CalculationAnswer):
    passes: bool | None
    """Whether it meets the rule, and any least slope listed for its size; null with no slope."""
    min_velocity: VelocityOut
    """The self-cleansing velocity; for tractive force, the flow's velocity on `min_slope`."""
    min_slope: SlopeOut
    """The least slope that meets the rule, and carries `flow`."""
    ten_states_min_slope: SlopeOut | None
    """`listed_min_slope`, where that is the Ten States figure."""
    velocity: VelocityOut | None
    """The velocity on `slope`: at `flow` if that was given, else flowing full."""
    depth_ratio: RatioOut | None
    """How full the pipe then runs."""
    n: NumberOut
    """The Manning's n used; under Colebrook-White, the equivalent n."""
    citations: tuple[str, ...]
    """Where the rule and the minimum slope come from."""
    roughness: Selection | None
    """The catalogue's choice, with its source and reasons; null for a bare number."""
    criterion: str
    """Whose rule was applied, and what it is."""
    method: Method
    """Whether the rule is of velocity or of shear stress."""
    shear_stress: StressOut | None
    """The mean stress on the wetted boundary, at that depth."""
    critical_shear: StressOut | None
    """The stress to reach, for tractive force."""
    listed_min_slope: SlopeOut | None
    """The least slope listed for this size: the jurisdiction's, or for sewage Ten States'."""
    required_slope: SlopeOut
    """The least slope that passes: the steeper of `min_slope` and `listed_min_slope`."""
    roughness_height: LengthOut | None
    """The roughness height, under Colebrook-White."""
    bore: LengthOut
    """The inside diameter that was used."""
    checks: tuple[LimitCheck, ...]
    """Each part of the rule, and whether it is met on `slope`."""


class _Case:
    """A request's pipe, roughness and rules."""

    def __init__(self, request: SelfCleansingRequest, catalogue: Catalogue) -> None:
        self.formula = formula = formula_of(request, catalogue)
        self.bore = required_bore(request, catalogue)
        surface = formula.surface(request, catalogue, RULE_FIELDS)
        self.design = DesignRules(surface, request.min_velocity)
        self.method = method_of(request, self.design, request.flow)
        self.roughness = surface.at(self.bore.nominal, "part_full" if request.flow else "full")
        if self.method == "tractive" and surface.number is None and not request.pick:
            # A smoother pipe runs shallower, and so has less shear.
            surface.fields = request.model_copy(update={"pick": "low"})
            low = surface.at(self.bore.nominal, "part_full")
            self.roughness = min(self.roughness, low, key=lambda roughness: roughness.value)
        waterway = formula.waterway(Circle(self.bore.inside), (self.roughness.value,))
        self.pipe = CleansingPipe(waterway, request.flow)
        self.rules, self.factors, self.notices = cleansing_rules(
            request, self.method, self.design, self.pipe, catalogue
        )


def self_cleansing(request: SelfCleansingRequest, catalogue: Catalogue) -> SelfCleansingAnswer:
    """V at least the rule's, or R^(1/6)·[B·(s − 1)·d]^(1/2) / n for a sediment (CPPA 2000, Equation
    5a). By tractive force, τ = γ·R·S at least 0.867·d^0.277 Pa, with d in mm (ASCE Manual 60). In
    SI units, by Manning's equation or Colebrook-White."""
    case, system, slope = _Case(request, catalogue), request.typed_system, request.slope
    pipe, rules, roughness, section = case.pipe, case.rules, case.roughness, case.pipe.section
    is_tractive = case.method == "tractive"
    # A table of slopes stands for a rule of velocity, which tractive force replaces.
    listed = None if is_tractive else case.design.min_slope(case.bore.nominal)
    min_slope, for_capacity = pipe.least_slope(rules)
    on = min_slope if slope is None else require_positive_slope(slope)
    waterway = pipe.waterway.on_slope(on)
    try:
        depth = depth_at(waterway, on, request.flow)
    except BeyondReach as short:
        raise over_capacity(request, waterway, on, short.most) from None
    velocity = waterway.velocity(depth, on)
    warnings = case.notices + case.formula.check(waterway, depth, velocity, system)
    checks: list[LimitCheck] = []
    if slope is not None:
        checks = [rule.check(pipe.measure(rule, on), catalogue, system) for rule in rules]
        warnings += check_slope(slope)
        if listed:
            checks.append(listed.check(slope, catalogue, system))
            warnings += () if checks[-1].passes else (listed.breach(system),)
        if is_tractive and checks[0].passes:
            warnings += _shear_if_smoother(case, rules[0], slope, system)
        if (top := case.design.max_velocity) and not top.is_met_by(velocity):
            warnings += (top.breach(system),)
    if for_capacity:
        message = (
            "min_slope is the slope that this flow needs to fit in the pipe. Self-cleansing alone "
            "would take less: consider a larger size."
        )
        warnings += (Notice(code="capacity_governs", message=message),)
    if not (listed or is_tractive):
        warnings += _unlisted_size(case.design, case.bore.nominal, system)
    warnings += _size_warnings(request, case, roughness, system)
    at_least = pipe.waterway.on_slope(min_slope)
    return SelfCleansingAnswer(
        passes=all(check.passes for check in checks) if checks else None,
        min_velocity=at_least.velocity(depth_at(at_least, min_slope, request.flow), min_slope)
        if is_tractive
        else rules[0].value,
        min_slope=min_slope,
        ten_states_min_slope=listed.value if listed and not listed.is_local else None,
        velocity=velocity if checks else None,
        depth_ratio=depth / section.height if checks else None,
        n=waterway.effective_n(depth),
        citations=citations_of(catalogue, *case.factors, listed.record if listed else None),
        roughness=roughness.selection,
        criterion=criterion_of(rules, system),
        method=case.method,
        shear_stress=shear_stress(section.wetted(depth).radius, on) if checks else None,
        critical_shear=rules[0].value if is_tractive else None,
        listed_min_slope=listed.value if listed else None,
        required_slope=max(min_slope, listed.value if listed else 0.0),
        roughness_height=roughness.value if case.formula.kind == "roughness_height" else None,
        bore=section.height,
        checks=tuple(checks),
        warnings=warnings + roughness.warnings,
    )


def _shear_if_smoother(case: _Case, rule: Rule, slope: float, system: System) -> Notices:
    smoothest = case.roughness.ends[0]
    if smoothest >= case.roughness.value:
        return ()
    pipe = CleansingPipe(case.formula.waterway(case.pipe.section, (smoothest,)), case.pipe.flow)
    if rule.is_met_by(stress := pipe.measure(rule, slope)):
        return ()
    is_n = case.formula.kind == "manning_n"
    figure = f"n {rounded(smoothest)}" if is_n else format_size(smoothest, system)
    message = (
        f"A smoother pipe runs shallower. At the smoothest figure published for design, {figure}, "
        f"the shear stress is {format_quantity(stress, 'stress', system)}, which fails. That takes "
        f"a slope of {rounded(100 * pipe.least_slope([rule])[0])} %."
    )
    return (Notice(code="low_shear", message=message),)


def _unlisted_size(design: DesignRules, nominal: float, system: System) -> Notices:
    if not (rows := design.limits.min_slopes):
        return ()
    first, last = (format_size(row.record.diameter or 0.0, system) for row in (rows[0], rows[-1]))
    message = (
        f"{rows[0].authority} lists no slope for {format_size(nominal, system)}: it covers "
        f"{first} to {last}. The velocity alone is checked."
    )
    return (Notice(code="outside_range", message=message, level="info"),)


def _size_warnings(
    request: SelfCleansingRequest, case: _Case, roughness: Roughness, system: System
) -> Notices:
    found = check_size("diameter", case.bore.nominal, system, roughness.selection)
    if (grain := request.particle_diameter or 0.0) > _COARSEST_GRAIN * case.bore.inside:
        message = (
            f"particle_diameter {format_size(grain, system)} is very large for this pipe. Check "
            "its unit."
        )
        found += (Notice(code="implausible_size", message=message),)
    return found + case.bore.warnings + case.design.assumption_warnings()


def _charts(
    request: SelfCleansingRequest, answer: SelfCleansingAnswer, catalogue: Catalogue
) -> list[Picture]:
    case = _Case(request, catalogue)
    pipe, rule = case.pipe, case.rules[0]
    flattest = pipe.capacity_slope()
    steepest = 1.5 * max(answer.required_slope, request.slope or 0.0)
    low = flattest or steepest / _CHART_STEPS**2
    shares = [(step / _CHART_STEPS) ** 2 for step in range(_CHART_STEPS + 1)]
    curve = [(at := low + (steepest - low) * share, pipe.measure(rule, at)) for share in shares]
    series = [
        ChartSeries("This pipe", line=curve),
        ChartSeries(rule.authority, line=[(0, rule.value), (steepest, rule.value)], role="limit"),
    ]
    slope = answer.min_slope if request.slope is None else request.slope
    mark = "Least slope" if request.slope is None else "This slope"
    series.append(ChartSeries(mark, points=[(slope, pipe.measure(rule, slope))], role="answer"))
    up = ChartAxis("Velocity", "velocity", "velocity", from_zero=True)
    if answer.method == "tractive":
        up = ChartAxis("Shear stress", "stress", "shear_stress", from_zero=True)
    across = ChartAxis("Slope", "slope", "slope", from_zero=True)
    depth = depth_at(pipe.waterway.on_slope(slope), slope, request.flow)
    chart = AnswerChart("Self-cleansing against slope", across, up, series, answer.criterion)
    return [drawing_of(pipe.section, depth, "diameter"), chart]


def _labels(answer: Mapping[str, Any]) -> dict[str, str]:
    """The criterion has the limit already, and one least slope needs saying only once."""
    repeated = ["min_velocity", "critical_shear"]
    repeated += [] if answer["listed_min_slope"] else ["min_slope"]
    labels = dict.fromkeys(repeated, "") | equivalent_n_label(answer)
    if answer["depth_ratio"] == 1:
        labels |= {"depth_ratio": "", "velocity": "Velocity, full", "shear_stress": "Shear, full"}
    return labels


CALCULATION = Calculation(
    name="self-cleansing",
    title="Self-cleansing check",
    family="Gravity pipes and channels",
    summary="Whether a pipe keeps clear of sediment by the rule that applies, and its least slope.",
    request=SelfCleansingRequest,
    answer=SelfCleansingAnswer,
    solve=self_cleansing,
    examples=(
        {
            "material": "pvc-pipe",
            "application": "sanitary",
            "diameter": "12 in",
            "slope": "0.6%",
            "flow": "1 cfs",
            "units": "us",
        },
        {
            "n": 0.012,
            "diameter": "450 mm",
            "particle_diameter": "1 mm",
            "specific_gravity": 2.65,
            "sediment": "cohesive",
        },
        {"method": "tractive", "n": 0.013, "diameter": "200 mm", "slope": "0.4%", "flow": "2 L/s"},
    ),
    order=4,
    headline=("passes", "criterion", "required_slope"),
    labels={
        "min_slope": "Least slope by the rule",
        "listed_min_slope": "Least slope listed for the size",
        "required_slope": "Least slope that passes",
    },
    labels_for=_labels,
    unlisted=("ten_states_min_slope", "method"),
    advanced=("min_velocity", "critical_shear", *SEDIMENT_FIELDS, *BORE_FIELDS, "temperature"),
    list_columns={"checks": CHECK_COLUMNS},
    charts=_charts,
)
