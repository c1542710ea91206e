"""The rows of a table that are no pipes: totals, notes, and the titles of its parts."""

import math
import re
from collections.abc import Collection, Sequence

from roughdb.files.tables.table import Table
from roughdb.units.parsing import QuantityError, read_number

_TOTAL = re.compile(
    r"\W*(?:(?:.{1,30} )?(?:sub[- ]?|grand )?totals?|(?:sub[- ]?|grand )?totals?\b.{1,40}|"
    r"sums?|summe|gesamt|totaal|σ|average|avg|mean|(?:min|max)(?:imum)?|count)\W*",
    re.IGNORECASE,
)
_NOTE = re.compile(
    r"\s*(?:[*†#]|(?:notes?|n\.?b|remarks?|legend|key|sources?|assumptions?|date|rev(?:ision)?)"
    r"\W*(?:$|\d+\W+[a-z]|[:.–-] )|"
    r"(?:prepared|designed|checked|approved|calculated|drawn)\b|.*:\s*$)",
    re.IGNORECASE,
)
_NUMBER = re.compile(
    r"\s*[+−-]?[.,]?\d[\d.,/: ]*(?:e[+-]?\d+)?(?:[a-z%‰\"'″][\w /]{0,6})?\s*", re.IGNORECASE
)
_RULE = re.compile(r"[-=_*~`\s]{3,}")  # a line drawn in characters
_SENTENCE_WORDS = 4
_SAMPLE_ROWS = 200


def footer_rows(table: Table, columns: Collection[int]) -> set[int]:
    """The indexes of those rows. `columns` are the ones that are read.

    A row that might be a pipe is never among them, so that it is answered or fails.

    >>> rows = [["P1", "300"], ["P2", ""], ["Total", "300"], ["All pipes are PVC.", ""]]
    >>> sorted(footer_rows(Table(["Pipe", "Dia"], rows=rows), [1]))
    [2, 3]
    """
    if table.format not in ("csv", "xlsx") or not (table.rows and table.header):
        return set()
    rows, kinds = table.rows, _RowKinds(table, columns)
    sparse = len(table.header) - 2
    found = {
        index
        for index, row in enumerate(rows)
        if (row.count("") >= sparse or not (row[0][-1:].isdigit() and " " not in row[0]))
        and (kinds.is_total(row) or kinds.is_note(row, index in table.blanks_before))
    }
    end = len(rows)
    while end and (end - 1 in found or kinds.lacks_numbers(rows[end - 1])):
        end -= 1
    # Whatever follows a heading such as "Notes" belongs to it, up to the end of the sheet.
    marked = (at for at in range(end, len(rows)) if at in found and _NOTE.match(_label(rows[at])))
    found.update(range(next(marked, len(rows)), len(rows)))
    pipes = [index for index in range(len(rows)) if index not in found]
    if len(pipes) > 2 and _adds_up(rows[pipes[-1]], [rows[index] for index in pipes[:-1]]):
        found.add(pipes[-1])
    return found


def _label(row: list[str]) -> str:
    return next(filter(str.strip, row), "")[:200]


def _pattern(text: str) -> str:
    """So that P-7 is like P-12."""
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "0", text.strip()[:50]))


class _RowKinds:
    def __init__(self, table: Table, columns: Collection[int]) -> None:
        self._columns = columns
        filled = (
            row for row in table.rows[:_SAMPLE_ROWS] if any(row[at].strip() for at in columns)
        )
        sample = list(filled)
        self._numeric = [at for at in columns if any(_NUMBER.fullmatch(row[at]) for row in sample)]
        self._worded = [at for at in columns if at not in self._numeric]
        self._names = {_pattern(row[0]) for row in sample}

    def _numbers_in(self, row: list[str]) -> int:
        return sum(bool(_NUMBER.fullmatch(row[at])) for at in self._numeric)

    def lacks_numbers(self, row: list[str]) -> bool:
        """Whether it has under half of the numbers that a pipe has here."""
        return 2 * self._numbers_in(row) < len(self._numeric)

    def is_total(self, row: list[str]) -> bool:
        """A pipe named "Total Oil outfall" has a material, or at least all its numbers."""
        if not _TOTAL.fullmatch(label := _label(row)):
            return False
        if any(row[at].strip(" -–") not in ("", label.strip()) for at in self._worded):
            return False
        return len(label.split()) < 3 or self._numbers_in(row) < len(self._numeric)

    def is_note(self, row: list[str], after_gap: bool) -> bool:
        label = _label(row)
        if _RULE.fullmatch("".join(row)):
            return True
        read = [row[at] for at in self._columns if row[at].strip()]
        others = [cell for cell in read if cell[:200] != label]
        if _NOTE.match(label):
            is_word = label[-1].isalpha() or label.rstrip()[-1] in ":." or " " in label
            return is_word and (not others or self.lacks_numbers(row))
        if others:
            return False
        is_sentence = len(label.split()) >= _SENTENCE_WORDS
        if read:  # it may be a long name of a material
            return is_sentence and (bool(self._numeric) or label.rstrip().endswith("."))
        is_title = " " in label.strip() or (after_gap and label.isalpha())
        return is_sentence or (is_title and _pattern(label) not in self._names)


def _adds_up(last: list[str], above: Sequence[list[str]]) -> bool:
    """Whether a row with no label, and with gaps, holds only the sums of its columns."""
    filled = [at for at, cell in enumerate(last) if cell.strip()]
    if last[0].strip() or not all(row[0].strip() for row in above[-2:]):
        return False
    try:
        sums = {at: sum(read_number(row[at].strip() or "0") for row in above) for at in filled}
        return all(math.isclose(read_number(last[at]), sums[at], rel_tol=2e-3) for at in filled)
    except QuantityError:
        return False
