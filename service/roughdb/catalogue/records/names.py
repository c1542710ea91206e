"""What names are read with: the trade's vocabulary, and asset registers' lists of codes."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from roughdb.catalogue.records.base import Part, Record
from roughdb.catalogue.records.errata import Correctable
from roughdb.catalogue.vocabulary import Application, Lining
from roughdb.schema.fields import AnyCase, Name, Text


class NameTerm(Record):
    """Words that drawings and registers use in a material's name, and what they say."""

    role: Annotated[Literal["name", "detail", "lining", "spelling"], AnyCase]
    """They name a material; add a class, standard or use; name a lining; or spell another word."""
    phrases: tuple[Name, ...] = Field(min_length=1, max_length=500)
    """The words, where # stands for any number."""
    means: tuple[Name, ...] = ()
    """The materials that a name means or a detail fits, by id or name; a spelling's word."""
    rival: Name | None = None
    """A material that some people mean instead."""
    lining: Lining | None = None
    """The lining that the words imply."""
    application: Application | None = None
    """The use that the words imply, as "storm" and "watermain" do."""
    remarks: Text | None = None
    """Where the words are used, or why they are read so."""


class Code(Part):
    """One code of a list."""

    owner_column: ClassVar[str] = "code_list"
    key_fields: ClassVar[tuple[str, ...]] = ("code", "column")

    code: Name
    """As it stands in a register."""
    column: Annotated[Literal["material", "lining"], AnyCase] = "material"
    """Whether it is a code for the pipe's material or for its lining."""
    meaning: Name
    """Its published meaning, in English."""
    read_as: Name | None = None
    """The name or lining that it is read as; null if the catalogue has none that fits."""


class CodeList(Correctable):
    """The material codes of one standard or owner. Two lists may give a code two meanings."""

    name: Name
    """A short name."""
    codes: tuple[Code, ...] = Field(min_length=1, max_length=1000)
    """Its codes."""
