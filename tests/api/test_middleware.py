"""HEAD, compression, the prefix and the access log, on real servers."""

import random

import httpx
import pytest

from roughdb import Client
from roughdb.api.app import OPERATIONS
from tests.servers import Server

PREFIX = "/tools/calc"  # its end is also the start of a page's path
LARGE = "/v1/coefficients?limit=1000"


@pytest.fixture(scope="module")
def prefixed(copy_of_bundled):
    url = copy_of_bundled()
    with Client(database=url) as local:
        token = local.create_token("ann", "admin").token
    with Server(url, "--root-path", f"{PREFIX}/", "--access-log") as server:
        server.token = token
        yield server


@pytest.fixture(scope="module")
def http(prefixed):
    with httpx.Client(base_url=prefixed.url + PREFIX, trust_env=False, timeout=60) as client:
        yield client


def test_head_gives_the_headers_of_every_get_and_no_body(http, prefixed):
    paths = [
        each.path.format_map({"id": "1", "scheme": "1"})
        for each in OPERATIONS
        if each.method == "GET"
    ]
    token = {"Authorization": f"Bearer {prefixed.token}"}
    for path in [*paths, "/docs", "/docs/start.js", "/openapi.json", "/"]:
        get, head = http.get(path, headers=token), http.head(path, headers=token)
        del get.headers["date"], head.headers["date"]
        assert (head.status_code, head.headers, head.content) == (get.status_code, get.headers, b"")


@pytest.mark.parametrize("path", [LARGE, "/openapi.json", "/docs/assets/swagger-ui-bundle.js"])
def test_a_large_answer_is_compressed_for_those_who_ask(http, path):
    packed = http.get(path, headers={"Accept-Encoding": "br, gzip;q=0.5"})
    assert (packed.headers["content-encoding"], packed.headers["vary"]) == (
        "gzip",
        "accept-encoding",
    )
    assert int(packed.headers["content-length"]) < len(packed.content) / 2
    for refusal in ("identity", "gzip;q=0, br"):
        plain = http.get(path, headers={"Accept-Encoding": refusal})
        assert "content-encoding" not in plain.headers and plain.content == packed.content


@pytest.mark.parametrize("accepted", ["gzip", "identity"])
def test_an_answer_of_several_pieces_arrives_whole(http, accepted):
    note = random.Random(1).randbytes(2_000).hex()
    rows = [{"material": "RCP", "remark": f"{number}{note}"} for number in range(1_000)]
    answer = http.post("/v1/batch/select", json=rows, headers={"Accept-Encoding": accepted})
    assert answer.num_bytes_downloaded == int(answer.headers["content-length"])
    assert [item["remark"] for item in answer.json()["items"]] == [row["remark"] for row in rows]


@pytest.mark.parametrize("path", ["/health", "/v1/export"])
def test_a_small_answer_or_a_zip_is_not(http, path):
    assert "content-encoding" not in http.get(path).headers


@pytest.mark.parametrize("kept_by_the_proxy", [PREFIX, ""])
def test_links_carry_the_prefix(prefixed, kept_by_the_proxy):
    with httpx.Client(base_url=prefixed.url + kept_by_the_proxy, trust_env=False) as http:
        assert http.get("/v1/sources?limit=1").json()["next"].startswith(f"{PREFIX}/v1/sources?")
        assert http.get("/openapi.json", timeout=60).json()["servers"] == [{"url": PREFIX}]
        assert f"{PREFIX}/docs" in http.get("/v1/nothing").json()["detail"]
        assert http.get("/calc/manning").status_code == 200


def test_a_new_record_s_location_carries_it_too(http, prefixed):
    policy = {"id": "ours", "name": "Ours", "reason": "Adopted"}
    token = {"Authorization": f"Bearer {prefixed.token}"}
    made = http.post("/v1/admin/policies", json=policy, headers=token)
    assert made.headers["location"] == f"{PREFIX}/v1/policies/ours"


def test_the_client_pages_under_the_prefix(prefixed, catalogue):
    with Client(prefixed.url + PREFIX, trust_env=False) as db:
        assert [source.id for source in db.sources(limit=7)] == list(catalogue.sources)
        assert db.batch("select", [{"material": "RCP"}])[0]["out_value"] == 0.012


def test_the_access_log_has_each_request_and_no_token(http, prefixed):
    token = prefixed.token
    http.get(f"/v1/select?material=RCP&token={token}", headers={"Cookie": f"token={token}"})
    http.delete(f"/v1/admin/tokens/{token}", headers={"Authorization": f"Bearer {token}"})
    assert f"127.0.0.1 GET {PREFIX}/v1/select 422 " in prefixed.log
    assert f"DELETE {PREFIX}/v1/admin/tokens/TOKEN 404 " in prefixed.log
    assert token not in prefixed.log


def test_there_is_no_access_log_unless_asked_for(server):
    httpx.get(f"{server.url}/v1/select?material=RCP", trust_env=False)
    assert "/v1/select" not in server.log


def test_a_prefix_that_is_no_plain_path_is_refused(cli):
    assert "plain path" in cli("serve", "--root-path", 'https://host/"x').stderr


@pytest.mark.parametrize(
    ("method", "path"),
    [
        ("GET", "/v1/select?material=RCP"),
        ("GET", "/v1/select?material=nonesuch"),
        ("POST", "/v1/select"),
        ("OPTIONS", "/v1/calc/manning"),
        ("POST", "/v1/calc/manning"),
        ("GET", "/v1/sources?limit=2"),
        ("GET", "/v1/sources/?limit=2"),
        ("GET", "/v1/admin/tokens"),
    ],
)
def test_a_server_s_direct_routes_answer_as_the_router_does(server, api, method, path):
    direct = httpx.request(method, server.url + path, trust_env=False)
    routed = api.request(method, path)
    assert (direct.status_code, direct.content) == (routed.status_code, routed.content)
    for name in ("content-type", "etag", "access-control-allow-origin"):
        assert direct.headers.get(name) == routed.headers.get(name)
