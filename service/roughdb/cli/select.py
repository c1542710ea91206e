"""roughdb select."""

from typing import Any

import click

from roughdb.calculations.selecting import select_for
from roughdb.cli.options import database_option, field_options, given, json_option, open_catalogue
from roughdb.cli.output import echo_json, echo_report
from roughdb.problems import Problem
from roughdb.reports.display import Display
from roughdb.reports.report import selection_report
from roughdb.schema.answers import to_plain_data
from roughdb.schema.requests import read_request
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
    else:
        echo_report(selection_report(selection, Display(request), everything))
