import csv
import io
import json
from pathlib import Path

import pytest

from tests.api.registers import FULL_FLOW, SEWERS


@pytest.fixture(autouse=True)
def beside_a_register(tmp_path, monkeypatch):
    (tmp_path / "sewers.csv").write_bytes(SEWERS)
    monkeypatch.chdir(tmp_path)


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_it_prints_csv_and_exits_with_0_though_a_row_has_no_answer(cli):
    result = cli("register", "sewers.csv")
    assert result.exit_code == 0
    flow = rows(result.stdout)[0]["out_full_flow (m3/s)"]
    assert float(flow) == pytest.approx(FULL_FLOW, abs=1e-4)
    assert "1 of 2 pipes got a roughness" in result.stderr
    assert cli("register", "-", input=SEWERS).stdout == result.stdout


def test_a_mapping_is_saved_answered_and_given_back(cli):
    cli("register", "sewers.csv", "--save-mapping", "ours.toml")
    saved = Path("ours.toml")
    saved.write_text(saved.read_text("utf-8").replace('"7" = "?"', '"7" = "CMP"'), "utf-8")
    result = cli("register", "sewers.csv", "--mapping", saved, "--save-mapping", saved, "--json")
    assert json.loads(result.stdout)["summary"]["with_capacity"] == 2
    assert '"7" = "CMP"' in saved.read_text("utf-8")


@pytest.mark.parametrize("name", ["out.xlsx", "out.gpkg", "out.shp", "out.gdb", "out.zip"])
def test_the_output_s_name_sets_its_format_and_it_can_be_read_again(cli, name):
    line = {"type": "LineString", "coordinates": [[0, 0], [0, 0.001]]}
    features = [
        {"type": "Feature", "geometry": line, "properties": row} for row in rows(SEWERS.decode())
    ]
    Path("in.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    written = cli("register", "in.geojson", "-o", name, "--json")
    assert json.loads(written.stdout)["summary"]["rows"] == 2
    assert [row["out_n"] for row in rows(cli("register", name).stdout)] == ["0.012", ""]


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ("-o sewers.csv", "is the input file"),
        ("--save-mapping sewers.csv", "is the input file"),
        ("-o out.csv --save-mapping ./out.csv", "Name two"),
        ("-o out.kml", "Name a .gpkg"),
        ("-o out.shp --format csv", "does not suit"),
        ("--json --format csv", "not both"),
        ("--mapping nowhere.toml", "nowhere.toml"),
        ("--jurisdiction Atlantis", "us-va"),
    ],
)
def test_a_refusal_writes_nothing(cli, arguments, advice):
    result = cli("register", "sewers.csv", *arguments.split())
    assert (result.exit_code, result.stdout) == (2, "") and advice in result.stderr
    assert {path.name: path.read_bytes() for path in Path().iterdir()} == {"sewers.csv": SEWERS}
