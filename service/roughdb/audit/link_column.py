"""Finding the column of a materials table that holds the ids of a model's links."""

import re
from typing import NamedTuple

from roughdb.files.networks.network import Network
from roughdb.files.tables.headers import name_key
from roughdb.files.tables.headings import Vocabulary
from roughdb.files.tables.loose_headings import likeness
from roughdb.files.tables.table import Table
from roughdb.problems import Problem, listed, quoted
from roughdb.schema.requests import advice_on_name

_rank_of = Vocabulary({"link": None}).ranked
# A GIS numbers its rows from 1, and so may a model its links, with nothing in common.
_ROW_NUMBER = re.compile(r"object_?id.*|(ogc_)?[fog]id(_\d+)?|row.*")
_WHOLE_NUMBER = re.compile(r"(\d+)\.0+")
_AS_GOOD = 0.5  # of the best column's matches


class _Candidate(NamedTuple):
    at: int
    rows: dict[str, int]  # the row of each link that it names


def link_ids(table: Table, at: int, model: Network) -> list[str]:
    """A column's cells as ids. A GIS may have written the id 101 as 101.0."""
    keys, cells = (
        {model.key(link.id) for link in model.links},
        (row[at].strip() for row in table.rows),
    )
    return [
        whole[1] if (whole := _WHOLE_NUMBER.fullmatch(cell)) and cell not in keys else cell
        for cell in cells
    ]


def find_link_column(table: Table, model: Network, named: str | None) -> int:
    """The one named; else that with our own heading, unless another's values fit far better."""
    header = table.header
    if named:
        for spelling in (str.strip, name_key):
            if found := [at for at, text in enumerate(header) if spelling(text) == spelling(named)]:
                return found[0]
        advice = advice_on_name(named, [text.lower() for text in header[:60] if text])
        raise _refusal(f"It has no column {quoted(named)}, which id_column names. {advice}")
    headed = sorted((rank[1], at) for at, text in enumerate(header) if (rank := _rank_of(text)))
    candidates = _candidates(table, model, {at for _, at in headed})
    most = max((len(each.rows) for each in candidates), default=0)
    good = {each.at: each for each in candidates if len(each.rows) > _AS_GOOD * most}
    for _, at in headed:
        if at in good or not good:
            return at
    if not good:
        ids = listed([quoted(link.id) for link in model.links[:3]], "and")
        advice = 'Name it "link", or set id_column.'
        raise _refusal(f"It has no column for the links' ids, such as {ids}. {advice}")
    best = max(good.values(), key=lambda each: len(each.rows))
    for other in good.values():
        if any(best.rows.get(key, row) != row for key, row in other.rows.items()):
            names = f"{quoted(header[best.at])} and {quoted(header[other.at])}"
            raise _refusal(
                f"Both {names} hold links' ids, on different rows. Set id_column to one."
            )
    return best.at


def _candidates(table: Table, model: Network, headed: set[int]) -> list[_Candidate]:
    keys, found = {model.key(link.id) for link in model.links}, []
    for at, heading in enumerate(table.header):
        cells = [row[at].strip() for row in table.rows]
        matching = {
            cell: key
            for cell in set(cells)
            if (key := model.key(cell)) in keys or (key := cell.removesuffix(".0")) in keys
        }
        rows = {matching[cell]: row for row, cell in enumerate(cells) if cell in matching}
        if rows and at not in headed:
            # A size or a year may equal a link's number by chance.
            could_be_ids = likeness(heading, "id") and not _ROW_NUMBER.fullmatch(name_key(heading))
            is_unique = sum(cell in matching for cell in cells) < 2 * len(rows)
            if not is_unique or (all(map(str.isdigit, rows)) and not could_be_ids):
                continue
        found.append(_Candidate(at, rows))
    return found


def _refusal(detail: str) -> Problem:
    return Problem("invalid_input", detail)
