"""What can be said of a whole register, besides its mapping."""

from typing import Annotated, Literal

from pydantic import Field

from roughdb.schema.fields import AnyCase, Name
from roughdb.schema.requests import Request
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import System

RegisterFormat = Literal["csv", "xlsx", "json", "gpkg", "geojson", "shp", "gdb"]


class RegisterOptions(Request, RoughnessFields):
    """A roughness field holds for the rows that do not state their own."""

    units: Annotated[System, AnyCase] | None = Field(
        None, description="The system of the results, si or us; by default the file's own."
    )
    material: Name | None = Field(
        None, description="The material of pipes whose own is not known. They are marked."
    )
    format: Annotated[RegisterFormat, AnyCase] | None = Field(
        None, description="The answer's format, if not that of the input. shp and gdb are zipped."
    )
    layer: Name | None = Field(None, description="The layer or worksheet, if there are several.")
