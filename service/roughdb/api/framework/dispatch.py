"""Turning an Operation into a Litestar handler."""

import logging
import re
from functools import cache, partial
from http import HTTPStatus
from typing import Any

from anyio.to_thread import run_sync
from litestar import Request, Response
from litestar.exceptions import HTTPException
from litestar.handlers import HTTPRouteHandler
from litestar.types import ASGIApp, Receive, Scope, Send

from roughdb import limits
from roughdb.api.framework.bodies import read_body, read_query
from roughdb.api.framework.operations import Call, Operation, Upload
from roughdb.api.framework.replies import ANY_ORIGIN, PROBLEM, Reply, header, problem_reply
from roughdb.problems import Problem, quoted
from roughdb.schema.requests import read_request
from roughdb.store.store import Store
from roughdb.store.tokens import Author

logger = logging.getLogger("roughdb")

# Set in the scope by a caller inside this process, who holds the database and needs no token.
LOCAL_AUTHOR = "roughdb.author"
# A longer body may hold a long section, whose solving should not hold up other requests.
_QUICK_BODY_BYTES = 1024


def handler_for(operation: Operation, store: Store) -> HTTPRouteHandler:
    always_in_thread = operation.blocking or operation.role is not None
    body_limit = limits.FILE_BODY_BYTES if operation.takes_files else limits.JSON_BODY_BYTES
    no_query = cache(partial(read_request, operation.query, {}))
    # Constant, so it needs none of the parsing that Litestar's CORS middleware does each request.
    allowed = {
        "allow": f"{operation.method}, OPTIONS",
        "access-control-allow-methods": operation.method,
        "access-control-allow-headers": "content-type, if-none-match",
        "access-control-max-age": "86400",
    }
    preflight = Reply(status=204, headers=ANY_ORIGIN | allowed)

    def run(scope: Scope, body: bytes, uploads: dict[str, Upload], author: Author | None) -> Reply:
        parameters = read_query(scope["query_string"])
        query = read_request(operation.query, parameters) if parameters else no_query()
        return operation.handle(Call(store, scope, query, parameters, body, uploads, author))

    async def answer(scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") == "OPTIONS":
            await preflight(scope, receive, send)
            return
        author, body = None, b""
        uploads: dict[str, Upload] = {}
        try:
            if operation.role:
                author = await run_sync(_authorize, store, scope, operation.role)
            if operation.method != "GET":
                body, uploads = await read_body(scope, receive, body_limit)
            # An old revision may have to be fetched from the database.
            pinned = b"revision" in scope["query_string"] or b"revision" in body
            if always_in_thread or pinned or len(body) > _QUICK_BODY_BYTES:
                reply = await run_sync(run, scope, body, uploads, author)
            else:
                reply = run(scope, body, uploads, author)
        except Problem as problem:
            reply = problem_reply(problem)
        if not operation.role:
            reply.headers = {**reply.headers, **ANY_ORIGIN}
        await reply(scope, receive, send)

    # With no parameters, so that Litestar does not parse and check what `answer` reads itself.
    async def handler() -> ASGIApp:
        return answer

    return HTTPRouteHandler(
        re.sub(r"\{(\w+)\}", r"{\1:str}", operation.path),
        http_method=[operation.method] if operation.role else [operation.method, "OPTIONS"],
        name=operation.name,
        status_code=200,  # each Reply carries its own
        request_max_body_size=body_limit,
    )(handler)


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
        detail = {
            404: f"There is nothing at {path}. The routes are listed at /docs.",
            405: f"{path} does not take {request.method}. The routes are listed at /docs.",
        }.get(status, error.detail)
        return Problem(HTTPStatus(status).name.lower(), detail, status=status)
    # The path alone: headers and queries can hold tokens.
    logger.error("%s %s failed", request.method, quoted(request.scope["path"]), exc_info=error)
    return Problem("internal_error", "roughdb failed. The server's log says why.", status=500)


def handle_exception(request: Request[Any, Any, Any], error: Exception) -> Response[bytes]:
    headers = ANY_ORIGIN | (getattr(error, "headers", None) or {})
    reply = problem_reply(as_problem(request, error), headers)
    return Response(reply.body, status_code=reply.status, media_type=PROBLEM, headers=reply.headers)
