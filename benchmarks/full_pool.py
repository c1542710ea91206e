"""The server while more callers send large batches than its pool and queue can hold."""

import http.client
import socket
import subprocess
import sys
import threading
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

from benchmarks import workloads
from benchmarks.load import Running, burst, roughdb_server
from benchmarks.pipe_schedule import write_schedule
from benchmarks.results import Result
from roughdb import limits

CALLERS = limits.JOBS_AT_ONCE * (1 + limits.WAITING_JOBS_EACH) + 2
ROWS = 100_000
SECONDS_A_ROUND = 4
MEGABYTES = 1_200  # the bound that docs/deploying.md states for this load


def full_pool(folder: Path, rounds: int) -> Iterator[Result]:
    write_schedule(folder / "queued.csv", ROWS)
    selections = workloads.selections()
    (requests := folder / "beside-jobs.txt").write_text("\n".join(selections))
    with roughdb_server(folder / "bundled.db") as server:
        burst(server.url, requests)
        with _sending_batches(server, (folder / "queued.csv").read_bytes()) as statuses:
            with _watching_memory(server.pid) as megabytes:
                alone = [_one_caller_s_p99(server, selections) for _ in range(rounds)]
                loaded = [burst(server.url, requests).p99_ms for _ in range(rounds)]
            seen = statuses.copy()
    if seen.keys() != {200, 429}:
        sys.exit(f"The pool was not full, or its jobs failed: {dict(seen)}")
    detail = f"{seen[200]} batches of {ROWS:,} rows answered, {seen[429]} refused"
    yield Result("select's p99 with the pool full, one caller, ms", alone, 50, False, detail)
    yield Result("the same, with wrk's callers", loaded, 50, False)
    yield Result("peak memory of all its processes, MB", [max(megabytes)], MEGABYTES, False)


def _connection(server: Running) -> http.client.HTTPConnection:
    return http.client.HTTPConnection(urlsplit(server.url).netloc)


def _one_caller_s_p99(server: Running, paths: list[str]) -> float:
    """On a timetable, so that a stall counts for every request that it would have held up."""
    connection, interval, waits = _connection(server), 0.01, []
    start = time.perf_counter()
    for number, path in enumerate(paths[: int(SECONDS_A_ROUND / interval)]):
        due = start + number * interval
        time.sleep(max(due - time.perf_counter(), 0))
        connection.request("GET", path)
        with connection.getresponse() as response:
            if not response.read() or response.status != 200:
                sys.exit(f"{path} failed.")
        waits.append(1000 * (time.perf_counter() - due))
    connection.close()
    return sorted(waits)[int(0.99 * len(waits))]


@contextmanager
def _sending_batches(server: Running, body: bytes) -> Iterator[Counter[int]]:
    """Each caller sends again as soon as it is answered, or a second after it is refused."""
    statuses, done = Counter[int](), threading.Event()
    connections = [_connection(server) for _ in range(CALLERS)]

    def send(connection: http.client.HTTPConnection) -> None:
        with suppress(OSError, http.client.HTTPException):  # when it is cut off at the end
            while not done.is_set():
                connection.request("POST", "/v1/batch/manning", body, {"Accept-Encoding": "gzip"})
                with connection.getresponse() as response:
                    response.read()
                statuses[response.status] += 1
                done.wait(0 if response.status == 200 else 1)

    callers = [threading.Thread(target=send, args=(each,)) for each in connections]
    for caller in callers:
        caller.start()
    try:
        while not statuses.keys() - {429} and any(caller.is_alive() for caller in callers):
            time.sleep(0.1)
        yield statuses
    finally:
        done.set()
        for connection, caller in zip(connections, callers, strict=True):
            with suppress(OSError, AttributeError):
                connection.sock.shutdown(socket.SHUT_RDWR)
            caller.join()


@contextmanager
def _watching_memory(pid: int) -> Iterator[list[float]]:
    samples, done = [], threading.Event()

    def watch() -> None:
        while not done.wait(0.2):
            samples.append(_resident_megabytes(pid))

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield samples
    finally:
        done.set()
        watcher.join()


def _resident_megabytes(pid: int) -> float:
    """Of a process and all its descendants. A page that they share is counted for each."""
    listing = subprocess.check_output(["ps", "-A", "-o", "pid=,ppid=,rss="], text=True)
    processes = [tuple(map(int, line.split())) for line in listing.splitlines()]
    family = {pid}
    while children := {each for each, parent, _ in processes if parent in family} - family:
        family |= children
    return sum(kilobytes for each, _, kilobytes in processes if each in family) * 1024 / 1e6
