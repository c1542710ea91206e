"""Fitting a release's records around curators' work, so that as little as possible is held back."""

import json
from collections.abc import Iterable
from typing import Any

from roughdb.catalogue.names.index import name_key
from roughdb.catalogue.records import Material

_NAME_LISTS = ("aliases", "ambiguous_names")
_FILLED_IN = (*_NAME_LISTS, "lining", "host", "ages_like")


def merged_fields(
    base: dict[str, Any], curated: dict[str, Any], bundled: dict[str, Any]
) -> tuple[dict[str, Any], list[str]]:
    """Both sides' changes to `base`, and the fields that both changed, where the curator's stands.

    >>> merged_fields({"name": "A"}, {"name": "B"}, {"name": "C", "common": True})
    ({'common': True, 'name': 'B'}, ['name'])
    """
    merged: dict[str, Any] = {}
    contested: list[str] = []
    for field in sorted({*base, *curated, *bundled}):
        old, ours, theirs = base.get(field), curated.get(field), bundled.get(field)
        if field in _NAME_LISTS:
            added = [name for name in theirs or () if name not in (old or ())]
            removed = set(old or ()).difference(theirs or ())
            merged[field] = [n for n in dict.fromkeys([*(ours or ()), *added]) if n not in removed]
        else:
            merged[field] = theirs if ours == old else ours
            contested += [field] if old != ours != theirs != old else []
    return {field: value for field, value in merged.items() if value not in (None, [])}, contested


def filled_in(curated: dict[str, Any], bundled: dict[str, Any]) -> dict[str, Any]:
    """A material that both sides added. The curator's keeps its place in the tree.

    >>> filled_in({"name": "Ours"}, {"name": "Liner", "parent": "pipes", "lining": "cipp"})
    {'lining': 'cipp', 'name': 'Ours'}
    """
    offered = {field: value for field, value in bundled.items() if field in _FILLED_IN}
    return merged_fields({}, curated, offered)[0]


class CuratedNames:
    """The names that curators have given to materials, which keep their meanings."""

    def __init__(self, materials: Iterable[Material], last_bundled: dict[str, str]) -> None:
        self._owners: dict[str, set[str]] = {}
        self._shared: set[str] = set()
        for material in materials:
            bundled = json.loads(last_bundled.get(material.id, "{}"))
            given = {bundled.get("id"), bundled.get("name")}
            given.update(name for field in _NAME_LISTS for name in bundled.get(field, ()))
            for name in {material.id, material.name, *material.aliases, *material.ambiguous_names}:
                if name not in given:
                    self._owners.setdefault(name_key(name), set()).add(material.id)
            self._shared.update(map(name_key, material.ambiguous_names))

    def removed_from(self, material: dict[str, Any]) -> tuple[dict[str, Any], list[str]]:
        """A bundled material without the names that mean another here, and those names."""

        def is_taken(name: str) -> bool:
            return material["id"] not in self._owners.get(name_key(name), {material["id"]})

        taken = [name for name in material.get("aliases", ()) if is_taken(name)]
        taken += [
            name
            for name in material.get("ambiguous_names", ())
            if is_taken(name) and name_key(name) not in self._shared
        ]
        kept: dict[str, Any] = {
            field: [name for name in value if name not in taken] if field in _NAME_LISTS else value
            for field, value in material.items()
        }
        if is_taken(material["name"]):
            taken.append(material["name"])
            kept["name"] += " (bundled)"
        return {field: value for field, value in kept.items() if value != []}, taken
