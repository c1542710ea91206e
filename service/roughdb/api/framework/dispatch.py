"""Turning the Operations at one path into a Litestar handler."""

import logging
import re
from collections.abc import Callable, Sequence
from functools import cache, partial
from http import HTTPStatus
from typing import Any, cast

from anyio.to_thread import run_sync
from litestar import Litestar, Request, Response
from litestar.exceptions import HTTPException
from litestar.handlers import HTTPRouteHandler
from litestar.types import ASGIApp, Receive, Scope, Send
from pydantic import BaseModel

from roughdb import limits
from roughdb.api.framework.bodies import declared_length, read_bytes, read_query
from roughdb.api.framework.file_jobs import run_file_job
from roughdb.api.framework.middleware import path_for_log
from roughdb.api.framework.operations import Call, Operation, Upload
from roughdb.api.framework.replies import ANY_ORIGIN, PROBLEM, Reply, header, problem_reply
from roughdb.problems import Problem, quoted
from roughdb.schema.requests import read_request
from roughdb.store.store import Store
from roughdb.store.tokens import Author

logger = logging.getLogger("roughdb")

# Set in the scope by a caller inside this process, who holds the database and needs no token.
LOCAL_AUTHOR = "roughdb.author"
# A longer request may hold a long section, whose solving should not hold up other requests.
_QUICK_BYTES = 1024
_JOB_BYTES = 100_000  # some two thousand readings, which take longer than a request should wait
_SCOPE_FOR_JOBS = ("path", "path_params", "root_path", "query_string", "headers")


class Endpoint:
    """The ASGI application of the Operations at one path."""

    def __init__(
        self, operations: Sequence[Operation], store: Store, run_by_name: Callable[..., Reply]
    ) -> None:
        """`run_by_name` is `run_operation` for an Operation's name, which pickles as it cannot."""
        self.path, self._name = operations[0].path, operations[0].name
        self._store, self._run_by_name = store, run_by_name
        self._by_method: dict[Any, Operation] = {each.method: each for each in operations}
        if "GET" in self._by_method:
            self._by_method["HEAD"] = self._by_method["GET"]
        self._is_public = not any(operation.role for operation in operations)
        self._preflight = _preflight(list(self._by_method))

    @property
    def direct_methods(self) -> list[str]:
        """The methods that need nothing of Litestar: no path parameter, form or job pool."""
        return [
            method
            for method, operation in self._by_method.items()
            if "{" not in self.path and not operation.takes_files and not operation.may_be_large
        ]

    def handler(self) -> HTTPRouteHandler:
        # With no parameters, so that Litestar does not parse and check what we read ourselves.
        async def handler() -> ASGIApp:
            return self.answer

        methods = list(self._by_method)
        return HTTPRouteHandler(
            re.sub(r"\{(\w+)\}", r"{\1:str}", self.path),
            http_method=[*methods, "OPTIONS"] if self._is_public else methods,
            name=self._name,
            status_code=200,  # each Reply carries its own
            request_max_body_size=limits.FILE_BODY_BYTES,  # of a form; `read_bytes` has its own
        )(handler)

    async def answer(self, scope: Scope, receive: Receive, send: Send) -> None:
        operation = self._by_method.get(scope.get("method"))
        try:
            reply = await self._reply(operation, scope, receive) if operation else self._preflight
        except Exception as error:
            reply = problem_reply(as_problem(Request(scope), error))
        if self._is_public:
            reply.headers = {**reply.headers, **ANY_ORIGIN}
        await reply(scope, receive, send)

    async def _reply(self, operation: Operation, scope: Scope, receive: Receive) -> Reply:
        role, store = operation.role, self._store
        author = await run_sync(_authorize, store, scope, role) if role else None
        if operation.takes_files or (operation.may_be_large and _has_long_body(scope)):
            plain = {key: value for key, value in scope.items() if key in _SCOPE_FOR_JOBS}
            job = partial(self._run_by_name, operation.name, cast(Scope, plain), author)
            return await run_file_job(scope, receive, job)
        body, query_string = b"", scope["query_string"]
        if operation.method != "GET":
            body = await read_bytes(scope, receive, limits.JSON_BODY_BYTES)
        # An old revision may have to be fetched from the database.
        pinned = b"revision" in query_string or b"revision" in body
        if role or operation.blocking or pinned or len(body) + len(query_string) > _QUICK_BYTES:
            return await run_sync(run_operation, operation, scope, author, store, body, {})
        return run_operation(operation, scope, author, store, body, {})


def _has_long_body(scope: Scope) -> bool:
    return not 0 <= declared_length(scope) <= _JOB_BYTES


def with_direct_routes(app: Litestar) -> ASGIApp:
    """Answer the fixed paths without Litestar's router, which costs as much as a query does."""
    direct = {
        (method, endpoint.path): endpoint.answer
        for endpoint in app.state.endpoints
        for method in endpoint.direct_methods
    }

    async def routed(scope: Scope, receive: Receive, send: Send) -> None:
        path = scope.get("path", "").removeprefix(scope.get("root_path", ""))
        if answer := direct.get((scope.get("method"), path)):
            scope["path"] = path  # as the router leaves it
            await answer(scope, receive, send)
        else:
            await app(scope, receive, send)

    return routed


def run_operation(
    operation: Operation,
    scope: Scope,
    author: Author | None,
    store: Store,
    body: bytes,
    uploads: dict[str, Upload],
) -> Reply:
    parameters = read_query(scope["query_string"])
    query = read_request(operation.query, parameters) if parameters else _no_query(operation.query)
    return operation.handle(Call(store, scope, query, parameters, body, uploads, author))


@cache
def _no_query(model: type[BaseModel]) -> BaseModel:
    return read_request(model, {})


def _preflight(methods: Sequence[str]) -> Reply:
    """A constant, so it needs none of the parsing that Litestar's CORS middleware does."""
    allowed = {
        "allow": ", ".join([*methods, "OPTIONS"]),
        "access-control-allow-methods": ", ".join(methods),
        "access-control-allow-headers": "content-type, if-none-match",
        "access-control-max-age": "86400",
    }
    return Reply(status=204, headers=allowed)


def _authorize(store: Store, scope: Scope, role: str) -> Author:
    author: Author | None = dict[str, Any](scope).get(LOCAL_AUTHOR)
    if author is None:
        scheme, _, token = (header(scope, b"authorization") or "").partition(" ")
        author = store.authenticate(token.strip() if scheme.lower() == "bearer" else None)
    if role == "admin" and author.role != "admin":
        raise Problem("forbidden", "This needs a token with the admin role.", status=403)
    return author


def as_problem(request: Request[Any, Any, Any], error: Exception) -> Problem:
    """Any exception as a Problem. One that is our own fault is logged with its traceback."""
    if isinstance(error, Problem):
        return error
    if isinstance(error, HTTPException) and (status := error.status_code) < 500:
        path = quoted(request.scope["path"])
        advice = f"The routes are listed at {request.scope.get('root_path', '')}/docs."
        detail = {
            404: f"There is nothing at {path}. {advice}",
            405: f"{path} does not take {request.method}. {advice}",
        }.get(status, error.detail)
        return Problem(HTTPStatus(status).name.lower(), detail, status=status)
    logger.error("%s %s failed", request.method, path_for_log(request.scope), exc_info=error)
    return Problem("internal_error", "roughdb failed. The server's log says why.", status=500)


def handle_exception(request: Request[Any, Any, Any], error: Exception) -> Response[bytes]:
    headers = ANY_ORIGIN | (getattr(error, "headers", None) or {})
    reply = problem_reply(as_problem(request, error), headers)
    return Response(reply.body, status_code=reply.status, media_type=PROBLEM, headers=reply.headers)
