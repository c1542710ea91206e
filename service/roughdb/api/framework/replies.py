"""What a route sends back, and the one place where a Problem becomes HTTP."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from http import HTTPStatus
from typing import Any

from litestar.types import Receive, Scope, Send

from roughdb.problems import Problem
from roughdb.schema.answers import Output, encode_json

JSON = "application/json"
PROBLEM = "application/problem+json"
CSV = "text/csv; charset=utf-8"
TEXT = "text/plain; charset=utf-8"
# JSON schemas for an Operation's `accepts` and `answers`.
ANY_TEXT = {"type": "string"}
ANY_FILE = {"type": "string", "format": "binary"}


@dataclass(slots=True)
class Reply:
    body: bytes = b""
    media_type: str | None = JSON
    status: int = 200
    headers: Mapping[str, str] = field(default_factory=dict)  # never a user's text

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = [(name.encode(), value.encode()) for name, value in self.headers.items()]
        if self.media_type and self.status not in (204, 304):
            headers += (
                (b"content-type", self.media_type.encode()),
                (b"content-length", b"%d" % len(self.body)),
                (b"x-content-type-options", b"nosniff"),
            )
        await send({"type": "http.response.start", "status": self.status, "headers": headers})
        await send({"type": "http.response.body", "body": self.body, "more_body": False})


def json_reply(data: object, status: int = 200, headers: Mapping[str, str] | None = None) -> Reply:
    return Reply(encode_json(data), JSON, status, headers or {})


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


def problem_data(problem: Problem) -> dict[str, Any]:
    return {
        **problem.extra,
        "type": "about:blank",
        "title": HTTPStatus(problem.status).phrase,
        "status": problem.status,
        "code": problem.code,
        "detail": problem.detail,
        "errors": [error._asdict() for error in problem.errors],
    }


def problem_reply(problem: Problem, headers: Mapping[str, str] | None = None) -> Reply:
    extra = {401: {"www-authenticate": "Bearer"}, 503: {"retry-after": "1"}}.get(problem.status, {})
    body = encode_json(problem_data(problem))
    return Reply(body, PROBLEM, problem.status, {**extra, **(headers or {})})
