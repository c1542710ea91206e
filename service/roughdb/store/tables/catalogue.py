"""The current catalogue as relational tables, derived from the record types and their links.

A collection is a table, and each of its list fields another. A column's key is its record's field.
After changing a record type, write a migration: see migrations/write.py.
"""

import re
from collections.abc import Iterator
from typing import Any

from sqlalchemy import Boolean, CheckConstraint, Column, Double, ForeignKey, Integer, Table, Text

from roughdb.catalogue import records
from roughdb.catalogue.links import links_of
from roughdb.catalogue.qualifiers import QUALIFIERS
from roughdb.catalogue.records import COLLECTIONS, Part
from roughdb.catalogue.records.base import nested_models
from roughdb.schema.fields import field_facts
from roughdb.store.tables.log import METADATA

_TYPES = {bool: Boolean, int: Integer, float: Double, str: Text}
_UNIT_SUFFIXES: dict[str | None, str] = {"length": "_m", "area": "_m2", "age": "_years"}
_SQL_WORDS = {
    "min": "min_value",
    "max": "max_value",
    "group": "group_name",
    "column": "column_name",
}
_CHECKED_CHOICES = ("kind", "basis", "evidence", "interest", *QUALIFIERS)
_ENTRY_NAMES = {
    "aliases": "alias",
    "ambiguous_names": "name",
    "authors": "author",
    "investigators": "investigator",
    "phrases": "phrase",
    "means": "meaning",
}
_RANGE = "min_value <= value AND value <= max_value AND min_value <= max_value"
_CHECKS: dict[type[Part], dict[str, str]] = {
    records.Material: {"not_its_own_parent": "parent_id <> id"},
    records.TestProgram: {"ordered_years": "year_start <= year_end"},
    records.Figure: {
        "positive_diameters": "diameter_min_m > 0 AND diameter_max_m > 0",
        "ordered_diameters": "diameter_min_m <= diameter_max_m",
    },
    records.Coefficient: {
        "ordered_range": _RANGE,
        "positive_figures": "value > 0 AND min_value > 0 AND max_value > 0",
        "a_figure": "COALESCE(value, min_value, max_value, value_at_diameter_min) IS NOT NULL",
        "age": "age_years >= 0",
    },
    records.Equation: {"positive_multiplier": "multiplier > 0"},
    records.Factor: {
        "ordered_range": _RANGE,
        "no_negative_figure": "value >= 0 AND min_value >= 0 AND max_value >= 0",
    },
    records.Size: {"positive_sizes": "diameter_m > 0 AND width_m > 0 AND height_m > 0"},
    records.Policy: {"design_factor": "design_factor >= 1"},
}


def _singular(collection: str) -> str:
    return re.sub("(?<=.)([A-Z])", r"_\1", COLLECTIONS[collection].__name__).lower()


def _link(name: str, collection: str, **options: Any) -> Column[str]:
    # Checked at commit, so that a revision may write its rows in any order.
    target = ForeignKey(f"{collection.replace('-', '_')}.id", deferrable=True, initially="DEFERRED")
    return Column(f"{name}_id", Text, target, **options)


def _columns(model: type[Part]) -> Iterator[Any]:
    """A column for each field that is not a list, and the model's constraints."""
    for field, facts in field_facts(model).items():
        nullable = not facts.required and facts.default is None
        if facts.is_list:
            continue
        if targets := links_of(model).get(field):
            yield _link(field, targets[0], key=field, nullable=nullable, index=True)
            continue
        name = _SQL_WORDS.get(field, field) + _UNIT_SUFFIXES.get(facts.dimension, "")
        sql_type = _TYPES[facts.item_type]
        yield Column(name, sql_type, key=field, nullable=nullable, primary_key=field == "id")
        if facts.choices and field in _CHECKED_CHOICES:
            yield CheckConstraint(f"{field} IN ({', '.join(map(repr, facts.choices))})", field)
    for base, checks in _CHECKS.items():
        if issubclass(model, base):
            yield from (CheckConstraint(sql, name) for name, sql in checks.items())


def _entry_columns(model: type[Part], field: str) -> Iterator[Any]:
    """The columns of one entry of a list. A link has one for each collection, with that key."""
    if field in nested_models(model):
        yield from _columns(nested_models(model)[field])
    elif targets := links_of(model).get(field):
        several = len(targets) > 1
        yield from (
            _link(_singular(to), to, key=to, nullable=several, index=True) for to in targets
        )
        if several:
            ids = ", ".join(f"{_singular(to)}_id" for to in targets)
            yield CheckConstraint(f"COALESCE({ids}) IS NOT NULL", "a_record")
    else:
        yield Column(_ENTRY_NAMES.get(field, "entry"), Text, key="entry", nullable=False)


def _table(name: str, *items: Any) -> Table:
    for check in items:
        if isinstance(check, CheckConstraint):
            check.name = f"ck_{name}_{check.name}"
    return Table(name, METADATA, *items)


def _list_table(collection: str, field: str) -> Table:
    model, owner = COLLECTIONS[collection], _singular(collection)
    name = f"{owner}_{'promotions' if field == 'promotes' else field}"
    return _table(
        field if field in nested_models(model) else name,
        _link(owner, collection, key="owner", primary_key=True),
        Column("position", Integer, primary_key=True),
        *_entry_columns(model, field),
    )


TABLES = {
    collection: _table(collection.replace("-", "_"), *_columns(model))
    for collection, model in COLLECTIONS.items()
}
LISTS = {
    collection: {
        field: _list_table(collection, field)
        for field, facts in field_facts(model).items()
        if facts.is_list and field not in model.derived
    }
    for collection, model in COLLECTIONS.items()
}
