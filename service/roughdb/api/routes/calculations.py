"""/v1/calc/{name}: a POST and a GET for each calculation in the registry."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict

from roughdb.api.framework.bodies import read_json
from roughdb.api.framework.operations import Call, Operation
from roughdb.api.framework.pagination import csv_reply
from roughdb.api.framework.replies import ANY_TEXT, CSV, JSON, TEXT, Reply, snapshot_etag
from roughdb.api.framework.values import bare_value
from roughdb.calculations.registry import Calculation, all_calculations
from roughdb.problems import Problem
from roughdb.schema.fields import AnyCase, Name, field_facts
from roughdb.schema.requests import Fields, Request, read_request


class TableQuery(Request):
    format: Annotated[Literal["json", "csv"], AnyCase] = "json"
    """csv gives the rows alone."""


class ValueQuery(Fields):
    """What a GET takes besides the calculation's own fields."""

    model_config = ConfigDict(extra="ignore")

    format: Annotated[Literal["json", "value"], AnyCase] = "json"
    """value gives one field as bare text, for a spreadsheet cell."""
    field: Name | None = None
    """The field that format=value gives, such as flow or size.diameter. By default it is the one
    that was solved for."""


class TableValueQuery(ValueQuery):
    format: Annotated[Literal["json", "value", "csv"], AnyCase] = "json"  # type: ignore[assignment]
    """value gives one field as bare text, for a spreadsheet cell; csv gives the rows alone."""


def _post(calculation: Calculation[Any, Any], call: Call[Any]) -> Reply:
    body, query = read_json(call.body), call.query
    if calculation.table and isinstance(body, dict) and "format" in body:
        query = read_request(TableQuery, {"format": body.pop("format"), **call.parameters})
    if call.parameters and isinstance(body, dict):
        _merge_query(body, query)
    request = read_request(calculation.request, body)
    catalogue = call.store.catalogue(request.revision)
    if calculation.table and query.format == "csv":
        data = calculation.run(request, catalogue)
        return _with_warnings(csv_reply(*calculation.table(data)), data)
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


def _get(calculation: Calculation[Any, Any], call: Call[Any]) -> Reply:
    query = call.query
    if query.field and query.format != "value":
        raise Problem("invalid_input", "field needs format=value. Add it.", field="field")
    request = read_request(calculation.request, _fields_in(call.parameters, calculation))
    catalogue = call.store.catalogue(request.revision)
    if query.format == "json":
        return Reply(calculation.run_as_json(request, catalogue), etag=snapshot_etag(catalogue))
    data = calculation.run(request, catalogue)
    if calculation.table and query.format == "csv":
        reply = csv_reply(*calculation.table(data))
    elif field := query.field or next(iter(calculation.headline_fields(data)), None):
        reply = Reply(bare_value(data, field), TEXT)
    else:
        detail = "field is missing. Name the field of the answer that format=value is to give."
        raise Problem("invalid_input", detail, field="field")
    reply.etag = snapshot_etag(catalogue)
    return _with_warnings(reply, data)


def _fields_in(parameters: Mapping[str, str], calculation: Calculation[Any, Any]) -> dict[str, Any]:
    """The calculation's own parameters. A list may be written as JSON."""
    model: type[BaseModel] = calculation.request
    lists = {name for name, facts in field_facts(model).items() if facts.is_list}
    return {
        name: read_json(text.encode(), name) if name in lists and text[:1] == "[" else text
        for name, text in parameters.items()
        if name not in ValueQuery.model_fields
    }


def _with_warnings(reply: Reply, data: Mapping[str, Any]) -> Reply:
    """For a body that has no room for them."""
    codes = dict.fromkeys(warning["code"] for warning in data["warnings"])
    reply.headers = {
        "roughdb-revision": str(data["revision"]),
        "roughdb-warnings": ", ".join(codes) or "none",
    }
    return reply


def _operations(name: str, calculation: Calculation[Any, Any]) -> Iterator[Operation]:
    operation = partial(
        Operation,
        path=f"/v1/calc/{name}",
        tag="Calculations",
        description=f"{calculation.summary}\n\n{calculation.equation}",
        blocking=not calculation.flat,
    )
    answers = {JSON: calculation.answer, **({CSV: ANY_TEXT} if calculation.table else {})}
    yield operation(
        method="POST",
        name=f"calc_{name}",
        summary=calculation.title,
        handle=partial(_post, calculation),
        query=TableQuery if calculation.table else Request,
        may_be_large=calculation.file_input is not None,
        accepts={JSON: calculation.request},
        answers=answers,
        body_examples=tuple(map(dict, calculation.examples)),
    )
    yield operation(
        method="GET",
        name=f"get_calc_{name}",
        summary=f"{calculation.title}, from a URL",
        handle=partial(_get, calculation),
        query=TableValueQuery if calculation.table else ValueQuery,
        handler_query=calculation.request,
        answers={**answers, TEXT: ANY_TEXT},
        parameter_examples=calculation.examples[0],
    )


OPERATIONS = [op for name, each in all_calculations().items() for op in _operations(name, each)]
