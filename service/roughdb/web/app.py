"""The pages' routes, and how a page fails."""

from collections.abc import Callable
from http import HTTPStatus
from typing import Any

import anyio
from litestar import Request, Response, Router
from litestar.datastructures import CacheControlHeader
from litestar.handlers import HTTPRouteHandler
from litestar.static_files import create_static_files_router
from litestar.types import ASGIApp, Method

from roughdb import limits
from roughdb.api.framework.bodies import read_body, read_query
from roughdb.api.framework.dispatch import as_problem, handle_exception
from roughdb.api.framework.replies import Reply
from roughdb.problems import Problem
from roughdb.store.store import Store
from roughdb.web.context import PageContext
from roughdb.web.pages import (
    calculators,
    dashboard,
    editor,
    files,
    history,
    materials,
    session,
    sources,
)
from roughdb.web.rendering import STATIC, page
from roughdb.web.unit_switch import switch_units

View = Callable[[PageContext], Reply]

_READ: list[Method] = ["GET"]
_BOTH: list[Method] = ["GET", "POST"]
PAGES: list[tuple[str, list[Method], View]] = [
    ("/", _READ, materials.home),
    ("/materials", _READ, materials.home),
    ("/materials/{id:str}", _READ, materials.material_page),
    ("/sources", _READ, sources.sources),
    ("/sources/{id:str}", _READ, sources.source),
    ("/test-programs", _READ, sources.programs),
    ("/test-programs/{id:str}", _READ, sources.program),
    ("/errata", _READ, sources.errata),
    ("/timeline", _READ, sources.timeline),
    ("/calc", _READ, calculators.index),
    ("/calc/{name:str}", _READ, calculators.calculator),
    ("/calc/{name:str}/sheet", _READ, calculators.sheet),
    ("/calc/{name:str}/json", _READ, calculators.answer_json),
    ("/calc/{name:str}/csv", _READ, calculators.answer_csv),
    ("/files", _BOTH, files.files),
    ("/files/{name:str}", _READ, files.template),
    ("/units/{system:str}", _READ, switch_units),
    ("/records/{collection:str}/{id:str}", _READ, history.record),
    ("/revisions", _READ, history.revisions),
    ("/revisions/{number:str}", _READ, history.revision),
    ("/curator/sign-in", _BOTH, session.sign_in),
    ("/curator/sign-out", ["POST"], session.sign_out),
    ("/curator", _READ, dashboard.desk),
    ("/curator/revisions/{number:str}", _BOTH, dashboard.revert),
    ("/curator/add/{collection:str}", _BOTH, editor.editor),
    ("/curator/{collection:str}", _READ, dashboard.collection),
    ("/curator/{collection:str}/{id:str}", _BOTH, editor.editor),
]
_FOR_PROGRAMS = ("/v1/", "/health/", "/openapi.json/")


def web_routes(store: Store) -> Router:
    for_a_year = CacheControlHeader(max_age=365 * 24 * 3600, public=True)
    static = create_static_files_router("/static", [STATIC], cache_control=for_a_year)
    return Router(
        "/",
        route_handlers=[*(_handler(store, *route) for route in PAGES), static],
        exception_handlers={Exception: lambda request, error: _failure(store, request, error)},
    )


def _handler(store: Store, path: str, methods: list[Method], view: View) -> HTTPRouteHandler:
    largest = limits.FILE_BODY_BYTES if view is files.files else limits.JSON_BODY_BYTES

    async def answer(request: Request[Any, Any, Any]) -> ASGIApp:
        visit = PageContext(store, request.scope, read_query(request.scope["query_string"]))
        if visit.posted:
            _refuse_cross_site(visit)
            visit.body, visit.uploads = await read_body(request.scope, request.receive, largest)
        # Any page may need the database, an old revision or a long table.
        return await anyio.to_thread.run_sync(view, visit)

    return HTTPRouteHandler(
        path, http_method=methods, name=path, status_code=200, request_max_body_size=largest
    )(answer)


def _refuse_cross_site(visit: PageContext) -> None:
    """Browsers send Sec-Fetch-Site only to https and localhost; elsewhere Origin has to tell."""
    if site := visit.header(b"sec-fetch-site"):
        foreign = site not in ("same-origin", "none")
    else:
        origin = visit.header(b"origin")
        hosts = visit.header(b"host"), visit.header(b"x-forwarded-host")
        foreign = origin is not None and origin.partition("://")[2] not in hosts
    if foreign:
        detail = "This form was sent from another site, so it was not acted on."
        raise Problem("forbidden", detail, status=403)


def unrouted(store: Store, request: Request[Any, Any, Any], error: Exception) -> Response[bytes]:
    """For the whole application: a browser gets a page, and a program gets the API's problem."""
    for_programs = f"{request.scope['path']}/".startswith(_FOR_PROGRAMS)
    if for_programs or "text/html" not in request.headers.get("accept", ""):
        return handle_exception(request, error)
    return _failure(store, request, error)


def _failure(store: Store, request: Request[Any, Any, Any], error: Exception) -> Response[bytes]:
    problem = as_problem(request, error)
    if problem.status == 404 and not isinstance(error, Problem):
        problem = Problem("not_found", "There is no page at this address.", status=404)
    # Without the query, which may be what is at fault.
    reply = page(
        PageContext(store, request.scope),
        "error",
        json=None,
        status=problem.status,
        problem=problem,
        heading=HTTPStatus(problem.status).phrase,
    )
    headers = {**reply.headers, **(getattr(error, "headers", None) or {})}
    return Response(reply.body, status_code=reply.status, media_type="text/html", headers=headers)
