"""The OpenAPI document is valid, and a client generated from it can call every route.

Requests come from the document's examples and the catalogue's records, so a new route is covered
with no edit here, unless it takes a new kind of file.
"""

import csv
import importlib
import io
import json
import re
import subprocess
import sys
from enum import Enum
from pathlib import Path
from typing import get_args, get_type_hints

import pytest
from openapi_spec_validator import OpenAPIV31SpecValidator

from roughdb import Client
from roughdb.api.app import OPERATIONS
from roughdb.api.framework.openapi import openapi_document
from roughdb.batch.jobs import all_jobs
from roughdb.catalogue.records import COLLECTIONS
from tests.servers import Server

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
PIPES = b"id,material,diameter (mm),slope (%)\nP1,concrete pipe,600,0.5\n"
FILES = {
    "audit": {"model": EXAMPLES / "drainage.inp"},
    "apply": {"model": EXAMPLES / "network.inp", "materials": EXAMPLES / "materials.csv"},
}
REASON = {"reason": "A generated client's call"}


def sheet_for(route):
    """A batch's example as a CSV file; for a route that is no batch, a list of pipes."""
    for job in all_jobs():
        if route == f"batch_{job.name}".replace("-", "_"):
            text = io.StringIO()
            csv.writer(text).writerows([job.example.keys(), job.example.values()])
            return text.getvalue().encode()
    return PIPES


@pytest.fixture(scope="module")
def document():
    return json.loads(json.dumps(openapi_document(OPERATIONS)))


def test_the_document_is_valid_and_no_two_schemas_share_a_title(document):
    assert [error.message for error in OpenAPIV31SpecValidator(document).iter_errors()] == []
    titles = [schema["title"] for schema in document["components"]["schemas"].values()]
    assert len(set(titles)) == len(titles)
    # Two models of one name would each be renamed for its module, and so break generated clients.
    assert [title for title in titles if "__" in title] == []


@pytest.fixture
def generated(document, tmp_path, monkeypatch):
    """The generated package."""
    (tmp_path / "openapi.json").write_text(json.dumps(document))
    (tmp_path / "config.json").write_text('{"post_hooks": []}')  # they only format the code
    command = [sys.executable, "-m", "openapi_python_client", "generate", "--path", "openapi.json"]
    command += ["--meta", "none", "--config", "config.json"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    warnings = re.findall(r"^(?:WARNING|Unable).*\n+(.*)", run.stdout + run.stderr, re.MULTILINE)
    # It has no code for a raw CSV, XLSX or zip body. Those routes take a multipart form too.
    assert [text for text in warnings if not text.startswith("Unsupported content type")] == []
    monkeypatch.syspath_prepend(tmp_path)
    return importlib.import_module("roughdb_client")


class Caller:
    def __init__(self, package, document, client):
        self.package, self.client, self.called = package, client, set()
        self.entries = {
            entry["operationId"]: entry
            for methods in document["paths"].values()
            for entry in methods.values()
        }

    def __call__(self, name, /, body=None, files=None, **given):
        entry = self.entries[name]
        module = f"roughdb_client.api.{entry['tags'][0].lower().replace(' ', '_')}.{name}"
        function = importlib.import_module(module).sync_detailed
        hints = get_type_hints(function)
        examples = {p["name"]: p["example"] for p in entry["parameters"] if "example" in p}
        arguments = {}
        for key, value in (examples | given).items():
            key = key if key in hints else f"{key}_"
            arguments[key] = next((k(value) for k in kinds(hints[key]) if is_enum(k)), value)
        if body is not None or files:
            arguments["body"] = self.body(kinds(hints["body"]), body, files)
        response = function(client=self.client, **arguments)
        assert response.status_code < 300, (name, response.content)
        assert response.parsed is not None, name
        if hasattr(response.parsed, "to_dict"):
            assert json.dumps(response.parsed.to_dict(), sort_keys=True) == json.dumps(
                json.loads(response.content), sort_keys=True
            ), name
        self.called.add(name)
        return response.parsed

    def body(self, choices, data, files):
        if files:
            form = next(kind for kind in choices if hasattr(kind, "to_multipart"))
            file = self.package.types.File
            return form(**{n: file(io.BytesIO(content), "upload") for n, content in files.items()})
        return choices[0].from_dict(data)


def kinds(hint):
    return get_args(hint) or (hint,)


def is_enum(kind):
    return isinstance(kind, type) and issubclass(kind, Enum)


def curate(call, catalogue, collection, model):
    """Add a copy of a record, then change, read and retire it."""
    name, record = collection.replace("-", "_"), {"name": "Ours"}
    for original in catalogue.records[collection].values():
        record = original.model_dump(mode="json", exclude=set(model.derived), exclude_defaults=True)
    unique = {"name": "a-copy"} if "name" in record else {}
    for claimed in ("aliases", "ambiguous_names", "default_for"):
        record.pop(claimed, None)
    options = {"units": "si", "confirm": True, **REASON}
    call(f"create_{name}", {**options, **record, **unique, "id": "copy"})
    if "reason" in record:  # an erratum has one of its own
        options |= {"reason": record["reason"], "change_reason": REASON["reason"]}
    call(f"update_{name}", options, id="copy", if_match="*")
    call(f"get_{name}", id="copy")
    (made,) = call(f"get_{name}_history", id="copy").items
    assert type(made.after).__name__ == model.__name__
    return call(f"delete_{name}", id="copy", if_match="*", **REASON).revision


def test_every_route_answers_the_generated_client(generated, document, catalogue, copy_of_bundled):
    url = copy_of_bundled()
    with Client(database=url) as local:
        token = local.create_token("generated", "admin").token
    with (
        Server(url) as server,
        generated.AuthenticatedClient(server.url, token, httpx_args={"trust_env": False}) as client,
    ):
        call = Caller(generated, document, client)
        for collection, model in COLLECTIONS.items():
            revision = curate(call, catalogue, collection, model)
        call("revert_revision", REASON, id=str(revision))
        call("import_records", files={"file": call("export").payload.read()}, **REASON)
        call("create_token", {"name": "spare"})
        call("revoke_token", name="spare")
        for name in sorted(call.entries.keys() - call.called):
            content = call.entries[name].get("requestBody", {}).get("content", {})
            for example in content.get("application/json", {}).get("examples", {}).values():
                call(name, example["value"])
            if name in FILES:
                call(name, files={part: path.read_bytes() for part, path in FILES[name].items()})
            elif "multipart/form-data" in content:
                call(name, files={"file": sheet_for(name)}, format="json")
            elif not content:
                call(name)
        assert call("register", files={"file": PIPES}, with_summary=True).file_base64
    assert len(call.called) == len(OPERATIONS)
