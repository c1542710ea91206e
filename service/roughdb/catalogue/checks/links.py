"""Checks that every id which a record names is there, and means one thing."""

from collections.abc import Iterable, Iterator

from roughdb.catalogue.checks.fault import Fault, Key
from roughdb.catalogue.links import CORRECTABLE, linked_ids
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import listed, quoted


def dangling_links(catalogue: Catalogue, keys: Iterable[Key]) -> Iterator[Fault]:
    for name, id in keys:
        missing = set()  # `read_in` repeats `source`, and one fault is enough
        for field, target, collections in linked_ids(catalogue.records[name][id]):
            if any(target in catalogue.records[among] for among in collections):
                continue
            if (places := tuple((among, target) for among in collections)) not in missing:
                missing.add(places)
                message = (
                    f"{field} {quoted(target)} is not among the {listed(collections)}. "
                    "Correct the id, or add that record first."
                )
                yield Fault("dangling_link", (name, id), field, message, places)


def mentioning(catalogue: Catalogue, ids: set[str]) -> Iterator[Key]:
    """The records that name any of these ids."""
    for name, records in catalogue.records.items():
        for id, record in records.items():
            if any(target in ids for _, target, _ in linked_ids(record)):
                yield name, id


def shared_ids(catalogue: Catalogue, keys: Iterable[Key]) -> Iterator[Fault]:
    """An erratum, and `select?record=`, name a record by its id alone."""
    for name, id in keys:
        for other in CORRECTABLE if name in CORRECTABLE else ():
            if other != name and id in catalogue.records[other]:
                message = f"id {quoted(id)} is used among the {other} too. Choose another."
                yield Fault("shared_id", (name, id), "id", message, ((other, id),))
