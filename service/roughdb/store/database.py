"""Connections and transactions on either engine, with their failures put into words."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event
from sqlalchemy.exc import DBAPIError, IntegrityError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError

from roughdb.problems import Problem
from roughdb.store.connection import shown

log = logging.getLogger("roughdb.store")

_WAIT_SECONDS = 60  # for another writer, which may be loading a large import
_WRITE_LOCK = 0x726F7567686462  # PostgreSQL's advisory lock; the bytes spell "roughdb"
# A server that vanishes without closing its connections is noticed within seconds.
_POSTGRES_OPTIONS = {
    "connect_timeout": 3,
    "keepalives_idle": 5,
    "keepalives_interval": 2,
    "tcp_user_timeout": 10_000,
    "client_encoding": "utf8",
    "application_name": "roughdb",
    # A pooler such as pgbouncer may run each transaction on another connection, where a prepared
    # statement is missing or its name is taken. For the same reason no lock or setting may outlive
    # its transaction.
    "prepare_threshold": None,
}

# By SQLite's error name or PostgreSQL's SQLSTATE: a code, what is wrong, and what to do.
_READ_ONLY = "database_read_only", "is read-only", "Give roughdb the right to write to it."
_DAMAGED = "database_damaged", "is damaged, or is not roughdb's", "Restore it, or name another."
_TAKEN = "database_error", "holds another program's tables", "Name an empty one."
_BUSY = "database_busy", "is busy with another writer", "Try again."
_FULL = "database_full", "has no room", "Free some space."
_UNREACHABLE = "database_unreachable", "cannot be reached", "Check its URL, and that it is up."
_REFUSED = "database_error", "refused a statement", "Check its settings and its log."
_FAILURES = {
    ("SQLITE_READONLY", "SQLITE_PERM", "25006", "42501"): _READ_ONLY,
    # Corrupt data; or tables and columns that are missing.
    ("SQLITE_NOTADB", "SQLITE_CORRUPT", "SQLITE_ERROR"): _DAMAGED,
    ("XX001", "XX002", "42P01", "42703"): _DAMAGED,
    ("SQLITE_BUSY", "SQLITE_LOCKED", "55P03", "40", "53300", "57014"): _BUSY,
    ("SQLITE_FULL", "53100"): _FULL,
    ("SQLITE_CANTOPEN", "SQLITE_IOERR", "08", "28", "3D", "57P"): _UNREACHABLE,
}


class Database:
    def __init__(self, url: URL) -> None:
        self.is_sqlite = url.get_backend_name() == "sqlite"
        self.name = shown(url)
        # While serving, a refusal goes to strangers: the log gets the address and the cause.
        self.discreet = False
        self._cleanup = ExitStack()
        self.engine = self._sqlite_engine(url) if self.is_sqlite else _postgres_engine(url)
        self._cleanup.callback(self.engine.dispose)
        self._last_logged = ""

    def _sqlite_engine(self, url: URL) -> Engine:
        if url.database in (None, "", ":memory:"):  # threads cannot share a database in memory
            from tempfile import TemporaryDirectory

            folder = self._cleanup.enter_context(TemporaryDirectory(prefix="roughdb-"))
            url = url.set(database=f"{folder}/roughdb.db")
        # With no isolation level the driver begins nothing itself; `writing` does.
        options = {"timeout": _WAIT_SECONDS, "isolation_level": None}
        engine = create_engine(url, connect_args=options, hide_parameters=True)
        event.listen(engine, "connect", _enforce_foreign_keys)
        return engine

    def close(self) -> None:
        self._cleanup.close()

    @contextmanager
    def reading(self, *, at_one_moment: bool = False) -> Iterator[Connection]:
        """A connection whose every statement sees the latest commit, unless `at_one_moment`."""
        with self._explained(), self.engine.connect() as connection:
            if not self.is_sqlite:
                # A pooler lends its connection at the first statement. Wait for it here, where the
                # caller holds no lock that a writer with a connection might be waiting for.
                level = "REPEATABLE READ" if at_one_moment else "READ COMMITTED"
                connection.exec_driver_sql(f"SET TRANSACTION ISOLATION LEVEL {level}")
            elif at_one_moment:
                connection.exec_driver_sql("BEGIN")
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """One transaction, with every other writer in every process held off until it ends."""
        with self._explained(), self.engine.begin() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{_WAIT_SECONDS}s'")
                connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITE_LOCK})")
            yield connection

    def let_readers_pass_writers(self) -> None:
        """Switch a SQLite file to write-ahead logging. The file remembers it."""
        if self.is_sqlite:
            # It fails on a read-only file, and while a process starting beside us does the same.
            with self.reading() as connection, suppress(OperationalError):
                connection.exec_driver_sql("PRAGMA journal_mode = WAL")

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except PoolTimeoutError:
            raise self._problem(_BUSY, "every connection is in use") from None
        except DBAPIError as error:
            cause = str(error.orig).strip().partition("\n")[0]
            raise self._problem(_failure_of(error), cause) from None

    def _problem(self, failure: tuple[str, str, str], cause: str) -> Problem:
        code, state, advice = failure
        detail = f"The database {self.name} {state} ({' '.join(cause.split())}). {advice}"
        if not self.discreet:
            return Problem(code, detail, status=503)
        if detail != self._last_logged:
            self._last_logged = detail
            log.warning("%s", detail)
        return Problem(code, f"The database {state}. Try again later.", status=503)


def _failure_of(error: DBAPIError) -> tuple[str, str, str]:
    if isinstance(error, IntegrityError):  # writes are checked first, so rows were altered with SQL
        return _DAMAGED
    name = getattr(error.orig, "sqlite_errorname", getattr(error.orig, "sqlstate", None))
    if not name:  # no server answered
        return _UNREACHABLE
    if name == "42P07" or (name == "SQLITE_ERROR" and str(error.orig).endswith("already exists")):
        return _TAKEN
    return next((found for names, found in _FAILURES.items() if name.startswith(names)), _REFUSED)


def _postgres_engine(url: URL) -> Engine:
    options = {name: value for name, value in _POSTGRES_OPTIONS.items() if name not in url.query}
    return create_engine(
        url,
        connect_args=options,
        isolation_level="READ COMMITTED",
        pool_pre_ping=True,
        hide_parameters=True,
    )


def _enforce_foreign_keys(connection: Any, _: object) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
