"""Refusing a selection, and saying what could be asked instead."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from roughdb.catalogue.kinds import KIND_NAMES
from roughdb.catalogue.records import Coefficient, Material
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import ATTACKS
from roughdb.problems import Problem, listed, quoted
from roughdb.selection.explanation import format_coefficient
from roughdb.selection.matching import CandidateSet
from roughdb.selection.request import Criteria

_MOST_LISTED = 12


def unknown_material(catalogue: Catalogue, name: str) -> Problem:
    close = catalogue.names.suggestions(name)
    advice = "Search the materials for its name."
    if close:
        advice = f"Did you mean {listed([f'{m.name} ({m.id})' for m in close])}?"
    return Problem(
        "unknown_material",
        f"material {quoted(name)} is not known. {advice}",
        field="material",
        suggestions=[material.id for material in close],
    )


@dataclass(frozen=True)
class Refusals:
    catalogue: Catalogue
    need: Criteria
    value_for: Callable[[Criteria], float | None]  # what another need would be given, if anything

    def ambiguous(self, name: str, meanings: list[Material]) -> Problem:
        values = self._values(meanings)
        return Problem(
            "ambiguous_material",
            f"material {quoted(name)} has {len(meanings)} meanings. Name one: "
            f"{self._offers(meanings, values)}.",
            field="material",
            suggestions=[material.id for material in meanings],
            meanings=[
                {"material": material.id, "name": material.name, **self._data(values[material.id])}
                for material in meanings
            ],
        )

    def no_ageing(self, contest: CandidateSet) -> Problem:
        aged = {
            (figure.material, figure.kind)
            for figure in self.catalogue.coefficients.values()
            if figure.age
        }
        offers = [f"{id} (kind {kind})" for id, kind in sorted(aged)]
        advice = f"Ageing trends exist for {listed(offers, 'and')}; ask for one" if aged else ""
        return Problem(
            "no_coefficient",
            f"{contest.material.name} roughens with age, but no source gives its "
            f"{KIND_NAMES[self.need.kind]} at {self.need.age:g} years, and a new pipe's would be "
            f"unsafe. {advice or 'Measure it'}, or give your own number.",
            field="age",
            suggestions=sorted({id for id, _ in aged}),
        )

    def nothing_applies(self, contest: CandidateSet) -> Problem:
        if contest.aged and not self.need.attack:
            values = {a: self.value_for(self.need._replace(attack=a)) for a in ATTACKS}
            if known := {attack: value for attack, value in values.items() if value}:
                offers = [f"{attack} ({self._format(value)})" for attack, value in known.items()]
                return Problem(
                    "attack_required",
                    f"At {self.need.age:g} years the {KIND_NAMES[self.need.kind]} depends on how "
                    f"hard the water attacks the pipe. Set attack to {listed(offers)}.",
                    field="attack",
                    suggestions=list(known),
                    attacks=[{"attack": a, **self._data(value)} for a, value in known.items()],
                )
        return self._no_coefficient(contest)

    def _no_coefficient(self, contest: CandidateSet) -> Problem:
        need = self.need
        asked = [
            f"{field} {value}"
            for field in ("application", "condition", "age", "attack", "source", "basis", "record")
            if (value := getattr(need, field))
        ]
        detail = f"No {KIND_NAMES[need.kind]} applies to {contest.material.name}"
        detail += f" with {listed(asked, 'and')}." if asked else "."
        available = self._available(contest)
        if available:
            facets = "; ".join(f"{field} {', '.join(has)}" for field, has in available.items())
            detail += f" Its records have: {facets}."
        under = self.catalogue.descendants(contest.asked.id)[1 : 4 * _MOST_LISTED]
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

    def _available(self, contest: CandidateSet) -> dict[str, list[str]]:
        figures = [f for material in contest.lineage for f in self.catalogue.figures(material.id)]
        of_kind = [figure for figure in figures if figure.kind == self.need.kind]
        cells = [figure for figure in of_kind if isinstance(figure, Coefficient)]
        facets: dict[str, list[str | None]] = {
            "kind": [figure.kind for figure in figures],
            "basis": [figure.basis for figure in of_kind],
            "source": [figure.source for figure in of_kind],
            "application": [figure.application for figure in of_kind],
            "condition": [cell.condition for cell in cells],
            "attack": [cell.attack for cell in cells],
        }
        return {
            field: sorted({word for word in words if word})
            for field, words in facets.items()
            if any(words)
        }

    def _values(self, materials: list[Material]) -> dict[str, float | None]:
        return {m.id: self.value_for(self.need._replace(material=m.id)) for m in materials}

    def _offers(self, materials: list[Material], values: dict[str, float | None]) -> str:
        return "; ".join(
            f"{material.id} ({material.name}: {self._format(values[material.id])})"
            for material in materials
        )

    def _format(self, value: float | None) -> str:
        return format_coefficient(value, self.need.kind) if value else "no figure for this"

    def _data(self, value: float | None) -> dict[str, Any]:
        unit = {"unit": "m"} if self.need.kind == "roughness_height" else {}
        return {"value": value, **unit}
