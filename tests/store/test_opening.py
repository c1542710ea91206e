import sqlite3
import subprocess
import sys
import threading
from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy import text

from roughdb.store import connection
from roughdb.store.database import Database
from roughdb.store.store import Store
from tests.databases import SMALL_SEED
from tests.servers import free_port
from tests.store.curating import Ann, edited_seed, refused


@pytest.fixture
def file(sqlite_databases):
    return Path(sqlite_databases.loaded(SMALL_SEED).removeprefix("sqlite:///"))


def test_a_warm_start_loads_neither_alembic_nor_the_seed_reader(bundled_url):
    script = "import sys, roughdb.store.store as s; s.Store.open(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script, bundled_url], text=True).split()
    assert "roughdb.store.revisions.snapshots" in loaded
    assert not {"alembic", "roughdb.exchange.read", "sqlalchemy.orm"}.intersection(loaded)


def test_the_digest_is_the_same_on_both_engines(small_store):
    with Store.open("sqlite://", seed=SMALL_SEED) as in_memory:
        assert in_memory.catalogue().digest == small_store.catalogue().digest


def test_the_url_comes_from_the_argument_the_environment_or_the_data_folder(monkeypatch, tmp_path):
    monkeypatch.setenv("ROUGHDB_DATABASE_URL", "postgres://ann@db/rough")
    assert str(connection.database_url(None)) == "postgresql+psycopg://ann@db/rough"
    assert str(connection.database_url("ours.db")) == "sqlite:///ours.db"
    monkeypatch.delenv("ROUGHDB_DATABASE_URL")
    monkeypatch.setattr("platformdirs.user_data_path", lambda *_, **__: tmp_path / "new")
    assert connection.database_url(None).database == str(tmp_path / "new" / "roughdb.db")
    assert (tmp_path / "new").is_dir()


def test_a_missing_driver_says_how_to_install_it(monkeypatch):
    monkeypatch.setattr(connection, "find_spec", lambda _: None)
    with refused("bad_database_url", r"roughdb\[postgres\]"):
        connection.database_url("postgresql://db/rough")


def test_an_unreachable_database_is_one_line_without_its_password(tmp_path):
    for url in [f"postgresql://ann:hush@127.0.0.1:{free_port()}/x", f"{tmp_path}/no/such.db"]:
        with refused("database_unreachable") as caught:
            Store.open(url)
        assert "hush" not in caught.value.detail
        assert "\n" not in caught.value.detail


def test_a_read_only_database_can_be_read_but_not_written_or_upgraded(small_url, tmp_path):
    if small_url.startswith("sqlite"):
        url = f"{small_url.replace(':///', ':///file:')}?mode=ro&uri=true"
    else:
        url = f"{small_url}?options=-cdefault_transaction_read_only%3Don"
    with Store.open(url, seed=SMALL_SEED) as store:
        with refused("database_read_only"):
            Ann(store).delete("notes", "joints")
        assert "joints" in store.catalogue().notes
    with refused("database_read_only"):
        Store.open(url, seed=edited_seed(tmp_path / "newer", ("notes.csv", "Rough", "Open")))


def test_a_damaged_file_is_refused_and_left_alone(file):
    for content in [file.read_bytes()[:9000], b"id,name\n" * 100]:
        file.write_bytes(content)
        with refused("database_damaged"):
            Store.open(str(file), seed=SMALL_SEED)
        assert file.read_bytes() == content


def test_another_program_s_tables_are_not_called_damage(database_url):
    with closing(Database(connection.database_url(database_url))) as other, other.writing() as sql:
        sql.execute(text("CREATE TABLE materials (price INTEGER)"))
    with refused("database_error", "another program's tables"):
        Store.open(database_url, seed=SMALL_SEED)


def test_a_database_that_keeps_the_watcher_waiting_is_unreachable(file, monkeypatch):
    asked, answer = threading.Event(), threading.Event()
    with Store.open(str(file), seed=SMALL_SEED) as store:
        monkeypatch.setattr(store, "refresh", lambda: (asked.set(), answer.wait()))
        store.start_watching()
        asked.wait()
        assert store.database_reachable
        monkeypatch.setattr("roughdb.store.store._SILENT_SECONDS", 0)
        assert not store.database_reachable
        answer.set()


def test_a_history_that_was_changed_with_sql_is_never_served(small_store, small_url):
    with small_store.database.writing() as sql:
        sql.execute(text("UPDATE changes SET content_after = replace(content_after, '138', '139')"))
    with refused("database_damaged", "does not match its digest"):
        Store.open(small_url, seed=SMALL_SEED)


def test_a_newer_schema_is_refused_and_left_untouched(file):
    with closing(sqlite3.connect(file, isolation_level=None)) as connection:
        connection.execute("PRAGMA journal_mode = DELETE")
        connection.execute("UPDATE alembic_version SET version_num = '9999'")
    before = file.read_bytes()
    with refused("database_too_new", "Upgrade roughdb"):
        Store.open(str(file))
    assert file.read_bytes() == before


def test_a_backup_restored_under_a_running_store_replaces_its_snapshots(file, tmp_path):
    with (
        Store.open(str(file), seed=SMALL_SEED) as store,
        Store.open(str(tmp_path / "backup.db"), seed=SMALL_SEED) as backup,
    ):
        for priority in (1, 2):
            Ann(store).change("sources", "makers", priority=priority)
            Ann(backup).change("sources", "makers", priority=priority + 10)
        assert store.catalogue(2).sources["makers"].priority == 1
        with (
            closing(sqlite3.connect(backup.database.name)) as a,
            closing(sqlite3.connect(file)) as b,
        ):
            a.backup(b)
        store.refresh()
        assert [store.catalogue(n).sources["makers"].priority for n in (2, 3)] == [11, 12]
