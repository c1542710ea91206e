"""An axis with round ticks."""

import math
from bisect import bisect
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from roughdb.units.formatting import rounded

_MOST_STEPS = 6
_MOST_CHARACTERS = 42  # of all the labels together, which must fit across a phone


class Axis(NamedTuple):
    title: str
    ticks: list[float]
    logarithmic: bool = False
    names: Sequence[str] = ()  # of the positions 0, 1, 2…, in place of numbers

    def at(self, number: float) -> float:
        """How far along it a number lies, in per cent."""
        scale = math.log if self.logarithmic else float
        low, high = scale(self.ticks[0]), scale(self.ticks[-1])
        return round(100 * (scale(number) - low) / (high - low), 2)

    @property
    def labels(self) -> list[tuple[float, str]]:
        if self.names:
            return [(self.at(position), name) for position, name in enumerate(self.names)]
        texts = [rounded(tick, 6) for tick in self.ticks]
        if not self.logarithmic and not any("e" in text for text in texts):
            decimals = max(len(text.partition(".")[2]) for text in texts)
            texts = [f"{tick:.{decimals}f}" for tick in self.ticks]
        return list(zip(map(self.at, self.ticks), texts, strict=True))

    @property
    def rules(self) -> list[float]:
        """Where its grid lines go. A logarithmic axis has nine to a decade, to read values by."""
        if not self.logarithmic:
            return [place for place, _ in self.labels]
        powers = range(
            math.floor(math.log10(self.ticks[0])), math.ceil(math.log10(self.ticks[-1])) + 1
        )
        places = (self.at(digit * 10.0**power) for power in powers for digit in range(1, 10))
        return [place for place in places if 0 <= place <= 100]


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
    return (linear_axis if max(given) <= 20 * min(given) else log_axis)(title, given)


def log_axis(title: str, numbers: Iterable[float]) -> Axis:
    """
    >>> [text for _, text in log_axis("n", [0.03, 0.15]).labels]
    ['0.02', '0.05', '0.1', '0.2']
    """
    given = list(numbers)
    low, high = min(given) * (1 + 1e-9), max(max(given) * (1 - 1e-9), min(given) * 1.01)
    digits = (1, 2, 5) if high < 50 * low else (1,)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    ticks = [digit * 10.0**power for power in powers for digit in digits]
    return Axis(title, ticks[bisect(ticks, low) - 1 : bisect(ticks, high) + 1], logarithmic=True)


def named_axis(title: str, names: Sequence[str]) -> Axis:
    """It runs backwards, so that up the side of a chart the first name is at the top."""
    return Axis(title, [len(names) - 0.5, -0.5], names=names)
