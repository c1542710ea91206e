"""The reasons and warnings that go with a selection."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import starmap

from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.catalogue.qualifiers import format_qualifier
from roughdb.catalogue.records import Equation, Material
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import listed
from roughdb.schema.answers import Notice
from roughdb.selection.matching import CandidateSet, RankedCandidate, other_flow_condition
from roughdb.selection.ranking import BASIS_NAMES, why_won
from roughdb.units.formatting import format_size, rounded_coefficient

CONTESTED_RATIO = 1.25
Warnings = Iterator[tuple[str, str]]  # each a code and a message


@lru_cache(maxsize=1024)
def format_coefficient(number: float, kind: Kind) -> str:
    return format_size(number, "si") if KINDS[kind].dimension else rounded_coefficient(number)


def reasons(candidates: CandidateSet, ranked: list[RankedCandidate]) -> Iterator[str]:
    winner = ranked[0]
    yield from _assumptions(candidates)
    record = winner.evaluation.record
    verdict = f"{winner.source.display_name} gives {BASIS_NAMES[record.basis]}"
    if len(ranked) == 1 or not ranked[1].rank.eligible:
        yield f"{verdict}, the only usable figure."
    elif rule := why_won(winner.rank.first_difference(ranked[1].rank)):
        rival = ranked[1].source
        whose = "its other figure" if rival is winner.source else f"{rival.display_name}'s"
        yield f"{verdict}. It goes before {whose} because {rule}."
    else:
        yield f"{verdict}, which ranks first."
    if record.label:
        yield f"The source lists it as “{record.label}”."
    if record.remarks:
        yield record.remarks
    yield from _number_taken(candidates, winner)


def _assumptions(candidates: CandidateSet) -> Iterator[str]:
    criteria = candidates.criteria
    if candidates.material is not candidates.asked:
        yield f"{candidates.asked.name} is answered as {candidates.material.name}."
    stated = any(candidate.record.application for candidate in candidates.of_kind)
    if candidates.application and not criteria.application and stated:
        yield "No application was given, so storm drainage is assumed."
    if candidates.has_trends and criteria.age is None and not candidates.named:
        yield "No age was given, so the pipe is taken to be new."
    if candidates.material.helical and not criteria.narrowed:
        yield "Helical pipe takes the value for annular corrugations."
    narrowing = {"record": criteria.record, "source": criteria.source, "basis": criteria.basis}
    if asked := [f"{field} {value}" for field, value in narrowing.items() if value]:
        yield f"Only {listed(asked, 'and')} was considered, as asked."
    if candidates.policy:
        yield f"The policy {candidates.policy.name} goes before the other rules."


def _number_taken(candidates: CandidateSet, winner: RankedCandidate) -> Iterator[str]:
    criteria, evaluation = candidates.criteria, winner.evaluation
    record = evaluation.record
    if not criteria.condition and (condition := getattr(record, "condition", None)):
        yield f"No condition was given, so the figure for {condition} condition is used."
    if isinstance(record, Equation) and evaluation.value is not None:
        yield (
            f"The number is {record.multiplier:g} × D^{record.exponent:g}, "
            f"with D in {record.diameter_unit}."
        )
    if evaluation.low == evaluation.high:
        if criteria.pick:
            yield "The figure has no range, so pick changes nothing."
        return
    span = f"{format_coefficient(evaluation.low, criteria.kind)} to "
    span += format_coefficient(evaluation.high, criteria.kind)
    if criteria.pick == "middle" and evaluation.value is not None:
        yield f"Its range is {span}; the middle asked for is the source's own stated value."
    elif criteria.pick:
        yield f"Its range is {span}; the {criteria.pick} of it is taken, as asked."
    elif evaluation.value is None:
        yield f"It is a range, {span}; the end that is safe for capacity is taken."


def warnings(
    candidates: CandidateSet, ranked: list[RankedCandidate], diameter: float | None
) -> list[Notice]:
    winner = ranked[0]
    if (id := winner.rank.id) not in candidates.warnings_by_record:
        fixed = (*_about_the_source(candidates, winner), *_about_the_material(candidates, winner))
        candidates.warnings_by_record[id] = tuple(starmap(_notice, fixed))
    varying = (*_about_the_fit(candidates, winner, diameter), *_disagreement(candidates, ranked))
    return [*candidates.warnings_by_record[id], *starmap(_notice, varying)]


@lru_cache(maxsize=1024)
def _notice(code: str, message: str) -> Notice:
    return Notice(code=code, message=message)


def _about_the_source(candidates: CandidateSet, winner: RankedCandidate) -> Warnings:
    record, name = winner.evaluation.record, winner.source.display_name
    if record.basis == "promoted":
        yield "promoted_value", f"{name} promotes this value; it is no neutral design value."
    if winner.rank.trade:
        yield "trade_source", f"This figure is from {_with_trade(candidates.catalogue, winner)}."
    if winner.rank.doubtful:
        why = " ".join(e.reason for e in record.errata if e.status == "doubtful")
        yield "doubtful_record", f"This figure may be a misprint. {why}".strip()
    if (policy := candidates.policy) and policy.sources and record.source not in policy.sources:
        yield "outside_policy", f"This figure is from {name}, not one of {policy.name}'s sources."


def _about_the_material(candidates: CandidateSet, winner: RankedCandidate) -> Warnings:
    catalogue, material, criteria = candidates.catalogue, candidates.material, candidates.criteria
    variants = {variant.id for variant in candidates.variants}
    published_for = catalogue.materials[winner.evaluation.record.material]
    if material is not candidates.asked and not candidates.named:
        others = [
            _id_and_variant(child)
            for general in candidates.variants[:-1]
            for child in catalogue.children(general.id)
            if child.id not in variants
        ]
        advice = f" If it is another, name it: {listed(others)}." if others else ""
        yield "assumed_variant", f"{candidates.asked.name} is taken to be {material.name}.{advice}"
    if published_for.id not in variants:
        message = f"This figure was published for {published_for.name}, which includes"
        yield "inherited", f"{message} {material.name}."
    if published_for.helical:
        conditions = [n.text for n in catalogue.notes.values() if n.topic == "helical_condition"]
        message = "A helical pipe's own figure holds only if all of these do. "
        message += " ".join(conditions)
        if criteria.helical_breaches:
            message += f" This pipe does not qualify: {listed(criteria.helical_breaches, 'and')}."
        yield "helical_conditions", message
    if (criteria.age or criteria.attack) and not candidates.has_trends:
        message = f"No source says how {material.name} ages, so this figure does not allow for it."
        yield "no_aging_data", message


def _id_and_variant(material: Material) -> str:
    """cmp-75x25 means little to someone who knows it as 3 x 1 in."""
    variant = material.name.partition(", ")[2]
    return f"{material.id} ({variant})" if variant[:1].isdigit() else material.id


def _about_the_fit(
    candidates: CandidateSet, winner: RankedCandidate, diameter: float | None
) -> Warnings:
    criteria, evaluation = candidates.criteria, winner.evaluation
    if evaluation.over_all_sizes:
        yield (
            "diameter_assumed",
            "This figure depends on the diameter, and none was given, so it counts as a range "
            "over all its sizes. Give a diameter for a closer value.",
        )
    if evaluation.interpolated:
        yield "interpolated", "This value is interpolated between printed ones."
    stretched = []
    if evaluation.size_used is not None and diameter:
        stretched.append(
            f"at {format_size(evaluation.size_used)}, its nearest size to {format_size(diameter)}"
        )
    if evaluation.age_used is not None:
        stretched.append(f"at {evaluation.age_used:g} years, its nearest age to {criteria.age:g}")
    if other_flow_condition(evaluation.record, criteria):
        wanted, published = (
            format_qualifier("flow_condition", str(of.flow_condition))
            for of in (criteria, evaluation.record)
        )
        stretched.append(f"for {wanted}, though published for {published}")
    if stretched:
        message = f"No figure covers this case, so this one is used {', and '.join(stretched)}."
        yield "outside_range", message


def _disagreement(candidates: CandidateSet, ranked: list[RankedCandidate]) -> Warnings:
    rivals = [figure for figure in ranked if figure.rank.basis == 0]
    if not rivals:
        return
    numbers = [figure.number for figure in rivals]
    if max(numbers) <= min(numbers) * CONTESTED_RATIO * (1 + 1e-9):
        return
    lowest, highest = rivals[numbers.index(min(numbers))], rivals[numbers.index(max(numbers))]
    quoted_figures = [lowest, *(figure for figure in rivals if figure.rank.trade), highest]
    said = dict.fromkeys(
        f"{format_coefficient(figure.number, candidates.criteria.kind)} from "
        f"{_with_trade(candidates.catalogue, figure)}"
        for figure in sorted(quoted_figures, key=lambda figure: figure.number)
    )
    apart = highest.number / lowest.number - 1
    yield "contested", f"Design values differ by {apart * 100:.0f} %: {'; '.join(said)}."


def _with_trade(catalogue: Catalogue, figure: RankedCandidate) -> str:
    source = figure.source
    if source.interest != "trade":
        return source.display_name
    # A name up to its comma is the material; the rest is the variant.
    names = (catalogue.materials[id].name.partition(",")[0] for id in source.promotes)
    sold = listed(list(dict.fromkeys(names))[:2], "and")
    return f"{source.display_name} (trade: {sold})" if sold else f"{source.display_name} (trade)"
