import csv
import io

import pytest

from roughdb.batch.run import run_batch
from roughdb.catalogue.snapshot import Catalogue


@pytest.fixture(scope="session")
def batch(catalogue):
    stored = Catalogue(catalogue.records, revision=1)

    def run(table, name="manning", **parameters):
        table = table.encode() if isinstance(table, str) else table
        return run_batch(name, table, parameters, lambda revision: stored)

    return run


@pytest.fixture(scope="session")
def rows_of(batch):
    """The answer to a comma-separated table, as a dict for each row."""

    def run(*arguments, **parameters):
        text = batch(*arguments, **parameters).content.decode()
        return list(csv.DictReader(io.StringIO(text, newline="")))

    return run
