"""Printing for a person, and the exit statuses for a script."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import click
import msgspec

from roughdb.reports.text import aligned, report_text, warning_lines, wrapped

if TYPE_CHECKING:
    from roughdb.reports.report import Report

EXIT_FINDINGS = 1  # the command ran, and found errors in what it was given
EXIT_REFUSED = 2  # the command could not run


def echo_json(data: object) -> None:
    click.echo(msgspec.json.format(msgspec.json.encode(data)))


def echo_report(report: "Report") -> None:
    click.echo(report_text(report, lambda text: click.style(text, bold=True)))


def echo_wrapped(text: str, first: str = "", rest: str | None = None) -> None:
    click.echo(wrapped(text, first, rest))


def echo_heading(text: str) -> None:
    click.secho(f"\n{text}", bold=True)


def echo_table(rows: Sequence[Sequence[str]], indent: str = "  ") -> None:
    for line in aligned(rows, indent):
        click.echo(line)


def echo_warnings(warnings: Iterable[Mapping[str, Any]]) -> None:
    for heading, lines in warning_lines(warnings).items():
        echo_heading(heading)
        click.echo("\n".join(lines))
