"""The OpenAPI document, made from the Operations and their pydantic models."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaMode, models_json_schema

from roughdb import __version__
from roughdb.api.framework.operations import Operation
from roughdb.api.framework.replies import ANY_TEXT, JSON, PROBLEM, ProblemDetails
from roughdb.schema.answers import encode_json

_DESCRIPTION = """\
Cited hydraulic roughness coefficients, and the flow calculations that use them.

Send a quantity as text with its unit ("24 in", "40 L/s", "0.5%"), or as a bare number with `units`
set to `si` or `us`. Answers are unrounded, in `units` (`si` by default). Results are for uniform
flow, and do not replace a culvert or backwater analysis.
"""
Schema = dict[str, Any]


class _Untitled(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def openapi_document(operations: Sequence[Operation], root_path: str = "") -> Schema:
    used: list[tuple[type[BaseModel], JsonSchemaMode]] = [(ProblemDetails, "serialization")]
    for operation in operations:
        used += [(m, "validation") for m in operation.accepts.values() if isinstance(m, type)]
        used += [(m, "serialization") for m in operation.answers.values() if isinstance(m, type)]
    references, definitions = models_json_schema(
        list(dict.fromkeys(used)),
        ref_template="#/components/schemas/{model}",
        schema_generator=_Untitled,
    )
    for name, schema in definitions["$defs"].items():
        # Generators name classes by title, and a model that is both sent and answered is two.
        schema["title"] = name.replace("-", "")
        for field in schema.get("properties", {}).values():
            _state_unit(field)
            if field.get("default") == "":  # it stands for "left out", and is no valid value
                del field["default"]
    paths: dict[str, Schema] = {}
    for operation in operations:
        entry = _entry(operation, references)
        paths.setdefault(operation.path, {})[operation.method.lower()] = entry
    return {
        "openapi": "3.1.0",
        "info": {"title": "roughdb", "version": __version__, "description": _DESCRIPTION},
        "servers": [{"url": root_path or "/"}],
        "paths": paths,
        "components": {
            "schemas": definitions["$defs"],
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _entry(operation: Operation, references: Mapping[Any, Schema]) -> Schema:
    def content(bodies: Mapping[str, Any], mode: JsonSchemaMode) -> Schema:
        return {
            media.partition(";")[0]: {
                "schema": references[body, mode] if isinstance(body, type) else body
            }
            for media, body in bodies.items()
        }

    refusal = content({PROBLEM: ProblemDetails}, "serialization")
    success: Schema = {"description": "The answer."}
    if operation.answers:
        success["content"] = content(operation.answers, "serialization")
    entry: Schema = {
        "operationId": operation.name.replace("-", "_"),
        "tags": [operation.tag],
        "summary": operation.summary,
        "description": operation.description,
        "parameters": _parameters(operation),
        "responses": {
            str(operation.status): success,
            "4XX": {"description": "A refusal that says what to change.", "content": refusal},
            "503": {"description": "The database is needed, and is down.", "content": refusal},
        },
    }
    if operation.method == "GET" and not operation.role:
        entry["responses"]["304"] = {"description": "Unchanged since the ETag in If-None-Match."}
    if operation.takes_files or operation.may_be_large:
        busy = "Too many file jobs are waiting. Try again after Retry-After seconds."
        wait = {"Retry-After": {"schema": {"type": "integer"}}}
        entry["responses"]["429"] = {"description": busy, "headers": wait, "content": refusal}
    if operation.accepts:
        bodies = content(operation.accepts, "validation")
        if operation.body_examples:
            examples = enumerate(operation.body_examples, 1)
            bodies[JSON]["examples"] = {f"example {n}": {"value": body} for n, body in examples}
        entry["requestBody"] = {"required": True, "content": bodies}
    if operation.role:
        entry["security"] = [{"token": []}]
    return entry


def _parameters(operation: Operation) -> list[Schema]:
    in_path = re.findall(r"\{(\w+)\}", operation.path)
    path = {name: operation.path_parameters.get(name, "Its id.") for name in in_path}
    described = [
        (name, place, True, description, ANY_TEXT)
        for place, descriptions in (("path", path), ("header", operation.required_headers))
        for name, description in descriptions.items()
    ]
    for model in (operation.handler_query, operation.query):
        query = model.model_json_schema(schema_generator=_Untitled)
        for name, field in query["properties"].items():
            _state_unit(field)
            description, required = field.pop("description", ""), name in query.get("required", ())
            described.append((name, "query", required, description, _as_parameter(field)))
    keys = "name", "in", "required", "description", "schema"
    parameters: list[Schema] = [dict(zip(keys, values, strict=True)) for values in described]
    for parameter in parameters:
        if (example := operation.parameter_examples.get(parameter["name"])) is not None:
            is_text = parameter["schema"].get("type") == "string" and not isinstance(example, str)
            parameter["example"] = encode_json(example).decode() if is_text else example
    return parameters


def _as_parameter(field: Schema) -> Schema:
    """A query parameter is left out rather than null; a quantity or a list in one is text."""
    branches = [branch for branch in field.get("anyOf", [field]) if branch.get("type") != "null"]
    schema = {key: value for key, value in branches[0].items() if value is not None}
    if len(branches) == 1 and schema.get("type") in ("string", "number", "integer", "boolean"):
        return schema
    return {"type": "string"}


def _state_unit(field: Schema) -> None:
    if (unit := _unit_in(field)) and "Unit:" not in field.get("description", ""):
        field["description"] = f"{field.get('description', '')} Unit: {unit}.".strip()


def _unit_in(schema: Any) -> str | None:
    if not isinstance(schema, dict):
        return None
    inner = [*schema.get("anyOf", ()), *schema.get("prefixItems", ()), schema.get("items")]
    return schema.get("x-unit") or next(filter(None, map(_unit_in, inner)), None)
