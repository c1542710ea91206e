"""Standard sizes."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from roughdb.catalogue.records.base import Id, Part
from roughdb.catalogue.records.errata import Correctable
from roughdb.schema.fields import AnyCase, Area, Length, Name, Positive
from roughdb.units.definitions import System


class Size(Part):
    """A standard size: a pipe's diameters, or the span and rise of another shape."""

    owner_column: ClassVar[str] = "series"
    key_fields: ClassVar[tuple[str, ...]] = ("label",)

    label: Name
    """How it is ordered ("24 in")."""
    diameter: Length | None = None
    """The bore of a circular pipe; null if the series leaves the wall to be chosen by SDR."""
    width: Length | None = None
    """The span of an ellipse, arch or box."""
    height: Length | None = None
    """The rise of an ellipse, arch or box."""
    area: Area | None = None
    """Its published area when full."""
    hydraulic_radius: Length | None = None
    """Its published hydraulic radius when full."""
    doubtful: bool = False
    """Whether an erratum casts doubt on its published figures."""
    nominal: Length | None = None
    """The size that a circular pipe is sold as; null if that is its bore."""
    outside_diameter: Length | None = None
    """Of a circular pipe."""
    sdr: Positive | None = None
    """The dimension ratio that it is sold as: outside diameter over least wall."""

    @property
    def sold_as(self) -> float:
        """Its nominal size, by which coefficients are looked up; 0 if it is not circular."""
        return self.nominal or self.diameter or 0.0


class SizeSeries(Correctable):
    """The sizes in which pipe is made."""

    name: Name
    """A short name."""
    shape: Annotated[Literal["circular", "elliptical", "arch", "box"], AnyCase] = "circular"
    """The shape of its pipes."""
    default_for: Annotated[System, AnyCase] | None = None
    """The system of units in which it is the default series."""
    sizes: tuple[Size, ...] = Field(min_length=1, max_length=1000)
    """Its sizes."""
    materials: tuple[Id, ...] = ()
    """The materials that are made in it; empty if it is for any."""
    jurisdiction: Id | None = None
    """The place in which it is the default series."""
