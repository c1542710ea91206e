"""The client's view of the catalogue: its collections and its history."""

from collections.abc import Iterator
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar
from urllib.parse import quote

import httpx

from roughdb.catalogue.changes import HistoryEntry, Outcome, Revision, RevisionDetail
from roughdb.catalogue.records import COLLECTIONS, Record
from roughdb.client.connection import Connection, parsed, without_format

R = TypeVar("R", bound=Record)


class Versioned(NamedTuple, Generic[R]):
    """A record with the ETag that an edit of it must give."""

    record: R
    etag: str
    revision: int


class Collection(Generic[R]):
    """One collection. Call it for its records; its methods read and edit one of them."""

    def __init__(self, connection: Connection, name: str, model: type[R]) -> None:
        self._connection, self._name, self._model = connection, name, model

    def __call__(self, **filters: Any) -> Iterator[R]:
        """Every record that passes the filters, fetched a page at a time."""
        return self._connection._pages(self._model, f"/v1/{self._name}", filters)

    def get(self, id: str, **query: Any) -> R:
        return self.read(id, **query).record

    def read(self, id: str, **query: Any) -> Versioned[R]:
        path = f"/v1/{self._path(id)}"
        return self._versioned(self._connection._send("GET", path, without_format(query)))

    def history(self, id: str, **query: Any) -> Iterator[HistoryEntry]:
        return self._connection._pages(HistoryEntry, f"/v1/{self._path(id)}/history", query)

    def create(self, *, reason: str, **fields: Any) -> Versioned[R]:
        path, body = f"/v1/admin/{self._name}", {**fields, "reason": reason}
        return self._versioned(self._connection._send_json("POST", path, body))

    def update(self, id: str, /, *, etag: str, reason: str, **fields: Any) -> Versioned[R]:
        """Change the fields given; None clears one. Refused if the record changed since `etag`."""
        path, body = f"/v1/admin/{self._path(id)}", {**fields, "reason": reason}
        return self._versioned(self._connection._send_json("PATCH", path, body, etag))

    def delete(self, id: str, *, etag: str, reason: str) -> Outcome:
        path, headers = f"/v1/admin/{self._path(id)}", {"If-Match": etag}
        response = self._connection._send("DELETE", path, {"reason": reason}, headers=headers)
        return parsed(Outcome, response.json())

    def _path(self, id: str) -> str:
        return f"{self._name}/{quote(id, safe='')}"

    def _versioned(self, response: httpx.Response) -> Versioned[R]:
        data = response.json()
        return Versioned(parsed(self._model, data), response.headers["etag"], data["revision"])


class CatalogueClient(Connection):
    def collection(self, model: type[R]) -> Collection[R]:
        """A collection by its type of record: `collection(Source)` is `sources`, but typed."""
        return Collection(self, next(n for n, each in COLLECTIONS.items() if each is model), model)

    def revisions(self, since: int = 0, **query: Any) -> Iterator[Revision]:
        return self._pages(Revision, "/v1/revisions", {"since": since, **query})

    def revision(self, number: int, **query: Any) -> RevisionDetail:
        return parsed(RevisionDetail, self._send("GET", f"/v1/revisions/{number}", query).json())

    def export(self, revision: int | None = None) -> bytes:
        """The catalogue as a zip of CSV files."""
        return self._send("GET", "/v1/export", {"revision": revision}).content

    def health(self) -> dict[str, Any]:
        return dict(self._send("GET", "/health").json())


for _name, _model in COLLECTIONS.items():
    _getter = partial(CatalogueClient.collection, model=_model)
    setattr(CatalogueClient, _name.replace("-", "_"), property(_getter, doc=_model.__doc__))
