"""A calculation's fields in the order that an engineer thinks of them, the rare ones set aside."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from pydantic import BaseModel

from roughdb.calculations.inputs.bores import BORE_FIELDS
from roughdb.calculations.registry import Calculation
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem
from roughdb.reports.labels import label
from roughdb.schema.fields import field_facts
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import BASE_UNITS, System
from roughdb.web.forms.controls import Control, Form
from roughdb.web.request import SETTINGS

_ROUGHNESS = (
    *RoughnessFields.model_fields,
    *("n", "c", "roughness_height", "friction_factor", "kutter_n", "chezy", "strickler"),
)
_ALWAYS_IN_VIEW = ("material", "application", "jurisdiction")
_IN_ROUGHNESS = {"material": -1, "jurisdiction": 1}  # the first and the last
_OF_THE_WALL = ("year_laid", "age", "attack", "lining", "condition", "year")
_OF_THE_FIGURE = RoughnessFields.model_fields.keys() - {*_ALWAYS_IN_VIEW, *_OF_THE_WALL}
# The rare fields wait under these headings, until one of them is used.
_FOLDS: dict[str, Collection[str]] = {
    "True bore: SDR, outside diameter, series": BORE_FIELDS,
    "Age, lining and condition": _OF_THE_WALL,
    "Which published figure": _OF_THE_FIGURE,
}
_OTHER_FOLD = "More choices"


class FormLayout(NamedTuple):
    groups: dict[str, list[Control]]
    folds: dict[str, list[Control]]
    has_quantities: bool


def of_own_shape(calculation: Calculation[Any, Any], typed: Mapping[str, str]) -> dict[str, str]:
    foreign = _foreign_fields(calculation, typed)
    return {name: text for name, text in typed.items() if name.partition(".")[0] not in foreign}


def _foreign_fields(calculation: Calculation[Any, Any], typed: Mapping[str, str]) -> set[str]:
    """The fields that belong only to other shapes than the chosen one."""
    shapes = calculation.shape_fields
    default = calculation.request.model_fields["shape"].default if shapes else ""
    own = shapes.get(typed.get("shape", default).strip().lower())
    return {name for names in shapes.values() for name in names} - set(own) if own else set()


def lay_out(
    calculation: Calculation[Any, Any],
    catalogue: Catalogue,
    typed: Mapping[str, str],
    problem: Problem | None,
    system: System,
) -> FormLayout:
    form = Form(catalogue, typed, problem, system, calculation)
    foreign = _foreign_fields(calculation, typed)
    usual = {name for example in calculation.examples for name in example}
    groups: dict[str, list[Control]] = {
        name: []
        for name in (
            "Section",
            "Given",
            *calculation.groups,
            "Roughness",
            "Other pipe",
        )
    }
    folds: dict[str, list[Control]] = {name: [] for name in (*_FOLDS, _OTHER_FOLD)}
    for name, control in form.controls(calculation.request).items():
        if name in SETTINGS or name == "kind" or (name == "dr" and not control.in_use):
            continue
        if calculation.file_input and name == calculation.file_input.field:
            continue
        control.shapes = tuple(s for s, names in calculation.shape_fields.items() if name in names)
        control.hidden = name in foreign
        if name not in usual and (fold := _fold_of(name, calculation)):
            folds[fold].append(control)
        else:
            groups[_group_of(control, calculation)].append(control)
    for heading, names in calculation.groups.items():
        groups[heading].sort(key=lambda c: names.index(c.name) if c.name in names else len(names))
    if table := calculation.file_input:
        pasted = Control(table.field, "Or paste them", widget="textarea")
        pasted.hint = "With their headings, as copied from a spreadsheet."
        pasted.value, pasted.error = typed.get(table.field, ""), form.error(table.field)
        groups[label(table.field)] = [form.file("file", "File", table.description, False), pasted]
        groups["Roughness"] = groups.pop("Roughness")
    groups["Roughness"].sort(key=lambda control: _IN_ROUGHNESS.get(control.name, 0))
    groups["Other pipe"].sort(key=lambda control: control.name != "to_material")
    model: type[BaseModel] = calculation.request
    has_quantities = any(f.dimension in BASE_UNITS[system] for f in field_facts(model).values())
    return FormLayout(groups, folds, has_quantities)


def _fold_of(name: str, calculation: Calculation[Any, Any]) -> str | None:
    own = name.removeprefix("to_")
    fold = next((title for title, names in _FOLDS.items() if own in names), None)
    is_rare = name in calculation.advanced or name == "to_application"
    return fold or (_OTHER_FOLD if is_rare else None)


def _group_of(control: Control, calculation: Calculation[Any, Any]) -> str:
    for heading, names in calculation.groups.items():
        if control.name in names:
            return heading
    if control.name in _ROUGHNESS or control.widget == "rows":
        return "Roughness"
    if control.name == "shape" or control.shapes:
        return "Section"
    return "Other pipe" if control.name.startswith("to_") else "Given"
