"""Grouping similar findings and changes, so that any model's report fits on a page."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from roughdb.audit.answers import Effect, Finding, Place, RoughnessChange, Unmatched
from roughdb.audit.wording import printable
from roughdb.codes import FINDINGS
from roughdb.schema.answers import Notice, cautions_first

T = TypeVar("T")
Item = TypeVar("Item", bound=Place)
Fault = TypeVar("Fault", Finding, Unmatched)

SHORT_REPORT = 12  # with no more items than this, each is shown in full
_MOST_MATERIALS = 3  # under one code, the rarer materials share a group
_MOST_NAMED = 3


@dataclass(frozen=True)
class Group(Generic[Item]):
    title: str
    members: list[Item]
    shown: list[Item]  # those to show in full: all, in a short report; else the one of most effect

    @property
    def others(self) -> str:
        """The members not shown, as in "P7 (line 25), P9 (line 27) and 72 more"; or nothing."""
        shown = {id(item) for item in self.shown}
        rest = [item for item in self.members if id(item) not in shown]
        named = ", ".join(map(where, rest[:_MOST_NAMED]))
        return f"{named} and {len(rest) - _MOST_NAMED:,} more" if rest[_MOST_NAMED:] else named


def where(place: Place) -> str:
    """
    >>> where(Place(link="C1", line=40, part="transect T1, channel")), where(Place())
    ('C1 (line 40, transect T1, channel)', 'the file')
    """
    line = f"line {place.line}" if place.line else ""
    within = ", ".join(filter(None, (line, printable(place.part or ""))))
    if place.link is None:
        return within or "the file"
    return f"{printable(place.link)} ({within})" if within else printable(place.link)


def group_faults(faults: Sequence[Fault]) -> list[Group[Fault]]:
    """Findings or unmatched links, by severity, code and material, in the order first met."""
    groups = []
    for alike in _gathered(faults, lambda fault: (getattr(fault, "severity", None), fault.code)):
        title, is_error = FINDINGS[alike[0].code], getattr(alike[0], "severity", None) == "error"
        if len(faults) <= SHORT_REPORT or is_error:  # an error does not depend on the material
            groups.append(_group(title, alike, len(faults)))
            continue
        by_material = sorted(_gathered(alike, lambda fault: fault.material), key=len, reverse=True)
        rarer = by_material[_MOST_MATERIALS:] if by_material[_MOST_MATERIALS + 1 :] else []
        for members in by_material[: len(by_material) - len(rarer)]:
            name = printable(members[0].material or "")
            groups.append(_group(f"{title}: {name}" if name else title, members, len(faults)))
        if rarer:
            members = [fault for each in rarer for fault in each]
            groups.append(_group(f"{title}: {len(rarer):,} others", members, len(faults)))
    return groups


def group_changes(changes: Sequence[RoughnessChange]) -> list[Group[RoughnessChange]]:
    """By material and source."""
    alike = _gathered(changes, lambda change: (change.material, change.kind, change.source))
    return [
        _group(f"{each[0].material}, from {each[0].source}", each, len(changes)) for each in alike
    ]


def distinct_warnings(changes: Iterable[RoughnessChange]) -> list[Notice]:
    """One warning for each code among the changes, saying which links have it."""
    return one_of_each((c.link or "", warning) for c in changes for warning in c.warnings)


def one_of_each(pairs: Iterable[tuple[str, Notice]]) -> list[Notice]:
    """From links and their warnings, one warning for each code."""
    notices = []
    for (link, warning), *others in _gathered(pairs, lambda pair: (pair[1].code, pair[1].level)):
        more = f", and {len(others):,} more like it" if others else ""
        message = f"{printable(link)}{more}: {warning.message}"
        notices.append(Notice(code=warning.code, message=message, level=warning.level))
    return list(cautions_first(tuple(notices)))


def _group(title: str, members: list[Item], total: int) -> Group[Item]:
    return Group(title, members, members if total <= SHORT_REPORT else [max(members, key=_effect)])


def _effect(item: Place) -> float:
    return abs(item.capacity_change or 0) if isinstance(item, Effect) else 0


def _gathered(items: Iterable[T], key: Callable[[T], Hashable]) -> list[list[T]]:
    groups: dict[Hashable, list[T]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return list(groups.values())
