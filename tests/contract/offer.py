"""What roughdb offers to programs, and what a newer offer has lost.

After adding to the offer, record it: python -m tests.contract.offer
"""

import json
import re
from pathlib import Path

import click

from roughdb import Client
from roughdb.api.app import OPERATIONS
from roughdb.api.framework.openapi import openapi_document
from roughdb.batch.jobs import all_jobs
from roughdb.catalogue.records import COLLECTIONS
from roughdb.cli.main import roughdb
from roughdb.client.catalogue import Collection
from roughdb.exchange.read import bundled_catalogue
from tests.contract.code_tables import ALL_CODES, PAGE, as_page
from tests.web.routes import page_routes

RELEASED = Path(__file__).with_name("released.json")
PROSE = {"description", "summary", "title", "example", "examples", "tags", "x-unit"}
FLOORS = ("minimum", "exclusiveMinimum", "minLength", "minItems")
CEILINGS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems")


def current_offer():
    document = without_prose(openapi_document(OPERATIONS))
    return {
        "paths": document["paths"],
        "schemas": document["components"]["schemas"],
        "commands": dict(commands(roughdb, "roughdb")),
        "names": {
            "Client": public_names(Client),
            "Client's collections": public_names(Collection),
            "codes": sorted(ALL_CODES),
            "web addresses": sorted(web_addresses()),
            **{
                f"batch {job.name} in {system}": job.headings(system)
                for job in all_jobs()
                for system in ("si", "us")
            },
            # Stored records leave their defaults out, so changing one would change old revisions.
            "defaults": [
                f"{name}.{field} = {info.default!r}"
                for name, model in COLLECTIONS.items()
                for field, info in model.model_fields.items()
                if not info.is_required()
            ],
            **{name: list(ids) for name, ids in bundled_catalogue().records.items()},
        },
    }


def public_names(cls):
    return sorted(name for name in dir(cls) if not name.startswith("_"))


def web_addresses():
    """Each page's method and path, without the names of its parameters, which no link shows."""
    for path, methods in page_routes().items():
        yield from (f"{method} {re.sub('{.*?}', '*', path)}" for method in methods)


def without_prose(node, are_fields=False):
    if isinstance(node, dict):
        return {
            key: without_prose(value, key == "properties" and not are_fields)
            for key, value in node.items()
            if are_fields or key not in PROSE
        }
    return list(map(without_prose, node)) if isinstance(node, list) else node


def commands(command, name):
    """Each command's flags and arguments, as an object's schema."""
    schema = {"type": "object", "properties": {}, "required": []}
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    for each in command.params:
        spellings = [f"argument {arguments.index(each) + 1}"] if each in arguments else each.opts
        kind = {"type": "boolean" if getattr(each, "is_flag", False) else "string"}
        if choices := getattr(each.type, "choices", None):
            kind["enum"] = list(choices)
        schema["properties"] |= dict.fromkeys(spellings, kind)
        schema["required"] += spellings[:1] if each.required else []
    yield name, schema
    if isinstance(command, click.Group):
        context = click.Context(command)
        for inner in command.list_commands(context):
            yield from commands(command.get_command(context, inner), f"{name} {inner}")


def losses(old, new):
    """A sentence for each thing that a program written against `old` could trip on in `new`."""
    schemas = Schemas(old["schemas"], new["schemas"])
    found = []
    for path, methods in old["paths"].items():
        for method, operation in methods.items():
            where = f"{method.upper()} {path}"
            if now := new["paths"].get(path, {}).get(method):
                found += operation_losses(schemas, operation, now, where)
            else:
                found.append(f"{where} is gone")
    for name, schema in old["commands"].items():
        found += schemas.narrowed(schema, new["commands"].get(name), name, sent=True)
    for group, names in old["names"].items():
        gone = set(names) - set(new["names"].get(group, ()))
        found += [f"{group}: {name} is gone" for name in gone]
    return found


def operation_losses(schemas, old, new, where):
    def parameters(operation):
        each = operation["parameters"]
        return {
            "type": "object",
            "properties": {p["name"]: p["schema"] for p in each},
            "required": [p["name"] for p in each if p["required"]],
        }

    def bodies(before, after, place, sent):
        for media, body in before.get("content", {}).items():
            now = after.get("content", {}).get(media, {}).get("schema")
            yield from schemas.narrowed(body["schema"], now, f"{place} {media}", sent)

    if "security" in new and "security" not in old:
        yield f"{where} now needs a token"
    yield from schemas.narrowed(parameters(old), parameters(new), where, sent=True)
    yield from bodies(old.get("requestBody", {}), new.get("requestBody", {}), where, True)
    for status, answer in old["responses"].items():
        yield from bodies(answer, new["responses"].get(status, {}), f"{where} {status}", False)


class Schemas:
    def __init__(self, old, new):
        self.old, self.new = old, new

    def narrowed(self, old, new, where, sent):
        """What is `sent` must all be taken still; an answer must keep its fields and types."""
        if new is None:
            return [f"{where} is gone"]
        found = []
        before, after = branches(old, self.old), branches(new, self.new)
        for branch in before:
            alike = [b for b in after if b["type"] == branch["type"]]
            if alike:
                found += min((list(self.branch(branch, b, where, sent)) for b in alike), key=len)
            elif sent:
                found.append(f"{where} no longer takes {branch['type']}")
        if not sent:
            added = {b["type"] for b in after} - {b["type"] for b in before}
            found += [f"{where} may now be {kind}" for kind in added]
        return found

    def branch(self, old, new, where, sent):
        for name, field in old.get("properties", {}).items():
            now = new.get("properties", {}).get(name)
            yield from self.narrowed(field, now, f"{where}.{name}", sent)
        if "items" in old:
            yield from self.narrowed(old["items"], new.get("items"), f"{where}[]", sent)
        was, now = set(old.get("required", ())), set(new.get("required", ()))
        if not sent:
            yield from (f"{where}.{name} may now be absent" for name in was - now)
            return
        yield from (f"{where}.{name} is now required" for name in now - was)
        if "enum" in new and not set(old.get("enum", [None])) <= set(new["enum"]):
            yield f"{where} takes fewer values"
        if new.get("pattern") not in (None, old.get("pattern")):
            yield f"{where} has another pattern"
        for sign, bounds in ((1, FLOORS), (-1, CEILINGS)):
            for bound in set(bounds) & set(new):
                if bound not in old or sign * new[bound] > sign * old[bound]:
                    yield f"{where} has a tighter {bound}"


def branches(schema, definitions):
    """The schema as a list of alternatives, each of one type."""
    if "$ref" in schema:
        return branches(definitions[schema["$ref"].rpartition("/")[2]], definitions)
    if "anyOf" in schema:
        return [branch for each in schema["anyOf"] for branch in branches(each, definitions)]
    kinds = schema.get("type", "any")
    return [schema | {"type": kind} for kind in ([kinds] if isinstance(kinds, str) else kinds)]


def as_text(offer):
    """A line for each path, schema, command and collection, so that a diff is readable."""
    groups = (
        f'"{group}": {{\n'
        + ",\n".join(f"{json.dumps(name)}: {json.dumps(item)}" for name, item in items.items())
        + "\n}"
        for group, items in offer.items()
    )
    return "{\n" + ",\n".join(groups) + "\n}\n"


if __name__ == "__main__":
    offer = current_offer()
    if RELEASED.exists() and (lost := losses(json.loads(RELEASED.read_text()), offer)):
        raise SystemExit("\n".join(["Not recorded, because programs would break:", *lost]))
    RELEASED.write_text(as_text(offer))
    PAGE.write_text(as_page(), encoding="utf-8")
