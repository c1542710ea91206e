"""What a request must pass before a page sees it."""

import hmac
from typing import Any

from roughdb.api.framework.bodies import read_body
from roughdb.problems import Problem
from roughdb.web.request import Session
from roughdb.web.uploads.posted import posted_fields

SESSION_COOKIE = "roughdb_session"
READS_OWN_BODY = "reads_own_body"  # a route's option: an upload waits for a place in the pool


async def read_own_form(request: Any, handler: Any) -> None:
    """Read a posted form, unless another site sent it."""
    if not request.posted:
        return
    # Browsers send Sec-Fetch-Site only to https and localhost; elsewhere Origin has to tell.
    if site := request.headers.get("sec-fetch-site"):
        foreign = site not in ("same-origin", "none")
    else:
        origin = request.headers.get("origin")
        hosts = request.headers.get("host"), request.headers.get("x-forwarded-host")
        foreign = origin is not None and origin.partition("://")[2] not in hosts
    if foreign:
        detail = "This form was sent from another site, so it was not acted on."
        raise Problem("forbidden", detail, status=403)
    if not handler.opt.get(READS_OWN_BODY):
        limit = handler.resolve_request_max_body_size()
        request.fields = posted_fields(*await read_body(request.scope, request.receive, limit))


def require_curator(request: Any, _: object) -> None:
    """The cookie holds the token itself, so no instance keeps a session and revoking is instant."""
    token = request.cookies.get(SESSION_COOKIE, "")
    try:
        author = request.store.authenticate(token)
    except Problem as problem:
        if problem.status != 401:
            raise
        detail = "You are not signed in, or your token was revoked. Nothing was changed."
        raise Problem("unauthorized", detail, status=401) from None
    key = hmac.new(token.encode(), b"curator form", "sha256").hexdigest()
    sent = request.fields.get("form_key", "")
    if request.posted and not hmac.compare_digest(sent.encode(), key.encode()):
        detail = "This form is not from your session. Open it again. Nothing was changed."
        raise Problem("forbidden", detail, status=403)
    request.curator = Session(author.name, key)
