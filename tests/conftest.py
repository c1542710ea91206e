import sqlite3
from contextlib import closing

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from tests.servers import Server

pytest_plugins = ["tests.databases"]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def catalogue():
    """The bundled data, read straight from the seed files."""
    from roughdb.exchange.read import bundled_catalogue

    return bundled_catalogue()


@pytest.fixture(scope="session")
def bundled_url(tmp_path_factory):
    """A migrated SQLite database of the bundled data. Tests share it, and must not write to it."""
    from roughdb.store.store import Store

    url = f"sqlite:///{tmp_path_factory.mktemp('bundled') / 'roughdb.db'}"
    Store.open(url).close()
    return url


@pytest.fixture(scope="session")
def copy_of_bundled(bundled_url, tmp_path_factory):
    """Makes a database of the bundled data that a test may write to, and gives its URL."""

    def copy():
        path = tmp_path_factory.mktemp("copy") / "roughdb.db"
        original = bundled_url.removeprefix("sqlite:///")
        with closing(sqlite3.connect(original)) as old, closing(sqlite3.connect(path)) as new:
            old.backup(new)
        return f"sqlite:///{path}"

    return copy


@pytest.fixture(scope="session")
def api(bundled_url):
    """An httpx client of the whole application, in this process. Read and calculate only."""
    from litestar.testing import TestClient

    from roughdb.server import create_app
    from roughdb.store.store import Store

    with Store.open(bundled_url) as store, TestClient(create_app(store)) as client:
        yield client


@pytest.fixture(scope="session")
def cli(bundled_url):
    """Runs `roughdb` in this process: cli("select", "RCP").stdout. Give --db to write."""
    from roughdb.cli.main import roughdb

    def run(*arguments, **options):
        runner = CliRunner(env={"ROUGHDB_DATABASE_URL": bundled_url})
        return runner.invoke(roughdb, list(map(str, arguments)), catch_exceptions=False, **options)

    return run


@pytest.fixture(scope="session")
def server(bundled_url):
    """A real server on the bundled data, at `server.url`. Read and calculate only."""
    with Server(bundled_url) as running:
        yield running
