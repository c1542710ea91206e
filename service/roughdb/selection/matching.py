"""Which figures apply to a request, and how each ranks.

A candidate set holds all that does not depend on the diameter's value, so that it is worked out
once and serves every pipe of that material.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from operator import attrgetter

from roughdb.catalogue.kinds import KINDS
from roughdb.catalogue.nominal import covers
from roughdb.catalogue.qualifiers import QUALIFIERS, stated_qualifiers
from roughdb.catalogue.records import Coefficient, Equation, Material, Note, Policy, Source
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import Application, Pick
from roughdb.problems import Problem
from roughdb.schema.answers import Notice
from roughdb.selection.answer import Alternative, Selection
from roughdb.selection.curves import Candidate, Evaluation, candidates_of
from roughdb.selection.ranking import BASIS_ORDER, Rank, why_not
from roughdb.selection.request import Criteria


@dataclass(slots=True)
class RankedCandidate:
    """A candidate as read for one pipe."""

    rank: Rank
    evaluation: Evaluation
    source: Source
    number: float  # with no `pick`
    _alternatives: dict[str, Alternative] = field(default_factory=dict)

    def as_alternative(self, winner: "RankedCandidate", pick: Pick | None) -> Alternative:
        rule = self.rank.first_difference(winner.rank)
        if rule not in self._alternatives:
            self._alternatives[rule] = Alternative(
                value=self.evaluation.number(pick),
                min=self.evaluation.low,
                max=self.evaluation.high,
                source_name=self.source.display_name,
                interest=self.source.interest,
                record=self.evaluation.record,
                why_not=why_not(rule, self.evaluation, self.source),
            )
        return self._alternatives[rule]


class CandidateSet:
    def __init__(
        self, catalogue: Catalogue, criteria: Criteria, asked: Material, sized: bool
    ) -> None:
        self.catalogue = catalogue
        self.criteria = criteria
        self.sized = sized
        self.asked = asked
        self.named = named_figure(catalogue, criteria.record) if criteria.record else None
        self.variants = self._variants()
        self.material = self.variants[-1]
        self.lineage = catalogue.lineage(self.material.id)
        self._generations = {material.id: up for up, material in enumerate(self.lineage)}
        self.policy: Policy | None = (
            catalogue.policies[criteria.policy] if criteria.policy else None
        )
        self.of_kind = self._candidates()
        self.has_trends = any(candidate.oldest for candidate in self.of_kind)
        self.aged = bool(criteria.age) and self.has_trends
        self.lacks_ageing = bool(criteria.age) and not self.aged and self.material.corrodes
        self.application: Application | None = criteria.application
        if not criteria.application and criteria.kind == "manning_n":
            self.application = "storm"
            if not any(self._asked_for(c) and self._applies(c) for c in self.of_kind):
                self.application = None
        self.applicable = [candidate for candidate in self.of_kind if self._applies(candidate)]
        self.notes = self._notes()
        self._varying = [c for c in self.applicable if sized and c.varies]
        self._fixed = [self._evaluate(c, None) for c in self.applicable if c not in self._varying]
        self._size_limits = list(set(map(_sizes, self._fixed)) - {(None, None)})
        self._covering: dict[tuple[bool, ...], list[RankedCandidate]] = {}
        self._selections: dict[tuple[str, ...], Selection] = {}
        self.warnings_by_record: dict[str, tuple[Notice, ...]] = {}  # those that no size changes

    def selection(
        self, ranked: list[RankedCandidate], explain: Callable[[], Selection]
    ) -> Selection:
        """Where no figure varies with size, all pipes that the same figures cover share one."""
        if self._varying or ranked[0].rank.out_of_range:
            return explain()
        key = tuple([each.rank.id for each in ranked])
        return self._selections.get(key) or self._selections.setdefault(key, explain())

    def _variants(self) -> list[Material]:
        """The material asked for, then each child that stands in for it."""
        if self.named:
            line = self.catalogue.ancestry(self.named.material)
            if self.asked in line[1:]:
                return [self.asked, line[0]]
        line = [self.asked]
        while child := self.catalogue.materials.get(line[-1].default_child or ""):
            if child in line or (self.named and self.named.material == line[-1].id):
                break
            line.append(child)
        return line

    def _candidates(self) -> list[Candidate]:
        figures = [
            figure
            for material in self.lineage
            for figure in self.catalogue.figures(material.id)
            if figure.kind == self.criteria.kind
        ]
        if not self.named:
            return candidates_of(figures)
        if self.named not in figures:
            raise Problem(
                "no_coefficient",
                f"record {self.named.id} is a {self.named.kind} for {self.named.material}, not a "
                f"{self.criteria.kind} for {self.material.id}. Drop record, or change the others.",
                field="record",
            )
        # A named cell stands alone, and the rest of its trend stands aside.
        trend = getattr(self.named, "trend", None)
        others = [
            figure
            for figure in figures
            if figure is not self.named and not (trend and getattr(figure, "trend", None) == trend)
        ]
        return [*candidates_of([self.named]), *candidates_of(others)]

    def _asked_for(self, candidate: Candidate) -> bool:
        criteria, record = self.criteria, candidate.record
        return (
            criteria.record in (None, record.id)
            and criteria.source in (None, record.source)
            and criteria.basis in (None, record.basis)
        )

    def _applies(self, candidate: Candidate) -> bool:
        """Whether it passes the limits that are never stretched."""
        criteria, record = self.criteria, candidate.record
        named = record is self.named
        wanted = stated_qualifiers(record) if named else {}
        wanted |= stated_qualifiers(criteria) | {"application": self.application}
        for name, qualifier in QUALIFIERS.items():
            matches = qualifier.matches
            if matches and not matches(getattr(record, name, None), wanted.get(name)):
                return False
        if not self.aged:
            return named or not candidate.youngest
        if candidate.attacks and (criteria.attack or not named):
            return criteria.attack in candidate.attacks
        return bool(candidate.oldest)

    def ranked(self, diameter: float | None) -> list[RankedCandidate]:
        """The figures that apply, the best first. If any is in range, only those are."""
        inside = self._fixed_for(diameter)
        if self._varying:
            varying = [self._evaluate(candidate, diameter) for candidate in self._varying]
            inside = sorted(inside + [e for e in varying if not e.rank.out_of_range], key=_by_rank)
        if inside and inside[0].rank.eligible:
            return inside
        stretched = (self._evaluate(candidate, diameter) for candidate in self.applicable)
        usable = [each for each in stretched if each.rank.eligible]
        return sorted(usable + inside, key=_by_rank) if usable else []

    def _fixed_for(self, diameter: float | None) -> list[RankedCandidate]:
        limits = self._size_limits if diameter else ()
        fits = tuple([covers(smallest, largest, diameter or 0.0) for smallest, largest in limits])
        if fits not in self._covering:
            missed = {sizes for sizes, fit in zip(limits, fits, strict=True) if not fit}
            inside = [e for e in self._fixed if not (e.rank.out_of_range or _sizes(e) in missed)]
            self._covering.setdefault(fits, sorted(inside, key=_by_rank))
        return self._covering[fits]

    def _evaluate(self, candidate: Candidate, diameter: float | None) -> RankedCandidate:
        criteria = self.criteria
        age = (criteria.age or 0.0) if self.aged else candidate.youngest
        evaluation = candidate.read(diameter, age, criteria.attack)
        record = evaluation.record
        source = self.catalogue.sources[record.source]
        preferred = self.policy.sources if self.policy else ()
        narrowed = criteria.narrowed
        number = evaluation.number()
        rank = Rank(
            not_asked_for=not self._asked_for(candidate),
            unasked_promoted=record.basis == "promoted"
            and not (narrowed or source.id in preferred),
            unasked_helical=self.catalogue.materials[record.material].helical and not narrowed,
            out_of_range=evaluation.size_used is not None
            or evaluation.age_used is not None
            or other_flow_condition(record, criteria),
            policy=preferred.index(source.id) if source.id in preferred else len(preferred),
            basis=BASIS_ORDER[record.basis],
            doubtful=candidate.doubtful,
            trade=source.interest == "trade",
            no_application=bool(self.application) and not record.application,
            generations_up=self._generations[record.material],
            ignores_diameter=self.sized and not candidate.varies,
            bare_range=evaluation.value is None,
            priority=source.priority,
            distance_out_of_range=abs(math.log(evaluation.size_used / diameter))
            if evaluation.size_used and diameter
            else 0.0,
            smoothness=-KINDS[criteria.kind].rougher * number,
            id=record.id,
        )
        return RankedCandidate(rank, evaluation, source, number)

    def _notes(self) -> tuple[Note, ...]:
        root = self.catalogue.ancestry(self.material.id)[-1]
        about = dict.fromkeys(material.id for material in [*self.lineage, root])
        return tuple(
            note
            for id in about
            for note in self.catalogue.notes_on(id)
            if note.topic != "helical_condition" or self.material.helical
        )


_by_rank = attrgetter("rank")


def _sizes(each: RankedCandidate) -> tuple[float | None, float | None]:
    return each.evaluation.record.diameter_min, each.evaluation.record.diameter_max


def named_figure(catalogue: Catalogue, id: str) -> Coefficient | Equation:
    if found := catalogue.coefficients.get(id) or catalogue.equations.get(id):
        return found
    return catalogue.coefficients[catalogue.known_id("coefficients", id, "record")]


def other_flow_condition(record: Coefficient | Equation, criteria: Criteria) -> bool:
    return bool(criteria.flow_condition) and record.flow_condition not in (
        None,
        criteria.flow_condition,
    )
