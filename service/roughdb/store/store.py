"""An open database, and this process's snapshots of it."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Self

from sqlalchemy import Connection

from roughdb import limits
from roughdb.catalogue.snapshot import Catalogue
from roughdb.exchange.bundle import bundled_folder, fingerprint
from roughdb.problems import Problem
from roughdb.store.connection import database_url, missing_file
from roughdb.store.database import Database, log
from roughdb.store.migration import SchemaState, migrate, schema_state
from roughdb.store.revisions.snapshots import (
    EMPTY,
    DraftRevision,
    Snapshot,
    at_revision,
    is_in_history,
    latest,
)
from roughdb.store.revisions.write import RevisionInfo, write_revision

if TYPE_CHECKING:
    from roughdb.store.tokens import Author

_POLL_SECONDS = 0.2
# A pooler whose database is down holds a query for minutes before it refuses it.
_SILENT_SECONDS = 10


@dataclass
class Transaction:
    """A write transaction. Nobody else can write until it ends, so `snapshot` is the newest."""

    connection: Connection
    snapshot: Snapshot

    def write(self, draft: DraftRevision, info: RevisionInfo) -> None:
        if draft.changed:
            write_revision(self.connection, draft, info)
            self.snapshot = draft.after


class Store:
    """Safe to share between threads. To edit, see `curation.Curator`."""

    def __init__(self, database: Database, snapshot: Snapshot = EMPTY) -> None:
        self.database = database
        self._answered = True
        self._asked_at: float | None = None  # by the watcher, which still waits for its answer
        self._new_file: str | None = None
        self.snapshot = snapshot  # the one being served
        self._old = lru_cache(limits.OLD_REVISIONS_IN_MEMORY)(self._load_old)
        self._snapshot_lock = threading.Lock()
        self._write_lock = threading.Lock()
        self._closing = threading.Event()
        self._watcher: threading.Thread | None = None

    @classmethod
    def open(cls, url: str | None = None, *, seed: Path | None = None) -> Self:
        """Connect, and migrate and load the bundled data (or `seed`) if that is still to do."""
        store = cls(Database(database_url(url)))
        store._new_file = missing_file(url)
        try:
            _prepare(store.database, seed or bundled_folder("seed"))
            store.refresh()
        except BaseException:
            store.close()
            raise
        return store

    def close(self) -> None:
        self._closing.set()
        if self._watcher:
            self._watcher.join(_SILENT_SECONDS)
        self.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, _type: object, error: BaseException | None, _traceback: object) -> None:
        self.close()
        if self._new_file:
            _tell_of_new_file(self._new_file, error)

    @property
    def database_reachable(self) -> bool:
        asked_at = self._asked_at
        return self._answered and not (asked_at and time.monotonic() > asked_at + _SILENT_SECONDS)

    def catalogue(self, revision: int | None = None) -> Catalogue:
        """The catalogue at a revision. The current one needs no I/O; another may."""
        current = self.snapshot.catalogue
        if revision is None or revision == current.revision:
            return current
        if revision > current.revision:  # another instance may have just written it
            current = self.refresh().catalogue
        if revision == current.revision:
            return current
        return self._old(_known(revision, current.revision))

    def revision_number(self, pinned: int | None = None) -> int:
        """The database's newest revision; or `pinned`, once it is known to exist."""
        newest = self.refresh().catalogue.revision
        return newest if pinned is None else _known(pinned, newest)

    def _load_old(self, revision: int) -> Catalogue:
        with self.database.reading() as connection:
            return at_revision(connection, revision, self.snapshot).catalogue

    def refresh(self) -> Snapshot:
        """Catch up with what other processes have written."""
        try:
            with self.database.reading() as connection:
                snapshot = self._catch_up(connection)
        except Problem:
            self._answered = False
            raise
        self._answered = True
        return snapshot

    def _catch_up(self, connection: Connection) -> Snapshot:
        with self._snapshot_lock:
            known = self.snapshot
            newest = latest(connection, known)
            if newest is not known:
                if not is_in_history(connection, known):
                    self._old.cache_clear()  # a backup was restored under us
                self._serve(newest)
            return newest

    def _serve(self, snapshot: Snapshot) -> None:
        if self._watcher:  # index it in this thread, or the next request would, on the event loop
            snapshot.catalogue.figures("")
            snapshot.catalogue.children(None)
            snapshot.catalogue.notes_on("")
            snapshot.catalogue.factor_group("")
            snapshot.catalogue.names.meanings("")
        self.snapshot = snapshot

    def start_watching(self) -> None:
        """Follow other processes' writes, and the database's health, until closed."""
        if self._watcher is None:
            self.database.discreet = True
            self._watcher = threading.Thread(target=self._watch, name="roughdb-watch", daemon=True)
            self._watcher.start()

    def _watch(self) -> None:
        while not self._closing.wait(_POLL_SECONDS):
            was_reachable, self._asked_at = self._answered, time.monotonic()
            try:
                self.refresh()
            except Exception as error:
                self._answered = False
                if was_reachable:
                    revision = self.snapshot.catalogue.revision
                    unexpected = not isinstance(error, Problem)
                    log.warning("Staying at revision %d. %s", revision, error, exc_info=unexpected)
            else:
                if not was_reachable:
                    log.warning("The database is back.")
            self._asked_at = None

    @contextmanager
    def transaction(self) -> Iterator[Transaction]:
        """What is written in it is committed, and then served, when the block ends."""
        with self._write_lock:
            with self.database.writing() as connection:
                schema_state(connection)
                transaction = Transaction(connection, self._catch_up(connection))
                yield transaction
            with self._snapshot_lock:
                if transaction.snapshot.catalogue.revision > self.snapshot.catalogue.revision:
                    self._serve(transaction.snapshot)

    def authenticate(self, token: str | None) -> "Author":
        """Who holds the token. It asks the database, so a revocation takes effect at once."""
        from roughdb.store.tokens import authenticate  # loaded late, as most commands only read

        return authenticate(self.database, token)


def _tell_of_new_file(path: str, error: BaseException | None) -> None:
    """The name may be mistyped. It is reported last, so that a refusal can include it."""
    news = f"There was no database at {path}, so one was made with the bundled data"
    if isinstance(error, Problem):
        error.detail = f"{news}. {error.detail}"
    elif isinstance(error, OSError) and error.strerror:
        error.strerror = f"{error.strerror}. {news}"
    else:
        log.warning("%s.", news)


def _known(revision: int, newest: int) -> int:
    if not 1 <= revision <= newest:
        detail = f"There is no revision {revision}. The latest is {newest}."
        raise Problem("unknown_revision", detail, field="revision")
    return revision


def _prepare(database: Database, seed: Path) -> None:
    ready = SchemaState(migrated=True, fingerprint=fingerprint(seed))
    with database.reading() as connection:
        found = schema_state(connection)
    if found != ready:
        from roughdb.store.curation.upgrades import load_bundle  # loaded late: seldom needed
        from roughdb.store.tables.rows import emptied

        with database.writing() as connection:
            found = schema_state(connection)  # another process may have done it while we waited
            if not found.migrated:
                with emptied(connection):
                    migrate(connection)
            if found.fingerprint != ready.fingerprint:
                load_bundle(connection, seed)
    database.let_readers_pass_writers()
