"""A command for each calculation in the registry."""

import json
import os
import re
import shlex
from collections.abc import Mapping
from typing import Any

import click

from roughdb.calculations.registry import Calculation, FileInput
from roughdb.cli.options import (
    database_option,
    field_options,
    given,
    json_option,
    open_catalogue,
    typed_items,
)
from roughdb.cli.output import echo_json, echo_report
from roughdb.files.tables.csv_writer import csv_text
from roughdb.problems import Problem
from roughdb.reports.display import Display, in_typed_system
from roughdb.reports.report import calculation_report
from roughdb.schema.answers import cautions_first, to_plain_data
from roughdb.schema.requests import Request, read_request


def command_for(calculation: Calculation[Any, Any]) -> click.Command:
    file_input = calculation.file_input

    @field_options(calculation.request, without=[file_input.field] if file_input else ())
    @json_option
    @database_option
    def run(as_json: bool, format: str = "text", **values: Any) -> None:
        if file_input:
            typed = (*values[file_input.field], *filter(None, [values.pop("file")]))
            values[file_input.field] = _list_from(typed, file_input, values["units"])
        request = read_request(calculation.request, given(values))
        catalogue = open_catalogue(request.revision)
        if as_json or format == "json":
            echo_json(calculation.run(request, catalogue))
            return
        display = Display(request)
        answer = calculation.solved(in_typed_system(request), catalogue)
        if calculation.table and format == "csv":
            table = calculation.table(to_plain_data(answer, display.system))
            click.echo(csv_text(*table).encode(), nl=False)
            for warning in cautions_first(answer.warnings):
                click.echo(f"{warning.level}: {warning.message}", err=True)
        else:
            echo_report(calculation_report(calculation, answer, display, catalogue.revision))

    if file_input:
        flag = f"--{file_input.field.replace('_', '-')}"
        help = f"{file_input.description} Give FILE, - for standard input, or a JSON list."
        run = click.option(flag, metavar="FILE", multiple=True, help=help)(run)
        run = click.argument("file", required=False)(run)
    if calculation.table:
        formats = click.Choice(["text", "csv", "json"], case_sensitive=False)
        run = click.option("--format", type=formats, default="text", help="How to print it.")(run)
    example = shlex.join(["roughdb", calculation.name, *example_flags(calculation.examples[0])])
    return click.command(
        calculation.name,
        help=f"{calculation.summary}\n\n{calculation.equation}",
        epilog=f"\b\nExample:\n  {example}",
    )(run)


def _list_from(typed: tuple[str, ...], file_input: FileInput, units: str | None) -> Any:
    """From one file; or typed out, as for any other list."""
    files = [text for text in typed if _names_a_file(text)]
    if not files:
        return typed_items(typed, f"--{file_input.field}")
    if len(typed) > 1:
        detail = f"{file_input.field} is given twice. Give one file."
        raise Problem("invalid_input", detail, field=file_input.field)
    from roughdb.cli.files import read_input  # loaded late: most calculations read no file

    return file_input.read(read_input(files[0]), read_request(Request, {"units": units}).units)


def _names_a_file(text: str) -> bool:
    return os.path.exists(text) or not re.search(r"=|^\s*[\[{]", text)  # noqa: PTH110 - never raises


def example_flags(body: Mapping[str, Any]) -> list[str]:
    return [
        part
        for name, value in body.items()
        for part in (
            f"--{name.replace('_', '-')}",
            value if isinstance(value, str) else json.dumps(value),
        )
    ]
