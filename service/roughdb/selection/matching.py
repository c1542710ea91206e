"""Which figures apply to a request, and how each ranks.

A candidate set holds all that depends on neither the diameter's value nor the age's, so that it is
worked out once and serves every pipe of that material.
"""

import math
from bisect import insort
from dataclasses import dataclass
from operator import attrgetter

from roughdb.catalogue.kinds import KINDS
from roughdb.catalogue.nominal import covers
from roughdb.catalogue.qualifiers import QUALIFIERS
from roughdb.catalogue.records import Source
from roughdb.catalogue.snapshot import Catalogue
from roughdb.selection.answer import Alternative
from roughdb.selection.bands import Band, SizeBands
from roughdb.selection.curves import Candidate, Evaluation
from roughdb.selection.ranking import FOR_DESIGN, Rank
from roughdb.selection.request import Criteria
from roughdb.selection.standings import standings_for

_OUT_OF_RANGE, _OTHER_SIZES, _BARE_RANGE, _DISTANCE = map(
    Rank._fields.index, ("out_of_range", "other_sizes", "bare_range", "distance_out_of_range")
)
_STANDING = Rank._fields.index("basis") + 1  # the rules down to the basis
_by_rank = attrgetter("rank")


@dataclass(slots=True, eq=False)
class RankedCandidate:
    """A candidate as read for one pipe."""

    rank: Rank
    evaluation: Evaluation
    source: Source
    number: float  # with no `pick`
    candidate: Candidate
    varies: bool  # whether it was read for this pipe alone
    shown: dict[object, Alternative] | None = None  # as an alternative, by why it lost


class CandidateSet:
    """The figures for exactly these criteria: for old pipe if they have an age, else for new.

    The criteria name the material, source, policy and jurisdiction by id.
    """

    def __init__(self, catalogue: Catalogue, criteria: Criteria, sized: bool) -> None:
        self.catalogue = catalogue
        self.criteria = criteria
        self.sized = sized
        self.aged = bool(criteria.age)
        self.rougher = KINDS[criteria.kind].rougher
        self.standings = standings_for(catalogue, criteria, sized)
        self.pool, self._ranks = self.standings.pool, self.standings.ranks
        self._corrodes = catalogue.materials[criteria.material or ""].corrodes
        self.needs_attack_from = math.inf  # the age from which there is no answer without one
        self.applicable = self._for_age(self._matching())
        self.usable = [c for c in self.applicable if self._ranks[c].eligible]
        self._keep_ends = {c for c in self.applicable if sized and self._keeps_its_end(c)}
        self._varying = [
            c for c in self.applicable if self.aged or (sized and c.varies) or c in self._keep_ends
        ]
        self._fixed = [
            self._read(c, None, 0.0, varies=False)
            for c in self.applicable
            if c not in self._varying
        ]
        self._bands = SizeBands(map(_sizes, self._fixed))
        self._covering: dict[Band, list[RankedCandidate]] = {}

    def competes(self, candidate: Candidate) -> bool:
        return self._ranks[candidate].competes

    def _matching(self) -> list[Candidate]:
        """Those that pass the limits that are never stretched."""
        found, named = self.standings.for_the_use, self.pool.named
        for name, qualifier in QUALIFIERS.items():
            if matches := qualifier.matches:
                wanted = getattr(self.criteria, name)
                found = [
                    c
                    for c in found
                    if matches(c.record.__dict__.get(name), wanted) or (c is named and not wanted)
                ]
        return found

    def _for_age(self, candidates: list[Candidate]) -> list[Candidate]:
        named, attack = self.pool.named, self.criteria.attack
        if not self.aged:
            return [
                c for c in candidates if c is named or not (c.youngest or c in self.pool.borrowed)
            ]
        aged = [c for c in candidates if c.oldest]
        if attack:
            return [c for c in aged if attack in c.attacks or not c.attacks]
        plain = [c for c in aged if c is named or not c.attacks]
        trends = [c for c in aged if c not in plain and self._ranks[c].eligible]
        if not (trends := [c for c in trends if self.competes(c)]):
            return plain
        self.needs_attack_from = min(map(self._first_age, trends))
        # A figure that ignores the water's attack answers only if it is of a better standing.
        best = min(self._ranks[c][:_STANDING] for c in trends)
        return [c for c in plain if self._ranks[c][:_STANDING] < best]

    def _first_age(self, candidate: Candidate) -> float:
        """A figure for an old pipe says nothing of a younger one, unless it is iron's trend."""
        is_trend = self._corrodes and candidate.youngest < candidate.oldest
        return 0.0 if is_trend else candidate.youngest

    def _keeps_its_end(self, candidate: Candidate) -> bool:
        """Whether it goes on past its sizes, where giving way would make a step in the answer."""
        rank = self._ranks[candidate]
        if not (candidate.sizes and candidate.record.basis in FOR_DESIGN and rank.competes):
            return False
        others = (self._ranks[other] for other in self.applicable)
        return candidate.varies or any(
            other.basis == rank.basis and other.generations_up > rank.generations_up
            for other in others
            if other.competes
        )

    def ranked(self, diameter: float | None, age: float = 0.0) -> list[RankedCandidate]:
        """The figures that apply, the best first. Those out of range are there only if needed."""
        inside = self._fixed_for(diameter)
        if self._varying:
            inside, beyond = inside.copy(), False
            for candidate in self._varying:
                if not (each := self._read(candidate, diameter, age)).rank.out_of_range:
                    insort(inside, each, key=_by_rank)
                    beyond = beyond or bool(each.evaluation.size_used)
            if beyond:  # a table goes on past its sizes only to win
                inside[1:] = [each for each in inside[1:] if not each.evaluation.size_used]
        if inside and inside[0].rank.eligible and inside[0].rank.competes:
            return inside
        listed = {each.candidate for each in inside}
        stretched = [self._read(c, diameter, age) for c in self.usable if c not in listed]
        every = sorted(inside + [e for e in stretched if self._stretches(e, age)], key=_by_rank)
        return every if every and every[0].rank.eligible else []

    def _stretches(self, figure: RankedCandidate, age: float) -> bool:
        """Whether it may be used at this age, in or beyond its own."""
        if figure.evaluation.age_used is None or self.criteria.narrowed:
            return True
        return self._first_age(figure.candidate) <= age < self.needs_attack_from

    def _fixed_for(self, diameter: float | None) -> list[RankedCandidate]:
        if (band := self._bands.of(diameter)) not in self._covering:
            inside = [
                each
                for each in self._fixed
                if not each.rank.out_of_range and (not diameter or covers(*_sizes(each), diameter))
            ]
            self._covering.setdefault(band, sorted(inside, key=_by_rank))
        return self._covering[band]

    def _read(
        self, candidate: Candidate, diameter: float | None, age: float, varies: bool = True
    ) -> RankedCandidate:
        criteria = self.criteria
        evaluation = candidate.read(
            diameter, age if self.aged else candidate.youngest, criteria.attack
        )
        number, record = evaluation.number(), evaluation.record
        rank: list[object] = list(self._ranks[candidate])
        distance = 0.0
        if evaluation.size_used and diameter:
            distance = abs(math.log(evaluation.size_used / diameter))
            if candidate not in self._keep_ends:
                rank[_OUT_OF_RANGE] = True
            rank[_OTHER_SIZES] = not candidate.varies
        if evaluation.age_used is not None:
            rank[_OUT_OF_RANGE] = True
        if evaluation.value is None:
            # A table of C states a value at each size, and should not lose for having several.
            rank[_BARE_RANGE] = not (
                evaluation.over_all_sizes and criteria.kind == "hazen_williams_c"
            )
        rank[_DISTANCE:] = distance, -self.rougher * number, record.id
        source = self.catalogue.sources[record.source]
        return RankedCandidate(Rank._make(rank), evaluation, source, number, candidate, varies)


def _sizes(each: RankedCandidate) -> tuple[float | None, float | None]:
    return each.evaluation.record.diameter_min, each.evaluation.record.diameter_max
