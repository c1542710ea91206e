"""Choosing a coefficient. docs/selection.md gives the rules."""

from collections.abc import Callable
from functools import lru_cache, partial

from roughdb.catalogue.citations import citation
from roughdb.catalogue.kinds import KINDS
from roughdb.catalogue.records import Material
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem
from roughdb.schema.answers import Notice
from roughdb.selection import explanation
from roughdb.selection.answer import HeightSpread, Selection, Spread
from roughdb.selection.curves import tidy
from roughdb.selection.explanation import format_coefficient
from roughdb.selection.matching import CandidateSet, RankedCandidate, named_figure
from roughdb.selection.ranking import FOR_DESIGN
from roughdb.selection.refusals import Refusals, unknown_material
from roughdb.selection.request import Criteria
from roughdb.units.formatting import rounded

_CANDIDATE_SETS_KEPT = 2048
_SELECTIONS_KEPT = 256


def select(catalogue: Catalogue, criteria: Criteria) -> Selection:
    """The recommended coefficient, or a Problem that says what exists instead."""
    return catalogue.derived(_cached_selections)(criteria)


def find_material(
    catalogue: Catalogue, name: str, criteria: Criteria | None = None, field: str = "material"
) -> Material:
    """The one material of that id, name or alias. A refusal blames `field`."""
    meanings = catalogue.names.meanings(name)
    if len(meanings) == 1:
        return meanings[0]
    if meanings:
        raise _refusals(catalogue, criteria or Criteria()).ambiguous(name, meanings, field)
    raise unknown_material(catalogue, name, field)


def material_at(catalogue: Catalogue, name: str) -> Material:
    """As `find_material`, for a name in a URL's path: one that is not known is not found."""
    try:
        return find_material(catalogue, name)
    except Problem as problem:
        if problem.code == "unknown_material":
            raise Problem("not_found", problem.detail, status=404, **problem.extra) from None
        raise


def _cached_selections(catalogue: Catalogue) -> Callable[[Criteria], Selection]:
    return lru_cache(_SELECTIONS_KEPT)(partial(_select, catalogue))


def _cached_candidate_sets(catalogue: Catalogue) -> Callable[[Criteria, bool], CandidateSet]:
    return lru_cache(_CANDIDATE_SETS_KEPT)(partial(_candidate_set, catalogue))


def _refusals(catalogue: Catalogue, criteria: Criteria) -> Refusals:
    def value_for(other: Criteria) -> float | None:
        try:
            candidates, ranked = _ranked(catalogue, other)
        except Problem:
            return None
        if not ranked or candidates.lacks_ageing:
            return None
        return _selection(candidates, ranked, other.diameter).value

    return Refusals(catalogue, criteria, value_for)


def _candidate_set(catalogue: Catalogue, criteria: Criteria, sized: bool) -> CandidateSet:
    source = criteria.source and catalogue.known_id("sources", criteria.source, "source")
    policy = criteria.policy and catalogue.known_id("policies", criteria.policy, "policy")
    criteria = criteria._replace(source=source, policy=policy)
    if criteria.record:
        named = named_figure(catalogue, criteria.record.lower())
        criteria = criteria._replace(record=named.id, material=criteria.material or named.material)
    if not criteria.material:
        detail = 'material is missing. Name one, such as "concrete pipe", or give a record.'
        raise Problem("invalid_input", detail, field="material")
    material = find_material(catalogue, criteria.material, criteria)
    return CandidateSet(catalogue, criteria, material, sized)


def _ranked(catalogue: Catalogue, criteria: Criteria) -> tuple[CandidateSet, list[RankedCandidate]]:
    sized = criteria.diameter is not None
    candidates = catalogue.derived(_cached_candidate_sets)(criteria._replace(diameter=None), sized)
    return candidates, candidates.ranked(criteria.diameter)


def _select(catalogue: Catalogue, criteria: Criteria) -> Selection:
    candidates, ranked = _ranked(catalogue, criteria)
    if candidates.lacks_ageing:
        raise _refusals(catalogue, criteria).no_ageing(candidates)
    if candidates.has_trends and criteria.attack and criteria.age is None and not candidates.named:
        detail = "attack needs an age. Give age in years, or drop attack."
        raise Problem("age_required", detail, field="age")
    if not ranked:
        raise _refusals(catalogue, criteria).nothing_applies(candidates)
    selection = _selection(candidates, ranked, criteria.diameter)
    if candidates.aged:
        return _no_smoother_than_new(catalogue, criteria, selection)
    if criteria.condition in ("fair", "bad"):
        return _flag_if_smoother_than_usual(catalogue, criteria, selection)
    return selection


def _rougher_baseline(
    catalogue: Catalogue, baseline: Criteria, than: Selection
) -> Selection | None:
    candidates, ranked = _ranked(catalogue, baseline)
    if not ranked:
        return None
    other = _selection(candidates, ranked, baseline.diameter)
    return other if KINDS[than.kind].rougher * (other.value - than.value) > 0 else None


def _no_smoother_than_new(catalogue: Catalogue, criteria: Criteria, aged: Selection) -> Selection:
    """A trend can start smoother than the figure that another source gives for the new pipe."""
    new = _rougher_baseline(catalogue, criteria._replace(age=0.0, attack=None), aged)
    if not new:
        return aged
    reason = (
        f"{aged.source_name}'s trend gives {format_coefficient(aged.value, criteria.kind)} at this "
        "age, which is smoother than this figure for the new pipe; the rougher is kept."
    )
    stretched = [w for w in aged.warnings if w.code == "outside_range" and w not in new.warnings]
    return new.model_copy(
        update={"reasons": (*new.reasons, reason), "warnings": (*new.warnings, *stretched)}
    )


def _flag_if_smoother_than_usual(
    catalogue: Catalogue, criteria: Criteria, worn: Selection
) -> Selection:
    usual = _rougher_baseline(catalogue, criteria._replace(condition=None), worn)
    if not usual:
        return worn
    warning = Notice(
        code="smoother_than_default",
        message=f"With no condition named, {usual.source_name} gives "
        f"{format_coefficient(usual.value, criteria.kind)}, which is rougher than this figure for "
        f"{criteria.condition} condition. Consider using that.",
    )
    return worn.model_copy(update={"warnings": (*worn.warnings, warning)})


def _selection(
    candidates: CandidateSet, ranked: list[RankedCandidate], diameter: float | None
) -> Selection:
    return candidates.selection(ranked, partial(_explained, candidates, ranked, diameter))


def _explained(
    candidates: CandidateSet, ranked: list[RankedCandidate], diameter: float | None
) -> Selection:
    criteria, winner = candidates.criteria, ranked[0]
    published = winner.evaluation.number(criteria.pick)
    factor = _design_factor(candidates, winner)
    value = tidy(published * factor) if factor else published
    reasons = list(explanation.reasons(candidates, ranked))
    warnings = explanation.warnings(candidates, ranked, diameter)
    if winner.evaluation.record.basis == "lab":
        message = "This is a laboratory value, for clean straight pipe, and not a design value."
        if factor:
            sums = f"{rounded(published)} × {factor:g} = {rounded(value)}"
            reasons.append(f"A design factor is applied to the laboratory value: {sums}.")
            message = f"This is a laboratory value with a design factor applied: {sums}."
        warnings.insert(0, Notice(code="lab_value", message=message))
    if criteria.design_factor and not factor:
        message = "design_factor was not applied: it is for a laboratory Manning's n alone."
        warnings.append(Notice(code="design_factor_unused", message=message))
    return Selection(
        kind=criteria.kind,
        value=value,
        material=candidates.material.id,
        material_name=candidates.material.name,
        chosen=winner.evaluation.record,
        source_name=winner.source.display_name,
        interest=winner.source.interest,
        design_factor=factor,
        reasons=tuple(reasons),
        citation=citation(candidates.catalogue, winner.evaluation.record),
        spread=_spread(ranked, factor or 1.0),
        alternatives=tuple(figure.as_alternative(winner, criteria.pick) for figure in ranked[1:]),
        notes=candidates.notes,
        warnings=tuple(warnings),
        revision=candidates.catalogue.revision,
    )


def _design_factor(candidates: CandidateSet, winner: RankedCandidate) -> float | None:
    criteria = candidates.criteria
    if winner.evaluation.record.basis != "lab" or criteria.kind != "manning_n":
        return None
    if criteria.design_factor or criteria.narrowed:
        return criteria.design_factor
    if candidates.policy and candidates.policy.design_factor:
        return candidates.policy.design_factor
    default = candidates.catalogue.factor("design-factor", "default")
    return default.value or default.max


def _spread(ranked: list[RankedCandidate], factor: float) -> Spread:
    chosen = ranked[0].evaluation
    spread = HeightSpread if KINDS[chosen.record.kind].dimension else Spread
    if evaluations := [e.evaluation for e in ranked if e.evaluation.record.basis in FOR_DESIGN]:
        return spread(min=min([r.low for r in evaluations]), max=max([r.high for r in evaluations]))
    return spread(min=tidy(chosen.low * factor), max=tidy(chosen.high * factor))
