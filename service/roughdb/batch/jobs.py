"""What can run as a batch, `select` or a flat calculation, and the result columns of each."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from pydantic import BaseModel

from roughdb.calculations.registry import Calculation, all_calculations, find_calculation
from roughdb.calculations.selecting import select_for
from roughdb.catalogue.kinds import KINDS
from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.tables.cells import Value
from roughdb.problems import Problem, quoted
from roughdb.schema.answers import UNIT_NAMES, to_plain_data
from roughdb.schema.fields import FieldFacts, field_facts
from roughdb.schema.requests import Request, advice_on_name
from roughdb.selection.answer import Selection
from roughdb.selection.request import SelectRequest
from roughdb.units.definitions import BASE_UNITS, Dimension, System
from roughdb.units.formatting import rounded

PREFIX = "out_"
_SELECTED = ("value", "unit", "kind", "material", "design_factor")
_ENVELOPE = ("warnings", "units", "revision")


class ResultColumn(NamedTuple):
    """A result column, and the path to its value in an answer's plain data."""

    name: str
    path: tuple[str, ...]
    dimension: Dimension | None = None

    def heading(self, system: System) -> str:
        unit = BASE_UNITS[system].get(self.dimension) if self.dimension else None
        return f"{PREFIX}{self.name} ({unit.symbol})" if unit else PREFIX + self.name

    def value_in(self, answer: Mapping[str, Any]) -> Value:
        value: Any = answer
        for key in self.path:
            if isinstance(value, list) and value and "name" in value[0]:
                value = {item["name"]: item for item in value}.get(key)
                continue
            if isinstance(value, list):
                numbers = [item[key] for item in value]
                return numbers[0] if len(numbers) == 1 else " | ".join(map(rounded, numbers))
            # A source must not seem to stand behind a number that was typed, or solved for.
            value = value[key] if value and value.get("used", True) else None
        return value  # type: ignore[no-any-return]


@dataclass(frozen=True)
class BatchJob:
    name: str
    request: type[Request]
    run: Callable[[Any, Catalogue, System], dict[str, Any]]
    results: tuple[ResultColumn, ...]
    example: Mapping[str, Any]
    array_path: str | None = None  # as in `Calculation`

    @cached_property
    def column_names(self) -> list[str]:
        return [*(result.name for result in self.results), "info", "revision", "warnings", "error"]

    def headings(self, system: System) -> list[str]:
        results = [result.heading(system) for result in self.results]
        return results + [PREFIX + name for name in self.column_names[len(results) :]]


def _select(request: SelectRequest, catalogue: Catalogue, system: System) -> dict[str, Any]:
    data = to_plain_data(select_for(request, catalogue), system)
    is_length = KINDS[data["kind"]].dimension == "length"
    return {**data, "unit": UNIT_NAMES[system]["length"] if is_length else None}


def _citing(prefix: str, *path: str) -> list[ResultColumn]:
    fields = {"source": "source", "record": "id"}
    return [ResultColumn(prefix + name, (*path, "chosen", each)) for name, each in fields.items()]


_SELECT = BatchJob(
    "select",
    SelectRequest,
    _select,
    (
        *(ResultColumn(name, (name,)) for name in _SELECTED),
        *(ResultColumn(f"spread_{end}", ("spread", end)) for end in ("min", "max")),
        ResultColumn("basis", ("chosen", "basis")),
        ResultColumn("citation", ("citation",)),
        *_citing(""),
    ),
    {"material": "concrete pipe", "diameter": "24 in"},
    "roughdb.batch.arrays.selections:SelectArrays",
)


def _results_of(model: type[BaseModel], path: tuple[str, ...] = ()) -> Iterator[ResultColumn]:
    """Every single value in an answer. Of its lists, only numbers and methods fit in cells."""
    for fact in field_facts(model).values():
        inner = (*path, fact.name)
        for name in _methods_in(fact):
            for each in ("n", "in_range"):
                yield ResultColumn(f"{name}_{each}", (*inner, name, each))
        if fact.name in _ENVELOPE or (fact.is_list and not _holds_only_numbers(fact.item_type)):
            continue
        if fact.item_type is Selection:
            yield from _citing("_".join(inner).removesuffix("roughness"), *inner)
        elif issubclass(fact.item_type, BaseModel):
            yield from _results_of(fact.item_type, inner)
        else:
            dimension = None if fact.dimension == "coefficient" else fact.dimension
            yield ResultColumn("_".join(inner), inner, dimension)


def _methods_in(fact: FieldFacts) -> tuple[str, ...]:
    """The names that a list of methods, each with its own n, can hold."""
    is_list = fact.is_list and issubclass(fact.item_type, BaseModel)
    facts = field_facts(fact.item_type) if is_list else {}
    return facts["name"].choices if {"name", "n", "in_range"} <= facts.keys() else ()


def _holds_only_numbers(item_type: type) -> bool:
    facts = field_facts(item_type).values() if issubclass(item_type, BaseModel) else ()
    return bool(facts) and all(fact.item_type is float for fact in facts)


def _job_of(each: Calculation[Any, Any]) -> BatchJob:
    results = tuple(_results_of(each.answer))
    return BatchJob(each.name, each.request, each.run, results, each.examples[0], each.array_path)


def all_jobs() -> list[BatchJob]:
    return [_SELECT, *(_job_of(each) for each in all_calculations().values() if each.flat)]


def find_job(name: str) -> BatchJob:
    if name.lower() == _SELECT.name:
        return _SELECT
    try:
        calculation = find_calculation(name)
    except Problem:
        advice = advice_on_name(name, [job.name for job in all_jobs()])
        detail = f"{quoted(name)} is not a calculation. {advice}"
        raise Problem("not_found", detail, status=404) from None
    if not calculation.flat:
        detail = f"{calculation.name} answers with a table, so it cannot run as a batch."
        raise Problem("not_found", f"{detail} Run it once for each row.", status=404)
    return _job_of(calculation)
