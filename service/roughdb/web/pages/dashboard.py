"""Finding a record to edit, and undoing a revision."""

from litestar import Controller
from litestar.types import ASGIApp

from roughdb.problems import Problem
from roughdb.store.curation.curator import Curator
from roughdb.store.revisions import history
from roughdb.web.forms.controls import Control
from roughdb.web.forms.record_text import record_text
from roughdb.web.guards import require_curator
from roughdb.web.pages.history import PAGE_ITEMS, collection_of, offset_of, revision_of
from roughdb.web.rendering import form_route, page, page_route, redirect
from roughdb.web.request import PageRequest

_RECENT = 10


class DashboardPages(Controller):
    path = "/curator"
    guards = (require_curator,)

    @page_route()
    def dashboard(self, request: PageRequest) -> ASGIApp:
        latest = request.catalogue.revision
        return page(
            request,
            "dashboard",
            json=request.address("/v1/revisions", order="newest"),
            recent=history.list_revisions(
                request.store, 0, latest, newest_first=True, limit=_RECENT
            ),
            clashes=history.open_clashes(request.store),
        )

    @page_route("/{collection:str}")
    def collection(self, request: PageRequest) -> ASGIApp:
        name, q, offset = (
            collection_of(request),
            request.parameters.get("q", ""),
            offset_of(request),
        )
        wanted = q.casefold().split()
        texts = map(record_text, request.catalogue.records[name].values())
        found = [
            fields
            for fields in texts
            if all(word in " ".join(fields.values()).casefold() for word in wanted)
        ]
        return page(
            request,
            "collection",
            json=request.api_link(name),
            collection=name,
            q=q,
            found=found[offset : offset + PAGE_ITEMS],
            paging=(offset, PAGE_ITEMS, len(found)),
        )

    @form_route("/revisions/{number:str}")
    def revert(self, request: PageRequest) -> ASGIApp:
        detail, problem = revision_of(request), None
        reason = request.fields.get("reason")
        if request.posted:
            try:
                outcome = Curator(request.store, request.curator.name).revert(
                    detail.revision, reason
                )
            except Problem as refusal:
                problem = refusal
            else:
                if outcome.written:
                    return redirect(request.address(f"/revisions/{outcome.revision}"))
                problem = Problem("unchanged", "Its changes have been undone already.", status=409)
        control = Control("reason", "Reason for reverting", value=reason or "", required=True)
        return page(
            request,
            "revision",
            json=request.address(f"/v1/revisions/{detail.revision}"),
            detail=detail,
            paging=(offset_of(request), PAGE_ITEMS, detail.changed),
            form=control,
            problem=problem,
        )
