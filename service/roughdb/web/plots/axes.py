"""An axis with round ticks."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from roughdb.units.formatting import rounded

_MOST_STEPS = 6
_MOST_CHARACTERS = 42  # of all the labels together, which must fit across a phone


class Axis(NamedTuple):
    title: str
    ticks: list[float]
    logarithmic: bool = False

    def at(self, number: float) -> float:
        """How far along it a number lies, in per cent."""
        scale = math.log if self.logarithmic else float
        low, high = scale(self.ticks[0]), scale(self.ticks[-1])
        return round(100 * (scale(number) - low) / (high - low), 2)

    @property
    def labels(self) -> list[tuple[float, str]]:
        texts = [rounded(tick, 6) for tick in self.ticks]
        if not self.logarithmic and not any("e" in text for text in texts):
            decimals = max(len(text.partition(".")[2]) for text in texts)
            texts = [f"{tick:.{decimals}f}" for tick in self.ticks]
        return list(zip(map(self.at, self.ticks), texts, strict=True))


def linear_axis(title: str, numbers: Iterable[float]) -> Axis:
    """
    >>> [text for _, text in linear_axis("n", [0.009, 0.024]).labels]
    ['0.005', '0.010', '0.015', '0.020', '0.025']
    """
    given = list(numbers)
    low, high = min(given), max(given)
    if high - low <= 1e-4 * abs(high):
        low, high = low * 0.8, high * 1.2 or 1
    power = 10.0 ** math.floor(math.log10((high - low) / _MOST_STEPS))
    for step in (power * multiple for multiple in (1, 2, 5, 10, 20, 50)):
        first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
        axis = Axis(title, [index * step for index in range(first, last + 1)])
        characters = sum(len(text) for _, text in axis.labels)
        if last - first <= _MOST_STEPS and characters <= _MOST_CHARACTERS:
            break
    return axis


def fitting_axis(title: str, numbers: Iterable[float]) -> Axis:
    """Logarithmic for positive numbers that span more than a factor of twenty.

    >>> [text for _, text in fitting_axis("mm", [0.0015, 0.9]).labels]
    ['0.001', '0.01', '0.1', '1']
    """
    given = list(numbers)
    if max(given) <= 20 * min(given):
        return linear_axis(title, given)
    first, last = math.floor(math.log10(min(given))), math.ceil(math.log10(max(given)))
    return Axis(title, [10.0**power for power in range(first, last + 1)], logarithmic=True)
