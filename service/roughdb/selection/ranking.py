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
SET_FOR_DESIGN: frozenset[Basis] = frozenset({"agency", "design"})
FOR_DESIGN: frozenset[Basis] = SET_FOR_DESIGN | {"handbook"}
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
    elsewhere: bool
    on_request: bool
    out_of_range: bool
    policy: int
    place: int
    basis: int
    doubtful: bool
    trade: bool
    generations_up: int
    other_sizes: bool
    application: int
    part_full_test: bool
    ignores_diameter: bool
    bare_range: bool
    priority: int
    distance_out_of_range: float
    smoothness: float
    id: str

    @property
    def eligible(self) -> bool:
        return not (self.not_asked_for or self.unasked_promoted or self.unasked_helical)

    @property
    def competes(self) -> bool:
        return not (self.elsewhere or self.on_request)

    def first_difference(self, other: "Rank") -> str:
        return next(compress(self._fields, map(ne, self, other)), "id")


# For each rule: why a figure won by it, and why another lost by it.
_WORDING = {
    "not_asked_for": ("", "It is not the record, source or basis that was asked for."),
    "unasked_promoted": ("", "A promoted value is used only when asked for."),
    "unasked_helical": ("", "A helical pipe's own figure is used only when asked for."),
    "elsewhere": ("that is another place's rule", "It is another place's rule."),
    "on_request": ("that is for a special case", "It is for a special case: ask for it by id."),
    "out_of_range": ("", "It was published for other sizes, ages or flow conditions."),
    "policy": ("the policy prefers its source", "The policy prefers another source."),
    "place": ("it is this place's own rule", "The place's own rule goes first."),
    "basis": (
        "design and agency values go first, then handbook, field and laboratory values",
        "It is {basis}, which ranks below the chosen basis.",
    ),
    "doubtful": ("the next best is doubtful", "An erratum marks it doubtful."),
    "trade": ("its source has no trade interest", "{source} is a trade source."),
    "generations_up": ("it is for this very material", "It is for a more general material."),
    "other_sizes": ("", "It was published for other sizes."),
    "application": ("it is for this application", "It does not name this application."),
    "part_full_test": ("it was measured in full flow", "It was measured in part-full flow."),
    "ignores_diameter": ("it varies with diameter", "It does not vary with diameter."),
    "bare_range": ("it states a value, not just a range", "It is a bare range, with no value."),
    "priority": ("its source has the higher priority", "Its source has a lower priority."),
    "distance_out_of_range": ("it is for the nearest size", "It is for sizes further from this."),
    "smoothness": ("it is the safest among equals", "It ranks the same, but is less safe."),
    "id": ("", "It ranks the same and gives the same number."),
    # The rules that overrule the order.
    "own_figure": (
        "it is for this very material, and is the rougher",
        "It is for a more general material, and is smoother than the material's own figure.",
    ),
    "sewage_figure": (
        "it is for sewage, and is no smoother",
        "It is not for sewage, and is no rougher than the figure that is.",
    ),
    "same_flow": ("it is for this flow condition", "It is for another flow condition."),
    "range": ("", "It neither states the condition nor has the best range."),
    "floor": ("", "It is smoother than the figure for a newer, better or cleaner pipe."),
}


def why_won(rule: str) -> str:
    return _WORDING[rule][0]


def why_not(rule: str, evaluation: Evaluation, source: Source) -> str:
    basis = BASIS_NAMES[evaluation.record.basis]
    return _WORDING[rule][1].format(basis=basis, source=source.display_name)
