"""The column that says a conduit's shape, and what its codes mean."""

import numpy as np
from numpy.typing import NDArray

from roughdb.batch.arrays.numbers import Mask
from roughdb.files.tables.loose_headings import Likeness
from roughdb.files.tables.shape_words import SHAPES, shape_named
from roughdb.register.columns import Column, grouped
from roughdb.register.draft import ColumnGuess, Guess, MappingDraft

# As PACP and MSCC have them.
_LETTERS = {"c": "circular", "e": "egg", "a": "arch", "o": "elliptical", "r": "box", "s": "box"}
_MOST_CODES = 40


def read_shapes(draft: MappingDraft, unequal: Mask) -> NDArray[np.str_]:
    """Each row's shape, or "" where none is recorded. `unequal` marks a width unlike the height."""
    column = draft.column("shape", _find_column(draft))
    if not column:
        return np.full(draft.rows, "", dtype="U10")
    cells, indexes = grouped(map(str.strip, column.cells))
    only_shapes = column.likeness("shape") >= Likeness.STRONG or column is draft.named("shape")

    def guess(code: str) -> Guess:
        if shape := shape_named(code):
            return Guess(shape, "sure", "It names this shape.")
        if not only_shapes:
            return Guess("", "sure", "It says nothing of the shape.")
        # R may be round or rectangular, and 1 anything.
        if column.codes[code] * 2 > column.codes.total():
            rows = indexes == cells.index(code)
            if unequal[rows].mean() < 0.1:
                return Guess("circular", "assumed", "Most pipes have it, and have one size.")
        if shape := _LETTERS.get(code.lower()):
            return Guess(shape, "assumed", "This is its meaning in sewer inspection codes.")
        return Guess("", "asked", "Which shape is this?")

    meanings = draft.codes("shapes", "shape", guess, SHAPES)
    unsettled = {code for code in meanings if draft.is_open("shapes", code)}
    shapes = ["other" if cell in unsettled else meanings.get(cell, "") for cell in cells]
    return np.array(shapes, dtype="U10")[indexes]


def _find_column(draft: MappingDraft) -> ColumnGuess:
    def merit(column: Column) -> float:
        sample, is_headed = column.sample, column.likeness("shape") >= Likeness.STRONG
        if not 0 < len(sample) <= _MOST_CODES:
            return 0
        named = {code: shape for code in sample if (shape := shape_named(code))}
        if is_headed and (named or all(len(code) <= 3 for code in sample)):
            return 2 + sum(sample[code] for code in named) / sample.total()
        # Under "Type", it takes a whole word to mean a shape: CI is cast iron there.
        return float(any(len(code) > 2 and shape != "circular" for code, shape in named.items()))

    best = max(draft.candidates("shape"), key=merit, default=None)
    if not best or not merit(best):
        return ColumnGuess()
    return ColumnGuess.by_heading(best, "shape", "its values can be shapes")
