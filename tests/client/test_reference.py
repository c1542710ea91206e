"""docs/python.md names every call with its true parameters. test_docs.py runs its examples."""

import inspect
import re
from pathlib import Path

from roughdb import Client, Problem
from roughdb.calculations.registry import all_calculations
from roughdb.catalogue.records import COLLECTIONS
from roughdb.client.catalogue import Collection

REFERENCE = (Path(__file__).parents[2] / "docs" / "python.md").read_text(encoding="utf-8")


def call(name, function):
    parameters = inspect.signature(function).parameters.values()
    names = ["**" * (p.kind is p.VAR_KEYWORD) + p.name for p in parameters if p.name != "self"]
    return f"{name}({', '.join(names)})"


def public(cls):
    return {name: getattr(cls, name) for name in dir(cls) if not name.startswith("_")}


def test_the_tables_list_exactly_what_the_client_offers():
    by_rule = {name.replace("-", "_") for name in (*all_calculations(), *COLLECTIONS)}
    offered = {
        call("Client", Client),
        *(call(name, method) for name, method in public(Client).items() if name not in by_rule),
        *(call(f".{name}", method) for name, method in public(Collection).items()),
        *vars(Problem("code", "detail")),
        "suggestions",
    }
    assert set(re.findall(r"^\| `([^`]+)` \|", REFERENCE, re.MULTILINE)) == offered
