"""Published figures: coefficients, equations and other factors."""

from typing import Annotated, Literal

from pydantic import Field, ValidationInfo, field_validator, model_validator

from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.catalogue.records.base import Id
from roughdb.catalogue.records.errata import Correctable
from roughdb.catalogue.vocabulary import (
    Application,
    Attack,
    Basis,
    Condition,
    ConduitType,
    FlowCondition,
)
from roughdb.schema.fields import (
    Age,
    AnyCase,
    CoefficientOut,
    Count,
    InputUnit,
    Length,
    Name,
    NonNegative,
    ParseContext,
    Positive,
)
from roughdb.units.definitions import BASE_UNITS, FOOT, Dimension, find_unit, unit_named
from roughdb.units.parsing import QuantityError, read_quantity

# The fields that hold a published number.
FIGURES = ("min", "value", "value_at_diameter_min", "value_at_diameter_max", "max")
# The context in which a client validates an answer in US units: no number is converted.
US_ANSWER = ParseContext("si")


class Figure(Correctable):
    """What coefficients and equations share: whose figure it is, and where it applies."""

    kind: Kind = "manning_n"
    """Which coefficient it is."""
    material: Id
    """The material that it was published for."""
    label: Name | None = None
    """The source's own short name for the material."""
    basis: Basis
    """Measured (lab, field), advertised (promoted), or for design (design, agency, handbook)."""
    diameter_min: Length | None = None
    """The smallest diameter that it applies to."""
    diameter_max: Length | None = None
    """The largest diameter that it applies to."""
    application: Application | None = None
    """The use that it is for; null if not stated."""
    flow_condition: FlowCondition | None = None
    """Full or part-full flow; null if not stated."""
    test_program: Id | None = None
    """The test program that measured it."""

    def dimension_of(self, field: str) -> Dimension | None:
        return KINDS[self.kind].dimension


class Coefficient(Figure):
    """One published figure."""

    value: CoefficientOut | None = None
    """The published value; null where the source gives only a range."""
    min: CoefficientOut | None = None
    """The low end of the published range."""
    max: CoefficientOut | None = None
    """The high end of the published range."""
    value_at_diameter_min: CoefficientOut | None = None
    """For a figure printed as a trend over sizes: its value at `diameter_min`."""
    value_at_diameter_max: CoefficientOut | None = None
    """For a figure printed as a trend over sizes: its value at `diameter_max`."""
    condition: Condition | None = None
    """The state of the surface; null if not stated."""
    age: Age | None = None
    """The pipe's age, 0 for new; null if not stated."""
    attack: Attack | None = None
    """How hard the water attacks the pipe; null if not stated."""
    trend: Id | None = None
    """Cells that share this name form one table over diameter and age, and are interpolated."""
    tests: Count | None = None
    """How many tests it summarises."""
    std_dev: CoefficientOut | None = None
    """Their standard deviation."""
    is_group: bool = False
    """Whether it summarises other rows, whose tests it counts again."""
    group: Id | None = None
    """The group row that summarises this one."""
    on_request: bool = False
    """Whether it answers only when its source or id is asked for, or nothing else applies."""

    @field_validator(*FIGURES, "std_dev", mode="before")
    @classmethod
    def _read_figure(cls, typed: object, info: ValidationInfo) -> float | None:
        if typed is None:
            return None
        dimension = KINDS[info.data.get("kind", "manning_n")].dimension or "number"
        number = read_quantity(typed, dimension, info.context.system if info.context else "si").si
        if number <= 0:
            raise QuantityError("must be more than zero.")
        return number


class Equation(Figure):
    """A law of the form n = multiplier · D^exponent."""

    multiplier: Positive
    """The coefficient at a diameter of one `diameter_unit`."""
    exponent: Annotated[float, InputUnit("number"), Field(ge=-5, le=5)]
    """The power of the diameter."""
    diameter_unit: Annotated[Literal["ft", "in", "m", "mm"], AnyCase]
    """The unit of D in the law."""
    diameter_min: Length
    """The smallest diameter that it applies to."""
    diameter_max: Length
    """The largest diameter that it applies to."""
    value_at_diameter_min: Positive | None = None
    """The value printed for `diameter_min`, which the law is checked against."""
    value_at_diameter_max: Positive | None = None
    """The value printed for `diameter_max`, which the law is checked against."""

    @model_validator(mode="after")
    def _keep_its_units(self, info: ValidationInfo) -> "Equation":
        return _EquationInFeet.model_construct(**dict(self)) if info.context is US_ANSWER else self

    def at(self, diameter: float) -> float:
        """The law's value at a diameter in the same unit as `diameter_min` and `diameter_max`."""
        in_own_unit = diameter / unit_named(self.diameter_unit, "length").factor
        return float(self.multiplier * in_own_unit**self.exponent)


class _EquationInFeet(Equation):
    def at(self, diameter: float) -> float:
        return super().at(diameter * FOOT)


class Factor(Correctable):
    """A cited figure that is not a coefficient: a Cowan term, the design factor, a limit."""

    group: Id
    """The table that it belongs to."""
    name: Id
    """Its name within the group."""
    label: Name | None = None
    """The source's own name for it."""
    value: NonNegative | None = None
    """The published value, in `unit`."""
    min: NonNegative | None = None
    """The low end of the published range, in `unit`."""
    max: NonNegative | None = None
    """The high end of the published range, in `unit`."""
    unit: Name | None = None
    """The unit as published ("ft/s", "%"); null for a pure number."""
    diameter: Length | None = None
    """The diameter that it is for."""
    and_larger: bool = False
    """Whether it is for all larger diameters too."""
    application: Application | None = None
    """For a design limit: the use that it is for; null for any."""
    material: Id | None = None
    """For a design limit: the material that it is for, with those under it; null for any."""
    conduit: ConduitType | None = None
    """For a design limit: a gravity pipe (if null), a pressure main, or an open channel."""
    flow_fraction: Annotated[Positive, Field(le=1)] | None = None
    """For a design limit: the share of the design flow at which it is checked; null if full."""
    only_for: Name | None = None
    """For a design limit: the special case that it is for. It is then shown, and not applied."""

    def in_si(self, dimension: Dimension = "number") -> float | None:
        """Its value, or else the top of its range; None if it cannot be read as a `dimension`."""
        number = self.max if self.value is None else self.value
        if number is None or not self.unit:
            return None if dimension in BASE_UNITS["si"] else number
        unit = find_unit(self.unit, dimension)
        return unit.to_si(number) if unit else None
