from roughdb.catalogue.records import COLLECTIONS, Part, Record, Size
from roughdb.store.revisions.replay import restored, stored_text


class Joint(Part):
    spacing: float


class Product(Record):
    sizes: tuple[Size, ...]
    joints: tuple[Joint, ...]


def test_each_nested_record_is_rebuilt_as_its_own_type(monkeypatch):
    monkeypatch.setitem(COLLECTIONS, "products", Product)
    product = Product(id="a", sizes=[Size(label="A", diameter=0.3)], joints=[Joint(spacing=2.5)])
    assert restored("products", stored_text(product)) == product
