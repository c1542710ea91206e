"""The winner among the figures of one candidate set, and the number taken from it."""

from typing import NamedTuple

from roughdb.selection.applications import SEWAGE
from roughdb.selection.curves import tidy
from roughdb.selection.matching import CandidateSet, RankedCandidate
from roughdb.selection.ranking import FOR_DESIGN
from roughdb.selection.standings import other_flow_condition

_NOISE = 1e-9


class Verdict(NamedTuple):
    value: float
    published: float  # before any design factor
    factor: float | None
    winner: RankedCandidate
    ranked: list[RankedCandidate]  # in the plain order, which need not start with the winner
    candidates: CandidateSet  # the winner's
    overruled_by: str | None = None  # the rule that put the winner before the first in order
    # The smoother verdict that this one replaced, and what this one was for ("a new pipe").
    replaced: "Verdict | None" = None
    floor_for: str = ""

    def is_rougher_than(self, other: "Verdict") -> bool:
        return self.candidates.rougher * (self.value - other.value) > _NOISE * other.value

    @property
    def asked_for(self) -> bool:
        """Whether it was sought by source, record, basis, policy or its own jurisdiction."""
        return self.candidates.criteria.narrowed or self.candidates.standings.is_preferred(
            self.winner.rank
        )


def verdict_of(
    candidates: CandidateSet, diameter: float | None, age: float = 0.0
) -> Verdict | None:
    if not (ranked := candidates.ranked(diameter, age)):
        return None
    criteria, winner, rule = candidates.criteria, ranked[0], None
    if winner.rank.generations_up and (own := _rougher_own_figure(ranked)):
        winner, rule = own, "own_figure"
    if criteria.application in SEWAGE and (
        for_sewage := _sewage_figure(candidates, ranked, winner)
    ):
        winner, rule = for_sewage, "sewage_figure"
    if criteria.flow_computed:
        fitting = [e for e in ranked if not other_flow_condition(e.evaluation.record, criteria)]
        if winner not in fitting and (sibling := _from_the_same_source(fitting, winner)):
            winner, rule = sibling, "same_flow"
        ranked = fitting if winner in fitting else [winner, *fitting]
    return with_winner(candidates, ranked, winner, winner.evaluation.number(criteria.pick), rule)


def with_winner(
    candidates: CandidateSet,
    ranked: list[RankedCandidate],
    winner: RankedCandidate,
    published: float,
    rule: str | None,
) -> Verdict:
    factor = _design_factor(candidates) if winner.evaluation.record.basis == "lab" else None
    value = tidy(published * factor) if factor else published
    return Verdict(value, published, factor, winner, ranked, candidates, rule)


def from_best_range(usual: Verdict) -> Verdict | None:
    """The rough end of the best range, for a worn pipe that no figure describes.

    A trade's range is the last resort: it may be a rival's.
    """
    ranges = [
        each
        for each in usual.ranked
        if each.evaluation.low < each.evaluation.high and not each.evaluation.over_all_sizes
        if each is usual.winner
        or (
            each.rank.eligible and each.rank.competes and each.evaluation.record.basis in FOR_DESIGN
        )
    ]
    if not ranges:
        return None
    best = min(ranges, key=lambda each: each is not usual.winner and each.rank.trade)
    evaluation, pick = best.evaluation, usual.candidates.criteria.pick
    published = evaluation.number(pick) if pick else evaluation.rough_end
    return with_winner(usual.candidates, usual.ranked, best, published, "range")


def _rougher_own_figure(ranked: list[RankedCandidate]) -> RankedCandidate | None:
    """A trade's figure for the material itself beats an independent class figure if rougher."""
    first = ranked[0].rank
    for each in ranked:
        rank = each.rank
        if rank.generations_up < first.generations_up and rank.first_difference(first) == "trade":
            return each if rank.smoothness < first.smoothness else None
    return None


def _sewage_figure(
    candidates: CandidateSet, ranked: list[RankedCandidate], winner: RankedCandidate
) -> RankedCandidate | None:
    """A class's figure for sewage, where the material's own names no use and is no rougher."""
    if winner.evaluation.record.application in SEWAGE or candidates.standings.is_preferred(
        winner.rank
    ):
        return None
    for each in ranked:
        rank = each.rank
        if each.evaluation.record.application in SEWAGE and rank.eligible and rank.competes:
            sound = rank.basis == winner.rank.basis and not (rank.trade or rank.doubtful)
            return each if sound and rank.smoothness <= winner.rank.smoothness else None
    return None


def _from_the_same_source(
    figures: list[RankedCandidate], winner: RankedCandidate
) -> RankedCandidate | None:
    for each in figures:
        same = each.source is winner.source and each.rank.basis == winner.rank.basis
        if same and each.rank.eligible and each.rank.generations_up == winner.rank.generations_up:
            return each
    return None


def _design_factor(candidates: CandidateSet) -> float | None:
    criteria = candidates.criteria
    if criteria.kind != "manning_n":
        return None
    if criteria.design_factor or criteria.narrowed:
        return criteria.design_factor
    if candidates.standings.policy and candidates.standings.policy.design_factor:
        return candidates.standings.policy.design_factor
    default = candidates.catalogue.factor("design-factor", "default")
    return default.value or default.max
