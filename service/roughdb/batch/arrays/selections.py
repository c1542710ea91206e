"""`select` for many rows, with one look-up for each distinct pipe."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from roughdb.batch.arrays.numbers import Indexes, in_unit
from roughdb.batch.arrays.solver import Answers, ArraySolver
from roughdb.batch.arrays.surfaces import Found, Lookups
from roughdb.batch.rows import RowSolver, notice_cells
from roughdb.catalogue.kinds import KINDS
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.selection.naming import size_in_name
from roughdb.selection.pools import named_figure
from roughdb.selection.request import Criteria
from roughdb.selection.select import choose
from roughdb.units.definitions import BASE_UNITS

_TEXTS = (
    *("unit", "kind", "material", "design_factor", "basis", "citation", "source", "record"),
    *("warnings", "info"),
)


class SelectArrays(ArraySolver):
    numbers = ("diameter",)

    def __init__(self, solver: RowSolver) -> None:
        super().__init__(solver)
        self._length = BASE_UNITS[solver.system]["length"]
        self._lookups = Lookups(self, _TEXTS, self._criteria, self._finder)

    def takes(self, request: Any) -> bool:
        """A size in a name must agree with each row's diameter, so such rows are left."""
        return super().takes(request) and not size_in_name(self.catalogue, request)[0]

    def _criteria(self, request: Any) -> Criteria:
        record = request.record and named_figure(self.catalogue, request.record.lower())
        criteria: Criteria = request.criteria(
            record.kind if record else "manning_n", request.diameter
        )
        return criteria

    def _finder(self, request: Any, variant: int) -> Callable[[float | None], Found]:
        catalogue, criteria = self.catalogue, self._criteria(request)
        unit = self._length.symbol if KINDS[criteria.kind].dimension else None

        def find(diameter: float | None) -> Found:
            choice = choose(catalogue, criteria._replace(diameter=diameter))
            record, spread = choice.record, choice.spread
            facts = (unit, criteria.kind, choice.material.id, choice.design_factor)
            cited = (record.basis, choice.citation, record.source, record.id)
            return (choice.value, spread.min, spread.max), (
                *facts,
                *cited,
                *notice_cells(choice.warnings),
            )

        return find

    def solve(self, rows: Indexes, given: Mapping[str, Floats]) -> Answers:
        numbers, texts = self._lookups.at(self._lookups.surfaces(rows), given["diameter"])
        cells = self._lookups.cells(texts)
        numbers = np.where(cells["unit"].astype(bool), in_unit(numbers, self._length), numbers)
        results = dict(zip(("value", "spread_min", "spread_max"), numbers, strict=True))
        return Answers(results | cells, np.ones(len(rows), bool))
