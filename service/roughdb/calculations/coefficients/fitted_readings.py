"""The readings that `fit-n` is given: which can be used, and what is doubtful about them."""

import math
from collections.abc import Sequence
from statistics import median
from typing import Annotated, NamedTuple

from pydantic import Field

from roughdb.calculations.inputs.checks import Notices
from roughdb.hydraulics.fitting import gradient_of_line
from roughdb.hydraulics.section import Section
from roughdb.problems import listed
from roughdb.schema.answers import Notice, Output
from roughdb.schema.fields import Count, RepeatedInputUnit
from roughdb.schema.requests import Fields
from roughdb.units.formatting import rounded

_FASTEST = 30.0  # m/s: more is a logger's code for no reading, or a wrong unit
_PLACES_LISTED = 5
_LEAST_TREND = 0.1  # the change in n over the depths read that is worth a caution
_LEAST_TREND_ERRORS = 2.0  # and how many standard errors it must be
_LEAST_DISAGREEMENT = 0.1


class GaugedReading(Fields):
    """A depth, with the mean velocity or the flow at that time."""

    depth: Annotated[float, RepeatedInputUnit("length")] | None = Field(
        description="Above the invert, or above any sediment."
    )
    velocity: Annotated[float, RepeatedInputUnit("velocity")] | None = Field(
        None, description="The mean velocity."
    )
    flow: Annotated[float, RepeatedInputUnit("flow")] | None = Field(
        None, description="The flow, which is used if there is no velocity."
    )
    line: Count | None = Field(None, description="Its line in a file, for reporting it.")


class LeftOut(Output):
    """The readings that were left out for one reason."""

    reason: str
    """Why."""
    count: int
    """How many."""
    where: str
    """The first few, by their lines in the file or their places in the list, from 1."""


class UsableReading(NamedTuple):
    depth: float
    velocity: float
    area: float  # of all barrels
    radius_term: float  # R^(2/3)


def usable_reading(reading: GaugedReading, section: Section, barrels: int) -> UsableReading | str:
    """The reading with its geometry; or why it cannot be used."""
    depth, velocity, flow = reading.depth, reading.velocity, reading.flow
    if depth is None or (velocity is None and flow is None):
        return "a value is missing or not a number"
    if depth <= 0:
        return "the depth is zero or negative"
    if section.closed and depth >= section.height * (1 - 1e-9):
        return "surcharged: the depth is at or above the crown"
    if depth > section.height:
        return "the depth is above the section's lower end"
    wetted = section.wetted(depth)
    area = barrels * wetted.area
    if velocity is None:
        velocity = (flow or 0.0) / area
    if velocity <= 0:
        return "the water is still or flows backward"
    if velocity > _FASTEST:
        return "the velocity is impossibly high"
    return UsableReading(depth, velocity, area, math.cbrt(wetted.radius) ** 2)


def left_out(
    readings: Sequence[GaugedReading], judged: Sequence[UsableReading | str]
) -> tuple[LeftOut, ...]:
    """The commonest reason first."""
    places: dict[str, list[int]] = {}
    for index, (reading, verdict) in enumerate(zip(readings, judged, strict=True), start=1):
        if isinstance(verdict, str):
            places.setdefault(verdict, []).append(reading.line or index)
    noun = "line" if readings[0].line else "reading"
    found = []
    for reason, numbers in sorted(places.items(), key=lambda entry: -len(entry[1])):
        first = [str(number) for number in numbers[:_PLACES_LISTED]]
        more = [f"{len(numbers) - len(first):,} more"] if len(numbers) > len(first) else []
        where = f"{noun}{'s' * (len(numbers) > 1)} {listed(first + more, 'and')}"
        found.append(LeftOut(reason=reason, count=len(numbers), where=where))
    return tuple(found)


def trend_warning(depths: Sequence[float], own_n: Sequence[float], varied: bool) -> Notices:
    """Whether a line through ln n against depth changes by more than scatter explains."""
    ordered = sorted(depths)
    rare = len(ordered) // 100  # a few extreme depths should not stretch the span
    span = ordered[-1 - rare] - ordered[rare]
    if not span:
        return ()
    gradient, error = gradient_of_line(depths, [math.log(n) for n in own_n])
    change = math.expm1(max(min(gradient * span, 20), -20))
    if error is None or abs(change) < _LEAST_TREND or abs(gradient) < _LEAST_TREND_ERRORS * error:
        return ()
    trend = "rises" if change > 0 else "falls"
    causes = "Suspect backwater or a wrong slope or size."
    if change < 0:
        causes = "Suspect silt, a dam downstream or an offset in the depth."
        causes += "" if varied else " Or n varies with depth: for a pipe, try n_by_depth."
    message = (
        f"The readings' own n {trend} by {rounded(100 * abs(change), 2)}"
        f" % from the shallowest to the deepest, so one n does not describe them. {causes}"
    )
    return (Notice(code="n_trends_with_depth", message=message),)


def disagreement_warning(
    readings: Sequence[GaugedReading], judged: Sequence[UsableReading | str]
) -> Notices:
    """A monitor works its flow out from its own idea of the pipe, which checks ours."""
    shares = [
        reading.flow / (usable.velocity * usable.area)
        for reading, usable in zip(readings, judged, strict=True)
        if reading.flow and reading.velocity and not isinstance(usable, str)
    ]
    if not shares or abs((share := median(shares)) - 1) < _LEAST_DISAGREEMENT:
        return ()
    message = (
        f"The flows are {rounded(share, 3)} times the velocities by the section's area. The "
        "velocities were used. Check the size, the sediment and the units."
    )
    return (Notice(code="readings_disagree", message=message),)
