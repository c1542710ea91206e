"""The warnings that go with a selection, each with its level."""

from collections.abc import Iterator
from functools import lru_cache

from roughdb.catalogue.qualifiers import format_qualifier
from roughdb.catalogue.records import Coefficient, Material
from roughdb.catalogue.snapshot import Catalogue
from roughdb.codes import Level, level_of
from roughdb.problems import listed
from roughdb.schema.answers import Notice
from roughdb.selection.applications import PRESSURE_KINDS, SEWAGE
from roughdb.selection.curves import as_shown
from roughdb.selection.explanation import factored, format_coefficient, format_span
from roughdb.selection.floors import WORN, allows_for_age, states_condition
from roughdb.selection.matching import RankedCandidate
from roughdb.selection.question import Question
from roughdb.selection.ranking import FOR_DESIGN, SET_FOR_DESIGN
from roughdb.selection.standings import other_flow_condition
from roughdb.selection.verdicts import Verdict
from roughdb.units.formatting import format_size

CONTESTED_RATIO = 1.25 * (1 + 1e-9)
WIDE_RATIO = 2 * (1 + 1e-9)
Notices = Iterator[Notice]


@lru_cache(maxsize=2048)
def notice(code: str, message: str, level: Level | None = None) -> Notice:
    return Notice(code=code, message=message, level=level or level_of(code))


def _caution_if(serious: bool) -> Level:
    return "caution" if serious else "info"


def about_the_figure(question: Question, verdict: Verdict) -> Notices:
    """Those that depend on which record won, and not on the number read from it."""
    yield from _about_the_source(question, verdict)
    yield from _about_the_material(question, verdict)
    yield from _about_the_use(question, verdict)


def about_the_number(
    question: Question,
    verdict: Verdict,
    figures: list[RankedCandidate],
    diameter: float | None,
    age: float,
) -> Notices:
    if verdict.winner.evaluation.record.basis == "lab":
        message = "This is a laboratory value, for clean straight pipe, and not a design value."
        if verdict.factor:
            message = (
                f"This is a laboratory value with a design factor applied: {factored(verdict)}."
            )
        yield notice("lab_value", message)
    if question.criteria.design_factor and not verdict.factor:
        message = "design_factor was not applied: it is for a laboratory Manning's n alone."
        yield notice("design_factor_unused", message)
    if verdict.winner.rank.generations_up:
        yield from _inheritance(question, verdict, figures)
    yield from _about_the_age(question, verdict)
    if question.criteria.condition:
        yield from _about_the_condition(question, verdict, diameter, age)
    yield from _about_the_range(question, verdict)
    yield from _out_of_range(question, verdict, diameter, age)
    yield from _disagreement(question, verdict, figures)


def _about_the_source(question: Question, verdict: Verdict) -> Notices:
    winner, catalogue = verdict.winner, question.catalogue
    record, name = winner.evaluation.record, winner.source.display_name
    if record.basis == "promoted":
        yield notice(
            "promoted_value", f"{name} promotes this value; it is no neutral design value."
        )
    if winner.rank.trade:
        yield notice("trade_source", f"This figure is from {_with_trade(catalogue, winner)}.")
    if winner.rank.doubtful:
        why = " ".join(e.reason for e in record.errata if e.status == "doubtful")
        yield notice("doubtful_record", f"This figure may be a misprint. {why}".strip())
    if winner.rank.elsewhere:
        place = catalogue.jurisdictions[winner.source.jurisdiction or ""].name
        message = (
            f"Nothing else applies, so this figure is from {name}, which governs only {place}."
        )
        yield notice("other_jurisdiction", message)
    policy = verdict.candidates.standings.policy
    if policy and policy.sources and record.source not in policy.sources:
        message = f"This figure is from {name}, not one of {policy.name}'s sources."
        yield notice("outside_policy", message)


def _about_the_material(question: Question, verdict: Verdict) -> Notices:
    catalogue, material, criteria = question.catalogue, question.material, question.criteria
    published_for = catalogue.materials[verdict.winner.evaluation.record.material]
    if material is not question.asked and not question.named:
        others = [
            _id_and_variant(child)
            for general in question.variants[:-1]
            for child in catalogue.children(general.id)
            if child not in question.variants
        ]
        advice = f" If it is another, name it: {listed(others)}." if others else ""
        message = f"{question.asked.name} is taken to be {material.name}.{advice}"
        yield notice("assumed_variant", message)
    if verdict.winner.candidate in question.pool.borrowed:
        message = f"No source says how {material.name} ages, so it is taken to age as"
        yield notice("borrowed_trend", f"{message} {published_for.name} does.")
    if published_for.helical:
        conditions = [n.text for n in catalogue.notes.values() if n.topic == "helical_condition"]
        message = "A helical pipe's own figure holds only if all of these do. "
        message += " ".join(conditions)
        if criteria.helical_breaches:
            message += f" This pipe does not qualify: {listed(criteria.helical_breaches, 'and')}."
        yield notice("helical_conditions", message)
    if question.lining_ignored:
        why = f"No figure of this kind is held for a {criteria.lining} lining in this pipe"
        why = "The lining is not known" if criteria.lining == "unknown" else why
        yield notice("lining_ignored", f"{why}, so the figure for {material.name} is kept.")


def _id_and_variant(material: Material) -> str:
    """cmp-75x25 means little to someone who knows it as 3 x 1 in."""
    variant = material.name.partition(", ")[2]
    return f"{material.id} ({variant})" if variant[:1].isdigit() else material.id


def _about_the_use(question: Question, verdict: Verdict) -> Notices:
    if question.application not in SEWAGE or question.has_sewage_figure:
        return
    if verdict.winner.evaluation.record.application in SEWAGE:
        return
    # Slime is smooth beside corrugations or rubble, so an n that is already rougher needs none.
    slimed = question.catalogue.derived(_smoothest_sewage_n)
    if question.criteria.kind in PRESSURE_KINDS or verdict.value < slimed:
        message = "This figure is for clean water. Slime and grit make a sewer rougher than this."
        yield notice("clean_water_value", message)


def _smoothest_sewage_n(catalogue: Catalogue) -> float:
    """The least n that an independent design source allows for sewage, with no place given."""

    def is_general(figure: Coefficient) -> bool:
        source = catalogue.sources[figure.source]
        return source.interest != "trade" and (source.general or not source.jurisdiction)

    return min(
        (
            figure.value
            for figure in catalogue.coefficients.values()
            if figure.kind == "manning_n" and figure.application in SEWAGE and figure.value
            if figure.basis in SET_FOR_DESIGN and is_general(figure)
        ),
        default=float("inf"),
    )


def _inheritance(question: Question, verdict: Verdict, figures: list[RankedCandidate]) -> Notices:
    winner, sign = verdict.winner, verdict.candidates.rougher
    published_for = question.catalogue.materials[winner.evaluation.record.material]
    if published_for in question.variants or winner.candidate in question.pool.borrowed:
        return
    message = f"This figure was published for {published_for.name}, which includes "
    message += f"{question.material.name}."
    for own in figures:
        rank, evaluation = own.rank, own.evaluation
        if rank.generations_up or not rank.competes or rank.trade or rank.doubtful:
            continue
        smooth_end = min(sign * evaluation.low, sign * evaluation.high)
        if smooth_end > sign * verdict.value * (1 + sign * 1e-9) and not verdict.asked_for:
            rougher = format_coefficient(own.number, question.criteria.kind)
            message += f" {own.source.display_name} gives the material itself a rougher {rougher}."
            yield notice("inherited", message, "caution")
            return
        break
    yield notice("inherited", message)


def _about_the_age(question: Question, verdict: Verdict) -> Notices:
    criteria, material = question.criteria, question.material
    if (criteria.age and not allows_for_age(verdict)) or (
        criteria.attack and not (criteria.age or question.has_attack_trends or question.named)
    ):
        message = (
            f"No source gives a figure for {material.name} at its age, so none is allowed for."
        )
        yield notice("no_aging_data", message, _caution_if(material.corrodes))
    in_service = verdict.winner.candidate.youngest or states_condition(verdict)
    if criteria.age is None and question.case.needs_age_when_bad and not in_service:
        message = (
            f"No age was given, so {material.name} is taken to be new. It roughens greatly in "
            "service: give age or year_laid, and attack; or lining, if it has one."
        )
        yield notice("assumed_new", message)


def _about_the_condition(
    question: Question, verdict: Verdict, diameter: float | None, age: float
) -> Notices:
    criteria = question.criteria
    condition, own = criteria.condition, verdict.replaced or verdict
    stated = getattr(verdict.winner.evaluation.record, "condition", None)
    described = condition in (stated, getattr(own.winner.evaluation.record, "condition", None))
    if condition in WORN and not described and not allows_for_age(verdict):
        if "range" in (own.overruled_by, verdict.overruled_by):
            ranged = verdict if verdict.overruled_by == "range" else own
            message = (
                f"No figure states {condition} condition, so the rough end of "
                f"{ranged.winner.source.display_name}'s range, "
                f"{format_span(ranged, criteria.kind)}, stands for it"
            )
            ending = "." if ranged is verdict else ", or this figure, which is rougher."
            yield notice("condition_from_range", message + ending)
        else:
            message = f"No figure or range is for {condition} condition, so none is allowed for."
            yield notice("no_condition_data", message)
    if stated:
        case = question.case.but(condition=None, source=None, basis=None, record=None)
        if (usual := case.verdict(diameter, age)) and usual.is_rougher_than(verdict):
            message = (
                f"With no condition named, {usual.winner.source.display_name} gives "
                f"{format_coefficient(usual.value, criteria.kind)}, which is rougher than this "
                f"figure for {condition} condition. Consider using that."
            )
            yield notice("smoother_than_default", message, _caution_if(condition in WORN))


def _about_the_range(question: Question, verdict: Verdict) -> Notices:
    evaluation = verdict.winner.evaluation
    if evaluation.over_all_sizes:
        message = (
            "This figure depends on the diameter, and none was given, so it counts as a range "
            "over all its sizes. Give a diameter for a closer value."
        )
        wide = evaluation.high > evaluation.low * CONTESTED_RATIO
        yield notice("diameter_assumed", message, _caution_if(wide))
    elif evaluation.value is None and evaluation.high > evaluation.low * WIDE_RATIO:
        message = (
            f"The source gives only a range, {format_span(verdict, question.criteria.kind)}. "
            "Judge where in it this surface lies, or name a more exact material."
        )
        yield notice("wide_range", message)
    if evaluation.interpolated:
        yield notice("interpolated", "This value is interpolated between printed ones.")


def _out_of_range(
    question: Question, verdict: Verdict, diameter: float | None, age: float
) -> Notices:
    criteria, evaluation = question.criteria, verdict.winner.evaluation
    stretched = []
    if evaluation.size_used is not None and diameter:
        stretched.append(
            f"at {format_size(evaluation.size_used)}, its nearest size to {format_size(diameter)}"
        )
    only_in_size = len(stretched)
    age_used = evaluation.age_used or (verdict.replaced or verdict).winner.evaluation.age_used
    if age_used is not None:
        stretched.append(f"at {age_used:g} years, its nearest age to {age:g}")
    # A design figure may serve for both flows, as one calculation needs; a test may not.
    serves_both = criteria.flow_computed and evaluation.record.basis in FOR_DESIGN
    if other_flow_condition(evaluation.record, criteria) and not serves_both:
        wanted, published = (
            format_qualifier("flow_condition", str(of.flow_condition))
            for of in (criteria, evaluation.record)
        )
        stretched.append(f"for {wanted}, though published for {published}")
    if stretched:
        message = (
            f"This case is beyond the figure's table, so it is used {', and '.join(stretched)}."
        )
        safe = len(stretched) == only_in_size and _errs_rough(verdict)
        yield notice("outside_range", message, _caution_if(not safe))


def _errs_rough(verdict: Verdict) -> bool:
    """Whether the next figure, which does cover the size, is no rougher."""
    other = next((each for each in verdict.ranked if each is not verdict.winner), None)
    if not other or not (other.rank.eligible and other.rank.competes) or other.rank.out_of_range:
        return False
    return other.rank.basis == verdict.winner.rank.basis and (
        other.rank.smoothness >= verdict.winner.rank.smoothness
    )


def _disagreement(question: Question, verdict: Verdict, figures: list[RankedCandidate]) -> Notices:
    winner = verdict.winner
    rivals = [e for e in figures if not e.rank.basis and (e.rank.competes or e is winner)]
    if not rivals or not _differ(rivals):
        return
    rivals.sort(key=lambda figure: as_shown(figure.number))
    lowest, highest = rivals[0], rivals[-1]
    said = dict.fromkeys(
        f"{format_coefficient(figure.number, question.criteria.kind)} from "
        f"{_with_trade(question.catalogue, figure)}"
        for figure in rivals
        if figure.rank.trade or figure is lowest or figure is highest
    )
    # Trades' figures, and those for a wider class or place than the winner's, cast no doubt on it.
    peers = [
        figure
        for figure in rivals
        if figure is winner
        or not (figure.rank.trade or figure.rank.generations_up > winner.rank.generations_up)
    ]
    serious = (
        bool(peers)
        and _differ(peers)
        and not verdict.candidates.standings.is_preferred(winner.rank)
    )
    apart = as_shown(highest.number) / as_shown(lowest.number) - 1
    message = f"Design values differ by {apart * 100:.0f} %: {'; '.join(said)}."
    yield notice("contested", message, _caution_if(serious))


def _differ(figures: list[RankedCandidate]) -> bool:
    numbers = [figure.number for figure in figures]
    return as_shown(max(numbers)) > as_shown(min(numbers)) * CONTESTED_RATIO


def _with_trade(catalogue: Catalogue, figure: RankedCandidate) -> str:
    return catalogue.derived(_names_with_trades)[figure.source.id]


def _names_with_trades(catalogue: Catalogue) -> dict[str, str]:
    names = {}
    for id, source in catalogue.sources.items():
        # A name up to its comma is the material; the rest is the variant.
        sold = (catalogue.materials[id].name.partition(",")[0] for id in source.promotes)
        trade = ": ".join(filter(None, ["trade", listed(list(dict.fromkeys(sold))[:2], "and")]))
        names[id] = source.display_name + (f" ({trade})" if source.interest == "trade" else "")
    return names
