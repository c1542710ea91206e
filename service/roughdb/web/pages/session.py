"""Signing in. The cookie holds the token itself, so that no instance keeps a session and every
request asks the database whether the token still stands."""

import hmac
from collections.abc import Callable
from functools import wraps
from typing import NamedTuple

from roughdb.api.framework.replies import Reply
from roughdb.problems import Problem
from roughdb.web.context import PageContext, address, local_address
from roughdb.web.rendering import page, redirect

COOKIE = "roughdb_session"
_SIGN_IN = "/curator/sign-in"


class Session(NamedTuple):
    name: str
    form_key: str  # each form posts it back; another site can neither read nor compute it


def _cookie(visit: PageContext, token: str) -> str:
    https = "https" in (visit.scope["scheme"], visit.header(b"x-forwarded-proto"))
    flags = ("; Secure" if https else "") + ("" if token else "; Max-Age=0")
    return f"{COOKIE}={token}; Path=/curator; HttpOnly; SameSite=Strict{flags}"


def signed_in(view: Callable[[PageContext, Session], Reply]) -> Callable[[PageContext], Reply]:
    @wraps(view)
    def guarded(visit: PageContext) -> Reply:
        token = visit.cookie(COOKIE) or ""
        try:
            author = visit.store.authenticate(token)
        except Problem as problem:
            if problem.status != 401:
                raise
            if not visit.posted:
                return redirect(address(_SIGN_IN, {"next": address(visit.here, visit.parameters)}))
            detail = "You are not signed in, or your token was revoked. Nothing was changed."
            raise Problem("unauthorized", detail, status=401) from None
        key = hmac.new(token.encode(), b"curator form", "sha256").hexdigest()
        if visit.posted and not hmac.compare_digest(
            visit.form.get("form_key", "").encode(), key.encode()
        ):
            detail = "This form is not from your session. Open it again. Nothing was changed."
            raise Problem("forbidden", detail, status=403)
        return view(visit, Session(author.name, key))

    return guarded


def sign_in(visit: PageContext) -> Reply:
    problem = None
    if visit.posted:
        token = visit.form.get("token", "").strip()
        try:
            visit.store.authenticate(token or "none")
        except Problem as refusal:
            problem = refusal
        else:
            going_to = local_address(visit.parameters.get("next"), "/curator")
            return redirect(going_to, _cookie(visit, token))
    status = problem.status if problem else 200
    return page(visit, "sign_in", json=None, status=status, problem=problem)


def sign_out(visit: PageContext) -> Reply:
    return redirect(_SIGN_IN, _cookie(visit, ""))
