"""At a revision that release 0.1.0 wrote, a plain request keeps the value that it gave.

The two files are that release's own export, and its answer for each material and kind.
"""

import csv
from pathlib import Path

import pytest

from roughdb.catalogue.snapshot import Catalogue
from roughdb.exchange.read import read_seed
from roughdb.problems import Problem
from roughdb.selection.request import Criteria
from roughdb.selection.select import choose

HERE = Path(__file__).parent


def value(catalogue, material, kind):
    try:
        return choose(catalogue, Criteria(material, kind)).value
    except Problem:
        return None


def test_every_material_and_kind_keeps_its_released_value_or_refusal():
    released = Catalogue(read_seed(HERE / "catalogue-0.1.0.zip").records)
    rows = list(csv.DictReader((HERE / "answers-0.1.0.csv").read_text().splitlines()))
    assert [row["material"] for row in rows] == list(released.materials)
    for row in rows:
        material = row.pop("material")
        for kind, was in row.items():
            expected = pytest.approx(float(was)) if was else None
            assert value(released, material, kind) == expected, (material, kind)
