"""Headers of several rows: groups above the headings, and units or column numbers below them."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from roughdb.files.tables.cells import Grid
from roughdb.files.tables.headers import name_key, split_unit
from roughdb.files.tables.headings import is_other_subject, is_unit
from roughdb.files.tables.table import Knows

_MOST_ABOVE, MOST_BELOW = 3, 4
_SAMPLE_ROWS = 20
_STARTS_AS_NUMBER = re.compile(r"\s*[+−-]?[.,]?\d")
_BRACKETED = re.compile(r"[(\[{].*[)\]}]")
_NO_UNIT = re.compile(r"[-–—_. ]*|units?:?|n/?a", re.IGNORECASE)
_END_OF_PIPE = re.compile(
    r"[ud]/?s|up(per|stream)?|down(stream)?|lower|from|to|start|end|out", re.I
)
_COLUMN_NUMBER = re.compile(r"(?:col(?:umn)?\.? ?)?[(\[-]?(\d{1,3}|[a-z])[)\]]?(?: ?=.*)?", re.I)


class StackedHeader(NamedTuple):
    headings: list[str]  # one for each column, as it would be written in a single row
    rows_below: int  # how many rows under the main one belong to the header


class _Label(NamedTuple):
    text: str
    is_own: bool = True  # it stands in this column, and not to the left
    is_sure: bool = True  # it is merged over this column, or another label ends its run


def stacked_header(grid: Grid, main: int, knows: Knows) -> StackedHeader:
    """The header that is made of the row `main` and its neighbours.

    >>> rows = [["", "Manhole"], ["Dia", "Depth"], ["mm", "m"], ["300", "2.1"]]
    >>> stacked_header(Grid(rows, [1, 2, 3, 4]), 1, {"Dia", "Depth"}.__contains__)
    StackedHeader(headings=['Dia (mm)', 'Manhole Depth (m)'], rows_below=1)
    """
    rows, first, last = grid.rows, main, main
    while first > max(main - _MOST_ABOVE, 0) and _is_groups_row(grid, first - 1, len(rows[main])):
        first -= 1
    sample = rows[main + 1 : main + 1 + MOST_BELOW + _SAMPLE_ROWS]
    for offset, row in enumerate(sample[:MOST_BELOW], 1):
        if (evidence := _header_evidence(row, rows[main], sample[offset:], knows)) < 0:
            break
        last = main + offset if evidence else last
    if first == last:
        return StackedHeader(rows[main], 0)
    block = [at for at in range(first, last + 1) if not _numbers_columns(rows[at])] or [main]
    return StackedHeader(_joined(grid, block, main, sample[last - main :], knows), last - main)


def _cell(row: Sequence[str], column: int) -> str:
    return " ".join(row[column].split()) if column < len(row) else ""


def _holds_numbers(rows: Sequence[list[str]], column: int) -> bool:
    return any(_STARTS_AS_NUMBER.match(_cell(row, column)) for row in rows)


def _numbers_columns(row: list[str]) -> bool:
    """As a design sheet does, to refer to them: (1), (2), (3), or A, B, C."""
    found = [_COLUMN_NUMBER.fullmatch(cell.strip()) for cell in row if cell.strip()]
    marks = [each[1].lower() for each in found if each]
    if len(marks) < max(3, len(found) - 2):  # a heading merged downwards repeats in this row
        return False
    numbers = [int(mark) if mark.isdigit() else ord(mark) - ord("a") + 1 for mark in marks]
    start = 1 if found[0] and row[0].strip() else numbers[0]
    is_long = len(marks) > 3 or not any(cell.strip().isdigit() for cell in row)
    return is_long and start <= 3 and numbers == list(range(start, start + len(numbers)))


def _is_groups_row(grid: Grid, index: int, width: int) -> bool:
    """Not a title, nor a line such as "Project: Mill Lane" or "n = 0.013"."""
    cells = {at: cell.strip() for at, cell in enumerate(grid.rows[index]) if cell.strip()}
    if _numbers_columns(grid.rows[index]):
        return True
    if any(re.search(r"[:=]|^[\d.,%-]+$", cell) for cell in cells.values()):
        return False
    return any(cells) or 0 < grid.merged_across.get((index, 0), 0) < width - 1


def _header_evidence(
    row: list[str], main: list[str], below: Sequence[list[str]], knows: Knows
) -> int:
    """Above zero if a row under the main one is part of the header; below zero if it is data."""
    if _numbers_columns(row):
        return 1
    score = 0 if "".join(row).strip() else -1
    for at in range(len(row)):
        cell, above = _cell(row, at), _cell(main, at)
        if cell == above or _NO_UNIT.fullmatch(cell):
            continue
        is_numeric, is_known = _holds_numbers(below, at), bool(above and knows(above))
        if is_unit(cell.strip("()[]{}")) and (is_numeric or _BRACKETED.fullmatch(cell)):
            score += 1
        elif _STARTS_AS_NUMBER.match(cell):
            if is_known:
                return -1
            score -= 1
        elif is_known and not is_numeric:
            score -= not (_BRACKETED.fullmatch(cell) or knows(f"{above} {cell}"))
        elif is_numeric and _END_OF_PIPE.fullmatch(cell):
            score += 1
        elif is_numeric or len(cell) > 2:
            score += bool(knows(cell) or knows(f"{above} {cell}") or is_unit(split_unit(cell)[1]))
    return score


def _labels(grid: Grid, index: int, below: Sequence[list[str]], width: int) -> list[_Label | None]:
    """Each column's label in one row. A group's label runs on to the right, over its columns."""
    row, labels = grid.rows[index], list[_Label | None]()
    start = None
    for at in range(width):
        has_heading = any(_cell(each, at) not in ("", _cell(row, at)) for each in below)
        if text := _cell(row, at):
            labels.append(_Label(text))
            start = at if has_heading else None
        elif start is None or not has_heading:
            labels.append(None)
        elif merged_to := grid.merged_across.get((index, start)):
            labels.append(_Label(_cell(row, start), False) if at <= merged_to else None)
        else:
            labels.append(_Label(_cell(row, start), False, bool("".join(row[at:]).strip())))
    return labels


def _is_units_row(row: list[str], main: list[str]) -> bool:
    cells = [
        cell for at in range(len(row)) if (cell := _cell(row, at)) not in ("", _cell(main, at))
    ]
    units = [c for c in cells if _BRACKETED.fullmatch(c) or _NO_UNIT.fullmatch(c) or is_unit(c)]
    return 2 * len(units) >= len(cells)


def _joined(
    grid: Grid, block: list[int], main: int, data: Sequence[list[str]], knows: Knows
) -> list[str]:
    rows = grid.rows
    width = max(len(rows[index]) for index in block)
    units_rows = [rows[at] for at in block if at > main and _is_units_row(rows[at], rows[main])]
    named = [index for index in block if index <= main or rows[index] not in units_rows]
    levels = [
        _labels(grid, index, [rows[lower] for lower in named if lower > index], width)
        for index in named
    ]
    stacks = [
        list({each.text: each for each in stack if each}.values())
        for stack in zip(*levels, strict=True)
    ]
    repeats = Counter(name_key(split_unit(stack[-1].text)[0]) for stack in stacks if stack)
    headings = []
    for at, stack in enumerate(stacks):
        name, note = _named(stack, repeats, _holds_numbers(data, at), knows)
        for text in (_cell(row, at) for row in units_rows):
            if _NO_UNIT.fullmatch(bare := text.strip("()[]{} ")) or any(
                text == label.text for label in stack
            ):
                continue
            if not name or (knows(f"{name} {bare}") and not is_unit(bare)):
                name = f"{name} {text}".strip()
            elif not is_unit(note):
                note = bare
            elif is_unit(bare) and is_unit(bare) != is_unit(note):
                note = f"{note} or {bare}"  # which is no unit, so the column is not read as either
        headings.append(f"{name} ({note})" if name and note else name)
    return headings


def _named(
    stack: list[_Label], repeats: Counter[str], is_numeric: bool, knows: Knows
) -> tuple[str, str]:
    """A column's name and unit, from its labels, the highest first."""
    name = note = ""
    for label in reversed(stack):
        group, unit = split_unit(label.text)
        if not name and is_unit(label.text) and len(stack) > 1 and not knows(label.text):
            group, unit = "", label.text
        # Where a group may have ended, it claims only what a manhole has as well as a pipe.
        applies = label.is_sure or repeats[name_key(name)] > 1 or "depth" in name_key(name)
        both = [f"{group} {name}".strip(), f"{name} {group}".strip()]
        if not name or (applies and is_other_subject(group)):
            name = both[0]
        elif label.is_sure and (known := next(filter(knows, both), None)):
            name = known
        elif label.is_sure and knows(group) and not knows(name):
            name = group if label.is_own and not is_numeric else both[0]
        elif not (label.is_sure and is_unit(unit)):
            continue
        note = note or unit
    return name, note
