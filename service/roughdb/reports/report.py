"""An answer arranged for reading: the answer first, then what stands behind it.

The command line and MCP print a Report through `text.py`, and the pages through their templates.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pydantic import BaseModel

from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.reports.display import Data, Display, rounded_cells, size_label
from roughdb.reports.labels import EVIDENCE, column_heading, label
from roughdb.schema.answers import answer_to_plain_data, to_plain_data
from roughdb.schema.fields import field_facts
from roughdb.selection.answer import Selection
from roughdb.selection.ranking import FOR_DESIGN

# Fields that are shown in a place of their own, or are only for programs.
_NOT_LISTED = {
    *("units", "revision", "warnings", "citations", "solved_for", "columns", "rows"),
    *("barrels_needed", "source_changes_size", "source", "record"),
}
_SIZES = ("diameter", "bore", "host_bore", "size")
_MOST_ITEMS = 50
_MOST_READINGS = 15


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
    shown = [other for other in others if every_figure or other["record"]["basis"] in FOR_DESIGN]

    def rows(competing: bool) -> list[list[str]]:
        return [
            [
                display.coefficient(other["value"], kind),
                display.span(other, kind) if other["min"] != other["max"] else "",
                other["record"]["basis"],
                other["source_name"] + (" (trade)" if other["interest"] == "trade" else ""),
                *([other["record"]["id"]] if every_figure else []),
            ]
            for other in shown
            if other["competes"] == competing
        ]

    header = ["Value", "Range", "Basis", "Source", *(["Record"] if every_figure else [])]
    hidden = len(others) - len(shown)
    note = f"Not shown: {hidden} from laboratories, the field or makers' claims." if hidden else ""
    tables = [
        ReportTable("other_figures", header, rows(competing=True), note),
        ReportTable("for_other_places_or_on_request", header, rows(competing=False)),
    ]
    return Report(data, [_coefficient(data, display)], [t for t in tables if t.rows or t.note])


def calculation_report(
    calculation: Calculation[Any, Any], answer: CalculationAnswer, display: Display, revision: int
) -> Report:
    data = answer_to_plain_data(answer, "si", revision)
    lines = _lines(calculation.answer, data, display)
    labels = dict.fromkeys(calculation.unlisted, "") | _size_labels(data, lines)
    own_labels = calculation.labels_for(data)
    labels |= own_labels
    lines = {name: lines[name] for name in _sizes_first(lines) if labels.get(name) != ""}
    lead = {name: lines.pop(name) for name in calculation.headline_fields(data) if name in lines}
    span, verdict = lines.pop("range", None), lines.pop("verdict", None)
    tables = list(_list_tables(calculation, data, display, own_labels))
    if calculation.table:
        header, rows = calculation.table(to_plain_data(answer, display.system))
        tables.insert(0, ReportTable("", list(map(column_heading, header)), rounded_cells(rows)))

    def labelled(texts: dict[str, str]) -> list[tuple[str, str]]:
        return [(labels.get(name) or label(name, calculation), texts[name]) for name in texts]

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


def _size_labels(data: Data, lines: dict[str, str]) -> dict[str, str]:
    """A bore is shown unless it is the size itself, and is never mistaken for a size to order."""
    if data.get("solved_for") == "diameter":
        return {"diameter": "Inside diameter", "bore": ""}
    if lines.get("bore") in (lines.get("diameter"), lines.get("size")):
        return {"bore": ""}
    return {"diameter": "Nominal size"}


def _sizes_first(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: name not in _SIZES)


def _lines(model: type[BaseModel], data: Data, display: Display) -> dict[str, str]:
    """Each field that fits on a line, by name."""
    names = (n for n in model.model_fields if n not in _NOT_LISTED and not n.endswith("_unit"))
    return {name: text for name in names if (text := display.field(model, data, name))}


def _list_tables(
    calculation: Calculation[Any, Any], data: Data, display: Display, labels: Mapping[str, str]
) -> Iterator[ReportTable]:
    answer: type[BaseModel] = calculation.answer
    for name, facts in field_facts(answer).items():
        model, items = facts.item_type, data[name]
        is_listed = name not in _NOT_LISTED and name not in calculation.unlisted
        if facts.is_list and issubclass(model, BaseModel) and items and is_listed:
            is_of_file = calculation.file_input and name == calculation.file_input.field
            most = _MOST_READINGS if is_of_file else _MOST_ITEMS
            note = f"The first {most} of {len(items):,}; the JSON has all." if items[most:] else ""
            items = items[:most]
            filled = {column for item in items for column in _lines(model, item, display)}
            declared = calculation.list_columns.get(name)
            columns = [
                column
                for column in declared or model.model_fields
                if column in filled
                or (declared and any(display.field(model, item, column) for item in items))
            ]
            rows = [[display.field(model, item, c) or "–" for c in columns] for item in items]
            header = [labels.get(column) or label(column, calculation) for column in columns]
            yield ReportTable(name, header, rows, note)


def _selections(model: type[BaseModel], data: Data) -> Iterator[Data]:
    """Every selection in an answer, those of its options and parts too."""
    for name, facts in field_facts(model).items():
        if data[name] and issubclass(facts.item_type, BaseModel):
            for item in data[name] if facts.is_list else [data[name]]:
                is_selection = facts.item_type is Selection
                yield from [item] if is_selection else _selections(facts.item_type, item)


def _coefficient(selection: Data, display: Display) -> CoefficientReport:
    kind, chosen, spread = selection["kind"], selection["chosen"], selection["spread"]
    basis = chosen["basis"] + (", trade source" if selection["interest"] == "trade" else "")
    details = [
        ("Source", f"{selection['citation']} [{basis}]"),
        *([("Spread", display.span(spread, kind))] if spread["min"] != spread["max"] else []),
        *trust_details(selection),
    ]
    statement = f"{label(kind)} = {display.coefficient(selection['value'], kind)}"
    if not selection["used"]:
        statement = f"For comparison only: {statement}"
    return CoefficientReport(selection, statement, details, selection["reasons"])


def trust_details(selection: Data) -> list[tuple[str, str]]:
    """How well a selection's figure was checked, and who gives the same value or another."""
    chosen = selection["chosen"]
    details = [
        ("Evidence", EVIDENCE[selection["evidence"] or chosen["evidence"]].capitalize() + ".")
    ]
    names = {other["record"]["source"]: other["source_name"] for other in selection["alternatives"]}
    names[chosen["source"]] = selection["source_name"]
    for side, ids in selection["agreement"].items():
        if others := [names.get(id, id) for id in ids if id != chosen["source"]]:
            details.append((label(side), "; ".join(others) + "."))
        elif side == "agree" and selection["agreement"]["disagree"]:
            details.append((label(side), "No other independent design or agency source."))
    for erratum in chosen["errata"]:
        used = f"{erratum['corrected']} is used" if erratum["corrected"] else "it is doubtful"
        details.append(("Erratum", f"{erratum['printed']} is printed; {used}. {erratum['reason']}"))
    return details
