"""Checks that every id which a record names is there, and so is all that the code needs."""

from collections.abc import Iterable, Iterator

from roughdb.catalogue.checks.fault import Fault, Key
from roughdb.catalogue.links import CORRECTABLE, NEEDED_DEFAULT_SERIES, NEEDED_FACTORS, linked_ids
from roughdb.catalogue.method_links import METHOD_FACTORS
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


def missing_records(catalogue: Catalogue) -> Iterator[Fault]:
    """The records that the code depends on, and that are absent or cannot be used."""
    # A catalogue from before the methods came has none of their factors, and is whole.
    has_methods = any(catalogue.factor_group(group) for group, _ in METHOD_FACTORS)
    needed = NEEDED_FACTORS | (METHOD_FACTORS if has_methods else {})
    for (group, name), dimension in needed.items():
        factors = (factor for factor in catalogue.factor_group(group) if factor.name == name)
        if not any(factor.in_si(dimension) is not None for factor in factors):
            message = f"roughdb needs the factor {name} in the group {group}, as a {dimension}."
            yield Fault("missing_record", ("factors", f"{group}-{name}"), "id", message)
    defaults = {series.default_for for series in catalogue.size_series.values()}
    for system in NEEDED_DEFAULT_SERIES:
        if system not in defaults:
            message = f"roughdb needs a size series with default_for {system}."
            yield Fault("missing_record", ("size-series", system), "default_for", message)
