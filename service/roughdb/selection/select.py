"""Choosing a coefficient. docs/selection.md gives the rules."""

import math
from collections.abc import Callable
from functools import cached_property, lru_cache, partial
from typing import Any

from roughdb.catalogue.names.reading import NameReading
from roughdb.catalogue.records import Material
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.thresholds import OLDEST_AGE
from roughdb.catalogue.vocabulary import Pick
from roughdb.problems import Problem, listed, quoted
from roughdb.schema.answers import Notice
from roughdb.selection.answer import Selection
from roughdb.selection.bands import Band, SizeBands
from roughdb.selection.choice import Choice
from roughdb.selection.explanation import format_coefficient
from roughdb.selection.naming import commonest_first, read_name, with_what_the_name_says
from roughdb.selection.notices import notice
from roughdb.selection.pools import named_figure
from roughdb.selection.question import Question
from roughdb.selection.refusals import Refusals
from roughdb.selection.request import LOOKS_LIKE_A_YEAR, Criteria
from roughdb.selection.wording import Wording

_SELECTORS_KEPT = 2048
_CHOICES_KEPT = 256
_DIAMETER, _AGE = map(Criteria._fields.index, ("diameter", "age"))
_OTHER_END: dict[Pick | None, Pick] = {"low": "high", "high": "low"}


def select(catalogue: Catalogue, criteria: Criteria) -> Selection:
    """The recommended coefficient, or a Problem that says what exists instead."""
    return catalogue.derived(_cached_choices)(criteria).selection


def choose(catalogue: Catalogue, criteria: Criteria) -> Choice:
    """As `select`, for a caller that may need no more than the value."""
    return catalogue.derived(_cached_choices)(criteria)


def depends_on_age(catalogue: Catalogue, criteria: Criteria) -> bool:
    """False if every age above zero gives one answer."""
    return any(each.question.has_aged_figures for each in _selector(catalogue, criteria).meanings)


def printed_sizes(catalogue: Catalogue, criteria: Criteria) -> list[float]:
    """The diameters at which any figure that could bear on the answer starts or ends."""
    pools = (each.question.pool for each in _selector(catalogue, criteria).meanings)
    return sorted({size for pool in pools for curve in pool.generations for size in curve.sizes})


def find_material(
    catalogue: Catalogue, name: str, criteria: Criteria | None = None, field: str = "material"
) -> Material:
    """The one material that a name means, in the context of `criteria`. A refusal blames `field`.

    With criteria, a name whose meanings all give one value is taken as the commonest of them.
    """
    context = (criteria or Criteria())._replace(material=name)
    meanings = read_name(catalogue, name, context, bool(context.diameter), field).meanings
    if len(meanings) == 1:
        return meanings[0]
    if criteria:
        try:
            choose(catalogue, context)
        except Problem:
            pass
        else:
            return commonest_first(catalogue, meanings)[0]
    raise _refusals(catalogue, context).ambiguous(name, list(meanings), field)


def material_at(catalogue: Catalogue, name: str) -> Material:
    """As `find_material`, for a name in a URL's path: one that is not known is not found."""
    try:
        return find_material(catalogue, name)
    except Problem as problem:
        if problem.code == "unknown_material":
            raise Problem("not_found", problem.detail, status=404, **problem.extra) from None
        raise


def _cached_choices(catalogue: Catalogue) -> Callable[[Criteria], Choice]:
    return lru_cache(_CHOICES_KEPT)(partial(_choose, catalogue))


def _cached_selectors(catalogue: Catalogue) -> Callable[[Criteria, bool], "_Selector"]:
    return lru_cache(_SELECTORS_KEPT)(partial(_Selector, catalogue))


def _selector(catalogue: Catalogue, criteria: Criteria) -> "_Selector":
    shared: list[Any] = list(criteria)  # as `_replace`, in a third of the time
    shared[_DIAMETER], shared[_AGE] = None, criteria.age and 1.0
    return catalogue.derived(_cached_selectors)(Criteria._make(shared), bool(criteria.diameter))


def _choose(catalogue: Catalogue, criteria: Criteria) -> Choice:
    if criteria.age and criteria.age > OLDEST_AGE:
        raise Problem("invalid_input", f"age {criteria.age:g} {LOOKS_LIKE_A_YEAR}", field="age")
    selector = _selector(catalogue, criteria)
    if choice := selector.choice(criteria.diameter, criteria.age):
        return choice
    first = selector.meanings[0].question
    read = first.criteria._replace(
        kind=criteria.kind,
        pick=criteria.pick,
        diameter=criteria.diameter or selector.reading.diameter,
        age=criteria.age,
    )
    if len(selector.meanings) > 1:
        meanings = list(selector.reading.meanings)
        raise _refusals(catalogue, read).ambiguous(criteria.material or "", meanings, "material")
    raise _refusals(catalogue, read._replace(material=first.host.id)).unanswered(first)


def _refusals(catalogue: Catalogue, criteria: Criteria) -> Refusals:
    return Refusals(catalogue, criteria._replace(code_list=None), partial(_value, catalogue))


def _value(catalogue: Catalogue, criteria: Criteria) -> float | None:
    try:
        choice = _selector(catalogue, criteria).choice(criteria.diameter, criteria.age)
    except Problem:
        return None
    return choice.value if choice else None


def _with_ids(catalogue: Catalogue, criteria: Criteria) -> Criteria:
    named = named_figure(catalogue, criteria.record.lower()) if criteria.record else None
    place = criteria.jurisdiction
    return criteria._replace(
        source=criteria.source and catalogue.known_id("sources", criteria.source, "source"),
        policy=criteria.policy and catalogue.known_id("policies", criteria.policy, "policy"),
        jurisdiction=place and catalogue.find_jurisdiction(place).id,
        record=named.id if named else None,
        material=criteria.material or (named.material if named else None),
    )


class _Selector:
    """Answers one request at any diameter and age, for each meaning of its material's name."""

    def __init__(self, catalogue: Catalogue, criteria: Criteria, sized: bool) -> None:
        criteria = _with_ids(catalogue, criteria)
        if not (name := criteria.material):
            detail = 'material is missing. Name one, such as "concrete pipe", or give a record.'
            raise Problem("invalid_input", detail, field="material")
        self.reading = reading = read_name(catalogue, name, criteria, sized)
        criteria = with_what_the_name_says(criteria, reading)
        if criteria.kind == "strickler_k":  # the low end of K is the high end of n
            criteria = criteria._replace(pick=_OTHER_END.get(criteria.pick, criteria.pick))
        materials = commonest_first(catalogue, reading.meanings)
        if len(materials) > 1:
            names = listed([material.name for material in materials])
            note = f"{quoted(name)} may be {names}, which all give this value."
            reading = reading._replace(note=" ".join(filter(None, [reading.note, note])))
        sized = sized or bool(reading.diameter)
        self.meanings = [_Meaning(catalogue, criteria, each, reading, sized) for each in materials]

    def choice(self, diameter: float | None, age: float | None) -> Choice | None:
        diameter = diameter or self.reading.diameter
        first = self.meanings[0].choice(diameter, age or 0.0)
        for meaning in self.meanings[1:]:
            other = meaning.choice(diameter, age or 0.0)
            if not (first and other and math.isclose(first.value, other.value)):
                return None
        return first


class _Meaning:
    """Answers for one material. Pipes that the same figures cover alike share one choice."""

    def __init__(
        self,
        catalogue: Catalogue,
        criteria: Criteria,
        material: Material,
        reading: NameReading,
        sized: bool,
    ) -> None:
        self.question = question = Question(catalogue, criteria, material, reading, sized)
        self._wording = Wording(question, lambda: self._other_meaning)
        curves = question.pool.generations
        ages = bool(criteria.age) and question.has_aged_figures
        self._varies = ages or (sized and any(curve.varies for curve in curves))
        self._bands = SizeBands((c.record.diameter_min, c.record.diameter_max) for c in curves)
        self._shared: dict[Band | None, Choice] = {}
        self._lacks_age = bool(
            criteria.attack
            and criteria.age is None
            and not criteria.record
            and question.has_attack_trends
        )

    def choice(self, diameter: float | None, age: float) -> Choice | None:
        band = None if self._varies else self._bands.of(diameter)
        if shared := self._shared.get(band):
            return shared
        if self._lacks_age or not (verdict := self.question.case.verdict(diameter, age)):
            return None
        choice = Choice(self._wording, verdict, diameter, age)
        if band is None or verdict.winner.evaluation.size_used:
            return choice
        return self._shared.setdefault(band, choice)

    @cached_property
    def _other_meaning(self) -> tuple[Notice, ...]:
        question = self.question
        if not (rival := question.reading.rival):
            return ()
        plain = question.criteria._replace(code_list=None, age=None, attack=None, record=None)
        ours, theirs = (
            _value(question.catalogue, plain._replace(material=material.id))
            for material in (question.host, rival)
        )
        if ours == theirs:
            return ()
        gives = f", which takes {format_coefficient(theirs, plain.kind)}" if theirs else ""
        message = (
            f"{quoted(question.criteria.material)} is taken to be {question.host.name}. Some mean "
            f"{rival.name} by it{gives}. To be sure, name {question.host.id} or {rival.id}."
        )
        return (notice("other_meaning", message),)
