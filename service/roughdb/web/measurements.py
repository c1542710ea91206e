"""The calculations whose answer is a measurement, and how it starts a field figure's form."""

from collections.abc import Callable, Iterable
from typing import Any

from roughdb.calculations.registry import Calculation
from roughdb.catalogue.kinds import Kind
from roughdb.reports.display import Data
from roughdb.reports.report import Report
from roughdb.selection.request import RoughnessFields
from roughdb.units.formatting import format_size, rounded

FigureFields = dict[str, str]
_LONGEST_TEXT = 1500  # so that the form's address stays short enough for any proxy


def _of_flow_test(request: Any, data: Data) -> dict[Kind, FigureFields]:
    def ends(value: float, span: Data, written: Callable[[float], str]) -> FigureFields:
        whole = span if span["min"] and span["max"] else {}
        return {name: written(number) for name, number in {"value": value, **whole}.items()}

    figures: dict[Kind, FigureFields] = {
        "hazen_williams_c": ends(data["c"], data["c_range"], rounded)
    }
    if height := data["roughness_height"]:
        span = data["roughness_height_range"]
        figures["roughness_height"] = ends(height, span, lambda metres: format_size(metres, "si"))
    return figures


def _of_fit(request: Any, data: Data) -> dict[Kind, FigureFields]:
    ends = {"min": data["n_min"], "max": data["n_max"]} if data["n_min"] else {}
    figure = {name: rounded(number) for name, number in {"value": data["n"], **ends}.items()}
    return {"manning_n": figure | {"flow_condition": "full" if request.n_by_depth else "part_full"}}


_MEASURED = {"flow-test": _of_flow_test, "fit-n": _of_fit}


def measured_figures(
    calculation: Calculation[Any, Any], request: Any, report: Report, inputs: list[tuple[str, str]]
) -> dict[Kind, FigureFields]:
    """For each coefficient that was measured, the fields of the form that saves it."""
    if calculation.name not in _MEASURED:
        return {}
    data = report.data
    cautions = [notice["message"] for notice in data["warnings"] if notice["level"] == "caution"]
    size = data.get("diameter") or request.diameter or data["bore"]  # the nominal one, if stated
    shared = {
        "material": (data.get("roughness") or {}).get("material"),
        "diameter": size and format_size(size),
        "conditions": _listed(inputs),
        "findings": f"By roughdb {calculation.name}. {_listed([*report.lead, *report.facts])}",
        "remarks": " ".join(cautions)[:_LONGEST_TEXT],
    }
    if isinstance(request, RoughnessFields):
        age = request.age_in_years()
        shared |= {"age": age and rounded(age), "application": request.application}
    known = {name: text for name, text in shared.items() if text}
    figures = _MEASURED[calculation.name](request, data)
    return {kind: {"kind": kind, **fields, **known} for kind, fields in figures.items()}


def _listed(pairs: Iterable[tuple[str, str]]) -> str:
    return " ".join(f"{name}: {text}." for name, text in pairs)[:_LONGEST_TEXT]
