"""Servers on loopback, and short bursts of load on them from wrk."""

import random
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import NamedTuple

import httpx

SECONDS = 2
CONNECTIONS = 8
_starts = random.Random(1)


class Burst(NamedTuple):
    rate: float  # requests a second
    p99_ms: float
    slowest_ms: float


class Running(NamedTuple):
    url: str
    pid: int


def roughdb_server(database: Path) -> AbstractContextManager[Running]:
    return serving("roughdb", "serve", "--db", f"sqlite:///{database}", "--port")


@contextmanager
def serving(*module_and_arguments: str, ready: str = "/health") -> Iterator[Running]:
    """Run `python -m …` with a free port as its last argument."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    url = f"http://127.0.0.1:{port}"
    command = [sys.executable, "-m", *module_and_arguments, str(port)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        _wait_for(url + ready, process)
        yield Running(url, process.pid)
    finally:
        process.terminate()
        process.wait()


def _wait_for(url: str, process: subprocess.Popen[bytes]) -> None:
    deadline = time.monotonic() + 60
    while process.poll() is None and time.monotonic() < deadline:
        try:
            httpx.get(url, trust_env=False).raise_for_status()
        except httpx.HTTPError:
            time.sleep(0.2)
        else:
            return
    sys.exit(f"This did not start: {process.args}")


def burst(url: str, requests: Path) -> Burst:
    """Every request must succeed: a refusal is cheaper than an answer, and would flatter."""
    script = Path(__file__).with_name("rotate.lua")
    command = ["wrk", "-t1", f"-c{CONNECTIONS}", f"-d{SECONDS}s", "-s", str(script), url]
    command += ["--", str(requests), str(_starts.random())]
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    *figures, failures = map(float, output.splitlines()[-1].split())
    if failures:
        sys.exit(f"{failures:.0f} requests of {requests.name} failed.")
    return Burst(*figures)
