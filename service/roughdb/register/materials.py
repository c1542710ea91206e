"""The columns of materials and linings, and what their codes mean."""

import re
from typing import get_args

from roughdb.catalogue.names.reading import NameReading
from roughdb.catalogue.section_types import UNSUITED_ROOTS
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import Lining
from roughdb.files.tables.loose_headings import Likeness, preference, rules_out
from roughdb.files.tables.years import year_in
from roughdb.problems import listed, quoted
from roughdb.register.columns import Column
from roughdb.register.draft import ColumnGuess, Guess, MappingDraft
from roughdb.register.mapping import bad_mapping
from roughdb.selection.naming import unknown_material

UNKNOWN_LINING = "unknown"
LININGS = get_args(get_args(Lining)[0])
_CODES_TRIED = 60  # of a column that may be the materials
_NUMBER = re.compile(r"-?\d+([.,]0*)?")
_OF_ANYTHING = re.compile(
    r"(precast |reinforced )?conc?(rete)?|bricks?|stone|steel|wood|timber|plastic|metal|clay|"
    r"asphalt|gravel|earth|grass|rock|block|cast iron|lead|copper",
    re.IGNORECASE,
)
_YES = re.compile(r"y|yes|t|true|-?1(\.0)?|ja|oui|(re)?lined", re.IGNORECASE)
_NO = re.compile(r"n|no|f|false|0(\.0)?|nein|nee|non", re.IGNORECASE)


class MaterialCodes:
    """Reads the material column. Its codes are settled later, since the pipes' use can tell."""

    def __init__(self, draft: MappingDraft, catalogue: Catalogue, code_list: str | None) -> None:
        self._draft, self._catalogue = draft, catalogue
        code_list = code_list or draft.given("defaults", "code_list")
        self.code_list = code_list and catalogue.known_id("code-lists", code_list, "code_list")
        self.column = draft.column("material", self._find_column())
        guess = self._find_code_list(self.column) if self.column else None
        if self.code_list:
            guess = Guess(self.code_list, "sure", "It was asked for.")
        guess = guess or Guess("", "sure", "The codes are read as the trade usually writes them.")
        self.code_list = draft.settle("defaults", "code_list", guess, list(catalogue.code_lists))
        self.code_list = guess.value if code_list else self.code_list
        self._meanings: dict[str, str] = {}

    def reading(self, code: str, use: str | None = None) -> NameReading:
        """What a code says, with any meaning that the mapping gives it."""
        reading = self._read(code, use, self.code_list)
        meaning = self._meanings.get(code, self._draft.given("materials", code))
        if meaning is None or meaning == _value_of(code, self._read(code, None, self.code_list)):
            return reading
        return self._read(meaning, use, None)

    def settle(self) -> dict[str, str]:
        """Each code's meaning, which is empty where it is asked for."""
        if self.column:
            self._meanings = self._draft.codes("materials", "material", self._guess)
        for code, meaning in self._meanings.items():
            if meaning and not self.reading(code).meanings:
                refusal = unknown_material(self._catalogue, meaning, "mapping").detail
                raise bad_mapping(f"gives the code {quoted(code)} no known material: {refusal}")
        return self._meanings

    def _read(self, text: str, use: str | None, code_list: str | None) -> NameReading:
        """Only what a pipe can be made of is understood: a street called Brook is no material."""
        catalogue = self._catalogue
        if _NUMBER.fullmatch(text) and not code_list:
            return NameReading()
        reading = catalogue.names.read(text, code_list or None, use or "pipe")
        roots = {catalogue.ancestry(material.id)[-1].id for material in reading.meanings}
        return NameReading() if roots <= UNSUITED_ROOTS["conduit"] else reading

    def _understood(self, column: Column, code_list: str | None) -> dict[str, int]:
        commonest = column.sample.most_common(_CODES_TRIED)
        return {
            code: rows for code, rows in commonest if self._read(code, None, code_list).meanings
        }

    def _guess(self, code: str) -> Guess:
        reading = self._read(code, None, self.code_list)
        value, names = _value_of(code, reading), [material.name for material in reading.meanings]
        ids = [material.id for material in reading.meanings]
        if not names:
            why = (
                "Only the register's owner knows" if _NUMBER.fullmatch(code) else "It is not known"
            )
            return Guess("", "asked", f"{why} which material this is.")
        if len(names) > 1:
            return Guess(value, "assumed", f"It may be {listed(ids)}, by what the pipe carries.")
        if reading.rival:
            return Guess(value, "assumed", f"Some registers mean {reading.rival.name} by it.")
        return Guess(value, "sure", reading.note or f"It is a name of {names[0]}.")

    def _find_column(self) -> ColumnGuess:
        free = self._draft.free_columns()
        merits = {
            each: self._merit(each) for each in free if not rules_out(each.heading, "material")
        }
        best = max(merits, key=merits.__getitem__, default=None)
        if not best or not merits[best]:
            return ColumnGuess(None, "asked", "No column names materials. Which holds them?")
        understood = self._understood(best, self.code_list)
        share = sum(understood.values()) / best.sample.total()
        if best.likeness("material") < Likeness.STRONG and len(understood) > 2:
            return ColumnGuess(best, "sure", f"{share:.0%} of its values name pipe materials.")
        return ColumnGuess.by_heading(best, "material", f"{share:.0%} of its values are understood")

    def _merit(self, column: Column) -> float:
        sample, likeness = column.sample, column.likeness("material")
        if not sample:
            return 0
        if likeness >= Likeness.STRONG:
            rows = sum(self._understood(column, self.code_list).values())
            return 1 + rows * likeness * preference(column.heading)
        if len(sample) > 3 * _CODES_TRIED or not any(code[0].isalpha() for code in sample):
            return 0
        understood = self._understood(column, self.code_list)
        # Owners or districts may hold one CI or AC by chance, and a road may be of concrete.
        telling = [code for code in understood if not _OF_ANYTHING.fullmatch(code)]
        is_telling = len(telling) > 2 or any(len(code) > 2 for code in telling)
        is_telling |= likeness > 0 and "pipe" in column.heading.lower()
        rows = sum(understood.values())
        is_usual = rows > 0.6 * sample.total() and rows > 0.1 * min(self._draft.rows, 1000)
        return rows * (1 + likeness / 2) if is_telling and is_usual else 0

    def _find_code_list(self, column: Column) -> Guess | None:
        """A list that holds nearly all the codes, where they make little sense without it."""
        total = column.sample.total()
        plain = self._understood(column, None)
        best, most = None, sum(plain.values()) + 0.1 * total
        for id, code_list in self._catalogue.code_lists.items():
            own = {code.code.casefold() for code in code_list.codes if code.column == "material"}
            held = {code for code in column.sample if code.casefold() in own}
            held -= {code for code in held if _NUMBER.fullmatch(code)}
            rows = sum(self._understood(column, id).values()) if len(held) > 1 else 0
            if rows > most and sum(column.sample[code] for code in held) >= 0.85 * total:
                best, most = code_list, rows
        evidence = "Nearly all the material codes are in this list."
        return Guess(best.id, "assumed", evidence) if best else None


def _value_of(code: str, reading: NameReading) -> str:
    return (
        reading.meanings[0].id if len(reading.meanings) == 1 else code if reading.meanings else ""
    )


def read_linings(draft: MappingDraft, catalogue: Catalogue, code_list: str | None) -> list[str]:
    """Each row's lining: one of LININGS, or "" where the register does not say."""

    def named(code: str) -> str | None:
        return None if _NO.fullmatch(code) else catalogue.names.read_lining(code, code_list or None)

    def guess(code: str) -> Guess:
        if lining := named(code):
            return Guess(lining, "sure", "It names this lining.")
        if _NO.fullmatch(code):  # not relined, which says nothing of a factory's lining
            return Guess("", "sure", "It says that the pipe has not been relined.")
        return Guess(UNKNOWN_LINING, "assumed", "It does not say what the lining is.")

    def rows_named(column: Column) -> int:
        return sum(rows for code, rows in column.sample.most_common(_CODES_TRIED) if named(code))

    linings = [""] * draft.rows
    best = max(draft.candidates("lining"), key=rows_named, default=None)
    found = ColumnGuess()
    if best and (rows_named(best) or (not _says_whether(best) and 0 < len(best.sample) < 20)):
        found = ColumnGuess.by_heading(best, "lining", "its values can be linings")
    if column := draft.column("lining", found):
        meanings = draft.codes("linings", "lining", guess, LININGS)
        linings = [meanings.get(cell.strip(), "") for cell in column.cells]
    flags = (
        ColumnGuess.by_heading(column, "lining", "its values say whether or when it was lined")
        for column in draft.candidates("lining")
        if _says_whether(column)
    )
    if column := draft.column("lined", next(flags, ColumnGuess())):
        yes = {cell for cell in set(column.cells) if _says_lined(cell.strip())}
        linings = [
            UNKNOWN_LINING if cell in yes and lining in ("", "none") else lining
            for lining, cell in zip(linings, column.cells, strict=True)
        ]
    return linings


def _says_lined(cell: str) -> bool:
    is_timestamp = len(cell) > 10 and cell.isdigit()
    return bool(
        _YES.fullmatch(cell) or is_timestamp or (year_in(cell.removesuffix(".0")) or 0) > 1901
    )


def _says_whether(column: Column) -> bool:
    return any(_says_lined(cell) or _NO.fullmatch(cell) for cell in column.sample)
