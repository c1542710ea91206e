"""The two columns of invert levels, among a register's rims, depths and node numbers."""

from difflib import SequenceMatcher
from itertools import combinations

import numpy as np

from roughdb.files.tables.loose_headings import Likeness, end_of, plain_words
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.register.columns import Column
from roughdb.register.draft import ColumnGuess, MappingDraft, placeholders

_MOST_CANDIDATES = 12
_LARGEST_USUAL_FALL = 15.0  # in metres or feet; levels in millimetres are scaled first
_SHALLOW = 8.0  # a depth is less than this, and so are a coastal town's levels
_COVER = (0.6, 40.0)  # how far a rim usually lies above its invert, in metres or feet
_TELLING_ROWS = 10


def read_inverts(draft: MappingDraft) -> Floats:
    """Each row's fall from end to end, in the levels' own unit."""
    guesses = _find_pair(draft)
    levels = []
    for field, guess in zip(("upstream_invert", "downstream_invert"), guesses, strict=True):
        if column := draft.column(field, guess):
            numbers = _numbers(column)
            levels.append(draft.without_missing(field, numbers, _missing(numbers)))
    if len(levels) < 2:
        return np.full(draft.rows, np.nan)
    # Levels that were once stored in single precision differ in their last digits.
    fall = np.round(levels[0] - levels[1], 6)
    return np.where(np.abs(fall) < 5e-4, 0.0, fall)


def _numbers(column: Column) -> Floats:
    bare, si, unit = column.quantities("length")
    return np.where(np.isnan(bare), si / unit.factor, bare) if unit else bare


def _missing(numbers: Floats) -> list[float]:
    """A level of 99 or -1 is real where it is rare, and others lie round it."""
    found = placeholders(numbers)
    others = numbers[np.isfinite(numbers) & ~np.isin(np.round(numbers, 6), found)]

    def is_real(value: float) -> bool:
        neighbours = np.count_nonzero(np.abs(others - value) < 2)
        return value != 0 and bool(neighbours >= np.count_nonzero(numbers == value))

    has_many = len(others) >= _TELLING_ROWS
    return [each for each in found if not is_real(each) and (has_many or not 0 < each < 999)]


def _levels(column: Column) -> Floats:
    numbers = _numbers(column)
    return np.where(np.isin(np.round(numbers, 6), _missing(numbers)), np.nan, numbers)


def _find_pair(draft: MappingDraft) -> tuple[ColumnGuess, ColumnGuess]:
    named = [each for end in ("up", "down") if (each := draft.named(f"{end}stream_invert"))]
    candidates = sorted(draft.candidates("invert"), key=lambda each: -each.likeness("invert"))
    numeric = [each for each in candidates if any(cell[-1].isdigit() for cell in each.sample)]
    levels = {column: _levels(column) for column in [*named, *numeric[:_MOST_CANDIDATES]]}
    levels = {each: levels[each] for each in levels if each in named or not _is_rim(each, levels)}
    merits = {
        pair: _merit(*pair, levels[pair[0]], levels[pair[1]])
        for pair in combinations(levels, 2)
        if set(named) <= set(pair)
    }
    with_ends = {pair: merits[pair] for pair in merits if any(end_of(c.heading) for c in pair)}
    if ends_are_named := any(with_ends.values()):
        merits = with_ends
    pair = max(merits, key=merits.__getitem__, default=None)
    if not pair or not merits[pair]:
        return ColumnGuess(), ColumnGuess()
    is_in_order = end_of(pair[0].heading) == "upstream" or end_of(pair[1].heading) == "downstream"
    up, down = pair if is_in_order or not ends_are_named else pair[::-1]
    fall = levels[up] - levels[down]
    falling, rising = np.count_nonzero(fall > 0), np.count_nonzero(fall < 0)
    if named:
        other = ColumnGuess(up if down in named else down, "assumed", "It pairs with the other.")
        return other, other
    is_headed = min(each.likeness("invert") for each in pair) >= Likeness.STRONG
    is_mixed = rising + falling >= _TELLING_ROWS and 0.28 < rising / (rising + falling) < 0.72
    if is_mixed and (not is_headed or np.nanmedian(levels[up]) < _SHALLOW):
        question = (
            f"By {up.name} and {down.name}, {rising} of {rising + falling} pipes rise. "
            "Are they depths or ground levels? If they are the inverts, name them."
        )
        return (ColumnGuess(None, "asked", question),) * 2
    # One adverse pipe is a fault in the data, but most of several are headings the other way round.
    if is_reversed := rising >= 3 and rising > 2.5 * falling:
        up, down, falling, rising = down, up, rising, falling
    evidence = f"{falling:,} of {falling + rising:,} pipes fall from {up.name} to {down.name}"
    evidence += ", though the headings suggest the reverse." if is_reversed else "."
    guess = ColumnGuess(up, "sure" if is_headed and not is_reversed else "assumed", evidence)
    return guess, guess._replace(column=down)


def _is_rim(column: Column, levels: dict[Column, Floats]) -> bool:
    """A heading cut to "UPSTREAM_R" does not say; a level that follows it lower down does."""
    if column.likeness("invert") >= Likeness.STRONG:
        return False
    for other in levels:
        both = np.isfinite(levels[column] + levels[other])
        if end_of(other.heading) == end_of(column.heading) and both.sum() >= _TELLING_ROWS:
            lower = levels[other][both]
            cover = levels[column][both] - lower
            if _COVER[0] < np.median(cover) < _COVER[1] and np.std(cover) < np.std(lower) / 2:
                return True
    return False


def _merit(one: Column, other: Column, levels: Floats, other_levels: Floats) -> float:
    """How likely two columns are to be the inverts: 0 if they cannot be."""
    both = np.isfinite(levels + other_levels)
    if not both.any():
        return 0
    levels, signed = levels[both], (levels - other_levels)[both]
    falls = np.abs(signed)
    one_way = max(int(np.sum(signed > 0)), int(np.sum(signed < 0)), 0.5)
    one_way /= max(int(np.count_nonzero(signed)), 1)
    likeness = min(one.likeness("invert"), other.likeness("invert"))
    if (end := end_of(one.heading)) == end_of(other.heading):
        # INVERT_A and INVERT_B do not say which is upstream, but the pipes may all fall one way.
        is_telling = len(falls) >= _TELLING_ROWS and one_way > 0.9 and np.std(falls) > 0.05
        if end or likeness < Likeness.STRONG or not is_telling:
            return 0
    are_whole = np.mean(levels == np.round(levels)) > 0.9
    if are_whole and likeness < Likeness.STRONG:  # node numbers
        return 0
    if np.median(falls) > _LARGEST_USUAL_FALL * (1000 if are_whole else 1):
        return 0
    names = SequenceMatcher(None, plain_words(one.heading), plain_words(other.heading))
    headings = max(likeness, 0.5) ** 2 * (0.5 + names.ratio())
    # Depths and rims go either way, and a rim beside an invert falls too far.
    return float(len(falls) * headings * one_way**2 / (np.median(falls) + 0.5) ** 0.25)
