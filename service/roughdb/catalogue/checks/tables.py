"""Checks on records that make up one table: groups, trends, ages, conditions and factors."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import pairwise
from operator import attrgetter
from typing import TypeVar

from roughdb.catalogue.checks.fault import Fault, Key
from roughdb.catalogue.kinds import KINDS
from roughdb.catalogue.qualifiers import QUALIFIERS, TREND_FIELDS
from roughdb.catalogue.records import Coefficient
from roughdb.catalogue.snapshot import Catalogue, grouped
from roughdb.catalogue.vocabulary import ATTACKS, CONDITIONS

T = TypeVar("T")

# A printed mean has three figures, and so have the means that it is checked against.
_MEAN_TOLERANCE = 0.015


def _sets(items: Iterable[T], key: Callable[[T], Hashable]) -> Iterable[list[T]]:
    return grouped(items, key).values()


def _key(coefficient: Coefficient) -> Key:
    return "coefficients", coefficient.id


def group_faults(catalogue: Catalogue) -> Iterator[Fault]:
    in_groups = [row for row in catalogue.coefficients.values() if row.group]
    for members in _sets(in_groups, lambda row: row.group):
        if group := catalogue.coefficients.get(members[0].group or ""):
            for field, message in _disagreements(group, members):
                others = tuple(map(_key, members))
                yield Fault("group_disagrees", _key(group), field, message, others)


def _disagreements(group: Coefficient, members: list[Coefficient]) -> Iterator[tuple[str, str]]:
    if not group.is_group or group in members:
        yield "is_group", f"{members[0].id} names it as its group, but it is not another group row."
    if any(member.kind != group.kind for member in members):
        yield "kind", "kind is not that of all its members."
        return
    for field, summarise in [("min", min), ("max", max), ("tests", sum)]:
        stated, parts = getattr(group, field), [getattr(member, field) for member in members]
        if stated and all(parts) and stated != (expected := summarise(parts)):  # type: ignore[operator]
            yield field, f"{field} is {stated:g}, but the group's members give {expected:g}."
    values = [member.value for member in members if member.value]
    if group.value and len(values) == len(members):
        low, high = min(values), max(values)
        tests = [member.tests for member in members if member.tests]
        if len(tests) == len(members):
            low = high = sum(v * n for v, n in zip(values, tests, strict=True)) / sum(tests)
        if not low * (1 - _MEAN_TOLERANCE) <= group.value <= high * (1 + _MEAN_TOLERANCE):
            mean = f"{low:.3g}" if low == high else f"between {low:g} and {high:g}"
            yield "value", f"value is {group.value:g}, but its members' mean is {mean}."


def trend_faults(coefficients: list[Coefficient]) -> Iterator[Fault]:
    in_trends = [cell for cell in coefficients if cell.trend]
    for first, *rest in _sets(in_trends, lambda cell: (cell.trend, cell.material)):
        for cell in rest:
            for field in TREND_FIELDS:
                if getattr(cell, field) != getattr(first, field):
                    message = f"{field} differs from that of {first.id}, in the same trend."
                    yield Fault("broken_trend", _key(cell), field, message, (_key(first),))
        yield from _overlaps([first, *rest])
        yield from _missing_attacks([first, *rest])


def _overlaps(cells: list[Coefficient]) -> Iterator[Fault]:
    for row in _sets(cells, lambda cell: (cell.age or 0, cell.attack)):
        for below, above in pairwise(sorted(row, key=_sizes)):
            if _sizes(above)[0] < _sizes(below)[1] or _sizes(above) == _sizes(below):
                message = f"{below.id} and {above.id} fill one diameter, age and attack in a trend."
                yield Fault("broken_trend", _key(above), "trend", message, (_key(below),))


def _sizes(cell: Coefficient) -> tuple[float, float]:
    return cell.diameter_min or 0, cell.diameter_max or math.inf


def _missing_attacks(cells: list[Coefficient]) -> Iterator[Fault]:
    attacked = next((cell for cell in cells if cell.attack), None)
    for cell in cells:
        if attacked and cell.age and not cell.attack:
            message = f"attack is missing, though {attacked.id} in the same trend has one. Give it."
            yield Fault("broken_trend", _key(cell), "attack", message, (_key(attacked),))


def order_faults(coefficients: list[Coefficient]) -> Iterator[Fault]:
    """In one source's table, an older pipe, a harder attack or a worse state is never smoother."""
    aged = [cell for cell in coefficients if cell.age is not None or cell.attack]
    for cells in _sets(aged, lambda cell: _apart_from(cell, "age", "attack")):
        if any(cell.age or cell.attack for cell in cells):
            yield from _smoother_when_worse(cells, _is_older, "older or more attacked")
    rated = [cell for cell in coefficients if cell.condition]
    for cells in _sets(rated, lambda cell: (cell.label, _apart_from(cell, "condition"))):
        yield from _smoother_when_worse(cells, _is_in_worse_state, "in a worse condition")


def _apart_from(cell: Coefficient, *varied: str) -> tuple[Hashable, ...]:
    """All that says which pipes a figure is for, except the `varied` qualifiers."""
    fields = "material", "kind", "source", "basis", "diameter_min", "diameter_max", *QUALIFIERS
    return tuple(getattr(cell, field) for field in fields if field not in varied)


def _is_older(worse: Coefficient, better: Coefficient) -> bool:
    if better.age and (better.attack is None) != (worse.attack is None):
        return False
    (age, attack), (lesser_age, lesser_attack) = (
        (cell.age or 0, ATTACKS.index(cell.attack) if cell.attack else -1)
        for cell in (worse, better)
    )
    differs = (age, attack) != (lesser_age, lesser_attack)
    return differs and age >= lesser_age and attack >= lesser_attack


def _is_in_worse_state(worse: Coefficient, better: Coefficient) -> bool:
    return worse.condition in CONDITIONS[CONDITIONS.index(better.condition or "bad") + 1 :]


def _smoother_when_worse(
    cells: list[Coefficient], is_worse: Callable[[Coefficient, Coefficient], bool], how: str
) -> Iterator[Fault]:
    sign = KINDS[cells[0].kind].rougher
    roughness = {cell.id: number for cell in cells if (number := _roughness(cell, sign))}
    cells = sorted((c for c in cells if c.id in roughness), key=lambda cell: -roughness[cell.id])
    roughest = [first for first, *_ in _sets(cells, lambda c: (c.age, c.attack, c.condition))]
    for worse in cells:
        rougher = (cell for cell in roughest if roughness[cell.id] > roughness[worse.id])
        if better := next((cell for cell in rougher if is_worse(worse, cell)), None):
            yield Fault(
                "smoother_when_worse",
                _key(worse),
                "value",
                f"{worse.id} is {how} than {better.id}, yet smoother: "
                f"{abs(roughness[worse.id]):g} against {abs(roughness[better.id]):g}. "
                "Correct one of them.",
                (_key(better),),
            )


def _roughness(cell: Coefficient, sign: int) -> float | None:
    """The number that selection would take, signed so that more is rougher."""
    numbers = [cell.value] if cell.value else [cell.min, cell.max]
    return max((sign * number for number in numbers if number), default=None)


def factor_faults(catalogue: Catalogue) -> Iterator[Fault]:
    for first, *twins in _sets(catalogue.factors.values(), lambda f: (f.group, f.name)):
        for twin in twins:
            message = f"{first.id} and {twin.id} are both {twin.name} in {twin.group}. Rename one."
            others = (("factors", first.id),)
            yield Fault("two_meanings", ("factors", twin.id), "name", message, others)


def series_faults(catalogue: Catalogue) -> Iterator[Fault]:
    for field in ("default_for", "jurisdiction"):
        defaults = [series for series in catalogue.size_series.values() if getattr(series, field)]
        for first, *rivals in _sets(defaults, attrgetter("shape", field)):
            for rival in rivals:
                where = getattr(rival, field)
                message = f"{first.id} and {rival.id} are both the default for {where}."
                others = (("size-series", first.id),)
                yield Fault("two_meanings", ("size-series", rival.id), field, message, others)
