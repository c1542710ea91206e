"""The constants, tables and ranges of a published method, read from the catalogue and cited."""

import math
from typing import Any, TypeVar, cast

from roughdb.calculations.inputs.cited_factors import citations_of, factor_value
from roughdb.catalogue.records import Factor
from roughdb.catalogue.snapshot import Catalogue, grouped
from roughdb.problems import Problem
from roughdb.units.definitions import Dimension

Constants = TypeVar("Constants", bound=tuple[float, ...])


class MethodFactors:
    """Reads factors as SI numbers, and remembers which were read."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._read: dict[str, Factor] = {}

    def _factor(self, group: str, name: str) -> Factor:
        if not self._catalogue.factor_group(group):
            detail = (
                f"Revision {self._catalogue.revision} lacks this method's constants, the factors "
                f"in the group {group}. Drop revision, or ask a curator to load the bundled data."
            )
            raise Problem("no_factor", detail)
        factor = self._catalogue.factor(group, name.replace("_", "-"))
        return self._read.setdefault(factor.id, factor)

    def value(self, group: str, name: str, dimension: Dimension = "number") -> float:
        return factor_value(self._factor(group, name), dimension)

    def values(self, group: str, *names: str) -> list[float]:
        return [self.value(group, name) for name in names]

    def constants(self, group: str, equation: type[Constants]) -> Constants:
        """An equation whose fields are named after the group's factors."""
        named: Any = equation
        return cast(Constants, named(*self.values(group, *named._fields)))

    def limits(self, group: str, name: str, dimension: Dimension = "number") -> tuple[float, float]:
        """The ends of a range. One that a curator has left out is 0 or infinity."""
        factor = self._factor(group, name)
        low, high = (
            factor_value(factor.model_copy(update={"value": end}), dimension) if end else open_end
            for end, open_end in ((factor.min, 0.0), (factor.max, math.inf))
        )
        return low, high

    @property
    def citations(self) -> tuple[str, ...]:
        """One for each document, with all the places in it that were read."""
        documents = grouped(self._read.values(), lambda one: (one.source, one.read_in))
        merged = (
            some[0].model_copy(update={"locator": "; ".join(sorted({one.locator for one in some}))})
            for some in documents.values()
        )
        return citations_of(self._catalogue, *merged)


def is_within(number: float, limits: tuple[float, float]) -> bool:
    return limits[0] * (1 - 1e-9) <= number <= limits[1] * (1 + 1e-9)
