"""The rules that hold on every route."""

import json
import logging

import pytest

from roughdb import __version__, limits
from roughdb.api.routes import selection
from roughdb.calculations.registry import all_calculations

PIPE = {"n": 0.013, "diameter": "20 in", "slope": "0.5%"}


def test_health_names_the_version_and_the_data(api):
    health = api.get("/health").json()
    assert (health["status"], health["version"], health["revision"]) == ("ok", __version__, 1)
    assert health["digest"] == api.get("/v1/revisions/1").json()["digest"]


@pytest.mark.parametrize(
    ("query", "field"),
    [
        ("materail=RCP", "materail"),
        ("basis=lab&basis=field", "basis"),
        ("limit=1001", "limit"),
        ("offset=-1", "offset"),
        (f"offset={10**30}", "offset"),
        ("diameter=inf&units=si", "diameter"),
        ("age=NaN", "age"),
        ("material=a%00b", "material"),
        (f"material={'x' * 201}", "material"),
        ("revision=99", "revision"),
        ("units=imperial", "units"),
    ],
)
def test_a_bad_query_is_a_422_that_names_the_parameter(api, refused, query, field):
    assert refused(api.get(f"/v1/coefficients?{query}"))["errors"][0]["field"] == field


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"diamter": "1 m"}, "diamter"),
        ({"diameter": 24}, "diameter"),
        ({"n": True}, "n"),
        ({"n": "NaN"}, "n"),
        ({"n": 1e-300}, "n"),
        ({"slope": 1e300}, "slope"),
        ({"barrels": True}, "barrels"),
    ],
)
def test_a_bad_field_is_a_422_that_names_it(api, refused, change, field):
    assert refused(api.post("/v1/calc/manning", json=PIPE | change))["errors"][0]["field"] == field


@pytest.mark.parametrize("body", [b"", b"{", b"[]", b"\xff", b'{"n": NaN}', b'{"n": 1e999}'])
def test_a_body_that_is_no_json_object_is_a_422(api, refused, body):
    refused(api.post("/v1/calc/manning", content=body))


@pytest.mark.parametrize("depth", [limits.JSON_DEPTH + 1, 200_000])
def test_deep_json_is_refused(api, refused, depth):
    body = b"[" * depth + b"]" * depth
    assert refused(api.post("/v1/calc/manning", content=body))["code"] == "too_deep"


def test_unknown_routes_and_methods_are_problems_too(api, refused):
    refused(api.get("/v1/nothing"), 404)
    refused(api.get("/v1/batch/manning"), 405)


def test_our_own_fault_is_a_500_whose_log_has_the_traceback_and_no_token(
    api, refused, monkeypatch, caplog
):
    monkeypatch.setattr(selection, "select_for", lambda *_: 1 / 0)
    with caplog.at_level(logging.ERROR, "roughdb"):
        response = api.get("/v1/select?material=RCP", headers={"Authorization": "Bearer s3cret"})
    assert "Zero" not in refused(response, 500)["detail"]
    assert "Traceback" in caplog.text and "s3cret" not in caplog.text


def test_pitt_s_20_inch_pipe_in_either_system(api):
    us = api.post("/v1/calc/manning?units=us", json=PIPE).json()
    si = api.post("/v1/calc/manning", json=PIPE | {"diameter": 0.508, "units": "si"}).json()
    assert us["flow"] == pytest.approx(9.837, abs=5e-4)
    assert us["flow"] * 0.3048**3 == pytest.approx(si["flow"], rel=1e-9)
    assert (us["units"]["flow"], us["roughness"], us["warnings"]) == ("ft3/s", None, [])


def test_units_may_not_differ_between_query_and_body(api, refused):
    refused(api.post("/v1/calc/manning?units=us", json=PIPE | {"units": "si"}))


def test_a_table_comes_as_csv_too(api):
    body = dict(all_calculations()["conveyance-table"].examples[0])
    rows = api.post("/v1/calc/conveyance-table", json=body).json()["rows"]
    for response in (
        api.post("/v1/calc/conveyance-table?format=csv", json=body),
        api.post("/v1/calc/conveyance-table", json=body | {"format": "csv"}),
    ):
        assert response.headers["content-type"].startswith("text/csv")
        assert len(response.text.splitlines()) == len(rows) + 1


def test_any_site_may_read_and_calculate_but_not_curate(api):
    def preflight(path, headers):
        asking = {
            "Access-Control-Request-Method": "POST",
            "Access-Control-Request-Headers": headers,
        }
        return api.options(path, headers={"Origin": "https://example.org", **asking})

    for path in ("/v1/select?material=RCP", "/v1/select?material=banana"):
        response = api.get(path, headers={"Origin": "https://example.org"})
        assert response.headers["access-control-allow-origin"] == "*"
    allowed = preflight("/v1/calc/manning", "content-type")
    assert allowed.is_success and allowed.headers["access-control-allow-origin"] == "*"
    assert "content-type" in allowed.headers["access-control-allow-headers"]
    closed = preflight("/v1/admin/materials", "authorization")
    assert "access-control-allow-origin" not in closed.headers


def test_the_viewer_needs_no_other_host(api):
    assert "http" not in api.get("/docs").text
    assert api.get("/docs/assets/swagger-ui-bundle.js").status_code == 200


def test_openapi_describes_every_field_and_gives_each_number_a_unit(api):
    document = api.get("/openapi.json").json()
    fields = {
        f"{model}.{name}": field
        for model, schema in document["components"]["schemas"].items()
        for name, field in schema.get("properties", {}).items()
    }
    for path, methods in document["paths"].items():
        for operation in methods.values():
            for each in operation["parameters"]:
                fields[f"{path}?{each['name']}"] = each["schema"] | each
    assert [name for name, field in fields.items() if not field.get("description")] == []
    numbers = {name: f for name, f in fields.items() if '"number"' in json.dumps(f)}
    assert len(numbers) > 200
    assert [name for name, field in numbers.items() if "Unit: " not in field["description"]] == []


def test_openapi_s_examples_run(api):
    ran = 0
    for path, methods in api.get("/openapi.json").json()["paths"].items():
        for method, operation in methods.items():
            if "security" in operation:
                continue
            examples = [each for each in operation["parameters"] if "example" in each]
            query = {each["name"]: each["example"] for each in examples if each["in"] == "query"}
            parts = {each["name"]: each["example"] for each in examples if each["in"] == "path"}
            content = operation.get("requestBody", {}).get("content", {})
            bodies = content.get("application/json", {}).get("examples", {}).values()
            for body in bodies or ([{"value": None}] if examples and not content else []):
                response = api.request(
                    method, path.format(**parts), params=query, json=body["value"]
                )
                assert response.status_code == 200, (path, response.text)
                ran += 1
    assert ran > 2 * len(all_calculations())
