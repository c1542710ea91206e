"""POST /v1/calc/{name}, one route for each calculation in the registry."""

from functools import partial
from typing import Annotated, Any, Literal

from roughdb.api.framework.bodies import read_json
from roughdb.api.framework.operations import Call, Operation
from roughdb.api.framework.pagination import csv_reply
from roughdb.api.framework.replies import ANY_TEXT, CSV, JSON, Reply
from roughdb.calculations.registry import Calculation, all_calculations
from roughdb.problems import Problem
from roughdb.schema.fields import AnyCase
from roughdb.schema.requests import Request, read_request


class TableQuery(Request):
    format: Annotated[Literal["json", "csv"], AnyCase] = "json"
    """csv gives the rows alone."""


def _calculate(calculation: Calculation[Any, Any], call: Call[Any]) -> Reply:
    body, query = read_json(call.body), call.query
    if calculation.table and isinstance(body, dict) and "format" in body:
        query = read_request(TableQuery, {"format": body.pop("format"), **call.parameters})
    if call.parameters and isinstance(body, dict):
        _merge_query(body, query)
    request = read_request(calculation.request, body)
    catalogue = call.store.catalogue(request.revision)
    if calculation.table and query.format == "csv":
        data = calculation.run(request, catalogue)
        reply = csv_reply(*calculation.table(data))
        codes = dict.fromkeys(warning["code"] for warning in data["warnings"])
        reply.headers = {
            "roughdb-revision": str(data["revision"]),
            "roughdb-warnings": ", ".join(codes) or "none",
        }
        return reply
    return Reply(calculation.run_as_json(request, catalogue))


def _merge_query(body: dict[str, Any], query: Request) -> None:
    for name, value in (("units", query.units), ("revision", query.revision)):
        if value is None:
            continue
        if body.get(name) is not None and str(body[name]).lower() != str(value):
            raise Problem(
                "invalid_input", f"{name} differs in the query and the body. Give one.", field=name
            )
        body[name] = value


OPERATIONS = [
    Operation(
        method="POST",
        path=f"/v1/calc/{name}",
        name=f"calc_{name}",
        tag="Calculations",
        summary=calculation.title,
        description=f"{calculation.summary}\n\n{calculation.equation}",
        handle=partial(_calculate, calculation),
        blocking=not calculation.flat,
        query=TableQuery if calculation.table else Request,
        accepts={JSON: calculation.request},
        answers={JSON: calculation.answer, **({CSV: ANY_TEXT} if calculation.table else {})},
        body_examples=tuple(map(dict, calculation.examples)),
    )
    for name, calculation in all_calculations().items()
]
