"""Sending requests, and turning their answers into models and their refusals into Problems."""

import json
from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any, Self, TypeVar

import httpx
from pydantic import BaseModel

from roughdb import limits
from roughdb.files.gis.paths import read_source
from roughdb.problems import FieldError, Problem

Model = TypeVar("Model", bound=BaseModel)
File = str | PathLike[str] | bytes  # a path, or the file's content
# Giving up on a job cancels it, so allow for its whole time limit and for a full queue before it.
_LONGEST_JOB_SECONDS = limits.JOB_SECONDS * (1 + limits.WAITING_JOBS_EACH)
_CONNECT_SECONDS = 30


class Connection:
    def __init__(
        self,
        url: str | None = None,
        *,
        token: str | None = None,
        database: str | None = None,
        timeout: float = _LONGEST_JOB_SECONDS,
        **httpx_options: Any,
    ) -> None:
        """Talk to the server at `url`; or, without one, to `database` in this process.

        `database` is a SQLAlchemy URL, with the same default as on the command line.
        """
        if url and database:
            raise Problem("invalid_input", "Give a server's url or a database, not both.")
        if not url:
            from roughdb.client.local import LocalTransport  # loaded late: it is the whole server

            httpx_options["transport"] = LocalTransport(database, with_token=bool(token))
        waits = httpx.Timeout(timeout)
        waits.connect = min(waits.connect or _CONNECT_SECONDS, _CONNECT_SECONDS)
        self._http = httpx.Client(base_url=url or "http://local", timeout=waits, **httpx_options)
        if token:
            self._http.headers["Authorization"] = f"Bearer {token.strip()}"

    def close(self) -> None:
        self._http.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _send(
        self, method: str, path: str, query: Mapping[str, Any] | None = None, **options: Any
    ) -> httpx.Response:
        given = {name: value for name, value in (query or {}).items() if value is not None}
        try:
            response = self._http.request(method, path, params=given or None, **options)
        except httpx.TransportError as error:
            where = self._http.base_url.copy_with(userinfo=b"")
            raise Problem("unreachable", f"{where} did not answer: {error}", status=503) from error
        if not response.is_success:
            raise _problem(response)
        return response

    def _send_json(
        self, method: str, path: str, body: object, if_match: str | None = None
    ) -> httpx.Response:
        headers = {"Content-Type": "application/json"}
        if if_match:
            headers["If-Match"] = if_match
        # As null, NaN would mean "solve for this". As text it is refused, by its field's name.
        return self._send(method, path, content=as_json(body, nan="NaN"), headers=headers)

    def _pages(self, model: type[Model], path: str, query: Mapping[str, Any]) -> Iterator[Model]:
        """Every item of a list, all from the revision of its first page."""
        page = self._send("GET", path, without_format(query)).json()
        while True:
            yield from (parsed(model, item) for item in page["items"])
            if not page["next"]:
                return
            # Only its query: its path starts with any prefix, which our base URL holds already.
            page = self._send("GET", f"{path}?{page['next'].partition('?')[2]}").json()


def parsed(model: type[Model], data: object) -> Model:
    """A newer server may send fields that this client does not know."""
    return model.model_validate(data, extra="ignore")


def as_json(data: object, nan: str | None) -> bytes:
    """JSON has no NaN or infinity. Infinity goes as text, and NaN as `nan`."""
    text = json.dumps(data, default=_plain)
    if "NaN" in text or "Infinity" in text:
        text = json.dumps(json.loads(text, parse_constant=lambda c: nan if c == "NaN" else c))
    return text.encode()


def without_format(fields: Mapping[str, Any]) -> Mapping[str, Any]:
    if "format" in fields:
        raise Problem("invalid_input", "This method gives models. Drop format.", field="format")
    return fields


def _plain(value: object) -> object:
    """Models, numpy's numbers and arrays, and dates, as JSON can hold them."""
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json")
    if convert := getattr(value, "tolist", None) or getattr(value, "isoformat", None):
        return convert()
    return str(value)


def named_content(file: File, default_name: str) -> tuple[str, bytes]:
    if isinstance(file, bytes):
        return default_name, file
    return Path(file).name, read_source(Path(file))


def _problem(response: httpx.Response) -> Problem:
    status = response.status_code
    if response.headers.get("content-type") != "application/problem+json":
        detail = f"The server answered {status} {response.reason_phrase}. Is it roughdb?"
        return Problem("unexpected_answer", detail, status=status)
    body = response.json()
    errors = [FieldError(error["field"], error["message"]) for error in body["errors"]]
    problem = Problem(body["code"], body["detail"], status=status, errors=errors)
    standard = ("type", "title", "status", "code", "detail", "errors")
    problem.extra = {name: value for name, value in body.items() if name not in standard}
    return problem
