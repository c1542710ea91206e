"""How each figure ranks for a material, place and use, before its size and age are looked at."""

from collections.abc import Callable
from functools import lru_cache, partial

from roughdb.catalogue.records import Coefficient, Equation, Policy
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import Application
from roughdb.selection.applications import PRESSURE_KINDS, counts_as, usual_application
from roughdb.selection.curves import Candidate
from roughdb.selection.pools import pool_of
from roughdb.selection.ranking import BASIS_ORDER, FOR_DESIGN, Rank
from roughdb.selection.request import Criteria

_STANDINGS_KEPT = 2048


def standings_for(catalogue: Catalogue, criteria: Criteria, sized: bool) -> "Standings":
    shared = criteria._replace(condition=None, age=None, attack=None, pick=None, design_factor=None)
    return catalogue.derived(_cached)(shared, sized)


def _cached(catalogue: Catalogue) -> Callable[[Criteria, bool], "Standings"]:
    return lru_cache(_STANDINGS_KEPT)(partial(Standings, catalogue))


class Standings:
    def __init__(self, catalogue: Catalogue, criteria: Criteria, sized: bool) -> None:
        self._catalogue, self._criteria, self._sized = catalogue, criteria, sized
        self.pool = pool_of(catalogue, criteria.material or "", criteria.kind, criteria.record)
        self.policy: Policy | None = catalogue.policies.get(criteria.policy or "")
        self._preferred = self.policy.sources if self.policy else ()
        self._places = catalogue.places(criteria.jurisdiction)
        self._own_uses = counts_as(criteria.application) if criteria.application else ()
        self.ranks = {candidate: self._rank(candidate) for candidate in self.pool.generations}
        uses = self._uses_that_serve()
        self.for_the_use = [c for c in self.ranks if not uses or c.record.application in uses]

    def is_preferred(self, rank: Rank) -> bool:
        """Whether it is the policy's figure, or the place's own."""
        return rank.policy < len(self._preferred) or rank.place < len(self._places)

    def _rank(self, candidate: Candidate) -> Rank:
        """Its rank where it is in range and states a value."""
        criteria, record, preferred = self._criteria, candidate.record, self._preferred
        source, places = self._catalogue.sources[record.source], self._places
        asked_for = (
            criteria.record in (None, record.id)
            and criteria.source in (None, record.source)
            and criteria.basis in (None, record.basis)
        )
        sought = source.id in (criteria.source, *preferred) or record.id == criteria.record
        place, basis = source.jurisdiction, BASIS_ORDER[record.basis]
        helical = self._catalogue.materials[record.material].helical
        own_rule = place in places and not basis
        measured = record.basis not in FOR_DESIGN
        return Rank(
            not_asked_for=not asked_for,
            unasked_promoted=record.basis == "promoted" and not (criteria.narrowed or sought),
            unasked_helical=helical and not criteria.narrowed,
            elsewhere=bool(place) and not (place in places or source.general or sought),
            on_request=bool(record.__dict__.get("on_request")) and record.id != criteria.record,
            out_of_range=other_flow_condition(record, criteria) and not criteria.flow_computed,
            policy=preferred.index(source.id) if source.id in preferred else len(preferred),
            place=places.index(place) if place and own_rule else len(places),
            basis=basis,
            doubtful=candidate.doubtful,
            trade=source.interest == "trade",
            generations_up=self.pool.generations[candidate],
            other_sizes=False,
            application=self._fit(record.application),
            part_full_test=criteria.flow_computed
            and measured
            and record.flow_condition == "part_full",
            ignores_diameter=self._sized and not candidate.varies,
            bare_range=False,
            priority=source.priority,
            distance_out_of_range=0.0,
            smoothness=0.0,
            id=record.id,
        )

    def _fit(self, stated: Application | None) -> int:
        """0 if a figure names the application, 1 if it stands in for it, 2 if it names none."""
        if not self._own_uses or stated in self._own_uses:
            return 0
        return 1 if stated else 2

    def _uses_that_serve(self) -> tuple[Application | None, ...]:
        """The applications that a figure may state; empty if any will do."""
        if not self._own_uses:
            return ()
        kind, own = self._criteria.kind, (None, *self._own_uses)
        # The storm figure for n, and the water figure for fire, go before any handbook's.
        eager = kind not in PRESSURE_KINDS or "fire" in own
        for candidate, rank in self.ranks.items():
            record = candidate.record
            special = candidate.youngest or record.__dict__.get("condition")
            if record.application not in own or special or not rank.competes:
                continue
            if (record.application and not rank.basis) or (rank.eligible and not eager):
                return own
        return *own, *counts_as(usual_application(kind))


def other_flow_condition(record: Coefficient | Equation, criteria: Criteria) -> bool:
    wanted = criteria.flow_condition
    return bool(wanted) and record.flow_condition not in (None, wanted)
