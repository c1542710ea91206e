"""A register's mapping as the rows of a form, and the corrections that such a form sends.

A control holds only what the person changed. The rest is worked out afresh each time, so that a
unit follows when its column is changed.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from roughdb.catalogue.snapshot import grouped
from roughdb.register.mapping import (
    OPEN,
    Corrections,
    MappingEntry,
    MappingSection,
    RegisterMapping,
    read_corrections,
)
from roughdb.web.forms.controls import Control

PREFIX = "map."
CARRIED = f"{PREFIX}carried"  # the corrections that have no row, as JSON
_NONE = "(none)"  # an empty field would not be sent
_MOST_IN_SECTION = 120  # a form may have only a thousand fields in all


class MappingForm(NamedTuple):
    sections: dict[MappingSection, list[tuple[MappingEntry, Control]]]
    without_rows: int
    carried: str


def corrections_in(fields: Mapping[str, str], saved: bytes | None) -> Corrections:
    """Those of a saved mapping if one was chosen, and over them the form's own."""
    earlier = saved or fields.get(CARRIED, "").encode()
    corrections = {name: dict(part) for name, part in read_corrections(earlier).items()}
    for name, text in fields.items():
        if name.startswith(PREFIX) and name != CARRIED:
            section, _, key = name.removeprefix(PREFIX).partition(".")
            with suppress(ValueError):
                value = "" if text == _NONE else text.strip()
                corrections.setdefault(section, {})[bytes.fromhex(key).decode()] = value
    return corrections


def mapping_form(mapping: RegisterMapping, corrections: Corrections) -> MappingForm:
    carried = {name: dict(part) for name, part in corrections.items()}
    sections = {}
    for section, entries in grouped(mapping.entries, lambda entry: entry.section).items():
        shown = sorted(entries, key=lambda entry: entry.confidence != "asked")[:_MOST_IN_SECTION]
        own = carried.get(section, {})
        sections[section] = [(entry, _control(entry, own.pop(entry.key, OPEN))) for entry in shown]
    without_rows = len(mapping.entries) - sum(map(len, sections.values()))
    return MappingForm(sections, without_rows, json.dumps(carried))


def _control(entry: MappingEntry, corrected: str) -> Control:
    # A code may hold quotes and line breaks, which browsers rewrite in a field's name.
    name = f"{PREFIX}{entry.section}.{entry.key.encode().hex()}"
    control = Control(name, f"{entry.section}: {entry.key}")
    control.value = "" if corrected == OPEN else corrected or _NONE
    control.is_material = (entry.section, entry.key) == ("defaults", "material")
    control.is_material |= entry.section == "materials"
    if entry.choices and not control.is_material:
        choices = dict.fromkeys([*entry.choices, _NONE, control.value])
        unchanged = "Choose…" if entry.confidence == "asked" else "As found"
        control.widget = "select"
        control.options = [("", unchanged), *((text, text) for text in choices if text)]
    return control
