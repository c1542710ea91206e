"""Columns that are not read, but may hold an input that a row lacks."""

import re
from collections.abc import Iterable, Mapping, Sequence

from roughdb.batch.inputs import CATALOGUE_FIELDS, OWN_NUMBERS, RowInputs
from roughdb.batch.optional_columns import NOTHING
from roughdb.files.tables.cells import Value
from roughdb.files.tables.headings import Vocabulary
from roughdb.files.tables.loose_headings import Likeness, is_outside_diameter, likeness
from roughdb.files.tables.table import Table
from roughdb.problems import quoted
from roughdb.schema.answers import Notice

# Fields that only choose among a material's figures.
_QUALIFIERS = ("condition", "attack", "application", "design_factor", "age", "lining")
_WALLS = ("sdr", "dr", "pipe_series", "wall_thickness")
# With one of these given, the field would change nothing.
_UNLESS = {
    **dict.fromkeys((*_QUALIFIERS, *OWN_NUMBERS), OWN_NUMBERS),
    **dict.fromkeys(("side_slope", "width", "height"), ("diameter",)),
    **dict.fromkeys(("sdr", "wall_thickness"), _WALLS),
    "age": ("year_laid", *OWN_NUMBERS),
    "outside_diameter": ("diameter",),
    "velocity": ("flow",),
    "material": ("record", *OWN_NUMBERS),
}
_MAY_BE_WORDS = (
    *("sediment_depth", "condition", "attack", "application", "material", "shape", "age"),
    *("lining", "sdr"),
)
_ADVICE = {
    "depth": "If it says how deep the water runs, give that as depth",
    "application": "Name it application, with storm, sanitary, combined or water in its cells",
    "age": "The pipe is taken as new. Give its age or its year laid in a column so named",
}
# For the coefficient of another formula, the calculations that would use it.
_OTHER_FORMULAS = {
    "n": "manning",
    "c": "hazen-williams",
    "roughness_height": "colebrook-white or darcy-weisbach",
}
_COEFFICIENTS = Vocabulary({"n": "number", "c": "number", "roughness_height": "length"})
_NUMBER = re.compile(r"\W*\d")
_USUAL_RESULTS = ("depth", "head_loss")  # where solved for, a column of them is an earlier answer
_MOST_WARNINGS = 3
_SEWAGE = re.compile(
    r"(san(itary)?|foul|combined|comb|sewage|waste ?water)( sewer)?", re.IGNORECASE
)
_SEWAGE_USE = "sewage"  # stands for application, in a column where only sewage changes the answer


def hinted_field(heading: str, vocabulary: Vocabulary) -> str | None:
    """The field that a heading suggests, if it can change this calculation's answer."""
    fields = vocabulary.dimensions
    if other := _other_coefficient(heading, vocabulary):
        return other
    for first in ("lining", "sdr"):
        if first in fields and likeness(heading, first) >= Likeness.STRONG:
            return first
    field = vocabulary.related_field(heading)
    if field is None:
        strong = (each for each in ("shape", "year_laid") if each in fields)
        field = next((each for each in strong if likeness(heading, each) >= Likeness.STRONG), None)
    if field == "diameter" and "outside_diameter" in fields and is_outside_diameter(heading):
        return "outside_diameter"
    if field == "length" and "head_loss" not in fields:
        return None
    return "age" if field == "year_laid" else field


def _other_coefficient(heading: str, vocabulary: Vocabulary) -> str | None:
    """A bare C is a runoff coefficient in a drainage sheet, and a bare K a conveyance."""
    found, fields = _COEFFICIENTS.read(heading), vocabulary.dimensions
    if not found or found.field in fields or not fields.keys() & _OTHER_FORMULAS:
        return None
    is_letter = len(heading.strip()) == 1
    if found.field == "c":
        return "c" if "slope" not in fields or re.search(r"(?i)hazen|h.?w", heading) else None
    return None if found.unknown_unit or (is_letter and found.field != "n") else found.field


def columns_of_uses(table: Table, free: Iterable[int]) -> dict[int, str]:
    """Columns such as "System", whose cells say that a pipe carries sewage."""
    likely = (at for at in free if likeness(table.header[at], "application"))
    return {
        at: _SEWAGE_USE
        for at in likely
        if any(map(_SEWAGE.fullmatch, {row[at].strip() for row in table.rows}))
    }


class UnusedColumns:
    """Warns each row that fills such a column, and does not give the field that it may hold."""

    def __init__(self, hints: Mapping[int, str], inputs: RowInputs) -> None:
        self._inputs, self._of_uses = inputs, {at for at in hints if hints[at] == _SEWAGE_USE}
        self._hints = {**hints, **dict.fromkeys(self._of_uses, "application")}
        self._notices = {at: self._notice(at, field) for at, field in self._hints.items()}

    def warnings(self, rows: range, solved_for: Sequence[Value] | None) -> dict[int, list[Notice]]:
        """By the row's index. `solved_for` has an item for each of `rows`."""
        found: dict[int, list[Notice]] = {}
        table = self._inputs.table.rows
        for at, field in self._hints.items():
            lacking = self._lacking(rows, field)
            if solved_for and field in _USUAL_RESULTS:
                lacking = [index for index in lacking if solved_for[index - rows.start] != field]
            cells = {table[index][at] for index in lacking}
            filled = {cell for cell in cells if _says_something(field, cell)}
            if at in self._of_uses:
                filled = {cell for cell in filled if _SEWAGE.fullmatch(cell.strip())}
            for index in lacking:
                if table[index][at] in filled and len(found.setdefault(index, [])) < _MOST_WARNINGS:
                    found[index].append(self._notices[at])
        return found

    def _lacking(self, rows: range, field: str) -> Sequence[int]:
        # A default number yields to a row's material, so it settles nothing.
        unless, defaults = _UNLESS.get(field, ()), self._inputs.defaults
        if any(other in defaults for other in unless if other not in OWN_NUMBERS):
            return []
        lacking: Sequence[int] = rows
        for cells in self._columns_of(field, *unless):
            lacking = [index for index in lacking if not cells[index].strip()]
        if field in _QUALIFIERS and not defaults.keys() & CATALOGUE_FIELDS:
            named = self._columns_of(*CATALOGUE_FIELDS)
            lacking = [index for index in lacking if any(cells[index].strip() for cells in named)]
        return lacking

    def _columns_of(self, *fields: str) -> list[list[str]]:
        return [self._inputs.cells[field] for field in fields if field in self._inputs.cells]

    def _notice(self, at: int, field: str) -> Notice:
        advice = _ADVICE.get(field) or f"If it is the {field}, name it {field}"
        if field not in self._inputs.facts:
            advice = f"This calculation takes no {field}. To use it, run {_OTHER_FORMULAS[field]}"
        title = quoted(self._inputs.table.header[at])
        message = f"Column {title} was not read. {advice}; or list it in ignore."
        return Notice(code="column_not_used", message=message)


def _says_something(field: str, cell: str) -> bool:
    is_value = field in _MAY_BE_WORDS or _NUMBER.match(cell)
    return bool(is_value) and not NOTHING.fullmatch(cell.strip()) and cell.strip() not in "Nn"
