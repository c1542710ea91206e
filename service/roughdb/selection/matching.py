"""Which figures apply to a need, and how each ranks.

A contest is everything about a need that does not depend on the size of its diameter, so that one
is worked out once and serves every pipe of that material.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from operator import attrgetter

from roughdb.catalogue.kinds import rougher_sign
from roughdb.catalogue.nominal import covers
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
    reading: Evaluation
    source: Source
    number: float  # with no `pick`
    _alternatives: dict[str, Alternative] = field(default_factory=dict)

    def as_alternative(self, winner: "RankedCandidate", pick: Pick | None) -> Alternative:
        rule = self.rank.first_difference(winner.rank)
        if rule not in self._alternatives:
            self._alternatives[rule] = Alternative(
                value=self.reading.number(pick),
                min=self.reading.low,
                max=self.reading.high,
                source_name=self.source.display_name,
                interest=self.source.interest,
                record=self.reading.record,
                why_not=why_not(rule, self.reading, self.source),
            )
        return self._alternatives[rule]


class CandidateSet:
    def __init__(self, catalogue: Catalogue, need: Criteria, asked: Material, sized: bool) -> None:
        self.catalogue = catalogue
        self.need = need
        self.sized = sized
        self.asked = asked
        self.named = named_figure(catalogue, need.record) if need.record else None
        self.variants = self._variants()
        self.material = self.variants[-1]
        self.lineage = catalogue.lineage(self.material.id)
        self._generations = {material.id: up for up, material in enumerate(self.lineage)}
        self.policy: Policy | None = catalogue.policies[need.policy] if need.policy else None
        self.of_kind = self._candidates()
        self.has_trends = any(candidate.oldest for candidate in self.of_kind)
        self.aged = bool(need.age) and self.has_trends
        self.application: Application | None = need.application
        if not need.application and need.kind == "manning_n":
            self.application = "storm"
            if not any(self._asked_for(c) and self._applies(c) for c in self.of_kind):
                self.application = None
        self.candidates = [candidate for candidate in self.of_kind if self._applies(candidate)]
        self.notes = self._notes()
        self._varying = [c for c in self.candidates if sized and c.varies]
        self._fixed = [self._entry(c, None) for c in self.candidates if c not in self._varying]
        self._size_limits = list(set(map(_sizes, self._fixed)) - {(None, None)})
        self._covering: dict[tuple[bool, ...], list[RankedCandidate]] = {}
        self._selections: dict[tuple[str, ...], Selection] = {}
        self.warnings_by_record: dict[str, tuple[Notice, ...]] = {}  # those that no size changes

    def selection(
        self, entries: list[RankedCandidate], explain: Callable[[], Selection]
    ) -> Selection:
        """Where no figure varies with size, all pipes that the same figures cover share one."""
        if self._varying or entries[0].rank.out_of_range:
            return explain()
        key = tuple([entry.rank.id for entry in entries])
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
            if figure.kind == self.need.kind
        ]
        if not self.named:
            return candidates_of(figures)
        if self.named not in figures:
            raise Problem(
                "no_coefficient",
                f"record {self.named.id} is a {self.named.kind} for {self.named.material}, not a "
                f"{self.need.kind} for {self.material.id}. Drop record, or change the others.",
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
        need, record = self.need, candidate.record
        return (
            need.record in (None, record.id)
            and need.source in (None, record.source)
            and need.basis in (None, record.basis)
        )

    def _applies(self, candidate: Candidate) -> bool:
        """Whether it passes the limits that are never stretched."""
        need, record = self.need, candidate.record
        named = record is self.named
        condition = getattr(record, "condition", None)
        if self.application and not same_application(record.application, self.application):
            return False
        if need.condition and condition != need.condition:
            return False
        if not need.condition and not named and condition not in (None, "good"):
            return False
        if not self.aged:
            return named or not candidate.youngest
        if candidate.attacks and (need.attack or not named):
            return need.attack in candidate.attacks
        return bool(candidate.oldest)

    def entries(self, diameter: float | None) -> list[RankedCandidate]:
        """The figures that apply, the best first. If any is in range, only those are."""
        inside = self._fixed_for(diameter)
        if self._varying:
            varying = [self._entry(candidate, diameter) for candidate in self._varying]
            inside = sorted(inside + [e for e in varying if not e.rank.out_of_range], key=_by_rank)
        if inside and inside[0].rank.eligible:
            return inside
        stretched = (self._entry(candidate, diameter) for candidate in self.candidates)
        usable = [entry for entry in stretched if entry.rank.eligible]
        return sorted(usable + inside, key=_by_rank) if usable else []

    def _fixed_for(self, diameter: float | None) -> list[RankedCandidate]:
        limits = self._size_limits if diameter else ()
        fits = tuple([covers(smallest, largest, diameter or 0.0) for smallest, largest in limits])
        if fits not in self._covering:
            missed = {sizes for sizes, fit in zip(limits, fits, strict=True) if not fit}
            inside = [e for e in self._fixed if not (e.rank.out_of_range or _sizes(e) in missed)]
            self._covering.setdefault(fits, sorted(inside, key=_by_rank))
        return self._covering[fits]

    def _entry(self, candidate: Candidate, diameter: float | None) -> RankedCandidate:
        need = self.need
        age = (need.age or 0.0) if self.aged else candidate.youngest
        reading = candidate.read(diameter, age, need.attack)
        record = reading.record
        source = self.catalogue.sources[record.source]
        preferred = self.policy.sources if self.policy else ()
        narrowed = need.narrowed
        number = reading.number()
        rank = Rank(
            not_asked_for=not self._asked_for(candidate),
            unasked_promoted=record.basis == "promoted"
            and not (narrowed or source.id in preferred),
            unasked_helical=self.catalogue.materials[record.material].helical and not narrowed,
            out_of_range=reading.size_used is not None
            or reading.age_used is not None
            or other_flow_condition(record, need),
            policy=preferred.index(source.id) if source.id in preferred else len(preferred),
            basis=BASIS_ORDER[record.basis],
            doubtful=candidate.doubtful,
            trade=source.interest == "trade",
            no_application=bool(self.application) and not record.application,
            generations_up=self._generations[record.material],
            ignores_diameter=self.sized and not candidate.varies,
            bare_range=reading.value is None,
            priority=source.priority,
            distance_out_of_range=abs(math.log(reading.size_used / diameter))
            if reading.size_used and diameter
            else 0.0,
            smoothness=-rougher_sign(need.kind) * number,
            id=record.id,
        )
        return RankedCandidate(rank, reading, source, number)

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


def _sizes(entry: RankedCandidate) -> tuple[float | None, float | None]:
    return entry.reading.record.diameter_min, entry.reading.record.diameter_max


def named_figure(catalogue: Catalogue, id: str) -> Coefficient | Equation:
    if found := catalogue.coefficients.get(id) or catalogue.equations.get(id):
        return found
    return catalogue.coefficients[catalogue.known_id("coefficients", id, "record")]


def same_application(stated: Application | None, wanted: Application) -> bool:
    """Storm drains and culverts count as one application, and a record that names none fits all."""
    return stated in (None, wanted) or {stated, wanted} == {"storm", "culvert"}


def other_flow_condition(record: Coefficient | Equation, need: Criteria) -> bool:
    return bool(need.flow_condition) and record.flow_condition not in (None, need.flow_condition)
