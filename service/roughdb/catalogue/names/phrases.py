"""The phrases that a name may be made of, and the ways to cut a name into them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from roughdb.catalogue.names.index import NameIndex, names_of, words
from roughdb.catalogue.names.sizes import NamedSize, read_size
from roughdb.catalogue.records import NameTerm
from roughdb.catalogue.vocabulary import Application, Lining

Words = tuple[str, ...]

PIPES = "pipes"  # the root of the materials that have a diameter
_INITIALS = re.compile(r"(?<![^\W\d_])[^\W\d_](?:(?:\. ?|_)[^\W\d_](?![^\W\d_]))+")
_INCH_MARK = re.compile(r"(?<=[\d¼-¾⅐-⅞]) ?(?:[\"”″]|'')")
_FOOT_MARK = re.compile(r"(?<=\d) ?['’′]")
_NUMBER = re.compile(r"\d.*|i{1,3}|iv|vi?")
_LINKING_WORDS = frozenset({"in", "of", "the", "w", "with"})
_LINED = ("lined", "lining", "liner", "relined")
_LONGEST_PHRASE = 10  # words
_MOST_CUTS = 40  # of one name; a real one has a handful


class Phrase(NamedTuple):
    """Some of a name's words, and what they say."""

    words: Words
    is_name: bool = False
    materials: frozenset[str] = frozenset()  # that a name means, or a detail fits; none for any
    rival: str | None = None
    lining: Lining | None = None
    application: Application | None = None
    size: NamedSize | None = None


def typed_words(text: str) -> Words:
    """A name's words, with initials joined and the marks for inches and feet spelled out.

    >>> typed_words('18" R.C.P.'), typed_words("V_C")
    (('18', 'in', 'rcp'), ('vc',))
    """
    joined = _INITIALS.sub(lambda initials: re.sub("[._ ]", "", initials[0]), text)
    return words(_FOOT_MARK.sub(" ft ", _INCH_MARK.sub(" in ", joined)))


class PhraseBook:
    """Every material's names, and the vocabulary's terms."""

    def __init__(self, index: NameIndex, terms: Iterable[NameTerm]) -> None:
        self._index = index
        self._spellings = {
            phrase.casefold(): words(term.means[0])
            for term in terms
            if term.role == "spelling" and term.means
            for phrase in term.phrases
        }
        self._names: dict[Words, Phrase] = {}
        self._details: dict[Words, list[Phrase]] = {}
        self._linings: dict[Words, Lining] = {}
        for term in terms:
            self._add(term)
        # Last, so that a curator's own material takes a name from the vocabulary.
        meanings: dict[Words, set[str]] = {}
        for material in index.materials.values():
            for name in names_of(material):
                meanings.setdefault(self._key(typed_words(name)), set()).add(material.id)
        for key, ids in meanings.items():
            if key not in self._names or self._names[key].materials != ids:
                self._names[key] = Phrase((), True, frozenset(ids))
        self._known_words = {word for key in (*self._names, *self._details) for word in key}

    def _add(self, term: NameTerm) -> None:
        materials = self._ids(term.means)
        if term.means and not materials:
            return  # a curator has removed what it meant
        rival = min(self._ids([term.rival] if term.rival else []), default=None)
        phrase = Phrase((), term.role == "name", materials, rival, term.lining, term.application)
        for text in term.phrases:
            key = self._key(typed_words(text.replace("#", " 0 ")), any_number="#" in text)
            if term.role == "name" and materials:
                self._names[key] = phrase
            elif term.role == "detail":
                self._details.setdefault(key, []).append(phrase)
            elif term.role == "lining" and term.lining:
                self._linings[key] = term.lining

    def _ids(self, names: Iterable[str]) -> frozenset[str]:
        return frozenset(material.id for name in names for material in self._index.meanings(name))

    def _key(self, typed: Sequence[str], any_number: bool = False) -> Words:
        """Word order counts only where it can change the meaning: "100 PE" is not "PE 100"."""
        plain = [word for each in typed for word in self._spellings.get(each, (each,))]
        plain = [word for word in plain if word not in _LINKING_WORDS]
        if any_number:
            plain = ["#" if _NUMBER.fullmatch(word) else word for word in plain]
        in_order = any(word[0] in "#0123456789" or word in _LINED for word in plain)
        return tuple(plain if in_order else sorted(plain))

    def singular(self, typed: Words) -> Words:
        """Without plurals. Two letters and an s are more likely another code: STS is not ST."""

        def stem(word: str) -> str:
            stems = (word.removesuffix("s"), word.removesuffix("es"))
            known = (each for each in stems if each in self._known_words or each in self._spellings)
            return next((each for each in known if len(each) > 2), word)

        return tuple(map(stem, typed))

    def name(self, typed: Words) -> Phrase | None:
        found = self._names.get(self._key(typed)) or self._names.get(self._key(typed, True))
        if not found:
            return None
        ratio = read_size(typed[typed.index("sdr") :][:2]) if "sdr" in typed else None
        return found._replace(words=typed, size=ratio)  # "SDR 35" is a name for PVC, too

    def lining(self, typed: Words) -> Lining | None:
        """The lining that these words name, with or without "lined"."""
        named = self._key([word for word in typed if word not in _LINED])
        return self._linings.get(named) if named or not typed else "unknown"

    def phrases(self, typed: Words) -> Iterator[Phrase]:
        """Each thing that exactly these words can say."""
        if name := self.name(typed):
            yield name
        details = self._details.get(self._key(typed)) or self._details.get(self._key(typed, True))
        size = read_size(typed)
        # A ratio is only ever a detail, because the vocabulary says which pipes have one.
        ratio = size if size and size.sdr is not None else None
        yield from (detail._replace(words=typed, size=ratio) for detail in details or ())
        if size and not ratio:
            yield Phrase(typed, materials=frozenset({PIPES}), size=size)
        says_lined = typed[-1] in _LINED or typed[0] in _LINED
        if says_lined and (lining := self.lining(typed)) not in (None, "unknown"):
            yield Phrase(typed, materials=frozenset({PIPES}), lining=lining)

    def cuts(self, typed: Words) -> list[tuple[Phrase, ...]]:
        """The ways to cut the words into phrases with none left over, the fewest phrases first."""
        tails: dict[int, list[tuple[Phrase, ...]]] = {len(typed): [()]}
        for start in reversed(range(len(typed))):
            found = [
                (phrase, *tail)
                for end in range(min(start + _LONGEST_PHRASE, len(typed)), start, -1)
                if tails[end] and not (end == start + 1 and self._parts_a_name(typed, start))
                for phrase in self.phrases(typed[start:end])
                for tail in tails[end]
            ]
            tails[start] = sorted(found, key=len)[:_MOST_CUTS]
        return tails[0]

    def _parts_a_name(self, typed: Words, at: int) -> bool:
        """A standard keeps its number: "PVC C900" is not PVC-C of 900 mm."""
        return (
            at > 0 and typed[at][0].isdigit() and self._key(typed[at - 1 : at + 1]) in self._names
        )
