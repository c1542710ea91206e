"""Standard sizes."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from roughdb.catalogue.records.base import Part
from roughdb.catalogue.records.errata import Correctable
from roughdb.schema.fields import AnyCase, Area, Length, Name
from roughdb.units.definitions import System


class Size(Part):
    """A standard size: a diameter, or the span and rise of an ellipse or arch."""

    owner_column: ClassVar[str] = "series"

    label: Name
    """How it is ordered ("24 in")."""
    diameter: Length | None = None
    """Of a circular pipe."""
    width: Length | None = None
    """The span of an ellipse or arch."""
    height: Length | None = None
    """The rise of an ellipse or arch."""
    area: Area | None = None
    """Its published area when full."""
    hydraulic_radius: Length | None = None
    """Its published hydraulic radius when full."""
    doubtful: bool = False
    """Whether an erratum casts doubt on its published figures."""


class SizeSeries(Correctable):
    """The sizes in which pipe is made."""

    name: Name
    """A short name."""
    shape: Annotated[Literal["circular", "elliptical", "arch"], AnyCase] = "circular"
    """The shape of its pipes."""
    default_for: Annotated[System, AnyCase] | None = None
    """The system of units in which it is the default series."""
    sizes: tuple[Size, ...] = Field(min_length=1, max_length=1000)
    """Its sizes."""
