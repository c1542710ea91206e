"""A form and its answer for each calculation; and the same answer as a sheet, JSON or CSV."""

from collections.abc import Mapping
from typing import Any

from litestar import Controller
from litestar.types import ASGIApp

from roughdb.api.framework.pagination import csv_reply
from roughdb.api.framework.replies import CSV, json_reply, problem_reply
from roughdb.calculations.registry import Calculation, all_calculations, find_calculation
from roughdb.problems import Problem
from roughdb.schema.requests import Request, read_request
from roughdb.web import wording
from roughdb.web.forms.calculator import foreign_fields, lay_out
from roughdb.web.forms.text import as_data, as_text, tidied
from roughdb.web.rendering import download, page, page_route, redirect
from roughdb.web.request import SETTINGS, PageRequest
from roughdb.web.results import result_of
from roughdb.web.suggestions import offers
from roughdb.web.unit_switch import switched

_FAMILIES = {
    "Gravity pipes and channels": ("manning", "size", "compare", "rating-curve", "self-cleansing"),
    "Pressure pipes": ("hazen-williams", "darcy-weisbach", "aging", "adjust-c"),
    "Equivalent sizes and tables": ("equivalent", "equivalent-table", "conveyance-table"),
}


class CalculatorPages(Controller):
    path = "/calc"

    @page_route()
    def index(self, request: PageRequest) -> ASGIApp:
        left = dict(all_calculations())
        families = {
            family: [left.pop(name) for name in names if name in left]
            for family, names in _FAMILIES.items()
        }
        families["Coefficients"] = list(left.values())
        return page(
            request, "calculators", json=request.address("/openapi.json"), families=families
        )

    @page_route("/{name:str}")
    def calculator(self, request: PageRequest) -> ASGIApp:
        """With `edit`, only the form is drawn. With no fields, an example is calculated."""
        calculation, catalogue = find_calculation(request.path_params["name"]), request.catalogue
        path, typed = f"/calc/{calculation.name}", tidied(request.parameters)
        if request.has_blanks and typed.keys() - SETTINGS:
            return redirect(request.address(path, **typed))
        editing = bool(typed.pop("edit", None))
        is_example = not (editing or request.has_blanks or typed.keys() - SETTINGS)
        if is_example:
            typed |= _example(request, calculation, calculation.examples[0])
        foreign = foreign_fields(calculation, typed)
        dropped = sorted({name.partition(".")[0] for name in typed} & foreign)
        typed = {
            name: text for name, text in typed.items() if name.partition(".")[0] not in foreign
        }
        result = problem = None
        if not editing:
            try:
                inputs = _inputs(calculation, typed)
                request.system = inputs.typed_system  # so that a shared address needs no cookie
                result = result_of(calculation, inputs, typed, catalogue)
            except Problem as refusal:
                problem = refusal
        in_other_system = switched(calculation.request, typed, request.system)
        return page(
            request,
            "calculator",
            json=request.address(f"{path}/json", **typed),
            switched=None if is_example else in_other_system | ({"edit": "1"} if editing else {}),
            calculation=calculation,
            layout=lay_out(calculation, catalogue, typed, problem, request.system),
            result=result,
            problem=problem,
            offers=offers(
                catalogue, problem, lambda change: request.address(path, **(typed | change))
            ),
            dropped=[] if editing else [wording.label(name).lower() for name in dropped],
            is_example=is_example,
            examples=[
                request.link(path, **_example(request, calculation, body))
                for body in calculation.examples
            ],
            sheet=request.address(f"{path}/sheet", **{**typed, "revision": catalogue.revision}),
            csv=request.address(f"{path}/csv", **typed) if calculation.table else None,
        )

    @page_route("/{name:str}/sheet")
    def sheet(self, request: PageRequest) -> ASGIApp:
        calculation, typed = (
            find_calculation(request.path_params["name"]),
            tidied(request.parameters),
        )
        path, inputs = f"/calc/{calculation.name}", _inputs(calculation, typed)
        request.system = inputs.typed_system
        return page(
            request,
            "sheet",
            json=request.address(f"{path}/json", **typed),
            switched=switched(calculation.request, typed, request.system),
            calculation=calculation,
            result=result_of(calculation, inputs, typed, request.catalogue),
            form=request.address(path, **typed),
        )

    @page_route("/{name:str}/json")
    def answer_json(self, request: PageRequest) -> ASGIApp:
        """What POST /v1/calc/{name} answers to the same fields."""
        try:
            calculation = find_calculation(request.path_params["name"])
            inputs = _inputs(calculation, tidied(request.parameters))
            return json_reply(calculation.run(inputs, request.catalogue))
        except Problem as problem:
            return problem_reply(problem)

    @page_route("/{name:str}/csv")
    def answer_csv(self, request: PageRequest) -> ASGIApp:
        calculation = find_calculation(request.path_params["name"])
        if not calculation.table:
            raise Problem("not_found", f"{calculation.title} has no table to download.", status=404)
        inputs = _inputs(calculation, tidied(request.parameters))
        table = calculation.table(calculation.run(inputs, request.catalogue, inputs.typed_system))
        return download(csv_reply(*table).body, CSV, f"{calculation.name}.csv")


def _example(
    request: PageRequest, calculation: Calculation[Any, Any], body: Mapping[str, Any]
) -> dict[str, str]:
    """A worked example as the form's text, to be answered in the visitor's units."""
    typed, system = as_text(body), request.system
    for name, text in typed.items():
        if name.endswith("material") and text in request.catalogue.materials:
            typed[name] = request.catalogue.materials[text].name
    if (own := body.get("units", system)) != system:
        typed = switched(calculation.request, typed, own)
    return typed | {"units": system}


def _inputs(calculation: Calculation[Any, Any], typed: Mapping[str, str]) -> Request:
    inputs: Request = read_request(calculation.request, as_data(typed))
    return inputs
