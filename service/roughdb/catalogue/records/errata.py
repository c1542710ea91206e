"""Misprints, and the records that can have them."""

from typing import Annotated, ClassVar, Literal

from roughdb.catalogue.records.base import Id, Part
from roughdb.catalogue.records.sources import Cited
from roughdb.catalogue.vocabulary import Evidence
from roughdb.schema.fields import AnyCase, Name, Text

ErratumStatus = Annotated[Literal["corrected", "doubtful"], AnyCase]


class Correction(Part):
    """An erratum as it is shown on the record that it touches."""

    field: Name
    """The field at fault."""
    printed: Text
    """What the document prints."""
    corrected: Text | None = None
    """What is used instead."""
    status: ErratumStatus
    """`corrected`, or `doubtful` where the right figure is not known."""
    reason: Text
    """The evidence."""


class Erratum(Correction, Cited):
    """A fault in a document: what is printed, what is used, and why."""

    records: tuple[Id, ...] = ()
    """The coefficients, equations, factors, size series or code lists that it touches."""


class Correctable(Cited):
    """A record of published numbers, which may have been misprinted."""

    derived: ClassVar[frozenset[str]] = frozenset({"errata"})

    evidence: Evidence = "one_copy"
    """How well the figure is confirmed."""
    remarks: Text | None = None
    """Anything else to know about this record."""
    errata: tuple[Correction, ...] = ()
    """Its misprints. They are edited in the errata collection."""

    @property
    def doubtful(self) -> bool:
        return any(erratum.status == "doubtful" for erratum in self.errata)
