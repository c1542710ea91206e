"""Refusing a selection, and saying what could be asked instead."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from roughdb.catalogue.kinds import KINDS
from roughdb.catalogue.qualifiers import QUALIFIERS
from roughdb.catalogue.records import Material
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import ATTACKS
from roughdb.problems import Problem, listed, quoted
from roughdb.selection.explanation import format_coefficient
from roughdb.selection.question import Question
from roughdb.selection.request import Criteria

_MOST_LISTED = 12
# A flow condition is stretched when nothing else applies, so it never causes a refusal.
_NARROWING = [name for name in QUALIFIERS if name != "flow_condition"]


@dataclass(frozen=True)
class Refusals:
    catalogue: Catalogue
    criteria: Criteria
    value_for: Callable[[Criteria], float | None]  # what other criteria would be given

    @property
    def _kind_name(self) -> str:
        return KINDS[self.criteria.kind].name

    def ambiguous(self, name: str, meanings: list[Material], field: str) -> Problem:
        values = self._values(meanings)
        return Problem(
            "ambiguous_material",
            f"{field} {quoted(name)} has {len(meanings)} meanings. Name one: "
            f"{self._offers(meanings, values)}.",
            field=field,
            suggestions=[material.id for material in meanings],
            meanings=[
                {"material": material.id, "name": material.name, **self._data(values[material.id])}
                for material in meanings
            ],
        )

    def unanswered(self, question: Question) -> Problem:
        """Why there is no value for one material."""
        criteria, material = self.criteria, question.material
        if criteria.attack and criteria.age is None and question.has_attack_trends:
            detail = "attack needs an age. Give age or year_laid, or drop attack."
            return Problem("age_required", detail, field="age")
        if criteria.age and not criteria.attack and (problem := self._attack_required()):
            return problem
        when_new = criteria._replace(age=None, attack=None, condition=None)
        if material.corrodes and self.value_for(when_new):
            if criteria.age:
                return self._no_ageing(question)
            if criteria.condition == "bad":
                return self._age_required_when_bad(question)
        return self._no_coefficient(question)

    def _attack_required(self) -> Problem | None:
        values = {a: self.value_for(self.criteria._replace(attack=a)) for a in ATTACKS}
        if not (known := {attack: value for attack, value in values.items() if value}):
            return None
        offers = [f"{attack} ({self._format(value)})" for attack, value in known.items()]
        return Problem(
            "attack_required",
            f"At {self.criteria.age:g} years the {self._kind_name} depends on how "
            f"hard the water attacks the pipe. Set attack to {listed(offers)}.",
            field="attack",
            suggestions=list(known),
            attacks=[{"attack": a, **self._data(value)} for a, value in known.items()],
        )

    def _age_required_when_bad(self, question: Question) -> Problem:
        advice = "Give age or year_laid, and attack"
        if not question.has_attack_trends:
            advice = "No source says how it ages either, so measure it, or give your own number"
        return Problem(
            "age_required",
            f"{question.material.name} in bad condition is far rougher than any new pipe's "
            f"{self._kind_name} allows for. {advice}.",
            field="age",
        )

    def _no_ageing(self, question: Question) -> Problem:
        trends = [figure for figure in self.catalogue.coefficients.values() if figure.attack]
        own = {m.id for m in self.catalogue.lineage(question.material.id)}
        aged = sorted({(figure.material, figure.kind) for figure in trends})
        aged = [(id, kind) for id, kind in aged if id in own or kind == self.criteria.kind] or aged
        offers = [f"{id} (kind {kind})" for id, kind in aged]
        advice = [] if question.case.needs_age_when_bad else ["give condition fair or bad"]
        advice += [f"ask for the ageing trend of {listed(offers)}"] if aged else []
        return Problem(
            "no_coefficient",
            f"{question.material.name} roughens with age, but no source gives its "
            f"{self._kind_name} at that age, and a new pipe's would be "
            f"unsafe. Instead, {'; or '.join([*advice, 'give your own number'])}.",
            field="age",
            suggestions=sorted({id for id, _ in aged}),
        )

    def _no_coefficient(self, question: Question) -> Problem:
        criteria = self.criteria
        asked = [
            f"{field} {value}"
            for field in (*_NARROWING, "source", "basis", "record")
            if (value := getattr(criteria, field))
        ]
        detail = f"No {KINDS[criteria.kind].name} applies to {question.material.name}"
        detail += f" with {listed(asked, 'and')}." if asked else "."
        available = self._available(question)
        if instead := self._instead(available):
            detail += f" There is one with {listed(instead)}."
        elif kinds := [
            kind for kind in available.get("kind", ()) if kind != question.criteria.kind
        ]:
            detail += f" Its records have kind {listed(kinds, 'and')}."
        under = self.catalogue.descendants(question.asked.id)[1 : 4 * _MOST_LISTED]
        values = self._values(under)
        usable = [material for material in under if values[material.id]][:_MOST_LISTED]
        if usable:
            detail += f" Or name a kind of it: {self._offers(usable, values)}."
        return Problem(
            "no_coefficient",
            detail,
            available=available,
            suggestions=[material.id for material in usable],
        )

    def _instead(self, available: dict[str, list[str]]) -> list[str]:
        """Each value that a change of one field would give."""
        criteria, offers = self.criteria, dict[float, str]()
        for field in ("application", "basis", "source"):
            # Where nothing narrows the request, naming a source adds nothing to naming its basis.
            for word in available.get(field, ()) if field != "source" or criteria.source else ():
                changed: dict[str, Any] = {field: word}
                if value := self.value_for(criteria._replace(**changed)):
                    offers.setdefault(value, f"{field} {word} ({self._format(value)})")
        return list(offers.values())[:_MOST_LISTED]

    def _available(self, question: Question) -> dict[str, list[str]]:
        lineage = self.catalogue.lineage(question.material.id)
        figures = [f for material in lineage for f in self.catalogue.figures(material.id)]
        of_kind = [figure for figure in figures if figure.kind == question.criteria.kind]
        words: dict[str, set[Any]] = {"kind": {figure.kind for figure in figures}}
        for field in ("basis", "source", *_NARROWING):
            stated = (getattr(figure, field, None) for figure in of_kind)
            words[field] = {word for word in stated if isinstance(word, str)}
        return {field: sorted(found) for field, found in words.items() if found}

    def _values(self, materials: list[Material]) -> dict[str, float | None]:
        return {m.id: self.value_for(self.criteria._replace(material=m.id)) for m in materials}

    def _offers(self, materials: list[Material], values: dict[str, float | None]) -> str:
        return "; ".join(
            f"{material.id} ({material.name}: {self._format(values[material.id])})"
            for material in materials
        )

    def _format(self, value: float | None) -> str:
        return format_coefficient(value, self.criteria.kind) if value else "no figure for this"

    def _data(self, value: float | None) -> dict[str, Any]:
        unit = {"unit": "m"} if KINDS[self.criteria.kind].dimension else {}
        return {"value": value, **unit}
