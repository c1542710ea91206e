"""Putting a verdict into words, as a full answer. Each part is worked out when it is read."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from roughdb.catalogue.citations import citation
from roughdb.catalogue.kinds import KINDS
from roughdb.catalogue.records import Coefficient, Equation
from roughdb.schema.answers import Notice, cautions_first
from roughdb.selection import explanation, notices
from roughdb.selection.agreement import agreement, best_evidenced
from roughdb.selection.answer import Alternative, HeightSpread, Selection, Spread
from roughdb.selection.curves import tidy
from roughdb.selection.matching import RankedCandidate
from roughdb.selection.question import Question
from roughdb.selection.ranking import FOR_DESIGN, why_not
from roughdb.selection.verdicts import Verdict


class Wording:
    """What the answers to one question share, worded once."""

    def __init__(self, question: Question, of_the_name: Callable[[], tuple[Notice, ...]]) -> None:
        self.question = question
        self._of_the_name = of_the_name
        self._by_figure: dict[str, tuple[Notice, ...]] = {}

    @cached_property
    def assumptions(self) -> tuple[str, ...]:
        return tuple(explanation.assumptions(self.question))

    def value_of(self, verdict: Verdict) -> float:
        return tidy(1 / verdict.value) if self.question.kind == "strickler_k" else verdict.value

    def warnings(self, verdict: Verdict) -> tuple[Notice, ...]:
        if (key := verdict.winner.rank.id) not in self._by_figure:
            of_the_figure = notices.about_the_figure(self.question, verdict)
            self._by_figure[key] = (*self._of_the_name(), *of_the_figure)
        return self._by_figure[key]


class WordedVerdict:
    def __init__(
        self, wording: Wording, verdict: Verdict, diameter: float | None = None, age: float = 0.0
    ) -> None:
        self._wording, self._question, self._verdict = wording, wording.question, verdict
        self._diameter, self._age = diameter, age
        self._as_k = self._question.kind == "strickler_k"
        self.record = verdict.winner.evaluation.record

    @cached_property
    def figures(self) -> list[RankedCandidate]:
        """The winner, then every other figure that applies to what was asked."""
        verdict, winner = self._verdict, self._verdict.winner
        if not verdict.replaced:
            if verdict.ranked[0] is winner:
                return verdict.ranked
            return [winner, *(each for each in verdict.ranked if each is not winner)]
        others = verdict.replaced.ranked
        if verdict.candidates.criteria.application == self._question.application:
            others = others + verdict.ranked
        distinct = {winner.candidate: winner}
        for each in others:
            distinct.setdefault(each.candidate, each)
        return list(distinct.values())

    @cached_property
    def warnings(self) -> tuple[Notice, ...]:
        verdict = self._verdict
        of_the_number = notices.about_the_number(
            self._question, verdict, self.figures, self._diameter, self._age
        )
        return cautions_first((*self._wording.warnings(verdict), *of_the_number))

    @cached_property
    def spread(self) -> Spread:
        verdict = self._verdict
        evaluations = [each.evaluation for each in self.figures if self.in_spread(each)]
        if evaluations:
            low, high = min([e.low for e in evaluations]), max([e.high for e in evaluations])
        else:
            chosen, factor = verdict.winner.evaluation, verdict.factor or 1.0
            low, high = tidy(chosen.low * factor), tidy(chosen.high * factor)
        spread = HeightSpread if KINDS[self._question.kind].dimension else Spread
        return spread(**self._ends(low, high))

    def in_spread(self, figure: RankedCandidate) -> bool:
        counts = figure.rank.competes or figure is self._verdict.winner
        return counts and figure.evaluation.record.basis in FOR_DESIGN

    def _ends(self, low: float, high: float) -> dict[str, Any]:
        if self._as_k:
            low, high = tidy(1 / high), tidy(1 / low)
        return {"min": low, "max": high}

    @cached_property
    def _witness(self) -> Coefficient | Equation:
        """The best-evidenced record of this value. One that was asked for stands alone."""
        if self._question.criteria.narrowed:
            return self.record
        return best_evidenced(self._verdict.value, self.figures).evaluation.record

    @cached_property
    def citation(self) -> str:
        catalogue = self._question.catalogue
        text = citation(catalogue, self.record)
        if self._witness is self.record:
            return text
        return f"{text} The same value is in: {citation(catalogue, self._witness)}"

    @cached_property
    def selection(self) -> Selection:
        question, verdict = self._question, self._verdict
        return Selection(
            kind=question.kind,
            value=self._wording.value_of(verdict),
            material=question.material.id,
            material_name=question.material.name,
            chosen=self.record,
            source_name=verdict.winner.source.display_name,
            interest=verdict.winner.source.interest,
            design_factor=verdict.factor,
            reasons=(*self._wording.assumptions, *explanation.reasons(question, verdict)),
            citation=self.citation,
            spread=self.spread,
            alternatives=tuple([self._alternative(each) for each in self.figures[1:]]),
            notes=question.notes,
            warnings=self.warnings,
            revision=question.catalogue.revision,
            agreement=agreement(verdict.value, self.figures),
            evidence=self._witness.evidence,
            jurisdiction=question.criteria.jurisdiction,
            application=question.application,
            lining=question.lining,
        )

    def _alternative(self, figure: RankedCandidate) -> Alternative:
        key = self._rule_lost_on(figure), self._as_k
        figure.shown = figure.shown or {}
        if key not in figure.shown:
            evaluation = figure.evaluation
            number = evaluation.number(self._question.criteria.pick)
            figure.shown[key] = Alternative(
                value=tidy(1 / number) if self._as_k else number,
                **self._ends(evaluation.low, evaluation.high),
                source_name=figure.source.display_name,
                interest=figure.source.interest,
                record=evaluation.record,
                why_not=why_not(key[0], evaluation, figure.source),
                competes=figure.rank.competes,
            )
        return figure.shown[key]

    def _rule_lost_on(self, figure: RankedCandidate) -> str:
        verdict = self._verdict
        if (smoother := verdict.replaced) and figure in smoother.ranked:
            if figure is smoother.winner:
                return "floor"
            verdict = smoother
        if verdict.overruled_by and figure.rank < verdict.winner.rank:
            return verdict.overruled_by
        return figure.rank.first_difference(verdict.winner.rank)
