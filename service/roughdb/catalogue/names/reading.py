"""Reading a name as drawings and registers write it. docs/names.md gives the rules."""

from collections.abc import Mapping, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from roughdb import limits
from roughdb.catalogue.names.index import NameIndex, name_key
from roughdb.catalogue.names.phrases import Phrase, PhraseBook, typed_words
from roughdb.catalogue.records import Code, CodeList, Material, NameTerm
from roughdb.catalogue.vocabulary import Application, Lining
from roughdb.problems import listed, quoted
from roughdb.units.formatting import format_size

# What an engineer would add to an ambiguous name, for each use that it may be put to.
_USES = {
    "pipe": "pipe",
    "channel": "channel",
    "storm": "storm drain",
    "culvert": "storm drain",
    "sanitary": "sanitary sewer",
    "combined": "sanitary sewer",
    "water": "water main",
    "fire": "water main",
}
_MOST_WORDS = 24
_READINGS_KEPT = 4096
_SAME_SIZE = 1.02  # 12 in (300 mm)


class NameReading(NamedTuple):
    """What a name says."""

    meanings: tuple[Material, ...] = ()  # none if it is not understood, several if ambiguous
    diameter: float | None = None
    sdr: float | None = None
    lining: Lining | None = None
    note: str | None = None  # how it was read, unless it is just a material's name
    rival: Material | None = None  # what some people would mean by it instead
    application: Application | None = None


class NameReader(NameIndex):
    def __init__(
        self,
        materials: Mapping[str, Material],
        terms: Mapping[str, NameTerm],
        code_lists: Mapping[str, CodeList],
    ) -> None:
        super().__init__(materials)
        self._terms = list(terms.values())
        self._code_lists = code_lists
        self._remembered = lru_cache(_READINGS_KEPT)(self._read)

    def read(self, text: str, code_list: str | None = None, use: str | None = None) -> NameReading:
        """`use` is pipe, channel or an application. It only ever settles an ambiguous name."""
        if len(text) > limits.NAME_CHARACTERS:
            return NameReading()
        return self._remembered(text, code_list, use)

    def read_lining(self, text: str, code_list: str | None = None) -> Lining | None:
        """The lining in a cell of a lining column, such as "Cured-In-Place Pipe - CIP"."""
        if code := self._code(text, code_list, "lining"):
            text = code.read_as or ""
        parts = text[: limits.NAME_CHARACTERS].replace("(", " - ").split(" - ")
        linings = {self._book.lining(typed_words(part)) for part in parts}
        return linings.pop() if len(linings) == 1 else None

    def suggestions(self, text: str, most: int = 5) -> list[Material]:
        """What a misspelled name may mean, judged without its size, class and standard."""
        typed = typed_words(text)[:_MOST_WORDS]
        spans = [(start, end) for end in range(len(typed) + 1) for start in range(end)]
        details = {
            at
            for start, end in spans
            if any(word[0].isdigit() for word in typed[start:end]) or end - start > 1
            if (said := list(self._book.phrases(typed[start:end])))
            if not any(phrase.is_name for phrase in said)
            for at in range(start, end)
        }
        rest = " ".join(word for at, word in enumerate(typed) if at not in details)
        return super().suggestions(rest or text, most)

    @cached_property
    def _book(self) -> PhraseBook:
        return PhraseBook(self, self._terms)

    @cached_property
    def _rivals(self) -> dict[str, NameTerm]:
        """Apart from the phrase book, which an exact name need not wait for."""
        return {name_key(p): term for term in self._terms if term.rival for p in term.phrases}

    def _code(self, text: str, code_list: str | None, column: str) -> Code | None:
        codes = self._code_lists[code_list].codes if code_list else ()
        typed = text.strip().casefold()
        return next((c for c in codes if c.column == column and c.code.casefold() == typed), None)

    def _read(self, text: str, code_list: str | None, use: str | None) -> NameReading:
        if code_list and (code := self._code(text, code_list, "material")):
            reading = self._read(code.read_as, None, use or "pipe") if code.read_as else None
            note = f"{quoted(text)} is {code.meaning} in {self._code_lists[code_list].name}."
            return (reading or NameReading())._replace(note=note, rival=None)
        reading = self._exact(text) or self._by_phrases(text)
        if use not in _USES or (len(reading.meanings) < 2 and not reading.rival):
            return reading
        in_use = self._by_phrases(f"{text} {_USES[use]}")
        if use in ("water", "fire") and in_use.meanings == reading.meanings:
            return reading._replace(rival=in_use.rival)  # none, if no main is made of it
        if not in_use.meanings or not set(in_use.meanings) < set(reading.meanings):
            return reading
        names = listed([material.name for material in in_use.meanings])
        note = reading.note or f"{quoted(text)} is read as"
        note = f"{note} For a {_USES[use]} that is {names}." if reading.note else f"{note} {names}."
        return reading._replace(meanings=in_use.meanings, rival=in_use.rival, note=note)

    def _exact(self, text: str) -> NameReading | None:
        if not (meanings := self.meanings(text)):
            return None
        term, rival = self._rivals.get(name_key(text)), None
        if (
            term
            and term.rival
            and [m for name in term.means for m in self.meanings(name)] == meanings
        ):
            rival = next(iter(self.meanings(term.rival)), None)
        return NameReading(tuple(meanings), rival=rival)

    def _by_phrases(self, text: str) -> NameReading:
        typed = typed_words(text)
        if len(typed) <= _MOST_WORDS:
            for spelling in dict.fromkeys([typed, self._book.singular(typed)]):
                for phrases in self._book.cuts(spelling):
                    if reading := self._agreed(text, phrases):
                        return reading
        return NameReading()

    def _agreed(self, text: str, phrases: Sequence[Phrase]) -> NameReading | None:
        """What the phrases say together; None if they name nothing, or contradict each other."""
        names = [phrase for phrase in phrases if phrase.is_name]
        details = [phrase for phrase in phrases if not phrase.is_name]
        if whole := self._book.name(tuple(word for name in names for word in name.words)):
            names = [whole]  # its words were parted by a detail: corrugated 18 in HDPE
        meanings = self._common_meanings(names, details)
        sizes = [phrase.size for phrase in [*names, *details] if phrase.size]
        ratios = {size.sdr for size in sizes if size.sdr is not None}
        linings = {phrase.lining for phrase in [*names, *details] if phrase.lining}
        uses = {phrase.application for phrase in [*names, *details] if phrase.application}
        if "culvert" in uses:
            uses.discard("storm")  # a storm culvert is a culvert
        diameters = [size.diameter for size in sizes if size.diameter]
        if not meanings or 0 in ratios or len(ratios) > 1 or len(linings) > 1 or len(uses) > 1:
            return None
        if sum(not size.sdr for size in sizes) > 1 and not _one_size(diameters):
            return None
        if not ratios and any(size.is_outside for size in sizes):
            diameters = []  # with no wall, it says nothing of the bore
        rivals = {name.rival for name in names}
        reading = NameReading(
            meanings,
            diameter=next(iter(diameters), None),
            sdr=next(iter(ratios), None),
            lining=next(iter(linings), None),
            application=next(iter(uses), None),
            rival=self.materials.get(rivals.pop() or "") if len(rivals) == 1 else None,
        )
        if reading.rival and not self._fits(reading.rival.id, details):
            reading = reading._replace(rival=None)
        return reading._replace(note=_note(text, reading, details))

    def _common_meanings(self, names: list[Phrase], details: list[Phrase]) -> tuple[Material, ...]:
        """The meanings that fit every phrase. A rival one counts only if another name gives it."""
        meant = sorted({id for name in names for id in name.materials})
        widened = [name._replace(materials=name.materials | {name.rival or ""}) for name in names]
        for phrases in (names, widened):
            if found := [id for id in meant if self._fits(id, [*phrases, *details])]:
                return tuple(self.materials[id] for id in found)
        return ()

    def _fits(self, id: str, phrases: Sequence[Phrase]) -> bool:
        """Whether the material is, or is under, one that each phrase allows."""
        line = {material.id for material in self.line_of(self.materials[id])}
        return all(not phrase.materials or line & phrase.materials for phrase in phrases)


def _one_size(diameters: list[float]) -> bool:
    return len(diameters) == 2 and max(diameters) <= min(diameters) * _SAME_SIZE


def _note(text: str, reading: NameReading, details: list[Phrase]) -> str:
    said = [listed([material.name for material in reading.meanings])]
    said += [f"size {format_size(reading.diameter)}"] if reading.diameter else []
    said += [f"SDR {reading.sdr:g}"] if reading.sdr else []
    said += [f"lining {reading.lining}"] if reading.lining else []
    said += [f"application {reading.application}"] if reading.application else []
    note = f"{quoted(text)} is read as {'; '.join(said)}."
    for words, *_, size in details:
        if size and not size.sdr and not reading.diameter:
            lacks = "no SDR beside it" if size.is_outside else "no unit"
            note += f" {quoted(' '.join(words))} has {lacks}, so it is not taken as the diameter."
    others = (" ".join(d.words) for d in details if not (d.size or d.lining or d.application))
    if unused := [words for words in others if words != "pipe"]:
        note += f" The figure does not depend on {listed(list(map(quoted, unused)))}."
    return note
