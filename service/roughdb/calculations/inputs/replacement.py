"""The roughness of a pipe that is to replace another: the `to_…` fields."""

from typing import Annotated

from pydantic import Field

from roughdb.calculations.inputs.roughness import RoughnessInput
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import Application, Attack, Basis, Condition, FlowCondition, Pick
from roughdb.schema.fields import Age, Name, Positive, Ratio
from roughdb.schema.requests import Fields
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import System

# They describe the job, not the pipe, so the second pipe takes them from the first.
SHARED_FIELDS = ("application", "policy")


class ReplacementFields(Fields):
    to_material: Name | None = Field(None, description="The second pipe's material.")
    tolerance: Annotated[Ratio, Field(lt=1)] = Field(
        0.0, description="The shortfall in capacity that is allowed: 0.025 or 2.5%."
    )
    to_application: Application | None = Field(
        None, description="The second pipe's use; by default the first's."
    )
    to_flow_condition: FlowCondition | None = Field(
        None, description="Take the second pipe's figure for this flow; by default, full."
    )
    to_condition: Condition | None = Field(None, description="The state of the second pipe.")
    to_age: Age | None = Field(None, description="The second pipe's age.")
    to_attack: Attack | None = Field(None, description="How hard the water attacks it.")
    to_source: Name | None = Field(None, description="Use only this source for the second pipe.")
    to_basis: Basis | None = Field(None, description="Use only this basis for the second pipe.")
    to_record: Name | None = Field(None, description="Use this one record for the second pipe.")
    to_pick: Pick | None = Field(None, description="The part of a range for the second pipe.")
    to_design_factor: Annotated[Positive, Field(ge=1, le=3)] | None = Field(
        None, description="The factor on the second pipe's laboratory n, from 1 to 3."
    )
    to_policy: Name | None = Field(
        None, description="The policy for the second pipe; by default the first's."
    )

    def replacement(
        self, catalogue: Catalogue, first: RoughnessFields, n: float | None, system: System
    ) -> RoughnessInput:
        stated = {name: getattr(self, f"to_{name}", None) for name in RoughnessFields.model_fields}
        if self.to_material or self.to_record:
            stated |= {name: stated[name] or getattr(first, name) for name in SHARED_FIELDS}
        return RoughnessInput(catalogue, RoughnessFields(**stated), n, system, prefix="to_")
