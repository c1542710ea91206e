"""Which database is meant, and how to name it without its password."""

import os
from importlib.util import find_spec
from pathlib import Path

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from roughdb.problems import Problem

VARIABLE = "ROUGHDB_DATABASE_URL"
_FORMS = "Write sqlite:///path/to/file.db or postgresql://user:password@host/database."
_DRIVERS = {
    "sqlite": "sqlite",
    "postgresql": "postgresql+psycopg",
    "postgres": "postgresql+psycopg",
}


def database_url(given: str | None) -> URL:
    """The URL given, else the environment's, else a file in the user's data directory."""
    text = _named(given)
    if not text:
        return URL.create("sqlite", database=str(_default_file()))
    if not any(sign in text for sign in (":/", "=", "@")):
        return URL.create("sqlite", database=str(Path(text).expanduser()))
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        raise _bad_url(f"The database URL cannot be read. {_FORMS}") from None
    if "@" in (url.host or "") or ("@" in (url.database or "") and url.host):
        raise _bad_url("The database URL has more than one @. In a password, write @ as %40.")
    if (driver := _DRIVERS.get(url.get_backend_name())) is None:
        raise _bad_url(f"roughdb runs on SQLite or PostgreSQL, not {url.drivername}. {_FORMS}")
    if driver == "sqlite" and (url.host or url.username or url.port):
        raise _bad_url(f"A SQLite URL has three slashes before its path. {_FORMS}")
    if driver != "sqlite" and find_spec("psycopg") is None:
        raise _bad_url("PostgreSQL needs its driver. Run: pip install 'roughdb[postgres]'")
    return url.set(drivername=driver)


def _named(given: str | None) -> str:
    return (given or os.environ.get(VARIABLE, "")).strip()


def missing_file(given: str | None) -> str | None:
    """The SQLite file that the user has named, if opening it would make it."""
    url = database_url(given)
    if not _named(given) or url.get_backend_name() != "sqlite" or url.database == ":memory:":
        return None
    return url.database if url.database and not Path(url.database).exists() else None


def shown(url: URL) -> str:
    """
    >>> shown(make_url("postgresql+psycopg://ann:secret@db/rough?password=secret"))
    'postgresql://ann:***@db/rough'
    """
    if url.get_backend_name() == "sqlite":
        return url.database or "in memory"
    return url.set(drivername="postgresql", query={}).render_as_string(hide_password=True)


def _default_file() -> Path:
    from platformdirs import user_data_path

    folder = user_data_path("roughdb", appauthor=False)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _bad_url(
            f"The folder {folder} cannot be made: {error.strerror}. Name a database elsewhere "
            f"with --db or {VARIABLE}."
        ) from None
    return folder / "roughdb.db"


def _bad_url(detail: str) -> Problem:
    return Problem("bad_database_url", detail)
