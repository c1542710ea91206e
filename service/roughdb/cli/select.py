"""roughdb select."""

from typing import Any

import click

from roughdb.calculations.selecting import select_for
from roughdb.catalogue.kinds import KINDS
from roughdb.cli.options import database_option, field_options, given, json_option, open_catalogue
from roughdb.cli.output import echo_heading, echo_json, echo_table, echo_warnings, echo_wrapped
from roughdb.problems import Problem
from roughdb.reports.display import Data, Display
from roughdb.schema.answers import to_plain_data
from roughdb.schema.requests import read_request
from roughdb.selection.ranking import FOR_DESIGN
from roughdb.selection.request import SelectRequest


@click.command()
@click.argument("words", metavar="MATERIAL", nargs=-1)
@field_options(SelectRequest)
@click.option("--all", "everything", is_flag=True, help="List every figure, with its record's id.")
@json_option
@database_option
def select(words: tuple[str, ...], everything: bool, as_json: bool, **values: Any) -> None:
    """The recommended coefficient for a material, who says so, and who disagrees."""
    if words and values["material"]:
        raise Problem("invalid_input", "The material is given twice. Drop --material.")
    typed = given(values | {"material": " ".join(words) or values["material"]})
    request = read_request(SelectRequest, typed)
    selection = select_for(request, open_catalogue(request.revision))
    if as_json:
        echo_json(to_plain_data(selection, request.answer_system))
        return
    data, display = to_plain_data(selection, "si"), Display(request)
    click.secho(headline(data, display), bold=True)
    echo_provenance(data, display)
    echo_heading("Why")
    for reason in data["reasons"]:
        if reason != data["chosen"]["remarks"]:
            echo_wrapped(reason, "  - ")
    echo_warnings(data["warnings"])
    _echo_alternatives(data, display, everything)
    if data["notes"]:
        echo_heading("Guidance")
        for note in data["notes"]:
            echo_wrapped(f"{note['text']} ({note['source']})", "  - ")
    click.echo(f"\nCatalogue revision {data['revision']}")


def headline(selection: Data, display: Display) -> str:
    name = KINDS[selection["kind"]].name
    value = display.coefficient(selection["value"], selection["kind"])
    return f"{name[0].upper()}{name[1:]} = {value} for {selection['material_name']}"


def echo_provenance(selection: Data, display: Display) -> None:
    basis = selection["chosen"]["basis"]
    echo_wrapped(f"{selection['citation']} [{basis}]", "  Source  ")
    if remarks := selection["chosen"]["remarks"]:
        echo_wrapped(remarks, "  Remarks ")
    echo_wrapped(display.span(selection["spread"], selection["kind"]), "  Spread  ")
    for erratum in selection["chosen"]["errata"]:
        used = f"{erratum['corrected']} is used" if erratum["corrected"] else "it is doubtful"
        echo_wrapped(f"{erratum['printed']} is printed; {used}. {erratum['reason']}", "  Erratum ")


def _echo_alternatives(selection: Data, display: Display, everything: bool) -> None:
    kind, alternatives = selection["kind"], selection["alternatives"]
    shown = [a for a in alternatives if everything or a["record"]["basis"] in FOR_DESIGN]
    if alternatives:
        echo_heading("Other figures")
    rows = [
        [
            display.coefficient(other["value"], kind),
            display.span(other, kind) if other["min"] != other["max"] else "",
            other["record"]["basis"],
            other["source_name"] + (" (trade)" if other["interest"] == "trade" else ""),
            *([other["record"]["id"]] if everything else []),
        ]
        for other in shown
    ]
    echo_table(rows)
    if hidden := len(alternatives) - len(shown):
        click.echo(f"  --all adds {hidden} from laboratories, the field or makers' claims.")
