"""The roughness of a pipe that is to replace another: the `to_…` fields."""

from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field, create_model

from roughdb.calculations.inputs.roughness import RoughnessInput
from roughdb.catalogue.snapshot import Catalogue
from roughdb.schema.fields import Ratio
from roughdb.schema.requests import Fields
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import System

# They describe the job, not the pipe, so every pipe of a request shares them.
_OF_THE_JOB_ALONE = ("jurisdiction", "year", "code_list")
SHARED_FIELDS = ("application", "policy", *_OF_THE_JOB_ALONE)
_TO_FIELDS: dict[str, Any] = {
    f"to_{name}": (
        info.annotation,
        Field(None, description=f"The second pipe's {name}. {info.description}"),
    )
    for name, info in RoughnessFields.model_fields.items()
    if name not in ("kind", *_OF_THE_JOB_ALONE)
}
if TYPE_CHECKING:
    _SecondPipe = Fields
else:
    _SecondPipe = create_model(
        "_SecondPipe", __base__=Fields, __config__={"use_attribute_docstrings": False}, **_TO_FIELDS
    )


def with_shared_fields(fields: RoughnessFields, job: Fields) -> RoughnessFields:
    """A pipe's fields, with those that it leaves open taken from the whole request."""
    names = SHARED_FIELDS if fields.material or fields.record else ("application", "jurisdiction")
    shared = {name: getattr(fields, name) or getattr(job, name) for name in names}
    return fields.model_copy(update=shared)


class ReplacementFields(_SecondPipe):
    def replacement(self, catalogue: Catalogue, n: float | None, system: System) -> RoughnessInput:
        stated = {name.removeprefix("to_"): getattr(self, name) for name in _TO_FIELDS}
        fields = with_shared_fields(RoughnessFields.model_construct(**stated), self)
        shared = [name for name in SHARED_FIELDS if not stated.get(name)]
        return RoughnessInput(catalogue, fields, n, system, prefix="to_", used_elsewhere=shared)


class EquivalenceFields(ReplacementFields):
    tolerance: Annotated[Ratio, Field(lt=1)] = Field(
        0.0, description="The shortfall in capacity that is allowed: 0.025 or 2.5%."
    )
