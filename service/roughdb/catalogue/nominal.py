"""Nominal pipe sizes: 12 in and 300 mm are one pipe, though they differ by 1.6 %."""

from roughdb.units.definitions import INCH

METRIC_INCH = 0.025
# Tables print 3 in as 7.6 cm and 48 in as 122 cm.
PRINTING = 1.003


def twin(diameter: float) -> float:
    """The same nominal size in the other system; the diameter itself if it is no nominal size.

    >>> round(twin(0.3), 4), round(twin(0.3048), 4), twin(0.31)
    (0.3048, 0.3, 0.31)
    """
    for own, other in ((METRIC_INCH, INCH), (INCH, METRIC_INCH)):
        if (inches := round(diameter / own, 6)).is_integer():
            return inches * other or diameter
    return diameter


def covers(smallest: float | None, largest: float | None, diameter: float) -> bool:
    """Whether a printed range of sizes, open at an end that is None, takes in a diameter.

    >>> covers(0.3048, 2.4384, 0.3), covers(0.3048, 2.4384, 0.29)
    (True, False)
    """
    low = smallest / PRINTING if smallest else 0.0
    high = largest * PRINTING if largest else float("inf")
    if low <= diameter <= high:
        return True
    return low * 0.98 <= diameter <= high * 1.02 and low <= twin(diameter) <= high
