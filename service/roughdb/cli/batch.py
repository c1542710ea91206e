"""roughdb batch: a calculation on every row of a file."""

from pathlib import Path
from typing import Any

import click

from roughdb.batch.jobs import BatchJob, all_jobs, find_job
from roughdb.batch.run import BatchAnswer, BatchOptions, run_batch
from roughdb.cli.files import (
    STANDARD_STREAM,
    check_output,
    collector_paused,
    progress_shown,
    read_input,
    write_whole,
)
from roughdb.cli.options import database_option, field_options, given, open_catalogue
from roughdb.cli.output import EXIT_FINDINGS
from roughdb.files.encodings import Encoding
from roughdb.files.tables.table import table_formats
from roughdb.problems import Problem

_FAILURES_SHOWN = 5


class _Jobs(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [job.name for job in all_jobs()]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        return _command_for(find_job(cmd_name))


@click.group(cls=_Jobs, subcommand_metavar="CALCULATION FILE [-o OUT] [--FIELD DEFAULT]...")
@database_option
def batch() -> None:
    """Run select or a calculation on every row of a CSV, XLSX or JSON file.

    The exit status is 1 if any row failed, and 2 if the file was refused.
    """


def _command_for(job: BatchJob) -> click.Command:
    @click.command(
        job.name,
        help=f"Run {job.name} on every row of FILE.\n\nFILE is CSV, XLSX or JSON, or - for "
        "standard input. A field's flag is the default for rows that leave it empty.",
    )
    @click.argument("file")
    @click.option("-o", "--output", help="A .csv, .xlsx or .json file. Default: CSV, printed.")
    @field_options(BatchOptions)
    @field_options(job.request, without=BatchOptions.model_fields)
    @database_option
    def run(file: str, output: str | None, **values: Any) -> None:
        target = None if output in (None, STANDARD_STREAM) else Path(output or "")
        check_output(target, file)
        data = read_input(file)
        parameters = {"format": _format_of(target), **given(values)}
        with collector_paused():
            answer = run_batch(
                job.name,
                data,
                parameters,
                open_catalogue,
                in_typed_system=True,
                encoding=None if target else Encoding("utf-8"),
                on_progress=progress_shown(),
            )
        if target:
            write_whole(target, answer.content)
        else:
            click.echo(answer.content, nl=False)
        _report(answer)
        if answer.failed:
            click.get_current_context().exit(EXIT_FINDINGS)

    return run


def _format_of(target: Path | None) -> str | None:
    if target is None:
        return "csv"
    suffix = target.suffix.lower().removeprefix(".")
    if suffix in ("xls", "xlsm", "xlsb", "ods"):
        raise Problem("invalid_input", f"roughdb cannot write .{suffix}. Name an .xlsx file.")
    return suffix if suffix in table_formats() else "csv"


def _report(answer: BatchAnswer) -> None:
    for failure in answer.failures[:_FAILURES_SHOWN]:
        click.echo(f"row {failure.line}: {failure.error}", err=True)
    click.echo(
        f"{answer.rows:,} {'row' if answer.rows == 1 else 'rows'}: {answer.failed:,} failed, "
        f"{answer.warned:,} with warnings. Catalogue revision {answer.revision}.",
        err=True,
    )
