"""Adding, editing and retiring a record of any collection.

A form names the revision that it was drawn from. That gives the ETag to edit against, and shows
which fields the curator changed, so that after a conflict only those override the other change.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from litestar import Controller
from litestar.types import ASGIApp

from roughdb import limits
from roughdb.catalogue.etags import etag
from roughdb.catalogue.records import COLLECTIONS, Erratum, Record
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem
from roughdb.schema.fields import field_facts
from roughdb.schema.requests import Request, read_request
from roughdb.store.curation.curator import Curator
from roughdb.store.revisions import history
from roughdb.web.forms.controls import Control, Form
from roughdb.web.forms.record_text import record_text, submitted
from roughdb.web.forms.text import as_data, as_text, tidied
from roughdb.web.guards import require_curator
from roughdb.web.pages.history import collection_of
from roughdb.web.rendering import form_route, page, redirect
from roughdb.web.request import PageRequest

# Not `reason`, which an erratum has as a field of its own.
_REASON = "change_reason"
# What a record says comes first, and where it comes from last.
_FIRST = ("id", "material", "kind", "basis", "label", "value", "min", "max")
_LAST = ("source", "read_in", "locator", "evidence", "remarks")
_PLACES = dict.fromkeys(_LAST, 1) | {name: at - len(_FIRST) for at, name in enumerate(_FIRST)}


@dataclass
class EditForm:
    """What is in a form, and the record that it was drawn from."""

    collection: str
    base: Catalogue
    original: Record | None
    typed: dict[str, str]

    @property
    def model(self) -> type[Record]:
        return COLLECTIONS[self.collection]

    @property
    def changed(self) -> list[str]:
        before = as_data(_first_text(self.model, self.original))
        now = as_data(self.typed)
        names = [name for name in field_facts(self.model) if now.get(name) != before.get(name)]
        return [name for name in names if not (self.original and name == "id")]

    def body(self) -> dict[str, Any]:
        data = as_data(self.typed)
        return {name: submitted(self.model, name, data) for name in self.changed}

    def rebased(self, latest: Catalogue) -> "EditForm":
        """The curator's changes over the record as it is now; if it is gone, as a new record."""
        assert self.original
        current = latest.records[self.collection].get(self.original.id)
        if current is None:
            return EditForm(self.collection, latest, None, {**self.typed, "id": self.original.id})
        mine, changed = as_data(self.typed), self.changed
        theirs = {n: text for n, text in as_data(record_text(current)).items() if n not in changed}
        merged = theirs | {name: mine[name] for name in changed if name in mine}
        return EditForm(self.collection, latest, current, as_text(merged))


class EditorPages(Controller):
    path = "/curator"
    guards = (require_curator,)

    @form_route("/add/{collection:str}")
    def add(self, request: PageRequest) -> ASGIApp:
        return _editor(request)

    @form_route("/{collection:str}/{id:str}")
    def edit(self, request: PageRequest) -> ASGIApp:
        return _editor(request)


def _first_text(model: type[Record], original: Record | None) -> dict[str, str]:
    """A new record's form starts with the boxes ticked that are true by default."""
    if original:
        return record_text(original)
    return {name: "true" for name, info in model.model_fields.items() if info.default is True}


def _draft(request: PageRequest) -> EditForm:
    collection, id, base = collection_of(request), request.path_params.get("id"), request.catalogue
    if request.posted:
        drawn_from = read_request(Request, {"revision": request.fields.get("revision", "")})
        base = request.store.catalogue(drawn_from.revision)
    original = base.record(collection, id) if id else None
    typed = _first_text(COLLECTIONS[collection], original)
    if request.posted:
        own = field_facts(COLLECTIONS[collection])
        typed = tidied(
            {n: text for n, text in request.fields.items() if n.partition(".")[0] in own}
        )
    return EditForm(collection, base, original, typed)


def _write(curator: Curator, draft: EditForm, form: Mapping[str, str]) -> int:
    """The revision that it makes."""
    if not (reason := form.get(_REASON)):
        raise Problem("invalid_input", "Say why the catalogue is being changed.", field=_REASON)
    collection, original = draft.collection, draft.original
    if original and form.get("retire"):
        return curator.delete(collection, original.id, reason, etag(original)).revision
    body = draft.body()
    if not body:
        raise Problem("unchanged", "No field was changed, so there is nothing to save.")
    body |= {_REASON if draft.model is Erratum else "reason": reason, "confirm": "confirm" in form}
    if original:
        return curator.update(collection, original.id, body, etag(original)).revision
    return curator.create(collection, body).revision


def _controls(form: Form, draft: EditForm) -> list[Control]:
    controls = []
    for name, control in form.controls(draft.model).items():
        if name in draft.model.derived or (draft.original and name == "id"):
            continue
        if control.widget == "text" and field_facts(draft.model)[name].is_list:
            control.widget, control.hint = "textarea", f"{control.hint} One a line."
        elif name in _long_texts(draft.model) or "\n" in control.value:
            control.widget = "textarea"
        controls.append(control)
    return sorted(controls, key=lambda control: _PLACES.get(control.name, 0))


@cache
def _long_texts(model: type[Record]) -> set[str]:
    return {
        name
        for name, schema in model.model_json_schema()["properties"].items()
        for option in schema.get("anyOf", [schema])
        if option.get("maxLength") == limits.TEXT_CHARACTERS
    }


def _editor(request: PageRequest) -> ASGIApp:
    draft, problem, others = _draft(request), None, None
    if request.posted:
        try:
            made = _write(Curator(request.store, request.curator.name), draft, request.fields)
            return redirect(request.address(f"/revisions/{made}"))
        except Problem as refusal:
            problem = refusal
        if draft.original and problem.status in (404, 412):
            latest, id = request.store.refresh().catalogue, draft.original.id
            entries = history.record_history(request.store, draft.collection, id, latest.revision)
            others = [entry for entry in entries if entry.revision > draft.base.revision]
            draft = draft.rebased(latest)
    form = Form(draft.base, draft.typed, problem)
    reason = Control(_REASON, "Reason for the change", "It is kept with the revision.")
    reason.value, reason.error = request.fields.get(_REASON, ""), form.error(_REASON)
    status, controls = 0 if others is None else 409, _controls(form, draft)
    content = {"draft": draft, "controls": controls, "reason": reason, "others": others}
    return page(request, "editor", status, problem=problem, **content)
