"""Any record with its history, and the revisions. Reading them needs no token."""

from litestar import Controller
from litestar.types import ASGIApp
from pydantic import ConfigDict

from roughdb.catalogue.changes import RevisionDetail
from roughdb.catalogue.records import COLLECTIONS
from roughdb.problems import Problem, quoted
from roughdb.schema.fields import Whole
from roughdb.schema.requests import Fields, read_request
from roughdb.store.revisions import history
from roughdb.web.forms.record_text import record_text
from roughdb.web.rendering import page, page_route
from roughdb.web.request import PageRequest

PAGE_ITEMS = 50


class Paging(Fields):
    model_config = ConfigDict(extra="ignore")

    offset: Whole = 0


class HistoryPages(Controller):
    @page_route("/records/{collection:str}/{id:str}")
    def record(self, request: PageRequest) -> ASGIApp:
        collection, catalogue = collection_of(request), request.catalogue
        entries = history.record_history(
            request.store, collection, request.path_params["id"], catalogue.revision
        )
        id = entries[0].id
        found = catalogue.records[collection].get(id)
        return page(
            request,
            "record",
            json=request.api_link(f"{collection}/{id}{'' if found else '/history'}"),
            collection=collection,
            id=id,
            record=found,
            fields=record_text(found) if found else {},
            errata=[erratum for erratum in catalogue.errata.values() if id in erratum.records],
            entries=entries[::-1],
        )

    @page_route("/revisions")
    def revisions(self, request: PageRequest) -> ASGIApp:
        total, offset = request.catalogue.revision, offset_of(request)
        items = history.list_revisions(
            request.store, 0, total, newest_first=True, offset=offset, limit=PAGE_ITEMS
        )
        json = request.api_link("revisions", order="newest")
        return page(
            request, "revisions", json=json, items=items, paging=(offset, PAGE_ITEMS, total)
        )

    @page_route("/revisions/{number:str}")
    def revision(self, request: PageRequest) -> ASGIApp:
        detail = revision_of(request)
        return page(
            request,
            "revision",
            json=request.address(f"/v1/revisions/{detail.revision}"),
            detail=detail,
            paging=(offset_of(request), PAGE_ITEMS, detail.changed),
            form=None,
        )


def offset_of(request: PageRequest) -> int:
    return read_request(Paging, request.parameters).offset


def collection_of(request: PageRequest) -> str:
    if (name := request.path_params["collection"]) not in COLLECTIONS:
        raise Problem("not_found", f"There is no collection {quoted(name)}.", status=404)
    return name


def revision_of(request: PageRequest) -> RevisionDetail:
    typed = request.path_params["number"]
    if not (typed.isascii() and typed.isdigit() and len(typed) < 10):
        raise history.no_such_revision(typed)
    return history.revision_detail(request.store, int(typed))
