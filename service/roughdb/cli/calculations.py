"""A command for each calculation in the registry."""

import json
import shlex
from collections.abc import Mapping
from typing import Any

import click

from roughdb.calculations.registry import Calculation
from roughdb.cli.options import database_option, field_options, given, json_option, open_catalogue
from roughdb.cli.output import (
    echo_json,
    echo_report,
)
from roughdb.files.tables.csv_writer import csv_text
from roughdb.reports.display import Display, in_typed_system
from roughdb.reports.report import calculation_report
from roughdb.schema.answers import cautions_first, to_plain_data
from roughdb.schema.requests import read_request


def command_for(calculation: Calculation[Any, Any]) -> click.Command:
    @field_options(calculation.request)
    @json_option
    @database_option
    def run(as_json: bool, format: str = "text", **values: Any) -> None:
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

    if calculation.table:
        formats = click.Choice(["text", "csv", "json"], case_sensitive=False)
        run = click.option("--format", type=formats, default="text", help="How to print it.")(run)
    example = shlex.join(["roughdb", calculation.name, *example_flags(calculation.examples[0])])
    return click.command(
        calculation.name,
        help=f"{calculation.summary}\n\n{calculation.equation}",
        epilog=f"\b\nExample:\n  {example}",
    )(run)


def example_flags(body: Mapping[str, Any]) -> list[str]:
    return [
        part
        for name, value in body.items()
        for part in (
            f"--{name.replace('_', '-')}",
            value if isinstance(value, str) else json.dumps(value),
        )
    ]
