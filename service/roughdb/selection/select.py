"""Choosing a coefficient. docs/selection.md gives the rules."""

from collections.abc import Callable
from functools import lru_cache, partial

from roughdb.catalogue.citations import citation
from roughdb.catalogue.kinds import rougher_sign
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

_CONTESTS_KEPT = 2048
_SELECTIONS_KEPT = 256


def select(catalogue: Catalogue, need: Criteria) -> Selection:
    """The recommended coefficient, or a Problem that says what exists instead."""
    return catalogue.derived(_remembered_selections)(need)


def find_material(catalogue: Catalogue, name: str, need: Criteria | None = None) -> Material:
    """The one material of that id, name or alias. A refusal gives values for `need`, if any."""
    meanings = catalogue.names.meanings(name)
    if len(meanings) == 1:
        return meanings[0]
    if meanings:
        raise _refusals(catalogue, need or Criteria()).ambiguous(name, meanings)
    raise unknown_material(catalogue, name)


def material_at(catalogue: Catalogue, name: str) -> Material:
    """As `find_material`, for a name in a URL's path: one that is not known is not found."""
    try:
        return find_material(catalogue, name)
    except Problem as problem:
        if problem.code == "unknown_material":
            raise Problem("not_found", problem.detail, status=404, **problem.extra) from None
        raise


def _remembered_selections(catalogue: Catalogue) -> Callable[[Criteria], Selection]:
    return lru_cache(_SELECTIONS_KEPT)(partial(_select, catalogue))


def _remembered_contests(catalogue: Catalogue) -> Callable[[Criteria, bool], CandidateSet]:
    return lru_cache(_CONTESTS_KEPT)(partial(_contest, catalogue))


def _refusals(catalogue: Catalogue, need: Criteria) -> Refusals:
    def value_for(other: Criteria) -> float | None:
        try:
            contest, entries = _ranked(catalogue, other)
        except Problem:
            return None
        if not entries or _lacks_ageing(contest):
            return None
        return _selection(contest, entries, other.diameter).value

    return Refusals(catalogue, need, value_for)


def _contest(catalogue: Catalogue, need: Criteria, sized: bool) -> CandidateSet:
    if need.source:
        need = need._replace(source=catalogue.known_id("sources", need.source, "source"))
    if need.policy:
        need = need._replace(policy=catalogue.known_id("policies", need.policy, "policy"))
    if need.record:
        named = named_figure(catalogue, need.record.lower())
        need = need._replace(record=named.id, material=need.material or named.material)
    if not need.material:
        raise Problem(
            "invalid_input",
            'material is missing. Name one, such as "concrete pipe", or give a record.',
            field="material",
        )
    return CandidateSet(catalogue, need, find_material(catalogue, need.material, need), sized)


def _ranked(catalogue: Catalogue, need: Criteria) -> tuple[CandidateSet, list[RankedCandidate]]:
    sized = need.diameter is not None
    contest = catalogue.derived(_remembered_contests)(need._replace(diameter=None), sized)
    return contest, contest.entries(need.diameter)


def _lacks_ageing(contest: CandidateSet) -> bool:
    return bool(contest.need.age) and not contest.has_trends and contest.material.corrodes


def _select(catalogue: Catalogue, need: Criteria) -> Selection:
    contest, entries = _ranked(catalogue, need)
    if _lacks_ageing(contest):
        raise _refusals(catalogue, need).no_ageing(contest)
    if contest.has_trends and need.attack and need.age is None and not contest.named:
        raise Problem(
            "age_required", "attack needs an age. Give age in years, or drop attack.", field="age"
        )
    if not entries:
        raise _refusals(catalogue, need).nothing_applies(contest)
    selection = _selection(contest, entries, need.diameter)
    if contest.aged:
        return _no_smoother_than_new(catalogue, need, selection)
    if need.condition in ("fair", "bad"):
        return _flag_if_smoother_than_usual(catalogue, need, selection)
    return selection


def _rougher_baseline(
    catalogue: Catalogue, baseline: Criteria, than: Selection
) -> Selection | None:
    contest, entries = _ranked(catalogue, baseline)
    if not entries:
        return None
    other = _selection(contest, entries, baseline.diameter)
    return other if rougher_sign(than.kind) * (other.value - than.value) > 0 else None


def _no_smoother_than_new(catalogue: Catalogue, need: Criteria, aged: Selection) -> Selection:
    """A trend can start smoother than the figure that another source gives for the new pipe."""
    new = _rougher_baseline(catalogue, need._replace(age=0.0, attack=None), aged)
    if not new:
        return aged
    reason = (
        f"{aged.source_name}'s trend gives {format_coefficient(aged.value, need.kind)} at this "
        "age, which is smoother than this figure for the new pipe; the rougher is kept."
    )
    stretched = [w for w in aged.warnings if w.code == "outside_range" and w not in new.warnings]
    return new.model_copy(
        update={"reasons": (*new.reasons, reason), "warnings": (*new.warnings, *stretched)}
    )


def _flag_if_smoother_than_usual(
    catalogue: Catalogue, need: Criteria, worn: Selection
) -> Selection:
    usual = _rougher_baseline(catalogue, need._replace(condition=None), worn)
    if not usual:
        return worn
    warning = Notice(
        code="smoother_than_default",
        message=f"With no condition named, {usual.source_name} gives "
        f"{format_coefficient(usual.value, need.kind)}, which is rougher than this figure for "
        f"{need.condition} condition. Consider using that.",
    )
    return worn.model_copy(update={"warnings": (*worn.warnings, warning)})


def _selection(
    contest: CandidateSet, entries: list[RankedCandidate], diameter: float | None
) -> Selection:
    return contest.selection(entries, partial(_explained, contest, entries, diameter))


def _explained(
    contest: CandidateSet, entries: list[RankedCandidate], diameter: float | None
) -> Selection:
    need, winner = contest.need, entries[0]
    published = winner.reading.number(need.pick)
    factor = _design_factor(contest, winner)
    value = tidy(published * factor) if factor else published
    reasons = list(explanation.reasons(contest, entries))
    warnings = explanation.warnings(contest, entries, diameter)
    if winner.reading.record.basis == "lab":
        message = "This is a laboratory value, for clean straight pipe, and not a design value."
        if factor:
            sums = f"{rounded(published)} × {factor:g} = {rounded(value)}"
            reasons.append(f"A design factor is applied to the laboratory value: {sums}.")
            message = f"This is a laboratory value with a design factor applied: {sums}."
        warnings.insert(0, Notice(code="lab_value", message=message))
    if need.design_factor and not factor:
        message = "design_factor was not applied: it is for a laboratory Manning's n alone."
        warnings.append(Notice(code="design_factor_unused", message=message))
    return Selection(
        kind=need.kind,
        value=value,
        material=contest.material.id,
        material_name=contest.material.name,
        chosen=winner.reading.record,
        source_name=winner.source.display_name,
        interest=winner.source.interest,
        design_factor=factor,
        reasons=tuple(reasons),
        citation=citation(contest.catalogue, winner.reading.record),
        spread=_spread(entries, factor or 1.0),
        alternatives=tuple(entry.as_alternative(winner, need.pick) for entry in entries[1:]),
        notes=contest.notes,
        warnings=tuple(warnings),
        revision=contest.catalogue.revision,
    )


def _design_factor(contest: CandidateSet, winner: RankedCandidate) -> float | None:
    need = contest.need
    if winner.reading.record.basis != "lab" or need.kind != "manning_n":
        return None
    if need.design_factor or need.narrowed:
        return need.design_factor
    if contest.policy and contest.policy.design_factor:
        return contest.policy.design_factor
    default = contest.catalogue.factor("design-factor", "default")
    return default.value or default.max


def _spread(entries: list[RankedCandidate], factor: float) -> Spread:
    chosen = entries[0].reading
    spread = HeightSpread if chosen.record.kind == "roughness_height" else Spread
    if readings := [e.reading for e in entries if e.reading.record.basis in FOR_DESIGN]:
        return spread(min=min([r.low for r in readings]), max=max([r.high for r in readings]))
    return spread(min=tidy(chosen.low * factor), max=tidy(chosen.high * factor))
