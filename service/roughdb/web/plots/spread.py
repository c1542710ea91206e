"""Every source's figures for one material, on one axis."""

from collections.abc import Iterator
from typing import NamedTuple

from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.catalogue.records import Coefficient, Equation, Source
from roughdb.catalogue.snapshot import Catalogue, grouped
from roughdb.catalogue.vocabulary import Basis
from roughdb.reports.labels import label
from roughdb.selection.answer import Selection
from roughdb.selection.curves import Evaluation, candidates_of
from roughdb.selection.request import Criteria
from roughdb.units.definitions import System
from roughdb.web import wording
from roughdb.web.plots.axes import Axis, fitting_axis

_ELSEWHERE = ("other-places", "For other places")


class Mark(NamedTuple):
    low: float
    high: float
    value: float | None
    applies: bool
    title: str


class SpreadRow(NamedTuple):
    source: Source
    basis: Basis
    marks: list[Mark]
    text: str
    applies: bool
    chosen: bool


class SpreadPlot(NamedTuple):
    axis: Axis
    recommended: float
    groups: dict[tuple[str, str], list[SpreadRow]]  # by style and heading

    @property
    def marks(self) -> list[Mark]:
        return [mark for rows in self.groups.values() for row in rows for mark in row.marks]


def _table_of(record: Coefficient | Equation) -> tuple[str, str]:
    """The cells of a trend compete as one figure."""
    return record.material, getattr(record, "trend", None) or record.id


def _readings(
    catalogue: Catalogue, selection: Selection, need: Criteria
) -> Iterator[tuple[Evaluation, bool]]:
    """Each figure, and whether it applies. One that does not is read over all its sizes."""
    listed = {_table_of(other.record) for other in selection.alternatives}
    chosen = Evaluation(selection.chosen, selection.value, selection.value, selection.value)
    figures = [
        figure
        for material in catalogue.lineage(selection.material)
        for figure in catalogue.figures(material.id)
        if figure.kind == selection.kind
    ]
    for candidate in candidates_of(figures):
        if _table_of(candidate.record) == _table_of(selection.chosen):
            age = need.age if need.age and candidate.oldest else candidate.youngest
            chosen = candidate.read(need.diameter, age, need.attack)
        elif _table_of(candidate.record) not in listed:
            yield candidate.read(None, candidate.youngest, None), False
    yield chosen, True
    for other in selection.alternatives:
        stated = other.value if getattr(other.record, "value", None) else None
        yield Evaluation(other.record, stated, other.min, other.max), True


def spread_plot(
    catalogue: Catalogue, selection: Selection, need: Criteria, system: System
) -> SpreadPlot:
    kind, chosen = selection.kind, selection.chosen
    readings = sorted(_readings(catalogue, selection, need), key=lambda pair: pair[1])
    ends = [selection.value, *(end for r, _ in readings for end in (r.low, r.high))]
    unit = f" ({wording.small_unit(system).symbol})" if KINDS[kind].dimension else ""
    axis = fitting_axis(label(kind) + unit, (wording.shown(n, kind, system) for n in ends))

    def at(number: float) -> float:
        return axis.at(wording.shown(number, kind, system))

    def mark(reading: Evaluation, applies: bool) -> Mark:
        record = reading.record
        value = reading.value or (reading.low if reading.low == reading.high else None)
        about = record.label, "" if reading.over_all_sizes else wording.limits(record, system)
        title = f"{', '.join(filter(None, about))}: {_numbers([reading], kind, system)}"
        return Mark(at(reading.low), at(reading.high), value and at(value), applies, title)

    def row(basis: Basis, source: str, own: list[tuple[Evaluation, bool]]) -> SpreadRow:
        applicable = [reading for reading, applies in own if applies]
        text = _numbers(applicable or [reading for reading, _ in own], kind, system)
        won = (basis, source) == (chosen.basis, chosen.source)
        marks = [mark(*pair) for pair in own]
        return SpreadRow(catalogue.sources[source], basis, marks, text, bool(applicable), won)

    by_source: dict[tuple[Basis, str], list[tuple[Evaluation, bool]]] = {}
    for pair in readings:
        by_source.setdefault((pair[0].record.basis, pair[0].record.source), []).append(pair)
    rows = [row(*key, own) for key, own in by_source.items()]
    rows.sort(key=lambda one: (not one.chosen, not one.applies, one.marks[-1].high))
    return SpreadPlot(axis, at(selection.value), _by_place(catalogue, selection.jurisdiction, rows))


def _by_place(
    catalogue: Catalogue, jurisdiction: str | None, rows: list[SpreadRow]
) -> dict[tuple[str, str], list[SpreadRow]]:
    """The place's own sources, then the general ones by basis, then those of other places."""
    own = {id: ("local", catalogue.jurisdictions[id].name) for id in catalogue.places(jurisdiction)}

    def heading(row: SpreadRow) -> tuple[str, str]:
        place = row.source.jurisdiction
        if place in own:
            return own[place]
        return (
            _ELSEWHERE
            if place and not row.source.general
            else (row.basis, wording.BASES[row.basis])
        )

    groups = grouped(rows, heading)
    order = [*own.values(), *wording.BASES.items(), _ELSEWHERE]
    return {key: groups[key] for key in order if key in groups}


def _numbers(readings: list[Evaluation], kind: Kind, system: System) -> str:
    ends = wording.span(min(r.low for r in readings), max(r.high for r in readings), kind, system)
    stated = {reading.value for reading in readings}
    value = stated.pop() if len(stated) == 1 else None
    if value and "–" in ends:
        return f"{wording.coefficient(value, kind, system).split()[0]} ({ends})"
    return ends
