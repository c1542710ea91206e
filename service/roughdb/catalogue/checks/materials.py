"""Checks that the materials form a tree, in which every name means one thing."""

from collections.abc import Iterator

from roughdb.catalogue.checks.fault import Fault
from roughdb.catalogue.names.index import name_key
from roughdb.catalogue.records import Material
from roughdb.catalogue.snapshot import Catalogue, grouped
from roughdb.problems import quoted


def material_faults(catalogue: Catalogue) -> Iterator[Fault]:
    for material in catalogue.materials.values():
        yield from _cycle(catalogue, material)
        yield from _stray_default_child(catalogue, material)
    yield from _rival_linings(catalogue)
    yield from _names_with_two_meanings(catalogue)


def _cycle(catalogue: Catalogue, material: Material) -> Iterator[Fault]:
    line = [above.id for above in catalogue.ancestry(material.id)]
    if material.id in line[1:]:
        ring = line[: line.index(material.id, 1)]
        if material.id == min(ring):
            yield Fault(
                "material_cycle",
                ("materials", material.id),
                "parent",
                f"parent makes a cycle: {' under '.join([*ring, material.id])}. "
                "Choose a parent that is not under the material itself.",
                tuple(("materials", id) for id in ring[1:]),
            )


def _stray_default_child(catalogue: Catalogue, material: Material) -> Iterator[Fault]:
    if material.default_child in catalogue.materials:
        line = [above.id for above in catalogue.ancestry(material.default_child)]
        if material.id not in line[1:]:
            yield Fault(
                "stray_default_child",
                ("materials", material.id),
                "default_child",
                f"default_child {line[0]} is not under {material.id}. Name one that is.",
                tuple(("materials", id) for id in line),
            )


def _rival_linings(catalogue: Catalogue) -> Iterator[Fault]:
    lined = (material for material in catalogue.materials.values() if material.lining)
    for first, *rivals in grouped(lined, lambda m: (m.lining, m.host)).values():
        for rival in rivals:
            message = (
                f"{first.id} and {rival.id} would both answer for a {rival.lining} lining in "
                f"{rival.host or 'any pipe'}. Give one another host, or no lining."
            )
            others = (("materials", first.id),)
            yield Fault("two_meanings", ("materials", rival.id), "lining", message, others)


def _names_with_two_meanings(catalogue: Catalogue) -> Iterator[Fault]:
    materials = catalogue.materials.values()
    names = [
        *((material.id, "name", material.name) for material in materials),
        *((m.id, "aliases", alias) for m in materials for alias in m.aliases),
        *((m.id, "ambiguous_names", name) for m in materials for name in m.ambiguous_names),
    ]
    ids = catalogue.materials
    owners: dict[str, str] = {}
    for id, field, name in names:
        if not (key := name_key(name)):
            message = f"{field} {quoted(name)} has no letter or digit. Give it one."
            yield Fault("empty_name", ("materials", id), field, message)
            continue
        owner = owners.get(key, id) if field == "ambiguous_names" else owners.setdefault(key, id)
        # "GRP pipe" may name another material than the id grp-pipe, but "GRP-pipe" may not.
        owner = name.casefold() if owner == id and name.casefold() in ids else owner
        if owner != id:
            yield Fault(
                "two_meanings",
                ("materials", id),
                field,
                f"{quoted(name)} would mean both {owner} and {id}. Choose another name, or "
                "list it only in the ambiguous_names of both.",
                (("materials", owner),),
            )
