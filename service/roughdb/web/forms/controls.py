"""A model's fields as the controls of a form, holding what was typed and what is wrong with it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Literal

from pydantic import BaseModel

from roughdb.calculations.registry import Calculation
from roughdb.catalogue.links import links_of
from roughdb.catalogue.records import Part
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem
from roughdb.reports.display import is_small
from roughdb.reports.labels import label
from roughdb.schema.fields import FieldFacts, field_facts
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import BASE_UNITS, System
from roughdb.web import wording
from roughdb.web.forms.text import as_data, has_rows

Options = list[tuple[str, str]]  # value, and what is shown for it

# A request's fields that name a record, by their last word. A record's own are in its links.
_PICKED_FROM = {
    "material": "materials",
    "source": "sources",
    "policy": "policies",
    "series": "size-series",
    "jurisdiction": "jurisdictions",
    "list": "code-lists",
}
_PLACEHOLDERS: dict[str | None, dict[System, str]] = {
    "length": {"us": "ft, or add a unit", "si": "m, or add a unit"},
    "flow": {"us": "cfs, or add a unit", "si": "m³/s, or add a unit"},
    "velocity": {"us": "ft/s", "si": "m/s"},
    "head": {"us": "ft, or add psi", "si": "m, or add kPa"},
    "pressure": {"us": "psi, or add a unit", "si": "kPa, or add a unit"},
    "temperature": {"us": "°F", "si": "°C"},
    "slope": {"us": "ft/ft or %", "si": "m/m or %"},
    "age": {"us": "years", "si": "years"},
}
_SPARE_ROWS = 2
_RARE_IN_ROWS = {*RoughnessFields.model_fields, "label"} - {"material"}


@dataclass
class Control:
    name: str
    label: str
    hint: str = ""
    widget: Literal["text", "select", "textarea", "checkbox", "file", "rows"] = "text"
    value: str = ""
    required: bool = False
    placeholder: str = ""
    options: Options = field(default_factory=list)  # a select's choices, or a text's suggestions
    is_material: bool = False
    rows: list[list["Control"]] = field(default_factory=list)
    error: str | None = None
    shapes: tuple[str, ...] = ()  # the only shapes that have this field
    hidden: bool = False
    read_once: bool = False  # a file whose content the next form holds, and so must not send again

    @property
    def in_use(self) -> bool:
        inner = (control for row in self.rows for control in row)
        return bool(self.value or self.error) or any(control.in_use for control in inner)


@dataclass
class Form:
    catalogue: Catalogue
    typed: Mapping[str, str]
    problem: Problem | None = None
    system: System | None = None  # of bare numbers; without one, they are refused
    calculation: Calculation[Any, Any] | None = None

    def controls(self, model: type[BaseModel]) -> dict[str, Control]:
        facts = field_facts(model)
        return {name: self.control(name, model, facts[name]) for name in facts}

    def control(self, name: str, model: type[BaseModel], facts: FieldFacts) -> Control:
        collection = _collection_named_by(model, facts)
        control = Control(
            name,
            label(facts.name, self.calculation),
            facts.description.replace("`", "").replace("null", "empty"),
            value=self.typed.get(name, ""),
            required=facts.required,
            error=self.error(name),
            is_material=collection == "materials",
        )
        if has_rows(facts) and not control.value:
            control.widget, control.rows = "rows", self._rows(name, facts.item_type)
        elif facts.item_type is bool:
            control.widget = "checkbox"
        elif (options := self._options(facts, collection)) is not None:
            if collection == "jurisdictions":
                control.hint = control.hint.replace(", by id or name (us-va)", "")
                with suppress(Problem):  # an address may give its name
                    control.value = self.catalogue.find_jurisdiction(control.value).id
            if control.value and control.value not in dict(options):
                options.append((control.value, control.value))
            control.widget, control.options = "select", options
        elif facts.name == "points":
            control.widget = "textarea"
            control.hint = "The ground from left to right: one station and elevation a line."
        else:
            self._describe_text(control, facts)
        return control

    def file(self, name: str, label: str, hint: str, required: bool = True) -> Control:
        return Control(name, label, hint, "file", required=required, error=self.error(name))

    def _describe_text(self, control: Control, facts: FieldFacts) -> None:
        if self.calculation:  # a field may take the name of a factor in the group named after it
            classes = self.catalogue.factor_group(f"{self.calculation.name}-{facts.name}")
            control.options = [(factor.name, factor.label or factor.name) for factor in classes]
        if facts.default and not facts.is_list:
            control.placeholder = str(facts.default)
        elif self.system and facts.name == "diameter":  # rarely meant in feet or metres
            control.placeholder = "as 24 in" if self.system == "us" else "as 600 mm"
        elif self.system and facts.dimension == "length" and is_small(facts.name):
            control.placeholder = "with in or mm"
        elif self.system and facts.dimension in _PLACEHOLDERS:
            control.placeholder = _PLACEHOLDERS[facts.dimension][self.system]
        elif facts.dimension in BASE_UNITS["si"]:
            control.placeholder = "with its unit"
        if facts.is_list and self.system:
            control.hint += " Separate them with semicolons."

    def _options(self, facts: FieldFacts, collection: str | None) -> Options | None:
        if facts.choices:
            options = [(word, wording.choice(word)) for word in facts.choices]
            options.sort(key=lambda option: option[0] != facts.default)
        elif collection == "jurisdictions":
            return wording.place_options(self.catalogue)
        elif collection and collection not in ("materials", "coefficients"):  # too many to list
            records = self.catalogue.records[collection].values()
            options = sorted(((r.id, wording.title(r)) for r in records), key=lambda o: o[1])
        else:
            return None
        return options if facts.choices and facts.default else [("", "–"), *options]

    def _rows(self, name: str, model: type[BaseModel]) -> list[list[Control]]:
        filled = as_data(self.typed).get(name, [])
        columns = [
            facts
            for facts in field_facts(model).values()
            if facts.name not in _RARE_IN_ROWS
            or not self.calculation
            or any(facts.name in row for row in filled)
        ]
        # A choice's default would make a spare row look used.
        spare = [facts._replace(default=None) if facts.choices else facts for facts in columns]
        return [
            [self.control(f"{name}.{index}.{facts.name}", model, facts) for facts in row]
            for index, row in enumerate([columns] * len(filled) + [spare] * _SPARE_ROWS)
        ]

    def error(self, name: str) -> str | None:
        """What is wrong with a field, or with an item of it that has no control of its own."""
        if not self.problem:
            return None
        messages = dict.fromkeys(
            wording.BRIEF_REFUSALS.get(self.problem.code, error.message)
            for error in self.problem.errors
            if error.field == name
            or (error.field.startswith(f"{name}.") and error.field[-1].isdigit())
        )
        return " ".join(messages) or None


def _collection_named_by(model: type[BaseModel], facts: FieldFacts) -> str | None:
    if issubclass(model, Part) and (linked := links_of(model).get(facts.name)):
        return None if facts.is_list else linked[0]
    return _PICKED_FROM.get(facts.name.rpartition("_")[2])
