"""A command for each calculation in the registry."""

import json
import shlex
from collections.abc import Mapping
from typing import Any

import click
from pydantic import BaseModel

from roughdb.calculations.registry import Calculation
from roughdb.cli.options import database_option, field_options, given, json_option, open_catalogue
from roughdb.cli.output import echo_heading, echo_json, echo_table, echo_warnings, echo_wrapped
from roughdb.cli.select import echo_provenance, headline
from roughdb.files.tables.csv_writer import csv_text
from roughdb.reports.display import Data, Display, label_of, rounded_cells
from roughdb.schema.answers import answer_to_plain_data, to_plain_data
from roughdb.schema.fields import field_facts
from roughdb.schema.requests import read_request
from roughdb.selection.answer import Selection


def command_for(calculation: Calculation[Any, Any]) -> click.Command:
    @field_options(calculation.request)
    @json_option
    @database_option
    def run(as_json: bool, format: str = "text", **values: Any) -> None:
        request = read_request(calculation.request, given(values))
        catalogue = open_catalogue(request.revision)
        answer = calculation.solved(request, catalogue)
        if as_json or format == "json":
            echo_json(answer_to_plain_data(answer, request.answer_system, catalogue.revision))
            return
        system = request.typed_system
        if system != request.answer_system:  # Chézy's C comes in the request's own units
            answer = calculation.solved(request.model_copy(update={"units": system}), catalogue)
        data = answer_to_plain_data(answer, "si", catalogue.revision)
        table = calculation.table(to_plain_data(answer, system)) if calculation.table else None
        if table and format == "csv":
            click.echo(csv_text(*table).encode(), nl=False)
            for warning in data["warnings"]:
                click.echo(f"warning: {warning['message']}", err=True)
            return
        _echo_answer(calculation.answer, data, Display(request), table)
        echo_warnings(data["warnings"])
        click.echo(f"\nCatalogue revision {data['revision']}")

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


def _echo_answer(
    model: type[BaseModel],
    data: Data,
    display: Display,
    table: tuple[list[str], list[list[Any]]] | None = None,
) -> None:
    lines = display.lines(model, data)
    verdict = lines.pop("verdict", None)
    for shown_below in ("citations", "columns", "label"):
        lines.pop(shown_below, None)
    if lines.pop("solved_for", None):
        unknown = data["solved_for"]
        click.secho(f"{label_of(unknown)} = {lines.pop(unknown)}", bold=True)
        if span := lines.pop("range", None):
            click.echo(f"  Across the published roughness: {span}")
        click.echo()
    elif "size" in data:
        click.secho(f"Size = {lines.pop('size', 'none is large enough')}", bold=True)
        if verdict:
            lines.pop("source_changes_size", None)
            echo_wrapped(verdict, "  ")
        click.echo()
    elif verdict:
        echo_wrapped(verdict)
    echo_table([[label_of(name), text] for name, text in lines.items()])
    if table:
        click.echo()
        echo_table([table[0], *rounded_cells(table[1])])
    for name, facts in field_facts(model).items():
        if not data[name] or name in ("warnings", "units") or (table and name == "rows"):
            continue
        if facts.item_type is Selection:
            echo_heading(f"{_role(name, data)}: {headline(data[name], display)}")
            echo_provenance(data[name], display)
        elif facts.is_list and issubclass(facts.item_type, BaseModel):
            _echo_list(name, facts.item_type, data[name], display)
    if citations := data.get("citations"):
        echo_heading("Sources")
        for citation in citations:
            echo_wrapped(citation, "  - ")


def _role(name: str, data: Data) -> str:
    return "From the catalogue" if data[name]["used"] else "For comparison only"


def _echo_list(name: str, model: type[BaseModel], items: list[Data], display: Display) -> None:
    if name == "options":
        summary = ["label", "size", "n", "velocity", "source_changes_size"]
        rows = [[display.field(model, item, field) or "–" for field in summary] for item in items]
        echo_table([["Option", *map(label_of, summary[1:])], *rows])
        for item in items:
            echo_heading(f"== {item['label']} ==")
            _echo_answer(model, item, display)
            echo_warnings(item["warnings"])
        return
    header, rows = display.table(model, items)
    echo_heading(label_of(name))
    echo_table([header, *rows])
    for number, item in enumerate(items, 1):
        if selection := item.get("roughness"):
            echo_wrapped(
                f"{headline(selection, display)}. {selection['citation']}", f"  {number}. "
            )
