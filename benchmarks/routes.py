"""The routes' rates, against a bare route, Datasette and a catalogue twenty times the size."""

import statistics
import subprocess
import sys
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import httpx

from benchmarks import workloads
from benchmarks.load import Burst, burst, roughdb_server, serving
from benchmarks.results import Result, ratios
from roughdb.exchange.read import bundled_catalogue

LARGE_CATALOGUE = 20_000
Target = tuple[str, Path]


def _requests(folder: Path) -> dict[str, Path]:
    lines = {
        "bare": ["/health"],
        "query": workloads.coefficient_queries(),
        "datasette": workloads.datasette_queries("bundled"),
        "select": workloads.selections(),
        "corrugated": workloads.selections(["corrugated metal"]),
        "manning": workloads.part_full_pipes(),
    }
    for name, requests in lines.items():
        (folder / f"{name}.txt").write_text("\n".join(requests))
    return {name: folder / f"{name}.txt" for name in lines}


def _interleaved(targets: Mapping[str, Target], rounds: int) -> dict[str, list[Burst]]:
    """The first round warms up, and is dropped."""
    measured = [{name: burst(*each) for name, each in targets.items()} for _ in range(rounds + 1)]
    return {name: [one[name] for one in measured[1:]] for name in targets}


def _compared(work: str, ours: list[Burst], baseline: list[Burst], target: float) -> Result:
    rates, baseline_rates = [b.rate for b in ours], [b.rate for b in baseline]
    detail = (
        f"{statistics.median(rates):.0f} against {statistics.median(baseline_rates):.0f} a second; "
        f"p99 {statistics.median(b.p99_ms for b in ours):.1f} ms"
    )
    return Result(work, ratios(rates, baseline_rates), target, detail=detail)


def routes(folder: Path, rounds: int) -> Iterator[Result]:
    requests, database = _requests(folder), folder / "bundled.db"
    datasette = ("datasette", str(database), "--port")
    with (
        serving("benchmarks.bare_route") as bare,
        roughdb_server(database) as ours,
        serving(*datasette, ready="/-/versions.json") as theirs,
    ):
        urls = {"bare": bare.url, "datasette": theirs.url}
        targets = {name: (urls.get(name, ours.url), path) for name, path in requests.items()}
        got = _interleaved(targets, 2 * rounds)  # these are short, and vary most
    yield _compared("coefficient query / bare route", got["query"], got["bare"], 0.6)
    yield _compared("coefficient query / Datasette", got["query"], got["datasette"], 25)
    yield _compared("select with a diameter / bare route", got["select"], got["bare"], 0.35)
    yield _compared("the same for corrugated metal alone", got["corrugated"], got["bare"], 0.35)
    yield _compared(
        "manning, part full, by material / bare route", got["manning"], got["bare"], 0.3
    )


def large_catalogue(folder: Path, rounds: int) -> Iterator[Result]:
    requests, database = _requests(folder), folder / "large.db"
    command = [sys.executable, "-m", "roughdb", "--db", f"sqlite:///{database}"]
    extra = LARGE_CATALOGUE - len(bundled_catalogue().coefficients)
    workloads.write_extra_records(folder / "extra", extra)
    importing = ["import", str(folder / "extra"), "--reason", "A large catalogue"]
    subprocess.run([*command, *importing], check=True, capture_output=True)
    token = subprocess.check_output(
        [*command, "token", "create", "benchmark"], text=True, stderr=subprocess.DEVNULL
    ).strip()
    with roughdb_server(folder / "bundled.db") as small, roughdb_server(database) as large:
        for name in ("query", "select"):
            pair = {"small": (small.url, requests[name]), "large": (large.url, requests[name])}
            got = _interleaved(pair, rounds)
            yield _compared(f"{name}, 20,000 records / bundled", got["large"], got["small"], 0.8)
        with _editing(large.url, token) as edits:
            edited = [burst(large.url, requests["select"]) for _ in range(rounds)]
    yield Result(
        "slowest read while those are being edited, ms",
        [each.slowest_ms for each in edited],
        250,
        at_least=False,
        detail=f"{len(edits)} edits; {statistics.median(b.rate for b in edited):.0f} a second",
    )


@contextmanager
def _editing(url: str, token: str) -> Iterator[list[int]]:
    """Edit one record a second, in the background."""
    statuses: list[int] = []
    done = threading.Event()

    def edit() -> None:
        with httpx.Client(base_url=url, trust_env=False, timeout=60) as http:
            while not done.wait(1):
                id = f"made-up-{len(statuses)}"
                etag = http.get(f"/v1/coefficients/{id}").headers["etag"]
                headers = {"Authorization": f"Bearer {token}", "If-Match": etag}
                change = {"value": 0.01234, "reason": "A benchmark"}
                response = http.patch(f"/v1/admin/coefficients/{id}", json=change, headers=headers)
                statuses.append(response.status_code)

    editor = threading.Thread(target=edit)
    editor.start()
    try:
        yield statuses
    finally:
        done.set()
        editor.join()
    if set(statuses) != {200}:
        sys.exit(f"The edits failed: {statuses}")
