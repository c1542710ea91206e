"""What every record shares."""

from typing import Annotated, ClassVar

from pydantic import ConfigDict, Field, StringConstraints

from roughdb.catalogue.thresholds import EARLIEST_YEAR, LATEST_YEAR
from roughdb.schema.answers import CachedOutput

Id = Annotated[str, StringConstraints(pattern=r"^[a-z0-9][a-z0-9._-]*$", max_length=120)]
Year = Annotated[int, Field(ge=EARLIEST_YEAR, le=LATEST_YEAR)]


class Part(CachedOutput):
    model_config = ConfigDict(extra="forbid")


class Record(Part):
    # Fields that a snapshot fills in from other records; they are never stored with this one.
    derived: ClassVar[frozenset[str]] = frozenset()

    id: Id
    """A stable text id, the same in every installation."""
