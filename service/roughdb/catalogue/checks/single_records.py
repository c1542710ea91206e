"""Checks that a record agrees with itself."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from typing import get_args

from roughdb.catalogue.checks.fault import Fault
from roughdb.catalogue.links import LIMIT_GROUPS
from roughdb.catalogue.names.index import name_key
from roughdb.catalogue.records import Coefficient, Equation, Factor, Figure, Part, Record
from roughdb.catalogue.records.figures import FIGURES
from roughdb.catalogue.records.names import CodeList, NameTerm
from roughdb.catalogue.records.sizes import Size, SizeSeries
from roughdb.catalogue.records.sources import TestProgram
from roughdb.problems import quoted
from roughdb.schema.fields import field_facts
from roughdb.units.definitions import Dimension, find_unit
from roughdb.units.formatting import format_size, rounded

Finding = tuple[str, str, str]  # code, field, message

# Printed ranges have three figures, and were worked from unrounded multipliers.
_EQUATION_TOLERANCE = 0.005
_LEAST_SIZE, _GREATEST_SIZE = 1e-9, 1e3  # in metres, or square metres


def record_faults(collection: str, record: Record) -> Iterator[Fault]:
    for code, field, message in _findings(record):
        yield Fault(code, (collection, record.id), field, message)


def _findings(record: Record) -> Iterator[Finding]:
    yield from _lists(record)
    for part in record.with_nested():
        yield from _impossible_sizes(part)
    if isinstance(record, Figure):
        yield from _diameters(record)
    match record:
        case Coefficient():
            yield from _range(record)
            yield from _coefficient(record)
        case Equation():
            yield from _equation(record)
        case Factor():
            yield from _range(record)
            yield from _factor(record)
        case SizeSeries():
            yield from _sizes(record)
        case NameTerm():
            yield from _term(record)
        case CodeList():
            yield from _codes(record)
        case TestProgram(year_start=int(start), year_end=int(end)) if start > end:
            yield "outside_range", "year_start", f"year_start {start} is after year_end {end}."


def _lists(record: Record) -> Iterator[Finding]:
    for field, items in record.__dict__.items():
        if type(items) is tuple and items and isinstance(items[0], str):
            if len(set(items)) < len(items):
                yield "bad_list", field, f"{field} holds one entry twice. Keep one."
            if any("|" in item for item in items):
                message = f"{field} cannot contain |, because files use it to separate list items."
                yield "bad_list", field, message


def _impossible_sizes(part: Part) -> Iterator[Finding]:
    for field, facts in field_facts(type(part)).items():
        size = getattr(part, field) if facts.dimension else None
        if not size or part.field_dimension(field) not in ("length", "area"):
            continue
        if not _LEAST_SIZE <= size <= _GREATEST_SIZE:
            yield "outside_range", field, f"{field} is far too small or too large. Check its unit."


def _diameters(figure: Figure) -> Iterator[Finding]:
    low, high = figure.diameter_min, figure.diameter_max
    if low and high and low > high:
        sizes = f"diameter_min {format_size(low)} is above diameter_max {format_size(high)}"
        yield "outside_range", "diameter_min", f"{sizes}. Correct one of them."


def _range(record: Coefficient | Factor) -> Iterator[Finding]:
    numbers = {name: vars(record).get(name) for name in FIGURES}
    given = {name: number for name, number in numbers.items() if number is not None}
    if not given:
        yield "no_figure", "value", "There is no figure. Give a value, or a min and a max."
    for lower, higher in combinations(given, 2):
        if (lower == "min" or higher == "max") and given[lower] > given[higher]:
            yield (
                "outside_range",
                higher if lower == "min" else lower,
                f"{lower} {given[lower]:g} is above {higher} {given[higher]:g}. "
                "Keep min ≤ value ≤ max.",
            )


def _coefficient(record: Coefficient) -> Iterator[Finding]:
    ends = [record.value_at_diameter_min, record.value_at_diameter_max]
    diameters = {record.diameter_min, record.diameter_max}
    if any(ends) and not (all(ends) and all(diameters) and len(diameters) == 2):
        yield (
            "broken_trend",
            "value_at_diameter_min",
            "A trend over sizes needs value_at_diameter_min, value_at_diameter_max, and a "
            "diameter_min below diameter_max. Give all four.",
        )
    if record.trend and record.attack and record.age is None:
        yield "broken_trend", "age", "A trend's cell with an attack needs an age. Give it."


def _equation(law: Equation) -> Iterator[Finding]:
    for field, diameter, printed in [
        ("value_at_diameter_min", law.diameter_min, law.value_at_diameter_min),
        ("value_at_diameter_max", law.diameter_max, law.value_at_diameter_max),
    ]:
        if printed and abs(law.at(diameter) / printed - 1) > _EQUATION_TOLERANCE:
            yield (
                "equation_misses",
                field,
                f"The law gives {rounded(law.at(diameter))} at {format_size(diameter)}, but "
                f"{field} is {printed:g}. Check multiplier, exponent and diameter_unit.",
            )


def _factor(factor: Factor) -> Iterator[Finding]:
    if factor.unit and not any(find_unit(factor.unit, kind) for kind in get_args(Dimension)):
        message = f'unit {quoted(factor.unit)} is not known. Write one such as "ft/s" or "%".'
        yield "unknown_unit", "unit", message
    elif (dimension := LIMIT_GROUPS.get(factor.group)) and factor.in_si(dimension) is None:
        message = f"A limit in the group {factor.group} needs a value, and a unit of {dimension}."
        yield "unknown_unit", "unit", message


def _term(term: NameTerm) -> Iterator[Finding]:
    for phrase in term.phrases:
        if not name_key(phrase):
            yield "empty_name", "phrases", f"The phrase {quoted(phrase)} has no letter or digit."
    if term.role == "lining" and not term.lining:
        yield "incomplete_term", "lining", "A term for a lining needs lining. Give it."
    elif term.role == "name" and not term.means:
        yield "incomplete_term", "means", "A name needs means: the materials that it stands for."
    elif term.role == "spelling" and len(term.means) != 1:
        yield (
            "incomplete_term",
            "means",
            "A spelling needs one entry in means: the word that it spells.",
        )


def _codes(code_list: CodeList) -> Iterator[Finding]:
    counts = Counter((code.column, code.code.casefold()) for code in code_list.codes)
    for (column, code), count in counts.items():
        if count > 1:
            message = f"The {column} code {quoted(code)} is there twice, in any case. Keep one."
            yield "two_meanings", "codes", message


def _sizes(series: SizeSeries) -> Iterator[Finding]:
    for size in series.sizes:
        if fault := _size_fault(size, series.shape):
            yield "bad_size", "sizes", f"The {series.shape} size {quoted(size.label)} {fault}."
    if len({size.label for size in series.sizes}) < len(series.sizes):
        yield "bad_size", "sizes", "Two sizes have one label. Give each its own."


def _size_fault(size: Size, shape: str) -> str | None:
    diameters = size.diameter, size.nominal, size.outside_diameter
    if shape != "circular":
        is_complete = size.width and size.height and not any(diameters)
        return None if is_complete else "needs a width and a height, and no diameter"
    if size.width or size.height or not (size.diameter or all(diameters[1:])):
        return "needs a diameter, or a nominal and an outside_diameter, and no width or height"
    if size.diameter and size.outside_diameter and size.diameter >= size.outside_diameter:
        return "needs a diameter (its bore) below its outside_diameter"
    return "needs an sdr above 2" if size.sdr and size.sdr <= 2 else None
