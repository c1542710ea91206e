"""The pages as a Litestar plugin, and how a page fails."""

from http import HTTPStatus
from typing import Any

from litestar import Request, Response, Router
from litestar.config.app import AppConfig
from litestar.datastructures import CacheControlHeader
from litestar.plugins import InitPlugin
from litestar.response import Redirect
from litestar.static_files import create_static_files_router

from roughdb import limits
from roughdb.api.framework.dispatch import as_problem, handle_exception
from roughdb.api.framework.replies import problem_reply
from roughdb.problems import Problem
from roughdb.store.store import Store
from roughdb.web.guards import read_own_form
from roughdb.web.pages import (
    calculators,
    dashboard,
    editor,
    files,
    history,
    jurisdictions,
    land_cover,
    materials,
    measurement,
    register,
    session,
    sources,
)
from roughdb.web.rendering import HEADERS, STATIC, page, template_config
from roughdb.web.request import PageRequest

CONTROLLERS = (
    materials.MaterialPages,
    sources.SourcePages,
    jurisdictions.JurisdictionPages,
    calculators.CalculatorPages,
    land_cover.LandCoverPages,
    files.FilePages,
    register.RegisterPages,
    history.HistoryPages,
    session.SessionPages,
    dashboard.DashboardPages,
    editor.EditorPages,
    measurement.MeasurementPages,
)
_FOR_PROGRAMS = ("/v1/", "/health/", "/openapi.json/")


class WebPages(InitPlugin):
    def __init__(self, store: Store) -> None:
        self.store = store

    def on_app_init(self, app_config: AppConfig) -> AppConfig:
        for_a_year = CacheControlHeader(max_age=365 * 24 * 3600, public=True)
        static = create_static_files_router("/static", [STATIC], cache_control=for_a_year)
        pages = Router(
            "/",
            route_handlers=[*CONTROLLERS, static],
            request_class=PageRequest,
            request_max_body_size=limits.JSON_BODY_BYTES,
            guards=[read_own_form],
            exception_handlers={Exception: _error_page},
        )
        app_config.route_handlers.append(pages)
        app_config.state.store = self.store
        app_config.template_config = template_config()
        app_config.exception_handlers[Exception] = _unrouted
        return app_config


def _unrouted(request: Request[Any, Any, Any], error: Exception) -> Response[Any]:
    """For the whole application: a browser gets a page, and a program gets the API's problem."""
    path = request.scope["path"].removeprefix(request.scope.get("root_path", ""))
    if f"{path}/".startswith(_FOR_PROGRAMS) or "text/html" not in request.headers.get("accept", ""):
        return handle_exception(request, error)
    return _error_page(request, error)


def _error_page(failed: Request[Any, Any, Any], error: Exception) -> Response[Any]:
    request, problem = PageRequest(failed.scope), as_problem(failed, error)
    if problem.status == 401 and not request.posted:
        wanted = f"{request.address(request.here)}?{request.url.query}".rstrip("?")
        return Redirect(request.address("/curator/sign-in", next=wanted), status_code=303)
    if problem.status == 404 and not isinstance(error, Problem):
        problem = Problem("not_found", "There is no page at this address.", status=404)
    request.parameters = {}  # the query may be what is at fault
    html = page(request, "error", problem=problem, heading=HTTPStatus(problem.status).phrase).body
    headers = HEADERS | (getattr(error, "headers", None) or {})
    if wait := problem_reply(problem).headers.get("retry-after"):
        headers["retry-after"] = wait
    return Response(html, status_code=problem.status, media_type="text/html", headers=headers)
