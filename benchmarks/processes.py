"""Whole commands, from start to exit, against plain scripts."""

import json
import math
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from benchmarks import register_workload
from benchmarks.large_model import write_materials, write_model
from benchmarks.pipe_schedule import SCHEDULES, write_schedule
from benchmarks.results import Result, ratios
from roughdb.calculations.registry import find_calculation
from roughdb.exchange.read import bundled_catalogue
from roughdb.schema.requests import read_request

Command = list[str | Path]


class Run(NamedTuple):
    seconds: float
    megabytes: float


def _run(command: Command) -> Run:
    start = time.perf_counter()
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, *command], **streams) as process:
        errors = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    # The schedule and the model hold faults on purpose, so status 1 is their answer. A traceback
    # has that status too.
    allowed = (0, 1) if {"batch", "audit"} & set(command) else (0,)
    if os.waitstatus_to_exitcode(status) not in allowed or b"Traceback" in errors:
        sys.exit(f"This failed: {command}")
    bytes_a_unit = 1 if sys.platform == "darwin" else 1024
    return Run(time.perf_counter() - start, usage.ru_maxrss * bytes_a_unit / 1e6)


def _interleaved(commands: Mapping[str, Command], rounds: int) -> dict[str, list[Run]]:
    measured = [{name: _run(each) for name, each in commands.items()} for _ in range(rounds + 1)]
    return {name: [one[name] for one in measured[1:]] for name in commands}


def _times(work: str, above: list[Run], below: list[Run], target: float, at_least: bool) -> Result:
    one, other = [run.seconds for run in above], [run.seconds for run in below]
    detail = f"{statistics.median(one):.2f} s against {statistics.median(other):.2f} s"
    return Result(work, ratios(one, other), target, at_least, detail)


def _roughdb(folder: Path) -> Command:
    return ["-m", "roughdb", "--db", f"sqlite:///{folder / 'bundled.db'}"]


def batch(folder: Path, rounds: int) -> Iterator[Result]:
    large, small, out = folder / "pipes.csv", folder / "few-pipes.csv", folder / "out.csv"
    write_schedule(large, 100_000)
    write_schedule(small, 10_000)
    commands: dict[str, Command] = {
        "plain": [Path(__file__).with_name("plain_batch.py"), large, out],
        "large": [*_roughdb(folder), "batch", "manning", large, "-o", out],
        "small": [*_roughdb(folder), "batch", "manning", small, "-o", out],
    }
    got = _interleaved(commands, rounds)
    yield _times(
        "plain script's time / batch of 100,000 pipes", got["plain"], got["large"], 3, True
    )
    yield Result("its peak memory, MB", [run.megabytes for run in got["large"]], 500, False)
    yield _times("100,000 rows' time / 10,000", got["large"], got["small"], 12, False)


def other_batches(folder: Path, rounds: int) -> Iterator[Result]:
    commands: dict[str, Command] = {}
    for name, write in SCHEDULES.items():
        write(path := folder / f"{name}.csv", 50_000)
        commands[name] = [*_roughdb(folder), "batch", name, path, "-o", folder / "out.csv"]
    got = _interleaved(commands, rounds)
    manning = got.pop("manning")
    for name, runs in got.items():
        yield _times(f"{name} batch's time / manning's, 50,000 rows", runs, manning, 3, False)


def register(folder: Path, rounds: int) -> Iterator[Result]:
    large, small, out = folder / "register.csv", folder / "small-register.csv", folder / "out.csv"
    register_workload.write(large, 100_000)
    register_workload.write(small, 10_000)
    write_schedule(folder / "pipes.csv", 100_000)
    commands: dict[str, Command] = {
        "manning": [*_roughdb(folder), "batch", "manning", folder / "pipes.csv", "-o", out],
        "large": [*_roughdb(folder), "register", large, "-o", out],
        "small": [*_roughdb(folder), "register", small, "-o", out],
    }
    got = _interleaved(commands, rounds)
    work = "register's time / manning batch's, 100,000 pipes"
    yield _times(work, got["large"], got["manning"], 3, False)
    peaks = {name: [run.megabytes for run in runs] for name, runs in got.items()}
    yield Result("its peak memory, MB", peaks["large"], 500, False)
    yield _times("100,000 pipes' time / 10,000", got["large"], got["small"], 12, False)
    yield Result("their memory / 10,000's", ratios(peaks["large"], peaks["small"]), 12, False)


def audit(folder: Path, rounds: int) -> Iterator[Result]:
    model, large = folder / "model.inp", folder / "large-model.inp"
    write_model(model, 15_000)
    write_model(large, 150_000)
    write_materials(folder / "materials.csv", 15_000)
    read = "import sys, wntr; wntr.network.WaterNetworkModel(sys.argv[1])"
    commands: dict[str, Command] = {
        "wntr": ["-c", read, model],
        "model": [*_roughdb(folder), "audit", model],
        "aged": [*_roughdb(folder), "audit", model, "--materials", folder / "materials.csv"],
        "large": [*_roughdb(folder), "audit", large],
    }
    got = _interleaved(commands, rounds)
    yield _times("wntr's time to read / audit of 15,000 pipes", got["wntr"], got["model"], 1, True)
    yield _times("the same, with a table of ages", got["wntr"], got["aged"], 1, True)
    yield _times("150,000 pipes' time / 15,000", got["large"], got["model"], 12, False)


def start_up(folder: Path, rounds: int) -> Iterator[Result]:
    commands: dict[str, Command] = {
        "imports": ["-c", "import sqlalchemy.orm, pydantic"],
        "select": [*_roughdb(folder), "select", "concrete pipe"],
    }
    got = _interleaved(commands, 2 * rounds)
    yield _times("roughdb select's time / two imports", got["select"], got["imports"], 2, False)


def sections(_: Path, rounds: int) -> Iterator[Result]:
    """In this process: a process's start would hide the solving."""
    manning, catalogue = find_calculation("manning"), bundled_catalogue()

    def solve(count: int) -> Run:
        across = [2 * i / (count - 1) - 1 for i in range(count)]
        points = [[50 * x, 5 * x * x + 0.1 * math.sin(40 * x)] for x in across]
        body = {"shape": "irregular", "points": points, "n": 0.035, "slope": 0.001, "flow": 100}
        start = time.perf_counter()
        for _ in range(5):
            json.dumps(manning.run(read_request(manning.request, body, "si"), catalogue))
        return Run(time.perf_counter() - start, 0)

    pairs = [(solve(5_000), solve(500)) for _ in range(rounds + 1)][1:]
    many, few = map(list, zip(*pairs, strict=True))
    yield _times("5,000 section points' time / 500", many, few, 12, False)
