"""The reasons and warnings that go with a selection."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import starmap

from roughdb.catalogue.kinds import Kind
from roughdb.catalogue.records import Equation, Material
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import listed
from roughdb.schema.answers import Notice
from roughdb.selection.matching import CandidateSet, RankedCandidate, other_flow_condition
from roughdb.selection.ranking import BASIS_NAMES, WON_BY
from roughdb.units.formatting import format_size, rounded_coefficient

CONTESTED_RATIO = 1.25
_FLOW = {"full": "full", "part_full": "part-full", None: "any"}


@lru_cache(maxsize=1024)
def format_coefficient(number: float, kind: Kind) -> str:
    return format_size(number, "si") if kind == "roughness_height" else rounded_coefficient(number)


def reasons(contest: CandidateSet, entries: list[RankedCandidate]) -> Iterator[str]:
    winner = entries[0]
    yield from _assumptions(contest)
    record = winner.reading.record
    verdict = f"{winner.source.display_name} gives {BASIS_NAMES[record.basis]}"
    if len(entries) == 1 or not entries[1].rank.eligible:
        yield f"{verdict}, the only usable figure."
    elif rule := WON_BY.get(winner.rank.first_difference(entries[1].rank)):
        rival = entries[1].source
        whose = "its other figure" if rival is winner.source else f"{rival.display_name}'s"
        yield f"{verdict}. It goes before {whose} because {rule}."
    else:
        yield f"{verdict}, which ranks first."
    if record.label:
        yield f"The source lists it as “{record.label}”."
    if record.remarks:
        yield record.remarks
    yield from _number_taken(contest, winner)


def _assumptions(contest: CandidateSet) -> Iterator[str]:
    need = contest.need
    if contest.material is not contest.asked:
        yield f"{contest.asked.name} is answered as {contest.material.name}."
    stated = any(candidate.record.application for candidate in contest.of_kind)
    if contest.application and not need.application and stated:
        yield "No application was given, so storm drainage is assumed."
    if contest.has_trends and need.age is None and not contest.named:
        yield "No age was given, so the pipe is taken to be new."
    if contest.material.helical and not need.narrowed:
        yield "Helical pipe takes the value for annular corrugations."
    narrowing = {"record": need.record, "source": need.source, "basis": need.basis}
    if asked := [f"{field} {value}" for field, value in narrowing.items() if value]:
        yield f"Only {listed(asked, 'and')} was considered, as asked."
    if contest.policy:
        yield f"The policy {contest.policy.name} goes before the other rules."


def _number_taken(contest: CandidateSet, winner: RankedCandidate) -> Iterator[str]:
    need, reading = contest.need, winner.reading
    record = reading.record
    if not need.condition and (condition := getattr(record, "condition", None)):
        yield f"No condition was given, so the figure for {condition} condition is used."
    if isinstance(record, Equation) and reading.value is not None:
        yield (
            f"The number is {record.multiplier:g} × D^{record.exponent:g}, "
            f"with D in {record.diameter_unit}."
        )
    if reading.low == reading.high:
        if need.pick:
            yield "The figure has no range, so pick changes nothing."
        return
    span = f"{format_coefficient(reading.low, need.kind)} to "
    span += format_coefficient(reading.high, need.kind)
    if need.pick == "middle" and reading.value is not None:
        yield f"Its range is {span}; the middle asked for is the source's own stated value."
    elif need.pick:
        yield f"Its range is {span}; the {need.pick} of it is taken, as asked."
    elif reading.value is None:
        yield f"It is a range, {span}; the end that is safe for capacity is taken."


def warnings(
    contest: CandidateSet, entries: list[RankedCandidate], diameter: float | None
) -> list[Notice]:
    winner = entries[0]
    if (id := winner.rank.id) not in contest.warnings_by_record:
        fixed = (*_about_the_source(contest, winner), *_about_the_material(contest, winner))
        contest.warnings_by_record[id] = tuple(starmap(_notice, fixed))
    varying = (*_about_the_fit(contest, winner, diameter), *_disagreement(contest, entries))
    return [*contest.warnings_by_record[id], *starmap(_notice, varying)]


@lru_cache(maxsize=1024)
def _notice(code: str, message: str) -> Notice:
    return Notice(code=code, message=message)


def _about_the_source(contest: CandidateSet, winner: RankedCandidate) -> Iterator[tuple[str, str]]:
    record, name = winner.reading.record, winner.source.display_name
    if record.basis == "promoted":
        yield "promoted_value", f"{name} promotes this value; it is no neutral design value."
    if winner.rank.trade:
        yield "trade_source", f"This figure is from {_speaker(contest.catalogue, winner)}."
    if winner.rank.doubtful:
        why = " ".join(e.reason for e in record.errata if e.status == "doubtful")
        yield "doubtful_record", f"This figure may be a misprint. {why}".strip()
    if contest.policy and contest.policy.sources and record.source not in contest.policy.sources:
        yield (
            "outside_policy",
            f"This figure is from {name}, which is not among {contest.policy.name}'s sources.",
        )


def _about_the_material(
    contest: CandidateSet, winner: RankedCandidate
) -> Iterator[tuple[str, str]]:
    catalogue, material, need = contest.catalogue, contest.material, contest.need
    variants = {variant.id for variant in contest.variants}
    published_for = catalogue.materials[winner.reading.record.material]
    if material is not contest.asked and not contest.named:
        others = [
            _id_and_variant(child)
            for general in contest.variants[:-1]
            for child in catalogue.children(general.id)
            if child.id not in variants
        ]
        advice = f" If it is another, name it: {listed(others)}." if others else ""
        yield "assumed_variant", f"{contest.asked.name} is taken to be {material.name}.{advice}"
    if published_for.id not in variants:
        yield (
            "inherited",
            f"This figure was published for {published_for.name}, which includes {material.name}.",
        )
    if published_for.helical:
        conditions = [n.text for n in catalogue.notes.values() if n.topic == "helical_condition"]
        message = "A helical pipe's own figure holds only if all of these do. "
        message += " ".join(conditions)
        if need.helical_breaches:
            message += f" This pipe does not qualify: {listed(need.helical_breaches, 'and')}."
        yield "helical_conditions", message
    if (need.age or need.attack) and not contest.has_trends:
        yield (
            "no_aging_data",
            f"No source says how {material.name} ages, so this figure does not allow for it.",
        )


def _id_and_variant(material: Material) -> str:
    """cmp-75x25 means little to someone who knows it as 3 x 1 in."""
    variant = material.name.partition(", ")[2]
    return f"{material.id} ({variant})" if variant[:1].isdigit() else material.id


def _about_the_fit(
    contest: CandidateSet, winner: RankedCandidate, diameter: float | None
) -> Iterator[tuple[str, str]]:
    need, reading = contest.need, winner.reading
    if reading.over_all_sizes:
        yield (
            "diameter_assumed",
            "This figure depends on the diameter, and none was given, so it counts as a range "
            "over all its sizes. Give a diameter for a closer value.",
        )
    if reading.interpolated:
        yield "interpolated", "This value is interpolated between printed ones."
    stretched = []
    if reading.size_used is not None and diameter:
        stretched.append(
            f"at {format_size(reading.size_used)}, its nearest size to {format_size(diameter)}"
        )
    if reading.age_used is not None:
        stretched.append(f"at {reading.age_used:g} years, its nearest age to {need.age:g}")
    if other_flow_condition(reading.record, need):
        stretched.append(
            f"for {_FLOW[need.flow_condition]} flow, though published for "
            f"{_FLOW[reading.record.flow_condition]} flow"
        )
    if stretched:
        yield (
            "outside_range",
            f"No figure covers this case, so this one is used {', and '.join(stretched)}.",
        )


def _disagreement(
    contest: CandidateSet, entries: list[RankedCandidate]
) -> Iterator[tuple[str, str]]:
    rivals = [entry for entry in entries if entry.rank.basis == 0]
    if not rivals:
        return
    numbers = [entry.number for entry in rivals]
    if max(numbers) <= min(numbers) * CONTESTED_RATIO * (1 + 1e-9):
        return
    lowest, highest = rivals[numbers.index(min(numbers))], rivals[numbers.index(max(numbers))]
    voices = [lowest, *(entry for entry in rivals if entry.rank.trade), highest]
    said = dict.fromkeys(
        f"{format_coefficient(entry.number, contest.need.kind)} from "
        f"{_speaker(contest.catalogue, entry)}"
        for entry in sorted(voices, key=lambda entry: entry.number)
    )
    apart = highest.number / lowest.number - 1
    yield "contested", f"Design values differ by {apart * 100:.0f} %: {'; '.join(said)}."


def _speaker(catalogue: Catalogue, entry: RankedCandidate) -> str:
    source = entry.source
    if source.interest != "trade":
        return source.display_name
    # A name up to its comma is the material; the rest is the variant.
    names = (catalogue.materials[id].name.partition(",")[0] for id in source.promotes)
    sold = listed(list(dict.fromkeys(names))[:2], "and")
    return f"{source.display_name} (trade: {sold})" if sold else f"{source.display_name} (trade)"
