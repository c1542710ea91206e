"""The reasons that go with a selection."""

from collections.abc import Iterator
from functools import lru_cache

from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.catalogue.qualifiers import format_qualifier
from roughdb.catalogue.records import Equation
from roughdb.problems import listed
from roughdb.selection.applications import counts_as
from roughdb.selection.question import Question
from roughdb.selection.ranking import BASIS_NAMES, why_won
from roughdb.selection.standings import other_flow_condition
from roughdb.selection.verdicts import Verdict
from roughdb.units.formatting import format_size, rounded, rounded_coefficient

_USES = {"storm": "storm drainage", "water": "clean water"}


@lru_cache(maxsize=1024)
def format_coefficient(number: float, kind: Kind) -> str:
    return format_size(number, "si") if KINDS[kind].dimension else rounded_coefficient(number)


def assumptions(question: Question) -> Iterator[str]:
    """How the request was understood. These are the same for every pipe that shares a question."""
    criteria, catalogue = question.criteria, question.catalogue
    if question.reading.note:
        yield question.reading.note
    if question.lining == "none":
        yield f"With no lining, {question.host.name} is answered as {question.asked.name}."
    elif question.lining:
        yield f"The lining replaces {question.host.name}'s figure with {question.asked.name}'s."
    if question.material is not question.asked:
        yield f"{question.asked.name} is answered as {question.material.name}."
    stated = any(candidate.record.application for candidate in question.pool.generations)
    if (use := question.application) and not criteria.application and stated:
        assumed = _USES.get(use, f"{use} use, for which it has a figure,")
        yield f"No application was given, so {assumed} is assumed."
    if question.has_attack_trends and criteria.age is None and not question.named:
        yield "No age was given, so the pipe is taken to be new."
    if question.material.helical and not criteria.narrowed:
        yield "Helical pipe takes the value for annular corrugations."
    narrowing = {"record": criteria.record, "source": criteria.source, "basis": criteria.basis}
    if asked := [f"{field} {value}" for field, value in narrowing.items() if value]:
        yield f"Only {listed(asked, 'and')} was considered, as asked."
    if criteria.policy:
        yield f"The policy {catalogue.policies[criteria.policy].name} goes before the other rules."


def reasons(question: Question, verdict: Verdict) -> Iterator[str]:
    """Why the winner won, and how the number was taken from it."""
    record, criteria = verdict.winner.evaluation.record, question.criteria
    yield from _about_the_place(question, verdict)
    yield _why_it_won(verdict)
    if record.label:
        yield f"The source lists it as “{record.label}”."
    if record.remarks:
        yield record.remarks
    use = question.application
    if smoother := verdict.replaced:
        yield (
            f"{smoother.winner.source.display_name} gives "
            f"{format_coefficient(smoother.value, criteria.kind)} for this case, which is smoother "
            f"than the figure for {verdict.floor_for}; the rougher is kept."
        )
    elif use and record.application not in (None, *counts_as(use)):
        yield f"No design figure is for {use} use, so that for {record.application} stands in."
    elif record.application and not use:
        yield f"No application was given, and this figure is for {record.application} use."
    if criteria.flow_computed and other_flow_condition(record, criteria):
        flow = format_qualifier("flow_condition", str(record.flow_condition))
        yield f"It was published for {flow}; one source serves for both full and part-full flow."
    yield from _number_taken(question, verdict)
    if verdict.factor:
        yield f"A design factor is applied to the laboratory value: {factored(verdict)}."
    if question.kind == "strickler_k":
        yield f"Strickler's K is 1/n, and n is {rounded_coefficient(verdict.value)}."
    elif verdict.winner.evaluation.reciprocal:
        yield f"The source gives Strickler's K, {rounded(1 / verdict.published)}, and n is 1/K."


def factored(verdict: Verdict) -> str:
    return f"{rounded(verdict.published)} × {verdict.factor:g} = {rounded(verdict.value)}"


def _about_the_place(question: Question, verdict: Verdict) -> Iterator[str]:
    criteria, catalogue = question.criteria, question.catalogue
    if criteria.jurisdiction and not criteria.narrowed and not verdict.asked_for:
        name = catalogue.jurisdictions[criteria.jurisdiction].name
        yield f"No rule of {name} is held for this case, so the general figures decide."


def _why_it_won(verdict: Verdict) -> str:
    winner = verdict.winner
    gives = f"{winner.source.display_name} gives {BASIS_NAMES[winner.evaluation.record.basis]}"
    if verdict.replaced:
        return f"{gives}."
    rival = next((each for each in verdict.ranked if each is not winner), None)
    if not rival or not rival.rank.eligible:
        return f"{gives}, the only usable figure."
    if rule := why_won(verdict.overruled_by or winner.rank.first_difference(rival.rank)):
        whose = "its other figure"
        if rival.source is not winner.source:
            whose = f"{rival.source.display_name}'s"
        return f"{gives}. It goes before {whose} because {rule}."
    return f"{gives}." if verdict.overruled_by else f"{gives}, which ranks first."


def _number_taken(question: Question, verdict: Verdict) -> Iterator[str]:
    criteria, evaluation = question.criteria, verdict.winner.evaluation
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
    span = format_span(verdict, criteria.kind)
    if criteria.pick == "middle" and evaluation.value is not None:
        yield f"Its range is {span}; the middle asked for is the source's own stated value."
    elif criteria.pick:
        yield f"Its range is {span}; the {criteria.pick} of it is taken, as asked."
    elif verdict.overruled_by == "range":
        yield f"Its range is {span}; the rough end is taken for a worn pipe."
    elif evaluation.value is None:
        yield f"It is a range, {span}; the end that is safe for capacity is taken."


def format_span(verdict: Verdict, kind: Kind) -> str:
    evaluation = verdict.winner.evaluation
    return " to ".join(format_coefficient(end, kind) for end in (evaluation.low, evaluation.high))
