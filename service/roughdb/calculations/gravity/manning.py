"""Uniform flow in any section, solved for flow, depth, slope, diameter or n."""

from typing import Annotated, Literal

from pydantic import Field

from roughdb.calculations.gravity.normal_flow import UniformFlowRequest
from roughdb.calculations.gravity.uniform_flow import (
    UniformFlowAnswer,
    uniform_flow,
    uniform_flow_charts,
    uniform_flow_labels,
)
from roughdb.calculations.inputs.formulas import DepthFitFields, formula_of
from roughdb.calculations.inputs.sections import (
    ADVANCED_SECTION_FIELDS,
    SHAPE_FIELDS,
    ValuesOfNFields,
)
from roughdb.calculations.registry import Calculation
from roughdb.catalogue.snapshot import Catalogue
from roughdb.schema.fields import AnyCase, NumberOut

ManningUnknown = Literal["flow", "depth", "slope", "diameter", "n"]


class ManningRequest(DepthFitFields, ValuesOfNFields, UniformFlowRequest):
    """A section, its roughness, slope, flow and depth, with one of them left out."""

    solve_for: Annotated[ManningUnknown, AnyCase] | None = Field(
        None,
        description="The unknown; by default the one left out. Set it to n to find n from a "
        "measured flow and compare it with a material's published figures.",
    )


class ManningAnswer(UniformFlowAnswer):
    """Uniform flow. Flows, areas, perimeters and widths are of all barrels together."""

    solved_for: ManningUnknown
    """The quantity that was left out."""
    n_full: NumberOut | None
    """With `n_by_depth`, the n of full flow; `n` is then the one at this depth."""
    citations: tuple[str, ...]
    """With `n_by_depth`, where its fit comes from."""


def manning(request: ManningRequest, catalogue: Catalogue) -> ManningAnswer:
    """Q = A·R^(2/3)·S^(1/2) / n in SI units, with R = A/P (Manning's equation)."""
    formula = formula_of(request, catalogue, "manning")
    results, waterway = uniform_flow(request, catalogue, formula)
    results["n_full"] = waterway.roughness[0] if request.n_by_depth else None
    results["citations"] = formula.citations
    return ManningAnswer.unchecked(results)


CALCULATION = Calculation(
    name="manning",
    title="Uniform flow (Manning)",
    family="Gravity pipes and channels",
    summary="Flow, depth, slope, diameter or n of a pipe or channel: leave out the one to solve.",
    request=ManningRequest,
    answer=ManningAnswer,
    solve=manning,
    examples=(
        {
            "material": "concrete pipe",
            "diameter": "24 in",
            "slope": "0.5%",
            "flow": "10 cfs",
            "units": "us",
        },
        {"n": 0.013, "diameter": "600 mm", "slope": 0.005},
        {
            "shape": "trapezoidal",
            "width": "6.1 m",
            "side_slope": 1,
            "n": 0.03,
            "flow": "5.66 m3/s",
            "velocity": "0.76 m/s",
        },
        {
            "shape": "irregular",
            "points": [[0, 3], [2, 1.5], [20, 1.2], [22, 0], [28, 0], [30, 1.2], [32, 3]],
            "subsections": [{"start": 0, "n": 0.06}, {"start": 20, "n": 0.035}],
            "slope": 0.001,
            "flow": 15,
            "units": "si",
        },
    ),
    shape_fields=SHAPE_FIELDS,
    order=0,
    labels={"n_full": "n when full"},
    labels_for=uniform_flow_labels,
    advanced=(*ADVANCED_SECTION_FIELDS, "side_n", "n_by_depth", "solve_for"),
    charts=uniform_flow_charts,
    array_path="roughdb.batch.arrays.uniform:UniformArrays",
)
