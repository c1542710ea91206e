"""roughdb mcp."""

from importlib.util import find_spec

import click

from roughdb.cli.options import database_option, open_store
from roughdb.problems import Problem


@click.command()
@database_option
def mcp() -> None:
    """Offer search, select and the calculations to an assistant, on standard input and output.

    The assistant's application starts this command. No tool can change the catalogue.
    """
    if find_spec("mcp") is None:
        raise Problem("missing_extra", "MCP needs its SDK. Run: pip install 'roughdb[mcp]'")
    import anyio  # loaded late, like the next: --help needs neither

    from roughdb.mcp.server import serve_on_standard_streams

    anyio.run(serve_on_standard_streams, open_store())
