"""Reading what a request carries: its query string, its JSON and its uploads."""

from codecs import BOM_UTF8
from typing import Any
from urllib.parse import unquote_plus

import msgspec
from litestar import Request
from litestar.datastructures import UploadFile
from litestar.exceptions import HTTPException
from litestar.exceptions.http_exceptions import RequestEntityTooLarge
from litestar.types import Receive, Scope

from roughdb import limits
from roughdb.api.framework.operations import Upload
from roughdb.api.framework.replies import header
from roughdb.problems import Problem, quoted


def read_query(query_string: bytes) -> dict[str, str]:
    """Parameters by name. An empty one counts as not given, as from a blank spreadsheet cell."""
    parameters: dict[str, str] = {}
    for pair in query_string.decode(errors="replace").split("&"):
        name, _, value = pair.partition("=")
        if (not value and name != pair) or not pair:
            continue
        if "%" in pair or "+" in pair:
            name, value = unquote_plus(name), unquote_plus(value)
        if name in parameters:
            raise Problem(
                "invalid_input", f"{quoted(name)} is given twice. Give it once.", field=name
            )
        parameters[name] = value
    return parameters


def read_json(body: bytes, what: str = "The body") -> Any:
    try:
        data = msgspec.json.decode(body.removeprefix(BOM_UTF8))
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        raise Problem(
            "invalid_json", f"{what} is not JSON ({error}). Send JSON, in UTF-8."
        ) from None
    except RecursionError:
        raise _too_deep() from None
    if body.count(b"[") + body.count(b"{") > limits.JSON_DEPTH:
        _refuse_deep_nesting(data)
    return data


def _refuse_deep_nesting(data: Any) -> None:
    level = [data] if isinstance(data, list | dict) else []
    for _ in range(limits.JSON_DEPTH):
        level = [
            inner
            for outer in level
            for inner in (outer.values() if type(outer) is dict else outer)
            if type(inner) in (list, dict)
        ]
    if level:
        raise _too_deep()


def _too_deep() -> Problem:
    return Problem("too_deep", f"The JSON is nested more than {limits.JSON_DEPTH} levels deep.")


async def read_body(scope: Scope, receive: Receive, limit: int) -> tuple[bytes, dict[str, Upload]]:
    """The body; or, for a multipart form, its parts by name."""
    if not (header(scope, b"content-type") or "").lower().startswith("multipart/form-data"):
        return await read_bytes(scope, receive, limit), {}
    try:
        return b"", await _read_uploads(Request(scope, receive))
    except RequestEntityTooLarge:
        raise _too_large(limit) from None
    except (HTTPException, ValueError, LookupError):
        raise _unreadable() from None


def _too_large(limit: int) -> Problem:
    detail = f"The body is larger than {limit // limits.MEGABYTE} MB. Send less at a time."
    return Problem("too_large", detail, status=413)


def _unreadable() -> Problem:
    return Problem("invalid_input", "The body could not be read. Send it again.")


def declared_length(scope: Scope) -> int:
    """-1 for a body that is sent in chunks."""
    declared = header(scope, b"content-length") or ""
    return int(declared) if declared.isdecimal() else -1


async def discard_body(receive: Receive, limit: int) -> None:
    """Take in a body that will not be used, up to `limit` bytes of it."""
    while limit > 0 and (event := await receive())["type"] == "http.request":
        limit = limit - len(event.get("body", b"")) if event.get("more_body") else 0


async def read_bytes(scope: Scope, receive: Receive, limit: int) -> bytes:
    """Stops at the declared length: waiting for the end of the stream costs as much as a solve."""
    declared = declared_length(scope)
    chunks, size = [], 0
    while max(size, declared) <= limit:
        event = await receive()
        if event["type"] != "http.request":
            raise _unreadable()  # the caller has gone
        chunks.append(event.get("body", b""))
        size += len(chunks[-1])
        if size <= limit and (size == declared or not event.get("more_body")):
            return b"".join(chunks)
    raise _too_large(limit)


async def _read_uploads(request: Request[Any, Any, Any]) -> dict[str, Upload]:
    uploads: dict[str, Upload] = {}
    for name, part in (await request.form()).multi_items():
        if name in uploads:
            raise Problem("invalid_input", f"{quoted(name)} is sent twice.", field=name)
        if isinstance(part, UploadFile):
            uploads[name] = Upload(part.filename, await part.read())
        elif part:
            uploads[name] = Upload(None, str(part).encode())
    return uploads
