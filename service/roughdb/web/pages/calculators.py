"""A form and its answer for each calculation; and the same answer as a sheet, JSON or CSV."""

from collections.abc import Mapping
from typing import Any

from roughdb.api.framework.pagination import csv_reply
from roughdb.api.framework.replies import CSV, Reply, json_reply, problem_reply
from roughdb.calculations.registry import Calculation, all_calculations, find_calculation
from roughdb.problems import Problem
from roughdb.schema.requests import Request, read_request
from roughdb.web import wording
from roughdb.web.context import SETTINGS, PageContext, address
from roughdb.web.forms.calculator import foreign_fields, lay_out
from roughdb.web.forms.text import as_data, as_text, tidied
from roughdb.web.rendering import download, page, redirect
from roughdb.web.results import result_of
from roughdb.web.suggestions import offers
from roughdb.web.unit_switch import switched

_FAMILIES = {
    "Gravity pipes and channels": ("manning", "size", "compare", "rating-curve", "self-cleansing"),
    "Pressure pipes": ("hazen-williams", "darcy-weisbach", "aging", "adjust-c"),
    "Equivalent sizes and tables": ("equivalent", "equivalent-table", "conveyance-table"),
}


def index(visit: PageContext) -> Reply:
    left = dict(all_calculations())
    families = {
        family: [left.pop(name) for name in names if name in left]
        for family, names in _FAMILIES.items()
    }
    families["Coefficients"] = list(left.values())
    return page(visit, "calculators", json="/openapi.json", families=families)


def _example(
    visit: PageContext, calculation: Calculation[Any, Any], body: Mapping[str, Any]
) -> dict[str, str]:
    """A worked example as the form's text, to be answered in the visitor's units."""
    typed, system = as_text(body), visit.system
    for name, text in typed.items():
        if name.endswith("material") and text in visit.catalogue.materials:
            typed[name] = visit.catalogue.materials[text].name
    if (own := body.get("units", system)) != system:
        typed = switched(calculation.request, typed, own)
    return typed | {"units": system}


def _request(calculation: Calculation[Any, Any], typed: Mapping[str, str]) -> Request:
    request: Request = read_request(calculation.request, as_data(typed))
    return request


def calculator(visit: PageContext) -> Reply:
    """With `edit` the form is drawn and nothing is calculated; with no fields, an example is."""
    calculation, catalogue = find_calculation(visit.path["name"]), visit.catalogue
    path, typed = f"/calc/{calculation.name}", tidied(visit.parameters)
    if visit.has_blanks and typed.keys() - SETTINGS:
        return redirect(address(path, typed))
    editing = bool(typed.pop("edit", None))
    is_example = not (editing or visit.has_blanks or typed.keys() - SETTINGS)
    if is_example:
        typed |= _example(visit, calculation, calculation.examples[0])
    foreign = foreign_fields(calculation, typed)
    dropped = sorted({name.partition(".")[0] for name in typed} & foreign)
    typed = {name: text for name, text in typed.items() if name.partition(".")[0] not in foreign}
    result = problem = None
    if not editing:
        try:
            request = _request(calculation, typed)
            visit.system = request.typed_system  # so that a shared address needs no cookie
            result = result_of(calculation, request, typed, catalogue)
        except Problem as refusal:
            problem = refusal
    in_other_system = switched(calculation.request, typed, visit.system)
    return page(
        visit,
        "calculator",
        json=address(f"{path}/json", typed),
        status=problem.status if problem else 200,
        switched=None if is_example else in_other_system | ({"edit": "1"} if editing else {}),
        calculation=calculation,
        layout=lay_out(calculation, catalogue, typed, problem, visit.system),
        result=result,
        problem=problem,
        offers=offers(catalogue, problem, lambda change: address(path, {**typed, **change})),
        dropped=[] if editing else [wording.label(name).lower() for name in dropped],
        is_example=is_example,
        examples=[
            visit.link(path, **_example(visit, calculation, body)) for body in calculation.examples
        ],
        sheet=address(f"{path}/sheet", {**typed, "revision": catalogue.revision}),
        csv=address(f"{path}/csv", typed) if calculation.table else None,
    )


def sheet(visit: PageContext) -> Reply:
    calculation, typed = find_calculation(visit.path["name"]), tidied(visit.parameters)
    path, request = f"/calc/{calculation.name}", _request(calculation, typed)
    visit.system = request.typed_system
    return page(
        visit,
        "sheet",
        json=address(f"{path}/json", typed),
        switched=switched(calculation.request, typed, visit.system),
        calculation=calculation,
        result=result_of(calculation, request, typed, visit.catalogue),
        form=address(path, typed),
    )


def answer_json(visit: PageContext) -> Reply:
    """What POST /v1/calc/{name} answers to the same fields."""
    try:
        calculation = find_calculation(visit.path["name"])
        request = _request(calculation, tidied(visit.parameters))
        return json_reply(calculation.run(request, visit.catalogue))
    except Problem as problem:
        return problem_reply(problem)


def answer_csv(visit: PageContext) -> Reply:
    calculation = find_calculation(visit.path["name"])
    if not calculation.table:
        raise Problem("not_found", f"{calculation.title} has no table to download.", status=404)
    request = _request(calculation, tidied(visit.parameters))
    table = calculation.table(calculation.run(request, visit.catalogue, request.typed_system))
    return download(csv_reply(*table).body, CSV, f"{calculation.name}.csv")
