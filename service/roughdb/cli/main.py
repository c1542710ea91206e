"""The roughdb command. A subcommand's module is imported only when it is run.

No model is imported here either, so that `main` can first make importing them cheaper.
"""

import gc
import importlib
import io
import os
import sys
from typing import Any

import click

from roughdb import __version__
from roughdb.cli.options import database_option
from roughdb.problems import Problem, quoted
from roughdb.schema import docstrings

# Each command, and where in this package it is. The calculations come from the registry.
COMMANDS = {
    "serve": "serve:serve",
    "select": "select:select",
    "land-cover": "land_cover:land_cover_table",
    "batch": "batch:batch",
    "register": "register:register",
    "audit": "networks:audit",
    "apply": "networks:apply",
    "check": "data:check",
    "export": "data:export",
    "import": "data:import_",
    "token": "tokens:token",
    "mcp": "mcp:mcp",
}
_DESCRIBE_FIELDS = {"--help", "serve", "mcp", "export"}
_ALLOCATIONS_BETWEEN_COLLECTIONS = 500_000


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        from roughdb.calculations.registry import all_calculations

        return [*COMMANDS, *all_calculations()]

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """By family, and with whole sentences: click would cut each to its first few words."""
        from roughdb.calculations.registry import calculations_by_family

        with formatter.section("Commands"):
            formatter.write_dl(
                [(name, self.get_command(ctx, name).get_short_help_str(200)) for name in COMMANDS]
            )
        for family, calculations in calculations_by_family().items():
            with formatter.section(family):
                formatter.write_dl([(c.name, c.summary) for c in calculations])

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name in COMMANDS:
            module, _, name = COMMANDS[cmd_name].partition(":")
            command: click.Command = getattr(importlib.import_module(f"roughdb.cli.{module}"), name)
            return command
        from roughdb.calculations.registry import find_calculation
        from roughdb.schema.requests import advice_on_name

        try:
            calculation = find_calculation(cmd_name)
        except Problem:
            advice = advice_on_name(cmd_name, self.list_commands(ctx))
            ctx.fail(f"{quoted(cmd_name)} is not a command. {advice}")
        from roughdb.cli.calculations import command_for

        return command_for(calculation)

    def invoke(self, ctx: click.Context) -> Any:
        from roughdb.cli.output import EXIT_REFUSED

        try:
            return super().invoke(ctx)
        except Problem as problem:
            click.echo(f"roughdb: {problem.detail}", err=True)
            for error in problem.errors:
                if error.message not in problem.detail:
                    where = "" if error.field in error.message else f"{error.field}: "
                    click.echo(f"  {where}{error.message}", err=True)
        except BrokenPipeError:
            raise  # click ends quietly when a pager or `head` stops reading
        except OSError as error:
            where = f"{error.filename}: " if error.filename else ""
            click.echo(f"roughdb: {where}{error.strerror or error}.", err=True)
        raise click.exceptions.Exit(EXIT_REFUSED)


@click.group(cls=_Commands, context_settings={"max_content_width": 100})
@click.version_option(__version__, prog_name="roughdb")
@database_option
def roughdb() -> None:
    """Cited hydraulic roughness coefficients, and the flow calculations that use them.

    Type quantities with their units: 24in, 600mm, "3 cfs", 0.5%.
    """


def main() -> None:
    # A console's code page may lack a sign that a source's title uses.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    # Start-up makes many objects that all last. Looking for garbage among them, as they are made
    # and again at the exit, would take a fifth of a short command's time.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    # Or pydantic reads every installed package's metadata, to look for plugins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    words = sys.argv[1:]
    docstrings.ARE_READ = words != ["--help"] and not _DESCRIBE_FIELDS.isdisjoint(words)
    try:
        roughdb(prog_name="roughdb")
    finally:
        gc.freeze()
