import csv
import io

import pytest

from roughdb.catalogue.records import COLLECTIONS


def items(api, path, **query):
    response = api.get(f"/v1/{path}", params={"limit": 1000, **query})
    assert response.status_code == 200, response.text
    return response.json()["items"]


@pytest.mark.parametrize("collection", COLLECTIONS)
def test_pages_cover_a_collection_once_and_csv_has_every_row(api, catalogue, collection):
    ids, url = [], f"/v1/{collection}?limit=37"
    while url:
        page = api.get(url).json()
        ids += [item["id"] for item in page["items"]]
        url = page["next"]
    assert ids == list(catalogue.records[collection])
    assert (page["total"], page["revision"]) == (len(ids), 1)
    text = api.get(f"/v1/{collection}?format=csv&limit=1").content.decode("utf-8-sig")
    assert [row["id"] for row in csv.DictReader(io.StringIO(text))] == ids
    for id in ids[:1]:
        assert api.get(f"/v1/{collection}/{id}").json()["id"] == id


def test_the_material_filter_takes_in_descendants(api):
    materials = {item["material"] for item in items(api, "coefficients", material="cmp")}
    assert {"corrugated-metal-pipe", "cmp-75x25", "cmp-68x13-helical"} <= materials
    assert "concrete-pipe" not in materials


def test_filters_find_one_cell_of_lamont_s_table_in_the_units_asked(api):
    query = {"material": "coated-cast-iron-pipe", "age": 60, "attack": "severe", "units": "us"}
    (cell,) = items(api, "coefficients", diameter="300 mm", **query)
    assert (cell["value"], cell["diameter_min"], cell["read_in"]) == (48, 1, "haestad-2003")


def test_notes_on_a_material_include_those_it_inherits(api):
    notes = items(api, "notes", material="cmp-68x13-helical")
    assert sum(note["topic"] == "helical_condition" for note in notes) == 7


def test_search_forgives_typos(api):
    assert items(api, "materials", q="concret pipe")[0]["id"] == "concrete-pipe"
    assert items(api, "materials", q="banana") == []


def test_a_material_is_read_by_any_of_its_names(api, refused):
    assert api.get("/v1/materials/rcp").json()["id"] == "concrete-pipe"
    assert "concrete-pipe" in refused(api.get("/v1/materials/concrte pipe"), 404)["suggestions"]


def test_an_unknown_source_is_refused_rather_than_matching_nothing(api, refused):
    assert "chow-1959" in refused(api.get("/v1/coefficients?source=chow-1958"))["detail"]


def test_a_source_comes_as_a_citation(api):
    assert api.get("/v1/sources/chow-1959?format=bibtex").text.startswith("@book{chow-1959,")
    assert api.get("/v1/sources/chow-1959?format=csl").json()["issued"] == {"date-parts": [[1959]]}
    assert len(api.get("/v1/sources?format=csl").json()) == len(items(api, "sources"))


@pytest.mark.parametrize("path", ["coefficients", "materials/pvc-pipe", "select?material=PVC"])
def test_reads_carry_an_etag_and_answer_304(api, path):
    etag = api.get(f"/v1/{path}").headers["etag"]
    again = api.get(f"/v1/{path}", headers={"If-None-Match": etag})
    assert (again.status_code, again.content) == (304, b"")
    assert api.get(f"/v1/{path}", headers={"If-None-Match": '"other"'}).status_code == 200


def test_jurisdiction_keeps_what_governs_a_place(api, refused, catalogue):
    def ids(collection, place, field="id"):
        page = api.get(f"/v1/{collection}", params={"jurisdiction": place, "limit": 1000}).json()
        return {item[field] for item in page["items"]}

    austin = {"us-tx-austin", "us-tx", "us"}
    governing = {id for id, source in catalogue.sources.items() if source.jurisdiction in austin}
    assert ids("sources", "US-TX-Austin") == governing > ids("sources", "Texas")
    for collection in ("coefficients", "factors"):
        records = catalogue.records[collection].values()
        expected = {record.id for record in records if record.source in governing}
        assert ids(collection, "us-tx-austin") == expected != set()
    assert "gb" in ids("size-series", "gb", "jurisdiction")
    assert "us-va" in refused(api.get("/v1/coefficients?jurisdiction=Atlantis"))["detail"]
