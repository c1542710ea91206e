"""Reading the catalogue's cited factors as SI numbers, and citing them."""

from roughdb.catalogue.citations import citation
from roughdb.catalogue.records import Factor
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem
from roughdb.units.definitions import Dimension


def factor_value(factor: Factor, dimension: Dimension = "number") -> float:
    """Its value, or else the top of its range."""
    if (number := factor.in_si(dimension)) is None:
        detail = f"The factor {factor.id} has no value that can be read as a {dimension}."
        raise Problem("no_factor", f"{detail} Ask a curator to correct it.")
    return number


def citations_of(catalogue: Catalogue, *factors: Factor | None) -> tuple[str, ...]:
    return tuple(dict.fromkeys(citation(catalogue, factor) for factor in factors if factor))
