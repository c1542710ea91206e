"""Which figures apply to a request, and how each ranks.

A candidate set holds all that depends on neither the diameter's value nor the age's, so that it is
worked out once and serves every pipe of that material.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from operator import attrgetter
from typing import NamedTuple

from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.catalogue.nominal import covers
from roughdb.catalogue.qualifiers import QUALIFIERS, stated_qualifiers
from roughdb.catalogue.records import Coefficient, Equation, Policy, Source
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import Application
from roughdb.problems import Problem
from roughdb.selection.answer import Alternative
from roughdb.selection.applications import PRESSURE_KINDS, counts_as, usual_application
from roughdb.selection.curves import Candidate, Evaluation, ReciprocalCurve, candidates_of
from roughdb.selection.ranking import BASIS_ORDER, FOR_DESIGN, Rank
from roughdb.selection.request import Criteria

_OUT_OF_RANGE, _OTHER_SIZES, _BARE_RANGE, _DISTANCE = map(
    Rank._fields.index, ("out_of_range", "other_sizes", "bare_range", "distance_out_of_range")
)
_by_rank = attrgetter("rank")


@dataclass(slots=True, eq=False)
class RankedCandidate:
    """A candidate as read for one pipe."""

    rank: Rank
    evaluation: Evaluation
    source: Source
    number: float  # with no `pick`
    candidate: Candidate
    shown: dict[object, Alternative] = field(default_factory=dict)  # by why it lost


class Pool(NamedTuple):
    """All the figures of one kind that could bear on a material."""

    generations: dict[Candidate, int]  # how far up the material's lineage each was published
    borrowed: frozenset[Candidate]  # a like material's figures for old pipe
    named: Candidate | None


def pool_of(catalogue: Catalogue, material: str, kind: Kind, record: str | None = None) -> Pool:
    return catalogue.derived(_cached_pools)(material, kind, record)


def _cached_pools(catalogue: Catalogue) -> Callable[[str, Kind, str | None], Pool]:
    published = cache(lambda material, kind: _curves(catalogue.figures(material), kind))

    @cache
    def pool(material: str, kind: Kind, record: str | None) -> Pool:
        lineage = catalogue.lineage(material)
        found = {c: up for up, above in enumerate(lineage) for c in published(above.id, kind)}
        like = next((above.ages_like for above in lineage if above.ages_like), None)
        lenders = catalogue.lineage(like) if like in catalogue.materials and like else []
        borrowed = {
            candidate: len(lineage) + up
            for up, lender in enumerate(lenders)
            for candidate in published(lender.id, kind)
            if candidate.oldest and candidate not in found
        }
        whole = Pool(found | borrowed, frozenset(borrowed), None)
        return (
            _with_named(whole, named_figure(catalogue, record), material, kind) if record else whole
        )

    return pool


def _curves(figures: list[Coefficient | Equation], kind: Kind) -> list[Candidate]:
    curves = candidates_of(figure for figure in figures if figure.kind == kind)
    if kind == "manning_n":
        curves += map(ReciprocalCurve, candidates_of(f for f in figures if f.kind == "strickler_k"))
    return curves


def _with_named(pool: Pool, named: Coefficient | Equation, material: str, kind: Kind) -> Pool:
    """A named cell stands alone, and the rest of its trend stands aside."""
    trend = getattr(named, "trend", None)
    replaced = [
        candidate
        for candidate in pool.generations
        if candidate.record is named
        or (trend and getattr(candidate.record, "trend", None) == trend)
        if (candidate.record.material, candidate.record.kind) == (named.material, named.kind)
    ]
    if not replaced:
        raise Problem(
            "no_coefficient",
            f"record {named.id} is a {named.kind} for {named.material}, not a {kind} for "
            f"{material}. Drop record, or change the others.",
            field="record",
        )
    (alone,) = _curves([named], kind)
    others = {c: up for c, up in pool.generations.items() if c not in replaced}
    return Pool({alone: pool.generations[replaced[0]], **others}, pool.borrowed, alone)


def named_figure(catalogue: Catalogue, id: str) -> Coefficient | Equation:
    if found := catalogue.coefficients.get(id) or catalogue.equations.get(id):
        return found
    return catalogue.coefficients[catalogue.known_id("coefficients", id, "record")]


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
        self.pool = pool_of(catalogue, criteria.material or "", criteria.kind, criteria.record)
        self.policy: Policy | None = catalogue.policies.get(criteria.policy or "")
        self._places = catalogue.places(criteria.jurisdiction)
        self._ranks = {candidate: self._rank(candidate) for candidate in self.pool.generations}
        self._uses = self._uses_that_serve()
        self.needs_attack = False
        self.applicable = self._for_age([c for c in self._ranks if self._applies(c)])
        self.usable = [c for c in self.applicable if self._ranks[c].eligible]
        self._keep_ends = {c for c in self.applicable if sized and self._keeps_its_end(c)}
        self._varying = [
            c for c in self.applicable if self.aged or (sized and c.varies) or c in self._keep_ends
        ]
        self._fixed = [self._read(c, None, 0.0) for c in self.applicable if c not in self._varying]
        self._size_limits = list(set(map(_sizes, self._fixed)) - {(None, None)})
        self._covering: dict[tuple[bool, ...], list[RankedCandidate]] = {}

    def competes(self, candidate: Candidate) -> bool:
        return self._ranks[candidate].competes

    def is_preferred(self, rank: Rank) -> bool:
        """Whether it is the policy's figure, or the place's own."""
        listed = len(self.policy.sources) if self.policy else 0
        return rank.policy < listed or rank.place < len(self._places)

    def _rank(self, candidate: Candidate) -> Rank:
        """Its rank where it is in range and states a value."""
        criteria, record = self.criteria, candidate.record
        source = self.catalogue.sources[record.source]
        preferred = self.policy.sources if self.policy else ()
        asked_for = (
            criteria.record in (None, record.id)
            and criteria.source in (None, record.source)
            and criteria.basis in (None, record.basis)
        )
        sought = source.id in (criteria.source, *preferred) or record.id == criteria.record
        here, basis = source.jurisdiction in self._places, BASIS_ORDER[record.basis]
        own_uses = counts_as(criteria.application) if criteria.application else ()
        other_flow = other_flow_condition(record, criteria)
        return Rank(
            not_asked_for=not asked_for,
            unasked_promoted=record.basis == "promoted" and not (criteria.narrowed or sought),
            unasked_helical=self.catalogue.materials[record.material].helical
            and not criteria.narrowed,
            elsewhere=bool(source.jurisdiction) and not (here or source.general or sought),
            on_request=getattr(record, "on_request", False) and record.id != criteria.record,
            out_of_range=other_flow and not criteria.flow_computed,
            policy=preferred.index(source.id) if source.id in preferred else len(preferred),
            place=self._places.index(source.jurisdiction)
            if source.jurisdiction and here and not basis
            else len(self._places),
            basis=basis,
            doubtful=candidate.doubtful,
            trade=source.interest == "trade",
            generations_up=self.pool.generations[candidate],
            other_sizes=False,
            application=_fit(record.application, own_uses),
            part_full_test=criteria.flow_computed
            and record.flow_condition == "part_full"
            and record.basis not in FOR_DESIGN,
            ignores_diameter=self.sized and not candidate.varies,
            bare_range=False,
            priority=source.priority,
            distance_out_of_range=0.0,
            smoothness=0.0,
            id=record.id,
        )

    def _uses_that_serve(self) -> tuple[Application | None, ...] | None:
        """The applications that a figure may state; None if any will do."""
        use, kind = self.criteria.application, self.criteria.kind
        if not use:
            return None
        own = (None, *counts_as(use))
        # The storm figure for n, and the water figure for fire, go before any handbook's.
        eager = kind not in PRESSURE_KINDS or use == "fire"
        for candidate, rank in self._ranks.items():
            record = candidate.record
            special = candidate.youngest or getattr(record, "condition", None)
            if record.application not in own or special or not rank.competes:
                continue
            if (record.application and not rank.basis) or (rank.eligible and not eager):
                return own
        return *own, *counts_as(usual_application(kind))

    def _applies(self, candidate: Candidate) -> bool:
        """Whether it passes the limits that are never stretched."""
        record = candidate.record
        wanted = stated_qualifiers(record) if candidate is self.pool.named else {}
        wanted |= stated_qualifiers(self.criteria)
        return (self._uses is None or record.application in self._uses) and all(
            qualifier.matches(getattr(record, name, None), wanted.get(name))
            for name, qualifier in QUALIFIERS.items()
            if qualifier.matches
        )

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
        trends = [self._ranks[c] for c in aged if c not in plain]
        if not (trends := [rank for rank in trends if rank.eligible and rank.competes]):
            return plain
        # A figure that ignores the water's attack answers only if it is of a better standing.
        self.needs_attack = True
        standing = Rank._fields.index("basis") + 1
        return [c for c in plain if self._ranks[c][:standing] < min(trends)[:standing]]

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
            varying = [self._read(candidate, diameter, age) for candidate in self._varying]
            inside = sorted(inside + [e for e in varying if not e.rank.out_of_range], key=_by_rank)
            if any(each.evaluation.size_used for each in varying):
                inside[1:] = [each for each in inside[1:] if not each.evaluation.size_used]
        if inside and inside[0].rank.eligible and inside[0].rank.competes:
            return inside
        listed = {each.candidate for each in inside}
        stretched = [self._read(c, diameter, age) for c in self.usable if c not in listed]
        every = sorted(inside + [e for e in stretched if self._stretches(e, age)], key=_by_rank)
        return every if every and every[0].rank.eligible else []

    def _stretches(self, figure: RankedCandidate, age: float) -> bool:
        """A figure for an old pipe says nothing of a younger one, unless it starts a trend."""
        if (age_used := figure.evaluation.age_used) is None or self.criteria.narrowed:
            return True
        if self.needs_attack:
            return False
        candidate, material = (
            figure.candidate,
            self.catalogue.materials[self.criteria.material or ""],
        )
        return age_used < age or (material.corrodes and candidate.youngest < candidate.oldest)

    def _fixed_for(self, diameter: float | None) -> list[RankedCandidate]:
        limits = self._size_limits if diameter else ()
        fits = tuple([covers(smallest, largest, diameter or 0.0) for smallest, largest in limits])
        if fits not in self._covering:
            missed = {sizes for sizes, fit in zip(limits, fits, strict=True) if not fit}
            inside = [e for e in self._fixed if not (e.rank.out_of_range or _sizes(e) in missed)]
            self._covering.setdefault(fits, sorted(inside, key=_by_rank))
        return self._covering[fits]

    def _read(self, candidate: Candidate, diameter: float | None, age: float) -> RankedCandidate:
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
        return RankedCandidate(Rank._make(rank), evaluation, source, number, candidate)


def _fit(stated: Application | None, own_uses: tuple[Application, ...]) -> int:
    """0 if a figure names the application, 1 if it stands in for it, 2 if it names none."""
    if not own_uses or stated in own_uses:
        return 0
    return 1 if stated else 2


def _sizes(each: RankedCandidate) -> tuple[float | None, float | None]:
    return each.evaluation.record.diameter_min, each.evaluation.record.diameter_max


def other_flow_condition(record: Coefficient | Equation, criteria: Criteria) -> bool:
    wanted = criteria.flow_condition
    return bool(wanted) and record.flow_condition not in (None, wanted)
