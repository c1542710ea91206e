"""Numbers and quantities as they stand in a message."""

import math

from roughdb.units.definitions import BASE_UNITS, INCH, Dimension, System


def rounded(number: float, digits: int = 4) -> str:
    """A number for a person: `digits` significant figures, with no exponent where that is sane.

    >>> rounded(0.0275821), rounded(12345.6), rounded(2.0), rounded(0.00001234)
    ('0.02758', '12346', '2', '0.00001234')
    """
    if not 1e-7 <= abs(number) < 1e12:
        return f"{number:.{digits}g}"
    decimals = max(digits - 1 - math.floor(math.log10(abs(number))), 0)
    text = f"{number:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def rounded_coefficient(number: float) -> str:
    """Tables print n to three decimals at least.

    >>> rounded_coefficient(0.02), rounded_coefficient(0.024433), rounded_coefficient(120.0)
    ('0.020', '0.02443', '120')
    """
    text = rounded(number)
    return text.ljust(5, "0") if text.startswith("0.") else text


def format_quantity(number: float, dimension: Dimension, system: System) -> str:
    """An SI quantity as it stands in a message.

    >>> format_quantity(0.9144, "velocity", "us")
    '3 ft/s'
    """
    unit = BASE_UNITS[system].get(dimension)
    return f"{rounded(unit.from_si(number))} {unit.symbol}" if unit else rounded(number)


def format_size(metres: float, system: System | None = None) -> str:
    """A diameter or roughness height in inches or millimetres: by default, whichever is rounder.

    >>> format_size(0.6096), format_size(0.6), format_size(0.6096, "si")
    ('24 in', '600 mm', '609.6 mm')
    """
    inches = metres / INCH
    if system == "us" or (system is None and inches > 0.1 and round(inches * 8, 6).is_integer()):
        return f"{rounded(inches)} in"
    return f"{rounded(metres * 1000)} mm"
