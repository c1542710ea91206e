"""A chosen value. Its full answer is built only when asked for.

Where figures vary with size or age, every pipe has its own numbers. But reasons and warnings show
numbers to four figures, so pipes whose numbers read alike share one wording, and the exact numbers
are put into a copy of it.
"""

import math
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property

from roughdb.catalogue.records import Coefficient, Equation, Material, Source
from roughdb.catalogue.snapshot import Catalogue
from roughdb.schema.answers import Notice
from roughdb.selection.answer import Selection, Spread
from roughdb.selection.curves import Evaluation, as_shown
from roughdb.selection.matching import RankedCandidate
from roughdb.selection.verdicts import Verdict
from roughdb.selection.wording import WordedVerdict, Wording

_WORDINGS_KEPT = 4096


class Choice:
    """The value for one pipe, with its record, source and material."""

    __slots__ = ("_age", "_diameter", "_selection", "_verdict", "_worded", "_wording", "value")

    def __init__(
        self, wording: Wording, verdict: Verdict, diameter: float | None, age: float
    ) -> None:
        self._wording, self._verdict, self._diameter, self._age = wording, verdict, diameter, age
        self._worded: WordedVerdict | None = None
        self._selection: Selection | None = None
        self.value = wording.value_of(verdict)

    @property
    def record(self) -> Coefficient | Equation:
        return self._verdict.winner.evaluation.record

    @property
    def source(self) -> Source:
        return self._verdict.winner.source

    @property
    def material(self) -> Material:
        return self._wording.question.material

    @property
    def design_factor(self) -> float | None:
        return self._verdict.factor

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return self._words().warnings

    @property
    def citation(self) -> str:
        return self._words().citation

    @property
    def spread(self) -> Spread:
        words = self._words()
        return words.spread_of(self._verdict) if isinstance(words, _Shared) else words.spread

    @property
    def selection(self) -> Selection:
        if not self._selection:
            words = self._words()
            self._selection = (
                words.selection_of(self._verdict) if isinstance(words, _Shared) else words.selection
            )
        return self._selection

    def _words(self) -> WordedVerdict:
        if not self._worded:
            self._worded = _shared(self._wording, self._verdict) or WordedVerdict(
                self._wording, self._verdict, self._diameter, self._age
            )
        return self._worded


def _shared(wording: Wording, verdict: Verdict) -> "_Shared | None":
    """The wording of all verdicts that read like this one; None if it says anything of its own."""
    question, winner = wording.question, verdict.winner
    if verdict.replaced or verdict.factor or winner is not verdict.ranked[0]:
        return None
    if question.criteria.condition or question.criteria.pick or question.kind == "strickler_k":
        return None
    if winner.evaluation.size_used or winner.evaluation.age_used is not None:
        return None
    key = (wording, *[_as_printed(e.evaluation) if e.varies else e for e in verdict.ranked])
    kept = question.catalogue.derived(_wordings)
    if not (found := kept.get(key)):
        if len(kept) >= _WORDINGS_KEPT:
            kept.clear()
        found = kept[key] = _Shared(wording, verdict)
    return found


def _wordings(catalogue: Catalogue) -> dict[Hashable, "_Shared"]:
    return {}


def _as_printed(evaluation: Evaluation) -> Hashable:
    record, value, low, high = evaluation[:4]
    numbers = f"{low:.4g}" if low == high else f"{low:.4g} {value or 0:.4g} {high:.4g}"
    return record.id, numbers, value is None, evaluation[4:]


def _rounded(figure: RankedCandidate) -> RankedCandidate:
    exact = figure.evaluation
    evaluation = exact._replace(
        value=exact.value and as_shown(exact.value),
        low=as_shown(exact.low),
        high=as_shown(exact.high),
    )
    return replace(figure, evaluation=evaluation, number=evaluation.number(), shown=None)


class _Shared(WordedVerdict):
    """A verdict worded with its varying numbers rounded."""

    def __init__(self, wording: Wording, exact: Verdict) -> None:
        ranked = [_rounded(each) if each.varies else each for each in exact.ranked]
        value = ranked[0].number
        rounded = exact._replace(value=value, published=value, winner=ranked[0], ranked=ranked)
        super().__init__(wording, rounded)
        self._varying = [at for at, each in enumerate(ranked) if each.varies]

    @cached_property
    def _spread_parts(self) -> tuple[float, float, list[int]]:
        """The ends that the fixed figures give, and the places of the others that count."""
        counted = [at for at, each in enumerate(self.figures) if self.in_spread(each)] or [0]
        fixed = [self.figures[at].evaluation for at in counted if at not in self._varying]
        low = min((each.low for each in fixed), default=math.inf)
        high = max((each.high for each in fixed), default=0.0)
        return low, high, [at for at in counted if at in self._varying]

    def spread_of(self, exact: Verdict) -> Spread:
        low, high, varying = self._spread_parts
        for at in varying:
            evaluation = exact.ranked[at].evaluation
            low, high = min(low, evaluation.low), max(high, evaluation.high)
        spread = self.spread
        return (
            spread if (low, high) == (spread.min, spread.max) else spread.revised(min=low, max=high)
        )

    def selection_of(self, exact: Verdict) -> Selection:
        selection = self.selection
        if not self._varying:
            return selection
        alternatives = list(selection.alternatives)
        for at in filter(None, self._varying):
            figure = exact.ranked[at]
            alternatives[at - 1] = alternatives[at - 1].revised(
                value=figure.number, min=figure.evaluation.low, max=figure.evaluation.high
            )
        return selection.revised(
            value=exact.value, spread=self.spread_of(exact), alternatives=tuple(alternatives)
        )
