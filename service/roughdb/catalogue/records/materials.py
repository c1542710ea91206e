"""Materials."""

from roughdb.catalogue.records.base import Id, Record
from roughdb.catalogue.vocabulary import Lining
from roughdb.schema.fields import Name, Text


class Material(Record):
    """A surface, or a heading over several. Materials form one tree."""

    name: Name
    """Its name, unique in the catalogue."""
    parent: Id | None = None
    """The more general material above it."""
    aliases: tuple[Name, ...] = ()
    """Other names that mean this material and no other."""
    ambiguous_names: tuple[Name, ...] = ()
    """Names that it shares with others ("HDPE"). Using one is refused, listing the meanings."""
    description: Text | None = None
    """What it covers. Search reads this too."""
    default_child: Id | None = None
    """The variant that answers when this general material is asked for."""
    inherits: bool = True
    """Whether its ancestors' figures are true of it."""
    helical: bool = False
    """Helically corrugated: its own figures hold only under conditions, and must be asked for."""
    corrodes: bool = False
    """Unlined iron or steel: an old pipe may not take a new pipe's figure."""
    common: bool = False
    """One of the everyday pipes, shown first."""
    lining: Lining | None = None
    """The lining that this pipe has. It answers when that lining is asked for."""
    host: Id | None = None
    """The unlined material that it is a lined form of; null if the lining serves in any pipe."""
    ages_like: Id | None = None
    """The material whose figures for old pipe stand in for its own."""
