"""The mapping: which column is which field and in what unit, and what each code means."""

import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any, Literal, get_args

from roughdb import limits
from roughdb.files.encodings import decode
from roughdb.problems import Problem, listed, quoted
from roughdb.schema.answers import Output
from roughdb.schema.requests import advice_on_name

MappingSection = Literal[
    "columns", "units", "materials", "linings", "shapes", "applications", "flow_types", "missing",
    "defaults",
]  # fmt: skip
Confidence = Literal["sure", "assumed", "asked"]
Corrections = Mapping[str, Mapping[str, str]]  # by section, then by key

SECTIONS: tuple[MappingSection, ...] = get_args(MappingSection)
SECTION_TITLES: dict[MappingSection, str] = {
    "columns": "The column that holds each field",
    "units": "The unit of each column's bare numbers",
    "materials": "The material that each code means",
    "linings": "The lining that each code means",
    "shapes": "The shape that each code means",
    "applications": "What each code says that the pipe carries",
    "flow_types": "Whether each code means gravity or pressure flow",
    "missing": "The values that stand for no value",
    "defaults": "What holds where a row does not say",
}
OPEN = "?"  # the value of an entry that nobody has settled

_PREAMBLE = f"""\
# How roughdb reads a register. Change any value, and give this file as the mapping.
# "" means none. "{OPEN}", or a line that is left out, is worked out from the register again.
"""


class MappingEntry(Output):
    """One decision on how to read a register."""

    section: MappingSection
    """What kind of decision it is."""
    key: str
    """The field, or the register's code, that it is about."""
    value: str
    """The heading, unit or meaning; empty for none, and ? where it is asked for."""
    confidence: Confidence
    """Whether the evidence settles it, only favours it, or leaves it for you to say."""
    evidence: str
    """Why; or, where it is asked for, the question."""
    choices: tuple[str, ...] = ()
    """The values that it can take, where they are few."""
    samples: tuple[str, ...] = ()
    """The commonest cells of its column."""


class RegisterMapping(Output):
    """How a register is read. Send it back as `mapping`, changed or not, to read another so."""

    entries: tuple[MappingEntry, ...]
    """Every decision, by section."""

    @property
    def questions(self) -> list[MappingEntry]:
        return [entry for entry in self.entries if entry.confidence == "asked"]

    def asking(self, codes: Mapping[str, tuple[str, ...]]) -> "RegisterMapping":
        """With a question for each of these material codes: which of its meanings is it?"""
        question = {"value": OPEN, "confidence": "asked"}
        entries = (
            entry.model_copy(
                update=question | {"choices": ids, "evidence": f"Is it {listed(ids)}?"}
            )
            if entry.section == "materials" and (ids := codes.get(entry.key))
            else entry
            for entry in self.entries
        )
        return RegisterMapping(entries=tuple(entries))

    def entry(self, section: MappingSection, key: str) -> MappingEntry | None:
        return next((e for e in self.entries if (e.section, e.key) == (section, key)), None)

    def value(self, section: MappingSection, key: str) -> str | None:
        return found.value if (found := self.entry(section, key)) else None


def mapping_text(mapping: RegisterMapping) -> str:
    """The mapping as TOML, with each entry's evidence in a comment."""
    lines = [_PREAMBLE]
    for section, entries in groupby(mapping.entries, lambda entry: entry.section):
        lines.append(f"[{section}]  # {SECTION_TITLES[section]}")
        for entry in entries:
            is_bare = entry.key.isascii() and entry.key.isidentifier()
            key = entry.key if is_bare else _toml_string(entry.key)
            evidence = "".join(char if char.isprintable() else " " for char in entry.evidence)
            lines.append(f"{key} = {_toml_string(entry.value)}  # {entry.confidence}: {evidence}")
        lines.append("")
    return "\n".join(lines)


def _toml_string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def read_corrections(data: bytes) -> Corrections:
    """The entries of a saved mapping: TOML, or JSON as an answer gives it.

    >>> read_corrections(b'[materials]\\n1 = "PVC"')
    {'materials': {'1': 'PVC'}}
    """
    if len(data) > limits.JSON_BODY_BYTES:
        megabytes = limits.JSON_BODY_BYTES // limits.MEGABYTE
        detail = f"The mapping is over {megabytes} MB. Is it the register itself?"
        raise Problem("too_large", detail, status=413, field="mapping")
    text = re.sub(r"\r\n?", "\n", decode(data).text)
    try:
        given = json.loads(text) if text.lstrip().startswith("{") else _toml(text)
    except (ValueError, RecursionError) as error:
        raise bad_mapping(
            f'cannot be read: {error}. Write each entry as diameter = "PIPE_SIZE", with the '
            "quotes, under a section such as [columns]"
        ) from None
    corrections: dict[str, dict[str, str]] = {}
    for section, key, value in _entries(given):
        if section not in SECTIONS:
            advice = advice_on_name(section, list(SECTIONS))
            raise bad_mapping(f"has no section {quoted(section)}. {advice}")
        corrections.setdefault(section, {})[key] = value
    return corrections


def _toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:  # a word processor may have had it
        return tomllib.loads(text.translate(str.maketrans("\xa0“”", ' ""')))


def _entries(given: dict[str, Any]) -> Iterator[tuple[str, str, str]]:
    try:
        given = given.get("mapping", given)
        if "entries" in given:
            found = [(each["section"], each["key"], each["value"]) for each in given["entries"]]
        else:
            found = [(name, *pair) for name, section in given.items() for pair in section.items()]
    except (AttributeError, KeyError, TypeError):
        raise bad_mapping("has an entry that is in no section, such as [columns]") from None
    for section, key, value in found:
        if isinstance(value, dict):
            raise bad_mapping(f"needs quotes round the key that starts {quoted(key)}")
        values = value if isinstance(value, list) else [] if value is None else [value]
        yield str(section), str(key), ", ".join(map(str, values))


def bad_mapping(predicate: str) -> Problem:
    detail = f"The mapping {predicate}{'' if predicate.endswith(('.', '?')) else '.'}"
    return Problem("invalid_mapping", detail, field="mapping")
