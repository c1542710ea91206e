"""What a route sends back, and the one place where a Problem becomes HTTP."""

import asyncio
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from http import HTTPStatus

from litestar.types import Receive, Scope, Send

from roughdb import __version__
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem
from roughdb.schema.answers import Output, encode_json

JSON = "application/json"
PROBLEM = "application/problem+json"
CSV = "text/csv; charset=utf-8"
TEXT = "text/plain; charset=utf-8"
ZIP = "application/zip"
BYTES = "application/octet-stream"  # the one type of file that every client generator knows
# Any site may read and calculate, but none may curate: no route with a role sends these.
ANY_ORIGIN = {"access-control-allow-origin": "*", "access-control-expose-headers": "*"}
# JSON schemas for an Operation's `accepts` and `answers`.
ANY_TEXT = {"type": "string"}
ANY_FILE = {"type": "string", "format": "binary"}
_PIECE_BYTES = 1024 * 1024
_HEADERS_BY_STATUS = {
    401: {"www-authenticate": "Bearer"},
    429: {"retry-after": "5"},
    503: {"retry-after": "1"},
}


def header(scope: Scope, name: bytes) -> str | None:
    """A request header, by its lower-case name."""
    for key, value in scope["headers"]:
        if key == name:
            return value.decode("latin-1")
    return None


@dataclass(slots=True)
class Reply:
    body: bytes = b""
    media_type: str | None = JSON
    status: int = 200
    headers: Mapping[str, str] = field(default_factory=dict)  # never a user's text
    etag: str | None = None  # a caller who holds this version already gets 304

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = [(name.encode(), value.encode()) for name, value in self.headers.items()]
        status, body = self.status, self.body
        if self.etag:
            headers += (b"etag", self.etag.encode()), (b"cache-control", b"no-cache")
            if (held := header(scope, b"if-none-match")) and (self.etag in held or held == "*"):
                status, body = 304, b""
        if self.media_type and status not in (204, 304):
            headers += (
                (b"content-type", self.media_type.encode()),
                (b"content-length", b"%d" % len(body)),
                (b"x-content-type-options", b"nosniff"),
            )
        await send({"type": "http.response.start", "status": status, "headers": headers})
        if len(body) > _PIECE_BYTES:
            await send_in_pieces(send, body)
        else:
            await send({"type": "http.response.body", "body": body, "more_body": False})


async def send_in_pieces(send: Send, body: bytes) -> None:
    """The server copies what it is given, and would answer nobody else while it copied 100 MB."""
    for start in range(0, len(body) or 1, _PIECE_BYTES):
        end = start + _PIECE_BYTES
        more = end < len(body)
        await send({"type": "http.response.body", "body": body[start:end], "more_body": more})
        await asyncio.sleep(0)


def json_reply(data: object, status: int = 200, headers: Mapping[str, str] | None = None) -> Reply:
    return Reply(encode_json(data), JSON, status, headers or {})


def snapshot_etag(catalogue: Catalogue) -> str:
    """For an answer that depends only on its URL, the data, the software and this year."""
    return f'"{catalogue.revision}-{catalogue.digest[-16:]}-{__version__}-{time.localtime()[0]}"'


class FieldFault(Output):
    field: str
    """The field, parameter or row at fault."""
    message: str
    """What to change."""


class ProblemDetails(Output):
    """A refusal, as RFC 9457 lays out. Some codes add fields, such as `suggestions`."""

    type: str
    """Always about:blank; use `code`."""
    title: str
    """The HTTP status, in words."""
    status: int
    """The HTTP status."""
    code: str
    """A fixed name for programs."""
    detail: str
    """What is wrong, and what to change."""
    errors: tuple[FieldFault, ...]
    """The fields at fault, if any."""


def problem_reply(problem: Problem, headers: Mapping[str, str] | None = None) -> Reply:
    details = {
        **problem.extra,
        "type": "about:blank",
        "title": HTTPStatus(problem.status).phrase,
        "status": problem.status,
        "code": problem.code,
        "detail": problem.detail,
        "errors": [error._asdict() for error in problem.errors],
    }
    extra = _HEADERS_BY_STATUS.get(problem.status, {})
    return Reply(encode_json(details), PROBLEM, problem.status, {**extra, **(headers or {})})
