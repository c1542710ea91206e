"""For each size of one pipe, the size that matches it at each other roughness."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any

from pydantic import Field

from roughdb.calculations.inputs.bores import DimensionRatio
from roughdb.calculations.inputs.checks import check_size
from roughdb.calculations.inputs.replacement import SHARED_FIELDS, EquivalenceFields
from roughdb.calculations.inputs.roughness import RoughnessInput, first_of_each_code
from roughdb.calculations.inputs.size_ladder import SHORTFALL, Rung
from roughdb.calculations.inputs.sizes import Pipe, PipeSize, SizeFields, Sizes, WallFields
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.calculations.sizing.table_columns import ValuesOfN, columns_of
from roughdb.calculations.tables import HeaderAndRows, check_cells
from roughdb.catalogue.snapshot import Catalogue
from roughdb.schema.answers import Notice, Output
from roughdb.schema.fields import LengthOut, NumberOut, Positive, RatioOut
from roughdb.schema.requests import Fields, Request
from roughdb.selection.answer import Selection
from roughdb.selection.request import RoughnessFields


class _Lists(Fields):
    n: Positive | None = Field(None, description="The first pipe's n, in place of a material's.")
    to_n: ValuesOfN | None = Field(
        None, description="The second pipe's values of n, a column each."
    )
    diameters: Sizes | None = Field(
        None, description="The first pipe's diameters, a row each; by default every size."
    )
    to_sdr: DimensionRatio | None = Field(None, description="The second pipe's SDR, for its bores.")


class EquivalentTableRequest(
    Request, EquivalenceFields, WallFields, SizeFields, RoughnessFields, _Lists
):
    """One roughness, and values of to_n or a to_material or both."""


class Match(Output):
    size: PipeSize | None
    """The smallest size with enough capacity; null if even the largest is too small."""
    barrels_needed: int
    """1; or, with no size, how many of the largest it takes."""
    n: NumberOut
    """Its n."""
    capacity_ratio: RatioOut
    """What it carries, over what the row's pipe does."""


class EquivalentRow(Output):
    label: str
    """The first pipe's size."""
    diameter: LengthOut | None
    """Its inside diameter, if it is circular."""
    n: NumberOut
    """Its n."""
    matches: tuple[Match, ...]
    """For each column, the size that matches it."""


class EquivalentTableAnswer(CalculationAnswer):
    columns: tuple[str, ...]
    """The heading of each column: to_material first, then each to_n."""
    rows: tuple[EquivalentRow, ...]
    """One for each size of the first pipe."""
    roughness: Selection | None
    """The catalogue's choice for the first pipe, at the middle size."""
    to_roughness: Selection | None
    """The catalogue's choice for to_material, at the middle size."""


class _Column:
    def __init__(self, pipes: Sequence[Pipe], surface: RoughnessInput) -> None:
        self._pipes = pipes
        self.roughness = [pipe.roughness(surface) for pipe in pipes]
        self._conveyance = [
            pipe.full.section_factor / own.value
            for pipe, own in zip(pipes, self.roughness, strict=True)
        ]
        self._best_so_far = list(accumulate(self._conveyance, max))
        self.warnings: list[Notice] = []

    def match(self, conveyance: float, tolerance: float) -> Match:
        needed = conveyance * (1 - tolerance)
        index = bisect_left(self._best_so_far, needed / (1 + SHORTFALL), hi=len(self._pipes) - 1)
        pipe, roughness = self._pipes[index], self.roughness[index]
        choice = Rung(pipe, roughness, needed / self._conveyance[index])
        self.warnings += roughness.warnings + pipe.geometry.warnings(full=True)
        return Match(
            size=choice.size,
            barrels_needed=choice.barrels(1),
            n=roughness.value,
            capacity_ratio=choice.barrels(1) * self._conveyance[index] / conveyance,
        )


def equivalent_table(
    request: EquivalentTableRequest, catalogue: Catalogue
) -> EquivalentTableAnswer:
    """The smallest size with D₂ ≥ D₁·(n₂/n₁)^(3/8) (ACPA Design Data 18, Tables 3 and 4). D is in
    any one unit."""
    system = request.typed_system
    first = RoughnessInput(catalogue, request, request.n, system)
    second = request.replacement(catalogue, None, system)
    first.used_elsewhere = SHARED_FIELDS if second.catalogued else ("jurisdiction",)
    offered = request.size_list(second, request.to_sdr)
    own = SizeFields.model_construct(sizes=request.diameters) if request.diameters else request
    listed_rows = own.size_list(first, request.typed_sdr)
    pipes, starts = offered.pipes, listed_rows.pipes
    if request.diameters:  # in the order given
        by_size = {pipe.size.nominal: pipe for pipe in starts}
        starts = tuple(by_size[size] for size in request.diameters)
    headed = columns_of(second, request.to_n)
    check_cells(max(len(starts), len(pipes)), len(headed), ["diameters", "sizes", "to_n"])
    columns = [_Column(pipes, surface) for _, surface in headed]
    rows, selections = [], []
    warnings: list[Notice] = [*listed_rows.warnings, *offered.warnings]
    for pipe in starts:
        roughness = pipe.roughness(first)
        selections.append(roughness.selection)
        warnings += roughness.warnings + pipe.geometry.warnings(full=True)
        if request.diameters or request.sizes:
            warnings += check_size("diameter", pipe.diameter, system, roughness.selection)
        conveyance = pipe.full.section_factor / roughness.value
        matches = tuple(column.match(conveyance, request.tolerance) for column in columns)
        label, diameter = pipe.size.label, pipe.size.diameter
        rows.append(
            EquivalentRow(label=label, diameter=diameter, n=roughness.value, matches=matches)
        )
    of_second = first_of_each_code(notice for column in columns for notice in column.warnings)
    return EquivalentTableAnswer(
        columns=tuple(heading for heading, _ in headed),
        rows=tuple(rows),
        roughness=selections[len(selections) // 2],
        to_roughness=columns[0].roughness[len(pipes) // 2].selection,
        warnings=first_of_each_code(warnings) + of_second,
    )


def _table(answer: Mapping[str, Any]) -> HeaderAndRows:
    return ["size", "n", *answer["columns"]], [
        [row["label"], row["n"], *(m["size"] and m["size"]["label"] for m in row["matches"])]
        for row in answer["rows"]
    ]


CALCULATION = Calculation(
    name="equivalent-table",
    title="Table of equivalent sizes",
    family="Equivalent sizes and tables",
    summary="For each size of one pipe, the size that carries as much at each other roughness.",
    request=EquivalentTableRequest,
    answer=EquivalentTableAnswer,
    solve=equivalent_table,
    examples=(
        {"n": 0.012, "to_n": [0.016, 0.024, 0.029], "series": "dd18-inch", "units": "us"},
        {
            "material": "concrete-pipe",
            "to_material": "cmp-68x13",
            "diameters": ["300 mm", "600 mm", "900 mm"],
        },
    ),
    flat=False,
    table=_table,
    order=2,
    advanced=("sizes", "shape", "sdr", "dr", "to_sdr", "tolerance"),
)
