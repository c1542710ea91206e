"""The MCP server. It is the SDK's low-level one, because the tools' schemas come ready made."""

from contextlib import suppress
from typing import Any

from anyio.to_thread import run_sync
from mcp import types
from mcp.server.lowlevel import Server
from mcp.server.stdio import stdio_server

from roughdb import __version__
from roughdb.mcp.schemas import input_schema
from roughdb.mcp.tools import ToolResult, all_tools, find_tool
from roughdb.problems import Problem
from roughdb.schema.requests import read_request
from roughdb.store.store import Store

_INSTRUCTIONS = """\
Published hydraulic roughness coefficients, and the flow calculations that use them. Take a \
coefficient from `select`, never from memory; `search` finds a material's id. Give a calculation \
the material rather than a number, so that its answer is cited too. Write each quantity with its \
unit: "24 in", "40 L/s", "0.5%". With any number that you pass on, give its citation and every \
caution. A refusal says what to change: ask the person rather than guess a missing input."""
_READ_ONLY = types.ToolAnnotations(
    read_only_hint=True, destructive_hint=False, idempotent_hint=True, open_world_hint=False
)


def create_server(store: Store) -> Server[Any]:
    async def list_tools(*_: object) -> types.ListToolsResult:
        tools = [
            types.Tool(
                name=name,
                title=tool.title,
                description=tool.description,
                input_schema=input_schema(tool.request),
                annotations=_READ_ONLY,
            )
            for name, tool in all_tools().items()
        ]
        return types.ListToolsResult(tools=tools)

    async def call_tool(_: object, call: types.CallToolRequestParams) -> types.CallToolResult:
        try:
            result, failed = await run_sync(_run, store, call.name, call.arguments or {}), False
        except Problem as problem:
            result, failed = _refusal(problem), True
        text = types.TextContent(text=result.text)
        return types.CallToolResult(content=[text], structured_content=result.data, is_error=failed)

    return Server(
        "roughdb",
        version=__version__,
        instructions=_INSTRUCTIONS,
        on_list_tools=list_tools,
        on_call_tool=call_tool,
    )


def _run(store: Store, name: str, arguments: dict[str, Any]) -> ToolResult:
    tool = find_tool(name)
    request = read_request(tool.request, arguments)
    with suppress(Problem):  # with the database down, reads go on from memory
        store.refresh()
    return tool.run(request, store.catalogue(request.revision))


def _refusal(problem: Problem) -> ToolResult:
    """As a result, not a protocol error, so that the assistant reads it and can try again."""
    errors = [error._asdict() for error in problem.errors]
    data = {**problem.extra, "code": problem.code, "detail": problem.detail, "errors": errors}
    return ToolResult(f"{problem.detail} [{problem.code}]", data)


async def serve_on_standard_streams(store: Store) -> None:
    store.database.discreet = True  # its address is no business of an assistant's
    server = create_server(store)
    async with stdio_server() as (incoming, outgoing):
        await server.run(incoming, outgoing, server.create_initialization_options())
