"""One job process, as the server sees it. Its other end is worker.py.

It is a plain subprocess, because multiprocessing would import the caller's main module again.
"""

import logging
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from sqlalchemy import URL

from roughdb import limits
from roughdb.problems import Problem
from roughdb.store.revisions.replay import Key
from roughdb.store.store import Store

log = logging.getLogger("roughdb.jobs")

OUT_OF_MEMORY = 3  # the worker's exit status


class JobOrder(NamedTuple):
    job: Callable[[Store], Any]
    database: URL
    # The server's own copy of the catalogue, so that jobs run while the database is down.
    revision: int
    texts: dict[Key, str] | None  # None if the worker holds them already


class JobReport(NamedTuple):
    result: Any
    refusal: Problem | None
    revision: int  # the newest that the job saw or wrote


class JobProcess:
    def __init__(self, memory_bytes: int) -> None:
        self._memory_bytes = memory_bytes
        self._holds: tuple[int, str] | None = None
        self._stopped = False
        # A killed job cannot remove its temporary files, so they go where `stop` can.
        self._folder = TemporaryDirectory(prefix="roughdb-job-", ignore_cleanup_errors=True)
        environment = os.environ | {
            "TMPDIR": self._folder.name,
            "PYTHONPATH": os.pathsep.join(sys.path),
            "OPENBLAS_NUM_THREADS": "1",  # each thread's buffers would count toward the limit
        }
        command = [sys.executable, "-P", "-m", "roughdb.jobs.worker", str(memory_bytes)]
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment
        )

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def run(self, job: Callable[[Store], Any], store: Store) -> JobReport:
        """Blocks until the job ends, or its process does."""
        catalogue, texts = store.snapshot
        current = catalogue.revision, catalogue.digest
        unseen = None if current == self._holds else texts
        order = JobOrder(job, store.database.engine.url, catalogue.revision, unseen)
        assert self._process.stdin and self._process.stdout
        try:
            pickle.dump(order, self._process.stdin)
            self._process.stdin.flush()
            report: JobReport = pickle.load(self._process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            raise self._death() from None
        self._holds = current
        return report

    def _death(self) -> Problem:
        self._process.kill()
        if (status := self._process.wait()) == OUT_OF_MEMORY:
            megabytes = self._memory_bytes // limits.MEGABYTE
            return Problem(
                "out_of_memory",
                f"The job needed more than its limit of {megabytes:,} MB of memory. Split the "
                "file, or run it with the roughdb command, which has no such limit.",
            )
        if not self._stopped:
            log.error("A job's process ended with status %d.", status)
        detail = "The job failed, and no other was harmed. The server's log says why."
        return Problem("job_failed", detail, status=500)

    def stop(self) -> None:
        self._stopped = True
        with suppress(OSError), self._process:  # leaving it closes the pipes, and waits
            self._process.kill()
        self._folder.cleanup()
