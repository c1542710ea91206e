"""One request for a page: what it asks, in which units, and at which revision."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from urllib.parse import quote, urlencode

from litestar.connection import ASGIConnection
from litestar.types import Scope

from roughdb.api.framework.bodies import read_query
from roughdb.api.framework.operations import Upload, header
from roughdb.catalogue.snapshot import Catalogue
from roughdb.schema.requests import Request, read_request
from roughdb.store.store import Store
from roughdb.units.definitions import System

UNITS_COOKIE = "roughdb_units"
SETTINGS = ("units", "revision")
# Collections whose records have a page of their own kind. Every record has one under /records.
_OWN_PAGES = ("materials", "sources", "test-programs")


def address(path: str, query: Mapping[str, object]) -> str:
    """
    >>> address("/calc/size", {"flow": "3 cfs", "n": None})
    '/calc/size?flow=3+cfs'
    """
    given = urlencode({name: value for name, value in query.items() if value is not None})
    return f"{path}?{given}" if given else path


def local_address(typed: str | None, otherwise: str) -> str:
    """Where to go next, if that is on this site.

    >>> local_address("/errata", "/"), local_address("//example.org", "/")
    ('/errata', '/')
    """
    escaped = quote(typed or "", safe="/?&=%+#:,")
    return escaped if escaped.startswith("/") and not escaped.startswith("//") else otherwise


@dataclass
class PageContext:
    store: Store
    scope: Scope
    parameters: dict[str, str] = field(default_factory=dict)
    body: bytes = b""
    uploads: Mapping[str, Upload] = field(default_factory=dict)

    @property
    def path(self) -> Mapping[str, str]:
        return self.scope["path_params"]

    @property
    def here(self) -> str:
        return quote(self.scope["path"], errors="replace")

    @property
    def posted(self) -> bool:
        return self.scope.get("method") == "POST"

    @property
    def has_blanks(self) -> bool:
        """Whether the query has empty fields, as a form sends them."""
        return any(pair.endswith(b"=") for pair in self.scope["query_string"].split(b"&"))

    def header(self, name: bytes) -> str | None:
        return header(self.scope, name)

    def cookie(self, name: str) -> str | None:
        return ASGIConnection[Any, Any, Any, Any](self.scope).cookies.get(name)

    @cached_property
    def form(self) -> dict[str, str]:
        """The text fields that were posted, without the empty ones."""
        parts = {n: p.content.decode() for n, p in self.uploads.items() if p.filename is None}
        typed = parts or read_query(self.body)
        return {name: text.replace("\r\n", "\n") for name, text in typed.items() if text.strip()}

    @cached_property
    def settings(self) -> Request:
        given = {name: self.parameters[name] for name in SETTINGS if name in self.parameters}
        return read_request(Request, given)

    @cached_property
    def catalogue(self) -> Catalogue:
        return self.store.catalogue(self.settings.revision)

    @cached_property
    def system(self) -> System:
        """The units to show. Never those to read a bare number in: only the URL says that."""
        if self.settings.units:
            return self.settings.units
        if (remembered := self.cookie(UNITS_COOKIE)) in ("us", "si"):
            return "us" if remembered == "us" else "si"
        return "us" if (self.header(b"accept-language") or "").startswith("en-US") else "si"

    def link(self, path: str, /, **query: object) -> str:
        """Another page, at the revision and in the units that this one's URL names."""
        settings = self.settings
        return address(path, {"units": settings.units, "revision": settings.revision} | query)

    def record_link(self, collection: str, id: str, /, **query: object) -> str:
        root = "" if collection in _OWN_PAGES else "/records"
        return self.link(f"{root}/{collection}/{id}", **query)

    def api_link(self, path: str, /, **query: object) -> str:
        settings = {"units": self.system, "revision": self.settings.revision}
        return address(f"/v1/{path}", settings | query)
