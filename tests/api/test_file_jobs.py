"""File jobs on a real server. To hold one for as long as a test needs, its process is paused."""

import os
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

import httpx
import pytest

from roughdb import limits
from tests.servers import Server

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="It finds processes in /proc.")

ROUTE = "/v1/batch/select"
ROWS = b"material\nRCP\n"


@pytest.fixture(scope="module")
def server(bundled_url):
    with Server(bundled_url, "--jobs", "1") as running:
        yield running


def batch(server, rows=ROWS):
    return httpx.post(server.url + ROUTE, content=rows, trust_env=False, timeout=120)


def job_processes(server):
    """The live job processes in this server's own process group."""
    found = []
    for folder in Path("/proc").glob("[0-9]*"):
        try:
            ours = os.getpgid(int(folder.name)) == server.process.pid
            if ours and b"roughdb.jobs.worker" in (folder / "cmdline").read_bytes():
                found.append(int(folder.name))
        except OSError:
            continue
    return found


def paused_process(server):
    assert batch(server).status_code == 200
    (pid,) = job_processes(server)
    os.kill(pid, signal.SIGSTOP)
    return pid


def ends_within(seconds, server, pid):
    deadline = time.monotonic() + seconds
    while pid in job_processes(server) and time.monotonic() < deadline:
        time.sleep(0.02)
    return pid not in job_processes(server)


def test_a_full_queue_is_429_and_a_death_fails_one_job_alone(server):
    pid, places = paused_process(server), 1 + limits.WAITING_JOBS_EACH
    large = ROWS + b"\n" * 500_000  # more than a socket holds, and still the refusal arrives
    with ThreadPoolExecutor(places + 1) as callers:
        answers = as_completed([callers.submit(batch, server, large) for _ in range(places + 1)])
        busy = next(answers).result()
        assert (busy.status_code, busy.json()["code"]) == (429, "busy")
        assert int(busy.headers["retry-after"]) > 0
        assert httpx.get(f"{server.url}/v1/select?material=RCP", trust_env=False).is_success
        os.kill(pid, signal.SIGKILL)
        statuses = sorted(answer.result().status_code for answer in answers)
    assert statuses == [200] * (places - 1) + [500]


@pytest.mark.parametrize(
    "body", [{"content": ROWS}, {"files": {"file": ROWS}}], ids=["raw", "form"]
)
def test_jobs_end_within_two_seconds_of_their_callers_leaving(server, body):
    pid, request = paused_process(server), httpx.Request("POST", server.url, **body)
    head = [f"POST {ROUTE} HTTP/1.1", *map(": ".join, request.headers.items()), "\r\n"]
    callers = [
        socket.create_connection(("127.0.0.1", server.port))
        for _ in range(1 + limits.WAITING_JOBS_EACH)
    ]
    for caller in callers:
        caller.sendall("\r\n".join(head).encode() + request.read())
    time.sleep(0.5)
    assert batch(server).status_code == 429
    for caller in reversed(callers):
        caller.close()
    assert ends_within(2, server, pid)
    assert batch(server).status_code == 200


def test_a_job_process_does_not_outlive_a_killed_server(bundled_url):
    with Server(bundled_url) as server:
        assert batch(server).status_code == 200
        (pid,) = job_processes(server)
        server.process.kill()
        assert ends_within(30, server, pid)


def test_the_in_process_client_needs_no_main_guard(bundled_url, tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        f"import roughdb\ndb = roughdb.Client(database={bundled_url!r})\n"
        "print(db.batch('select', [{'material': 'RCP'}])[0]['out_value'])"
    )
    assert subprocess.check_output([sys.executable, script], text=True) == "0.012\n"
