"""What is asked of selection: the roughness fields as typed, and their criteria in SI."""

from datetime import date
from typing import Annotated, Any, NamedTuple

from pydantic import Field, field_validator

from roughdb.catalogue.kinds import Kind
from roughdb.catalogue.records.base import Year
from roughdb.catalogue.thresholds import OLDEST_AGE
from roughdb.catalogue.vocabulary import (
    Application,
    Attack,
    Basis,
    Condition,
    ConduitType,
    FlowCondition,
    Lining,
    Pick,
)
from roughdb.problems import Problem
from roughdb.schema.fields import Age, Length, Name, Positive
from roughdb.schema.requests import Fields, Request

LOOKS_LIKE_A_YEAR = (
    f"is over {OLDEST_AGE} years. If it is the year that the pipe was laid, give it as year_laid."
)


class Criteria(NamedTuple):
    """A request for a coefficient, in SI. `material` is any name of one."""

    material: str | None = None
    kind: Kind = "manning_n"
    application: Application | None = None
    diameter: float | None = None
    flow_condition: FlowCondition | None = None
    condition: Condition | None = None
    age: float | None = None
    attack: Attack | None = None
    source: str | None = None
    basis: Basis | None = None
    record: str | None = None
    pick: Pick | None = None
    design_factor: float | None = None
    policy: str | None = None
    # What a calculation can see that breaks the conditions for a helical pipe's own figures.
    helical_breaches: tuple[str, ...] = ()
    jurisdiction: str | None = None
    lining: Lining | None = None
    code_list: str | None = None
    # What a calculation or a model knows it to be. It settles a name, and the use to assume.
    conduit: ConduitType | None = None
    # Whether a calculation set `flow_condition`. Full and part-full flow then share one source.
    flow_computed: bool = False

    @property
    def narrowed(self) -> bool:
        """Whether particular figures were asked for, which are then given as published."""
        return bool(self.record or self.source or self.basis)


class RoughnessFields(Fields):
    """The fields that choose a coefficient, but for the diameter."""

    material: Name | None = Field(None, description="A material's id, name or alias (RCP).")
    kind: Kind | None = Field(
        None, description="Which coefficient: manning_n unless the calculation needs another."
    )
    application: Application | None = Field(
        None,
        description="The pipe's use. Storm is assumed for n and in gravity flow, otherwise water.",
    )
    flow_condition: FlowCondition | None = Field(
        None, description="Full or part-full flow. A calculation sets this itself."
    )
    condition: Condition | None = Field(None, description="The state of the surface.")
    age: Age | None = Field(None, description="The pipe's age.")
    attack: Attack | None = Field(None, description="How hard the water attacks an iron pipe.")
    source: Name | None = Field(None, description="Use only this source's figures, by its id.")
    basis: Basis | None = Field(None, description="Use only figures of this basis.")
    record: Name | None = Field(None, description="Use this one coefficient or equation, by id.")
    pick: Pick | None = Field(
        None, description="Take this part of a published range, not the end safe for capacity."
    )
    design_factor: Annotated[Positive, Field(ge=1, le=3)] | None = Field(
        None, description="The factor on a laboratory n, from 1 to 3."
    )
    policy: Name | None = Field(None, description="Follow this curated policy, by its id.")
    jurisdiction: Name | None = Field(
        None, description="Where the pipe is laid, by id or name (us-va). Its own rules go first."
    )
    year_laid: Year | None = Field(None, description="The year the pipe was laid, in place of age.")
    year: Year | None = Field(
        None, description="The year to which year_laid is counted; by default this one."
    )
    lining: Lining | None = Field(
        None, description="The pipe's lining, whose figure replaces the pipe's. Tar is none."
    )
    code_list: Name | None = Field(
        None, description="Read material as a code of this list, by the list's id."
    )

    @field_validator("age")
    @classmethod
    def _not_a_year(cls, age: float | None) -> float | None:
        if age and age > OLDEST_AGE:
            raise ValueError(f"{age:g} {LOOKS_LIKE_A_YEAR}")
        return age

    def age_in_years(self) -> float | None:
        """The age given, or that which the year laid gives."""
        if self.year_laid is None:
            return self.age
        year = self.year or date.today().year
        age = float(year - self.year_laid)
        if age < 0:
            detail = f"year_laid {self.year_laid} is after {year}. Correct it, or set a later year."
            raise Problem("invalid_input", detail, field="year_laid")
        if self.age is not None and abs(self.age - age) > 1:
            detail = (
                f"year_laid {self.year_laid} makes the pipe {age:g} years old in {year}, but age "
                f"is {self.age:g}. Give only one of them."
            )
            raise Problem("invalid_input", detail, field="year_laid")
        return age

    def criteria(
        self,
        kind: Kind = "manning_n",
        diameter: float | None = None,
        flow_condition: FlowCondition | None = None,
        conduit: ConduitType | None = None,
    ) -> Criteria:
        """The criteria that these fields state. The arguments fill in what they leave open."""
        given = self.__dict__
        stated: dict[str, Any] = {"kind": kind, "flow_condition": flow_condition}
        stated |= {name: value for name in _CHOOSING if (value := given[name]) is not None}
        if self.year_laid:
            stated["age"] = self.age_in_years()
        computed = bool(flow_condition) and not self.flow_condition
        return Criteria(diameter=diameter, conduit=conduit, flow_computed=computed, **stated)


_CHOOSING = tuple(name for name in RoughnessFields.model_fields if name in Criteria._fields)


class SelectRequest(Request, RoughnessFields):
    diameter: Length | None = Field(None, description="The pipe's inside diameter.")
