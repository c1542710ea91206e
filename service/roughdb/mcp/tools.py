"""The tools: search, select, and one for each calculation in the registry. None can write."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

from pydantic import Field

from roughdb.calculations.registry import Calculation, all_calculations
from roughdb.calculations.selecting import select_for
from roughdb.catalogue.records import Material
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem, quoted
from roughdb.reports.display import Display, in_typed_system
from roughdb.reports.report import Report, calculation_report, selection_report
from roughdb.reports.text import report_text
from roughdb.schema.answers import encode_json, to_plain_data
from roughdb.schema.fields import Name
from roughdb.schema.requests import Request, advice_on_name, read_request
from roughdb.selection.request import SelectRequest


class ToolResult(NamedTuple):
    text: str
    data: dict[str, Any]


class Tool(NamedTuple):
    title: str
    description: str
    request: type[Request]
    run: Callable[[Any, Catalogue], ToolResult]


class SearchRequest(Request):
    """Words to look for."""

    q: Name
    """A material's name, or words that describe it. Misspellings are allowed."""
    limit: int = Field(10, ge=1, le=50, description="How many materials to list.")


def _search(request: SearchRequest, catalogue: Catalogue) -> ToolResult:
    found = catalogue.names.search(request.q) or catalogue.names.suggestions(request.q)
    items = [_with_default_n(material, catalogue) for material in found[: request.limit]]
    lines = [f"{len(items)} of {len(found)} materials that match {quoted(request.q)}."]
    for item in items:
        lines.append(f"- {item['id']}: {item['name']}")
        if item["manning_n"]:
            lines.append(f"  Manning's n = {item['manning_n']:.4g}. {item['citation']}")
        lines += [f"  Caution: {caution}" for caution in item["cautions"]]
    lines.append(
        "Call select with the id, and what is known of the pipe, for the value to use."
        if items
        else "Try other words. If none match, say that the catalogue has no figure for it."
    )
    data = {"items": items, "total": len(found), "revision": catalogue.revision}
    return ToolResult("\n".join(lines), data)


def _with_default_n(material: Material, catalogue: Catalogue) -> dict[str, Any]:
    item = {"id": material.id, "name": material.name, "aliases": list(material.aliases)}
    try:
        selection = select_for(read_request(SelectRequest, {"material": material.id}), catalogue)
    except Problem:  # a heading, or a material whose n needs more to be said
        return item | {"manning_n": None, "citation": None, "cautions": []}
    cautions = [each.message for each in selection.warnings if each.level == "caution"]
    cited = {"manning_n": selection.value, "citation": selection.citation, "cautions": cautions}
    return item | cited


def _select(request: SelectRequest, catalogue: Catalogue) -> ToolResult:
    selection = select_for(request, catalogue)
    data = to_plain_data(selection, request.answer_system)
    return _cited(selection_report(selection, Display(request)), data)


def _calculate(
    calculation: Calculation[Any, Any], request: Request, catalogue: Catalogue
) -> ToolResult:
    answer = calculation.solved(in_typed_system(request), catalogue)
    report = calculation_report(calculation, answer, Display(request), catalogue.revision)
    return _cited(report, calculation.run(request, catalogue), calculation.equation)


def _cited(report: Report, data: dict[str, Any], method: str = "") -> ToolResult:
    """The API's answer, with all its citations and cautions gathered at the top."""
    used = (each.selection["citation"] for each in report.coefficients if each.selection["used"])
    citations = list(dict.fromkeys([*used, *data.get("citations", ()), *filter(None, [method])]))
    cautions = [each["message"] for each in data["warnings"] if each["level"] == "caution"]
    endings = [f"Method: {method}" if method else "", "" if cautions else "No cautions."]
    text = "\n".join(filter(None, [report_text(report), *endings]))
    gathered = {"citations": citations, "cautions": cautions}
    return ToolResult(text, gathered | _shortened(data) | gathered)


def _shortened(data: Any) -> Any:
    """A rival figure's whole record is most of an answer's size, and would crowd the context."""
    if isinstance(data, list):
        return list(map(_shortened, data))
    if not isinstance(data, dict):
        return data
    if "why_not" in data:
        record = {name: data["record"][name] for name in ("id", "basis")}
        return {name: data[name] for name in ("value", "min", "max", "source_name")} | {
            "record": record
        }
    return {name: _shortened(value) for name, value in data.items()}


@cache
def all_tools() -> dict[str, Tool]:
    tools = {
        "search": Tool(
            "Find a material",
            "Find pipe materials, channel linings and land covers by name. Each comes with its "
            "id, and the cited Manning's n that holds when nothing else is known.",
            SearchRequest,
            _search,
        ),
        "select": Tool(
            "Choose a coefficient",
            "The Manning's n, Hazen-Williams C or roughness height to use for a material, with "
            "its citation and the figures that disagree. Give what is known of the pipe's place, "
            "use, size and age: each can change the value.",
            SelectRequest,
            _select,
        ),
    }
    for name, each in all_calculations().items():
        example = encode_json(dict(each.examples[0])).decode()
        description = f"{each.summary} Example: {example}"
        tools[name] = Tool(each.title, description, each.request, partial(_calculate, each))
    return tools


def find_tool(name: str) -> Tool:
    if tool := all_tools().get(name.replace("_", "-")):
        return tool
    advice = advice_on_name(name, list(all_tools()))
    raise Problem("not_found", f"{quoted(name)} is not a tool. {advice}", status=404)
