"""A form and its answer for each calculation; and the same answer as a sheet, JSON or CSV."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from litestar import Controller
from litestar.types import ASGIApp

from roughdb.api.framework.pagination import csv_reply
from roughdb.api.framework.replies import CSV, json_reply, problem_reply
from roughdb.calculations.registry import (
    Calculation,
    calculations_by_family,
    find_calculation,
)
from roughdb.problems import Problem
from roughdb.schema.requests import read_request
from roughdb.units.definitions import System
from roughdb.web.forms.calculator import lay_out, of_own_shape
from roughdb.web.forms.table_text import read_fields, rows_as_table, table_as_rows
from roughdb.web.forms.text import as_text, tidied
from roughdb.web.forms.units import switched
from roughdb.web.rendering import download, page, page_route, redirect
from roughdb.web.request import SETTINGS, PageRequest
from roughdb.web.results import result_of
from roughdb.web.uploading import ShowOutcome, answer_upload, upload_route
from roughdb.web.uploads.calculations import run_calculation
from roughdb.web.uploads.posted import UploadOutcome


class CalculatorPages(Controller):
    path = "/calc"

    @page_route()
    def index(self, request: PageRequest) -> ASGIApp:
        return page(request, "calculators", families=calculations_by_family())

    @page_route("/{name:str}")
    def calculator(self, request: PageRequest) -> ASGIApp:
        """With `edit`, only the form is drawn. With no fields, an example is calculated."""
        calculation, typed = _asked(request)
        if request.has_blanks and typed.keys() - SETTINGS:
            return redirect(request.address(request.here, **typed))
        editing = bool(typed.pop("edit", None))
        is_new = not (request.has_blanks or typed.keys() - SETTINGS)
        if is_new:
            typed |= _place_field(request, calculation)
        if is_example := is_new and not editing:
            typed |= _examples(request, calculation)[0]
        own = of_own_shape(calculation, typed)
        dropped = sorted({name.partition(".")[0] for name in typed.keys() - own.keys()})
        outcome = UploadOutcome(own)
        if not editing:
            try:
                result = result_of(request.catalogue, calculation, own)
                outcome = UploadOutcome(own, shown={"result": result, "dropped": dropped})
            except Problem as refusal:
                outcome = UploadOutcome(own, shown={"dropped": dropped}, problem=refusal)
        return _calculator_page(request, outcome, is_example)

    @page_route("/{name:str}/sheet")
    def sheet(self, request: PageRequest) -> ASGIApp:
        calculation, typed = _asked(request)
        result = result_of(request.catalogue, calculation, typed)
        return _sheet_page(request, UploadOutcome(typed, shown={"result": result}))

    @upload_route("/{name:str}")
    async def calculator_of_file(self, request: PageRequest) -> ASGIApp:
        return await _answer_file(request, _calculator_page)

    @upload_route("/{name:str}/sheet")
    async def sheet_of_file(self, request: PageRequest) -> ASGIApp:
        return await _answer_file(request, _sheet_page)

    @page_route("/{name:str}/json")
    def answer_json(self, request: PageRequest) -> ASGIApp:
        """What POST /v1/calc/{name} answers to the same fields."""
        try:
            calculation, typed = _asked(request)
            inputs = read_fields(calculation, typed)
            return json_reply(calculation.run(inputs, request.catalogue))
        except Problem as problem:
            return problem_reply(problem)

    @page_route("/{name:str}/csv")
    def answer_csv(self, request: PageRequest) -> ASGIApp:
        calculation, typed = _asked(request)
        if not calculation.table:
            raise Problem("not_found", f"{calculation.title} has no table to download.", status=404)
        inputs = read_fields(calculation, typed)
        table = calculation.table(calculation.run(inputs, request.catalogue, inputs.typed_system))
        return download(csv_reply(*table).body, CSV, f"{calculation.name}.csv")


async def _answer_file(request: PageRequest, show: ShowOutcome) -> ASGIApp:
    calculation = find_calculation(request.path_params["name"])
    if not calculation.file_input:
        raise Problem("method_not_allowed", f"{calculation.title} takes no file.", status=405)

    def show_or_redirect(request: PageRequest, outcome: UploadOutcome) -> ASGIApp:
        if outcome.shown or outcome.problem:
            return show(request, outcome)
        is_blank = not outcome.fields.keys() - {*SETTINGS, "download"}
        query = {**outcome.fields, "download": None, **({"edit": 1} if is_blank else {})}
        return redirect(request.address(request.here, **query))

    return await answer_upload(
        request, partial(run_calculation, calculation.name), show_or_redirect
    )


def _calculator_page(
    request: PageRequest, outcome: UploadOutcome, is_example: bool = False
) -> ASGIApp:
    content = _content(request, outcome)
    calculation, typed, problem = content["calculation"], outcome.fields, outcome.problem
    if is_example:
        content["switched"] = request.parameters
    elif request.posted or not (outcome.shown or problem):
        content["switched"]["edit"] = 1
    return page(
        request,
        "calculator",
        **content,
        layout=lay_out(calculation, request.catalogue, typed, problem, request.system),
        problem=problem,
        dropped=outcome.shown.get("dropped", []),
        is_example=is_example,
        elsewhere=not _place_field(request, calculation).items() <= typed.items(),
        examples=_examples(request, calculation),
    )


def _sheet_page(request: PageRequest, outcome: UploadOutcome) -> ASGIApp:
    if outcome.problem:
        raise outcome.problem
    return page(request, "sheet", **_content(request, outcome))


def _content(request: PageRequest, outcome: UploadOutcome) -> dict[str, Any]:
    """What the calculator and the sheet both show. `query` is the fields as links can hold them."""
    calculation, query = find_calculation(request.path_params["name"]), dict(outcome.fields)
    if result := outcome.shown.get("result"):
        request.system = result.system  # so that a shared address needs no cookie
    if request.posted and calculation.file_input:
        query.pop(calculation.file_input.field, None)
    in_other_units = _switched(calculation, query, request.system)
    return {
        "calculation": calculation,
        "query": query,
        "switched": in_other_units,
        "result": result,
    }


def _switched(
    calculation: Calculation[Any, Any], typed: Mapping[str, str], system: System
) -> dict[str, str]:
    cells = table_as_rows(calculation, typed, system)
    return rows_as_table(calculation, switched(calculation.request, cells, system))


def _place_field(request: PageRequest, calculation: Calculation[Any, Any]) -> dict[str, str]:
    return request.place_field if "jurisdiction" in calculation.request.model_fields else {}


def _examples(request: PageRequest, calculation: Calculation[Any, Any]) -> list[dict[str, str]]:
    """The worked examples as a form's text, those in the visitor's units first."""
    system, materials, examples = request.system, request.catalogue.materials, []
    for body in calculation.examples:
        typed = rows_as_table(calculation, as_text(body))
        for name, text in typed.items():
            if name.endswith("material") and text in materials:
                typed[name] = materials[text].name
        if (own := body.get("units", system)) != system:
            typed = _switched(calculation, typed, own)
        is_foreign = read_request(calculation.request, body).typed_system != system
        examples.append((is_foreign, typed | {"units": system}))
    return [typed for _, typed in sorted(examples, key=lambda pair: pair[0])]


def _asked(request: PageRequest) -> tuple[Calculation[Any, Any], dict[str, str]]:
    calculation = find_calculation(request.path_params["name"])
    return calculation, rows_as_table(calculation, tidied(request.parameters))
