"""Answering for an age, a condition and a use, so that a worse pipe is never the smoother.

The figures for old, worn and foul pipe come from other sources than those for new pipe, and need
not be rougher. So each answer is compared with those for the next better cases, its floors.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from typing import Any

from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import CONDITIONS, Condition
from roughdb.selection.applications import CLEAN, PRESSURE_KINDS, SEWAGE
from roughdb.selection.curves import between
from roughdb.selection.matching import CandidateSet
from roughdb.selection.request import Criteria
from roughdb.selection.verdicts import Verdict, from_best_range, verdict_of, with_winner

WORN: tuple[Condition, ...] = ("fair", "bad")
_CASES_KEPT = 4096
_JUST_UNDER = 1 - 1e-9
_USE_NAMES = {"storm": "storm water", "water": "clean water"}


def case_for(catalogue: Catalogue, criteria: Criteria, sized: bool) -> "Case":
    return catalogue.derived(_cached_cases)(criteria, sized)


def _cached_cases(catalogue: Catalogue) -> Callable[[Criteria, bool], "Case"]:
    return lru_cache(_CASES_KEPT)(partial(Case, catalogue))


class Case:
    """One material in one use and condition, new or old, at any diameter and age."""

    def __init__(self, catalogue: Catalogue, criteria: Criteria, sized: bool) -> None:
        self.criteria = criteria
        self.candidates = CandidateSet(catalogue, criteria, sized)
        self.corrodes = catalogue.materials[criteria.material or ""].corrodes
        self._neighbours: dict[tuple[Any, ...], Case] = {}
        self._last: tuple[object, Verdict | None] = (None, None)

    def but(self, **changes: Any) -> "Case":
        """The case that differs from this in the given criteria."""
        if (key := tuple(changes.items())) not in self._neighbours:
            catalogue, sized = self.candidates.catalogue, self.candidates.sized
            self._neighbours[key] = case_for(catalogue, self.criteria._replace(**changes), sized)
        return self._neighbours[key]

    @cached_property
    def new(self) -> "Case":
        return self.but(age=None, attack=None)

    @cached_property
    def usual(self) -> "Case":
        """The case with no condition named."""
        return self.but(condition=None)

    @property
    def needs_age_when_bad(self) -> bool:
        """Tubercles make iron many times rougher, which no range for new pipe allows for."""
        return self.corrodes and self.criteria.kind in PRESSURE_KINDS

    def verdict(self, diameter: float | None, age: float = 0.0) -> Verdict | None:
        # Floors share floors of their own, so the same question comes several times running.
        asked, verdict = self._last
        if asked != (diameter, age):
            verdict = self._with_floors(diameter, age)
            self._last = (diameter, age), verdict
        return verdict

    def _with_floors(self, diameter: float | None, age: float) -> Verdict | None:
        own = self._for_old_pipe(diameter, age) if age else self._for_condition(diameter)
        if not own or self._is_as_asked(own):
            return own
        verdict = own
        for floor, what in self._floors(own, diameter, age):
            counts = floor and (floor.winner.rank.competes or not own.winner.rank.competes)
            if floor and counts and floor.is_rougher_than(verdict):
                verdict = floor._replace(replaced=own.replaced or own, floor_for=what)
        return verdict

    def _is_as_asked(self, verdict: Verdict) -> bool:
        """A figure that was sought, and is for just this case, is given as published."""
        return verdict.candidates is self.candidates and verdict.asked_for

    def _floors(
        self, own: Verdict, diameter: float | None, age: float
    ) -> Iterator[tuple[Verdict | None, str]]:
        condition = self.criteria.condition
        if age:
            new = self.new.verdict(diameter)
            if not new and condition == "bad":
                new = self.new.but(condition="fair").verdict(diameter)
            yield new, "a worn pipe of any age" if condition in WORN else "a new pipe"
            for younger in self._turning_ages:
                if younger < age:
                    yield self._aged(diameter, younger), "a younger pipe"
        if condition:
            usual = self.usual.verdict(diameter, age)
            if usual and (condition in WORN or self._holds_however_good(usual, own)):
                yield usual, "a pipe of no stated condition"
            if at := CONDITIONS.index(condition):
                better = self.but(condition=CONDITIONS[at - 1])
                yield better.verdict(diameter, age), f"{CONDITIONS[at - 1]} condition"
        if self.criteria.application in SEWAGE and not own.asked_for:
            for use in CLEAN:
                yield self.but(application=use).verdict(diameter, age), _USE_NAMES[use]

    def _holds_however_good(self, usual: Verdict, own: Verdict) -> bool:
        """Slime grows on the best pipe, and a class's good figure is no match for its own."""
        is_nearer = usual.winner.rank.generations_up < own.winner.rank.generations_up
        return is_nearer or self.criteria.application in SEWAGE

    def _for_condition(self, diameter: float | None) -> Verdict | None:
        stated, condition = verdict_of(self.candidates, diameter), self.criteria.condition
        if not condition or not (usual := self.usual.verdict(diameter)):
            return stated
        if stated and usual.winner.rank.competes and not self._may_answer(stated):
            stated = None
        if condition in WORN:
            if stated or (condition == "bad" and self.needs_age_when_bad):
                return stated
            return self._from_a_range(diameter) or usual
        preferred = usual.candidates.standings.is_preferred
        if preferred(usual.winner.rank) and not (stated and preferred(stated.winner.rank)):
            return usual
        if not stated and condition == "best":
            good = verdict_of(self.but(condition="good").candidates, diameter)
            stated = good if good and usual.is_rougher_than(good) else None
        return stated or usual

    def _may_answer(self, verdict: Verdict) -> bool:
        return verdict.winner.rank.competes or bool(self.criteria.source or self.criteria.record)

    def _from_a_range(self, diameter: float | None) -> Verdict | None:
        """By the best range for the usual pipe or, for a bad one, by the fair figure's own."""
        plain = verdict_of(self.usual.candidates, diameter)
        ranged = plain and from_best_range(plain)
        fair = verdict_of(self.but(condition="fair").candidates, diameter)
        if fair and self._may_answer(fair) and (worse := from_best_range(fair)):
            return ranged if ranged and ranged.is_rougher_than(worse) else worse
        return ranged

    def _for_old_pipe(self, diameter: float | None, age: float) -> Verdict | None:
        condition = self.criteria.condition
        aged = self._aged(diameter, age)
        if aged and (self._may_answer(aged) or (self.corrodes and not condition)):
            return aged
        if condition and (aged := self.usual.verdict(diameter, age)) and allows_for_age(aged):
            return aged
        if age >= self.usual.candidates.needs_attack_from:
            return None
        new = self.new.verdict(diameter)
        if not new or not self.corrodes:
            return new or aged
        # A worn condition describes old iron, but for C and height only a figure for it does.
        described = not self.needs_age_when_bad or states_condition(new)
        return new if condition in WORN and described else None

    def _aged(self, diameter: float | None, age: float) -> Verdict | None:
        """By the figures for old pipe alone. A trend that starts late is joined to the new pipe."""
        verdict = verdict_of(self.candidates, diameter, age)
        if not verdict or (first := verdict.winner.evaluation.age_used or 0.0) <= age:
            return verdict
        winner = verdict.winner
        if winner.candidate.oldest == first or not (new := self.new.verdict(diameter)):
            return verdict
        start = winner.evaluation._replace(value=new.value, low=new.value, high=new.value)
        joined = between(start, winner.evaluation, age / first, winner.evaluation.record)
        young = replace(winner, evaluation=joined, number=joined.number(), shown=None)
        ranked = [young if each is winner else each for each in verdict.ranked]
        return with_winner(self.candidates, ranked, young, joined.number(self.criteria.pick), None)

    @cached_property
    def _turning_ages(self) -> list[float]:
        """The ages at which one figure for old pipe may give way to another."""
        rivals = [c for c in self.candidates.usable if self.candidates.competes(c)]
        ages = {age for c in rivals for age in (c.youngest * _JUST_UNDER, c.oldest) if age}
        return sorted(ages) if len(rivals) > 1 else []


def allows_for_age(verdict: Verdict) -> bool:
    """Whether a figure for old pipe gave the verdict, or was weighed in it."""
    return any(each.candidates.aged for each in (verdict, verdict.replaced) if each)


def states_condition(verdict: Verdict) -> bool:
    """Whether a figure for the worn pipe gave the verdict, or was weighed in it."""
    records = (each.winner.evaluation.record for each in (verdict, verdict.replaced) if each)
    return any(getattr(record, "condition", None) in WORN for record in records)
