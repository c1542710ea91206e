"""Finding a record to edit, and undoing a revision."""

from roughdb.api.framework.replies import Reply
from roughdb.problems import Problem
from roughdb.store.curation.curator import Curator
from roughdb.store.revisions import history
from roughdb.web.context import PageContext
from roughdb.web.forms.controls import Control
from roughdb.web.forms.record_text import record_text
from roughdb.web.pages.history import PAGE_ITEMS, collection_of, offset_of, revision_of
from roughdb.web.pages.session import Session, signed_in
from roughdb.web.rendering import page, redirect

_RECENT = 10


@signed_in
def desk(visit: PageContext, session: Session) -> Reply:
    latest = visit.catalogue.revision
    return page(
        visit,
        "desk",
        json="/v1/revisions?order=newest",
        session=session,
        recent=history.list_revisions(visit.store, 0, latest, newest_first=True, limit=_RECENT),
        clashes=history.open_clashes(visit.store),
    )


@signed_in
def collection(visit: PageContext, session: Session) -> Reply:
    name, q, offset = collection_of(visit), visit.parameters.get("q", ""), offset_of(visit)
    wanted = q.casefold().split()
    texts = map(record_text, visit.catalogue.records[name].values())
    found = [
        fields
        for fields in texts
        if all(word in " ".join(fields.values()).casefold() for word in wanted)
    ]
    return page(
        visit,
        "collection",
        json=visit.api_link(name),
        session=session,
        collection=name,
        q=q,
        found=found[offset : offset + PAGE_ITEMS],
        paging=(offset, PAGE_ITEMS, len(found)),
    )


@signed_in
def revert(visit: PageContext, session: Session) -> Reply:
    detail, problem = revision_of(visit), None
    reason = visit.form.get("reason")
    if visit.posted:
        try:
            outcome = Curator(visit.store, session.name).revert(detail.revision, reason)
        except Problem as refusal:
            problem = refusal
        else:
            if outcome.written:
                return redirect(f"/revisions/{outcome.revision}")
            problem = Problem("unchanged", "Its changes have been undone already.", status=409)
    control = Control("reason", "Reason for reverting", value=reason or "", required=True)
    return page(
        visit,
        "revision",
        json=f"/v1/revisions/{detail.revision}",
        status=problem.status if problem else 200,
        session=session,
        detail=detail,
        paging=(offset_of(visit), PAGE_ITEMS, detail.changed),
        form=control,
        problem=problem,
    )
