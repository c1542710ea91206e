"""The MCP server, through the SDK's own client."""

import json
import sys

import anyio
import pytest
from jsonschema import Draft202012Validator
from mcp import Client, StdioServerParameters

from roughdb.calculations.registry import all_calculations
from roughdb.mcp.server import create_server
from roughdb.store.store import Store


@pytest.fixture(scope="module")
def ask(bundled_url):
    """ask("call_tool", name, arguments) gives what that method of the client does."""

    async def session(method, *arguments):
        async with Client(create_server(store), raise_exceptions=True) as client:
            return await getattr(client, method)(*arguments)

    with Store.open(bundled_url) as store:
        yield lambda *arguments: anyio.run(session, *arguments)


@pytest.fixture(scope="module")
def tools(ask):
    return {tool.name: tool for tool in ask("list_tools").tools}


def text_of(result):
    return " ".join(result.content[0].text.split())


@pytest.mark.parametrize("mode", ["auto", "legacy"])
def test_the_command_gives_pitt_s_flow_on_standard_input_and_output(bundled_url, mode):
    arguments = ["-m", "roughdb", "mcp", "--db", bundled_url]
    pipe = {"n": 0.013, "diameter": "20 in", "slope": "0.5%", "units": "us"}

    async def session():
        command = StdioServerParameters(command=sys.executable, args=arguments)
        async with Client(command, mode=mode) as client:
            return await client.call_tool("manning", pipe)

    result = anyio.run(session)
    assert result.structured_content["flow"] == pytest.approx(9.837, abs=5e-4)
    assert "9.837 cfs" in text_of(result)


def test_the_tools_are_the_registry_s_and_only_read(tools):
    assert list(tools) == ["search", "select", *all_calculations()]
    for tool in tools.values():
        assert tool.annotations.read_only_hint
        Draft202012Validator.check_schema(tool.input_schema)
        assert "$ref" not in json.dumps(tool.input_schema)
    assert '"24 in"' in tools["manning"].input_schema["properties"]["diameter"]["description"]


@pytest.mark.parametrize("name", all_calculations())
def test_a_calculation_gives_the_api_s_numbers_with_citations_and_cautions(ask, tools, api, name):
    example = json.loads(json.dumps(dict(all_calculations()[name].examples[0])))
    Draft202012Validator(tools[name].input_schema).validate(example)
    result, expected = ask("call_tool", name, example), api.post(f"/v1/calc/{name}", json=example)
    data, expected = result.structured_content, expected.json()
    numbers = {key: value for key, value in expected.items() if not isinstance(value, dict | list)}
    assert not result.is_error and data.items() >= numbers.items()
    cautions = [each["message"] for each in expected["warnings"] if each["level"] == "caution"]
    assert data["cautions"] == cautions and data["citations"]
    assert ("No cautions." in text_of(result)) == (not cautions)
    if (expected.get("roughness") or {}).get("used"):
        assert expected["roughness"]["citation"] in data["citations"]
        assert expected["roughness"]["citation"] in text_of(result)
    assert len(json.dumps(data)) < 50_000, "it would crowd an assistant's context"


def test_search_leads_to_a_cited_value(ask, api):
    first = ask("call_tool", "search", {"q": "concrte pipe"}).structured_content["items"][0]
    expected = api.get("/v1/select?material=concrete-pipe").json()
    assert (first["id"], first["manning_n"]) == ("concrete-pipe", 0.012)
    assert first["citation"] == expected["citation"]
    result = ask("call_tool", "select", {"material": first["id"]})
    assert result.structured_content["citations"] == [expected["citation"]]
    assert "Manning's n = 0.012" in text_of(result) and expected["citation"] in text_of(result)


def test_a_caution_is_in_the_text_too(ask):
    result = ask("call_tool", "select", {"material": "RCP", "diameter": "600 ft"})
    assert result.structured_content["cautions"][0] in text_of(result)


@pytest.mark.parametrize(
    ("name", "arguments", "code", "advice"),
    [
        ("select", {"material": "concrte pipe"}, "unknown_material", "oncrete"),
        ("hazen_williams", {"diameter": 24}, "invalid_input", '"24 in"'),
        ("search", None, "invalid_input", "q is missing"),
        ("import", {}, "not_found", "is not a tool"),
    ],
)
def test_a_refusal_is_a_result_that_says_what_to_change(ask, name, arguments, code, advice):
    result = ask("call_tool", name, arguments)
    assert result.is_error and result.structured_content["code"] == code
    assert advice in text_of(result)


def test_without_the_sdk_the_command_says_what_to_install(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "mcp", None)
    result = cli("mcp")
    assert result.exit_code == 2 and "roughdb[mcp]" in result.stderr
