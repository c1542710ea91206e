"""Finding a record to edit, and undoing a revision."""

from litestar import Controller
from litestar.types import ASGIApp

from roughdb.problems import Problem
from roughdb.store.curation.curator import Curator
from roughdb.store.revisions import history
from roughdb.web.forms.controls import Control
from roughdb.web.forms.record_text import record_text
from roughdb.web.guards import require_curator
from roughdb.web.pages.history import collection_of, paging_of, revision_of
from roughdb.web.rendering import form_route, page, page_route, redirect
from roughdb.web.request import PageRequest

_RECENT = 10


class DashboardPages(Controller):
    path = "/curator"
    guards = (require_curator,)

    @page_route()
    def dashboard(self, request: PageRequest) -> ASGIApp:
        store, latest = request.store, request.catalogue.revision
        recent = history.list_revisions(store, 0, latest, newest_first=True, limit=_RECENT)
        return page(request, "dashboard", recent=recent, clashes=history.open_clashes(store))

    @page_route("/{collection:str}")
    def collection(self, request: PageRequest) -> ASGIApp:
        name, q = collection_of(request), request.parameters.get("q", "")
        found = [
            fields
            for fields in map(record_text, request.catalogue.records[name].values())
            if all(word in " ".join(fields.values()).casefold() for word in q.casefold().split())
        ]
        return page(request, "collection", collection=name, q=q, found=found, **paging_of(request))

    @form_route("/revisions/{number:str}")
    def revert(self, request: PageRequest) -> ASGIApp:
        detail, problem, reason = revision_of(request), None, request.fields.get("reason")
        if request.posted:
            curator = Curator(request.store, request.curator.name)
            try:
                if (outcome := curator.revert(detail.revision, reason)).written:
                    return redirect(request.address(f"/revisions/{outcome.revision}"))
                problem = Problem("unchanged", "Its changes have been undone already.", status=409)
            except Problem as refusal:
                problem = refusal
        form = Control("reason", "Reason for reverting", value=reason or "", required=True)
        paging = paging_of(request)
        return page(request, "revision", detail=detail, form=form, problem=problem, **paging)
