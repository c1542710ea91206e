"""What a field is called where a person reads it."""

import re
from typing import Any

from roughdb.calculations.registry import Calculation
from roughdb.catalogue.kinds import KINDS
from roughdb.catalogue.vocabulary import Evidence

# For fields that several calculations or records share. A calculation may declare its own.
_LABELS = {name: facts.name for kind, facts in KINDS.items() for name in (kind, facts.field)} | {
    "to_n": "Other pipe's n",
    "n_min": "Lowest n",
    "n_max": "Highest n",
    "source_name": "Source",
    "froude": "Froude number",
    "reynolds": "Reynolds number",
    "url": "URL",
    "std_dev": "Standard deviation",
    "self_cleansing": "Self-cleansing",
}
EVIDENCE: dict[Evidence, str] = {
    "original": "read in the original",
    "two_copies": "two copies agree",
    "one_copy": "read in one copy",
}


def label(field: str, calculation: Calculation[Any, Any] | None = None) -> str:
    """
    >>> label("to_material"), label("min_velocity"), label("hazen_williams_c")
    ("Other pipe's material", 'Minimum velocity', 'Hazen-Williams C')
    """
    if calculation and field in calculation.labels:
        return calculation.labels[field]
    if field not in _LABELS and field.startswith("to_"):
        return f"Other pipe's {label(field[3:]).lower()}"
    text = _LABELS.get(field) or re.sub(r"\b(min|max) ", r"\1imum ", re.sub("[-_]", " ", field))
    return text if text.startswith("n ") else text[:1].upper() + text[1:]


def column_heading(column: str) -> str:
    """
    >>> column_heading("top_width (m)"), column_heading("n 0.012")
    ('Top width (m)', 'n 0.012')
    """
    named = re.fullmatch(r"([a-z_]{2,})( \(.*\))?", column)
    return label(named[1]) + (named[2] or "") if named else column
