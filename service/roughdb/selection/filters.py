"""Filtering a collection. Each filter is a bit mask over the records, so that any mix is quick."""

from collections.abc import Callable, Hashable, Iterable
from functools import lru_cache
from itertools import compress, islice
from typing import Any

from pydantic import Field, create_model

from roughdb.catalogue.kinds import Kind
from roughdb.catalogue.links import links_of
from roughdb.catalogue.nominal import covers
from roughdb.catalogue.qualifiers import QUALIFIERS
from roughdb.catalogue.records import COLLECTIONS, Cited, Record
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import Basis, Interest
from roughdb.schema.fields import Length, Name
from roughdb.schema.requests import Fields
from roughdb.selection.select import find_material


class NoFilters(Fields):
    pass


class MaterialFilters(Fields):
    q: Name | None = Field(
        None, description="Words to find in names and aliases; misspellings are allowed."
    )
    parent: Name | None = Field(None, description="Only the materials directly under this one.")


class PlaceFilters(Fields):
    jurisdiction: Name | None = Field(
        None, description="Only those of this place (an id or a name), or of one that contains it."
    )


class SourceFilters(PlaceFilters):
    interest: Interest | None = Field(None, description="Only sources of this interest.")


class CitedFilters(PlaceFilters):
    source: Name | None = Field(None, description="Whose record it is, by the source's id.")
    read_in: Name | None = Field(None, description="The id of the document it was read in.")


class FactorFilters(CitedFilters):
    group: Name | None = Field(None, description="Only the factors of this group.")


class NoteFilters(CitedFilters):
    material: Name | None = Field(
        None, description="A material, with those under it and those that it inherits from."
    )


class EquationFilters(CitedFilters):
    material: Name | None = Field(None, description="A material, with all those under it.")


class _FigureFilters(EquationFilters):
    kind: Kind | None = Field(None, description="Only this coefficient.")
    basis: Basis | None = Field(None, description="Only figures of this basis.")
    test_program: Name | None = Field(None, description="Only this test program's, by its id.")
    diameter: Length | None = Field(
        None, description="Only those whose sizes take in this diameter, or that state no sizes."
    )


_QUALIFIER_FILTERS: dict[str, Any] = {
    name: (qualifier.type | None, Field(None, description=f"Only those that state this {name}."))
    for name, qualifier in QUALIFIERS.items()
}
CoefficientFilters = create_model(
    "CoefficientFilters", __base__=_FigureFilters, **_QUALIFIER_FILTERS
)

_OWN_FILTERS: dict[str, type[Fields]] = {
    "materials": MaterialFilters,
    "sources": SourceFilters,
    "coefficients": CoefficientFilters,
    "equations": EquationFilters,
    "notes": NoteFilters,
    "factors": FactorFilters,
}
FILTERS = {
    collection: _OWN_FILTERS.get(collection, CitedFilters if issubclass(of, Cited) else NoFilters)
    for collection, of in COLLECTIONS.items()
}
_FILTER_NAMES = {collection: tuple(model.model_fields) for collection, model in FILTERS.items()}
_WINDOW_BITS = 512
_MASKS_KEPT = 4096


class _Index:
    """The last record is bit 0, so that reading from the high bits goes in order of id."""

    def __init__(self, catalogue: Catalogue, collection: str) -> None:
        self.catalogue = catalogue
        self.collection = collection
        self.by_bit = list(reversed(catalogue.records[collection].values()))
        self.everything = (1 << len(self.by_bit)) - 1
        self._bits: dict[str, dict[Hashable, list[int]]] = {}
        self.mask: Callable[[str, Hashable], int] = lru_cache(_MASKS_KEPT)(self._mask)

    def bits(self, field: str) -> dict[Hashable, list[int]]:
        if field not in self._bits:
            found: dict[Hashable, list[int]] = {}
            for bit, record in enumerate(self.by_bit):
                found.setdefault(self._key(record.__dict__, field), []).append(bit)
            self._bits[field] = found
        return self._bits[field]

    def _key(self, record: dict[str, Any], field: str) -> Any:
        if field == "diameter":
            return record["diameter_min"], record["diameter_max"]
        if field == "jurisdiction" and "source" in record and not record.get(field):
            return self.catalogue.sources[record["source"]].jurisdiction
        return record[field]

    def _mask(self, field: str, wanted: Hashable) -> int:
        if field == "diameter" and isinstance(wanted, float):
            ranges = [key for key in self.bits(field) if isinstance(key, tuple)]
            fitting = (key for key in ranges if covers(key[0], key[1], wanted))
            return sum(self.mask(field, key) for key in fitting)
        octets = bytearray(len(self.by_bit) // 8 + 1)
        for key in self._keys(field, wanted):
            for bit in self.bits(field).get(key, ()):
                octets[bit >> 3] |= 1 << (bit & 7)
        return int.from_bytes(octets, "little")

    def _keys(self, field: str, wanted: Hashable) -> Iterable[Hashable]:
        catalogue = self.catalogue
        if field == "jurisdiction":
            return catalogue.places(catalogue.find_jurisdiction(str(wanted)).id)
        targets = links_of(COLLECTIONS[self.collection]).get(field)
        if targets != ("materials",):
            return [catalogue.known_id(targets[0], str(wanted), field) if targets else wanted]
        material = find_material(catalogue, str(wanted), field=field)
        if field == "parent":
            return [material.id]
        above = catalogue.lineage(material.id) if self.collection == "notes" else []
        return [related.id for related in [*catalogue.descendants(material.id), *above]]

    def records(self, mask: int, offset: int, limit: int) -> list[Record]:
        found: list[Record] = []
        # Arithmetic on the whole mask costs its length, so work through it a window at a time.
        while mask and len(found) < limit:
            shift = max(mask.bit_length() - _WINDOW_BITS, 0)
            window = mask >> shift
            if offset >= (count := window.bit_count()):
                offset -= count
            else:
                flags = f"{window:b}".encode().replace(b"0", b"\0")
                in_window = compress(reversed(self.by_bit[shift : mask.bit_length()]), flags)
                found += islice(in_window, offset, offset + limit - len(found))
                offset = 0
            mask &= (1 << shift) - 1
        return found


def _indexes(catalogue: Catalogue) -> dict[str, _Index]:
    return {collection: _Index(catalogue, collection) for collection in COLLECTIONS}


def matching(
    catalogue: Catalogue,
    collection: str,
    filters: Fields,
    offset: int = 0,
    limit: int | None = None,
) -> tuple[list[Record], int]:
    """One page of the records that pass the filters, and how many pass in all."""
    index = catalogue.derived(_indexes)[collection]
    mask, given = index.everything, filters.__dict__
    for field in _FILTER_NAMES[collection]:
        if field != "q" and (wanted := given[field]) is not None:
            mask &= index.mask(field, wanted)
    total = mask.bit_count()
    if not given.get("q"):
        return index.records(mask, offset, limit or total), total
    allowed = {record.id for record in index.records(mask, 0, total)}
    found: list[Record] = [m for m in catalogue.names.search(given["q"]) if m.id in allowed]
    return found[offset:][:limit], len(found)
