"""The rules that need no material: what cannot be right in any pipe or channel."""

import math
from typing import NamedTuple

from roughdb.audit.answers import Expected
from roughdb.audit.published import SURFACE_NAMES, Published
from roughdb.catalogue.kinds import KINDS
from roughdb.files.networks.network import Network, RoughnessField, Severity
from roughdb.problems import quoted
from roughdb.units.formatting import format_size, rounded

# Calibration can carry a value past the published ones, but not by this factor: that is a mistake.
FAR_OUTSIDE = 2
# Overland and street n are tuned to stand for more than the surface, so they get this leeway.
TUNING = 1.25
# Friction laws treat roughness as a skin on the wall. At this share of the diameter it is not.
NEAR_DIAMETER = 0.2
USUAL_C = (70, 155)


class LinkVerdict(NamedTuple):
    code: str
    severity: Severity
    message: str
    expected: Expected | None = None


def named(roughness: RoughnessField, number: float) -> str:
    """As in "Manning's n 0.13" or "Roughness height 130 mm"."""
    name = KINDS[roughness.kind].name
    return f"{name[0].upper()}{name[1:]} {amount(roughness, number)}"


def amount(roughness: RoughnessField, number: float) -> str:
    return f"{rounded(number)} {roughness.unit.symbol}" if roughness.unit else rounded(number)


def span(roughness: RoughnessField, expected: Expected) -> str:
    high = amount(roughness, expected.max)
    return high if expected.min == expected.max else f"{rounded(expected.min)} to {high}"


class Plausibility:
    def __init__(self, model: Network, published: Published) -> None:
        self._model = model
        self._published = published

    def judge(self, roughness: RoughnessField, diameter: float | None = None) -> LinkVerdict | None:
        expected = self._published.range(roughness.kind, roughness.surface, roughness.unit)
        number = roughness.number
        if number == 0 and roughness.surface == "overland":
            return None
        if number is None or not 0 < number < math.inf:
            verdict: LinkVerdict | None = self._not_a_roughness(roughness)
        elif expected is None or expected.min <= number <= expected.max:
            verdict = self._c_as_height(roughness, number) or self.near_diameter(
                roughness, number, diameter
            )
        else:
            verdict = (
                self._of_another_formula(roughness, number, expected)
                or self.near_diameter(roughness, number, diameter)
                or _outside(roughness, number, expected)
            )
        return verdict._replace(expected=expected) if verdict else None

    def _not_a_roughness(self, roughness: RoughnessField) -> LinkVerdict:
        text, number, program = roughness.text, roughness.number, self._model.program
        name = KINDS[roughness.kind].name
        if not text:
            message = f"Field {roughness.column + 1}, {name}, is missing. {program.if_missing}."
            return LinkVerdict("missing_roughness", "error", message)
        if number is None:
            advice = "Write a plain number."
            if "," in text:
                advice = f"For a decimal comma, write a point: {quoted(text.replace(',', '.'))}."
            message = f"{quoted(text)} is not a number, and {program.name} rejects it. {advice}"
            return LinkVerdict("not_a_number", "error", message)
        if not math.isfinite(number):
            message = (
                f"{quoted(text)} is not a finite number. {program.name} can load it silently, "
                f"and its results then mean nothing."
            )
            return LinkVerdict("not_a_number", "error", message)
        message = f"{named(roughness, number)} is not more than zero. {program.if_not_positive}."
        return LinkVerdict("not_positive", "error", message)

    def _c_as_height(self, roughness: RoughnessField, number: float) -> LinkVerdict | None:
        """In millifeet, a usual C is also the height of the very worst old main."""
        if not roughness.unit or not USUAL_C[0] <= number <= USUAL_C[1]:
            return None
        program = self._model.program
        message = (
            f"{rounded(number)} looks like a Hazen-Williams C, but {program.name} reads it as a "
            f"roughness height of {amount(roughness, number)}, which only the worst old iron "
            f"reaches. Change the value, or the {program.formula_option} option."
        )
        return LinkVerdict("wrong_formula", "error", message)

    def _of_another_formula(
        self, roughness: RoughnessField, number: float, expected: Expected
    ) -> LinkVerdict | None:
        if not (likeness := self._likeness(roughness, number, expected)):
            return None
        program = self._model.program
        has_choice = program.under_pressure or roughness.kind != "manning_n"
        option = f", or the {program.formula_option} option" if has_choice else ""
        message = (
            f"{rounded(number)} looks like {likeness}, but {program.name} reads it as "
            f"{KINDS[roughness.kind].name}, for which {span(roughness, expected)} is published. "
            f"Change the value{option}."
        )
        return LinkVerdict("wrong_formula", "error", message)

    def _likeness(self, roughness: RoughnessField, number: float, expected: Expected) -> str | None:
        """The other coefficients that a number outside its own range would suit."""
        n = self._published.range("manning_n", "closed")
        if roughness.kind == "hazen_williams_c":
            if _within(number, n):
                return "a Manning's n"
            return "a roughness height" if number < expected.min / FAR_OUTSIDE**2 else None
        if number < expected.min:
            return None
        like_c = _within(number, self._published.range("hazen_williams_c", "closed", new=True))
        if roughness.kind == "manning_n" and _within(1 / number, n):
            strickler = f"Strickler's K (n = {rounded(1 / number)})"
            return f"{strickler} or a Hazen-Williams C" if like_c else strickler
        return "a Hazen-Williams C" if like_c else None

    def near_diameter(
        self, roughness: RoughnessField, number: float, diameter: float | None
    ) -> LinkVerdict | None:
        unit = roughness.unit
        if not (unit and diameter) or number * unit.factor < NEAR_DIAMETER * diameter:
            return None
        message = (
            f"{named(roughness, number)} is of the order of the pipe's diameter, "
            f"{format_size(diameter, self._model.system)}. Check the unit of each."
        )
        return LinkVerdict("height_near_diameter", "error", message)


def _within(number: float, expected: Expected | None) -> bool:
    return expected is not None and expected.min <= number <= expected.max


def _outside(roughness: RoughnessField, number: float, expected: Expected) -> LinkVerdict | None:
    tuned = roughness.surface in ("overland", "pavement")
    if tuned and expected.min / TUNING <= number <= expected.max * TUNING:
        return None
    above = number > expected.max
    far = number > expected.max * FAR_OUTSIDE if above else number < expected.min / FAR_OUTSIDE
    message = (
        f"{named(roughness, number)} is {'far ' if far else ''}{'above' if above else 'below'} "
        f"every published figure for {SURFACE_NAMES[roughness.surface]} "
        f"({span(roughness, expected)})."
    )
    # Old mains have heights that no table of new pipe prints, and a tiny one is simply smooth.
    if not far or roughness.unit or tuned:
        return LinkVerdict("outside_published_range", "warning", message)
    shifted = number / 10 if above else number * 10
    if _within(shifted, expected):
        message += f" Was {rounded(shifted)} meant?"
    return LinkVerdict("implausible_roughness", "error", message)
