"""Schemathesis over every route, admin included, against a real server on each engine."""

import json
import os
import subprocess
import sys
from pathlib import Path

from roughdb import Client
from roughdb.api.app import OPERATIONS
from roughdb.calculations.registry import all_calculations
from tests.servers import Server

HOOKS = Path(__file__).with_name("schemathesis_hooks.py")
CHECKS = (
    "not_a_server_error,status_code_conformance,"
    "content_type_conformance,response_schema_conformance"
)


def real_ids(catalogue):
    """Configuration that gets the routes with an {id} past their 404."""
    for operation in OPERATIONS:
        ids = [list(r) for name, r in catalogue.records.items() if f"/{name}/" in operation.path]
        if ids and ids[0]:
            name = operation.name.replace("-", "_")
            yield f'[[operations]]\ninclude-operation-id = "{name}"'
            yield f'parameters = {{ "path.id" = {json.dumps(ids[0][-1])} }}'


def test_no_route_gives_a_500_or_an_answer_outside_its_schema(seeded_url, catalogue, tmp_path):
    with Client(database=seeded_url) as local:
        token = local.create_token("schemathesis", "admin").token
    # Revoking is tried on a token of its own, or the run would lock itself out.
    spare = '[[operations]]\ninclude-operation-id = "revoke_token"\nparameters = { name = "spare" }'
    (tmp_path / "schemathesis.toml").write_text("\n".join([*real_ids(catalogue), spare]))
    with (
        Server(seeded_url, "--access-log") as server,
        Client(server.url, token=token, trust_env=False) as admin,
    ):
        admin.create_token("spare")
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{server.url}/openapi.json"]
        command += ["-H", f"Authorization: Bearer {token}", "-H", "If-Match: *", "--checks", CHECKS]
        command += ["--phases", "examples,fuzzing", "--max-examples", "10", "--seed", "1"]
        command += ["--suppress-health-check", "all", "--generation-database", "none"]
        run = subprocess.run(
            [*command, "--warnings", "off"],
            cwd=tmp_path,
            env=os.environ
            | {"NO_PROXY": "127.0.0.1", "PYTHONUTF8": "1", "SCHEMATHESIS_HOOKS": str(HOOKS)},
            capture_output=True,
            text=True,
        )
        assert run.returncode == 0, run.stdout + run.stderr + server.log[-5000:]
        assert f"Tested: {len(OPERATIONS)}" in run.stdout
        assert list(admin.tokens())
        log = server.log
    assert token not in log
    for name, calculation in all_calculations().items():
        solved = log.count(f"POST /v1/calc/{name} 200")
        assert solved > len(calculation.examples), f"no varied body reached the solver of {name}"
