import json

import pytest

from roughdb.register.run import run_register


@pytest.fixture(scope="session")
def run(catalogue):
    """Runs a register, given as text or bytes, with options as keywords."""

    def answer(data, mapping=None, name="", **options):
        data = data.encode() if isinstance(data, str) else data
        return run_register(
            data, options, lambda revision: catalogue, mapping=mapping, name=name, with_map=True
        )

    return answer


@pytest.fixture(scope="session")
def results(run):
    """The same, giving each result's column by its name, with no out_ and no unit."""

    def columns(*arguments, **options):
        items = json.loads(run(*arguments, format="json", **options).content)["items"]
        ours = [key for key in items[0] if key.startswith("out_")]
        return {key[4:].split(" (")[0]: [item[key] for item in items] for key in ours}

    return columns
