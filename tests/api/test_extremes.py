"""Sound requests with one field made extreme. Random requests seldom get this far in."""

import json
from urllib.parse import quote

import pytest
from litestar.testing import TestClient

from roughdb.api.app import OPERATIONS
from roughdb.calculations.registry import all_calculations
from roughdb.catalogue.records import COLLECTIONS
from roughdb.server import create_app
from roughdb.store.store import Store
from roughdb.store.tokens import TokenRequest, create_token

NUMBERS = [1e-300, 1e300, 1e-30, 1e30, 0, -1, 2**63]
TEXTS = ["a\x00b", "\u202e\U0001f4a7ß٣", "%' OR 1=1 --", "\ud800"]


def assert_answered(response, request, refusals=(422,)):
    assert response.is_success or response.status_code in refusals, (request, response.text)
    if response.headers["content-type"].endswith("json"):
        json.loads(response.text, parse_constant=pytest.fail)


@pytest.mark.parametrize("name", all_calculations())
def test_calculations(api, name):
    calculation = all_calculations()[name]
    for example in calculation.examples:
        for field in (
            calculation.request.model_fields if example is calculation.examples[0] else example
        ):
            for value in NUMBERS + TEXTS[:1]:
                body = json.dumps({"units": "si", **example, field: value})
                assert_answered(api.post(f"/v1/calc/{name}", content=body), body)


def test_reads(api):
    values = [quote(str(value), errors="surrogatepass") for value in [1e-300, 1e300, 2**63, *TEXTS]]
    sound = {"select": "material=cast+iron&kind=hazen_williams_c&attack=severe&age=1&units=si"}
    for operation in OPERATIONS:
        if operation.method != "GET" or operation.role:
            continue
        for value in values:
            if "{id}" in operation.path:
                url = operation.path.format(id=value)
                assert_answered(api.get(url), url, (404, 422))
                continue
            if "{scheme}" in operation.path:
                url = operation.path.format(scheme=value)
                assert_answered(api.get(url), url, (404, 422))
            for field in operation.query.model_fields:
                others = [p for p in sound.get(operation.name, "").split("&") if field not in p]
                url = f"{operation.path.format(scheme='nlcd')}?{'&'.join(others)}&{field}={value}"
                assert_answered(api.get(url), url)


def test_edits(seeded_url):
    with Store.open(seeded_url) as store, TestClient(create_app(store)) as api:
        token = create_token(store.database, TokenRequest(name="tester"), "test").token
        api.headers.update({"Authorization": f"Bearer {token}", "If-Match": "*"})
        api.post("/v1/admin/policies", json={"id": "p", "name": "P", "reason": "To edit"})
        for collection, model in COLLECTIONS.items():
            id = max(store.catalogue().records[collection])
            for field in [*model.model_fields, "reason"]:
                for value in [1e-300, 1e30, 2**63, *TEXTS[:2], TEXTS[3]]:
                    body = json.dumps(
                        {"reason": "A test", "units": "si", "confirm": True, field: value}
                    )
                    response = api.patch(f"/v1/admin/{collection}/{id}", content=body)
                    assert_answered(response, (collection, body), (409, 422))
        assert store.catalogue().revision > 20
        digest = store.catalogue().digest
    with Store.open(seeded_url) as reopened:
        assert reopened.catalogue().digest == digest
