"""Which database is meant, and how to name it without its password."""

import os
import re
from importlib.util import find_spec
from pathlib import Path

from sqlalchemy import URL, make_url

from roughdb.problems import Problem

VARIABLE = "ROUGHDB_DATABASE_URL"
_FORMS = "Write sqlite:///path/to/file.db or postgresql://user:password@host/database."
_URL = re.compile(r"(?:jdbc:)?([a-z][a-z0-9]+)(?:\+\w+)?://(.*)", re.IGNORECASE | re.DOTALL)
_DRIVE = re.compile(r"(?:\\\\\?\\)?[A-Za-z]:(?=[\\/])")
# A mistyped URL, or settings as name=value. As a file's name it would be printed, password and all.
_NOT_A_PATH = re.compile(
    r":/|:.*@|(password|pwd)\s*=|(^|[\s;])(host|hostaddr|dbname|service|server)\s*=[^/\\]*([\s;]|$)",
    re.IGNORECASE | re.DOTALL,
)


def database_url(given: str | None) -> URL:
    """The URL or path given, else the environment's, else a file in the user's data directory."""
    text = _named(given) or str(_default_file())
    if not (url := _URL.fullmatch(text)):
        drive = _DRIVE.match(text)
        if _named(given) and _NOT_A_PATH.search(text[drive.end() if drive else 0 :]):
            raise _bad_url(f"The database URL cannot be read. {_FORMS}")
        return URL.create("sqlite", database=str(Path(text).expanduser()))
    engine, rest = url[1].lower(), url[2]
    if engine == "sqlite":
        if rest[:1] not in ("", "/", "?"):
            raise _bad_url(f"A SQLite URL has three slashes before its path. {_FORMS}")
        return make_url(f"sqlite://{rest}")
    if engine not in ("postgresql", "postgres"):
        raise _bad_url(f"roughdb runs on SQLite or PostgreSQL, not {engine}. {_FORMS}")
    if find_spec("psycopg") is None:
        raise _bad_url("PostgreSQL needs its driver. Run: pip install 'roughdb[postgres]'")
    from roughdb.store.postgres_url import postgres_url  # it loads the driver

    return postgres_url(rest)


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
    named = url.set(drivername="postgresql", host=url.host or str(url.query.get("host", "")))
    return named.set(query={}).render_as_string(hide_password=True)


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
