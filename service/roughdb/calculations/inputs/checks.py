"""Warnings for likely slips of the hand. Each threshold lies well outside everyday design."""

from roughdb.schema.answers import Notice
from roughdb.selection.answer import Selection
from roughdb.units.definitions import System
from roughdb.units.formatting import format_quantity, format_size, rounded

SMALLEST_PIPE = 0.01  # m
LARGEST_PIPE = 4.0  # m; 144 in passes, 15 ft typed for 15 in does not
LARGEST_CONDUIT = 6.5  # m, the rise of any other closed shape
DEEPEST_CHANNEL = 30.0  # m
STEEPEST_SLOPE = 0.1
LOWEST_N = 0.007
HIGHEST_CLOSED_N = 0.05
HIGHEST_OPEN_N = 0.25
LOWEST_C, HIGHEST_C = 20.0, 165.0
HIGHEST_RELATIVE_ROUGHNESS = 0.05  # where the Moody chart ends

Notices = tuple[Notice, ...]


def check_size(
    field: str,
    size: float,
    system: System,
    selection: Selection | None = None,
    largest: float = LARGEST_PIPE,
) -> Notices:
    """A size that the chosen figure was published for is no slip, however large."""
    if SMALLEST_PIPE <= size <= largest:
        return ()
    if size < SMALLEST_PIPE:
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
    if slope <= STEEPEST_SLOPE:
        return ()
    message = (
        f"A slope of {rounded(slope)} is {rounded(100 * slope)} %, too steep for Manning's "
        f'equation to be reliable. If you meant per cent, write "{rounded(slope)}%".'
    )
    return (Notice(code="steep_slope", message=message),)


def check_n(field: str, n: float, closed: bool) -> Notices:
    highest = HIGHEST_CLOSED_N if closed else HIGHEST_OPEN_N
    if LOWEST_N <= n <= highest:
        return ()
    if n < LOWEST_N:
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
    if LOWEST_C <= c <= HIGHEST_C:
        return ()
    advice = "is far from any published Hazen-Williams C. Check it."
    if c < 1:
        advice = "looks like Manning's n or a roughness height, not a Hazen-Williams C."
    return (Notice(code="implausible_roughness", message=f"{field} {rounded(c)} {advice}"),)


def check_height(field: str, height: float, diameter: float, system: System) -> Notices:
    if height <= HIGHEST_RELATIVE_ROUGHNESS * diameter:
        return ()
    message = (
        f"{field} {format_size(height, system)} is {rounded(100 * height / diameter, 2)} % of the "
        "diameter, rougher than the pipes that Colebrook's equation was fitted to. Check its unit."
    )
    return (Notice(code="implausible_roughness", message=message),)
