"""What Hazen-Williams and Darcy-Weisbach share: a full pipe with one of five quantities unknown."""

from collections.abc import Callable
from typing import NamedTuple

from pydantic import Field

from roughdb.calculations.inputs.checks import check_size
from roughdb.calculations.inputs.roughness import (
    Roughness,
    RoughnessInput,
    length_breaches,
    settle_diameter,
)
from roughdb.calculations.inputs.unknowns import Range, range_of, the_unknown
from roughdb.calculations.registry import CalculationAnswer
from roughdb.hydraulics.darcy import pipe_area
from roughdb.schema.fields import Flow, FlowOut, Length, LengthOut, SlopeOut, VelocityOut
from roughdb.schema.requests import Fields


class PipeFields(Fields):
    diameter: Length | None = Field(None, description="The pipe's inside diameter.")
    length: Length | None = Field(None, description="The pipe's length.")
    flow: Flow | None = Field(None, description="The flow.")
    head_loss: Length | None = Field(None, description="The head lost to friction, as a height.")


class PipeAnswer(CalculationAnswer):
    solved_for: str
    """The quantity that was left out."""
    head_loss: LengthOut
    """The head lost to friction. Bends, valves and entries add to it."""
    flow: FlowOut
    """The flow."""
    diameter: LengthOut
    """The inside diameter."""
    length: LengthOut
    """The length."""
    velocity: VelocityOut
    """The mean velocity."""
    slope: SlopeOut
    """Head loss per length."""
    range: Range | None
    """The unknown across the published spread of roughness; null for a bare number."""


class FrictionLaw(NamedTuple):
    """Each takes the other three, in the order flow, slope, diameter, roughness."""

    slope: Callable[[float, float, float], float]
    flow: Callable[[float, float, float], float]
    diameter: Callable[[float, float, float], float]
    roughness: Callable[[float, float, float], float]


def solve_pipe(
    pipe: PipeFields, surface: RoughnessInput, law: FrictionLaw, solve_for: str | None
) -> tuple[PipeAnswer, Roughness]:
    unknown = _unknown(pipe, surface, solve_for)
    diameter, length = pipe.diameter or 0.0, pipe.length or 0.0
    flow, head_loss = pipe.flow or 0.0, pipe.head_loss or 0.0

    def roughness_at(size: float | None, measured: float | None = None) -> Roughness:
        return surface.at(size, "full", length_breaches(pipe.length, size), measured)

    def solved(value: float) -> float:
        """The unknown, at one value of the roughness."""
        match unknown:
            case "head_loss":
                return length * law.slope(flow, diameter, value)
            case "length":
                return head_loss / law.slope(flow, diameter, value)
            case "flow":
                return law.flow(head_loss / length, diameter, value)
            case "diameter":
                return law.diameter(flow, head_loss / length, value)
        return value

    if unknown == "diameter":
        result, roughness = settle_diameter(roughness_at, solved)
    else:
        is_measured = unknown == surface.name
        measured = law.roughness(flow, head_loss / length, diameter) if is_measured else None
        roughness = roughness_at(diameter, measured)
        result = solved(roughness.value)
    found = {"diameter": diameter, "length": length, "flow": flow, "head_loss": head_loss}
    if unknown in found:
        found[unknown] = result
    ends = [solved(end) for end in roughness.ends] if roughness.selection else []
    mistakes = check_size("diameter", found["diameter"], surface.system, roughness.selection)
    answer = PipeAnswer(
        warnings=mistakes + roughness.warnings,
        solved_for=unknown,
        head_loss=found["head_loss"],
        flow=found["flow"],
        diameter=found["diameter"],
        length=found["length"],
        velocity=found["flow"] / pipe_area(found["diameter"]),
        slope=found["head_loss"] / found["length"],
        range=range_of(unknown, ends) if ends else None,
    )
    return answer, roughness


def _unknown(pipe: PipeFields, surface: RoughnessInput, solve_for: str | None) -> str:
    known = {name: getattr(pipe, name) is not None for name in PipeFields.model_fields}
    name = surface.name
    known[name] = surface.number is not None or (surface.catalogued and solve_for != name)
    hint = f"To compare a measured {name} with the material's, set solve_for to {name}."
    return the_unknown(known, solve_for, hint if surface.number is None else "")
