"""A calculation's fields in the order that an engineer thinks of them, the rare ones set aside."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from pydantic import BaseModel

from roughdb.calculations.registry import Calculation
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem
from roughdb.schema.fields import field_facts
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import BASE_UNITS, System
from roughdb.web.forms.controls import Control, Form
from roughdb.web.request import SETTINGS

_USUAL_ROUGHNESS = (
    *("material", "application", "age", "attack", "n", "c", "roughness_height"),
    *("friction_factor", "kutter_n", "chezy", "strickler"),
)
_RARE_ROUGHNESS = RoughnessFields.model_fields.keys() - {"material", "application"}


class FormLayout(NamedTuple):
    groups: dict[str, list[Control]]
    folded: list[Control]
    has_quantities: bool


def foreign_fields(calculation: Calculation[Any, Any], typed: Mapping[str, str]) -> set[str]:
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
    foreign = foreign_fields(calculation, typed)
    usual = {name for example in calculation.examples for name in example}
    groups: dict[str, list[Control]] = {
        name: [] for name in ("Section", "Given", "Roughness", "Other pipe")
    }
    folded = []
    for name, control in form.controls(calculation.request).items():
        if name in SETTINGS or name == "kind":
            continue
        control.shapes = tuple(s for s, names in calculation.shape_fields.items() if name in names)
        control.hidden = name in foreign
        is_rare = name in calculation.advanced or name.removeprefix("to_") in _RARE_ROUGHNESS
        if is_rare and name not in usual:
            folded.append(control)
        else:
            groups[_group_of(control)].append(control)
    groups["Roughness"].sort(key=lambda control: control.name != "material")
    groups["Other pipe"].sort(key=lambda control: control.name != "to_material")
    model: type[BaseModel] = calculation.request
    has_quantities = any(f.dimension in BASE_UNITS[system] for f in field_facts(model).values())
    return FormLayout(groups, folded, has_quantities)


def _group_of(control: Control) -> str:
    if control.name in _USUAL_ROUGHNESS or control.widget == "rows":
        return "Roughness"
    if control.name == "shape" or control.shapes:
        return "Section"
    return "Other pipe" if control.name.startswith("to_") else "Given"
