"""Sorting a table's columns into inputs, old results, and the rest, which pass through."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from roughdb.batch.headings import Heading, Vocabulary
from roughdb.batch.hints import ColumnHint, clue_in
from roughdb.batch.jobs import PREFIX, BatchJob, all_jobs
from roughdb.files.tables.headers import name_key, split_unit
from roughdb.files.tables.table import Table
from roughdb.problems import FieldError, Problem, listed, quoted
from roughdb.units.definitions import units_of
from roughdb.units.parsing import EXAMPLES

# One letter from a field's name, but words in their own right.
_REAL_WORDS = {"basin", "basic", "dept", "share", "shade", "flaw", "pack", "king", "police"}
_REAL_WORDS |= {
    "unit",
    "scope",
    "slow",
    "weight",
    "records",
    "sources",
    "revisions",
    "date",
    "data",
}


class Columns(NamedTuple):
    inputs: dict[int, Heading]  # by position in the table
    clues: dict[int, ColumnHint]  # of the columns that are not read, but may hold an input
    has_units_row: bool  # the first row holds the columns' units, not a pipe


def sort_columns(table: Table, vocabulary: Vocabulary, skip: Collection[int]) -> Columns:
    """Refuses a header that would leave an input unread or in doubt."""
    header = table.header
    read = {at: vocabulary.read(text) for at, text in enumerate(header) if at not in skip}
    inputs = {at: heading for at, heading in read.items() if heading}
    with_units = with_units_row(table.rows[0], inputs, vocabulary) if table.rows else None
    faults = _faults_of_inputs(header, inputs, vocabulary)
    missing = set(vocabulary.facts) - {heading.field for heading in inputs.values()}
    clues = {}
    for at, text in ((at, header[at]) for at in read if at not in inputs):
        if field := _misspelt_field(text, vocabulary, missing):
            message = f"Column {quoted(text)} looks like {field} misspelt. Rename it, {_or(text)}."
            faults.append(FieldError(field, message))
        elif clue := clue_in(text, vocabulary.facts):
            clues[at] = clue
    if faults:
        detail = " ".join(fault.message for fault in faults[:10])
        raise Problem("unclear_column", detail, errors=faults[:10])
    return Columns(with_units or inputs, clues, bool(with_units))


def with_units_row(
    row: Sequence[str], inputs: dict[int, Heading], vocabulary: Vocabulary
) -> dict[int, Heading] | None:
    """The headings with the units that stand under them, if the row holds nothing else."""
    found = {}
    for at, heading in inputs.items():
        if text := row[at].strip(" ()[]-–"):
            below = vocabulary.with_unit(heading.field, text)
            if (
                not below
                or not (below.unit or below.one_in)
                or heading.unit not in (None, below.unit)
            ):
                return None
            found[at] = below
    return inputs | found if found else None


def old_results(header: Sequence[str], job: BatchJob) -> set[int]:
    """The columns that a batch wrote. A user's own, such as out_invert, is not one of them."""
    keys = {at: name_key(split_unit(text)[0]) for at, text in enumerate(header)}
    names = {at: key.removeprefix(PREFIX) for at, key in keys.items() if key.startswith(PREFIX)}
    names = {at: name for at, name in names.items() if header[at].strip()[3:4] == "_"}
    jobs = [job] if set(names.values()) <= set(job.column_names) else all_jobs()
    return {at for at, name in names.items() if any(name in each.column_names for each in jobs)}


def ignored_columns(header: Sequence[str], names: str | None) -> set[int]:
    """The columns named, by their whole heading or else by the words before its unit."""
    ignored = set()
    for name in filter(str.strip, (names or "").split(",")):
        whole = [at for at, text in enumerate(header) if name_key(text) == name_key(name)]
        found = whole or [
            at for at, text in enumerate(header) if name_key(split_unit(text)[0]) == name_key(name)
        ]
        if not found:
            detail = f"ignore names {quoted(name)}, but no column has that heading."
            raise Problem("invalid_input", detail, field="ignore")
        ignored.update(found)
    return ignored


def _or(text: str) -> str:
    return f"or set ignore to {quoted(text)} to pass it through"


def _faults_of_inputs(
    header: Sequence[str], inputs: dict[int, Heading], vocabulary: Vocabulary
) -> list[FieldError]:
    faults = []
    first: dict[str, str] = {}
    for at, heading in inputs.items():
        field, text = heading.field, header[at]
        dimension = vocabulary.facts[field].dimension
        if field in first:
            message = (
                f"Columns {quoted(first[field])} and {quoted(text)} both give {field}. "
                f"Rename one, {_or(text)}."
            )
            faults.append(FieldError(field, message))
        elif heading.unknown_unit and dimension in EXAMPLES:
            symbols = [unit.symbol for unit in units_of(dimension)]
            message = (
                f"In column {quoted(text)}, {quoted(heading.unknown_unit)} is not a unit of "
                f"{field}. Use {listed(symbols) or 'no unit'}, {_or(text)}."
            )
            faults.append(FieldError(field, message))
        first.setdefault(field, text)
    return faults


def _misspelt_field(text: str, vocabulary: Vocabulary, missing: set[str]) -> str | None:
    key = name_key(split_unit(text)[0])
    words = [word for word in {key, key.rpartition("_")[0]} - _REAL_WORDS if len(word) > 3]
    for spelling, field in vocabulary.fields.items():
        worth_checking = field in missing and len(spelling) > (3 if spelling == field else 6)
        if worth_checking and any(_is_typo(word, spelling) for word in words):
            return field
    return None


def _is_typo(typed: str, word: str) -> bool:
    if typed[0] != word[0] or abs(len(typed) - len(word)) > 2:
        return False
    # A short word that differs is another word: "Design V" is not "Design Q", nor max min.
    typed_parts, parts = typed.split("_"), word.split("_")
    if any(len(part) < 4 and part not in typed_parts for part in parts):
        return False
    if typed_parts[-1] in _REAL_WORDS:
        return False
    from rapidfuzz.distance import OSA

    return 0 < OSA.distance(typed, word) <= (2 if len(word) > 7 else 1)
