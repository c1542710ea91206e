"""What can be said about a model as a whole, and about one link in a materials table."""

from datetime import date
from typing import Annotated

from pydantic import Field, field_validator

from roughdb.catalogue.thresholds import EARLIEST_YEAR, LATEST_YEAR, OLDEST_AGE
from roughdb.catalogue.vocabulary import Application, Attack, Basis, Condition, Lining, Pick
from roughdb.schema.fields import Age, Name, Positive, Whole
from roughdb.schema.requests import Request
from roughdb.selection.request import LOOKS_LIKE_A_YEAR

Year = Annotated[Whole, Field(ge=EARLIEST_YEAR, le=LATEST_YEAR)]


class ModelOptions(Request):
    """The roughness fields here are defaults, for each link whose row leaves them empty."""

    year: Year | None = Field(None, description="Age the pipes to this year, not to this one.")
    survey_year: Year | None = Field(
        None, description="The year in which the given ages were counted; by default, this one."
    )
    material: Name | None = Field(None, description="For links with no row, tag or comment to say.")
    application: Application | None = Field(
        None, description="The network's use; by default water for EPANET and storm for SWMM."
    )
    age: Age | None = Field(None, description="For links with no age or year laid of their own.")
    attack: Attack | None = Field(None, description="How hard the water attacks the iron mains.")
    condition: Condition | None = Field(None, description="The state of the links' surfaces.")
    source: Name | None = Field(None, description="Hold links to this source's figures alone.")
    basis: Basis | None = Field(None, description="Hold links to figures of this basis alone.")
    pick: Pick | None = Field(None, description="Recommend this part of each published range.")
    design_factor: Annotated[Positive, Field(ge=1, le=3)] | None = Field(
        None, description="The factor where only a laboratory n exists, from 1 to 3."
    )
    policy: Name | None = Field(None, description="Hold links to this curated policy, by its id.")
    sheet: Name | None = Field(
        None, description="The worksheet or layer that holds the materials table."
    )
    jurisdiction: Name | None = Field(
        None, description="Where the network lies, by id or name. Its own figures go first."
    )
    year_laid: Year | None = Field(None, description="In place of age.")
    lining: Lining | None = Field(None, description="For links whose row or name gives none.")
    code_list: Name | None = Field(None, description="Read materials as codes of this list.")
    id_column: Name | None = Field(
        None, description="The column of the materials table that holds the links' ids."
    )

    @field_validator("age")
    @classmethod
    def _not_a_year(cls, age: float | None) -> float | None:
        if age and age > OLDEST_AGE:
            raise ValueError(f"{age:g} {LOOKS_LIKE_A_YEAR}")
        return age

    @property
    def target_year(self) -> int:
        return self.year or date.today().year
