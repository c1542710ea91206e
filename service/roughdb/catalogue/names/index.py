"""Finding materials by the names that people type."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cached_property, lru_cache

from roughdb.catalogue.records import Material

_SPELLINGS = {
    "aluminium": "aluminum",
    "fibre": "fiber",
    "grey": "gray",
    "kerb": "curb",
    "polythene": "polyethylene",
    "trowelled": "troweled",
    "ploughed": "plowed",
    "pipes": "pipe",
}
_WORD = re.compile(r"\d+(?:[./]\d+)?|[^\W\d_]+|[<>]")
_LONGEST_CODE = 4  # letters
_NOISE = frozenset({"a", "and", "in", "of", "or", "the", "with"})


@lru_cache(maxsize=4096)
def words(name: str) -> tuple[str, ...]:
    """A name's words, free of letter case, punctuation and British spelling.

    >>> words('CMP 2⅔" × ½"') == words("cmp 2-2/3x1/2")
    True
    """
    spaced = re.sub("([¼-¾⅐-⅞])", r" \1", name)
    plain = unicodedata.normalize("NFKC", spaced).casefold().replace("⁄", "/").replace("×", " x ")
    return tuple(
        _SPELLINGS.get(word, word).replace("ised", "ized") for word in _WORD.findall(plain)
    )


def name_key(name: str) -> str:
    """Two names with one key are the same name."""
    return " ".join(words(name))


class NameIndex:
    def __init__(self, materials: Mapping[str, Material]) -> None:
        self.materials = materials
        self._meanings: dict[str, list[Material]] = {}
        for material in materials.values():
            for key in {name_key(name) for name in names_of(material)}:
                self._meanings.setdefault(key, []).append(material)
        for material in materials.values():  # an id typed loosely gives way to any name
            self._meanings.setdefault(name_key(material.id), [material])

    def meanings(self, name: str) -> list[Material]:
        """Every material that goes by exactly this name."""
        if material := self.materials.get(name.casefold()):
            return [material]
        return self._meanings.get(name_key(name), [])

    def line_of(self, material: Material) -> list[Material]:
        """The material and its ancestors. An import's tree is unchecked, and may have a cycle."""
        line = [material]
        while (above := self.materials.get(line[-1].parent or "")) and above not in line:
            line.append(above)
        return line

    @cached_property
    def _vocabulary(self) -> dict[str, dict[str, float]]:
        """Each word, and its weight for each material: most in a name, least in an ancestor's."""
        vocabulary: dict[str, dict[str, float]] = {}
        for material in self.materials.values():
            texts = [(name, 1.0) for name in (material.id, *names_of(material))]
            texts.append((material.description or "", 0.7))
            texts += [(above.name, 0.6) for above in self.line_of(material)[1:]]
            for text, weight in texts:
                for word in words(text):
                    weights = vocabulary.setdefault(word, {})
                    weights[material.id] = max(weight, weights.get(material.id, 0))
        return vocabulary

    def search(self, text: str, *, every_word: bool = True) -> list[Material]:
        """Materials that match the words of `text`, forgiving typos; the best first."""
        from rapidfuzz import fuzz  # loaded late: an exact name needs no search

        wanted = [word for word in dict.fromkeys(words(text)) if word not in _NOISE]
        matches = [self._matches(word) for word in wanted]
        found = set[str]().union(*matches)
        if every_word:
            found = found.intersection(*matches)
        exact = {material.id for material in self.meanings(text)}
        key = name_key(text)

        def rank(id: str) -> tuple[bool, float, float, str]:
            material = self.materials[id]
            likeness = max(fuzz.ratio(key, name_key(name)) for name in names_of(material))
            score = sum(match.get(id, 0) for match in matches)
            return id not in exact, -round(score, 2), -likeness - 10 * material.common, id

        return [self.materials[id] for id in sorted(found | exact, key=rank)]

    def suggestions(self, text: str, most: int = 5) -> list[Material]:
        """What a name that is not known may mean. Nothing is better than something unrelated."""
        key = name_key(text)
        if len(key) <= _LONGEST_CODE:
            return self._like_code(key)[:most]
        if found := self.search(text):
            return found[:most]
        matches = [self._matches(word) for word in set(key.split()) - _NOISE]
        partly = self.search(text, every_word=False)
        return [m for m in partly if 2 * sum(m.id in each for each in matches) >= len(matches)][
            :most
        ]

    def _like_code(self, code: str) -> list[Material]:
        """Those with a name that is one keystroke away. Two letters are that near to anything."""
        from rapidfuzz.distance import OSA

        near = (key for key in self._meanings if len(key) > 2 and OSA.distance(key, code) == 1)
        found = [material for key in near for material in self._meanings[key]] if code[2:] else []
        return sorted(dict.fromkeys(found), key=lambda material: not material.common)

    def _matches(self, typed: str) -> dict[str, float]:
        from rapidfuzz import process
        from rapidfuzz.distance import OSA

        close = {typed: 1.0} if typed in self._vocabulary else {}
        if typed.isalpha() and len(typed) > 2:
            stem = re.sub("(?<=...[^s])(s|y|ed)$", "", typed)
            close = {word: 0.9 for word in self._vocabulary if word.startswith(stem)} | close
        if typed.isalpha() and len(typed) > 2 and not close:
            typos = 1 if len(typed) < 8 else 2
            near = process.extract(
                typed, list(self._vocabulary), scorer=OSA.distance, score_cutoff=typos, limit=None
            )
            close = {word: 0.9 - 0.1 * distance for word, distance, _ in near}
        scores: dict[str, float] = {}
        for word, closeness in close.items():
            for id, weight in self._vocabulary[word].items():
                scores[id] = max(closeness * weight, scores.get(id, 0))
        return scores


def names_of(material: Material) -> list[str]:
    return [material.name, *material.aliases, *material.ambiguous_names]
