from datetime import UTC, datetime

from roughdb.catalogue.records import COLLECTIONS, Part, Record, Size
from roughdb.store.revisions.replay import restored, stored_text
from roughdb.store.tables.log import bundle, changes, revisions
from tests.store.curating import refused


class Joint(Part):
    spacing: float


class Product(Record):
    sizes: tuple[Size, ...]
    joints: tuple[Joint, ...]


def test_each_nested_record_is_rebuilt_as_its_own_type(monkeypatch):
    monkeypatch.setitem(COLLECTIONS, "products", Product)
    product = Product(id="a", sizes=[Size(label="A", diameter=0.3)], joints=[Joint(spacing=2.5)])
    assert restored("products", stored_text(product)) == product


def test_a_newer_release_is_noticed_before_its_records_are_read(small_store):
    with small_store.database.writing() as sql:
        now = datetime.now(UTC)
        sql.execute(revisions.insert().values((2, now, "roughdb", "New.", "bundled", None, "x")))
        sql.execute(changes.insert().values(("joints", "bell", 2, None, '{"id":"bell"}')))
        sql.execute(bundle.update().values(version="99.0.0"))
    with refused("database_too_new", "99.0.0"):
        small_store.refresh()
    assert small_store.catalogue().revision == 1
