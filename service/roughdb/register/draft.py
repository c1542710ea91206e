"""A mapping while it is being worked out. What the person gave outranks what is inferred."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple

import numpy as np

from roughdb import limits
from roughdb.files.tables.column_units import UnitGuess
from roughdb.files.tables.loose_headings import Likeness, preference
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.problems import listed, quoted
from roughdb.register.columns import Column, says_nothing
from roughdb.register.mapping import (
    OPEN,
    SECTIONS,
    Confidence,
    Corrections,
    MappingEntry,
    MappingSection,
    RegisterMapping,
    bad_mapping,
)
from roughdb.schema.requests import advice_on_name
from roughdb.units.definitions import Dimension, Unit, find_unit

FIELDS = (
    *("id", "material", "lining", "lined", "year_laid", "age", "application", "flow_type"),
    *("shape", "diameter", "width", "height", "sdr", "barrels", "slope", "second_slope"),
    *("upstream_invert", "downstream_invert", "length", "drawn_length"),
)
_KEYS = {
    "columns": FIELDS,
    "units": ("diameter", "width", "height", "slope", "second_slope", "inverts", *FIELDS[-2:]),
    "missing": FIELDS,
    "defaults": ("application", "flow_type", "shape", "attack", "code_list"),
}
_GIVEN = "You gave it."
_SAMPLES = 5
_NINES = re.compile(r"-?(9{2,}(\.9+)?|9\.9{3,}|([78])\3{3,})|-1|-9(\.9+)?|0")


class Guess(NamedTuple):
    value: str
    confidence: Confidence
    evidence: str


class ColumnGuess(NamedTuple):
    column: Column | None = None
    confidence: Confidence = "sure"
    evidence: str = "No column has such a heading and such values."

    @classmethod
    def by_heading(cls, column: Column, field: str, values: str) -> "ColumnGuess":
        """`values` says what the values show: "its values are dates"."""
        if column.likeness(field) >= Likeness.STRONG and preference(column.heading) == 1:
            return cls(column, "sure", f"Its heading says so, and {values}.")
        return cls(column, "assumed", f"Its heading is unclear, but {values}.")


class MappingDraft:
    def __init__(self, columns: list[Column], rows: int, corrections: Corrections) -> None:
        self.rows = rows
        self.chosen: dict[str, Column] = {}
        self._columns = columns
        self._entries: dict[tuple[MappingSection, str], MappingEntry] = {}
        self._changed: set[tuple[MappingSection, str]] = set()
        self._given = {
            (section, key.strip()): value.strip()
            for section, entries in corrections.items()
            for key, value in entries.items()
            if value.strip() != OPEN
        }
        for section, key in self._given:
            if section in _KEYS and key not in _KEYS[section]:
                advice = advice_on_name(key, list(_KEYS[section]))
                raise bad_mapping(f"has {quoted(key)} under {section}, which is no field. {advice}")
        self._named = {
            key: self._column_named(key, name) if name else None
            for (section, key), name in self._given.items()
            if section == "columns"
        }

    def _column_named(self, field: str, name: str) -> Column:
        for spelling in (str, str.casefold):
            for column in self._columns:
                if spelling(column.name) == spelling(name):
                    return column
        names = {column.name.lower(): quoted(column.name) for column in self._columns}
        near = [names[each] for each in get_close_matches(name[:100].lower(), names)]
        close = f"Did you mean {listed(near)}?" if near else "Name another, or drop the line."
        raise bad_mapping(f"reads {field} from {quoted(name)}, but no column is so named. {close}")

    @property
    def headings(self) -> list[str]:
        return [column.heading for column in self._columns]

    def free_columns(self) -> list[Column]:
        """Those that hold no field yet."""
        taken = [*self.chosen.values(), *self._named.values()]
        return [column for column in self._columns if column not in taken]

    def candidates(self, field: str, least: Likeness = Likeness.WEAK) -> list[Column]:
        return [column for column in self.free_columns() if column.likeness(field) >= least]

    def named(self, field: str) -> Column | None:
        """The column that the person gave for a field."""
        return self._named.get(field)

    def given(self, section: MappingSection, key: str) -> str | None:
        return self._given.get((section, key))

    def forget(self, section: MappingSection, key: str) -> None:
        """Drop what the mapping gives, which an option of the request outranks."""
        self._given.pop((section, key), None)

    def is_assumed(self, section: MappingSection, key: str) -> bool:
        """Whether it is our own guess, which the evidence only favours."""
        entry = self._entries.get((section, key))
        return bool(entry and entry.confidence == "assumed" and (section, key) not in self._changed)

    def is_open(self, section: MappingSection, key: str) -> bool:
        entry = self._entries.get((section, key))
        return bool(entry and entry.confidence == "asked")

    def settle(
        self,
        section: MappingSection,
        key: str,
        guess: Guess,
        choices: Sequence[str] = (),
        column: Column | None = None,
    ) -> str:
        """Record an entry, and give its value: empty where it is none, or is still asked for."""
        given = self.given(section, key)
        # A saved mapping that is given back as it was settles nothing, and so changes no result.
        if given is not None and (given != guess.value or guess.confidence == "asked"):
            self._changed.add((section, key))
            is_against = section == "units" and guess.confidence == "sure"
            doubt = f" Check it: the register says {guess.value}. {guess.evidence}"
            guess = Guess(given, "assumed" if is_against else "sure", _GIVEN + doubt * is_against)
        samples = column.sample.most_common(_SAMPLES) if column else []
        self._entries[section, key] = MappingEntry(
            section=section,
            key=key,
            value=OPEN if guess.confidence == "asked" else guess.value,
            confidence=guess.confidence,
            evidence=guess.evidence,
            choices=tuple(choices),
            samples=tuple(str(cell)[:60] for cell, _ in samples),
        )
        return "" if guess.confidence == "asked" else guess.value

    def choice(
        self, section: MappingSection, key: str, guess: Guess, choices: Sequence[str]
    ) -> str:
        """As `settle`, for a value that must be one of the choices."""
        value = self.settle(section, key, guess, choices).lower()
        if value and value not in choices:
            where = f"{quoted(value)} for {quoted(key)} under {section}"
            raise bad_mapping(f"gives {where}. Use {listed(choices)}")
        return value

    def column(self, field: str, guess: ColumnGuess) -> Column | None:
        column = self._named.get(field, guess.column)
        if guess.confidence == "asked" and field not in self._named:
            column = None
        entry = Guess(column.name if column else "", guess.confidence, guess.evidence)
        self.settle("columns", field, entry, [each.name for each in self._columns], column)
        if column:
            self.chosen[field] = column
        return column

    def unit(
        self, key: str, guess: UnitGuess, units: Mapping[str, Unit], dimension: Dimension
    ) -> Unit | None:
        confidence: Confidence = "sure" if guess.sure else "assumed" if guess.unit else "asked"
        entry = Guess(guess.unit.symbol if guess.unit else "", confidence, guess.evidence)
        choices = dict.fromkeys(filter(None, [*units, entry.value]))
        name = self.settle("units", key, entry, list(choices))
        if name == entry.value:
            return guess.unit
        unit = units.get(name.lower()) or find_unit(name, dimension)
        if scale := re.fullmatch(r"(\d*\.\d*[1-9]\d*) ?m", name) if dimension == "length" else None:
            unit = Unit(name, float(scale[1]))  # a map's stretched metre
        if name and not unit:
            raise bad_mapping(f"gives {key} in {quoted(name)}. Use {listed(list(units))}")
        return unit

    def codes(
        self,
        section: MappingSection,
        field: str,
        guess: Callable[[str], Guess],
        choices: Sequence[str] = (),
    ) -> dict[str, str]:
        """The meaning of each code in a field's column: empty where it has none."""
        column = self.chosen[field]
        given = {key for each, key in self._given if each == section}
        # The person may know what UNK or X stands for.
        unsaid = {cell.strip() for cell in set(column.cells) if says_nothing(cell)} - given - {""}
        missing = self.missing(field, sorted(unsaid))
        codes = [code for code, _ in column.codes.most_common()]
        if len(codes) > limits.REGISTER_CODES:
            detail = f"has over {limits.REGISTER_CODES:,} different values, so it holds no codes"
            raise bad_mapping(f"reads {field} from {quoted(column.name)}, which {detail}")
        meanings = {}
        for code in dict.fromkeys([*codes, *sorted(given)]):
            if code in missing and code not in given:
                continue
            if choices:
                meanings[code] = self.choice(section, code, guess(code), choices)
            else:
                meanings[code] = self.settle(section, code, guess(code))
        return meanings

    def missing(self, field: str, values: Iterable[str]) -> list[str]:
        """The values that stand for none in a field's column."""
        text = ", ".join(values)
        if text or self.given("missing", field) is not None:
            evidence = "Registers write these where they have no value."
            text = self.settle("missing", field, Guess(text, "sure", evidence))
        return [value.strip() for value in text.split(",") if value.strip()]

    def without_missing(self, field: str, numbers: Floats, found: Iterable[float]) -> Floats:
        """The numbers, with NaN for those `found` to stand for none, or that the person lists."""
        listed_values = self.missing(field, (f"{number:.12g}" for number in found))
        values = [float(text) for text in listed_values if re.fullmatch(r"-?\d+\.?\d*", text)]
        return np.where(np.isin(np.round(numbers, 6), values), np.nan, numbers)

    def mapping(self) -> RegisterMapping:
        def place(entry: MappingEntry) -> tuple[int, int]:
            keys = _KEYS.get(entry.section)
            return SECTIONS.index(entry.section), keys.index(entry.key) if keys else 0

        return RegisterMapping(entries=tuple(sorted(self._entries.values(), key=place)))


def is_placeholder(number: float) -> bool:
    return bool(_NINES.fullmatch(f"{number:.12g}"))


def placeholders(numbers: Floats) -> list[float]:
    """The values among these that registers write for "not known".

    >>> placeholders(np.array([0, 200, -99, 9999, 9.99999, 99.5]))
    [-99.0, 0.0, 9.99999, 9999.0]
    """
    values = np.unique(np.round(numbers[np.isfinite(numbers)], 6)) + 0.0
    leading = np.abs(values) / 10 ** np.floor(np.log10(np.maximum(np.abs(values), 1)))
    likely = values[(leading >= 9) | (values == np.round(values))]
    return [value for value in likely.tolist() if is_placeholder(value)]
