"""Whether a catalogue is sound. `roughdb check` and every write run the same checks."""

from collections.abc import Collection, Iterator

from roughdb.catalogue.checks import tables
from roughdb.catalogue.checks.fault import Fault, Key
from roughdb.catalogue.checks.jurisdictions import jurisdiction_faults
from roughdb.catalogue.checks.links import dangling_links, mentioning, shared_ids
from roughdb.catalogue.checks.materials import material_faults
from roughdb.catalogue.checks.single_records import record_faults
from roughdb.catalogue.snapshot import Catalogue

__all__ = ["Fault", "Key", "faults", "new_faults"]


def faults(catalogue: Catalogue) -> list[Fault]:
    """Everything that is wrong with the catalogue."""
    everything = [(name, id) for name, records in catalogue.records.items() for id in records]
    found = _faults_around(catalogue, everything, catalogue.records)
    return [*dangling_links(catalogue, everything), *found]


def new_faults(before: Catalogue, after: Catalogue, changed: Collection[Key]) -> list[Fault]:
    """What a change breaks. It looks only near the changed records, so that it is quick.

    A fault that was there already, perhaps found by a newer check, does not block other work.
    """
    collections = {name for name, _ in changed}
    kept = [(name, id) for name, id in changed if id in after.records[name]]
    found = list(_faults_around(after, kept, collections))
    if found:
        existed = [(name, id) for name, id in changed if id in before.records[name]]
        old = set(_faults_around(before, existed, collections))
        found = [fault for fault in found if fault not in old]
    gone = set(changed).difference(kept)
    suspects = mentioning(after, {id for _, id in gone}) if gone else []
    return [*dangling_links(after, dict.fromkeys([*kept, *suspects])), *found]


def _faults_around(
    catalogue: Catalogue, keys: list[Key], collections: Collection[str]
) -> Iterator[Fault]:
    for name, id in keys:
        yield from record_faults(name, catalogue.records[name][id])
    yield from shared_ids(catalogue, keys)
    if "materials" in collections:
        yield from material_faults(catalogue)
    if "jurisdictions" in collections:
        yield from jurisdiction_faults(catalogue)
    if "coefficients" in collections:
        materials = {catalogue.coefficients[id].material for n, id in keys if n == "coefficients"}
        near = [cell for cell in catalogue.coefficients.values() if cell.material in materials]
        yield from tables.trend_faults(near)
        yield from tables.order_faults(near)
        yield from tables.group_faults(catalogue)
    if "factors" in collections:
        yield from tables.factor_faults(catalogue)
    if "size-series" in collections:
        yield from tables.series_faults(catalogue)
