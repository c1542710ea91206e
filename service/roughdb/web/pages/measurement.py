"""Saving a measurement as a field figure, with its test program and source, in one revision."""

from collections.abc import Mapping
from datetime import date
from itertools import count
from typing import Any

from litestar import Controller
from litestar.types import ASGIApp

from roughdb.catalogue.names.index import words
from roughdb.catalogue.records import Coefficient, Source, TestProgram
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import FieldError, Problem
from roughdb.store.curation.curator import Curator
from roughdb.web.forms.controls import Control, Form
from roughdb.web.guards import require_curator
from roughdb.web.rendering import form_route, page, redirect
from roughdb.web.request import PageRequest

# The form's fields, by the record that each goes into.
_FIGURE = (
    "material",
    "kind",
    "value",
    "min",
    "max",
    "age",
    "application",
    "flow_condition",
    "remarks",
)
_PROGRAM = ("name", "year_end", "conditions", "findings")
_SOURCE = ("publisher", "interest")
_LONGEST_ID = 80


class MeasurementPages(Controller):
    guards = (require_curator,)

    @form_route("/curator/measurement")
    def measurement(self, request: PageRequest) -> ASGIApp:
        """The address holds the result, as a calculation's page links to it."""
        typed, problem = {"year_end": str(date.today().year), **request.parameters}, None
        if request.posted:
            typed, curator = dict(request.fields), Curator(request.store, request.curator.name)
            try:
                saved = curator.create_together(_records(request.catalogue, typed))
                return redirect(request.address(f"/revisions/{saved.revision}"))
            except Problem as refusal:
                problem = refusal
        groups = _controls(Form(request.catalogue, typed, problem))
        return page(request, "measurement", groups=groups, problem=problem)


def _records(catalogue: Catalogue, typed: Mapping[str, str]) -> dict[str, Any]:
    """The source unless one was chosen, the test program, and the figure."""
    needed = ["material", "value", "name", "reason", *(() if "source" in typed else _SOURCE)]
    if missing := [FieldError(name, "This is needed.") for name in needed if name not in typed]:
        raise Problem("invalid_input", "Fill in the fields marked below.", errors=missing)
    name = typed["name"].strip()
    if any(name == program.name for program in catalogue.test_programs.values()):
        detail = "A test program has this name already. If this is another test, name it apart."
        raise Problem("already_exists", detail, status=409, field="name")
    id = _free_id(catalogue, name)
    change = {"id": id, "reason": typed["reason"], "confirm": "confirm" in typed}
    cited = {"source": typed.get("source", id), "locator": name}

    def given(names: tuple[str, ...]) -> dict[str, Any]:
        return change | {field: typed[field] for field in names if field in typed}

    source = {"title": name, "short_name": typed.get("publisher"), "year": typed.get("year_end")}
    sizes = dict.fromkeys(("diameter_min", "diameter_max"), typed.get("diameter"))
    measured = {"basis": "field", "evidence": "original", "test_program": id}
    return ({} if "source" in typed else {"sources": given(_SOURCE) | source}) | {
        "test-programs": given(_PROGRAM) | cited | {"materials": [typed["material"]]},
        "coefficients": given(_FIGURE) | cited | sizes | measured,
    }


def _free_id(catalogue: Catalogue, name: str) -> str:
    plain = ("".join(filter(str.isalnum, word)) for word in words(name) if word.isascii())
    stem = "-".join(filter(None, plain))[:_LONGEST_ID] or "field-test"
    ids = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
    return next(id for id in ids if not any(id in held for held in catalogue.records.values()))


def _controls(form: Form) -> dict[str, list[Control]]:
    figure, program = form.controls(Coefficient), form.controls(TestProgram)
    source = form.controls(Source)

    def own(name: str, label: str, hint: str, error_of: str) -> Control:
        return Control(
            name, label, hint, value=form.typed.get(name, ""), error=form.error(error_of)
        )

    for control in (figure["remarks"], program["conditions"], program["findings"]):
        control.widget = "textarea"
    figure["material"].error = form.error("material") or form.error("materials")
    figure["value"].hint = "As it was worked out."
    figure["min"].hint, figure["max"].hint = "The low end of its uncertainty.", "The high end."
    program["name"].hint = "Which test it was: Elm Street main, May 2026."
    program["year_end"].label, program["year_end"].hint = "Year", "Of the test."
    program["source"].options[0] = ("", "A new source, described here")
    program["source"].hint, program["source"].required = (
        "Such as your earlier tests' source.",
        False,
    )
    source["publisher"].label, source["publisher"].hint = "Who measured it", "For a new source."
    diameter = own("diameter", "Diameter", "With its unit; empty for a channel.", "diameter_min")
    reason = own("reason", "Reason for the change", "It is kept with the revision.", "reason")
    reason.required = True
    return {
        "The figure": [*(figure[name] for name in _FIGURE[:-1]), diameter, figure["remarks"]],
        "Its test program": [program[name] for name in _PROGRAM],
        "Its source": [program["source"], *(source[name] for name in _SOURCE), reason],
    }
