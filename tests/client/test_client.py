"""Every test runs twice: in this process, and against a real server."""

import asyncio
import math
import pickle
import pydoc
import re
import socket
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from roughdb import Client, Problem
from roughdb.calculations.registry import all_calculations
from roughdb.catalogue.records import COLLECTIONS, Equation
from tests.api.registers import SEWERS
from tests.servers import Server

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


@pytest.fixture(scope="module", params=["in-process", "http"])
def db(request, copy_of_bundled):
    url = copy_of_bundled()
    with Client(database=url) as local:
        if request.param == "in-process":
            yield local
            return
        token = local.create_token("tester", "admin").token
    with Server(url) as server, Client(server.url, token=token, trust_env=False) as remote:
        yield remote


def test_select_and_manning_give_typed_answers(db):
    assert db.select("concrete pipe", application="storm").value == 0.012
    answer = db.manning(n=np.float32(0.013), diameter="20 in", slope="0.5%", units="us")
    assert (answer.flow, answer.units.flow) == (pytest.approx(9.837, abs=5e-4), "ft3/s")
    law = db.select("CMP 3x1", source="grace-1965", diameter="48 in", units="us").chosen
    assert isinstance(law, Equation) and (law.multiplier, law.diameter_min) == (0.0306, 3)


@pytest.mark.parametrize("name", all_calculations())
def test_every_calculation_is_a_method_that_gives_the_api_s_answer(db, api, name):
    for body in all_calculations()[name].examples:
        body = {**body, "revision": 1}
        answer = getattr(db, name.replace("-", "_"))(**body)
        assert answer.model_dump(mode="json") == api.post(f"/v1/calc/{name}", json=body).json()
        assert db.calculate(name, **body) == answer


@pytest.mark.parametrize("name", COLLECTIONS)
def test_collections_page_by_themselves(db, catalogue, name):
    found = getattr(db, name.replace("-", "_"))(revision=1, limit=50)
    assert list(found) == list(catalogue.records[name].values())


def test_a_problem_carries_its_code_and_suggestions(db):
    with pytest.raises(Problem) as raised:
        db.select("concrte pipe")
    problem = pickle.loads(pickle.dumps(raised.value))
    assert (problem.code, problem.status) == ("unknown_material", 422)
    assert (problem.suggestions[0], problem.errors[0].field) == ("concrete-pipe", "material")


def test_nan_is_refused_rather_than_taken_for_the_unknown(db):
    with pytest.raises(Problem) as raised:
        db.manning(n=0.013, diameter="1 m", slope=0.005, flow=math.nan)
    assert raised.value.errors[0].field == "flow"


def test_a_batch_takes_a_data_frame_where_nan_is_empty_and_infinity_is_not(db):
    frame = pd.DataFrame({"diameter": [0.6, 0.6], "flow": [math.nan, math.inf]})
    empty, infinite = db.batch("manning", frame, n=0.013, slope=0.005, units="si")
    assert (empty["out_solved_for"], "flow" in infinite["out_error"]) == ("flow", True)


def test_another_format_is_refused(db):
    with pytest.raises(Problem, match="Drop format"):
        db.select("RCP", format="value")


def test_a_batch_keeps_its_rows_and_a_bad_one_fails_alone(db):
    rows = [
        {"pipe": np.int64(i), "diameter": d, "depth": math.nan} for i, d in enumerate([0.6, -1])
    ]
    good, bad = db.batch("manning", rows, n=0.013, slope=0.005, units="si")
    assert good["out_flow (m3/s)"] == pytest.approx(0.4342, abs=5e-5)
    assert (bad["pipe"], "diameter" in bad["out_error"]) == (1, True)
    sheet = db.batch_file("manning", b"n;Dia (mm);slope\n0,013;600;0,005\n0,013;x;1\n")
    assert (sheet.rows, sheet.failed_rows) == (2, 1) and b"0,434" in sheet.content


def test_a_register_comes_back_with_its_mapping_and_summary(db, tmp_path):
    first = db.register(SEWERS, format="json")
    assert [item["out_n"] for item in first.items] == [0.012, None]
    (question,) = first.mapping.questions
    assert (question.section, question.key, first.summary.with_capacity) == ("materials", "7", 1)
    again = db.register(SEWERS, {"materials": {"7": "CMP"}})
    assert (again.format, again.summary.with_capacity) == ("csv", 2)
    assert db.register(SEWERS, again.mapping).content == again.content
    again.save(tmp_path / "out.csv")
    assert pd.read_csv(tmp_path / "out.csv")["out_n"].notna().all()
    for misuse in (lambda: again.items, lambda: again.save(tmp_path / "out.gpkg")):
        with pytest.raises(Problem, match="ask with format"):
            misuse()


def test_more_readings_than_a_json_body_holds_are_fitted_from_a_file(db):
    # Half full, a pipe carries half of Pitt's 9.837 cfs.
    readings = b"depth (in),flow (cfs)\n" + b"10.000000000000,4.918500000000\n" * 40_000
    answer = db.fit_n(readings=readings, diameter="20 in", slope="0.5%")
    assert (answer.n, answer.readings_used) == (pytest.approx(0.013, abs=1e-5), 40_000)


def test_a_land_cover_table_and_a_place_s_figures(db, api):
    table = db.land_cover("NLCD", revision=1)
    assert table.model_dump(mode="json") == api.get("/v1/land-cover/nlcd").json()
    assert db.jurisdictions.get("us-va").parent == "us"
    assert {source.jurisdiction for source in db.sources(jurisdiction="Virginia")} >= {"us-va"}


def test_the_bundled_data_is_brought_back(db):
    note = next(db.notes())
    db.notes.delete(note.id, etag=db.notes.read(note.id).etag, reason="By mistake")
    assert [change.id for change in db.import_bundled(reason="Back").changes] == [note.id]


def test_a_model_is_audited_and_rewritten(db):
    assert db.audit(EXAMPLES / "drainage.inp").counts.error > 0
    applied = db.apply(EXAMPLES / "network.inp", EXAMPLES / "materials.csv", year=2050)
    assert applied.report.changes and applied.content != (EXAMPLES / "network.inp").read_bytes()
    again = db.apply(applied.content, EXAMPLES / "materials.csv", year=2050)
    assert again.content == applied.content


def test_a_register_and_its_mapping_give_a_model_its_materials(db, cli, tmp_path):
    model = EXAMPLES / "network.inp"
    register = b"FACILITYID,PIPE_MAT,PIPE_DIA,INSTALL_YR\nP1,7,12,2020\nP2,7,12,2020\n"
    (tmp_path / "mains.csv").write_bytes(register)
    (tmp_path / "ours.toml").write_text('[materials]\n7 = "PVC"')
    files = tmp_path / "mains.csv", tmp_path / "ours.toml"
    applied = db.apply(model, *files)
    assert {c.material for c in applied.report.changes if c.link in ("P1", "P2")} == {"pvc-pipe"}
    cli("apply", model, "--materials", files[0], "--mapping", files[1], "-o", tmp_path / "out.inp")
    assert (tmp_path / "out.inp").read_bytes() == applied.content
    assert db.audit(model, *files).compared >= 2


def test_curation_from_a_new_standard_to_its_undoing(db):
    db.sources.create(id="county", title="Manual", interest="government", reason="Adopted")
    figure = {"material": "concrete-pipe", "basis": "agency", "source": "county", "locator": "2.1"}
    made = db.coefficients.create(id="county-rcp", value=0.013, reason="Adopted", **figure)
    db.policies.create(id="county", name="County", sources=["county"], reason="Adopted")
    changed = db.coefficients.update("county-rcp", etag=made.etag, reason="Erratum", value=0.014)
    assert db.select("RCP", policy="county").value == 0.014
    with pytest.raises(Problem) as stale:
        db.coefficients.delete("county-rcp", etag=made.etag, reason="Retired")
    assert stale.value.status == 412
    db.revert(changed.revision, reason="No erratum after all")
    assert [entry.after.value for entry in db.coefficients.history("county-rcp")] == [
        0.013,
        0.014,
        0.013,
    ]
    assert db.revision(changed.revision).changes[0].fields == ("value",)
    assert next(db.revisions(since=changed.revision)).reverts == changed.revision
    restored = db.import_file(db.export(revision=1), reason="Back to the start")
    assert restored.digest == db.revision(1).digest == db.health()["digest"]


def test_tokens_are_made_listed_and_revoked(db):
    assert db.create_token("Ann Lee").token
    db.revoke_token("Ann Lee")
    assert next(token for token in db.tokens() if token.name == "Ann Lee").revoked_at


def test_it_works_inside_a_notebook_s_event_loop(db):
    async def cell():
        return db.select("RCP").value

    assert asyncio.run(cell()) == 0.012


def test_in_process_use_needs_no_set_up(monkeypatch, tmp_path):
    monkeypatch.delenv("ROUGHDB_DATABASE_URL", raising=False)
    for variable in ("XDG_DATA_HOME", "HOME"):
        monkeypatch.setenv(variable, str(tmp_path))
    with Client() as db:
        assert db.select("PVC", kind="hazen_williams_c", diameter="12 in").value == 150


def test_a_server_that_is_down_is_a_problem():
    with socket.socket() as held:  # ours, and never listening
        held.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{held.getsockname()[1]}"
        with Client(url, trust_env=False) as db, pytest.raises(Problem) as raised:
            db.select("RCP")
    assert raised.value.code == "unreachable"


def test_over_http_it_loads_neither_the_database_layer_nor_the_web_framework(server):
    script = (
        "import sys, roughdb\n"
        f"db = roughdb.Client({server.url!r}, trust_env=False)\n"
        "db.manning(material='RCP', diameter='24 in', slope=0.005), list(db.revisions())\n"
        "print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "httpx" in loaded and not {"sqlalchemy", "alembic", "litestar"} & set(loaded)


def test_calculations_and_collections_show_in_help():
    manual = pydoc.render_doc(Client, renderer=pydoc.plaintext)
    assert re.search(r"hazen_williams\(self.*\) -> .*HazenWilliamsAnswer\n", manual)
    assert "head_loss: " in manual and "size_series\n" in manual
    assert not hasattr(Client, "maning")
