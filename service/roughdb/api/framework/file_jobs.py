"""Running the job of a request that carries files, for the API and the pages alike."""

import asyncio
from collections.abc import Callable
from functools import partial
from typing import TypeVar

import anyio
from anyio.to_thread import run_sync
from litestar import Litestar
from litestar.types import Receive, Scope

from roughdb import limits
from roughdb.api.framework.bodies import discard_body, read_body
from roughdb.api.framework.operations import Upload
from roughdb.jobs.pool import JobPool
from roughdb.problems import Problem
from roughdb.store.store import Store

Result = TypeVar("Result")
FileJob = Callable[[Store, bytes, dict[str, Upload]], Result]


async def run_file_job(scope: Scope, receive: Receive, job: FileJob[Result]) -> Result:
    """Read the request's body, and give `job(store, body, uploads)`.

    In a server it runs in the pool, so it and its result must pickle; it ends if the caller
    leaves. The in-process client has no pool: its only caller waits for it, so it runs in a thread.
    """
    state = Litestar.from_scope(scope).state
    pool: JobPool | None = state.job_pool
    if pool is None:
        body, uploads = await read_body(scope, receive, limits.FILE_BODY_BYTES)
        return await run_sync(job, state.store, body, uploads)
    if pool.is_full:
        # A caller who is still sending would see a broken connection, not the refusal.
        await discard_body(receive, limits.FILE_BODY_BYTES)
        detail = "The server has too many file jobs waiting. Try again in a few seconds."
        raise Problem("busy", detail, status=429)
    with pool.place():
        with anyio.move_on_after(pool.limits.seconds) as upload:
            body, uploads = await read_body(scope, receive, limits.FILE_BODY_BYTES)
        if upload.cancelled_caught:
            detail = f"The upload took more than {pool.limits.seconds:g} seconds. Send it again."
            raise Problem("time_limit", detail, status=408)
        with anyio.CancelScope() as running:
            watcher = asyncio.create_task(_cancel_when_caller_leaves(receive, running))
            try:
                return await pool.run(partial(_on_files, job, body, uploads))
            finally:
                watcher.cancel()
    raise Problem("cancelled", "The job was stopped, because its caller left.", status=408)


def _on_files(
    job: FileJob[Result], body: bytes, uploads: dict[str, Upload], store: Store
) -> Result:
    return job(store, body, uploads)


async def _cancel_when_caller_leaves(receive: Receive, running: anyio.CancelScope) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass
    running.cancel()
