"""The catalogue's record types. They are immutable, and their lengths are in metres."""

from roughdb.catalogue.kinds import Kind
from roughdb.catalogue.records.base import Id, Part, Record, Year
from roughdb.catalogue.records.errata import Correctable, Correction, Erratum, ErratumStatus
from roughdb.catalogue.records.figures import Coefficient, Equation, Factor, Figure
from roughdb.catalogue.records.materials import Material
from roughdb.catalogue.records.policies import Policy
from roughdb.catalogue.records.sizes import Size, SizeSeries
from roughdb.catalogue.records.sources import Cited, Note, Source, TestProgram
from roughdb.catalogue.vocabulary import (
    Application,
    Attack,
    Basis,
    Condition,
    Evidence,
    FlowCondition,
    Interest,
)
from roughdb.schema.answers import CachedOutput
from roughdb.schema.fields import (
    Age,
    AnyCase,
    Area,
    CoefficientOut,
    Count,
    InputUnit,
    Length,
    Name,
    NonNegative,
    Positive,
    Text,
    Whole,
)
from roughdb.units.definitions import Dimension, System, unit_named
from roughdb.units.parsing import QuantityError, read_quantity

__all__ = [
    "COLLECTIONS",
    "Age",
    "AnyCase",
    "Application",
    "Area",
    "Attack",
    "Basis",
    "CachedOutput",
    "Cited",
    "Coefficient",
    "CoefficientOut",
    "Condition",
    "Correctable",
    "Correction",
    "Count",
    "Dimension",
    "Equation",
    "Erratum",
    "ErratumStatus",
    "Evidence",
    "Factor",
    "Figure",
    "FlowCondition",
    "Id",
    "InputUnit",
    "Interest",
    "Kind",
    "Length",
    "Material",
    "Name",
    "NonNegative",
    "Note",
    "Part",
    "Policy",
    "Positive",
    "QuantityError",
    "Record",
    "Size",
    "SizeSeries",
    "Source",
    "System",
    "TestProgram",
    "Text",
    "Whole",
    "Year",
    "read_quantity",
    "unit_named",
]

# By the name in their routes and seed files, each before those that refer to it.
COLLECTIONS: dict[str, type[Record]] = {
    "materials": Material,
    "sources": Source,
    "test-programs": TestProgram,
    "coefficients": Coefficient,
    "equations": Equation,
    "notes": Note,
    "size-series": SizeSeries,
    "factors": Factor,
    "errata": Erratum,
    "policies": Policy,
}
