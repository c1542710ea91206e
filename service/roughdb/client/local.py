"""An httpx transport that runs the API in this process, so that its answers cannot differ."""

import asyncio
import weakref
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

import httpx

from roughdb.api.app import create_api
from roughdb.api.framework.dispatch import LOCAL_AUTHOR
from roughdb.problems import Problem
from roughdb.store.store import Store
from roughdb.store.tokens import local_author


class LocalTransport(httpx.BaseTransport):
    def __init__(self, database: str | None, *, with_token: bool) -> None:
        self._store = Store.open(database)
        self._close_store = weakref.finalize(self, self._store.close)
        api = create_api(self._store)
        # Whoever can open the database can curate it, as on the command line.
        author = None if with_token else local_author()

        async def app(scope: Any, receive: Any, send: Any) -> None:
            await api(scope | {LOCAL_AUTHOR: author}, receive, send)

        self._asgi = httpx.ASGITransport(app)

    def handle_request(self, request: httpx.Request) -> httpx.Response:
        with suppress(Problem):  # with the database down, reads go on from memory
            self._store.refresh()
        request.read()
        # In a thread of its own, because a notebook's thread already runs an event loop.
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(asyncio.run, self._answer(request)).result()

    async def _answer(self, request: httpx.Request) -> httpx.Response:
        response = await self._asgi.handle_async_request(request)
        content = await response.aread()
        return httpx.Response(response.status_code, headers=response.headers, content=content)

    def close(self) -> None:
        self._close_store()
