"""What the server puts round the whole application: a prefix, compression and an access log.

They wrap the router too, so that they hold for its 404s, which Litestar's middleware never sees.
"""

import logging
import re
import time
import zlib
from typing import Any
from urllib.parse import quote

from anyio.to_thread import run_sync
from litestar.enums import ScopeType
from litestar.types import ASGIApp, Receive, Scope, Send

from roughdb.api.framework.replies import header, send_in_pieces

access_log = logging.getLogger("roughdb.access")

_LARGE_BYTES = 16 * 1024  # below this, compressing costs more time than it saves on the wire
_IN_A_THREAD_BYTES = 128 * 1024  # Litestar's compression would hold up the event loop
_COMPRESSIBLE = re.compile(rb"^text/|json|javascript|bibtex|svg|^application/octet-stream")
_TAKES_GZIP = re.compile(r"gzip(?!\s*;\s*q=0(\.0*)?\s*(,|$))", re.IGNORECASE)
_TOKEN = re.compile(r"rdb_[\w-]+")


def under_prefix(app: ASGIApp, prefix: str) -> ASGIApp:
    """Serve under `prefix`, whether the proxy in front strips it from the path or not."""

    async def prefixed(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == ScopeType.HTTP:
            scope["root_path"] = prefix
            if not f"{scope['path']}/".startswith(f"{prefix}/"):
                scope["path"] = prefix + scope["path"]
        await app(scope, receive, send)

    return prefixed


def with_compression(app: ASGIApp) -> ASGIApp:
    """Gzip large text answers for the callers that accept it."""

    async def compressing(scope: Scope, receive: Receive, send: Send) -> None:
        accepted = scope["type"] == ScopeType.HTTP and header(scope, b"accept-encoding")
        takes_gzip = accepted and _TAKES_GZIP.search(accepted)
        await app(scope, receive, _GzipSender(send) if takes_gzip else send)

    return compressing


class _GzipSender:
    def __init__(self, send: Send) -> None:
        self._send = send
        self._start: Any = None  # held back until the compressed length is known
        self._chunks: list[bytes] = []

    async def __call__(self, message: Any) -> None:
        if message["type"] == "http.response.start" and _is_worth_compressing(message):
            self._start = message
        elif self._start is None:
            await self._send(message)
        else:
            self._chunks.append(message.get("body", b""))
            if not message.get("more_body"):
                await self._finish(self._chunks)

    async def _finish(self, chunks: list[bytes]) -> None:
        headers, body = list(self._start["headers"]), b""
        if size := sum(map(len, chunks)):  # an answer to HEAD may have none
            body = await run_sync(_gzip, chunks) if size > _IN_A_THREAD_BYTES else _gzip(chunks)
            headers = [(name, value) for name, value in headers if name != b"content-length"]
            headers += (
                (b"content-encoding", b"gzip"),
                (b"content-length", b"%d" % len(body)),
                (b"vary", b"accept-encoding"),
            )
        await self._send(self._start | {"headers": headers})
        await send_in_pieces(self._send, body)


def _is_worth_compressing(start: Any) -> bool:
    headers = dict(start["headers"])
    is_large = int(headers.get(b"content-length", 0)) >= _LARGE_BYTES
    return is_large and bool(_COMPRESSIBLE.search(headers.get(b"content-type", b"")))


def _gzip(chunks: list[bytes]) -> bytes:
    packer = zlib.compressobj(level=1, wbits=31)
    return b"".join([*map(packer.compress, chunks), packer.flush()])


def with_access_log(app: ASGIApp) -> ASGIApp:
    """Log each request's caller, method, path, status and time."""

    async def logged(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != ScopeType.HTTP:
            await app(scope, receive, send)
            return
        path, started = path_for_log(scope), time.perf_counter()

        async def send_and_log(message: Any) -> None:
            if message["type"] == "http.response.start":
                caller, _ = scope["client"] or ("-", 0)
                milliseconds = 1000 * (time.perf_counter() - started)
                request = f"{caller} {scope.get('method')} {path}"
                access_log.info("%s %d %.1f ms", request, message["status"], milliseconds)
            await send(message)

        await app(scope, receive, send_and_log)

    return logged


def path_for_log(scope: Scope) -> str:
    """The path alone, on one line. Headers and queries can hold tokens, and by mistake so can it.

    >>> path_for_log({"path": "/v1/admin/tokens/rdb_s3cret-\\n"})
    '/v1/admin/tokens/TOKEN%0A'
    """
    return quote(_TOKEN.sub("TOKEN", scope["path"]), errors="replace")[:300]
