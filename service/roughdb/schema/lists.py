"""List fields that also take one value, or text as typed in a form: "12 in, 15 in"."""

import re

from pydantic import BeforeValidator

from roughdb.problems import quoted

_FIRM_BREAK = re.compile(r"[;|\n]")
_LONE_COMMA = re.compile(r"(?<![\d.,])\d+,\d+(?![\d.,])")


def split_list(typed: object) -> object:
    """
    >>> split_list("12 in, 15 in"), split_list("0,012; 0,013"), split_list(0.013)
    (['12 in', '15 in'], ['0,012', '0,013'], [0.013])
    """
    if isinstance(typed, int | float):
        return [typed]
    if not isinstance(typed, str):
        return typed
    if _FIRM_BREAK.search(typed):
        items = _FIRM_BREAK.split(typed)
    elif doubt := _LONE_COMMA.search(typed):
        raise ValueError(
            f"{quoted(doubt[0])} could be one number or two. Separate the items with semicolons."
        )
    else:
        items = typed.split(",")
    return [item.strip() for item in items if item.strip()]


def _split_points(typed: object) -> object:
    """Lines of "station, elevation", as pasted from a survey or a spreadsheet."""
    if not isinstance(typed, str):
        return typed
    lines = [line.strip() for line in _FIRM_BREAK.split(typed) if line.strip()]
    pairs = [line.split("\t" if "\t" in line else "," if "," in line else None) for line in lines]
    for line, pair in zip(lines, pairs, strict=True):
        if len(pair) != 2:
            raise ValueError(
                f"{quoted(line)} is not one station and one elevation. Put each pair on its own "
                'line, or between semicolons: "0, 3; 2, 0; 6, 3".'
            )
    return pairs


Listed = BeforeValidator(split_list)
ListedPoints = BeforeValidator(_split_points)
