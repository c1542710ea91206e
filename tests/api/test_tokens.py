import re

import pytest
from sqlalchemy import text

from tests.store.curating import bearer, client_of

TOKENS = "/v1/admin/tokens"


@pytest.fixture
def http(small_store):
    with client_of(small_store) as client:
        yield client


def admin_routes(http):
    """From the application's own route table, so that a new route cannot be forgotten."""
    return [
        (method, re.sub(r"\{.*?\}", "1", route.path))
        for route in http.app.routes
        for method in set(getattr(route, "methods", ())) - {"OPTIONS"}
        if route.path.startswith("/v1/admin")
        or (route.path.startswith("/v1") and method in ("PUT", "PATCH", "DELETE"))
    ]


def test_every_admin_route_refuses_a_missing_wrong_or_revoked_token(http, small_store):
    routes = admin_routes(http)
    assert len(routes) >= 35
    for method, path in routes:
        closed = http.request(method, path)
        assert closed.status_code == 401, path
        assert method == "HEAD" or "roughdb token create" in closed.json()["detail"]
    admin, revoked = bearer(small_store, "boss", "admin"), bearer(small_store, "gone", "admin")
    assert http.delete(f"{TOKENS}/gone", headers=admin).status_code == 200
    wrong = {"authorization": f"{admin['authorization']}x"}
    for method, path in routes:
        for headers in ({}, {"authorization": "Bearer"}, wrong, revoked):
            assert http.request(method, path, headers=headers).status_code == 401, path
        assert http.request(method, path, headers=admin).status_code not in (401, 403, 500), path


def test_curators_cannot_manage_tokens(http, small_store):
    curator = bearer(small_store)
    for method, path in admin_routes(http):
        status = http.request(method, path, headers=curator).status_code
        assert (status == 403) == path.startswith(TOKENS), path


def test_a_token_is_shown_once_and_stored_only_as_a_hash(http, small_store):
    http.headers.update(bearer(small_store, "boss", "admin"))
    secret = http.post(TOKENS, json={"name": "Zoë B"}).json()["token"]
    assert small_store.authenticate(secret) == ("Zoë B", "curator")
    assert http.post(TOKENS, json={"name": "Zoë B"}).status_code == 409
    assert http.post(TOKENS, json={"name": "a/b"}).status_code == 422
    listed = http.get(TOKENS)
    assert [token["name"] for token in listed.json()["items"]] == ["boss", "Zoë B"]
    with small_store.database.reading() as connection:
        stored = str(connection.execute(text("SELECT * FROM tokens")).all())
    assert secret[4:] not in listed.text + stored
    assert http.delete(f"{TOKENS}/Zoë B").json()["revoked_at"]
    assert http.delete(f"{TOKENS}/Zoë B").status_code == 404
    assert http.post(TOKENS, json={"name": "Zoë B"}).json()["token"] != secret
