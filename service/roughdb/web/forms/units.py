"""Writing units after bare numbers, so that the US/SI switch never changes what they mean."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, cast

from pydantic import BaseModel

from roughdb.schema.fields import FieldFacts
from roughdb.schema.lists import ListedPoints, split_list
from roughdb.units.definitions import BASE_UNITS, FOOT, Dimension, System
from roughdb.units.parsing import QuantityError, read_quantity
from roughdb.web.forms.text import facts_of


def with_units(model: type[BaseModel], typed: Mapping[str, str], system: System) -> dict[str, str]:
    """The same fields, with each bare number given the unit that it has in `system`."""
    written = dict(typed)
    for name, text in typed.items():
        if (facts := facts_of(model, name)) and facts.dimension in BASE_UNITS[system]:
            written[name] = _field_with_units(facts, text, system)
    return written


def switched(model: type[BaseModel], typed: Mapping[str, str], system: System) -> dict[str, str]:
    """Fields that mean in the other system what `typed` means in this one."""
    written = with_units(model, typed, system)
    if "chezy" in typed:  # it has a unit, √length per second, but cannot be typed with one
        with suppress(QuantityError):
            chezy = read_quantity(typed["chezy"], "number", system).si
            written["chezy"] = f"{chezy * FOOT ** (0.5 if system == 'us' else -0.5):.12g}"
    return written


def _field_with_units(facts: FieldFacts, text: str, system: System) -> str:
    dimension = cast(Dimension, facts.dimension)

    def each(items: Any) -> list[str]:
        return [_with_unit(item.strip(), dimension, system) for item in items]

    try:
        if facts.name == "points":
            pairs = [each(pair) for pair in cast(Any, ListedPoints.func)(text)]
            return "\n".join(("\t" if "," in "".join(pair) else ", ").join(pair) for pair in pairs)
        return "; ".join(each(split_list(text) if facts.is_list else [text]))
    except ValueError:  # a list that neither system can read
        return text


def _with_unit(text: str, dimension: Dimension, system: System) -> str:
    try:
        bare = read_quantity(text, dimension, system).unit is None
    except QuantityError:
        return text
    return f"{text} {BASE_UNITS[system][dimension].symbol}" if bare else text
