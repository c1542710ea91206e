"""The columns of the seed format, which reading and writing share."""

import re

from roughdb.catalogue.records import COLLECTIONS, Coefficient, Part, Size
from roughdb.catalogue.records.base import nested_models
from roughdb.catalogue.records.figures import FIGURES

LIST_SEPARATOR = "|"
# Nested records have files of their own, named for their field: {"sizes": "size-series"}.
OWNERS = {field: name for name, model in COLLECTIONS.items() for field in nested_models(model)}
MODELS: dict[str, type[Part]] = {
    **COLLECTIONS,
    **{field: nested_models(COLLECTIONS[name])[field] for field, name in OWNERS.items()},
}


def collection_of(file: str) -> str | None:
    """The collection that a file's name starts with.

    >>> collection_of("dd10/Test_Programs.iowa.csv"), collection_of("sources (1).csv")
    ('test-programs', 'sources')
    """
    name = re.sub("[_ ]", "-", file.rpartition("/")[2].lower())
    return next((known for known in MODELS if re.match(f"{known}(?![a-z])", name)), None)


def unit_columns(model: type[Part]) -> dict[str, tuple[str, ...]]:
    """Each column that holds a unit, and the fields that are written in it."""
    if model is Size:
        return {
            "size_unit": ("diameter", "width", "height", "nominal", "outside_diameter"),
            "area_unit": ("area",),
            "radius_unit": ("hydraulic_radius",),
        }
    diameters = ("diameter", "diameter_min", "diameter_max")
    columns = {
        "diameter_unit": tuple(name for name in diameters if name in model.model_fields),
        "value_unit": (*FIGURES, "std_dev") if model is Coefficient else (),
    }
    return {column: fields for column, fields in columns.items() if fields}


def columns(model: type[Part]) -> list[str]:
    """Every column that a file of this model may have, in the order that export writes."""
    elsewhere = {*model.derived, *nested_models(model)}
    names = [name for name in model.model_fields if name not in elsewhere]
    for column, fields in unit_columns(model).items():
        if column not in names:
            names.insert(max(names.index(field) for field in fields) + 1, column)
    return [model.owner_column, *names] if model.owner_column else names


# The CSV layer puts an apostrophe before text that looks like a formula, and takes it off again.
# Text that really starts that way needs one more, or it would lose its own.
def guarded(text: str) -> str:
    return f"'{text}" if re.match(r"'+\s*[=+\-@]", text) else text


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("''") and guarded(cell) != cell else cell
