"""A bounded pool of job processes, with a bounded queue."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple, TypeVar

import anyio
from anyio.to_thread import run_sync

from roughdb import limits
from roughdb.jobs.process import JobProcess
from roughdb.problems import Problem
from roughdb.store.store import Store

Result = TypeVar("Result")


class JobLimits(NamedTuple):
    at_once: int
    seconds: float
    memory_bytes: int


class JobPool:
    """Use it from one event loop. A process is started when first needed, and then reused."""

    def __init__(self, store: Store, job_limits: JobLimits) -> None:
        self.limits = job_limits
        self._store = store
        self._free_places = job_limits.at_once * (1 + limits.WAITING_JOBS_EACH)
        self._turns = anyio.Semaphore(job_limits.at_once)
        self._idle: list[JobProcess] = []

    @property
    def is_full(self) -> bool:
        return self._free_places <= 0

    @contextmanager
    def place(self) -> Iterator[None]:
        """Held from before a job's upload to its end, so that waiting uploads are bounded too."""
        self._free_places -= 1
        try:
            yield
        finally:
            self._free_places += 1

    async def run(self, job: Callable[[Store], Result]) -> Result:
        """Run `job` in its turn. It and its result must pickle. Cancelling kills its process."""
        async with self._turns:
            process = await run_sync(self._ready_process)
            try:
                with anyio.fail_after(self.limits.seconds):
                    report = await run_sync(process.run, job, self._store, abandon_on_cancel=True)
            except BaseException as error:
                with anyio.CancelScope(shield=True):
                    await run_sync(process.stop)
                if isinstance(error, TimeoutError):
                    raise self._too_slow() from None
                raise
            self._idle.append(process)
        if report.revision > self._store.catalogue().revision:  # an import: serve it at once
            with suppress(Problem):
                await run_sync(self._store.refresh)
        if report.refusal:
            raise report.refusal
        result: Result = report.result
        return result

    def _ready_process(self) -> JobProcess:
        while True:
            try:
                process = self._idle.pop()
            except IndexError:
                return JobProcess(self.limits.memory_bytes)
            if process.is_alive:
                return process
            process.stop()

    def _too_slow(self) -> Problem:
        return Problem(
            "time_limit",
            f"The job was stopped at the limit of {self.limits.seconds:g} seconds. Split the "
            "file, or run it with the roughdb command, which has no time limit.",
        )

    def close(self) -> None:
        while self._idle:
            self._idle.pop().stop()
