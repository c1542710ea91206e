import pytest

from roughdb.files.tables.xlsx_format import XLSX
from tests.workbooks import first_sheet, workbook_of

ROUTE = "/v1/batch/select"
PIPES = "id;material\nÉ1;concrete pipe\nÉ2;cheese\n"


def test_a_json_array_is_answered_with_items_and_the_revision(api):
    reply = api.post(ROUTE, params={"application": "sanitary"}, json=[{"material": "RCP"}, {}])
    good, bad = reply.json()["items"]
    assert (good["out_value"], reply.json()["revision"]) == (0.013, 1)
    assert "material is missing" in bad["out_error"]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16", "utf-16-le"])
def test_csv_is_answered_in_its_own_encoding_which_is_declared(api, encoding):
    reply = api.post(ROUTE, content=PIPES.encode(encoding), headers={"content-type": "text/csv"})
    assert reply.content.decode(reply.charset_encoding).splitlines()[1].startswith("É1;concrete")
    assert (reply.headers["roughdb-rows"], reply.headers["roughdb-failed-rows"]) == ("2", "1")


def test_an_uploaded_workbook_is_answered_with_a_workbook(api):
    reply = api.post(ROUTE, files={"file": ("pipes.xlsx", workbook_of([["Material"], ["RCP"]]))})
    assert reply.headers["content-type"] == XLSX
    assert first_sheet(reply.content)["B2"].value == 0.012


@pytest.mark.parametrize(
    ("request_parts", "code"),
    [
        ({"content": PIPES, "params": {"aplication": "storm"}}, "invalid_input"),
        ({"content": b""}, "no_header"),
        ({"content": b"PK\x03\x04 cut short"}, "unreadable_file"),
        ({"content": b"[{"}, "invalid_json"),
        ({"json": {"material": "RCP"}}, "invalid_input"),
        ({"files": {"other": ("pipes.csv", PIPES)}}, "invalid_input"),
    ],
)
def test_what_cannot_be_run_at_all_is_a_422(api, request_parts, code):
    reply = api.post(ROUTE, **request_parts)
    assert (reply.status_code, reply.json()["code"]) == (422, code)


def test_a_revision_that_does_not_exist_is_refused(api):
    reply = api.post(ROUTE, params={"revision": 99}, content=PIPES)
    assert (reply.is_client_error, "99" in reply.json()["detail"]) == (True, True)


@pytest.mark.parametrize("media_type", ["application/x-www-form-urlencoded", "text/csv"])
@pytest.mark.parametrize("body", [PIPES.replace("\n", ""), "id;material\r\n"])
def test_a_body_with_no_rows_as_curl_d_makes_is_refused_with_that_hint(
    api, refused, body, media_type
):
    problem = refused(api.post(ROUTE, content=body, headers={"content-type": media_type}))
    assert (problem["code"], "--data-binary" in problem["detail"]) == ("no_rows", True)


def test_an_empty_json_array_is_still_an_empty_answer(api):
    assert api.post(ROUTE, json=[]).json()["items"] == []
