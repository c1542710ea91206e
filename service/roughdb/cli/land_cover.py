"""roughdb land-cover."""

from typing import Any

import click

from roughdb.cli.options import database_option, field_options, given, json_option, open_catalogue
from roughdb.cli.output import echo_json
from roughdb.problems import listed
from roughdb.schema.answers import to_plain_data
from roughdb.schema.requests import read_request
from roughdb.selection.land_cover import SCHEMES, LandCoverRequest, land_cover


@click.command(
    "land-cover",
    help="Manning's n for each class of a land-cover map, as a look-up table for a 2D model.\n\n"
    f"SCHEME is {listed(list(SCHEMES))}. The table is printed, and its sources go to standard "
    "error.",
)
@click.argument("scheme")
@field_options(LandCoverRequest)
@click.option("--format", type=click.Choice(["csv", "json"], case_sensitive=False), default="csv")
@json_option
@database_option
def land_cover_table(scheme: str, format: str, as_json: bool, **values: Any) -> None:
    request = read_request(LandCoverRequest, given(values))
    table = land_cover(open_catalogue(request.revision), scheme, request)
    if as_json or format == "json":
        echo_json(to_plain_data(table, request.answer_system))
        return
    click.echo(table.as_csv().encode(), nl=False)
    for citation in table.citations:
        click.echo(f"Source: {citation}", err=True)
    if table.missing:
        classes = listed(list(map(str, table.missing)), "and")
        click.echo(f"These classes have no figure, and no row: {classes}.", err=True)
