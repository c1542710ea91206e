"""The full-flow conveyance of each size at each n."""

from collections.abc import Mapping
from typing import Any

from pydantic import Field

from roughdb.calculations.inputs.checks import check_size
from roughdb.calculations.inputs.roughness import RoughnessInput, first_of_each_code
from roughdb.calculations.inputs.sizes import SizeFields, WallFields
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.calculations.sizing.table_columns import ValuesOfN, columns_of
from roughdb.calculations.tables import HeaderAndRows, check_cells
from roughdb.catalogue.snapshot import Catalogue
from roughdb.schema.answers import Notice, Output
from roughdb.schema.fields import AreaOut, FlowOut, LengthOut, NumberOut
from roughdb.schema.requests import Request
from roughdb.selection.answer import Selection
from roughdb.selection.request import RoughnessFields


class ConveyanceTableRequest(Request, RoughnessFields, WallFields, SizeFields):
    """Sizes, and values of n or a material or both."""

    n: ValuesOfN | None = Field(None, description="Values of Manning's n, a column each.")


class ConveyanceRow(Output):
    label: str
    """The size."""
    diameter: LengthOut | None
    """Its inside diameter, if it is circular."""
    area: AreaOut
    """Its area when full."""
    n: tuple[NumberOut, ...]
    """The n of each column at this size."""
    conveyance: tuple[FlowOut, ...]
    """For each column, the full flow over the square root of the slope."""
    record: str | None
    """The id of the figure that gives the material's n at this size."""


class ConveyanceTableAnswer(CalculationAnswer):
    columns: tuple[str, ...]
    """The heading of each column: the material first, then each n."""
    rows: tuple[ConveyanceRow, ...]
    """One for each size, from the smallest."""
    roughness: Selection | None
    """The catalogue's choice for the middle size; each row names its own record."""


def conveyance_table(
    request: ConveyanceTableRequest, catalogue: Catalogue
) -> ConveyanceTableAnswer:
    """K = A·R^(2/3) / n in SI units, and Q = K·S^(1/2) (CPPA 2000, Tables 1 and 1a)."""
    system = request.typed_system
    surface = RoughnessInput(catalogue, request, None, system, used_elsewhere=("jurisdiction",))
    pipes, _, said, _ = request.size_list(surface, request.typed_sdr)
    columns = columns_of(surface, request.n)
    check_cells(len(pipes), len(columns), ["sizes", "n"])
    rows, selections = [], []
    warnings: list[Notice] = [*said]
    for pipe in pipes:
        cells = [pipe.roughness(own) for _, own in columns]
        selection, factor = cells[0].selection, pipe.full.section_factor
        selections.append(selection)
        if request.sizes:
            warnings += check_size("size", pipe.diameter, system, selection)
        warnings += pipe.geometry.warnings(full=True)
        warnings += [notice for cell in cells for notice in cell.warnings]
        rows.append(
            ConveyanceRow(
                label=pipe.size.label,
                diameter=pipe.size.diameter,
                area=pipe.full.area,
                n=tuple(cell.value for cell in cells),
                conveyance=tuple(factor / cell.value for cell in cells),
                record=selection.chosen.id if selection else None,
            )
        )
    return ConveyanceTableAnswer(
        columns=tuple(heading for heading, _ in columns),
        rows=tuple(rows),
        roughness=selections[len(selections) // 2],
        warnings=first_of_each_code(warnings),
    )


def _table(answer: Mapping[str, Any]) -> HeaderAndRows:
    units, own_n = answer["units"], 1 if answer["roughness"] else 0
    header = ["size", f"area ({units['area']})", *["n"] * own_n]
    header += [f"{heading} ({units['flow']})" for heading in answer["columns"]]
    return header, [
        [row["label"], row["area"], *row["n"][:own_n], *row["conveyance"]] for row in answer["rows"]
    ]


CALCULATION = Calculation(
    name="conveyance-table",
    title="Conveyance table",
    family="Equivalent sizes and tables",
    summary="The conveyance of each size at each n: multiply by √slope for the full flow.",
    request=ConveyanceTableRequest,
    answer=ConveyanceTableAnswer,
    solve=conveyance_table,
    examples=(
        {"sizes": ["12 in", "15 in", "18 in", "24 in"], "n": [0.01, 0.012, 0.024], "units": "us"},
        {"material": "cmp-75x25", "sizes": ["900 mm", "1200 mm", "1800 mm"]},
    ),
    flat=False,
    table=_table,
    advanced=("series", "shape", "sdr", "dr"),
)
