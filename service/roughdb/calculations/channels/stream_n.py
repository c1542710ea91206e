"""A natural stream's n by each published method that its measurements allow."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from roughdb.calculations.charts import AnswerChart, ChartAxis, ChartSeries, Picture
from roughdb.calculations.inputs.checks import Notices, check_size
from roughdb.calculations.inputs.method_factors import MethodFactors, is_within
from roughdb.calculations.inputs.unknowns import refusal, require_positive_slope
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.catalogue.records import Coefficient
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.thresholds import DEEPEST_CHANNEL, HIGHEST_OPEN_N
from roughdb.hydraulics import streams
from roughdb.problems import listed
from roughdb.schema.answers import Notice, Output
from roughdb.schema.fields import Length, NumberOut, Slope
from roughdb.schema.requests import Request
from roughdb.units.definitions import Dimension, System
from roughdb.units.formatting import format_quantity, format_size, rounded

_STREAMS, _MEASURED_BY = "natural-streams", "barnes-1967"
_OPEN_END = 10  # how many times its printed top we let an open-ended range run
_LEAST_DEPTH_RATIO = 0.95  # A/T is at least A/P, but for rounding
_LARGEST_BED_MATERIAL = 3.0  # m; more is millimetres or inches typed with no unit
_FINEST_GRAVEL = 0.002  # m

StreamMethodName = Literal["strickler", "limerinos", "jarrett", "bathurst", "ferguson"]


class StreamRequest(Request):
    """The hydraulic radius, and whichever of the others were measured."""

    hydraulic_radius: Length
    """The flow's area over its wetted perimeter."""
    slope: Slope | None = None
    """The friction slope, for Jarrett's method."""
    d50: Length | None = None
    """The median size of the bed's grains, for Strickler's method."""
    d84: Length | None = None
    """The size that 84 % of the bed is finer than, for Limerinos's and Ferguson's methods."""
    mean_depth: Length | None = None
    """The flow's area over its top width. With d84, for Bathurst's method."""

    @property
    def relative_radius(self) -> float | None:
        return self.hydraulic_radius / self.d84 if self.d84 else None


class StreamMethod(Output):
    name: StreamMethodName
    """Whose method it is."""
    n: NumberOut | None
    """Manning's n; null where the flow is too shallow for the equation to give one."""
    in_range: bool
    """Whether the stream is within the data that the method was fitted to."""
    fitted_to: str
    """The range of those data."""


class StreamSpread(Output):
    min: NumberOut
    """The lowest n."""
    max: NumberOut
    """The highest n."""


class StreamAnswer(CalculationAnswer):
    methods: tuple[StreamMethod, ...]
    """Each method that the inputs allow."""
    spread: StreamSpread | None
    """Of the methods that are in range; null if none is."""
    citations: tuple[str, ...]
    """Where the equations and ranges come from."""


class _Method(NamedTuple):
    equation: Callable[..., float | None]  # takes the inputs, then the constants
    inputs: tuple[str, ...]
    constants: tuple[str, ...]  # factors in the group that has the method's name
    ranges: tuple[str, ...] = ()  # likewise, each named after the quantity that it limits
    remark: str = ""
    open_ended: bool = False  # its data run past the top of the range
    log_law: bool = False  # its n grows without limit as the flow gets shallow


_METHODS: dict[StreamMethodName, _Method] = {
    "strickler": _Method(
        streams.strickler_n,
        ("d50",),
        ("c",),
        (),
        "no range is published; takes no account of depth",
    ),
    "limerinos": _Method(
        streams.limerinos_n,
        ("hydraulic_radius", "d84"),
        ("c", "a", "b"),
        ("hydraulic_radius", "d84", "relative_radius"),
        "straight reaches, in bank and subcritical",
        log_law=True,
    ),
    "jarrett": _Method(
        streams.jarrett_n,
        ("hydraulic_radius", "slope"),
        ("c", "a", "b"),
        ("hydraulic_radius", "slope"),
    ),
    "bathurst": _Method(
        streams.bathurst_stream_n,
        ("mean_depth", "d84"),
        ("a", "b"),
        ("mean_depth", "d84"),
        log_law=True,
    ),
    "ferguson": _Method(
        streams.ferguson_n,
        ("hydraulic_radius", "d84"),
        ("a1", "a2"),
        ("relative_radius",),
        "errors of a factor of two occur",
        open_ended=True,
    ),
}
_QUANTITIES: dict[str, tuple[str, Dimension]] = {
    "hydraulic_radius": ("R", "length"),
    "mean_depth": ("mean depth", "length"),
    "d84": ("D84", "length"),
    "slope": ("slope", "number"),
    "relative_radius": ("R/D84", "number"),
}


def stream_n(request: StreamRequest, catalogue: Catalogue) -> StreamAnswer:
    """In metres: n = 0.0474·D50^(1/6) (Strickler 1923); 0.1129·R^(1/6) / (1.16 + 2·log(R/D84))
    (Limerinos 1970); and, with R in feet, 0.39·S^0.38·R^−0.16 (Jarrett 1984). Or n = R^(1/6) /
    (√g·V/u*), with V/u* = 4 + 5.62·log(da/D84) and da for R (Bathurst 1985), or 6.5·2.5·r /
    √(6.5² + 2.5²·r^(5/3)) for r = R/D84 (Ferguson 2007)."""
    warnings = _check_inputs(request)
    factors = MethodFactors(catalogue)
    methods = []
    for name, method in _METHODS.items():
        if all(getattr(request, field) for field in method.inputs):
            result, doubts = _apply(name, method, request, factors)
            methods.append(result)
            warnings += doubts
    if not methods:
        detail = "No method works from these alone. Give slope, d50 or d84."
        raise refusal("too_few_knowns", detail, ["slope", "d50", "d84"])
    usable = [method.n for method in methods if method.in_range and method.n]
    if max(usable, default=0.0) > HIGHEST_OPEN_N:
        message = (
            f"n comes to {rounded(max(usable), 3)}, above the {HIGHEST_OPEN_N} of the roughest "
            "channels. The water runs between the stones, or a size is in the wrong unit."
        )
        warnings += (Notice(code="implausible_roughness", message=message),)
    return StreamAnswer(
        methods=tuple(methods),
        spread=StreamSpread(min=min(usable), max=max(usable)) if usable else None,
        citations=factors.citations,
        warnings=warnings,
    )


def _check_inputs(request: StreamRequest) -> Notices:
    if request.slope is not None:
        require_positive_slope(request.slope)
    if request.d50 and request.d84 and request.d84 < request.d50:
        detail = "d84 is less than d50, but 84 % of the bed is finer than it. Check both."
        raise refusal("invalid_input", detail, ["d50", "d84"])
    system = request.typed_system
    warnings = check_size(
        "hydraulic_radius", request.hydraulic_radius, system, None, DEEPEST_CHANNEL
    )
    for field in ("d50", "d84"):
        if (size := getattr(request, field) or 0.0) > _LARGEST_BED_MATERIAL:
            warnings += check_size(field, size, system, None, _LARGEST_BED_MATERIAL)
    if (grain := request.d50 or request.d84) and grain < _FINEST_GRAVEL:
        message = (
            "The bed is sand or finer. Its ripples and dunes add resistance that no method from "
            "grain size counts, so the true n may be much higher."
        )
        warnings += (Notice(code="outside_range", message=message),)
    if request.mean_depth and request.mean_depth < _LEAST_DEPTH_RATIO * request.hydraulic_radius:
        message = (
            "mean_depth is less than hydraulic_radius, which no open channel's is. Check both."
        )
        warnings += (Notice(code="implausible_size", message=message),)
    if request.mean_depth and not request.d84:
        message = "mean_depth had no effect. Give d84 too, for Bathurst's method."
        warnings += (Notice(code="unused_field", message=message),)
    return warnings


def _apply(
    name: StreamMethodName, method: _Method, request: StreamRequest, factors: MethodFactors
) -> tuple[StreamMethod, Notices]:
    inputs = [getattr(request, field) for field in method.inputs]
    n = method.equation(*inputs, *factors.values(name, *method.constants))
    system = request.typed_system
    ranges, breaches = [], []
    for field in method.ranges:
        (label, dimension), number = _QUANTITIES[field], getattr(request, field)
        low, high = factors.limits(name, field, dimension)
        if field == "hydraulic_radius" and system == "si":
            low = min(low, round(low, 2))  # Jarrett's 0.5 ft is quoted as 0.15 m
        start, end = (_format(field, limit, system) for limit in (low, high))
        span = f"{start} to {end}"
        if method.open_ended:
            high *= _OPEN_END
            span = f"{start} to over {end}, which we take as {high:g} at most"
        ranges.append(f"{label} {span}")
        if not is_within(number, (low, high)):
            typed = _format(field, number, system)
            breaches.append(f"{label} is {typed} (its range is {span})")
    if n is None:
        breaches.append("the flow is too shallow for it to give an n")
    elif method.log_law and n > HIGHEST_OPEN_N:
        breaches.append(
            f"its n, {rounded(n, 3)}, is above the {HIGHEST_OPEN_N} at which we take a log law "
            "to fail in shallow flow"
        )
    fitted_to = "; ".join(filter(None, (*ranges, method.remark)))
    result = StreamMethod(name=name, n=n, in_range=not breaches, fitted_to=fitted_to)
    if not breaches:
        return result, ()
    message = f"{name.capitalize()}'s method is left out of the spread: {listed(breaches, 'and')}."
    return result, (Notice(code="outside_range", message=message),)


def _format(field: str, number: float, system: System) -> str:
    if field == "d84":
        return format_size(number, system)
    return format_quantity(number, _QUANTITIES[field][1], system)


def _charts(_: StreamRequest, answer: StreamAnswer, catalogue: Catalogue) -> list[Picture]:
    results = [method for method in answer.methods if method.n]
    names = [method.name.capitalize() for method in results]
    series = [
        ChartSeries(
            "In range" if in_range else "Out of range",
            points=[
                (at, one.n or 0.0) for at, one in enumerate(results) if one.in_range == in_range
            ],
            role="answer" if in_range else "limit",
        )
        for in_range in (True, False)
    ]
    figures = _published(catalogue)
    handbook = [n for figure, n in figures if figure.basis == "handbook"]
    measured = [n for figure, n in figures if figure.source == _MEASURED_BY]
    if handbook:
        ends = [(len(names), min(handbook)), (len(names), max(handbook))]
        series.append(ChartSeries("Handbook range for natural streams", line=ends, points=ends))
        names.append("Handbooks")
    if measured:
        reaches = [(len(names), n) for n in measured]
        series.append(ChartSeries("Reaches measured by Barnes", points=reaches, role="measured"))
        names.append("Measured")
    x, y = ChartAxis("Method", categories=names), ChartAxis("Manning's n", from_zero=True)
    return [AnswerChart("n by each method", x, y, [one for one in series if one.points])]


def _published(catalogue: Catalogue) -> list[tuple[Coefficient, float]]:
    """Every n for the main channel of a natural stream."""
    known = _STREAMS in catalogue.materials
    return [
        (figure, n)
        for material in (catalogue.descendants(_STREAMS) if known else ())
        for figure in catalogue.figures(material.id)
        if isinstance(figure, Coefficient) and figure.kind == "manning_n"
        for n in (figure.min, figure.value, figure.max)
        if n
    ]


CALCULATION = Calculation(
    name="stream-n",
    title="A natural stream's n",
    family="Coefficients",
    summary="Manning's n from the bed, depth and slope, by up to five published methods.",
    request=StreamRequest,
    answer=StreamAnswer,
    solve=stream_n,
    examples=(
        {
            "hydraulic_radius": "1 m",
            "slope": "0.5%",
            "d50": "70 mm",
            "d84": "150 mm",
            "mean_depth": "1.1 m",
        },
        {"hydraulic_radius": "2 ft", "slope": 0.02, "units": "us"},
    ),
    headline=("spread",),
    labels={"name": "Method", "d50": "D50", "d84": "D84", "spread": "Spread of n"},
    charts=_charts,
)
