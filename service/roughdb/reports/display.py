"""An answer as a person reads it: rounded, and in the units that they typed."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar, cast

from pydantic import BaseModel

from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.schema.fields import field_facts
from roughdb.schema.requests import Request
from roughdb.units.definitions import BASE_UNITS, Dimension, Unit, unit_named
from roughdb.units.formatting import rounded, rounded_coefficient

Data = Mapping[str, Any]  # an answer presented in SI
RequestT = TypeVar("RequestT", bound=Request)

# Lengths that are given in inches or millimetres.
_BORES = ("diameter", "bore", "nominal")
_SMALL = (*_BORES, "roughness_height", "sizes", "thickness", "d50", "d75", "d84", "depression")
# Lengths across a section, which follow the unit that its size was typed in.
_ACROSS = ("depth", "top_width")
_MANNING_NS = ("n", "to_n", "n_full", "n_min", "n_max", "equivalent_n", "spread")
_OF_NEXT_SIZE = ("bore", "head_loss", "velocity")
_STEEP = 0.1  # a flatter slope is also given as a gradient, as metric drawings give it
_DISPLAY_SYMBOLS = {"ft3/s": "cfs", "degC": "°C", "degF": "°F", "m/m": ""}


class Display:
    """The units to show the answer to one request in."""

    def __init__(self, request: Request, one_system: bool = False) -> None:
        """With `one_system`, a unit that was typed in the other system is not followed."""
        self.system, facts = request.typed_system, field_facts(type(request))
        self._typed = [
            (name, facts[name].dimension, unit)
            for name, unit in request.typed_units.items()
            if name in facts and (unit.system in (None, self.system) or not one_system)
        ]

    def unit(self, field: str, dimension: Dimension | None) -> Unit | None:
        if dimension in (None, "number", "ratio"):
            return None
        alike = {name: unit for name, typed, unit in self._typed if typed == dimension}
        if field in alike:
            return alike[field]
        if dimension == "age":
            return unit_named("years", "age")
        if dimension == "flow" and not alike and any(d == "pressure" for _, d, _ in self._typed):
            return unit_named("gpm" if self.system == "us" else "L/s", "flow")  # as hydrants are
        if dimension != "length":
            return next(iter(alike.values()), BASE_UNITS[self.system].get(dimension))
        if is_small(field):
            small = unit_named("in" if self.system == "us" else "mm", "length")
            return alike.get("diameter", small) if field.endswith(_BORES) else small
        across = [alike[name] for name in ("depth", "diameter", "height") if name in alike]
        if across and field.endswith(_ACROSS):
            return across[0]
        return BASE_UNITS[self.system]["length"]

    def symbol(self, field: str, dimension: Dimension | None) -> str:
        unit = self.unit(field, dimension)
        return _DISPLAY_SYMBOLS.get(unit.symbol, unit.symbol) if unit else ""

    def quantity(self, number: float, field: str, dimension: Dimension | None) -> str:
        unit = self.unit(field, dimension)
        if dimension == "ratio" and field.endswith("_error"):
            return f"{rounded(100 * number, 2)} %"
        if field == "standard_error":
            return rounded(number, 2)
        if dimension == "slope" and not unit and self.system == "si" and 0 < number < _STEEP:
            return f"{rounded(number)} (1 in {rounded(1 / number)})"
        if unit is None:
            return rounded_coefficient(number) if field in _MANNING_NS else rounded(number)
        return f"{rounded(unit.from_si(number))} {self.symbol(field, dimension)}".rstrip()

    def coefficient(self, number: float, kind: Kind) -> str:
        dimension = KINDS[kind].dimension
        return self.quantity(number, kind, dimension) if dimension else rounded_coefficient(number)

    def span(self, ends: Data, kind: Kind) -> str:
        low, high = self.coefficient(ends["min"], kind), self.coefficient(ends["max"], kind)
        return low if low == high else f"{low} to {high}"

    def field(self, model: type[BaseModel], data: Data, name: str) -> str | None:
        """One field as text; None if it is empty, or too large to stand on a line."""
        value, facts = data[name], field_facts(model)[name]
        if name == "size" and "barrels_needed" in data:
            return size_label(data) + self._other_bore(data)
        if value is None or value == []:
            return None
        if name == "range" and "solved_for" in data:
            return self._range(model, data)
        if isinstance(value, Mapping) and value.keys() == {"min", "max"}:
            return self._ends(facts.item_type, value, name)
        if isinstance(value, Mapping) and "head_loss" in value:  # the next size of a main
            return f"{value['label']}: {self._each(facts.item_type, value, *_OF_NEXT_SIZE)}"
        if name == "aging":
            return self._each(facts.item_type, value, *value)
        if isinstance(value, Mapping):
            return value.get("label")
        if issubclass(facts.item_type, BaseModel):
            return None
        dimension = None if facts.dimension == "coefficient" else facts.dimension
        return f"{self._value(value, name, dimension)} {data.get(f'{name}_unit', '')}".rstrip()

    def _other_bore(self, sized: Data) -> str:
        """That of the size chosen, where the answer's own `bore` is another pipe's."""
        size = sized["size"] or {}
        bore = size.get("diameter")
        if not bore or bore in (size["nominal"], sized.get("bore", bore)):
            return ""
        return f" (bore {self.quantity(bore, 'bore', 'length')})"

    def _each(self, model: type[BaseModel], data: Data, *names: str) -> str:
        return ", ".join(f"{one.replace('_', ' ')} {self.field(model, data, one)}" for one in names)

    def _value(self, value: Any, name: str, dimension: Dimension | None) -> str:
        if isinstance(value, list | tuple):
            return ", ".join(self._value(item, name, dimension) for item in value)
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, float):
            return self.quantity(value, name, dimension)
        text = "–" if value is None else str(value).replace("_", " ")
        return text.capitalize() if name in ("name", "method") else text

    def _ends(self, model: type[BaseModel], ends: Data, name: str) -> str | None:
        """A span such as `c_range`, in the unit of the field that it is the span of."""
        field, dimension = name.removesuffix("_range"), field_facts(model)["min"].dimension
        low, high = (
            ends[end] is not None and self._value(ends[end], field, cast(Dimension, dimension))
            for end in ("min", "max")
        )
        if low and high:
            return low if low == high else f"{low} to {high}"
        return f"{low} or more" if low else f"up to {high}" if high else None

    def _range(self, model: type[BaseModel], data: Data) -> str | None:
        unknown, ends = data["solved_for"], data["range"]
        low, high = (self.field(model, {unknown: ends[end]}, unknown) for end in ("min", "max"))
        if ends.get("over_capacity"):
            return f"{low} to over capacity"
        return None if low == high else f"{low} to {high}"


def size_label(sized: Data) -> str:
    """Of anything that has a `size` and `barrels_needed`."""
    barrels, label = sized["barrels_needed"], (sized["size"] or {}).get("label", "the largest")
    return label if barrels == 1 else f"{barrels} × {label}"


def rounded_cells(rows: Sequence[Sequence[Any]]) -> list[list[str]]:
    """A calculation's own table, which is in the units of its header already."""

    def cell(value: Any) -> str:
        return rounded(value) if isinstance(value, float) else "–" if value is None else str(value)

    return [list(map(cell, row)) for row in rows]


def in_typed_system(request: RequestT) -> RequestT:
    """A number that carries its own unit, as Chézy's C does, comes in the request's `units`."""
    copy = request.model_copy(update={"units": request.typed_system})
    object.__setattr__(copy, "_typed_units", request.typed_units)
    return copy


def is_small(field: str) -> bool:
    """Whether a length is one that is given in inches or millimetres."""
    return field.endswith(_SMALL)
