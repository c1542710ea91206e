"""Which field of a record points where, and which records the code itself depends on."""

from collections.abc import Iterator
from functools import cache

from roughdb.catalogue import records
from roughdb.catalogue.records import COLLECTIONS, Part
from roughdb.units.definitions import Dimension

CORRECTABLE = tuple(n for n, model in COLLECTIONS.items() if issubclass(model, records.Correctable))

# Each field that holds an id, or a list of ids, and the collections that it may point into.
_LINKS: dict[type[Part], dict[str, tuple[str, ...]]] = {
    records.Material: dict.fromkeys(
        ["parent", "default_child", "host", "ages_like"], ("materials",)
    ),
    records.Jurisdiction: {"parent": ("jurisdictions",)},
    records.Source: {"promotes": ("materials",), "jurisdiction": ("jurisdictions",)},
    records.Cited: {"source": ("sources",), "read_in": ("sources",)},
    records.TestProgram: {"materials": ("materials",)},
    records.Figure: {"material": ("materials",), "test_program": ("test-programs",)},
    records.Coefficient: {"group": ("coefficients",)},
    records.Note: {"material": ("materials",)},
    records.SizeSeries: {"materials": ("materials",), "jurisdiction": ("jurisdictions",)},
    records.Factor: {"material": ("materials",)},
    records.Erratum: {"records": CORRECTABLE},
    records.Policy: {"sources": ("sources",)},
}

# The groups of factors that are design limits, and what each measures.
LIMIT_GROUPS: dict[str, Dimension] = {
    "minimum-velocity": "velocity",
    "maximum-velocity": "velocity",
    "minimum-diameter": "length",
    "minimum-shear": "stress",
    "minimum-slope": "slope",
}
# The group and name of each application's least velocity, where no place sets one.
DEFAULT_VELOCITY_RULES = {
    "storm": ("self-cleansing", "velocity"),
    "sanitary": ("minimum-slope-basis", "velocity"),
}
# The factors that calculations read by group and name, and what each must measure.
NEEDED_FACTORS: dict[tuple[str, str], Dimension] = {
    ("design-factor", "default"): "number",
    ("hazen-williams", "velocity-exponent"): "number",
    ("hazen-williams", "velocity-limit"): "velocity",
    ("self-cleansing", "cohesive"): "number",
    ("self-cleansing", "granular"): "number",
    **dict.fromkeys(DEFAULT_VELOCITY_RULES.values(), "velocity"),
}
NEEDED_DEFAULT_SERIES = ("si", "us")  # by `default_for`


@cache
def links_of(model: type[Part]) -> dict[str, tuple[str, ...]]:
    """A model's links, inherited ones included.

    >>> links_of(records.Note)
    {'source': ('sources',), 'read_in': ('sources',), 'material': ('materials',)}
    """
    inherited = (links for base, links in _LINKS.items() if issubclass(model, base))
    return {field: targets for links in inherited for field, targets in links.items()}


def material_fields(model: type[Part]) -> list[str]:
    """The fields that point to materials, where a person may type a name in place of an id."""
    return [field for field, targets in links_of(model).items() if targets == ("materials",)]


def linked_ids(record: Part) -> Iterator[tuple[str, str, tuple[str, ...]]]:
    """The field, id and target collections of each link from a record or one nested in it."""
    for part in record.with_nested():
        for field, targets in links_of(type(part)).items():
            value = getattr(part, field)
            for id in (value,) if isinstance(value, str) else value or ():
                yield field, id, targets
