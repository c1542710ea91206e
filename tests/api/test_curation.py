import io
import zipfile

import pytest

from roughdb.catalogue.records import COLLECTIONS
from roughdb.store.store import Store
from tests.store.curating import PVC, assert_tables_match, bearer, client_of

CITED = {"source": "handbook", "locator": "Table 9"}
LAW = {"multiplier": 0.01, "exponent": -0.05, "diameter_unit": "ft"}
# A new record for each collection, and a change to it.
EXAMPLES = {
    "materials": ({"name": "Liner", "parent": "RCP"}, {"aliases": ["CIPP"]}),
    "sources": ({"title": "Manual", "interest": "government"}, {"authors": ["County"]}),
    "test-programs": ({"name": "Trial", **CITED}, {"materials": ["pvc-pipe"]}),
    "coefficients": ({"value": 0.011, **PVC}, {"value": 0.012}),
    "equations": ({"diameter_min": "1 ft", "diameter_max": "2 m", **LAW, **PVC}, {"exponent": 0}),
    "notes": ({"text": "'); DROP TABLE notes; --", **CITED}, {"text": "𝔫 \u202e"}),
    "size-series": (
        {"name": "Ours", "sizes": [{"label": "8", "diameter": "8 in"}], **CITED},
        {"name": "Our own"},
    ),
    "factors": ({"group": "ours", "name": "x", "value": 1, **CITED}, {"max": 2}),
    "errata": (
        {"field": "value", "printed": "0.1", "status": "doubtful", **CITED},
        {"records": ["pvc-good", "inch"]},
    ),
    "jurisdictions": ({"name": "Our county"}, {"aliases": ["The county"]}),
    "terms": ({"role": "detail", "phrases": ["blue stripe"]}, {"phrases": ["red stripe"]}),
    "code-lists": (
        {"name": "Ours", "codes": [{"code": "P1", "meaning": "PVC pipe"}], **CITED},
        {"name": "Our own"},
    ),
    "policies": ({"name": "County"}, {"sources": ["makers"]}),
}


@pytest.fixture
def http(small_store):
    with client_of(small_store) as client:
        client.headers.update(bearer(small_store))
        yield client
    assert_tables_match(small_store)


def patch(http, path, **fields):
    headers = {"if-match": http.get(f"/v1/{path}").headers["etag"]}
    return http.patch(f"/v1/admin/{path}", json={"reason": "Why.", **fields}, headers=headers)


def test_every_collection_can_be_added_to_changed_and_retired(http):
    assert set(EXAMPLES) == set(COLLECTIONS)
    for collection, (fields, change) in EXAMPLES.items():
        body = {"id": "ours", "reason": "Why.", **fields}
        made = http.post(f"/v1/admin/{collection}", json=body)
        assert made.status_code == 201, made.text
        read = http.get(made.headers["location"])
        assert (read.json(), read.headers["etag"]) == (made.json(), made.headers["etag"])
        changed = patch(http, f"{collection}/ours", **change)
        assert changed.json() == made.json() | change | {"revision": made.json()["revision"] + 1}
        headers = {"if-match": changed.headers["etag"]}
        gone = http.delete(f"/v1/admin/{collection}/ours?reason=Done", headers=headers)
        assert gone.status_code == 200, gone.text
        assert http.get(f"/v1/{collection}/ours").status_code == 404
        entries = http.get(f"/v1/{collection}/ours/history").json()["items"]
        assert [entry["action"] for entry in entries] == ["created", "updated", "deleted"]


def test_changes_need_the_current_etag_and_a_reason(http):
    path, body = "/v1/admin/sources/makers", {"priority": 1, "reason": "Why."}
    first = {"if-match": http.get("/v1/sources/makers").headers["etag"]}
    assert http.patch(path, json=body).status_code == 428
    assert http.delete(f"{path}?reason=Why").status_code == 428
    for unreasoned in (http.patch(path, json={}, headers=first), http.delete(path, headers=first)):
        assert unreasoned.json()["errors"][0]["field"] == "reason"
    assert http.delete(f"{path}?reason=Why", headers=first).status_code == 409
    assert http.patch(path, json=body, headers=first).status_code == 200
    assert http.patch(path, json=body, headers=first).status_code == 412
    assert http.delete(f"{path}?reason=Why", headers=first).status_code == 412
    assert http.patch(f"{path}x", json=body, headers=first).status_code == 404


def test_a_revision_shows_who_why_before_and_after_and_can_be_reverted(http):
    patch(http, "coefficients/concrete-height", diameter_max="6 ft")
    revision = http.get("/v1/revisions/2?units=us").json()
    [change] = revision["changes"]
    assert (revision["author"], revision["reason"]) == ("ann", "Why.")
    assert (change["fields"], change["after"]["diameter_max"]) == (["diameter_max"], 6)
    assert change["before"]["diameter_max"] == pytest.approx(1.8 / 0.3048)
    assert http.post("/v1/admin/revisions/2/revert").status_code == 422
    assert http.post("/v1/admin/revisions/2/revert", json={"reason": "No."}).json()["revision"] == 3
    first, _, third = http.get("/v1/revisions").json()["items"]
    assert third["digest"] == first["digest"] == http.get("/health").json()["digest"]
    page = http.get("/v1/revisions?since=1&limit=1").json()
    assert ([item["revision"] for item in page["items"]], page["total"]) == ([2], 2)
    assert http.get(page["next"]).json()["items"] == [third]
    assert http.get("/v1/revisions?order=newest&revision=2").json()["items"][0]["revision"] == 2
    assert len(http.get("/v1/revisions?format=csv&limit=1").text.splitlines()) == 4
    assert http.get("/v1/materials/RCP/history").json()["total"] == 1


def test_odd_paths_and_parameters_get_an_answer_or_a_refusal(http):
    for path, status in {
        "revisions/0": 404,
        "revisions/2": 404,
        f"revisions/{10**30}": 404,
        "revisions/²": 404,
        "revisions?offset=2147483647&since=2147483647": 200,
        f"revisions?since={10**30}": 422,
        "revisions?revision=9": 422,
        "export?revision=9": 422,
        "notes/a%00b/history": 404,
        "materials/%F0%9F%92%A7/history": 404,
    }.items():
        assert http.get(f"/v1/{path}").status_code == status, path
    for body in [b"", b"[]", b"{", b'{"reason": "x", "id": {"a": 1}, "material": [[1]]}']:
        assert http.post("/v1/admin/notes", content=body).status_code == 422


def test_an_import_takes_a_zip_a_named_file_or_a_bare_csv(http):
    export, note = http.get("/v1/export").content, "id,source,locator,text\n{},handbook,P,Hi\n"
    assert "datapackage.json" in zipfile.ZipFile(io.BytesIO(export)).namelist()
    path, upload = "/v1/admin/import", {"file": ("notes.csv", note.format("a"))}
    assert http.post(path, files=upload).json()["errors"][0]["field"] == "reason"
    assert http.post(f"{path}?dry_run=true", files=upload).json()["written"] is False
    assert http.post(path, files=upload, data={"reason": "Why."}).json()["revision"] == 2
    bare = {"content": note.format("b")}
    assert http.post(f"{path}?reason=Why", **bare).json()["errors"][0]["field"] == "collection"
    assert http.post(f"{path}?reason=Why&collection=notes", **bare).json()["revision"] == 3
    restored = http.post(f"{path}?reason=Back", content=export).json()
    assert [change["action"] for change in restored["changes"]] == ["deleted", "deleted"]
    assert http.get("/v1/export?revision=1").content == export


def test_an_agencys_policy_chooses_its_figure_and_last_years_design_is_reproduced(seeded_url):
    design = {"material": "RCP", "diameter": "24 in", "slope": 0.005}
    county = {"id": "county", "reason": "Adopted."}
    with Store.open(seeded_url) as store, client_of(store) as http:
        http.headers.update(bearer(store))
        last_year = http.post("/v1/calc/manning", json=design).json()
        figure = {**PVC, "material": "RCP", "source": "county", "value": 0.014}
        for collection, fields in {
            "sources": {"title": "County manual", "interest": "government"},
            "coefficients": figure,
            "policies": {"name": "County standard", "sources": ["county"]},
        }.items():
            assert http.post(f"/v1/admin/{collection}", json=county | fields).status_code == 201
        assert http.get("/v1/select?material=RCP&policy=county").json()["value"] == 0.014
        ours = http.post("/v1/calc/manning", json={**design, "policy": "county"}).json()
        assert ours["flow"] == pytest.approx(last_year["flow"] * 0.012 / 0.014)
        used = last_year["roughness"]["chosen"]["id"]
        assert patch(http, f"coefficients/{used}", value=0.013, max=None).status_code == 200
        assert http.post("/v1/calc/manning", json=design).json()["n"] == 0.013
        assert http.post("/v1/calc/manning", json={**design, "revision": 1}).json() == last_year
        slip = {**county, **figure, "id": "slip", "material": "PVC", "value": 0.13}
        assert http.post("/v1/admin/coefficients", json=slip).json()["code"] == "implausible"
