"""What is asked of selection: the roughness fields as typed, and their criteria in SI."""

from typing import Annotated, Any, NamedTuple

from pydantic import Field

from roughdb.catalogue.kinds import Kind
from roughdb.catalogue.vocabulary import Application, Attack, Basis, Condition, FlowCondition, Pick
from roughdb.schema.fields import Age, Length, Name, Positive
from roughdb.schema.requests import Fields, Request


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
        None, description="The pipe's use. Storm is assumed for Manning's n."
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

    def criteria(
        self,
        kind: Kind = "manning_n",
        diameter: float | None = None,
        flow_condition: FlowCondition | None = None,
    ) -> Criteria:
        """The criteria that these fields state. The arguments fill in what they leave open."""
        stated = {name: value for name in _CHOOSING if (value := getattr(self, name)) is not None}
        usual: dict[str, Any] = {"kind": kind, "flow_condition": flow_condition}
        return Criteria(diameter=diameter, **usual | stated)


_CHOOSING = tuple(RoughnessFields.model_fields)


class SelectRequest(Request, RoughnessFields):
    diameter: Length | None = Field(None, description="The pipe's inside diameter.")
