import json
import subprocess
import sys

import httpx
import pytest

from roughdb.calculations.registry import all_calculations
from roughdb.cli.calculations import example_flags

EXAMPLES = [(name, body) for name, c in all_calculations().items() for body in c.examples]


def test_select_gives_the_value_its_source_and_the_warnings(cli):
    output = cli("select", "smooth", "HDPE").stdout
    assert output.startswith("Manning's n = 0.012 for ")
    assert "Table 851.2" in output and "[contested]" in output and "(trade)" in output


def test_select_shows_an_erratum_on_the_chosen_record(cli):
    output = cli("select", "CMP 3x1", "--source", "grace-1965", "--diameter", "48in").stdout
    assert "= 0.02758" in output and "0.0360" in output


@pytest.mark.parametrize(
    ("arguments", "headline"),
    [
        ("manning --n 0.013 --diameter 20in --slope 0.5%", "Flow = 9.837 cfs"),
        ("manning --n 0.013 --diameter 600mm --slope 0.005", "Flow = 0.4342 m3/s"),
        ("manning --n 0.013 --diameter 600mm --slope 1:200 --flow 450L/s", "Depth = 514.1 mm"),
        ("manning --n 0.013 --flow 39.4cfs --slope 0.005", "Inside diameter = 33.65 in"),
        (
            "hazen-williams --c 120 --flow 1000gpm --length 1000ft --diameter 12in",
            "Head loss = 2.94 ft",
        ),
    ],
)
def test_answers_are_rounded_in_the_units_typed(cli, arguments, headline):
    assert cli(*arguments.split()).stdout.splitlines()[0] == headline


@pytest.mark.parametrize(("name", "body"), EXAMPLES)
def test_every_example_prints_and_its_json_is_the_api_s(cli, api, name, body):
    assert "Catalogue revision 1" in cli(name, *example_flags(body)).stdout
    printed = json.loads(cli(name, *example_flags(body), "--json").stdout)
    assert printed == api.post(f"/v1/calc/{name}", json=dict(body)).json()


def test_chezy_s_c_is_in_the_system_typed(cli):
    # 1.48592 × 0.5^(1/6) / 0.013
    output = cli("convert", "--n", "0.013", "--diameter", "24in", "--velocity", "5 ft/s").stdout
    assert "101.8" in output and "ft^0.5/s" in output


def test_compare_takes_a_flag_for_each_option(cli):
    options = ["--options", "RCP", "--options", "n=0.024", "--options", "CMP, source=grace-1965"]
    answer = json.loads(
        cli("compare", "--flow", "3cfs", "--slope", "0.5%", *options, "--json").stdout
    )
    assert [option["n"] for option in answer["options"]][:2] == [0.012, 0.024]
    assert answer["options"][2]["roughness"]["chosen"]["source"] == "grace-1965"


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ("select banana", "is not known"),
        ("select", "material is missing"),
        ("manning --n 0.013 --diameter 24 --slope 0.005", "24 has no unit"),
        ("manning --n 0.013 --diameter 1m --slope -0.005", "adverse"),
        ("manning --n 0.013 --n 0.015", "given twice"),
        ("maning", "Did you mean manning"),
        ("audit nowhere.inp", "nowhere.inp"),
        ("batch manning nowhere.csv", "nowhere.csv"),
        ("import nowhere", "nowhere"),
    ],
)
def test_a_refusal_says_why_and_exits_with_2(cli, arguments, says):
    result = cli(*arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert says in result.stderr


def test_help_lists_every_calculation(cli):
    output = cli("--help").stdout
    assert all(name in output for name in all_calculations())


def test_a_warm_select_loads_nothing_heavy(bundled_url):
    command = [sys.executable, "-X", "importtime", "-m", "roughdb", "--db", bundled_url]
    run = subprocess.run([*command, "select", "RCP"], capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "sqlalchemy" in loaded
    assert not loaded & {"alembic", "litestar", "numpy", "fluids", "httpx", "rich", "rapidfuzz"}


def test_land_cover_prints_the_api_s_table_and_cites_it_apart(cli, api):
    result, table = cli("land-cover", "nlcd"), api.get("/v1/land-cover/nlcd").json()
    assert result.stdout_bytes == api.get("/v1/land-cover/nlcd?format=csv").content
    assert table["citations"][0] in result.stderr
    assert json.loads(cli("land-cover", "nlcd", "--json").stdout) == table


@pytest.mark.parametrize("how", ["FILE", "--readings FILE", "-"])
def test_fit_n_reads_its_readings_from_a_file(cli, tmp_path, how):
    # Half full, a pipe carries half of Pitt's 9.837 cfs.
    (file := tmp_path / "a=b.csv").write_text("Depth (in);Flow (cfs)\n10;4,9185\n10;4,9185\n")
    pipe = ["--diameter", "20in", "--slope", "0.5%", "--json"]
    given = [file if word == "FILE" else word for word in how.split()]
    result = cli("fit-n", *given, *pipe, input=file.read_text())
    assert json.loads(result.stdout)["n"] == pytest.approx(0.013, abs=1e-5)
    assert "nowhere.csv: No such file" in cli("fit-n", "nowhere.csv", *pipe).stderr


def test_what_shows_fields_descriptions_has_them_in_a_process_of_its_own(
    cli, api, server, bundled_url, tmp_path
):
    def run(*arguments):
        command = [sys.executable, "-m", "roughdb", "--db", bundled_url, *arguments]
        return subprocess.check_output(command, encoding="utf-8").split()

    assert run("cowan", "--help") == cli("cowan", "--help").stdout.split()
    run("export", tmp_path / "apart")
    cli("export", tmp_path / "here")
    assert len({path.read_bytes() for path in tmp_path.glob("*/datapackage.json")}) == 1
    served = httpx.get(f"{server.url}/openapi.json", trust_env=False, timeout=60)
    assert served.content == api.get("/openapi.json").content
