"""The program of a job process: pickled orders on standard input, reports on standard output."""

import gc
import logging
import os
import pickle
import signal
import sys
import threading
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from typing import BinaryIO, NoReturn

from roughdb.jobs.process import OUT_OF_MEMORY, JobOrder, JobReport
from roughdb.problems import Problem
from roughdb.store.database import Database
from roughdb.store.revisions.snapshots import EMPTY, Snapshot
from roughdb.store.store import Store

# A job makes millions of rows and cells, and few cycles.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000


def main(memory_bytes: int) -> None:
    # What a library prints goes to the log, not into the reports.
    reports = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    # On Windows, loading a library such as numpy hangs while a thread waits on standard input.
    incoming = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    # Ctrl-C reaches every process of the server, which lets running jobs finish.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    _give_way_to_the_server(memory_bytes)
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    sys.excepthook = lambda _type, error, _traceback: _end(error)
    orders: SimpleQueue[JobOrder] = SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, orders), daemon=True).start()
    snapshot = EMPTY
    while True:
        snapshot = _carry_out(orders.get(), snapshot, reports)
        gc.collect()


def _give_way_to_the_server(memory_bytes: int) -> None:
    if sys.platform != "win32":
        os.nice(5)  # any more, and a busy machine would starve it until its time ran out
    if sys.platform == "linux":
        import resource

        _, hard = resource.getrlimit(resource.RLIMIT_DATA)
        limit = memory_bytes if hard == resource.RLIM_INFINITY else min(hard, memory_bytes)
        resource.setrlimit(resource.RLIMIT_DATA, (limit, hard))
        with suppress(OSError):  # if the machine runs short, the kernel ends this process first
            Path("/proc/self/oom_score_adj").write_text("1000")


def _listen(incoming: BinaryIO, orders: SimpleQueue[JobOrder]) -> None:
    """In a thread, so that the server's end is noticed in the middle of a job too."""
    try:
        while True:
            orders.put(pickle.load(incoming))
    except EOFError:
        os._exit(0)
    except Exception as error:
        _end(error)


def _carry_out(order: JobOrder, snapshot: Snapshot, reports: BinaryIO) -> Snapshot:
    if order.texts is not None:
        snapshot = snapshot.edited(dict.fromkeys(snapshot.texts) | order.texts, order.revision)
    result = refusal = None
    with Store(Database(order.database), snapshot) as store:
        store.database.discreet = True
        try:
            result = order.job(store)
        except Problem as problem:
            refusal = problem
    pickle.dump(JobReport(result, refusal, store.catalogue().revision), reports)
    reports.flush()
    return snapshot


def _end(error: BaseException) -> NoReturn:
    """After an unexpected error the process cannot be trusted with another job."""
    if isinstance(error, MemoryError):
        os._exit(OUT_OF_MEMORY)
    logging.error("A job failed", exc_info=error)
    os._exit(1)


if __name__ == "__main__":
    main(int(sys.argv[1]))
