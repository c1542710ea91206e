"""Warnings for likely mistakes, such as a wrong unit or a misplaced decimal point."""

from roughdb.catalogue import thresholds
from roughdb.schema.answers import Notice
from roughdb.selection.answer import Selection
from roughdb.units.definitions import System
from roughdb.units.formatting import format_quantity, format_size, rounded

Notices = tuple[Notice, ...]


def check_size(
    field: str,
    size: float,
    system: System,
    selection: Selection | None = None,
    largest: float = thresholds.LARGEST_PIPE,
) -> Notices:
    """A size that the chosen figure was published for is no mistake, however large."""
    if thresholds.SMALLEST_PIPE <= size <= largest:
        return ()
    if size < thresholds.SMALLEST_PIPE:
        message = f"{field} {format_size(size, system)} is very small. Check the units."
    elif selection and size <= (selection.chosen.diameter_max or 0.0):
        return ()
    else:
        bare, small = ("feet", "inches") if system == "us" else ("metres", "millimetres")
        message = (
            f"{field} {format_quantity(size, 'length', system)} is very large. Check the units: "
            f"a bare length is read as {bare}, not {small}."
        )
    return (Notice(code="implausible_size", message=message),)


def check_slope(slope: float) -> Notices:
    if slope <= thresholds.STEEPEST_SLOPE:
        return ()
    message = (
        f"A slope of {rounded(slope)} is {rounded(100 * slope)} %, too steep for uniform "
        f"flow to be reliable. A bare number is a ratio: for {rounded(slope)} %, write "
        f'"{rounded(slope)}%".'
    )
    return (Notice(code="steep_slope", message=message),)


def check_n(field: str, n: float, closed: bool) -> Notices:
    highest = thresholds.HIGHEST_CLOSED_N if closed else thresholds.HIGHEST_OPEN_N
    if thresholds.LOWEST_N <= n <= highest:
        return ()
    if n < thresholds.LOWEST_N:
        advice = "is smoother than glass. Check the decimal point."
    elif n > 100:
        advice = "looks like a Hazen-Williams C. Use convert to find the n that matches it."
    elif n >= 5:
        advice = f"looks like Strickler's K, which is 1/n: that would be n = {rounded(1 / n)}."
        advice += " It could also be a Hazen-Williams C." if n >= 60 else ""
    else:
        advice = f"is very rough for {'a closed conduit' if closed else 'a channel'}."
        advice += f" Is it {rounded(n / 10)}?" if n / 10 <= highest else " Check the decimal point."
    return (Notice(code="implausible_roughness", message=f"{field} {rounded(n)} {advice}"),)


def check_c(field: str, c: float) -> Notices:
    if thresholds.LOWEST_C <= c <= thresholds.HIGHEST_C:
        return ()
    advice = "is far from any published Hazen-Williams C. Check it."
    if c < 1:
        advice = "looks like Manning's n or a roughness height, not a Hazen-Williams C."
    return (Notice(code="implausible_roughness", message=f"{field} {rounded(c)} {advice}"),)


def check_height(field: str, height: float, diameter: float, system: System) -> Notices:
    if height <= thresholds.HIGHEST_RELATIVE_ROUGHNESS * diameter:
        return ()
    message = (
        f"{field} {format_size(height, system)} is {rounded(100 * height / diameter, 2)} % of the "
        "diameter, rougher than the pipes that Colebrook's equation was fitted to. Check its unit."
    )
    return (Notice(code="implausible_roughness", message=message),)
