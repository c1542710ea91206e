"""PostgreSQL behind a real pgbouncer in transaction mode, on loopback."""

import os
import shutil
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress

import pytest

from roughdb.store.store import Store
from tests.databases import SMALL_SEED
from tests.servers import free_port
from tests.store.curating import Ann, assert_tables_match, refused

SETTINGS = """\
[databases]
* = host=127.0.0.1 port={postgres_port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {port}
unix_socket_dir =
auth_type = scram-sha-256
auth_file = users.txt
pool_mode = transaction
default_pool_size = 2
server_round_robin = 1
"""


@pytest.fixture(scope="module")
def pooler_port(postgres):
    if not (program := shutil.which("pgbouncer", path=f"{os.environ['PATH']}:/usr/sbin")):
        required = os.environ.get("ROUGHDB_REQUIRE_SERVICES") == "1"
        (pytest.fail if required else pytest.skip)("pgbouncer is not installed.")
    port, folder = free_port(), postgres.folder
    (folder / "pgbouncer.ini").write_text(SETTINGS.format(postgres_port=postgres.port, port=port))
    (folder / "users.txt").write_text(f'"roughdb" "{postgres.password}"\n')
    user = "postgres" if os.geteuid() == 0 else None  # it will not run as root
    with subprocess.Popen([program, "--quiet", "pgbouncer.ini"], cwd=folder, user=user) as process:
        try:
            while process.poll() is None:
                with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                    break
                time.sleep(0.05)
            yield port
        finally:
            process.kill()


@pytest.fixture
def pooled_url(postgres, pooler_port):
    direct = postgres.create()
    return f"{direct.replace(f':{postgres.port}/', f':{pooler_port}/')}?pgbouncer=true"


def test_instances_start_at_once_and_every_write_succeeds(pooled_url):
    def open_store(_):
        store = Store.open(pooled_url, seed=SMALL_SEED)
        store.start_watching()
        return store

    def write(number):
        for turn in range(8):
            Ann(stores[number]).add("policies", id=f"policy-{number}-{turn}", name="Ours")

    with ExitStack() as stack, ThreadPoolExecutor(3) as threads:
        stores = [stack.enter_context(store) for store in threads.map(open_store, range(3))]
        list(threads.map(write, range(3)))
        for store in stores:
            assert len(store.refresh().catalogue.policies) == 24
            assert store.catalogue(7).revision == 7
        assert_tables_match(stores[0])


def test_colliding_prepared_statements_are_not_called_damage(pooled_url):
    with (
        Store.open(pooled_url, seed=SMALL_SEED) as store,
        refused("database_error", "prepared statement") as caught,
        store.database.writing() as connection,
    ):
        for _ in range(2):
            connection.exec_driver_sql("PREPARE taken AS SELECT 1")
    assert "damaged" not in caught.value.detail


def test_a_missing_table_is_called_damage(pooled_url):
    with Store.open(pooled_url, seed=SMALL_SEED) as store:
        with store.database.writing() as connection:
            connection.exec_driver_sql("DROP TABLE revisions CASCADE")
        with refused("database_damaged"):
            store.refresh()


def test_the_second_of_several_hosts_answers_when_the_first_does_not(pooled_url):
    with socket.socket() as held:  # ours, and never listening
        held.bind(("127.0.0.1", 0))
        url = pooled_url.replace("@127.0.0.1:", f"@127.0.0.1:{held.getsockname()[1]},127.0.0.1:")
        with Store.open(url, seed=SMALL_SEED) as store:
            assert store.catalogue().revision == 1
