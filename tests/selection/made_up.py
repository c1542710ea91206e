"""Small catalogues of made-up figures, for trying one rule at a time."""

import pytest

from roughdb.catalogue.records import Coefficient, Erratum, Factor, Material, Policy, Source
from roughdb.catalogue.records.jurisdictions import Jurisdiction
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem
from roughdb.selection.request import Criteria
from roughdb.selection.select import select

C, HEIGHT = "hazen_williams_c", "roughness_height"
CITED = {"source": "first", "locator": "Table 1"}


def made_up(*figures, **pipe):
    """A catalogue whose figures are f0, f1, …; `pipe` lies under `general`."""
    general = {"jurisdiction": "abroad", "general": True}
    records = {
        "materials": [
            Material(id="general", name="General"),
            Material(id="pipe", name="Pipe", parent="general", **pipe),
        ],
        "sources": [
            Source(id="first", title="First", interest="government", priority=1),
            Source(id="second", title="Second", interest="government", priority=2),
            Source(id="maker", title="Maker", interest="trade", priority=0, promotes=("pipe",)),
            *(
                Source(id=id, title=id.title(), interest="government", jurisdiction=id)
                for id in ("state", "city", "abroad")
            ),
            Source(id="wide", title="Wide", interest="academic", **general),
        ],
        "jurisdictions": [
            Jurisdiction(id="state", name="The State"),
            Jurisdiction(id="city", name="The City", parent="state"),
            Jurisdiction(id="abroad", name="Abroad"),
        ],
        "coefficients": [
            Coefficient(**{"id": f"f{i}", "material": "pipe", "basis": "agency", **CITED, **given})
            for i, given in enumerate(figures)
        ],
        "errata": [
            Erratum(
                id="e", field="value", printed="?", status="doubtful", reason="Repeats a row.",
                records=("doubted",), **CITED,
            )
        ],
        "factors": [Factor(id="df", group="design-factor", name="default", value=1.25, **CITED)],
        "policies": [Policy(id="county", name="County", sources=("second",), design_factor=1.3)],
    }  # fmt: skip
    return Catalogue({name: {r.id: r for r in found} for name, found in records.items()}, 1)


def ask(catalogue, **need):
    return select(catalogue, Criteria("pipe", **need))


def codes(selection):
    return {warning.code for warning in selection.warnings}


def levels(selection):
    return {warning.code: warning.level for warning in selection.warnings}


def refusal(catalogue, **need):
    with pytest.raises(Problem) as raised:
        ask(catalogue, **need)
    return raised.value
