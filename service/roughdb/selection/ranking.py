"""The order in which figures are preferred, and the words for why one lost."""

from itertools import compress
from operator import ne
from typing import NamedTuple

from roughdb.catalogue.records import Source
from roughdb.catalogue.vocabulary import Basis
from roughdb.selection.curves import Evaluation

BASIS_ORDER: dict[Basis, int] = {
    "agency": 0,
    "design": 0,
    "handbook": 1,
    "field": 2,
    "lab": 3,
    "promoted": 4,
}
FOR_DESIGN: frozenset[Basis] = frozenset({"agency", "design", "handbook"})
BASIS_NAMES: dict[Basis, str] = {
    "agency": "an agency's design value",
    "design": "a recommended design value",
    "handbook": "a handbook value",
    "field": "a field measurement",
    "lab": "a laboratory value",
    "promoted": "a value promoted by its makers",
}


class Rank(NamedTuple):
    """The lower wins. The fields are the rules, in order."""

    not_asked_for: bool
    unasked_promoted: bool
    unasked_helical: bool
    out_of_range: bool
    policy: int
    basis: int
    doubtful: bool
    trade: bool
    no_application: bool
    generations_up: int
    ignores_diameter: bool
    bare_range: bool
    priority: int
    distance_out_of_range: float
    smoothness: float
    id: str

    @property
    def eligible(self) -> bool:
        return not (self.not_asked_for or self.unasked_promoted or self.unasked_helical)

    def first_difference(self, other: "Rank") -> str:
        return next(compress(self._fields, map(ne, self, other)), "id")


_WHY_NOT = {
    "not_asked_for": "It is not the record, source or basis that was asked for.",
    "unasked_promoted": "A promoted value is used only when asked for.",
    "unasked_helical": "A helical pipe's own figure is used only when asked for.",
    "out_of_range": "It was published for other sizes, ages or flow conditions.",
    "policy": "The policy prefers another source.",
    "doubtful": "An erratum marks it doubtful.",
    "no_application": "It names no application, and the chosen figure names this one.",
    "generations_up": "It is for a more general material.",
    "ignores_diameter": "It does not vary with diameter, and the chosen figure does.",
    "bare_range": "It is a bare range, and the chosen figure states a value.",
    "priority": "Its source has a lower priority.",
    "distance_out_of_range": "It was published for sizes further from this one.",
    "smoothness": "It ranks the same, but is less safe for capacity.",
    "id": "It ranks the same and gives the same number.",
}

WON_BY = {
    "policy": "the policy prefers its source",
    "basis": "design and agency values go first, then handbook, field and laboratory values",
    "doubtful": "the next best is doubtful",
    "trade": "its source has no trade interest",
    "no_application": "it is for this application",
    "generations_up": "it is for this very material",
    "ignores_diameter": "it varies with diameter",
    "bare_range": "it states a value, not just a range",
    "priority": "its source has the higher priority",
    "distance_out_of_range": "it was published for the nearest size",
    "smoothness": "it is the safest for capacity among equals",
}


def why_not(rule: str, reading: Evaluation, source: Source) -> str:
    if rule == "basis":
        return f"It is {BASIS_NAMES[reading.record.basis]}, which ranks below the chosen basis."
    if rule == "trade":
        return f"{source.display_name} is a trade source."
    return _WHY_NOT[rule]
