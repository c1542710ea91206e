"""The columns of a table of sizes: one for each n typed, and one for a material."""

from dataclasses import replace
from typing import Annotated

from pydantic import Field

from roughdb import limits
from roughdb.calculations.inputs.roughness import RoughnessInput
from roughdb.schema.fields import Positive
from roughdb.schema.lists import Listed
from roughdb.selection.request import RoughnessFields
from roughdb.units.formatting import rounded

ValuesOfN = Annotated[
    tuple[Positive, ...], Field(min_length=1, max_length=limits.LISTED_SIZES), Listed
]


def columns_of(
    surface: RoughnessInput, values: tuple[float, ...] | None
) -> list[tuple[str, RoughnessInput]]:
    """Each column's heading and roughness. A material's own n comes first."""
    columns = []
    if surface.catalogued or not values:
        selection = surface.at(None).selection
        columns.append((selection.material_name if selection else "", surface))
    bare = replace(surface, fields=RoughnessFields()) if surface.catalogued else surface
    return columns + [(f"n {rounded(n, 6)}", replace(bare, number=n)) for n in values or ()]
