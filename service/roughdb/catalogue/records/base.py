"""What every record shares."""

from functools import cache
from typing import Annotated, ClassVar

from pydantic import ConfigDict, Field, StringConstraints

from roughdb.catalogue.thresholds import EARLIEST_YEAR, LATEST_YEAR
from roughdb.schema.answers import CachedOutput
from roughdb.schema.fields import field_facts
from roughdb.units.definitions import Dimension

Id = Annotated[str, StringConstraints(pattern=r"^[a-z0-9][a-z0-9._-]*$", max_length=120)]
Year = Annotated[int, Field(ge=EARLIEST_YEAR, le=LATEST_YEAR)]


class Part(CachedOutput):
    model_config = ConfigDict(extra="forbid")
    # Fields that a snapshot fills in from other records; they are never stored with this one.
    derived: ClassVar[frozenset[str]] = frozenset()
    # For a nested record: the column of its seed file that names the record that it is in.
    owner_column: ClassVar[str] = ""
    # For a nested record: the fields that tell it from the others in that record.
    key_fields: ClassVar[tuple[str, ...]] = ()

    def field_dimension(self, field: str) -> Dimension | None:
        marked = field_facts(type(self))[field].dimension
        return self.dimension_of(field) if marked == "coefficient" else marked

    def with_nested(self) -> list["Part"]:
        """This record, then those nested in it."""
        return [self, *(part for name in nested_models(type(self)) for part in getattr(self, name))]


class Record(Part):
    id: Id
    """A stable text id, the same in every installation."""


@cache
def nested_models(model: type[Part]) -> dict[str, type[Part]]:
    """The fields that hold a list of nested records, such as a series' sizes, and their models."""
    stored = (facts for name, facts in field_facts(model).items() if name not in model.derived)
    return {facts.name: facts.item_type for facts in stored if issubclass(facts.item_type, Part)}
