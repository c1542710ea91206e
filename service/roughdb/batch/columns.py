"""Sorting a table's columns into inputs, old results, and the rest, which pass through."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from roughdb.batch.hints import hinted_field
from roughdb.batch.jobs import PREFIX, BatchJob, all_jobs
from roughdb.batch.optional_columns import optional_fields
from roughdb.files.tables.headers import name_key, split_unit
from roughdb.files.tables.headings import Heading, Vocabulary, is_unit
from roughdb.files.tables.table import Table
from roughdb.problems import FieldError, Problem, listed, quoted
from roughdb.units.definitions import units_of
from roughdb.units.parsing import EXAMPLES


class Columns(NamedTuple):
    inputs: dict[int, Heading]  # by position in the table
    hints: dict[int, str]  # the field that a column which is not read may hold
    has_units_row: bool  # the first row holds the columns' units, not a pipe


def sort_columns(table: Table, vocabulary: Vocabulary, skip: Collection[int]) -> Columns:
    """Refuses a header that would leave an input unread or in doubt."""
    header, optional = table.header, optional_fields(vocabulary.dimensions)
    read = {at: vocabulary.read(text) for at, text in enumerate(header) if at not in skip}
    inputs = {
        at: _without_odd_word(heading, table, at, vocabulary)
        for at, heading in read.items()
        if heading
    }
    uses = Counter(heading.field for heading in inputs.values())
    hints = {
        at: heading.field
        for at, heading in inputs.items()
        if heading.field in optional and (heading.unknown_unit or uses[heading.field] > 1)
    }
    inputs = {at: heading for at, heading in inputs.items() if at not in hints}
    with_units = with_units_row(table.rows[0], inputs, vocabulary) if table.rows else None
    faults = _faults_of_inputs(header, inputs, vocabulary)
    missing = vocabulary.dimensions.keys() - uses.keys()
    for at, text in ((at, header[at]) for at, heading in read.items() if not heading):
        if (field := vocabulary.misspelt_field(text, missing)) and field not in optional:
            message = (
                f"Column {quoted(text)} looks like {field} misspelt. Rename it, {_or_ignore(text)}."
            )
            faults.append(FieldError(field, message))
        elif hint := hinted_field(text, vocabulary) or field:
            hints[at] = hint
    if faults:
        detail = " ".join(fault.message for fault in faults[:10])
        raise Problem("unclear_column", detail, errors=faults[:10])
    hints = {at: "age" if field == "year_laid" else field for at, field in hints.items()}
    return Columns(with_units or inputs, hints, bool(with_units))


def _without_odd_word(heading: Heading, table: Table, at: int, vocabulary: Vocabulary) -> Heading:
    """A row of units often has some word, such as "coefficient", under a number with no unit."""
    word = heading.unknown_unit
    is_below = any(word in row[at] for row in table.written_header[1:])
    is_plain = vocabulary.dimensions[heading.field] == "number"
    return Heading(heading.field) if is_below and is_plain and not is_unit(word) else heading


def with_units_row(
    row: Sequence[str], inputs: dict[int, Heading], vocabulary: Vocabulary
) -> dict[int, Heading] | None:
    """The headings with the units that stand under them, if the row holds nothing else."""
    found = {}
    for at, heading in inputs.items():
        if text := row[at].strip(" ()[]-–"):
            below = vocabulary.with_unit(heading.field, text)
            if not (below and below.has_unit and heading.unit in (None, below.unit)):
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
    whole, bare = list(map(name_key, header)), [name_key(split_unit(text)[0]) for text in header]
    for name in filter(str.strip, (names or "").split(",")):
        keys = whole if name_key(name) in whole else bare
        if not (found := [at for at, key in enumerate(keys) if key == name_key(name)]):
            detail = f"ignore names {quoted(name)}, but no column has that heading."
            raise Problem("invalid_input", detail, field="ignore")
        ignored.update(found)
    return ignored


def _or_ignore(text: str) -> str:
    return f"or set ignore to {quoted(text)} to pass it through"


def _faults_of_inputs(
    header: Sequence[str], inputs: dict[int, Heading], vocabulary: Vocabulary
) -> list[FieldError]:
    faults = []
    first: dict[str, str] = {}
    for at, heading in inputs.items():
        field, text = heading.field, header[at]
        dimension = vocabulary.dimensions[field]
        if field in first:
            message = (
                f"Columns {quoted(first[field])} and {quoted(text)} both give {field}. "
                f"Rename one, {_or_ignore(text)}."
            )
            faults.append(FieldError(field, message))
        elif heading.unknown_unit and dimension in EXAMPLES:
            symbols = [unit.symbol for unit in units_of(dimension)]
            message = (
                f"In column {quoted(text)}, {quoted(heading.unknown_unit)} is not a unit of "
                f"{field}. Use {listed(symbols) or 'no unit'}, {_or_ignore(text)}."
            )
            faults.append(FieldError(field, message))
        first.setdefault(field, text)
    return faults
