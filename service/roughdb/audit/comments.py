"""Reading a link's material, and perhaps its year, from a comment such as "12in CI, 1935"."""

import re
from collections.abc import Callable

from roughdb.audit.materials_table import Stated

_SEPARATOR = re.compile(r"\s*(?:[,;|\t]|\s-\s|\s{2,})\s*")
_LABELLED = re.compile(r"\b(?:pipe[ _]?)?mat(?:erial|l)?\s*[:=]\s*(.+?)(?=\s+\w+\s*[:=]|$)", re.I)
_YEAR = re.compile(
    r"(?:^|[\s(]+)(?:(?:year[ _]?)?(?:laid|built|install(?:ed)?|year)(?: in)?\s*[:=]?\s*)?"
    r"\b(1[89]\d\d|20\d\d)\)?$",
    re.IGNORECASE,
)
# With one of these beside it, a material may be one that the pipe no longer has, or not yet.
_CHANGE = re.compile(
    r"lin(ed|er|ing)|cipp|replac|propos|future|former|\b(was|now|not|or)\b|\?", re.I
)
_NO_MATERIAL = re.compile(
    r"[a-z]\.? (st|pl|cir|ct)\.?$"  # Main St is no steel main
    r"|^(st|ss|co|pl)$"  # a storm or sanitary sewer, a cleanout
    r"|^(?!pe)[a-z]{2,3}[-_]?\d+$"  # a label: CI-2 is a curb inlet
    r"|^(pipe|ditch|swale|gutter|street|road|creek|brook|stream|river|channel)[\W\d]*$",
    re.IGNORECASE,
)
_COULD_BE_A_SIZE = ("1800", "1950", "2000")  # in millimetres


def stated_in(comment: str, is_name: Callable[[str], bool]) -> Stated | None:
    """The comment must be a name, or have one as a whole part: "Steel Avenue" names no material.

    >>> stated_in("Main St; CI, laid 1935", "CI".__eq__)
    Stated(fields=(('material', 'CI'),), laid=1935, names_material=True)
    """
    names: list[str] = []
    others: list[str] = []
    years = []

    def is_material(name: str) -> bool:
        return not _NO_MATERIAL.search(name) and is_name(name)

    for part in (
        [comment]
        if is_material(comment) and not _YEAR.search(comment)
        else _SEPARATOR.split(comment)
    ):
        if (year := _YEAR.search(part)) and year[0].strip() not in _COULD_BE_A_SIZE:
            rest = part[: year.start()]
            if not rest or is_material(_name_in(rest)):
                part = rest
                years.append(int(year[1]))
        if part:
            (names if is_material(_name_in(part)) else others).append(_name_in(part))
    if len(names) > 1 and is_material(" ".join(names)):  # "cast iron, cement lined"
        names = [" ".join(names)]
    if len(names) != 1:
        return None
    if doubts := [part for part in others if _CHANGE.search(part)]:
        if not is_material(whole := " ".join([*names, *doubts])):
            return None
        names = [whole]
    return Stated((("material", names[0]),), years[0] if len(years) == 1 else None, True)


def _name_in(part: str) -> str:
    return labelled[1] if (labelled := _LABELLED.search(part)) else part
