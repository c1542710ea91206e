"""Publications, and the records that cite one without giving a number."""

from typing import Annotated, Literal

from pydantic import Field, ValidationInfo, field_validator

from roughdb.catalogue.records.base import Id, Record, Year
from roughdb.catalogue.vocabulary import Interest
from roughdb.schema.fields import AnyCase, Name, Text, Whole


class Source(Record):
    """A publication, or the body whose figures are quoted in one."""

    title: Text
    """The publication's title."""
    short_name: Name | None = None
    """How a sentence names it ("Chow 1959")."""
    authors: tuple[Name, ...] = ()
    """People as "Family, Given"; a body by its name."""
    publisher: Name | None = None
    """Its publisher, journal or issuing body."""
    year: Year | None = None
    """The year of publication; null if unknown."""
    form: Annotated[Literal["book", "report", "article", "web"], AnyCase] = "report"
    """The kind of publication, for citations."""
    url: Annotated[Text, Field(json_schema_extra={"format": "uri"})] | None = None
    """Where it can be read."""
    interest: Interest
    """Whose interest it speaks for."""
    promotes: tuple[Id, ...] = ()
    """The materials that a trade source sells."""
    priority: Whole = 100
    """Breaks ties in selection: the lower number wins."""
    remarks: Text | None = None
    """Cautions about it, or about the copy that was read."""
    jurisdiction: Id | None = None
    """The place that it governs. Elsewhere its figures win only when nothing else applies."""
    general: bool = False
    """Whether its figures also compete outside its jurisdiction. Its design limits never do."""

    @field_validator("url")
    @classmethod
    def _web_address(cls, url: str | None) -> str | None:
        if url and not url.startswith(("https://", "http://")):
            raise ValueError("must start with https:// or http://.")
        return url

    @property
    def display_name(self) -> str:
        return self.short_name or self.title


class Cited(Record):
    """A record that says where it comes from."""

    source: Id
    """Whose figure or statement it is."""
    read_in: Id = Field(default="", validate_default=True)
    """The document that it was read in; by default the source itself."""
    locator: Name
    """The table or section of that document."""

    @field_validator("read_in", mode="before")
    @classmethod
    def _default_to_source(cls, read_in: object, info: ValidationInfo) -> object:
        # When `source` is itself at fault, its own error is enough.
        return read_in or info.data.get("source", "unknown")


class TestProgram(Cited):
    """A series of measurements, with or without published figures."""

    name: Name
    """A short name."""
    laboratory: Name | None = None
    """Where the tests were run."""
    investigators: tuple[Name, ...] = ()
    """Who ran them."""
    year_start: Year | None = None
    """The year the work began, if stated."""
    year_end: Year | None = None
    """The year it ended or was published, if stated."""
    sponsor: Text | None = None
    """Who paid for it or commissioned it."""
    materials: tuple[Id, ...] = ()
    """The materials tested."""
    conditions: Text | None = None
    """Sizes, lengths, joints, water and flow in the tests."""
    findings: Text | None = None
    """What it found."""


class Note(Cited):
    """Guidance from a source, in our words."""

    material: Id | None = None
    """The material that it is about, with those that inherit from it."""
    topic: Annotated[Literal["guidance", "caution", "history", "helical_condition"], AnyCase] = (
        "guidance"
    )
    """`helical_condition` marks the conditions for using a helical pipe's own figures."""
    text: Text
    """The guidance."""
