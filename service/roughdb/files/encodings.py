"""Bytes to text, remembering enough to write the text back as the same bytes."""

import codecs
import re
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from roughdb.problems import Problem

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_WIDE_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_ALPHABETS = ["cp1251", "cp1253", "cp1255", "cp1256"]
# Each two-byte code page's punctuation and everyday characters, by its standard's own levels.
_EVERYDAY = {
    "gbk": re.compile(rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]"),
    "cp949": re.compile(rb"[\xa1-\xa3\xa7\xb0-\xc8][\xa1-\xfe]"),
    "cp950": re.compile(rb"[\xa1-\xc6].", re.DOTALL),
    "cp932": re.compile(rb"[\x81-\x83\x87-\x98].", re.DOTALL),
}
_EVERYDAY_SHARE = 0.9
_ENOUGH_CHARACTERS = 16  # fewer different ones may fit a code page by chance
_SAMPLE_LINES = 2_000
_SAMPLE_BYTES = 64 * 1024


class Encoding(NamedTuple):
    name: str = "utf-8"
    mark: bytes = b""  # the byte-order mark that the file began with
    is_guess: bool = False  # the bytes are as likely to be other text in another code page

    def encode(self, text: str, errors: str = "strict") -> bytes:
        return self.mark + text.encode(self.name, errors)


class Decoded(NamedTuple):
    text: str  # without the mark; line ends are as they were
    encoding: Encoding


def decode(data: bytes) -> Decoded:
    """Read UTF-8, UTF-16, UTF-32 or a Windows code page. `encoding.encode(text)` is `data` again.

    >>> text, encoding = decode(b"Stra\\xdfe\\r\\n")
    >>> text, encoding.name, encoding.encode(text)
    ('Straße\\r\\n', 'cp1252', b'Stra\\xdfe\\r\\n')
    """
    if wide := _wide_encoding(data):
        try:
            return Decoded(data[len(wide.mark) :].decode(wide.name), wide)
        except UnicodeError as error:
            raise Problem(
                "unreadable_file",
                f"The file starts as {wide.name.upper()} text, but is cut short or damaged. "
                "Save it again as UTF-8.",
            ) from error
    mark = codecs.BOM_UTF8 if data.startswith(codecs.BOM_UTF8) else b""
    body = data[len(mark) :]
    try:
        return Decoded(body.decode("utf-8"), Encoding("utf-8", mark))
    except UnicodeError:
        names, in_doubt = _other_scripts(body)
        text, name = _decode_code_page(body, names)
        is_guess = in_doubt or name not in (names[:1] or [name])
        return Decoded(text, Encoding(name, mark, is_guess))


def _wide_encoding(data: bytes) -> Encoding | None:
    for mark, name in _WIDE_MARKS.items():
        if data.startswith(mark):
            return Encoding(name, mark)
    # Unmarked UTF-16 shows itself by a zero in every other byte.
    even, odd = data[:200:2], data[1:200:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 2 and not low.count(0):
            return Encoding(name)
    return None


def _decode_code_page(body: bytes, names: list[str]) -> tuple[str, str]:
    for name in (*names, "cp1252"):
        with suppress(UnicodeError):
            if (text := body.decode(name)).encode(name) == body:
                return text, name
    return body.decode("latin-1"), "latin-1"


def _other_scripts(body: bytes) -> tuple[list[str], bool]:
    """The non-Latin code pages that the bytes look like, best first, and whether in doubt."""
    lines = (line for line in body.splitlines() if not line.isascii())
    sample = b"\n".join(islice(lines, _SAMPLE_LINES))
    if len(sample) > _SAMPLE_BYTES:
        sample = sample[:_SAMPLE_BYTES].rstrip(bytes(range(0x40, 0x100)))  # at a whole character
    fits = {name: count for name in _EVERYDAY if (count := _everyday_characters(sample, name))}
    # Korean fits the Chinese code pages too, but Chinese does not keep to Hangul's rows for long.
    if fits.get("cp949", 0) >= _ENOUGH_CHARACTERS:
        return ["cp949"], False
    if len(fits) == 1 and max(fits.values()) >= _ENOUGH_CHARACTERS:
        return list(fits), False
    detected = _detected(sample)
    if fits:
        return list(fits), list(fits) != [detected] and list(fits) != ["cp932"]
    return [detected] if detected else [], detected in _EVERYDAY


def _everyday_characters(sample: bytes, name: str) -> int:
    """How many different characters the sample has, if it reads as everyday words; else 0."""
    try:
        words = re.findall(r"[^\0-\x7f]+", sample.decode(name))
    except UnicodeError:
        return 0
    if sum(len(word) for word in words if _is_word(word, name)) * 2 < sum(map(len, words)):
        return 0
    characters = set("".join(words))
    everyday = sum(bool(_EVERYDAY[name].fullmatch(c.encode(name, "replace"))) for c in characters)
    return len(characters) if everyday >= _EVERYDAY_SHARE * len(characters) else 0


def _is_word(text: str, name: str) -> bool:
    """A Western accent and the letter after it can make one character, but seldom more."""
    western = text.encode(name, "replace").decode("cp1252", "replace")
    return len(text) > 1 or not (western.isalpha() or western[-1].isascii())


def _detected(sample: bytes) -> str | None:
    """Detectors mistake a few Western accents for anything, so one is asked only about words."""
    words = re.findall(rb"[\x80-\xff]+", sample)
    if sum(len(word) for word in words if len(word) > 2) * 2 <= sum(map(len, words)):
        return None
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=[*_ALPHABETS, *_EVERYDAY]).best()
    return best.encoding if best else None


def line_of_stray_byte(data: bytes) -> int | None:
    """The first line that is not UTF-8, in a file whose other accents are.

    >>> line_of_stray_byte("é\\né\\n".encode() + b"\\xe9"), line_of_stray_byte(b"\\xe9")
    (3, None)
    """
    text = data.decode("utf-8", "replace")
    strays = text.count("\ufffd")
    accents = len(text) - len(text.encode("ascii", "ignore")) - strays
    return text.count("\n", 0, text.index("\ufffd")) + 1 if 0 < strays <= accents else None
