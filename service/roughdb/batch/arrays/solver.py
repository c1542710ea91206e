"""What every array path shares: the rows' numbers, and groups of rows that differ only in them.

A path answers only what it can answer as its calculation does, and leaves the other rows to that.
Whatever needs the catalogue is asked of the calculation's own code, once for each distinct pipe.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from roughdb.batch.arrays.numbers import Indexes, Mask, as_cells, between, in_unit, read_numbers
from roughdb.batch.inputs import CATALOGUE_FIELDS, OWN_NUMBERS
from roughdb.batch.rows import RowSolver, joined, notice_cells
from roughdb.catalogue import thresholds
from roughdb.files.tables.cells import Value
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.problems import Problem
from roughdb.schema.answers import Notice
from roughdb.schema.requests import read_request
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import BASE_UNITS
from roughdb.units.parsing import QuantityError

AGE_FIELDS = ("age", "year_laid")
# Numbers within these are readable, and draw no warning by themselves.
USUAL = {
    "diameter": (thresholds.SMALLEST_PIPE, thresholds.LARGEST_PIPE),
    "n": (thresholds.LOWEST_N, thresholds.HIGHEST_CLOSED_N),
    "c": (thresholds.LOWEST_C, thresholds.HIGHEST_C),
    "roughness_height": (0.0, 0.2),
    "slope": (1e-7, 10.0),
    "flow": (1e-9, 1e4),
    "depth": (1e-4, thresholds.LARGEST_PIPE),
    "length": (1e-3, 1e7),
    "head_loss": (1e-7, 1e5),
    "minor_loss_coefficient": (0.0, 1e4),
    "temperature": (0.0, 100.0),
}
_CHUNKS_AT_ONCE = 16
_ALWAYS_UNDERSTOOD = {*RoughnessFields.model_fields, "units", "revision"}


@dataclass
class Answers:
    """For some rows. Numbers are in SI, and NaN where a cell is empty."""

    results: dict[str, NDArray[Any]]  # by the name of the column
    solved: Mask
    notices: dict[int, list[Notice]] = field(default_factory=dict)  # before those of `results`

    def warn(
        self, rows: Mask, notices: Callable[..., Iterable[Notice]], *values: NDArray[Any]
    ) -> None:
        """Give each of these rows the warnings that the calculation has for its values."""
        places = np.flatnonzero(rows & self.solved)
        for at, *own in zip(
            places.tolist(), *(each[places].tolist() for each in values), strict=True
        ):
            self.notices.setdefault(at, []).extend(notices(*own))


class ArraySolver:
    numbers: tuple[str, ...] = ()  # the fields that may differ within a group
    understood: tuple[str, ...] = ()  # the other fields that its rows may have

    def __init__(self, solver: RowSolver) -> None:
        self.solver, self.inputs, self.catalogue = solver, solver.inputs, solver.catalogue
        inputs = self.inputs
        self.catalogued = np.zeros(inputs.count, bool)
        self.catalogued[list(inputs.stated(*CATALOGUE_FIELDS))] = True
        self.given: dict[str, Floats] = {}
        forms, usual = np.zeros(inputs.count, np.intp), np.ones(inputs.count, bool)
        for name in (name for name in self.numbers if name in inputs.facts):
            numbers, codes = read_numbers(inputs, name)
            if name in OWN_NUMBERS and name in inputs.defaults:
                yields = np.array(list(inputs.filled(*CATALOGUE_FIELDS)), np.intp)
                numbers[yields[codes[yields] == 0]] = np.nan
            usual &= np.isnan(numbers) | between(numbers, *USUAL[name])
            self.given[name], forms = numbers, 4 * forms + codes
        usual[list(solver.unread)] = False
        ages = (inputs.cells.get(name) or repeat("", inputs.count) for name in AGE_FIELDS)
        self.ages = list(map(cache(self._age), *ages))
        others = (
            cells for name, cells in inputs.cells.items() if name not in (*self.given, *AGE_FIELDS)
        )
        kinds_of_age = [age if not age or age < 0 else 1.0 for age in self.ages]
        keys = zip(np.where(usual, forms, -1).tolist(), kinds_of_age, *others, strict=True)
        self.groups, firsts = numbered(keys)
        self.requests = [self._request(index) if usual[index] else None for index in firsts]
        self.systems = self.of_groups(lambda request: request.typed_system, None)
        self._block = range(0)

    def solve(self, rows: Indexes, given: Mapping[str, Floats]) -> Answers:
        raise NotImplementedError

    def takes(self, request: Any) -> bool:
        """Whether rows like this request's can be answered here."""
        others = request.model_fields_set - {*self.numbers, *self.understood, *_ALWAYS_UNDERSTOOD}
        return all(getattr(request, name) == self.inputs.facts[name].default for name in others)

    def of_groups(self, fact: Callable[[Any], object], otherwise: object) -> NDArray[Any]:
        """For each row, a fact of its group's request."""
        facts = [fact(request) if request else otherwise for request in self.requests]
        return np.array([*facts, otherwise])[self.groups]

    def __call__(self, span: range) -> tuple[dict[str, list[Value]], list[int]]:
        if span.stop > self._block.stop:
            end = min(span.start + _CHUNKS_AT_ONCE * len(span), self.inputs.count)
            self._block = range(span.start, end)
            self._results, self._solved = self._solve_block(np.arange(span.start, end))
        part = slice(span.start - self._block.start, span.stop - self._block.start)
        columns = {name: as_cells(values[part]) for name, values in self._results.items()}
        return columns, (span.start + np.flatnonzero(~self._solved[part])).tolist()

    def _solve_block(self, every: Indexes) -> tuple[dict[str, NDArray[Any]], Mask]:
        is_taken = np.array([request is not None for request in self.requests])[self.groups[every]]
        if not len(rows := every[is_taken]):
            return {}, is_taken
        with np.errstate(all="ignore"):
            answers = self.solve(rows, {name: each[rows] for name, each in self.given.items()})
            results = self._in_units(answers)
        results["revision"] = np.full(len(rows), self.catalogue.revision)
        # Each row that is left takes a neighbour's cells, which the calculation then replaces.
        places = np.maximum(np.cumsum(is_taken) - 1, 0)
        solved = is_taken & answers.solved[places]
        return {name: values[places] for name, values in results.items()}, solved

    def _in_units(self, answers: Answers) -> dict[str, NDArray[Any]]:
        results, units = answers.results, BASE_UNITS[self.solver.system]
        cells = cache(lambda ids: notice_cells(by_id[each] for each in ids))
        by_id = {id(each): each for notices in answers.notices.values() for each in notices}
        for at, notices in answers.notices.items():
            for name, text in zip(
                ("warnings", "info"), cells(tuple(map(id, notices))), strict=True
            ):
                results[name][at] = joined(text, results[name][at])
        for result in self.solver.job.results:
            if result.dimension and result.name in results:
                results[result.name] = in_unit(results[result.name], units.get(result.dimension))
        if "range_min" in results:  # in the unit of the unknown
            unknowns = results["solved_for"]
            for unknown in set(unknowns.tolist()) - {None}:
                unit = units.get(self.inputs.facts[unknown].dimension)  # type: ignore[arg-type]
                for end in (results["range_min"], results["range_max"]):
                    end[unknowns == unknown] = in_unit(end[unknowns == unknown], unit)
        failed = results["error"].astype(bool)
        for name in results.keys() - {"error"} if failed.any() else ():
            empty = np.nan if results[name].dtype == float else np.array(None)
            results[name] = np.where(failed, empty, results[name])
        return results

    def _age(self, *cells: str) -> float | None:
        """The age that a row's own cells give; −1 if they cannot be read."""
        try:
            pairs = zip(AGE_FIELDS, cells, strict=True)
            given = {name: self.inputs.typed(cell, name) for name, cell in pairs if cell.strip()}
            given["year"] = self.inputs.defaults.get("year")
            return read_request(RoughnessFields, given).age_in_years()
        except (Problem, QuantityError):
            return -1.0

    def _request(self, index: int) -> Any:
        try:
            request = self.solver.request(index)
            return request if self.ages[index] != -1 and self.takes(request) else None
        except Problem:
            return None


def numbered(keys: Iterable[Hashable]) -> tuple[Indexes, list[int]]:
    """A number for each key, the same for equal keys; and where each number is first met.

    >>> numbers, firsts = numbered("abab")
    >>> numbers.tolist(), firsts
    ([0, 1, 0, 1], [0, 1])
    """
    firsts: dict[Hashable, int] = {}
    places = [firsts.setdefault(key, at) for at, key in enumerate(keys)]
    return np.searchsorted(list(firsts.values()), places), list(firsts.values())
