"""Real servers and commands, racing each other, killed, and losing their database."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from itertools import count

import httpx
import pytest

from roughdb.store.revisions import history
from roughdb.store.store import Store
from roughdb.store.tokens import revoke_token
from tests.databases import running_postgres
from tests.servers import Server
from tests.store.curating import assert_tables_match, bearer

NOTE = {"source": "chow-1959", "locator": "Page 1", "text": "Ours.", "reason": "Why."}
# Runs the command line, and dies by SIGKILL once the import has written its rows.
DIE_BEFORE_COMMIT = """
import os, signal, sqlalchemy
from roughdb.cli.main import main

@sqlalchemy.event.listens_for(sqlalchemy.Engine, "after_cursor_execute")
def die(connection, cursor, statement, *_):
    if statement.startswith("INSERT INTO notes"):
        os.kill(os.getpid(), signal.SIGKILL)

main()
"""


@pytest.fixture
def http():
    # A new connection for each request, so that every worker gets some.
    with httpx.Client(trust_env=False, timeout=60, headers={"connection": "close"}) as client:
        yield client


@pytest.fixture(scope="module")
def cluster(databases):
    """Two workers on a SQLite file, or two instances on PostgreSQL, started together on nothing."""
    url = databases.empty()
    with ExitStack() as stack:
        layout = [["--workers", "2"]] if url.startswith("sqlite") else [[], []]
        servers = [Server(url, *arguments) for arguments in layout]
        for server in servers:
            stack.callback(server.stop)
        # This process joins the race to migrate and load, on SQLite too.
        store = stack.enter_context(Store.open(url))
        for server in servers:
            server.wait_until_ready()
        yield store, [servers[0], servers[-1]]


def eventually(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_instances_that_start_together_load_the_data_once(cluster):
    store, servers = cluster
    revisions = history.list_revisions(store, 0, store.revision_number())
    assert [revision.revision for revision in revisions if revision.kind == "bundled"] == [1]
    assert not any("Traceback" in server.log for server in servers)


def patch_all_at_once(cluster, http, ids, name):
    store, servers = cluster
    headers = [bearer(store, f"{name} {number}") for number in range(len(ids))]
    for id, header in zip(ids, headers, strict=True):
        header["if-match"] = http.get(f"{servers[0].url}/v1/sources/{id}").headers["etag"]
    together = threading.Barrier(len(ids))

    def patch(number):
        url = f"{servers[number % 2].url}/v1/admin/sources/{ids[number]}"
        together.wait()
        return http.patch(
            url, json={"remarks": f"{number}", "reason": name}, headers=headers[number]
        )

    with ThreadPoolExecutor(len(ids)) as pool:
        return list(pool.map(patch, range(len(ids))))


def test_of_twenty_curators_with_one_etag_one_wins(cluster, http):
    store, _ = cluster
    before = store.revision_number()
    answers = patch_all_at_once(cluster, http, ["chow-1959"] * 20, "rival")
    assert Counter(answer.status_code for answer in answers) == {200: 1, 412: 19}
    assert store.revision_number() == before + 1
    assert answers[int(store.catalogue().sources["chow-1959"].remarks)].status_code == 200


def test_twenty_edits_of_different_records_land_in_twenty_revisions(cluster, http):
    store, _ = cluster
    before = store.revision_number()
    ids = [id for id in store.catalogue().sources if id != "chow-1959"][:20]
    answers = patch_all_at_once(cluster, http, ids, "colleague")
    assert sorted(a.json()["revision"] for a in answers) == list(range(before + 1, before + 21))
    sources = store.refresh().catalogue.sources
    assert [sources[id].remarks for id in ids] == [str(number) for number in range(20)]
    assert_tables_match(store)


def test_a_write_or_a_revocation_reaches_every_instance_within_a_second(cluster, http):
    store, (one, other) = cluster
    headers = bearer(store, "leaver")
    made = http.post(f"{one.url}/v1/admin/notes", json={"id": "ours", **NOTE}, headers=headers)
    revoke_token(store.database, "leaver")
    time.sleep(1)
    for server in (one, other) * 4:
        assert http.get(f"{server.url}/v1/notes/ours").headers["etag"] == made.headers["etag"]
        assert http.post(f"{server.url}/v1/admin/notes", headers=headers).status_code == 401
    assert headers["authorization"].split()[1] not in one.log + other.log


def test_kill_9_during_writes_loses_none_that_was_acknowledged(seeded_url, http):
    with Store.open(seeded_url) as store:
        headers, bundled = bearer(store), set(store.catalogue().notes)
    acknowledged, numbers = {}, count()

    def keep_writing():
        with suppress(httpx.TransportError):
            while True:
                body = {"id": f"ours-{next(numbers)}", **NOTE}
                answer = http.post(f"{server.url}/v1/admin/notes", json=body, headers=headers)
                acknowledged[answer.json()["revision"]] = body["id"]

    with Server(seeded_url) as server, ThreadPoolExecutor(3) as pool:
        writers = [pool.submit(keep_writing) for _ in range(3)]
        try:
            eventually(lambda: len(acknowledged) >= 20)
        finally:
            os.killpg(server.process.pid, signal.SIGKILL)
    assert [writer.exception() for writer in writers] == [None] * 3
    with Store.open(seeded_url) as store:
        for number, id in acknowledged.items():
            assert [change.id for change in history.revision_detail(store, number).changes] == [id]
        catalogue = store.refresh().catalogue
        assert len(set(catalogue.notes) - bundled) == catalogue.revision - 1
        assert_tables_match(store)


def test_kill_9_during_an_import_leaves_no_half_revision(seeded_url, tmp_path, cli):
    rows = "".join(f"ours-{number},chow-1959,Page 1,{'Long. ' * 600}\n" for number in range(400))
    (tmp_path / "notes.csv").write_text(f"id,source,locator,text\n{rows}")
    arguments = ["import", str(tmp_path), "--db", seeded_url]
    killed = subprocess.run([sys.executable, "-c", DIE_BEFORE_COMMIT, *arguments], check=False)
    assert killed.returncode == -signal.SIGKILL
    assert "at revision 1: no faults" in cli("check", "--db", seeded_url).stdout
    assert cli(*arguments).stdout.endswith("Revision 2: 400 created.\n")


def test_without_postgresql_reads_go_on_writes_get_503_and_all_recovers(http):
    pipe = {"material": "RCP", "diameter": "24 in", "slope": 0.005}
    with running_postgres() as postgres, Server(url := postgres.create()) as server:
        with Store.open(url) as store:
            http.headers.update(bearer(store))
        http.base_url = server.url
        before = http.post("/v1/calc/manning", json=pipe).json()

        postgres.stop()
        eventually(lambda: http.get("/health").json()["database"] == "unreachable")
        assert http.post("/v1/calc/manning", json=pipe).json() == before
        assert http.get("/v1/coefficients?material=RCP&revision=1").json()["total"] > 0
        refusal = http.post("/v1/admin/notes", json={"id": "ours", **NOTE})
        assert (refusal.status_code, refusal.json()["code"]) == (503, "database_unreachable")
        assert str(postgres.port) not in refusal.text

        postgres.start()
        eventually(lambda: http.get("/health").json()["status"] == "ok")
        assert http.post("/v1/admin/notes", json={"id": "ours", **NOTE}).status_code == 201
        assert postgres.password[3:] not in server.log
