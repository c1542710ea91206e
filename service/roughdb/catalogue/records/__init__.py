"""The catalogue's record types. They are immutable, and their lengths are in metres."""

from roughdb.catalogue.records.base import Part as Part
from roughdb.catalogue.records.base import Record as Record
from roughdb.catalogue.records.errata import Correctable as Correctable
from roughdb.catalogue.records.errata import Correction as Correction
from roughdb.catalogue.records.errata import Erratum as Erratum
from roughdb.catalogue.records.figures import Coefficient as Coefficient
from roughdb.catalogue.records.figures import Equation as Equation
from roughdb.catalogue.records.figures import Factor as Factor
from roughdb.catalogue.records.figures import Figure as Figure
from roughdb.catalogue.records.jurisdictions import Jurisdiction as Jurisdiction
from roughdb.catalogue.records.materials import Material as Material
from roughdb.catalogue.records.names import Code as Code
from roughdb.catalogue.records.names import CodeList as CodeList
from roughdb.catalogue.records.names import NameTerm as NameTerm
from roughdb.catalogue.records.policies import Policy as Policy
from roughdb.catalogue.records.sizes import Size as Size
from roughdb.catalogue.records.sizes import SizeSeries as SizeSeries
from roughdb.catalogue.records.sources import Cited as Cited
from roughdb.catalogue.records.sources import Note as Note
from roughdb.catalogue.records.sources import Source as Source
from roughdb.catalogue.records.sources import TestProgram as TestProgram

# By the name in their routes and seed files, each before those that refer to it.
COLLECTIONS: dict[str, type[Record]] = {
    "materials": Material,
    "jurisdictions": Jurisdiction,
    "sources": Source,
    "test-programs": TestProgram,
    "coefficients": Coefficient,
    "equations": Equation,
    "notes": Note,
    "size-series": SizeSeries,
    "factors": Factor,
    "code-lists": CodeList,
    "errata": Erratum,
    "policies": Policy,
    "terms": NameTerm,
}
