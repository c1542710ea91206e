"""Manning's n from gaugings or a flow monitor's readings."""

import math
from collections.abc import Sequence
from typing import Annotated, Any

from pydantic import Field

from roughdb import limits
from roughdb.calculations.charts import AnswerChart, ChartAxis, ChartSeries, Picture
from roughdb.calculations.coefficients.fitted_readings import (
    GaugedReading,
    LeftOut,
    UsableReading,
    disagreement_warning,
    left_out,
    trend_warning,
    usable_reading,
)
from roughdb.calculations.inputs.checks import Notices, check_slope
from roughdb.calculations.inputs.formulas import DepthFitFields, formula_of
from roughdb.calculations.inputs.roughness import NOT_CIRCULAR, PART_FULL, RoughnessInput
from roughdb.calculations.inputs.sections import SHAPE_FIELDS, ShapeRequest
from roughdb.calculations.inputs.unknowns import require_positive_slope
from roughdb.calculations.registry import Calculation, CalculationAnswer, FileInput
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.fitting import gradient_through_origin, student_t
from roughdb.problems import Problem
from roughdb.schema.answers import Notice, Output
from roughdb.schema.fields import FlowOut, InputUnit, LengthOut, NumberOut, Slope, VelocityOut
from roughdb.schema.requests import Fields
from roughdb.selection.answer import Selection
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import System
from roughdb.units.formatting import rounded

_FEWEST_READINGS = 3
_WIDEST_INTERVAL = 0.15  # of n, either way
_CURVE_STEPS = 60


class _Readings(Fields):
    slope: Slope = Field(description="The slope of the bed. n is no better known than this is.")
    readings: Annotated[
        tuple[GaugedReading, ...], Field(min_length=1, max_length=limits.READINGS)
    ] = Field(description="Depths, each with its velocity or flow.")
    slope_error: Annotated[float, InputUnit("slope", "non_negative")] | None = Field(
        None, description="One standard error of the slope, as a slope: 0.3% ± 0.02% is 0.02%."
    )


class FitNRequest(DepthFitFields, RoughnessFields, ShapeRequest, _Readings):
    """A section, its slope and readings in it. A material is only compared with the result."""


class FittedReading(Output):
    """One reading. For one that was left out, what was given."""

    depth: LengthOut | None
    """Its depth."""
    velocity: VelocityOut | None
    """Its mean velocity."""
    flow: FlowOut | None
    """Its flow."""
    n: NumberOut | None
    """The n that it gives alone; null if it was left out."""


class FitNAnswer(CalculationAnswer):
    n: NumberOut
    """The fitted Manning's n; with `n_by_depth`, that of full flow."""
    standard_error: NumberOut | None
    """Of n, from the scatter and any `slope_error`; null for one reading. It omits sensor bias."""
    n_min: NumberOut | None
    """The low end of the 95 % interval. It is too narrow for closely spaced readings."""
    n_max: NumberOut | None
    """The high end."""
    readings_used: int
    """How many readings were fitted."""
    readings_left_out: int
    """How many were not."""
    left_out: tuple[LeftOut, ...]
    """Why, and where they are."""
    readings: tuple[FittedReading, ...]
    """Each reading with its own n, in the order given."""
    bore: LengthOut | None
    """The inside diameter that was used, for a circular pipe."""
    citations: tuple[str, ...]
    """With `n_by_depth`, where its fit comes from."""
    roughness: Selection | None
    """The material's published figures, for comparison."""


def fit_n(request: FitNRequest, catalogue: Catalogue) -> FitNAnswer:
    """n = S^(1/2) / c in SI units, where c = Σx·v / Σx² is the gradient of velocity v against x =
    R^(2/3) (the Lanfear-Coll method; Enfinger and Schutzbach 2005). The standard error is that of
    ordinary least squares."""
    request.check_shape()
    system, slope = request.typed_system, require_positive_slope(request.slope)
    geometry, formula = request.geometry(catalogue), formula_of(request, catalogue, "manning")
    judged = [usable_reading(one, geometry.section, request.barrels) for one in request.readings]
    used = [one for one in judged if not isinstance(one, str)]
    omitted = left_out(request.readings, judged)
    if not used:
        detail = f"No reading can be used: {_reasons(omitted)}. Check the units, and the size."
        raise Problem("no_solution", detail, field="readings")
    unit_n = formula.waterway(geometry.section, (1.0,))
    terms = [one.radius_term / unit_n.effective_n(one.depth) for one in used]
    gradient, scatter = gradient_through_origin(terms, [one.velocity for one in used])
    root = math.sqrt(slope)
    n, error, margin = root / gradient, None, None
    if scatter is not None:
        of_slope = (request.slope_error or 0.0) / (2 * slope)
        error = n * math.hypot(scatter / gradient, of_slope)
        margin = n * math.hypot(student_t(len(used) - 1) * scatter / gradient, 1.96 * of_slope)
    surface = RoughnessInput(
        catalogue, request, None, system, section_type=request.section_type, gravity=True
    )
    breaches = () if request.shape == "circular" else (NOT_CIRCULAR,)
    if request.n_by_depth:
        compared = surface.at(geometry.diameter, "full", (PART_FULL,), n)
    else:
        compared = surface.at(geometry.diameter, "part_full", breaches, n)
    depths = [one.depth for one in used]
    own_n = [root * term / one.velocity for term, one in zip(terms, used, strict=True)]
    warnings = _fit_warnings(len(used), n, margin) + _left_out_warning(omitted, len(used))
    warnings += trend_warning(depths, own_n, bool(request.n_by_depth))
    warnings += disagreement_warning(request.readings, judged) + check_slope(slope)
    warnings += request.size_warnings(geometry.diameter, max(depths), compared.selection, system)
    return FitNAnswer(
        n=n,
        standard_error=error,
        n_min=None if margin is None else max(n - margin, 0.0),
        n_max=None if margin is None else n + margin,
        readings_used=len(used),
        readings_left_out=len(judged) - len(used),
        left_out=omitted,
        readings=tuple(map(_fitted, request.readings, judged, [root] * len(judged))),
        bore=geometry.bore,
        citations=formula.citations,
        roughness=compared.selection,
        warnings=warnings + geometry.warnings(full=False) + compared.warnings,
    )


def _fitted(given: GaugedReading, usable: UsableReading | str, root_slope: float) -> FittedReading:
    if isinstance(usable, str):
        return FittedReading(depth=given.depth, velocity=given.velocity, flow=given.flow, n=None)
    depth, velocity, area, term = usable
    n = root_slope * term / velocity
    return FittedReading(depth=depth, velocity=velocity, flow=velocity * area, n=n)


def _reasons(omitted: Sequence[LeftOut]) -> str:
    return "; ".join(f"{one.count:,} as {one.reason}" for one in omitted)


def _left_out_warning(omitted: Sequence[LeftOut], used: int) -> Notices:
    if not (count := sum(one.count for one in omitted)):
        return ()
    message = f"{count:,} of {count + used:,} readings were left out: {_reasons(omitted)}."
    if count < used:
        return (Notice(code="readings_left_out", message=message),)
    message += " Check the units, and the size."
    return (Notice(code="readings_left_out", message=message, level="caution"),)


def _fit_warnings(count: int, n: float, margin: float | None) -> Notices:
    if count < _FEWEST_READINGS or margin is None:
        message = (
            "So few readings cannot show their own error. Take three or more, at other depths."
        )
    elif margin > _WIDEST_INTERVAL * n:
        message = f"n is known only to ±{rounded(100 * margin / n, 2)} %, at 95 % confidence."
    else:
        return ()
    return (Notice(code="poor_fit", message=message),)


def _charts(request: FitNRequest, answer: FitNAnswer, catalogue: Catalogue) -> list[Picture]:
    section = request.geometry(catalogue).section
    waterway = formula_of(request, catalogue, "manning").waterway(section, (answer.n,))
    used = [(one.depth or 0.0, one.velocity or 0.0, one.n) for one in answer.readings if one.n]
    top = min(section.height, math.inf if section.closed else 1.1 * max(used)[0])
    depths = [top * (step / _CURVE_STEPS) ** 2 for step in range(_CURVE_STEPS + 1)]
    name = f"Fitted, n = {rounded(answer.n)}"
    depth = ChartAxis("Depth", "length", "depth", from_zero=True)
    scatter = [
        ChartSeries("Readings", points=[(v, y) for y, v, _ in used], role="measured"),
        ChartSeries(name, line=[(waterway.velocity(y, request.slope), y) for y in depths]),
    ]
    own = [
        ChartSeries("Readings", points=[(n, y) for y, _, n in used], role="measured"),
        ChartSeries(name, line=[(waterway.effective_n(y), y) for y in depths]),
    ]
    velocity = ChartAxis("Velocity", "velocity", "velocity", from_zero=True)
    return [
        AnswerChart("Readings on the fitted curve", velocity, depth, scatter),
        AnswerChart("Each reading's own n", ChartAxis("Manning's n", from_zero=True), depth, own),
    ]


def _read_file(data: bytes, system: System | None) -> list[dict[str, Any]]:
    # The table readers are slow to load, and only a file needs them.
    from roughdb.calculations.inputs.readings_file import read_readings

    return read_readings(data, system)


CALCULATION = Calculation(
    name="fit-n",
    title="Fit n to readings",
    family="Coefficients",
    summary="Manning's n from gaugings or a flow monitor's readings, with its standard error.",
    request=FitNRequest,
    answer=FitNAnswer,
    solve=fit_n,
    examples=(
        {
            "diameter": "450 mm",
            "slope": "0.3%",
            "readings": [
                {"depth": "80 mm", "velocity": "0.49 m/s"},
                {"depth": "120 mm", "velocity": "0.68 m/s"},
                {"depth": "160 mm", "velocity": "0.74 m/s"},
                {"depth": "210 mm", "velocity": "0.90 m/s"},
                {"depth": "270 mm", "velocity": "0.96 m/s"},
                {"depth": "310 mm", "velocity": "1.05 m/s"},
            ],
        },
    ),
    flat=False,
    shape_fields={
        shape: tuple(name for name in names if name in FitNRequest.model_fields)
        for shape, names in SHAPE_FIELDS.items()
    },
    headline=("n", "standard_error"),
    labels={"n_min": "95 % interval, from", "n_max": "95 % interval, to"},
    advanced=("barrels", "sediment_depth", "series", "right_side_slope", "n_by_depth"),
    charts=_charts,
    file_input=FileInput(
        "readings", _read_file, "A CSV or XLSX file with depth, and velocity or flow."
    ),
)
