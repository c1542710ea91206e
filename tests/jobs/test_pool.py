import sys
from functools import partial
from pathlib import Path

import anyio
import pytest

from roughdb import limits
from roughdb.jobs.pool import JobLimits, JobPool
from roughdb.store.store import Store
from tests.databases import SMALL_SEED
from tests.jobs import sample_jobs
from tests.store.curating import Ann, assert_tables_match, refused

ROOMY = JobLimits(at_once=1, seconds=120, memory_bytes=1024 * limits.MEGABYTE)


@pytest.fixture
def store(sqlite_databases):
    with Store.open(sqlite_databases.loaded(SMALL_SEED), seed=SMALL_SEED) as opened:
        yield opened


@pytest.fixture
def pool(store):
    made = JobPool(store, ROOMY)
    yield made
    made.close()


def test_a_process_is_reused_and_follows_the_catalogue_without_the_database(pool, store):
    first, revision, _ = anyio.run(pool.run, sample_jobs.describe)
    Ann(store).delete("notes", "joints")
    Path(store.database.name).write_bytes(b"no longer a database")
    expected = first, revision + 1, store.catalogue().digest
    assert anyio.run(pool.run, sample_jobs.describe) == expected


def test_a_job_past_its_time_is_stopped_and_leaves_no_file(pool, tmp_path):
    anyio.run(pool.run, sample_jobs.describe)  # so that starting takes none of the time
    pool.limits = ROOMY._replace(seconds=2)
    with refused("time_limit", "2 seconds"):
        anyio.run(pool.run, partial(sample_jobs.sleep_with_a_temporary_file, tmp_path / "marker"))
    assert not Path((tmp_path / "marker").read_text()).exists()


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the memory limit.")
def test_a_job_that_fills_its_memory_or_has_a_bug_fails_alone(pool, capfd):
    with refused("out_of_memory", "1,024 MB"):
        anyio.run(pool.run, sample_jobs.fill_memory)
    with refused("job_failed"):
        anyio.run(pool.run, sample_jobs.fail)
    assert "ZeroDivisionError" in capfd.readouterr().err
    assert anyio.run(pool.run, sample_jobs.describe)


def test_an_import_is_all_or_nothing_and_is_served_at_once(small_store):
    pool = JobPool(small_store, ROOMY)
    with refused("job_failed"):
        anyio.run(pool.run, sample_jobs.die_before_an_import_commits)
    assert small_store.refresh().catalogue.revision == 1
    assert_tables_match(small_store)
    assert anyio.run(pool.run, sample_jobs.import_a_note) == 2
    pool.close()
    assert "ours" in small_store.catalogue().notes
