"""A request model as a tool's input schema."""

from typing import Any

from pydantic import BaseModel

Schema = dict[str, Any]


def input_schema(model: type[BaseModel]) -> Schema:
    """Short, since an assistant reads every tool's; and flat, since some cannot follow a $ref."""
    whole = model.model_json_schema()
    return _plain(whole, whole.pop("$defs", {}))


def _plain(schema: Schema, definitions: Schema) -> Schema:
    schema = dict(schema)
    if branches := [each for each in schema.pop("anyOf", ()) if each.get("type") != "null"]:
        if len(branches) == 1:
            schema = branches[0] | schema
        else:
            schema["anyOf"] = [_plain(branch, definitions) for branch in branches]
    if reference := schema.pop("$ref", None):
        schema = definitions[reference.rpartition("/")[2]] | schema
    if fields := schema.get("properties"):
        schema["properties"] = {name: _plain(each, definitions) for name, each in fields.items()}
    if "items" in schema:
        schema["items"] = _plain(schema["items"], definitions)
    if parts := schema.pop("prefixItems", None):  # a pair, which older dialects cannot describe
        schema["items"] = _plain(parts[0], definitions)
    if (unit := schema.pop("x-unit", "none")) != "none":
        schema["description"] = f"{schema.get('description', '')} Unit: {unit}.".strip()
    if schema.get("default") in (None, ""):
        schema.pop("default", None)
    return {key: schema[key] for key in schema if key not in ("title", "minLength", "maxLength")}
