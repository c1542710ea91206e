"""Shorthand for tests that change a catalogue."""

import shutil
from contextlib import contextmanager

import pytest
from litestar.testing import TestClient

from roughdb.catalogue.etags import etag
from roughdb.exchange.archives import ImportPackage
from roughdb.problems import Problem
from roughdb.server import create_app
from roughdb.store.curation.curator import Curator, ImportOptions
from roughdb.store.tables.rows import altered_rows
from roughdb.store.tokens import TokenRequest, create_token
from tests.databases import SMALL_SEED

PVC = {"material": "pvc-pipe", "basis": "agency", "source": "handbook", "locator": "Table 9"}


class Ann:
    """A curator who always gives a reason and the current ETag."""

    def __init__(self, store):
        self.store, self.curator = store, Curator(store, "ann")

    def read(self, collection, id):
        return self.store.catalogue().record(collection, id)

    def add(self, collection, **fields):
        return self.curator.create(collection, {"reason": "Added.", **fields}).record

    def change(self, collection, id, /, **fields):
        tag = etag(self.read(collection, id))
        return self.curator.update(collection, id, {"reason": "Changed.", **fields}, tag).record

    def delete(self, collection, id):
        return self.curator.delete(collection, id, "Retired.", etag(self.read(collection, id)))

    def load(self, files, **options):
        if not isinstance(files, ImportPackage):
            files = ImportPackage({name: text.encode() for name, text in files.items()})
        return self.curator.import_package(files, ImportOptions(reason="Loaded.", **options))


@contextmanager
def refused(code, match=None):
    with pytest.raises(Problem, match=match) as caught:
        yield caught
    assert caught.value.code == code, caught.value.detail


def assert_tables_match(store):
    with store.database.reading() as connection:
        assert list(altered_rows(connection, store.refresh().catalogue)) == []


def edited_seed(folder, *replacements):
    """A copy of the small seed. Each replacement is (file, old, new); an empty `old` appends."""
    shutil.copytree(SMALL_SEED, folder)
    for file, old, new in replacements:
        text = (folder / file).read_text()
        assert old in text
        (folder / file).write_text(text.replace(old, new) if old else f"{text}{new}\n")
    return folder


def bearer(store, name="ann", role="curator"):
    made = create_token(store.database, TokenRequest(name=name, role=role), "the tests")
    return {"authorization": f"Bearer {made.token}"}


def client_of(store):
    return TestClient(create_app(store))
