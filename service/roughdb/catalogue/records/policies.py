"""Agencies' standards."""

from typing import Annotated

from pydantic import Field

from roughdb.catalogue.records.base import Id, Record
from roughdb.schema.fields import Name, Positive, Text


class Policy(Record):
    """An agency's standard: which sources it prefers, and its design factor."""

    name: Name
    """A short name."""
    description: Text | None = None
    """Who follows it, and for what."""
    sources: tuple[Id, ...] = ()
    """Preferred sources, best first. They go ahead of every other rule of selection."""
    design_factor: Annotated[Positive, Field(ge=1, le=3)] | None = None
    """The factor on a laboratory n."""
