"""What can be checked of the container files with no container engine."""

import json
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import yaml

from roughdb.store.connection import database_url
from tests.servers import free_port

ROOT = Path(__file__).parents[2]
DOCKERFILE = (ROOT / "Dockerfile").read_text()


def test_the_image_gets_all_that_the_wheel_needs_and_does_not_run_as_root():
    lines = re.findall(r"^COPY (?!--from)(.*)", DOCKERFILE, re.MULTILINE)
    copied = {path for line in lines for path in line.split()[:-1]}
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]
    assert {*wheel["targets"]["wheel"]["force-include"], "service"} <= copied
    let_in = (ROOT / ".dockerignore").read_text().split()
    assert all((ROOT / path).exists() and f"!{path}" in let_in for path in copied)
    assert int(re.findall(r"^USER (.*)", DOCKERFILE, re.MULTILINE)[-1]) > 0


def test_the_health_check_tells_a_running_server_from_none(server):
    *_, script = json.loads(re.search(r"HEALTHCHECK.*?CMD (.*?\])\n", DOCKERFILE, re.DOTALL)[1])
    for port, status in [(server.port, 0), (free_port(), 1)]:
        command = [sys.executable, "-c", script.replace("8000", str(port))]
        assert subprocess.run(command, capture_output=True, check=False).returncode == status


def test_compose_joins_the_service_to_postgresql_with_no_built_in_password():
    compose = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
    service, postgres = (compose["services"][name] for name in ("roughdb", "postgres"))
    url, settings = (
        database_url(service["environment"]["ROUGHDB_DATABASE_URL"]),
        postgres["environment"],
    )
    expected = "postgres", settings["POSTGRES_USER"], settings["POSTGRES_DB"], None
    assert (url.host, url.username, url.database, url.password) == expected
    assert service["environment"]["PGPASSWORD"] == settings["POSTGRES_PASSWORD"]
    assert settings["POSTGRES_PASSWORD"].startswith("${POSTGRES_PASSWORD:?")
    assert postgres["volumes"][0].partition(":")[0] in compose["volumes"]
    assert "ports" not in postgres
