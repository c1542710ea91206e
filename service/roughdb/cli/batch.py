"""roughdb batch: a calculation on every row of a file."""

from typing import Any

import click

from roughdb.batch.jobs import BatchJob, all_jobs, find_job
from roughdb.batch.run import BatchAnswer, BatchOptions, run_batch
from roughdb.cli.files import (
    check_output,
    collector_paused,
    output_format,
    output_path,
    progress_shown,
    read_input,
    write_table,
)
from roughdb.cli.options import database_option, field_options, given, open_catalogue
from roughdb.cli.output import EXIT_FINDINGS
from roughdb.files.encodings import Encoding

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
        target = output_path(output)
        check_output(target, file)
        data = read_input(file)
        parameters = given(values | {"format": output_format(target, file, values["format"])})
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
        write_table(target, answer.content)
        _report(answer)
        if answer.failed:
            click.get_current_context().exit(EXIT_FINDINGS)

    return run


def _report(answer: BatchAnswer) -> None:
    for failure in answer.failures[:_FAILURES_SHOWN]:
        click.echo(f"row {failure.line}: {failure.error}", err=True)
    click.echo(
        f"{answer.rows:,} {'row' if answer.rows == 1 else 'rows'}: {answer.failed:,} failed, "
        f"{answer.warned:,} with cautions. Catalogue revision {answer.revision}.",
        err=True,
    )
