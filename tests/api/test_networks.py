import base64
import csv
import io
import threading

import pytest

from roughdb.api.routes import networks
from tests.network_models import EXAMPLES, epanet, swmm, table

NETWORK = {
    name: (EXAMPLES / file).read_bytes()
    for name, file in (("model", "network.inp"), ("materials", "materials.csv"))
}


def test_an_audit_names_format_formula_links_and_each_findings_place(api):
    answer = api.post("/v1/audit", files={"model": epanet("P1 300 130", "P2 300 0.011")})
    assert answer.status_code == 200
    report = answer.json()
    assert (report["format"], report["formula"], report["links"]) == ("epanet", "hazen_williams", 2)
    assert (report["revision"], report["counts"]) == (1, {"error": 1, "warning": 0, "info": 0})
    (finding,) = report["findings"]
    assert [finding[key] for key in ("link", "line", "code", "severity", "value")] == [
        *("P2", 9, "wrong_formula", "error", 0.011)
    ]
    assert (finding["expected"]["min"], finding["expected"]["max"]) == (21, 153)


def test_nan_reaches_json_only_as_text(api):
    (finding,) = api.post("/v1/audit", content=epanet("P1 300 nan")).json()["findings"]
    assert (finding["value"], finding["written"]) == (None, "nan")


def test_flows_follow_units_and_csv_keeps_an_id_as_text(api):
    model = swmm("=C1 0.009 CIRCULAR 2 0 0 0", units="CFS")
    answer = api.post("/v1/audit?format=csv&units=us&material=PVC", files={"model": model})
    (row,) = csv.DictReader(io.StringIO(answer.text))
    assert (row["link"], row["code"], row["recommended"]) == ("'=C1", "lab_value", "0.012")
    # 1.486 / 0.009 × π ft² × 0.5^(2/3) × √0.01
    assert float(row["full_flow (ft3/s)"]) == pytest.approx(32.68, abs=0.01)


def test_apply_answers_with_the_models_own_bytes(api):
    def saved(c):
        return (
            epanet(f"Süd 12 {c}", "P2 12 90", units="GPM")
            .decode()
            .replace("\n", "\r\n")
            .encode("cp1252")
        )

    files = {"model": saved(90), "materials": table("link,material,age", "Süd,PVC,9")}
    answer = api.post("/v1/apply", files=files)
    assert answer.content == saved(150)
    headers = [answer.headers[f"roughdb-{name}"] for name in ("changes", "unmatched", "warnings")]
    assert headers == ["1", "1", "no_aging_data"]


def test_apply_lists_its_changes_as_json_or_csv_with_options_in_the_query_or_the_form(api):
    model = api.post("/v1/apply?year=2050", files=NETWORK).content
    report = api.post("/v1/apply", files=NETWORK, data={"year": 2050, "format": "json"}).json()
    assert base64.b64decode(report["model_base64"]) == model
    assert (report["year"], report["changes"][0]["age"], report["changes"][0]["new"]) == (
        2050,
        60,
        85,
    )
    rows = csv.DictReader(io.StringIO(api.post("/v1/apply?format=csv", files=NETWORK).text))
    assert [row["link"] for row in rows if row["code"] == "changed"] == [
        f"P{n}" for n in range(1, 7)
    ]


def test_a_file_input_left_empty_is_no_table(api):
    body = (
        b'--b\r\nContent-Disposition: form-data; name="model"; filename="m.inp"\r\n\r\n%s\r\n'
        b'--b\r\nContent-Disposition: form-data; name="materials"; filename=""\r\n\r\n\r\n--b--\r\n'
    ) % epanet("P1 300 130")
    headers = {"content-type": "multipart/form-data; boundary=b"}
    assert api.post("/v1/audit", content=body, headers=headers).json()["findings"] == []


@pytest.mark.parametrize("route", ["/v1/audit", "/v1/apply"])
@pytest.mark.parametrize(
    ("sent", "code", "field"),
    [
        ({}, "invalid_input", "model"),
        ({"files": {"model": b"just some text"}}, "not_a_model", "model"),
        ({"files": {**NETWORK, "materials": b""}}, "no_header", "materials"),
        ({"files": {**NETWORK, "table": b"link"}}, "invalid_input", "table"),
        ({"files": NETWORK, "data": {"yaer": 2050}}, "invalid_input", "yaer"),
        ({"files": NETWORK, "params": {"year": 50}}, "invalid_input", "year"),
        (
            {"files": NETWORK, "params": {"year": 2050}, "data": {"year": 2040}},
            "invalid_input",
            "year",
        ),
    ],
)
def test_a_bad_request_is_refused_by_field(api, route, sent, code, field):
    answer = api.post(route, **sent)
    assert answer.status_code == 422
    assert (answer.json()["code"], answer.json()["errors"][0]["field"]) == (code, field)


def test_a_model_that_lost_its_line_breaks_to_curl_d_gets_that_hint(api):
    answer = api.post("/v1/audit", content=b"".join(NETWORK["model"].splitlines()))
    assert "--data-binary" in answer.json()["detail"]


def test_a_revision_that_does_not_exist_is_refused(api):
    assert api.post("/v1/audit?revision=1", files=NETWORK).json()["revision"] == 1
    assert "999" in api.post("/v1/audit?revision=999", files=NETWORK).json()["detail"]


def test_other_requests_are_answered_while_an_audit_runs(api, monkeypatch):
    started, release, real = threading.Event(), threading.Event(), networks.audit_model
    released = []

    def held(*arguments, **keywords):
        started.set()
        released.append(release.wait(10))
        return real(*arguments, **keywords)

    monkeypatch.setattr(networks, "audit_model", held)
    audit = threading.Thread(target=api.post, args=["/v1/audit"], kwargs={"files": NETWORK})
    audit.start()
    assert started.wait(10)
    assert api.get("/health").status_code == 200
    release.set()
    audit.join()
    assert released == [True]
