"""Auditing or rewriting an uploaded network model."""

from typing import Any

from roughdb.api.framework.replies import CSV, JSON
from roughdb.audit import grouping
from roughdb.audit.applying import apply_materials
from roughdb.audit.auditing import audit_model
from roughdb.audit.options import ModelOptions
from roughdb.audit.tables import changes_csv, findings_csv
from roughdb.schema.answers import answer_to_plain_data, encode_json
from roughdb.schema.requests import read_request
from roughdb.web.uploads.posted import BYTES, Download, PostedForm, UploadOutcome
from roughdb.web.uploads.spreadsheets import run_spreadsheet

MODEL_TASKS = {"audit": "Audit its roughness", "apply": "Rewrite a copy"}


def run_model_or_spreadsheet(form: PostedForm) -> UploadOutcome:
    return _run_model(form) if form.fields.get("task") in MODEL_TASKS else run_spreadsheet(form)


def _run_model(form: PostedForm) -> UploadOutcome:
    (path, content), table = form.required_file("model"), form.file("materials")
    stem, options = path.stem, read_request(ModelOptions, form.options)
    inputs = form.catalogue, content, table and table.content, options
    saved = form.file("mapping")
    register: dict[str, Any] = {
        "materials_name": (table and table.filename) or "",
        "mapping": saved and saved.content,
    }
    if form.fields["task"] == "audit":
        audit = audit_model(*inputs, **register)
        data = answer_to_plain_data(audit, audit.model_units, audit.revision)
        files = [
            Download("findings as CSV", f"{stem}-findings.csv", CSV, findings_csv(data).encode()),
            Download("findings as JSON", f"{stem}-findings.json", JSON, encode_json(data)),
        ]
        groups = grouping.group_faults(audit.findings)
        return UploadOutcome(form.fields, files, {"audit": audit, "groups": groups})
    model, report = apply_materials(*inputs, **register)
    data = answer_to_plain_data(report, report.model_units, report.revision)
    files = [
        Download("the rewritten model", f"{stem}-roughdb.inp", BYTES, model),
        Download("changes as CSV", f"{stem}-changes.csv", CSV, changes_csv(data).encode()),
    ]
    shown = {
        "applied": report,
        "changes": grouping.group_changes(report.changes),
        "cautions": grouping.distinct_warnings(report.changes),
        "groups": grouping.group_faults(report.unmatched),
    }
    return UploadOutcome(form.fields, files, shown)
