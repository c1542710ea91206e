"""The places whose rules a source can state."""

from roughdb.catalogue.records.base import Id, Record
from roughdb.schema.fields import Name


class Jurisdiction(Record):
    """A country, state or city. Its sources' figures and design limits go first in it."""

    name: Name
    """Its name, unique among the jurisdictions."""
    parent: Id | None = None
    """The place that contains it."""
    aliases: tuple[Name, ...] = ()
    """Its other names."""
