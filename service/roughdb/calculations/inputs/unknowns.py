"""Which quantity a request leaves to be solved, and how far the published roughness moves it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import ClassVar, TypeVar

from roughdb.catalogue.kinds import KINDS
from roughdb.problems import FieldError, Problem, listed
from roughdb.schema.answers import Output
from roughdb.schema.fields import CoefficientOut
from roughdb.units.definitions import Dimension

Unknown = TypeVar("Unknown", bound=str)

_ALTERNATIVES = {"velocity": "slope", **{facts.field: "material" for facts in KINDS.values()}}


def format_ways_to_give(fields: Iterable[str], conjunction: str) -> str:
    ways = [
        f"{name} (or {_ALTERNATIVES[name]})" if name in _ALTERNATIVES else name for name in fields
    ]
    return listed(ways, conjunction)


def refusal(code: str, detail: str, fields: Sequence[str]) -> Problem:
    """One message that several fields share."""
    return Problem(code, detail, errors=[FieldError(field, detail) for field in fields])


def the_unknown(known: Mapping[Unknown, bool], solve_for: str | None, hint: str = "") -> Unknown:
    """The one quantity that is not known; or a refusal that says which to give or drop."""
    missing = [name for name, given in known.items() if not given]
    if len(missing) == 1 and solve_for in (None, missing[0]):
        return missing[0]
    if solve_for and solve_for not in missing:
        detail = f"solve_for is {solve_for}, but that is not left out. Drop one or the other."
        raise refusal("too_many_knowns", detail, ["solve_for", solve_for])
    if not missing:
        names = format_ways_to_give(known, "or")
        detail = f"Nothing is left to solve. Drop one of {names}. {hint}".strip()
        raise refusal("too_many_knowns", detail, list(known))
    missing = [name for name in missing if name != solve_for]
    names = format_ways_to_give(missing, "and")
    if solve_for:
        detail = f"To solve for {solve_for}, give {names}."
    else:
        advice = "one of them" if len(missing) == 2 else "all but one"
        detail = f"{names} are missing, and only one can be solved for. Give {advice}."
    raise refusal("too_few_knowns", detail, missing)


class Range(Output):
    """The unknown across the published spread of roughness, in the unknown's own unit."""

    _dimension: ClassVar[Dimension | None] = None

    min: CoefficientOut
    """The least."""
    max: CoefficientOut
    """The greatest."""
    over_capacity: bool = False
    """Whether the roughest figure cannot carry the flow; `max` is then the top of the section."""

    def dimension_of(self, field: str) -> Dimension | None:
        return self._dimension


class _LengthRange(Range):
    _dimension = "length"


class _FlowRange(Range):
    _dimension = "flow"


_RANGES: dict[str, type[Range]] = {"flow": _FlowRange, "slope": Range, "n": Range, "c": Range}


def range_of(unknown: str, ends: Sequence[float], over_capacity: bool = False) -> Range:
    model = _RANGES.get(unknown, _LengthRange)
    return model.unchecked({"min": min(ends), "max": max(ends), "over_capacity": over_capacity})


def require_positive_slope(slope: float) -> float:
    """The slope, if water would run down it."""
    if slope > 0:
        return slope
    raise Problem(
        "no_normal_flow",
        f"slope is {'adverse (negative)' if slope else 'flat (zero)'}, so gravity drives no "
        "uniform flow and there is no normal depth. Give the fall as a positive slope; for a "
        "pipe under pressure, give the slope of the energy line.",
        field="slope",
    )
