"""A record as text, field by field: what its page shows and its form holds."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from roughdb.catalogue.records import Part
from roughdb.catalogue.records.base import nested_models
from roughdb.reports.labels import label
from roughdb.schema.fields import field_facts
from roughdb.units.definitions import Dimension, unit_named
from roughdb.web.forms.text import has_rows

_USUAL_UNITS: dict[Dimension, tuple[str, ...]] = {"length": ("in", "mm"), "area": ("ft2", "m2")}


def record_text(record: Part) -> dict[str, str]:
    """Its stored fields that are not empty. A list has an item a line, and rows are flattened."""
    texts: dict[str, str] = {}
    for name, facts in field_facts(type(record)).items():
        value = getattr(record, name)
        if value is None or value is False or value == () or name in getattr(record, "derived", ()):
            continue
        if has_rows(facts):
            for index, row in enumerate(value):
                texts |= {f"{name}.{index}.{key}": text for key, text in record_text(row).items()}
        elif facts.is_list:
            texts[name] = "\n".join(value)
        elif isinstance(value, float):
            marked = facts.dimension
            texts[name] = _exact(
                value, record.dimension_of(name) if marked == "coefficient" else marked
            )
        else:
            texts[name] = "true" if value is True else str(value).replace("\r\n", "\n")
    return texts


def nested_tables(record: Part) -> dict[str, tuple[list[str], list[list[str]]]]:
    """The header and rows of each list of records inside one, such as a series' sizes."""
    tables = {}
    for name, model in nested_models(type(record)).items():
        rows = [record_text(row) for row in getattr(record, name)]
        columns = [field for field in model.model_fields if any(field in row for row in rows)]
        tables[name] = list(map(label, columns)), [[r.get(c, "") for c in columns] for r in rows]
    return tables


def _exact(number: float, dimension: Dimension | None) -> str:
    """In whichever usual unit is the shortest to write without loss.

    >>> _exact(0.6096, "length"), _exact(0.6, "length"), _exact(0.013, None)
    ('24 in', '600 mm', '0.013')
    """
    if dimension not in _USUAL_UNITS:
        return f"{number:.15g}"
    units = [unit_named(symbol, dimension) for symbol in _USUAL_UNITS[dimension]]
    exact = [
        f"{unit.from_si(number):.15g} {unit.symbol}"
        for unit in units
        if unit.to_si(unit.from_si(number)) == number
    ]
    return min(exact, key=len, default=f"{number!r} {'m' if dimension == 'length' else 'm2'}")


def submitted(model: type[BaseModel], name: str, data: Mapping[str, Any]) -> Any:
    """One field of a form's data as the store takes it. An empty one goes back to its default."""
    facts = field_facts(model)[name]
    if facts.item_type is bool:
        return name in data
    if name not in data:
        return facts.default
    if facts.is_list and isinstance(data[name], str):
        return [line.strip() for line in data[name].splitlines() if line.strip()]
    return data[name]


def differences(before: Part | None, after: Part | None) -> list[tuple[str, str, str]]:
    """Each field that differs, with its text before and after."""
    old, new = (record_text(record) if record else {} for record in (before, after))
    return [
        (name, old.get(name, ""), new.get(name, ""))
        for name in old | new
        if old.get(name) != new.get(name)
    ]
