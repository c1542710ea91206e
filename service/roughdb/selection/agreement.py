"""Who gives the same value as the chosen figure, who gives another, and on what evidence."""

import math
from functools import lru_cache

from roughdb.catalogue.vocabulary import Evidence
from roughdb.selection.answer import Agreement
from roughdb.selection.curves import as_shown
from roughdb.selection.matching import RankedCandidate
from roughdb.selection.ranking import FOR_DESIGN

_SAME = 0.002  # tables differ this much in converting units, and between n and K
_EVIDENCE_ORDER: dict[Evidence, int] = {"original": 0, "two_copies": 1, "one_copy": 2}


def agreement(value: float, figures: list[RankedCandidate]) -> Agreement:
    """Each independent design or agency source is judged by its closest-fitting figures.

    The winner is the first of `figures`.
    """
    agrees: dict[str, bool] = {}
    fit: dict[str, tuple[bool, int, int]] = {}
    for each in figures:
        rank = each.rank
        if rank.basis or rank.trade or (rank.unasked_helical and each is not figures[0]):
            continue
        id, own_fit = each.source.id, (rank.on_request, rank.generations_up, rank.application)
        if fit.setdefault(id, own_fit) == own_fit:
            agrees[id] = agrees.get(id) or each is figures[0] or _gives(each, value)
    return _agreement(tuple(agrees.items()))


def _gives(figure: RankedCandidate, value: float) -> bool:
    return math.isclose(as_shown(figure.number), as_shown(value), rel_tol=_SAME)


@lru_cache(maxsize=1024)
def _agreement(agrees: tuple[tuple[str, bool], ...]) -> Agreement:
    return Agreement(
        agree=tuple(id for id, same in agrees if same),
        disagree=tuple(id for id, same in agrees if not same),
    )


def best_evidenced(value: float, figures: list[RankedCandidate]) -> RankedCandidate:
    """The first figure, or an independent one that states the same value on better evidence."""
    best = figures[0]
    order = _EVIDENCE_ORDER[best.evaluation.record.evidence]
    for each in figures if order else ():
        record, rank = each.evaluation.record, each.rank
        if record.basis not in FOR_DESIGN or not _gives(each, value):
            continue
        # The top of a handbook's range is not that handbook's value.
        if rank.trade or rank.doubtful or rank.on_request or (rank.bare_range and rank.basis):
            continue
        if _EVIDENCE_ORDER[record.evidence] < order:
            best, order = each, _EVIDENCE_ORDER[record.evidence]
    return best
