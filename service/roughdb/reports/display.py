"""An answer as a person reads it: rounded, and in the units that they typed."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import BaseModel

from roughdb.schema.fields import field_facts
from roughdb.schema.requests import Request
from roughdb.units.definitions import BASE_UNITS, Dimension, Unit, unit_named
from roughdb.units.formatting import rounded, rounded_coefficient

Data = Mapping[str, Any]  # an answer presented in SI

_LABELS = {
    "n": "Manning's n",
    "c": "Hazen-Williams C",
    "to_n": "Other pipe's n",
    "new_c": "C when new",
    "reference_c": "Reference C",
    "n_min": "Lowest n",
    "n_max": "Highest n",
    "chezy_unit": "Unit of Chézy's C",
    "ten_states_min_slope": "Ten States min slope",
    "source_name": "Source",
    "kutter_n": "Kutter's n",
    "chezy": "Chézy's C",
    "strickler": "Strickler's K",
    "froude": "Froude number",
    "reynolds": "Reynolds number",
}
# Lengths that are spoken of in inches or millimetres.
_SMALL = ("diameter", "roughness_height", "sizes")
# Lengths across a section, which follow the unit that its size was typed in.
_ACROSS = ("depth", "top_width")
_DISPLAY_SYMBOLS = {"ft3/s": "cfs", "degC": "°C", "degF": "°F", "m/m": ""}


def label_of(field: str) -> str:
    return _LABELS.get(field) or field.replace("_", " ").capitalize()


class Display:
    """The units to show the answer to one request in."""

    def __init__(self, request: Request) -> None:
        self.system = request.typed_system
        self._typed = request.typed_units
        self._facts = field_facts(type(request))

    def unit(self, field: str, dimension: Dimension | None) -> Unit | None:
        if dimension in (None, "number", "ratio"):
            return None
        alike = {
            name: unit
            for name, unit in self._typed.items()
            if name in self._facts and self._facts[name].dimension == dimension
        }
        if field in alike:
            return alike[field]
        if dimension == "age":
            return unit_named("years", "age")
        if dimension != "length":
            return next(iter(alike.values()), BASE_UNITS[self.system].get(dimension))
        if field.endswith(_SMALL):
            small = unit_named("in" if self.system == "us" else "mm", "length")
            return alike.get("diameter", small) if field.endswith("diameter") else small
        across = [alike[name] for name in ("depth", "diameter", "height") if name in alike]
        if across and field.endswith(_ACROSS):
            return across[0]
        return BASE_UNITS[self.system]["length"]

    def quantity(self, number: float, field: str, dimension: Dimension | None) -> str:
        unit = self.unit(field, dimension)
        if unit is None:
            return rounded_coefficient(number) if field in ("n", "to_n") else rounded(number)
        symbol = _DISPLAY_SYMBOLS.get(unit.symbol, unit.symbol)
        return f"{rounded(unit.from_si(number))} {symbol}".rstrip()

    def coefficient(self, number: float, kind: str) -> str:
        if kind == "roughness_height":
            return self.quantity(number, kind, "length")
        return rounded_coefficient(number)

    def span(self, ends: Data, kind: str) -> str:
        low, high = self.coefficient(ends["min"], kind), self.coefficient(ends["max"], kind)
        return low if low == high else f"{low} to {high}"

    def field(self, model: type[BaseModel], data: Data, name: str) -> str | None:
        """One field as text; None if it is empty, or too large to stand on a line."""
        value, facts = data[name], field_facts(model)[name]
        if value is None or value == []:
            return None
        if name == "range":
            return self._range(model, data)
        if isinstance(value, Mapping):
            return value.get("label")
        if issubclass(facts.item_type, BaseModel):
            return None
        dimension = None if facts.dimension == "coefficient" else facts.dimension
        return self._value(value, name, dimension)

    def _value(self, value: Any, name: str, dimension: Dimension | None) -> str:
        if isinstance(value, list | tuple):
            return ", ".join(self._value(item, name, dimension) for item in value)
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, float):
            return self.quantity(value, name, dimension)
        return "–" if value is None else str(value).replace("_", " ")

    def _range(self, model: type[BaseModel], data: Data) -> str | None:
        unknown, ends = data["solved_for"], data["range"]
        low, high = (self.field(model, {unknown: ends[end]}, unknown) for end in ("min", "max"))
        if ends.get("over_capacity"):
            return f"{low} to over capacity"
        return None if low == high else f"{low} to {high}"

    def lines(self, model: type[BaseModel], data: Data) -> dict[str, str]:
        """Each field that fits on a line, by name."""
        names = (name for name in model.model_fields if name not in ("units", "revision"))
        return {name: text for name in names if (text := self.field(model, data, name))}

    def table(
        self, model: type[BaseModel], items: Sequence[Data]
    ) -> tuple[list[str], list[list[str]]]:
        """A list of like items as a header and rows, without the columns that are empty."""
        rows = [self.lines(model, item) for item in items]
        names = [name for name in model.model_fields if any(name in row for row in rows)]
        if "source_name" in names:  # the ids beside it are for programs
            names = [name for name in names if name not in ("source", "record")]
        if all(row.get("barrels_needed") == "1" for row in rows):
            names = [name for name in names if name != "barrels_needed"]
        return list(map(label_of, names)), [[row.get(name, "–") for name in names] for row in rows]


def rounded_cells(rows: Sequence[Sequence[Any]]) -> list[list[str]]:
    """A calculation's own table, which is in the units of its header already."""

    def cell(value: Any) -> str:
        return rounded(value) if isinstance(value, float) else "–" if value is None else str(value)

    return [list(map(cell, row)) for row in rows]
