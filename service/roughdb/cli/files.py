"""What commands on whole files share: reading them, showing progress, and writing safely."""

import gc
import os
import shutil
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from roughdb import limits
from roughdb.files.gis.paths import format_of, read_source, write_answer
from roughdb.problems import Problem

STANDARD_STREAM = "-"
_LONG_FILE_ROWS = 5_000
_LONG_FILE_BYTES = 500_000
_UNPACKED = (".shp", ".gdb")
_NOT_WRITTEN = {
    **dict.fromkeys((".xls", ".xlsm", ".xlsb", ".ods"), "an .xlsx"),
    **dict.fromkeys((".dbf", ".kml", ".kmz", ".gml", ".dxf", ".mdb"), "a .gpkg or .shp"),
}


def read_input(name: str) -> bytes:
    """A shapefile or a geodatabase comes as one zip of its files."""
    if name == STANDARD_STREAM:
        data = sys.stdin.buffer.read(limits.FILE_BODY_BYTES + 1)
    else:
        data = read_source(Path(name))
    if len(data) > limits.FILE_BODY_BYTES:
        megabytes = limits.FILE_BODY_BYTES // limits.MEGABYTE
        raise Problem("too_large", f"{name} is larger than {megabytes} MB. Split it.")
    if len(data) >= _LONG_FILE_BYTES and sys.stderr.isatty():  # its rows are not counted yet
        click.echo(f"Reading {name} ({len(data) / limits.MEGABYTE:.1f} MB)", err=True)
    return data


def output_path(typed: str | None) -> Path | None:
    """None for standard output."""
    return None if typed is None or typed == STANDARD_STREAM else Path(typed)


def output_format(target: Path | None, source: str, asked: str | None) -> str | None:
    """The format that is asked for, or that the output's name implies; None for the input's."""
    suffix, named = target.suffix.lower() if target else "", format_of(target) if target else None
    if suffix in _NOT_WRITTEN:
        detail = f"roughdb cannot write {suffix}. Name {_NOT_WRITTEN[suffix]} file."
        raise Problem("invalid_input", detail)
    if asked:
        if suffix in _UNPACKED and named != asked.lower():
            detail = f"--format {asked} does not suit the name {target}. Drop it, or change -o."
            raise Problem("invalid_input", detail)
        return asked
    if suffix == ".zip" and not named:
        return None if Path(source).suffix.lower() in (".zip", ".gdb") else "shp"
    return named or "csv"


def write_table(target: Path | None, content: bytes) -> None:
    if target is None:
        click.echo(content, nl=False)
    elif target.suffix.lower() in _UNPACKED:
        write_answer(target, content)
    else:
        write_whole(target, content)


def check_output(target: Path | None, *inputs: str) -> None:
    """Refuse an output (None for standard output) that is an input under any name or link."""
    if target and not target.absolute().parent.is_dir():
        raise Problem("invalid_input", f"There is no folder {target.parent}. Make it first.")
    written, shown = _identity(target), target or "Standard output"
    shapes = [str(Path(name).with_suffix(".shp")) for name in inputs if name.endswith(".dbf")]
    for name in (*inputs, *shapes):
        if written and written == _identity(Path(name) if name != STANDARD_STREAM else 0):
            raise Problem(
                "invalid_input", f"{shown} is the input file. Name another for the output."
            )


def _identity(file: Path | int | None) -> tuple[int, int] | None:
    try:
        status = os.stat(sys.stdout.fileno() if file is None else file)  # noqa: PTH116
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def write_whole(target: Path, content: bytes) -> None:
    """Replace the file in one step, so that a full disk cannot leave half of it."""
    if target.exists() and not target.is_file():
        target.write_bytes(content)  # a device or a pipe
        return
    real = target.resolve()
    partial = real.with_name(f".{real.name}.{os.getpid()}.partial")
    try:
        partial.write_bytes(content)
        if real.exists():
            shutil.copymode(real, partial)
        partial.replace(real)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise OSError(error.errno, error.strerror, str(target)) from None


@contextmanager
def collector_paused() -> Iterator[None]:
    """Rows and links hold no cycles, and the collector would walk them all again and again."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def progress_shown(noun: str = "rows") -> Callable[[int, int], None]:
    """A count that is overwritten on a terminal; elsewhere, as in a log, a line for each tenth."""
    tenths = {0}

    def show(done: int, total: int) -> None:
        if total >= _LONG_FILE_ROWS and sys.stderr.isatty():
            click.echo(f"\r{done:,} of {total:,} {noun}", err=True, nl=done == total)
        elif total >= _LONG_FILE_ROWS and 10 * done // total not in tenths:
            tenths.add(10 * done // total)
            click.echo(f"{done:,} of {total:,} {noun}", err=True)

    return show
