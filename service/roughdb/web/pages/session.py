"""What a browser remembers: the units, the jurisdiction, and a curator's token."""

from litestar import Controller
from litestar.datastructures import Cookie
from litestar.types import ASGIApp

from roughdb.problems import Problem
from roughdb.schema.requests import Request, read_request
from roughdb.web.guards import SESSION_COOKIE
from roughdb.web.rendering import form_route, page, page_route, redirect
from roughdb.web.request import PLACE_COOKIE, UNITS_COOKIE, PageRequest

_A_YEAR = 365 * 24 * 3600


class SessionPages(Controller):
    @page_route("/units/{system:str}")
    def switch_units(self, request: PageRequest) -> ASGIApp:
        system = read_request(Request, {"units": request.path_params["system"]}).units
        cookie = Cookie(UNITS_COOKIE, request.root or "/", system, _A_YEAR, httponly=True)
        return redirect(request.next_address("/"), cookie)

    @page_route("/place")
    def choose_place(self, request: PageRequest) -> ASGIApp:
        cookie = place_cookie(request, request.parameters.get("jurisdiction"))
        return redirect(request.next_address("/"), cookie)

    @form_route("/curator/sign-in")
    def sign_in(self, request: PageRequest) -> ASGIApp:
        if not request.posted:
            return page(request, "sign_in")
        token = request.fields.get("token", "").strip()
        try:
            request.store.authenticate(token or "none")
        except Problem as problem:
            return page(request, "sign_in", problem=problem)
        return redirect(request.next_address("/curator"), _session_cookie(request, token))

    @page_route("/curator/sign-out", http_method="POST")
    def sign_out(self, request: PageRequest) -> ASGIApp:
        return redirect(request.address("/curator/sign-in"), _session_cookie(request, ""))


def place_cookie(request: PageRequest, typed: str | None) -> Cookie:
    """With no jurisdiction, one that clears it."""
    id = request.catalogue.find_jurisdiction(typed).id if typed else ""
    return Cookie(PLACE_COOKIE, request.root or "/", id, _A_YEAR if id else 0, httponly=True)


def _session_cookie(request: PageRequest, token: str) -> Cookie:
    """With no token, one that clears it."""
    https = "https" in (request.scope["scheme"], request.headers.get("x-forwarded-proto"))
    path, age = request.address("/curator"), None if token else 0
    return Cookie(SESSION_COOKIE, path, token, age, secure=https, httponly=True, samesite="strict")
