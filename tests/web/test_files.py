from pathlib import Path
from types import SimpleNamespace

import pytest

from roughdb.batch.jobs import all_jobs
from roughdb.web.uploads import posted
from tests.web.pages import downloads, read

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
PIPES = b"Pipe,Diameter (in),n,Slope %\n<b>A</b>,20,0.013,0.5\nB,banana,0.013,0.5\n"


def run_sheet(api, content, **fields):
    data = {"calculation": "manning", **fields}
    return api.post("/files", data=data, files={"file": ("pipes.csv", content)})


def run_model(api, task, **fields):
    chosen = {"model": "network.inp", "materials": "materials.csv"}
    parts = {field: (name, (EXAMPLES / name).read_bytes()) for field, name in chosen.items()}
    return read(api.post("/files", data={"task": task, **fields}, files=parts))


def test_a_spreadsheets_results_are_shown_and_download_whole(api):
    page = read(run_sheet(api, PIPES))
    result = page.one(id="result")
    assert result.one("h2").text.startswith("2 rows: 1 failed")
    assert {"<b>A</b>", "9.837"} <= {cell.text for cell in result.all("td")}
    assert "Line 3" in result.one("ul", "warnings").text
    direct = run_sheet(api, PIPES, download="1")
    assert 'filename="pipes-results.csv"' in direct.headers["content-disposition"]
    assert downloads(page) == {"pipes-results.csv": direct.content}


def test_a_long_file_shows_its_first_rows_and_downloads_all(api):
    page = read(run_sheet(api, PIPES + b"C,20,0.013,0.5\n" * 148))
    assert len(page.one(id="result").one("tbody").all("tr")) == 100 + 1  # and the error of one
    assert downloads(page)["pipes-results.csv"].count(b"\n") == 151


def test_a_result_too_large_for_the_page_says_how_to_get_it(api, monkeypatch):
    monkeypatch.setattr(posted, "_LARGEST_IN_PAGE", 10)
    page = read(run_sheet(api, PIPES))
    assert not downloads(page)
    assert "press Download only" in page.one(id="result").text


@pytest.mark.parametrize("job", [job.name for job in all_jobs()])
def test_each_example_file_runs(api, job):
    page = read(run_sheet(api, api.get(f"/files/{job}").content, calculation=job))
    assert page.one(id="result").one("h2").text.startswith("1 row: 0 failed")


def test_an_audit_lists_its_findings(api):
    page = run_model(api, "audit")
    assert page.all("article", "finding")
    assert downloads(page)["network-findings.csv"].startswith(b"severity,code")


def test_a_rewritten_model_is_the_one_the_api_gives(api):
    parts = {"model": "network.inp", "materials": "materials.csv"}
    sent = {field: (name, (EXAMPLES / name).read_bytes()) for field, name in parts.items()}
    expected = api.post("/v1/apply?year=2050", files=sent).content
    assert downloads(run_model(api, "apply", year="2050"))["network-roughdb.inp"] == expected


def test_a_refused_file_keeps_the_choices(api):
    fields = {"task": "apply", "year": "2050"}
    page = read(api.post("/files", data=fields, files={"model": ("a.inp", b"no model")}), 422)
    assert page.one(role="alert").text
    assert fields.items() <= page.all("form")[1].fields().items()


def test_no_file_is_an_error_beside_the_field(api):
    page = read(api.post("/files", data={"calculation": "size"}), 422)
    assert "No file was chosen" in page.one(id="sheet-file-error").text


@pytest.mark.parametrize("address", ["/files", "/register", "/calc/fit-n"])
def test_an_upload_to_a_full_pool_is_told_to_wait(api, monkeypatch, address):
    monkeypatch.setitem(api.app.state, "job_pool", SimpleNamespace(is_full=True))
    response = api.post(address, files={"file": ("pipes.csv", PIPES)})
    assert "Nothing is wrong with your file" in read(response, 429).one(role="alert").text
    assert int(response.headers["retry-after"]) > 0


def test_a_model_takes_its_materials_from_a_register_and_its_mapping(api):
    lines = (EXAMPLES / "materials.csv").read_text().splitlines()[1:]
    register = "OBJECTID,FACILITYID,MATERIAL\n" + "".join(
        f"{900 + at},{line.split(',')[0]},7\n" for at, line in enumerate(lines)
    )
    parts = {
        "model": ("network.inp", (EXAMPLES / "network.inp").read_bytes()),
        "materials": ("mains.csv", register.encode()),
    }
    refused = read(api.post("/files", data={"task": "apply"}, files=parts), 422)
    assert refused.one(role="alert").text and not downloads(refused)
    parts["mapping"] = "mains.toml", b'[materials]\n7 = "PVC"'
    page = read(api.post("/files", data={"task": "apply"}, files=parts))
    assert b"pvc-pipe" in downloads(page)["network-changes.csv"]
