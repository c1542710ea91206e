"""The material that a pipe becomes with a lining, or without its usual one."""

from roughdb.catalogue.records import Material
from roughdb.catalogue.snapshot import Catalogue, grouped
from roughdb.catalogue.vocabulary import Lining


def lining_of(catalogue: Catalogue, material: Material) -> Material | None:
    """The material or ancestor that says which lining it has; None if it has none."""
    line = catalogue.ancestry(material.id)
    said = next((above for above in line if above.lining or above.corrodes), None)
    return said if said and said.lining not in (None, "none") else None


def lined_forms(catalogue: Catalogue, material: Material, lining: Lining) -> list[Material]:
    """The materials that describe the pipe with that lining, the closest first."""
    lined = lining_of(catalogue, material)
    host = catalogue.materials.get(lined.host or "") if lined else None
    if lining == "none":
        return [host or material]
    if lined and lined.lining == lining:
        return [material]
    line = [*catalogue.ancestry(host.id), *catalogue.ancestry(material.id)] if host else []
    line = line or catalogue.ancestry(material.id)
    hosts = [*(above.id for above in line), None]
    forms = [
        form
        for form in catalogue.derived(_by_lining).get(lining, ())
        if form.host in hosts and catalogue.ancestry(form.id)[-1] is line[-1]
    ]
    return sorted(
        forms, key=lambda form: (hosts.index(form.host), len(catalogue.ancestry(form.id)))
    )


def _by_lining(catalogue: Catalogue) -> dict[Lining | None, list[Material]]:
    return grouped(catalogue.materials.values(), lambda material: material.lining)
