import csv
import io
import json
import shutil

import pytest

from benchmarks.large_model import write_model
from tests.network_models import EXAMPLES

AGEING = ("network.inp", "--materials", "materials.csv", "--year", 2050)


@pytest.fixture(autouse=True)
def among_the_samples(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("form", [(), ("--json",), ("--csv",)])
@pytest.mark.parametrize(
    ("arguments", "status"),
    [(AGEING, 0), (["drainage.inp"], 1), (["materials.csv"], 2), (["nowhere.inp"], 2)],
)
def test_the_exit_status_tells_warnings_from_errors_from_a_refusal(cli, arguments, status, form):
    result = cli("audit", *arguments, *form)
    assert result.exit_code == status
    assert len(result.stderr.splitlines()) == (status == 2)


def test_the_report_gives_link_line_value_range_and_source(cli):
    text = " ".join(cli("audit", "drainage.inp").stdout.split())
    assert "C2 (line 27): Manning's n 0.13 is far above" in text
    assert "Expected 0.01 to 0.017 for concrete-pipe: Caltrans" in text
    assert "1 error, 3 warnings, 1 note." in text


def test_json_is_the_apis_answer_and_csv_is_in_the_models_units(cli, api):
    answer = api.post("/v1/audit", content=(EXAMPLES / "drainage.inp").read_bytes()).json()
    assert json.loads(cli("audit", "drainage.inp", "--json").stdout) == answer
    rows = list(csv.DictReader(io.StringIO(cli("audit", "drainage.inp", "--csv").stdout)))
    assert [row["code"] for row in rows] == [each["code"] for each in answer["findings"]]
    assert "full_flow (ft3/s)" in rows[0]


@pytest.mark.parametrize("command", [("audit",), ("apply", "-o", "out.inp")])
def test_a_large_model_gives_a_page(cli, tmp_path, command):
    write_model(tmp_path / "large.inp", 3000)
    text = cli(*command, "large.inp").stdout
    assert "3,000 pipes" in text
    assert len(text.splitlines()) < 66


def test_apply_writes_a_copy_and_lists_changes_sources_and_what_it_left(cli, tmp_path):
    rows = (EXAMPLES / "materials.csv").read_text().replace("P5,", "P55,")
    (tmp_path / "materials.csv").write_text(rows)
    result = cli("apply", *AGEING, "-o", "aged.inp")
    assert result.exit_code == 0
    for words in (
        "P1 (line 18): C 130 to 85 at 60 years",
        "Lamont 1981",
        "P5 (line 22): No row, tag or comment",
        '"P55"',
    ):
        assert words in result.stdout
    assert b"300       85        0" in (tmp_path / "aged.inp").read_bytes()


@pytest.mark.parametrize("output", ["network.inp", "./network.inp", "link.inp", "materials.csv"])
def test_apply_never_overwrites_an_input(cli, tmp_path, output):
    (tmp_path / "link.inp").hardlink_to(tmp_path / "network.inp")
    result = cli("apply", *AGEING, "-o", output)
    assert (result.exit_code, "is the input file" in result.stderr) == (2, True)
    for name in ("network.inp", "materials.csv"):
        assert (tmp_path / name).read_bytes() == (EXAMPLES / name).read_bytes()


def test_a_refused_apply_writes_nothing(cli, tmp_path):
    assert cli("apply", "network.inp", "-o", "out.inp").exit_code == 2
    assert not (tmp_path / "out.inp").exists()
