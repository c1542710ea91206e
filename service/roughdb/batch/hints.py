"""Columns that are not read, but may hold an input that a row lacks."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from roughdb.batch.inputs import RowReader
from roughdb.catalogue.kinds import NUMBER_FIELDS
from roughdb.files.tables.cells import Value
from roughdb.files.tables.headers import name_key, split_unit
from roughdb.problems import quoted
from roughdb.units.definitions import find_unit


class ColumnHint(NamedTuple):
    """Words, as `name_key` spells them, that tell of a field."""

    field: str
    words: str  # a pattern
    unless: Collection[str] = ()  # with one of these given, the field would change nothing
    is_number: bool = True
    needs_material: bool = False
    advice: str = ""


_OWN_NUMBER = tuple(NUMBER_FIELDS.values())
_SHARE_FULL = "[dyh]_d|depth_ratio|(percent|pct|proportion|part)_full|^full$|fullness|filling"
_FLOW = ColumnHint("flow", r"q(\d+\w*|p|d|peak|max|des|design)?|flows?|discharge|[ap]?[dw]wf")
_AGE = ColumnHint(
    "age",
    r"age|laid|install\w*|built|constructed|construction_(year|date)|vintage|^(year|yr)$",
    unless=("age", *_OWN_NUMBER),
    is_number=False,
    needs_material=True,
    advice="The pipe is taken as new. Give its age in years in a column named age",
)
# The first that fits is the one meant: "Silt depth" is not the flow's depth.
_CLUES = (
    ColumnHint("particle_diameter", "particle|grain|d50"),
    ColumnHint(
        "sediment_depth", r"sediment\w*|sed|silt\w*|debris|deposits?|sludge", is_number=False
    ),
    ColumnHint("max_depth_ratio", _SHARE_FULL),
    ColumnHint(
        "depth", _SHARE_FULL, advice="If it says how full the pipe runs, give that as depth"
    ),
    ColumnHint("depth", "depth"),
    ColumnHint("side_slope", "side_?slopes?|batter", unless=("diameter",)),
    ColumnHint("condition", "condition", _OWN_NUMBER, is_number=False, needs_material=True),
    ColumnHint(
        "attack", r"attack|aggressiv\w*|corrosiv\w*", _OWN_NUMBER, False, needs_material=True
    ),
    ColumnHint("application", "application", _OWN_NUMBER, is_number=False, needs_material=True),
    ColumnHint("design_factor", "design_factor|safety", _OWN_NUMBER, needs_material=True),
    ColumnHint("velocity", "vel|velocity", unless=("flow",)),
    ColumnHint("min_velocity", r"(min\w*|cleansing)_(v|vel|velocity)"),
    ColumnHint("n", r"n|manning\w*|rough\w*"),
    ColumnHint("c", r"c|hazen\w*|hw|rough\w*"),
    ColumnHint("roughness_height", r"ks|rough\w*"),
    ColumnHint("diameter", "dia|diam|diameter|ø|dn|size|bore", unless=("width",)),
    ColumnHint("slope", "slope|grade|gradient"),
    ColumnHint("head_loss", "headloss|loss|hf"),
    ColumnHint("length", "length|len"),
    _FLOW,
    ColumnHint("material", "material|mat|matl", ("record", *_OWN_NUMBER), is_number=False),
    ColumnHint("width", "width|span", unless=("diameter",)),
    ColumnHint("height", "height|rise", unless=("diameter",)),
    ColumnHint("shape", "shape", is_number=False),
    ColumnHint("barrels", "barrels?"),
    ColumnHint("temperature", "temp|temperature"),
    ColumnHint("specific_gravity", "gravity|sg"),
    _AGE,
)
# A heading with one of these is about something other than the pipe and its flow.
_ELSEWHERE = re.compile(
    r"(^|_)(cover|inverts?|inv|nodes?|manholes?|mh|structure|junction|street|road|ground|rim|"
    r"elev|elevation|trench|bedding|backfill|bury|burial|cut|excavation|notes?|comments?|remarks?|"
    r"flow_(line|date)|direction|time|runoff_c|coord\w*|cost|drawing|by)(_|$)"
)
_NOTHING = re.compile(r"[\W0]*|n/?a|none?|no|nil|null|unknown|false", re.IGNORECASE)
_NUMBER = re.compile(r"\W*\d")
_USUAL_RESULTS = ("depth", "head_loss")  # where solved for, a column of them is an earlier answer
_MOST_WARNINGS = 3


def clue_in(heading: str, fields: Collection[str]) -> ColumnHint | None:
    """
    >>> clue_in("Q100", ["flow"]).field, clue_in("Depth of cover", ["depth"])
    ('flow', None)
    """
    name, note = split_unit(heading)
    key = name_key(name)
    if _ELSEWHERE.search(key):
        return None
    for clue in _CLUES:
        if clue.field in fields and re.search(f"(^|_)({clue.words})(_|$)", key):
            return clue if _can_matter(clue.field, fields) else None
    has_flow_unit = find_unit(note or key.rpartition("_")[2], "flow")
    return _FLOW if has_flow_unit and "flow" in fields else None


def _can_matter(field: str, fields: Collection[str]) -> bool:
    if field == "age":  # Manning's n is not published by age
        return "n" not in fields or "c" in fields
    return field != "length" or "head_loss" in fields


class UnusedColumns:
    """Warns each row that fills such a column, and does not give the field that it tells of."""

    def __init__(
        self, header: Sequence[str], clues: Mapping[int, ColumnHint], reader: RowReader
    ) -> None:
        self._clues, self._defaults = clues, reader.defaults
        self._positions = {heading.field: at for at, heading in reader.columns.items()}
        self._messages = {at: _message(header[at], clue) for at, clue in clues.items()}

    def warnings(
        self, rows: Sequence[list[str]], solved_for: Sequence[Value] | None
    ) -> dict[int, list[str]]:
        """By the row's position."""
        found: dict[int, list[str]] = {}
        for at, clue in self._clues.items():
            lacking = self._lacking(rows, clue)
            if solved_for and clue.field in _USUAL_RESULTS:
                lacking = [index for index in lacking if solved_for[index] != clue.field]
            cells = {rows[index][at] for index in lacking}
            filled = set(filter(partial(_says_something, clue), cells))
            for index in lacking:
                if rows[index][at] in filled and len(found.setdefault(index, [])) < _MOST_WARNINGS:
                    found[index].append(self._messages[at])
        return found

    def _lacking(self, rows: Sequence[list[str]], clue: ColumnHint) -> Sequence[int]:
        # A default number yields to a row's material, so it settles nothing.
        if any(field in self._defaults for field in clue.unless if field not in _OWN_NUMBER):
            return []
        lacking: Sequence[int] = range(len(rows))
        for at in self._columns_of(clue.field, *clue.unless):
            lacking = [index for index in lacking if not rows[index][at].strip()]
        if clue.needs_material and not self._defaults.keys() & {"material", "record"}:
            named = self._columns_of("material", "record")
            lacking = [index for index in lacking if any(rows[index][at].strip() for at in named)]
        return lacking

    def _columns_of(self, *fields: str) -> list[int]:
        return [self._positions[field] for field in fields if field in self._positions]


def _says_something(clue: ColumnHint, cell: str) -> bool:
    if clue.is_number and not _NUMBER.match(cell):
        return False
    return not _NOTHING.fullmatch(cell.strip())


def _message(heading: str, clue: ColumnHint) -> str:
    advice = clue.advice or f"If it is the {clue.field}, name it {clue.field}"
    return (
        f"column_not_used: Column {quoted(heading)} was not read. {advice}; or list it in ignore."
    )
