"""What a request must pass before a page sees it."""

import hmac
from typing import Any

from roughdb.api.framework.bodies import read_body, read_query
from roughdb.problems import Problem
from roughdb.web.request import Session

SESSION_COOKIE = "roughdb_session"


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
    limit = handler.resolve_request_max_body_size()
    body, request.uploads = await read_body(request.scope, request.receive, limit)
    parts = {n: p.content.decode() for n, p in request.uploads.items() if p.filename is None}
    typed = (parts or read_query(body)).items()
    request.fields = {name: text.replace("\r\n", "\n") for name, text in typed if text.strip()}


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
