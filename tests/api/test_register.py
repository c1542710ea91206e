"""POST /v1/register. How registers are read is tested in tests/register."""

import base64
import csv
import io

import pytest

from tests.api.registers import FULL_FLOW, MAPPING, SEWERS

ROUTE = "/v1/register"


@pytest.mark.parametrize("sent", [{"files": {"file": SEWERS}}, {"content": SEWERS}], ids=str)
def test_the_answer_is_in_kind_and_its_headers_count_the_gaps(api, sent):
    response = api.post(ROUTE, **sent)
    known, unknown = csv.DictReader(io.StringIO(response.text))
    assert float(known["out_full_flow (m3/s)"]) == pytest.approx(FULL_FLOW, abs=1e-4)
    assert unknown["out_error"] and not unknown["out_n"]
    counts = [
        response.headers[f"roughdb-{name}"] for name in ("rows", "with-capacity", "questions")
    ]
    assert counts == ["2", "1", "1"]


def test_a_mapping_and_options_come_in_the_form(api):
    files = {"file": SEWERS, "mapping": MAPPING}
    answer = api.post(ROUTE, files=files, data={"format": "json", "units": "us"}).json()
    assert answer.keys() >= {"mapping", "summary", "items"}
    assert all(item["out_full_flow (ft3/s)"] for item in answer["items"])


def test_the_summary_comes_with_a_file_that_can_be_sent_again(api):
    answer = api.post(f"{ROUTE}?with_summary=true&format=xlsx", files={"file": SEWERS}).json()
    assert (answer["format"], answer["summary"]["rows"]) == ("xlsx", 2)
    again = api.post(ROUTE, content=base64.b64decode(answer["file_base64"]))
    assert again.headers["content-disposition"].endswith('"register.xlsx"')


@pytest.mark.parametrize(
    ("sent", "advice"),
    [
        ({}, "file is missing"),
        ({"files": {"register": SEWERS}}, "Send file and mapping"),
        ({"content": SEWERS.replace(b"\r\n", b"")}, "--data-binary"),
        ({"files": {"file": SEWERS}, "data": {"layre": "a"}}, "Did you mean layer"),
        ({"files": {"file": SEWERS, "mapping": b"7 is CMP"}}, "mapping cannot be read"),
    ],
)
def test_a_refusal_says_what_to_send(api, refused, sent, advice):
    assert advice in refused(api.post(ROUTE, **sent))["detail"]
