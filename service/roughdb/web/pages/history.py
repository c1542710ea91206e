"""Any record with its history, and the revisions. Reading them needs no token."""

from pydantic import ConfigDict

from roughdb.api.framework.replies import Reply
from roughdb.catalogue.records import COLLECTIONS
from roughdb.problems import Problem, quoted
from roughdb.schema.fields import Whole
from roughdb.schema.requests import Fields, read_request
from roughdb.store.revisions import history
from roughdb.web.context import PageContext
from roughdb.web.forms.record_text import record_text
from roughdb.web.rendering import page

PAGE_ITEMS = 50


class Paging(Fields):
    model_config = ConfigDict(extra="ignore")

    offset: Whole = 0


def offset_of(visit: PageContext) -> int:
    return read_request(Paging, visit.parameters).offset


def collection_of(visit: PageContext) -> str:
    if (name := visit.path["collection"]) not in COLLECTIONS:
        raise Problem("not_found", f"There is no collection {quoted(name)}.", status=404)
    return name


def revision_of(visit: PageContext) -> history.RevisionDetail:
    typed = visit.path["number"]
    if not (typed.isascii() and typed.isdigit() and len(typed) < 10):
        raise history.no_such_revision(typed)
    return history.revision_detail(visit.store, int(typed))


def record(visit: PageContext) -> Reply:
    collection, catalogue = collection_of(visit), visit.catalogue
    entries = history.record_history(visit.store, collection, visit.path["id"], catalogue.revision)
    id = entries[0].id
    found = catalogue.records[collection].get(id)
    return page(
        visit,
        "record",
        json=visit.api_link(f"{collection}/{id}{'' if found else '/history'}"),
        collection=collection,
        id=id,
        record=found,
        fields=record_text(found) if found else {},
        errata=[erratum for erratum in catalogue.errata.values() if id in erratum.records],
        entries=entries[::-1],
    )


def revisions(visit: PageContext) -> Reply:
    total, offset = visit.catalogue.revision, offset_of(visit)
    items = history.list_revisions(
        visit.store, 0, total, newest_first=True, offset=offset, limit=PAGE_ITEMS
    )
    json = visit.api_link("revisions", order="newest")
    return page(visit, "revisions", json=json, items=items, paging=(offset, PAGE_ITEMS, total))


def revision(visit: PageContext) -> Reply:
    detail = revision_of(visit)
    return page(
        visit,
        "revision",
        json=f"/v1/revisions/{detail.revision}",
        detail=detail,
        paging=(offset_of(visit), PAGE_ITEMS, detail.changed),
        form=None,
    )
