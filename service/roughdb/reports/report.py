"""An answer arranged for reading: the answer first, then what stands behind it.

The command line and MCP print a Report through `text.py`, and the pages through their templates.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pydantic import BaseModel

from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.reports.display import Data, Display, rounded_cells, size_label
from roughdb.reports.labels import column_heading, label
from roughdb.schema.answers import answer_to_plain_data, to_plain_data
from roughdb.schema.fields import field_facts
from roughdb.selection.answer import Selection
from roughdb.selection.ranking import FOR_DESIGN

# Fields that are shown in a place of their own, or are only for programs.
_NOT_LISTED = {
    *("units", "revision", "warnings", "citations", "solved_for", "columns", "rows"),
    *("barrels_needed", "source_changes_size", "source", "record"),
}
_MOST_ITEMS = 50


class ReportTable(NamedTuple):
    field: str
    header: list[str]
    rows: list[list[str]]
    note: str = ""


class CoefficientReport(NamedTuple):
    selection: Data
    statement: str  # "Manning's n = 0.012"
    details: list[tuple[str, str]]
    reasons: list[str]


@dataclass
class Report:
    data: Data  # the answer, in SI
    coefficients: list[CoefficientReport]
    tables: list[ReportTable]
    lead: list[tuple[str, str]] = field(default_factory=list)
    span: str | None = None  # of the lead, across the published roughness
    verdicts: list[str] = field(default_factory=list)
    facts: list[tuple[str, str]] = field(default_factory=list)


def selection_report(selection: Selection, display: Display, every_figure: bool = False) -> Report:
    data = to_plain_data(selection, "si")
    kind, others = data["kind"], data["alternatives"]
    rows = [
        [
            display.coefficient(other["value"], kind),
            display.span(other, kind) if other["min"] != other["max"] else "",
            other["record"]["basis"],
            other["source_name"] + (" (trade)" if other["interest"] == "trade" else ""),
            *([other["record"]["id"]] if every_figure else []),
        ]
        for other in others
        if every_figure or other["record"]["basis"] in FOR_DESIGN
    ]
    header = ["Value", "Range", "Basis", "Source", *(["Record"] if every_figure else [])]
    hidden = len(others) - len(rows)
    note = f"Not shown: {hidden} from laboratories, the field or makers' claims." if hidden else ""
    tables = [ReportTable("other_figures", header, rows, note)] if others else []
    return Report(data, [_coefficient(data, display)], tables)


def calculation_report(
    calculation: Calculation[Any, Any], answer: CalculationAnswer, display: Display, revision: int
) -> Report:
    data = answer_to_plain_data(answer, "si", revision)
    lines = _lines(calculation.answer, data, display)
    lead = {name: lines.pop(name) for name in calculation.headline_fields(data) if name in lines}
    span, verdict = lines.pop("range", None), lines.pop("verdict", None)
    tables = list(_list_tables(calculation, data, display))
    if calculation.table:
        header, rows = calculation.table(to_plain_data(answer, display.system))
        tables.insert(0, ReportTable("", list(map(column_heading, header)), rounded_cells(rows)))

    def labelled(texts: dict[str, str]) -> list[tuple[str, str]]:
        return [(label(name, calculation), texts[name]) for name in texts]

    options, selections = data.get("options", ()), list(_selections(calculation.answer, data))
    return Report(
        data,
        [_coefficient(s, display) for at, s in enumerate(selections) if s not in selections[:at]],
        tables,
        labelled(lead) + [(option["label"], size_label(option)) for option in options],
        span,
        [verdict]
        if verdict
        else [f"{o['label']}: {o['verdict']}" for o in options if o["verdict"]],
        labelled(lines),
    )


def _lines(model: type[BaseModel], data: Data, display: Display) -> dict[str, str]:
    """Each field that fits on a line, by name."""
    names = (n for n in model.model_fields if n not in _NOT_LISTED and not n.endswith("_unit"))
    return {name: text for name in names if (text := display.field(model, data, name))}


def _list_tables(
    calculation: Calculation[Any, Any], data: Data, display: Display
) -> Iterator[ReportTable]:
    answer: type[BaseModel] = calculation.answer
    for name, facts in field_facts(answer).items():
        model, items = facts.item_type, data[name]
        if facts.is_list and issubclass(model, BaseModel) and items and name not in _NOT_LISTED:
            note = f"The first {_MOST_ITEMS} of {len(items):,}." if items[_MOST_ITEMS:] else ""
            items = items[:_MOST_ITEMS]
            filled = {column for item in items for column in _lines(model, item, display)}
            columns: Sequence[str] = calculation.list_columns.get(name) or [
                column for column in model.model_fields if column in filled
            ]
            rows = [[display.field(model, item, c) or "–" for c in columns] for item in items]
            yield ReportTable(name, [label(c, calculation) for c in columns], rows, note)


def _selections(model: type[BaseModel], data: Data) -> Iterator[Data]:
    """Every selection in an answer, those of its options and parts too."""
    for name, facts in field_facts(model).items():
        if data[name] and issubclass(facts.item_type, BaseModel):
            for item in data[name] if facts.is_list else [data[name]]:
                is_selection = facts.item_type is Selection
                yield from [item] if is_selection else _selections(facts.item_type, item)


def _coefficient(selection: Data, display: Display) -> CoefficientReport:
    kind, chosen = selection["kind"], selection["chosen"]
    basis = chosen["basis"] + (", trade source" if selection["interest"] == "trade" else "")
    details = [
        ("Source", f"{selection['citation']} [{basis}]"),
        ("Spread", display.span(selection["spread"], kind)),
    ]
    for erratum in chosen["errata"]:
        used = f"{erratum['corrected']} is used" if erratum["corrected"] else "it is doubtful"
        details.append(("Erratum", f"{erratum['printed']} is printed; {used}. {erratum['reason']}"))
    statement = f"{label(kind)} = {display.coefficient(selection['value'], kind)}"
    if not selection["used"]:
        statement = f"For comparison only: {statement}"
    return CoefficientReport(selection, statement, details, selection["reasons"])
