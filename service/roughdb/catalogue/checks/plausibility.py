"""Figures that are likely mistakes, judged against what the catalogue already holds."""

from collections.abc import Collection, Iterator
from functools import cache, partial

from roughdb.catalogue.checks.fault import Fault, Key
from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.catalogue.links import LIMIT_GROUPS
from roughdb.catalogue.records import Coefficient, Equation, Factor, Record
from roughdb.catalogue.records.figures import FIGURES
from roughdb.catalogue.snapshot import Catalogue
from roughdb.units.formatting import format_size, rounded

_FACTOR_LATITUDE = 3  # how many times beyond its group a factor may lie

Span = tuple[float, float, str]  # low, high, and whose figures they are


def implausible(before: Catalogue, after: Catalogue, changed: Collection[Key]) -> Iterator[Fault]:
    """New or altered figures far from those that `before` has for the material or its relatives."""
    known_span = cache(partial(_known_span, before, after))
    for name, id in changed:
        record, old = after.records[name].get(id), before.records[name].get(id)
        if old and record and _judged(old) == _judged(record):
            continue
        if isinstance(record, Coefficient | Equation):
            span = known_span(record.material, record.kind)
            yield from _beyond((name, id), record, span, KINDS[record.kind].latitude)
        elif isinstance(record, Factor) and record.group in LIMIT_GROUPS:
            yield from _beyond((name, id), record, _limit_span(before, record), _FACTOR_LATITUDE)
        elif isinstance(record, Factor):
            kin = [kin for kin in before.factor_group(record.group) if kin.unit == record.unit]
            span = _span(kin, f"factors of the group {record.group}")
            yield from _beyond((name, id), record, span, _FACTOR_LATITUDE)


def _judged(record: Record) -> object:
    setting = [getattr(record, name, None) for name in ("material", "kind", "unit")]
    return setting, _numbers(record)


def _numbers(record: Record) -> dict[str, float]:
    if isinstance(record, Equation):
        ends = record.at(record.diameter_min), record.at(record.diameter_max)
        return {"lowest": min(ends), "highest": max(ends)}
    return {name: number for name, number in record if name in FIGURES and number}


def _span(records: Collection[Record], whose: str) -> Span | None:
    numbers = [number for record in records for number in _numbers(record).values()]
    return (min(numbers), max(numbers), whose) if numbers else None


def _limit_span(before: Catalogue, limit: Factor) -> Span | None:
    """The range of the limits of its group, in its own unit, since places use different ones."""
    dimension = LIMIT_GROUPS[limit.group]
    unit = limit.model_copy(update={"value": 1.0}).in_si(dimension)
    known = [number for kin in before.factor_group(limit.group) if (number := kin.in_si(dimension))]
    if not unit or not known:
        return None
    return min(known) / unit, max(known) / unit, f"{limit.group} limits in that unit"


def _known_span(before: Catalogue, tree: Catalogue, material: str, kind: Kind) -> Span | None:
    """The range of the material's own figures or, if it has none, of its nearest relatives'."""
    if material not in tree.materials:
        return None
    families = [
        (material, [*tree.lineage(material), *tree.descendants(material)]),
        *((above.id, tree.descendants(above.id)) for above in tree.ancestry(material)[1:]),
        ("all materials", list(tree.materials.values())),
    ]
    alike = {other for other in KINDS if KINDS[other].symbol == KINDS[kind].symbol}
    for whose, family in families:
        figures = [f for kin in family for f in before.figures(kin.id) if f.kind in alike]
        if span := _span(figures, f"{KINDS[kind].name} for {whose}"):
            return span
    return None


def _beyond(key: Key, record: Record, span: Span | None, latitude: float) -> Iterator[Fault]:
    if span is None:
        return
    low, high, whose = span
    is_height = record.dimension_of("value") == "length"
    for field, number in _numbers(record).items():
        if not low / latitude <= number <= high * latitude:
            shown = [format_size(x, "si") if is_height else rounded(x) for x in (number, low, high)]
            subject = "The law's" if isinstance(record, Equation) else field
            yield Fault(
                "implausible",
                key,
                "multiplier" if isinstance(record, Equation) else field,
                f"{subject} {shown[0]} looks like a mistake: the catalogue has {shown[1]} to "
                f"{shown[2]} as {whose}.",
            )
            return
