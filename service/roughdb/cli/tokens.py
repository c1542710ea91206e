"""roughdb token: create, list and revoke."""

import click

from roughdb.cli.options import database_option, open_store
from roughdb.cli.output import echo_table
from roughdb.schema.requests import read_request
from roughdb.store.token_models import TokenRequest


@click.group()
@database_option
def token() -> None:
    """Make, list and revoke the tokens that open the admin routes."""


@token.command()
@click.argument("name")
@click.option(
    "--role",
    type=click.Choice(["curator", "admin"], case_sensitive=False),
    default="curator",
    show_default=True,
    help="A curator edits the catalogue; an admin manages tokens too.",
)
@database_option
def create(name: str, role: str) -> None:
    """Print a new token. Revisions made with it carry NAME."""
    from roughdb.store import tokens  # loaded late, here and below: --help needs no SQL

    request = read_request(TokenRequest, {"name": name, "role": role})
    made = tokens.create_token(open_store().database, request, tokens.local_author().name)
    click.echo(made.token)
    click.echo(f"The {role} token of {made.name}. Keep it: it is not shown again.", err=True)


@token.command("list")
@database_option
def list_() -> None:
    """List the tokens' names and roles."""
    from roughdb.store import tokens

    found = tokens.list_tokens(open_store().database)
    if not found:
        click.echo("There are no tokens. Make one with: roughdb token create NAME")
        return
    rows = [(t.name, t.role, t.created_at, t.created_by, t.revoked_at or "") for t in found]
    echo_table([("name", "role", "created", "by", "revoked"), *rows], indent="")


@token.command()
@click.argument("name")
@database_option
def revoke(name: str) -> None:
    """Stop NAME's token from working, at once and on every instance."""
    from roughdb.store import tokens

    click.echo(f"Revoked the token of {tokens.revoke_token(open_store().database, name).name}.")
