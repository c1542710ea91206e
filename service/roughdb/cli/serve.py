"""roughdb serve."""

import re

import click

from roughdb import limits
from roughdb.cli.options import database_option, database_url


def _prefix(_: click.Context, __: click.Parameter, typed: str) -> str:
    parts = [part for part in typed.split("/") if part]
    if not all(re.fullmatch(r"[\w~-][\w.~-]*", part, re.ASCII) for part in parts):
        raise click.BadParameter("write a plain path, such as /roughdb.")
    return "".join(f"/{part}" for part in parts)


@click.command(context_settings={"show_default": True})
@click.option("--host", default="127.0.0.1", help="The address to listen on.")
@click.option("--port", default=8000, type=click.IntRange(1, 65535))
@click.option("--workers", default=1, type=click.IntRange(1, 256))
@click.option(
    "--root-path",
    default="",
    metavar="/PREFIX",
    callback=_prefix,
    help="Serve under this prefix, behind a proxy that strips it or one that does not.",
)
@click.option("--access-log", is_flag=True, help="Log each request on standard error.")
@click.option(
    "--jobs",
    default=limits.JOBS_AT_ONCE,
    type=click.IntRange(1, 32),
    help="How many batches, registers, audits and imports each worker runs at once.",
)
@click.option(
    "--job-seconds",
    default=limits.JOB_SECONDS,
    type=click.IntRange(1),
    help="How long one of them may run.",
)
@click.option(
    "--job-megabytes",
    default=limits.JOB_MEMORY_BYTES // limits.MEGABYTE,
    type=click.IntRange(256, 2**20),
    help="How much memory one of them may use (on Linux).",
)
@database_option
def serve(
    host: str,
    port: int,
    workers: int,
    root_path: str,
    access_log: bool,
    jobs: int,
    job_seconds: int,
    job_megabytes: int,
) -> None:
    """Serve the API and the web pages, migrating and loading the database first if need be."""
    from roughdb import server  # loaded late: --help needs no web framework
    from roughdb.jobs.pool import JobLimits

    job_limits = JobLimits(jobs, job_seconds, job_megabytes * limits.MEGABYTE)
    options = server.ServerOptions(host, port, workers, root_path, access_log, job_limits)
    server.serve(database_url(), options)
