"""The catalogue at one revision: immutable, in memory, and indexed on first use."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import Any, TypeVar, cast

from roughdb.catalogue import records as models
from roughdb.catalogue.links import CORRECTABLE
from roughdb.catalogue.names.index import name_key
from roughdb.catalogue.names.reading import NameReader
from roughdb.catalogue.records import COLLECTIONS, Coefficient, Equation, Factor, Material, Note
from roughdb.catalogue.records.base import Record
from roughdb.catalogue.records.errata import Correctable, Correction
from roughdb.catalogue.records.jurisdictions import Jurisdiction
from roughdb.problems import Problem, listed, quoted
from roughdb.schema.requests import advice_on_name

K = TypeVar("K")
T = TypeVar("T")
Records = Mapping[str, Mapping[str, Record]]  # collection name -> id -> record


class Catalogue:
    """Records by collection, each in order of id. Two snapshots may share record objects."""

    def __init__(self, records: Records, revision: int = 0, digest: str = "") -> None:
        self.revision = revision
        self.digest = digest
        self.records: dict[str, dict[str, Record]] = {}
        for name in COLLECTIONS:
            given = records.get(name, {})
            self.records[name] = {id: given[id] for id in sorted(given)}
        self.materials = cast(dict[str, Material], self.records["materials"])
        self.sources = cast(dict[str, models.Source], self.records["sources"])
        self.test_programs = cast(dict[str, models.TestProgram], self.records["test-programs"])
        self.coefficients = cast(dict[str, Coefficient], self.records["coefficients"])
        self.equations = cast(dict[str, Equation], self.records["equations"])
        self.notes = cast(dict[str, Note], self.records["notes"])
        self.size_series = cast(dict[str, models.SizeSeries], self.records["size-series"])
        self.factors = cast(dict[str, Factor], self.records["factors"])
        self.errata = cast(dict[str, models.Erratum], self.records["errata"])
        self.policies = cast(dict[str, models.Policy], self.records["policies"])
        self.jurisdictions = cast(dict[str, Jurisdiction], self.records["jurisdictions"])
        self.code_lists = cast(dict[str, models.CodeList], self.records["code-lists"])
        self.terms = cast(dict[str, models.NameTerm], self.records["terms"])
        self._derived: dict[Callable[[Catalogue], Any], Any] = {}
        self._attach_errata()

    def _attach_errata(self) -> None:
        corrections: dict[str, tuple[Correction, ...]] = defaultdict(tuple)
        for erratum in self.errata.values():
            shown = Correction(**{name: getattr(erratum, name) for name in Correction.model_fields})
            for id in erratum.records:
                corrections[id] += (shown,)
        for name in CORRECTABLE:
            collection = cast(dict[str, Correctable], self.records[name])
            for id, record in collection.items():
                if record.errata != (errata := corrections.get(id, ())):
                    collection[id] = record.model_copy(update={"errata": errata})

    def derived(self, build: Callable[["Catalogue"], T]) -> T:
        """`build(self)`, made once: for indexes and caches that live and die with the snapshot."""
        if build not in self._derived:
            self._derived[build] = build(self)
        return cast(T, self._derived[build])

    def record(self, collection: str, id: str) -> Record:
        if found := self.records[collection].get(id):
            return found
        raise Problem(
            "not_found",
            f"There is no {quoted(id)} among the {collection} at revision {self.revision}.",
            status=404,
        )

    def known_id(self, collection: str, typed: str, field: str) -> str:
        """The id that a request's `field` names, in any letter case."""
        known = self.records[collection]
        if (id := typed.lower()) in known:
            return id
        advice = advice_on_name(id, list(known)) if known else f"There are no {collection} yet."
        raise Problem(
            f"unknown_{field}", f"{field} {quoted(typed)} is not known. {advice}", field=field
        )

    @cached_property
    def _jurisdiction_names(self) -> dict[str, Jurisdiction]:
        places = self.jurisdictions.values()
        return {name_key(name): p for p in places for name in (*p.aliases, p.name, p.id)}

    def find_jurisdiction(self, typed: str, field: str = "jurisdiction") -> Jurisdiction:
        """The place with this id, name or alias, in any letter case."""
        if found := self.jurisdictions.get(typed) or self._jurisdiction_names.get(name_key(typed)):
            return found
        held = [f"{place.id} ({place.name})" for place in self.jurisdictions.values()]
        advice = f"Use {listed(held)}, or leave it out." if held else "None is held; leave it out."
        detail = f"{field} {quoted(typed)} is not known. {advice}"
        raise Problem("unknown_jurisdiction", detail, field=field)

    def places(self, id: str | None) -> list[str]:
        """The ids of a jurisdiction and of those that contain it, the narrowest first."""
        line: list[str] = []
        while id and id in self.jurisdictions and id not in line:
            line.append(id)
            id = self.jurisdictions[id].parent
        return line

    @cached_property
    def names(self) -> NameReader:
        return NameReader(self.materials, self.terms, self.code_lists)

    @cached_property
    def _children(self) -> dict[str | None, list[Material]]:
        return grouped(self.materials.values(), lambda material: material.parent)

    def children(self, id: str | None) -> list[Material]:
        """The materials directly under one; under None, the roots."""
        return self._children.get(id, [])

    def descendants(self, id: str) -> list[Material]:
        """The material and all under it."""
        found = [self.materials[id]]
        for material in found:
            found.extend(child for child in self.children(material.id) if child.id != id)
        return found

    def ancestry(self, id: str) -> list[Material]:
        """The material, its parent, and so on up to its root."""
        line = [self.materials[id]]
        longest = len(self.materials)  # any longer is a cycle, which a check reports
        while (parent := self.materials.get(line[-1].parent or "")) and len(line) <= longest:
            line.append(parent)
        return line

    def lineage(self, id: str) -> list[Material]:
        """The material and the ancestors whose figures are true of it, nearest first."""
        line = []
        for material in self.ancestry(id):
            line.append(material)
            if not material.inherits:
                break
        return line

    @cached_property
    def _figures(self) -> dict[str, list[Coefficient | Equation]]:
        figures = self.coefficients | self.equations
        return grouped(figures.values(), lambda figure: figure.material)

    def figures(self, material: str) -> list[Coefficient | Equation]:
        """The coefficients and equations published for exactly this material."""
        return self._figures.get(material, [])

    @cached_property
    def _notes(self) -> dict[str | None, list[Note]]:
        return grouped(self.notes.values(), lambda note: note.material)

    def notes_on(self, material: str) -> list[Note]:
        return self._notes.get(material, [])

    @cached_property
    def _factors(self) -> dict[str, list[Factor]]:
        return grouped(self.factors.values(), lambda factor: factor.group)

    def factor_group(self, group: str) -> list[Factor]:
        return self._factors.get(group, [])

    def factor(self, group: str, name: str) -> Factor:
        for factor in self.factor_group(group):
            if factor.name == name:
                return factor
        raise Problem(
            "no_factor",
            f"Revision {self.revision} has no factor {name} in the group {group}. "
            "Use a later revision, or ask a curator to run `roughdb import --bundled`.",
        )


def grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    groups: dict[K, list[T]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups
