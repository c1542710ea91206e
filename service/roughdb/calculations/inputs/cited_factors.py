"""Reading the catalogue's cited factors as SI numbers, and citing them."""

from roughdb.catalogue.citations import citation
from roughdb.catalogue.records import Factor
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem
from roughdb.units.definitions import Dimension, find_unit


def factor_value(factor: Factor, dimension: Dimension = "number") -> float:
    """Its value, or else the top of its range."""
    number = factor.max if factor.value is None else factor.value
    unit = find_unit(factor.unit, dimension) if factor.unit else None
    if number is None or (not unit and (factor.unit or dimension == "velocity")):
        raise Problem(
            "no_factor",
            f"The factor {factor.id} has no value that can be read as a {dimension}. "
            "Ask a curator to correct it.",
        )
    return unit.to_si(number) if unit else number


def citations_of(catalogue: Catalogue, *factors: Factor | None) -> tuple[str, ...]:
    return tuple(dict.fromkeys(citation(catalogue, factor) for factor in factors if factor))
