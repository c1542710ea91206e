import csv
import io
import json
from pathlib import Path

import pytest

from roughdb.register.map_lines import MapLine
from roughdb.web.plots.pipe_map import pipe_map
from tests.web.pages import downloads, read, submission

LAYER = Path(__file__).parents[2] / "docs" / "examples" / "sewers.geojson"
ODD_CODE = 'Z"<b>é'
REGISTER = (
    "ID,MATERIAL,DIAMETER,OLD_SIZE,GRADE_PCT\n"
    + "".join(f"P{at},PVC,300,18,0.5\n" for at in range(8))
    + 'Q,"Z""<b>é",300,18,0.5\n'
).encode()


def send(api, page, content=REGISTER, status=200, mapping=None, **typed):
    files = {"file": ("storm.csv", content)} | ({"mapping": ("m.toml", mapping)} if mapping else {})
    return read(api.request(**submission(page.one("form", "register"), files, **typed)), status)


def corrected(page, label, value):
    return {page.one(**{"aria-label": label})["name"]: value}


def results(page):
    text = downloads(page)["storm-results.csv"].decode("utf-8-sig")
    return {row["ID"]: row for row in csv.DictReader(io.StringIO(text))}


@pytest.fixture(scope="module")
def blank(api):
    return read(api.get("/register"))


@pytest.fixture(scope="module")
def first(api, blank):
    return send(api, blank)


def test_the_mapping_stands_beside_sample_values_and_before_the_results(first):
    [row] = [row for row in first.all("tr") if row.text.startswith("diameter DIAMETER")]
    assert row.one("samp").text == "300"
    assert first.one("tr", "asked").one("th").text == ODD_CODE
    assert [heading.text for heading in first.all("h2")] == ["How it was read", "Results"]
    # By hand: (1 / 0.012) · π · 0.15² · 0.075^(2/3) · √0.005
    assert float(results(first)["P0"]["out_full_flow (m3/s)"]) == pytest.approx(0.07408, rel=1e-3)
    assert not first.all("figure", "map")


def test_a_correction_holds_and_is_saved_for_the_next_export(api, blank, first):
    second = send(api, first, **corrected(first, f"materials: {ODD_CODE}", "Class III RCP"))
    assert results(second)["Q"]["out_material"] == "concrete-pipe"
    assert results(send(api, second)) == results(second)
    next_year = send(api, blank, mapping=downloads(second)["storm-mapping.toml"])
    assert results(next_year) == results(second)
    assert results(send(api, next_year)) == results(second)  # without the mapping's file


def test_a_unit_follows_when_its_column_is_changed(api, first):
    second = send(api, first, units="si", **corrected(first, "columns: diameter", "OLD_SIZE"))
    assert float(results(second)["P0"]["out_diameter (m)"]) == pytest.approx(18 * 0.0254)


def test_a_bad_correction_is_refused_and_loses_no_other(api, first):
    typed = corrected(first, f"materials: {ODD_CODE}", "banana")
    typed |= corrected(first, "columns: diameter", "OLD_SIZE")
    refused = send(api, first, status=422, **typed)
    assert "banana" in refused.one(role="alert").text and not downloads(refused)
    assert typed.items() <= refused.one("form", "register").fields().items()


def test_a_file_that_is_no_register_is_refused_and_the_choices_stay(api, blank):
    page = send(api, blank, b"\x89PNG\r\n\x1a\n\x00\x00", 422, jurisdiction="gb")
    assert page.one("form", "register").fields()["jurisdiction"] == "gb"


def test_a_layer_is_drawn_with_its_unanswered_pipes_and_comes_back_whole(api):
    page = read(api.post("/register", files={"file": (LAYER.name, LAYER.read_bytes())}))
    given = json.loads(LAYER.read_text())["features"]
    paths = page.one("svg", "pipes").all("path")
    unknown = {
        f["properties"]["ASSET_ID"] for f in given if f["properties"]["PIPE_MAT"] in ("UNK", "ZX")
    }
    assert len(paths) == len(given)
    assert {p.text.split()[0] for p in paths if "roughness-none" in p["class"]} == unknown
    answered = json.loads(downloads(page)["sewers-results.geojson"])["features"]
    assert [f["geometry"] for f in answered] == [f["geometry"] for f in given]


def line(x, y, roughness=0.013, kind="manning_n", velocity=1.0):
    return MapLine([[(x, y), (x + 10, y + 10)]], "", "pvc-pipe", kind, roughness, velocity, None)


def test_north_is_up_and_a_stray_pipe_does_not_shrink_the_map(catalogue):
    town = [line(500_000 + 10 * at, 4_000_000 + 10 * at) for at in range(40)]
    lost = [line(0, 0), line(float("nan"), 0), line(0, 0)._replace(parts=[])]
    drawn = pipe_map(town + lost, catalogue, "si")
    assert drawn.not_drawn == 3
    assert drawn.paths[0][1].startswith("M0 20000l500 -500")


def test_darker_is_rougher_for_c_too_and_velocity_is_banded_in_the_results_units(catalogue):
    mains = [line(0, 0, 140, "hazen_williams_c", 0.5), line(0, 9, 60, "hazen_williams_c", 1.0)]
    legends = {name: entries for name, _, entries in pipe_map(mains, catalogue, "us").legends}
    assert legends["roughness"] == [("0", "140", 1), ("4", "60", 1)]
    assert [text for _, text, _ in legends["velocity"]] == ["under 2", "3–5"]
