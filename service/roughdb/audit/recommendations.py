"""What the catalogue recommends for a link, in the model's own formula and unit."""

from functools import lru_cache
from typing import NamedTuple

from roughdb.audit.answers import CAUTIONS, Expected, Unmatched
from roughdb.audit.assignments import unmatched, unsuited_roots
from roughdb.audit.published import in_unit, short_citation
from roughdb.catalogue.records import Coefficient, Equation, Material
from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.networks.network import Element, RoughnessField
from roughdb.problems import Problem, quoted
from roughdb.schema.answers import Notice
from roughdb.selection.answer import Selection
from roughdb.selection.naming import read_name
from roughdb.selection.ranking import FOR_DESIGN
from roughdb.selection.request import Criteria
from roughdb.selection.select import depends_on_age, select
from roughdb.units.definitions import Unit

_MOST_KEPT = 20_000
_PLACES = {"conduit": "a closed conduit", None: "a pipe or channel"}


class Recommendation(NamedTuple):
    criteria: Criteria
    selection: Selection
    value: float  # in the model's unit, like `expected`
    expected: Expected
    source: str  # of `value` alone
    assumed_new: bool  # a pipe that roughens, of no stated age

    @property
    def cautions(self) -> list[Notice]:
        """The warnings that matter even where the model already has this figure."""
        return [warning for warning in self.selection.warnings if warning.code in CAUTIONS]


class Recommendations:
    """Selections for one model, in which many links ask the same."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._recommend = lru_cache(_MOST_KEPT)(self._recommendation)
        self._ageless: dict[tuple[Criteria, Unit | None], Recommendation] = {}  # of any age alike
        self._refused: dict[Criteria, tuple[Criteria, str, Problem]] = {}

    def of(
        self, link: Element, roughness: RoughnessField, criteria: Criteria
    ) -> Recommendation | Unmatched:
        meanings = self._meanings(criteria)
        if len(meanings) == 1 and (fault := self._mismatch(link, meanings[0].id)):
            return fault
        advice = self._advice(link, roughness, criteria)
        if isinstance(advice, Recommendation) and len(meanings) != 1:
            return self._mismatch(link, advice.selection.material) or advice
        if isinstance(advice, Unmatched) and len(meanings) == 1:
            return advice.model_copy(update={"material": meanings[0].id})
        return advice

    def _meanings(self, criteria: Criteria) -> tuple[Material, ...]:
        name = criteria.material
        return read_name(self._catalogue, name, criteria, False).meanings if name else ()

    def _mismatch(self, link: Element, material: str) -> Unmatched | None:
        """Whether the material cannot be what a link of this section is made of."""
        section_type, root = link.section_type, self._catalogue.ancestry(material)[-1]
        if root.id not in unsuited_roots(section_type):
            return None
        place = _PLACES.get(section_type, "an open channel") + (
            f" ({link.shape})" if link.shape else ""
        )
        message = (
            f"{self._catalogue.materials[material].name} is listed under {root.name}, whose "
            f"figures are not meant for {place}. Give this link a material that is."
        )
        return unmatched(link, "material_mismatch", message, material)

    def _advice(
        self, link: Element, roughness: RoughnessField, criteria: Criteria
    ) -> Recommendation | Unmatched:
        criteria = criteria._replace(
            kind=roughness.kind,
            diameter=link.diameter,
            flow_condition=criteria.flow_condition or ("full" if link.pressurised else None),
            attack=None if criteria.age is None else criteria.attack,
        )
        unit = roughness.unit
        any_age = criteria._replace(age=criteria.age and 1.0)
        if made := self._ageless.get((any_age, unit)):
            return made._replace(criteria=criteria)
        # No refusal depends on the diameter or on how great the age is, and each is slow to write.
        case = any_age._replace(diameter=None)
        if case not in self._refused:
            try:
                made = self._recommend(criteria, unit)
                if not depends_on_age(self._catalogue, criteria):
                    self._ageless[any_age, unit] = made
                return made
            except Problem as problem:
                self._refused[case] = (criteria, link.id, problem)
        first_criteria, first_link, refusal = self._refused[case]
        detail = refusal.detail
        if criteria != first_criteria:
            detail = f"As for link {quoted(first_link)}: {detail}"
        is_ambiguous = refusal.code == "ambiguous_material"
        return unmatched(
            link, "ambiguous_material" if is_ambiguous else "no_figure", detail, criteria.material
        )

    def _recommendation(self, criteria: Criteria, unit: Unit | None) -> Recommendation:
        catalogue = self._catalogue
        selection = select(catalogue, criteria)
        assumed_new = any(warning.code == "assumed_new" for warning in selection.warnings)
        place = catalogue.sources[selection.chosen.source].jurisdiction
        is_local = place in catalogue.places(selection.jurisdiction)
        (low, lowest), (high, highest) = _ends(criteria, selection, is_local)
        source = short_citation(catalogue, selection.chosen)
        ends = dict.fromkeys(catalogue.sources[r.source].display_name for r in (lowest, highest))
        one_source = list(ends) == [selection.source_name]
        value = in_unit(selection.value, unit)
        expected = Expected(
            min=in_unit(low, unit),
            max=in_unit(high, unit),
            value=value,
            source=source if one_source else f"{source}; range from {' and '.join(ends)}",
            records=tuple(dict.fromkeys(r.id for r in (selection.chosen, lowest, highest))),
            warnings=selection.warnings,
        )
        return Recommendation(criteria, selection, value, expected, source, assumed_new)


def _ends(
    criteria: Criteria, selection: Selection, is_local: bool
) -> list[tuple[float, Coefficient | Equation]]:
    """The lowest and highest acceptable figures, each with its record.

    Whoever names a policy, a source or a place with its own figure wants links held to it,
    and not to what others allow.
    """
    chosen = selection.chosen
    figures = [(selection.value, chosen)]
    if not (criteria.policy or criteria.narrowed or is_local):
        others = (
            other
            for other in selection.alternatives
            if other.competes and other.record.basis in FOR_DESIGN
        )
        figures += [(end, other.record) for other in others for end in (other.min, other.max)]
        figures += [(selection.spread.min, chosen), (selection.spread.max, chosen)]
    elif isinstance(chosen, Coefficient) and not chosen.trend and not selection.design_factor:
        figures += [(end, chosen) for end in (chosen.min, chosen.max) if end]
    return [extreme(figures, key=lambda figure: figure[0]) for extreme in (min, max)]
