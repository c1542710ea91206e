import csv
import io


def test_json_and_csv_hold_the_same_classes_with_select_s_values(api):
    table = api.get("/v1/land-cover/nlcd").json()
    rows = csv.DictReader(io.StringIO(api.get("/v1/land-cover/nlcd?format=csv").text))
    values = {item["code"]: item["n"] for item in table["items"]}
    assert {int(row["code"]): float(row["n"]) for row in rows} == values
    assert values[41] == api.get("/v1/select?material=nlcd-41").json()["value"]


def test_source_and_pick_are_taken(api):
    for source in api.get("/v1/land-cover/nlcd").json()["sources"]:
        items = api.get(f"/v1/land-cover/nlcd?source={source}&pick=low").json()["items"]
        assert {(item["source"], item["n"] == item["min"]) for item in items} == {(source, True)}


def test_an_unknown_scheme_is_refused_with_those_held(api, refused):
    assert "esa-worldcover" in refused(api.get("/v1/land-cover/corine"), 404)["detail"]
