"""One request for a page: what it asks, in which units, and at which revision."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple
from urllib.parse import quote, urlencode

import litestar

from roughdb.api.framework.bodies import read_query
from roughdb.catalogue.records.jurisdictions import Jurisdiction
from roughdb.catalogue.snapshot import Catalogue
from roughdb.schema.requests import Request, read_request
from roughdb.store.store import Store
from roughdb.units.definitions import System

UNITS_COOKIE = "roughdb_units"
PLACE_COOKIE = "roughdb_jurisdiction"
SETTINGS = ("units", "revision")
# Collections whose records have a page of their own kind. Every record has one under /records.
_OWN_PAGES = ("materials", "sources", "test-programs", "jurisdictions")


class Session(NamedTuple):
    name: str
    form_key: str  # each form posts it back; another site can neither read nor compute it


class PageRequest(litestar.Request[Any, Any, Any]):
    # The guards fill these in.
    fields: Mapping[str, str] = {}  # the text that was posted, without the empty fields
    curator: Session

    @property
    def store(self) -> Store:
        store: Store = self.app.state.store
        return store

    @property
    def root(self) -> str:
        """The prefix that the site is served under."""
        return quote(self.scope.get("root_path", "").rstrip("/"))

    @property
    def here(self) -> str:
        return quote(self.scope["path"], errors="replace")

    @property
    def posted(self) -> bool:
        return self.method == "POST"

    @property
    def has_blanks(self) -> bool:
        """Whether the query has empty fields, as a form sends them."""
        return any(pair.endswith(b"=") for pair in self.scope["query_string"].split(b"&"))

    @cached_property
    def parameters(self) -> dict[str, str]:
        return read_query(self.scope["query_string"])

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
        if (remembered := self.cookies.get(UNITS_COOKIE)) in ("us", "si"):
            return "us" if remembered == "us" else "si"
        return "us" if self.headers.get("accept-language", "").startswith("en-US") else "si"

    @cached_property
    def place(self) -> Jurisdiction | None:
        """The remembered jurisdiction. An address that pins its revision says all that it means."""
        if self.settings.revision:
            return None
        return self.catalogue.jurisdictions.get(self.cookies.get(PLACE_COOKIE, ""))

    @property
    def place_field(self) -> dict[str, str]:
        """What a new form starts with."""
        return {"jurisdiction": self.place.id} if self.place else {}

    def address(self, path: str, /, **query: object) -> str:
        """An address on this site. Parameters that are None are left out."""
        given = urlencode({name: value for name, value in query.items() if value is not None})
        return f"{self.root}{path}?{given}" if given else self.root + path

    def link(self, path: str, /, **query: object) -> str:
        """Another page, at the revision and in the units that this one's URL names."""
        return self.address(path, **(self.settings.model_dump() | query))

    def record_link(self, collection: str, id: str, /, **query: object) -> str:
        under = "" if collection in _OWN_PAGES else "/records"
        return self.link(f"{under}/{collection}/{id}", **query)

    def api_link(self, path: str, /, **query: object) -> str:
        return self.link(f"/v1/{path}", **({"units": self.system} | query))

    def next_address(self, otherwise: str) -> str:
        """The `next` parameter, if it is an address on this site."""
        typed = quote(self.parameters.get("next", ""), safe="/?&=%+#:,")
        is_local = typed.startswith(f"{self.root}/") and not typed.startswith("//")
        return typed if is_local else self.address(otherwise)
