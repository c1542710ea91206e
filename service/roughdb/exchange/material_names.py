"""The ids of the materials that an import's rows call by a name or an alias."""

import re
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from roughdb import limits
from roughdb.catalogue.links import material_fields
from roughdb.catalogue.names.index import NameIndex
from roughdb.catalogue.records import Material, Part
from roughdb.exchange.columns import LIST_SEPARATOR
from roughdb.problems import Problem, listed, quoted

_LIKE_AN_ID = re.compile("[a-z0-9][a-z0-9._-]*")
_MOST_SEARCHES = 50  # a search for like names is slow


class MaterialNames:
    """Of the catalogue's materials, and of those that the import itself brings."""

    def __init__(self, known: Mapping[str, Material], rows: Iterable[Mapping[str, str]]) -> None:
        self._known = known
        self._rows = {row["id"].strip(): row for row in rows if "id" in row}
        self._searches = 0

    @cached_property
    def _index(self) -> NameIndex:
        brought = {id: _named(id, row) for id, row in self._rows.items()}
        return NameIndex({**self._known, **brought})

    def resolved(self, model: type[Part], fields: dict[str, Any]) -> dict[str, Any]:
        ids: dict[str, Any] = {}
        for field in material_fields(model):
            if isinstance(typed := fields.get(field), list):
                ids[field] = [self._id(field, name) for name in typed]
            elif typed:
                ids[field] = self._id(field, typed)
        return fields | ids

    def _id(self, field: str, name: str) -> str:
        if name in self._known or name in self._rows or len(name) > limits.NAME_CHARACTERS:
            return name
        meanings = [material.id for material in self._index.meanings(name)]
        if len(meanings) == 1:
            return meanings[0]
        if meanings:
            fault = f"has {len(meanings)} meanings. Write {listed(meanings)}."
        elif _LIKE_AN_ID.fullmatch(name):
            return name  # the check of links reports it, unless its own file could not be read
        else:
            fault = f"is not the id, name or alias of a material. {self._advice(name)}"
        raise Problem("invalid_input", f"{field} {quoted(name)} {fault}", field=field)

    def _advice(self, name: str) -> str:
        self._searches += 1
        if self._searches <= _MOST_SEARCHES and (close := self._index.suggestions(name, 3)):
            return f"Did you mean {listed([material.id for material in close])}?"
        return "Correct it, or add that material."


def _named(id: str, row: Mapping[str, str]) -> Material:
    """Only its names, unchecked: the row is validated when its turn comes."""
    lists: dict[str, Any] = {
        field: tuple(filter(str.strip, row.get(field, "").split(LIST_SEPARATOR)))
        for field in ("aliases", "ambiguous_names")
    }
    return Material.model_construct(id=id, name=row.get("name", id), **lists)
