"""Any record with its history, and the revisions. Reading them needs no token."""

from typing import Any

from litestar import Controller
from litestar.types import ASGIApp
from pydantic import ConfigDict

from roughdb.catalogue.changes import RevisionDetail
from roughdb.catalogue.records import COLLECTIONS
from roughdb.problems import Problem, quoted
from roughdb.schema.fields import Whole
from roughdb.schema.requests import Fields, read_request
from roughdb.store.revisions import history
from roughdb.web.rendering import page, page_route
from roughdb.web.request import PageRequest

_PAGE_ITEMS = 50


class Paging(Fields):
    model_config = ConfigDict(extra="ignore")

    offset: Whole = 0


class HistoryPages(Controller):
    @page_route("/records/{collection:str}/{id:str}")
    def record(self, request: PageRequest) -> ASGIApp:
        collection, revision = collection_of(request), request.catalogue.revision
        id = request.path_params["id"]
        entries = history.record_history(request.store, collection, id, revision)
        return page(request, "record", collection=collection, id=entries[0].id, entries=entries)

    @page_route("/revisions")
    def revisions(self, request: PageRequest) -> ASGIApp:
        paging = paging_of(request)
        items = history.list_revisions(
            request.store, 0, request.catalogue.revision, newest_first=True, **paging
        )
        return page(request, "revisions", items=items, **paging)

    @page_route("/revisions/{number:str}")
    def revision(self, request: PageRequest) -> ASGIApp:
        return page(request, "revision", detail=revision_of(request), **paging_of(request))


def paging_of(request: PageRequest) -> dict[str, Any]:
    return {"offset": read_request(Paging, request.parameters).offset, "limit": _PAGE_ITEMS}


def collection_of(request: PageRequest) -> str:
    name: str = request.path_params["collection"]
    if name not in COLLECTIONS:
        raise Problem("not_found", f"There is no collection {quoted(name)}.", status=404)
    return name


def revision_of(request: PageRequest) -> RevisionDetail:
    typed = request.path_params["number"]
    if not (typed.isascii() and typed.isdigit() and len(typed) < 10):
        raise history.no_such_revision(typed)
    return history.revision_detail(request.store, int(typed))
