"""What competes in a selection: a plain figure, a table over sizes and ages, or an equation."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from roughdb.catalogue.kinds import KINDS
from roughdb.catalogue.nominal import covers
from roughdb.catalogue.qualifiers import TREND_FIELDS
from roughdb.catalogue.records import Coefficient, Equation
from roughdb.catalogue.vocabulary import ATTACKS, Attack, Pick


class Evaluation(NamedTuple):
    """What a candidate gives for one pipe."""

    record: Coefficient | Equation
    value: float | None  # None for a bare range
    low: float
    high: float
    interpolated: bool = False
    over_all_sizes: bool = False
    size_used: float | None = None  # the nearest end, where the diameter is out of range
    age_used: float | None = None  # likewise for the age
    reciprocal: bool = False  # the numbers are n, from a record of Strickler's K

    def number(self, pick: Pick | None = None) -> float:
        """The stated value; of a bare range, the end that is safe for capacity."""
        if pick in ("low", "high"):
            return self.low if pick == "low" else self.high
        if self.value is not None:
            return self.value
        if pick == "middle":
            return tidy((self.low + self.high) / 2)
        return self.rough_end

    @property
    def rough_end(self) -> float:
        return self.high if self.reciprocal or KINDS[self.record.kind].rougher > 0 else self.low


def tidy(number: float) -> float:
    """Drop arithmetic's last-bit noise, so that 0.01 × 1.25 is 0.0125."""
    return float(f"{number:.14g}")


def as_shown(number: float) -> float:
    """To the four figures that a message shows. Wording is decided on these, so that it is true."""
    return float(f"{number:.4g}")


class _Cell(NamedTuple):
    smallest: float | None
    largest: float | None
    evaluation: Evaluation


class Candidate:
    record: Coefficient | Equation  # the first cell; the others have the same TREND_FIELDS
    varies: bool  # with diameter
    doubtful: bool
    oldest: float = 0.0
    youngest: float = 0.0
    attacks: frozenset[Attack] = frozenset()
    sizes: frozenset[float] = frozenset()  # the diameters at which it or a cell starts or ends

    def read(self, diameter: float | None, age: float, attack: Attack | None) -> Evaluation:
        raise NotImplementedError


class EquationCurve(Candidate):
    record: Equation

    def __init__(self, equation: Equation) -> None:
        self.record = equation
        self.varies = True
        self.doubtful = equation.doubtful
        self.sizes = frozenset({equation.diameter_min, equation.diameter_max})

    def read(self, diameter: float | None, age: float, attack: Attack | None) -> Evaluation:
        equation = self.record
        if diameter is None:
            ends = equation.at(equation.diameter_min), equation.at(equation.diameter_max)
            return Evaluation(equation, None, min(ends), max(ends), over_all_sizes=True)
        nearest = min(max(diameter, equation.diameter_min), equation.diameter_max)
        value = equation.at(nearest)
        inside = covers(equation.diameter_min, equation.diameter_max, diameter)
        return Evaluation(equation, value, value, value, size_used=None if inside else nearest)


class TableCurve(Candidate):
    """Printed cells, linear between them in age and in the logarithm of diameter."""

    def __init__(self, records: Sequence[Coefficient]) -> None:
        self.record = records[0]
        self.doubtful = any(record.doubtful for record in records)
        self.attacks = frozenset(record.attack for record in records if record.attack)
        self._rows: dict[tuple[float, Attack | None], list[_Cell]] = {}
        for record in records:
            self._rows.setdefault((record.age or 0.0, record.attack), []).extend(_cells(record))
        for row in self._rows.values():
            row.sort(key=lambda cell: cell.smallest or 0.0)
        self.varies = any(len(row) > 1 for row in self._rows.values())
        self.youngest = min(age for age, _ in self._rows)
        self.oldest = max(age for age, _ in self._rows)
        ends = (end for record in records for end in (record.diameter_min, record.diameter_max))
        self.sizes = frozenset(filter(None, ends))
        self._by_attack = {attack: self._rows_for(attack) for attack in (None, *ATTACKS)}

    def _rows_for(self, attack: Attack | None) -> dict[float, list[_Cell]]:
        """The rows of sizes that hold for an attack, the youngest first."""
        rows = {at: row for (at, of), row in self._rows.items() if of in (None, attack)}
        rows = rows or {at: row for (at, _), row in self._rows.items()}
        return {at: rows[at] for at in sorted(rows)}

    def read(self, diameter: float | None, age: float, attack: Attack | None) -> Evaluation:
        rows = self._by_attack[attack]
        if age in rows:
            return _across_sizes(rows[age], diameter)
        for younger, older in pairwise(rows):
            if younger < age < older:
                before, after = (_across_sizes(rows[at], diameter) for at in (younger, older))
                share = (age - younger) / (older - younger)
                # The aged cell is the one to cite, however young the pipe.
                record = before.record if younger and share < 0.5 else after.record
                if before[1:4] == after[1:4]:  # one figure is printed for these ages
                    return after._replace(record=record)
                return between(before, after, share, record)
        nearest = min(rows, key=lambda at: abs(at - age))
        return _across_sizes(rows[nearest], diameter)._replace(age_used=nearest)


class ReciprocalCurve(Candidate):
    """A figure of Strickler's K, read as Manning's n = 1/K."""

    def __init__(self, printed: Candidate) -> None:
        self.__dict__.update(printed.__dict__)
        self._printed = printed

    def read(self, diameter: float | None, age: float, attack: Attack | None) -> Evaluation:
        k = self._printed.read(diameter, age, attack)
        n = k.value and 1 / k.value
        return k._replace(value=n, low=1 / k.high, high=1 / k.low, reciprocal=True)


def _cells(record: Coefficient) -> list[_Cell]:
    ends = (
        (record.diameter_min, record.value_at_diameter_min),
        (record.diameter_max, record.value_at_diameter_max),
    )
    if all(size and value for size, value in ends):
        return [_Cell(size, size, Evaluation(record, n, n, n)) for size, n in ends if n]
    printed = [n for n in (record.min, record.value, record.max) if n is not None]
    evaluation = Evaluation(record, record.value, min(printed), max(printed))
    return [_Cell(record.diameter_min, record.diameter_max, evaluation)]


def _across_sizes(row: list[_Cell], diameter: float | None) -> Evaluation:
    if diameter is None:
        return row[0].evaluation if len(row) == 1 else _over_all_sizes(row)
    for cell in row:
        if covers(cell.smallest, cell.largest, diameter):
            return cell.evaluation
    for below, above in pairwise(row):
        if below.largest and above.smallest and below.largest < diameter < above.smallest:
            share = math.log(diameter / below.largest) / math.log(above.smallest / below.largest)
            nearer = below if share < 0.5 else above
            return between(below.evaluation, above.evaluation, share, nearer.evaluation.record)
    first, last = row[0], row[-1]
    if first.smallest and diameter < first.smallest:
        return first.evaluation._replace(size_used=first.smallest)
    return last.evaluation._replace(size_used=last.largest)


def _over_all_sizes(row: list[_Cell]) -> Evaluation:
    evaluations = [cell.evaluation for cell in row]
    sign = KINDS[evaluations[0].record.kind].rougher
    roughest = max(evaluations, key=lambda evaluation: sign * evaluation.number())
    low, high = min(r.low for r in evaluations), max(r.high for r in evaluations)
    return Evaluation(roughest.record, None, low, high, over_all_sizes=True)


def between(
    one: Evaluation, other: Evaluation, share: float, record: Coefficient | Equation
) -> Evaluation:
    def blend(start: float, end: float) -> float:
        return tidy(start + share * (end - start))

    low = high = blend(one.low, other.low)
    value = low if one.value and other.value else None
    if one.low != one.high or other.low != other.high:
        high = blend(one.high, other.high)
        value = value and blend(one.number(), other.number())
    return Evaluation(
        record,
        value,
        low,
        high,
        interpolated=True,
        over_all_sizes=one.over_all_sizes or other.over_all_sizes,
        size_used=other.size_used or one.size_used,
        reciprocal=other.reciprocal,
    )


def candidates_of(figures: Iterable[Coefficient | Equation]) -> list[Candidate]:
    """One candidate a figure, but one for all the cells of a trend."""
    equations: list[Candidate] = []
    tables: dict[tuple[object, ...], list[Coefficient]] = {}
    for figure in figures:
        if isinstance(figure, Equation):
            equations.append(EquationCurve(figure))
        elif figure.trend:
            key = (figure.trend, figure.material, *(getattr(figure, name) for name in TREND_FIELDS))
            tables.setdefault(key, []).append(figure)
        else:
            tables[figure.id,] = [figure]
    return [*equations, *map(TableCurve, tables.values())]
