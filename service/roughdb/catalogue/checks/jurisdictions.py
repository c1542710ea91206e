"""Checks that the jurisdictions form a tree, in which every name means one place."""

from collections.abc import Iterator

from roughdb.catalogue.checks.fault import Fault
from roughdb.catalogue.names.index import name_key
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import quoted


def jurisdiction_faults(catalogue: Catalogue) -> Iterator[Fault]:
    owners: dict[str, str] = {}
    for id, place in catalogue.jurisdictions.items():
        key = "jurisdictions", id
        if id in (above := catalogue.places(place.parent)):
            message = f"parent {place.parent} lies within {id}. Choose a place that contains it."
            others = tuple(("jurisdictions", other) for other in above)
            yield Fault("jurisdiction_cycle", key, "parent", message, others)
        for name in (id, place.name, *place.aliases):
            if (owner := owners.setdefault(name_key(name), id)) != id:
                message = f"{quoted(name)} would mean both {owner} and {id}. Choose another name."
                yield Fault("two_meanings", key, "name", message, (("jurisdictions", owner),))
