"""A form and its answer for each calculation; and the same answer as a sheet, JSON or CSV."""

from collections.abc import Mapping
from typing import Any, get_args

from litestar import Controller
from litestar.types import ASGIApp

from roughdb.api.framework.pagination import csv_reply
from roughdb.api.framework.replies import CSV, json_reply, problem_reply
from roughdb.calculations.registry import Calculation, Family, all_calculations, find_calculation
from roughdb.problems import Problem
from roughdb.schema.requests import read_request
from roughdb.web.forms.calculator import foreign_fields, lay_out
from roughdb.web.forms.text import as_data, as_text, tidied
from roughdb.web.forms.units import switched
from roughdb.web.rendering import download, page, page_route, redirect
from roughdb.web.request import SETTINGS, PageRequest
from roughdb.web.results import result_of


class CalculatorPages(Controller):
    path = "/calc"

    @page_route()
    def index(self, request: PageRequest) -> ASGIApp:
        ordered = sorted(all_calculations().values(), key=lambda one: (one.order, one.name))
        families = {name: [c for c in ordered if c.family == name] for name in get_args(Family)}
        return page(request, "calculators", families=families)

    @page_route("/{name:str}")
    def calculator(self, request: PageRequest) -> ASGIApp:
        """With `edit`, only the form is drawn. With no fields, an example is calculated."""
        calculation, typed = _asked(request)
        if request.has_blanks and typed.keys() - SETTINGS:
            return redirect(request.address(request.here, **typed))
        editing = bool(typed.pop("edit", None))
        is_example = not (editing or request.has_blanks or typed.keys() - SETTINGS)
        if is_example:
            typed |= _example(request, calculation, calculation.examples[0])
        foreign = foreign_fields(calculation, typed)
        dropped = sorted({name.partition(".")[0] for name in typed} & foreign)
        typed = {name: typed[name] for name in typed if name.partition(".")[0] not in foreign}
        result = problem = None
        try:
            result = None if editing else result_of(request, calculation, typed)
        except Problem as refusal:
            problem = refusal
        query = switched(calculation.request, typed, request.system)
        return page(
            request,
            "calculator",
            calculation=calculation,
            typed=typed,
            switched=request.parameters if is_example else query | {"edit": editing or None},
            layout=lay_out(calculation, request.catalogue, typed, problem, request.system),
            result=result,
            problem=problem,
            dropped=[] if editing else dropped,
            is_example=is_example,
            examples=[_example(request, calculation, body) for body in calculation.examples],
        )

    @page_route("/{name:str}/sheet")
    def sheet(self, request: PageRequest) -> ASGIApp:
        calculation, typed = _asked(request)
        result = result_of(request, calculation, typed)
        query = switched(calculation.request, typed, request.system)
        return page(
            request, "sheet", calculation=calculation, typed=typed, switched=query, result=result
        )

    @page_route("/{name:str}/json")
    def answer_json(self, request: PageRequest) -> ASGIApp:
        """What POST /v1/calc/{name} answers to the same fields."""
        try:
            calculation, typed = _asked(request)
            inputs = read_request(calculation.request, as_data(typed))
            return json_reply(calculation.run(inputs, request.catalogue))
        except Problem as problem:
            return problem_reply(problem)

    @page_route("/{name:str}/csv")
    def answer_csv(self, request: PageRequest) -> ASGIApp:
        calculation, typed = _asked(request)
        if not calculation.table:
            raise Problem("not_found", f"{calculation.title} has no table to download.", status=404)
        inputs = read_request(calculation.request, as_data(typed))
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


def _asked(request: PageRequest) -> tuple[Calculation[Any, Any], dict[str, str]]:
    return find_calculation(request.path_params["name"]), tidied(request.parameters)
