"""The readings of a hydrant test, and the flow and head loss that they come to."""

import math
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from roughdb.calculations.inputs.checks import Notices, check_size
from roughdb.calculations.inputs.method_factors import MethodFactors
from roughdb.calculations.inputs.unknowns import refusal
from roughdb.catalogue.method_links import PUMPER_PRESSURES
from roughdb.hydraulics.hydrants import pitot_flow
from roughdb.hydraulics.uniform import UNIT_WEIGHT
from roughdb.problems import listed
from roughdb.schema.answers import Notice
from roughdb.schema.fields import (
    AnyCase,
    Count,
    Flow,
    Length,
    LengthOrZero,
    Positive,
    Pressure,
    SignedLength,
)
from roughdb.schema.requests import Fields
from roughdb.units.definitions import FOOT, INCH, System, unit_named

_PSI = unit_named("psi", "pressure").factor
# Our own assumptions, for a test that states no errors.
_PRESSURE_ERROR, _LEVEL_ERROR = 0.5 * _PSI, 0.5 * FOOT
_LARGEST_HOSE_OUTLET, _LARGEST_OUTLET = 3.5 * INCH, 12 * INCH


class HydrantFields(Fields):
    flow: Flow | None = None
    """The flow past both gauges, in place of a pitot reading."""
    pitot_pressure: Annotated[Pressure, Field(gt=0)] | None = None
    """The pitot reading at the open outlet."""
    outlet_diameter: Length | None = None
    """The outlet's inside diameter."""
    outlet_coefficient: Annotated[Positive, Field(le=1)] | None = None
    """The outlet's discharge coefficient, in place of outlet_type."""
    outlet_type: Annotated[Literal["rounded", "square", "projecting"], AnyCase] | None = None
    """How the outlet meets the barrel, which gives its coefficient."""
    pumper: bool = False
    """Whether it is a pumper outlet, which passes less than its coefficient says."""
    outlets: Count = 1
    """How many such outlets are open with that reading."""
    other_flow: Flow | None = None
    """The flow of any other open outlets."""

    def measured_flow(self, factors: MethodFactors, system: System) -> tuple[float, Notices]:
        stated = [name for name in _PITOT_FIELDS if getattr(self, name)]
        stated += ["outlets"] * (self.outlets > 1)
        if self.flow and stated:
            detail = (
                f"flow is given, so {listed(stated, 'and')} cannot be used. Drop one or the other."
            )
            raise refusal("too_many_knowns", detail, ["flow", *stated])
        flow = self.flow or self.outlets * self._outlet_flow(factors)
        return flow + (self.other_flow or 0.0), self._check_outlet(system)

    def _outlet_flow(self, factors: MethodFactors) -> float:
        coefficient = self.outlet_coefficient
        if coefficient and self.outlet_type:
            detail = "outlet_type gives the outlet_coefficient. Drop one."
            raise refusal("too_many_knowns", detail, ["outlet_coefficient", "outlet_type"])
        if self.outlet_type:
            coefficient = factors.value("hydrant-outlet", self.outlet_type)
        pressure, diameter = self.pitot_pressure, self.outlet_diameter
        if not (pressure and diameter and coefficient):
            needed = zip(_PITOT_FIELDS, (pressure, diameter, coefficient), strict=False)
            missing = [name for name, number in needed if not number]
            detail = f"The flow is missing. Give flow, or {listed(missing, 'and')}."
            if not coefficient:
                detail += " outlet_type (rounded, square or projecting) gives the coefficient."
            raise refusal("too_few_knowns", detail, missing)
        if self.pumper:
            coefficient *= _pumper_factor(pressure / _PSI, factors)
        return pitot_flow(pressure, diameter, coefficient, factors.value("hydrant", "constant"))

    def _check_outlet(self, system: System) -> Notices:
        if self.outlet_diameter and self.outlet_diameter > _LARGEST_OUTLET:
            return check_size(
                "outlet_diameter", self.outlet_diameter, system, None, _LARGEST_OUTLET
            )
        if self.pumper and (self.pitot_pressure or 0.0) < PUMPER_PRESSURES[0] * _PSI * (1 - 1e-9):
            message = f"A pumper outlet's factor is tabulated from {PUMPER_PRESSURES[0]} psi."
        elif not self.pumper and (self.outlet_diameter or 0.0) > _LARGEST_HOSE_OUTLET:
            message = (
                "An outlet so large is usually a pumper's, which passes less. If so, set pumper."
            )
        else:
            return ()
        return (Notice(code="outside_range", message=message),)


_PITOT_FIELDS = ("pitot_pressure", "outlet_diameter", "outlet_coefficient", "outlet_type", "pumper")


def _pumper_factor(psi: float, factors: MethodFactors) -> float:
    """Linear between the table's whole pressures, and level beyond them."""
    held = min(max(psi, PUMPER_PRESSURES[0]), PUMPER_PRESSURES[-1])
    below, above = factors.values(
        "hydrant-pumper", f"{math.floor(held)}-psi", f"{math.ceil(held)}-psi"
    )
    return below + (above - below) * (held % 1)


class MeasuredLoss(NamedTuple):
    head: float
    error: float
    warnings: Notices


class GaugeFields(Fields):
    upstream_pressure: Pressure
    """The upstream gauge's reading while the water flows."""
    downstream_pressure: Pressure
    """The downstream gauge's reading while the water flows."""
    upstream_level: SignedLength | None = None
    """The level of the upstream gauge itself, not of the main."""
    downstream_level: SignedLength | None = None
    """The level of the downstream gauge itself."""
    upstream_static_pressure: Pressure | None = None
    """The upstream gauge's reading with no flow, in place of the levels."""
    downstream_static_pressure: Pressure | None = None
    """The downstream gauge's reading with no flow."""
    pressure_error: Pressure | None = None
    """The standard error of each reading; by default 0.5 psi."""
    level_error: LengthOrZero | None = None
    """The standard error of each level; by default 0.5 ft."""

    def measured_loss(self) -> MeasuredLoss:
        """h = (p₁ − p₂)/γ + (z₁ − z₂), with its standard error."""
        levels, statics = self._difference("level"), self._difference("static_pressure")
        if levels is not None and statics is not None:
            detail = "The levels and the static pressures each give the fall. Drop one pair."
            raise refusal("too_many_knowns", detail, ["upstream_level", "upstream_static_pressure"])
        of_gauge = _PRESSURE_ERROR if self.pressure_error is None else self.pressure_error
        of_level = _LEVEL_ERROR if self.level_error is None else self.level_error
        fall = levels or 0.0
        if statics is not None:
            fall, of_level = -statics / UNIT_WEIGHT, of_gauge / UNIT_WEIGHT
        head = (self.upstream_pressure - self.downstream_pressure) / UNIT_WEIGHT + fall
        if head <= 1e-9:
            detail = (
                "These readings show no head lost from the upstream gauge to the downstream one. "
                "Check which gauge is which, and their levels, or draw a greater flow."
            )
            raise refusal("no_solution", detail, ["upstream_pressure", "downstream_pressure"])
        error = math.sqrt(2) * math.hypot(of_gauge / UNIT_WEIGHT, of_level)
        return MeasuredLoss(head, error, (_ASSUMED_LEVEL,) if levels is statics is None else ())

    def _difference(self, reading: str) -> float | None:
        """Upstream less downstream; None if neither is given."""
        fields = [f"upstream_{reading}", f"downstream_{reading}"]
        upstream, downstream = (getattr(self, field) for field in fields)
        if (upstream is None) != (downstream is None):
            raise refusal("too_few_knowns", f"Give both {listed(fields, 'and')}.", fields)
        return None if upstream is None else float(upstream - downstream)


_ASSUMED_LEVEL = Notice(
    code="assumed_level",
    message="The gauges are taken to be at one level, and any fall between them spoils C. Give "
    "upstream_level and downstream_level, or both static pressures.",
)
