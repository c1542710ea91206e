"""Spreadsheets and models. Nothing is kept: a result's download travels inside its page."""

import base64
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from roughdb import limits
from roughdb.api.framework.operations import Upload
from roughdb.api.framework.replies import CSV, JSON, Reply
from roughdb.audit import grouping
from roughdb.audit import wording as sentences
from roughdb.audit.applying import apply_materials
from roughdb.audit.auditing import audit_model
from roughdb.audit.options import ModelOptions
from roughdb.audit.tables import changes_csv, findings_csv
from roughdb.batch.jobs import PREFIX, all_jobs, find_job
from roughdb.batch.run import BatchAnswer, BatchOptions, run_batch
from roughdb.calculations.registry import all_calculations
from roughdb.files.tables.csv_writer import csv_text
from roughdb.problems import Problem
from roughdb.reports.display import rounded_cells
from roughdb.schema.answers import answer_to_plain_data, encode_json
from roughdb.schema.requests import read_request
from roughdb.selection.request import RoughnessFields
from roughdb.web import wording
from roughdb.web.context import SETTINGS, PageContext
from roughdb.web.forms.controls import Control, Form
from roughdb.web.forms.text import as_text
from roughdb.web.rendering import download, page
from roughdb.web.unit_switch import with_units

_LARGEST_IN_PAGE = 8 * limits.MEGABYTE
_MOST_ROWS = 100
_BYTES = "application/octet-stream"
_BUTTONS = ("task", "download")


class File(NamedTuple):
    label: str
    name: str
    media_type: str
    content: bytes

    @property
    def link(self) -> str | None:
        if len(self.content) > _LARGEST_IN_PAGE:
            return None
        return f"data:{_BYTES};base64,{base64.b64encode(self.content).decode()}"


Outcome = tuple[list[File], dict[str, Any]]  # the downloads, the chief one first; what to show


def _upload(visit: PageContext, name: str) -> Upload | None:
    """A file input that was left empty arrives as a part with no name and no content."""
    part = visit.uploads.get(name)
    return part if part and any(part) else None


def _required(visit: PageContext, name: str) -> tuple[str, bytes]:
    if not (part := _upload(visit, name)):
        raise Problem("invalid_input", "No file was chosen. Choose one.", field=name)
    return PurePosixPath(part.filename or name).stem, part.content


def _options(visit: PageContext) -> dict[str, Any]:
    typed = {name: text for name, text in visit.form.items() if name not in _BUTTONS}
    return {**typed, "revision": visit.catalogue.revision}


def _batch(visit: PageContext) -> Outcome:
    (stem, content), options = _required(visit, "file"), _options(visit)
    name = options.pop("calculation", "select")
    answer = run_batch(name, content, options, visit.store.catalogue, in_typed_system=True)
    file = File("the results", f"{stem}-results.{answer.format}", answer.media_type, answer.content)
    return [file], {"batch": answer, **_preview(answer)}


def _preview(answer: BatchAnswer) -> dict[str, Any]:
    """Warnings and errors, the last two columns, would be lost at the far end of a wide table."""
    rows = answer.preview[:_MOST_ROWS]
    columns = list(zip(*rows, strict=True))[:-2]
    filled = [at for at, cells in enumerate(columns) if any(c not in (None, "") for c in cells)]
    header = [answer.header[at] for at in filled]
    return {
        "header": [
            wording.heading(text.removeprefix(PREFIX)) if text.startswith(PREFIX) else text
            for text in header
        ],
        "given": sum(not text.startswith(PREFIX) for text in header),
        "rows": rounded_cells(
            [["" if row[at] is None else row[at] for at in filled] for row in rows]
        ),
        "remarks": [row[-1] or row[-2] for row in rows],
    }


def _model(visit: PageContext) -> Outcome:
    (stem, content), table = _required(visit, "model"), _upload(visit, "materials")
    options = read_request(ModelOptions, _options(visit))
    inputs = visit.catalogue, content, table and table.content, options
    if visit.form["task"] == "audit":
        audit = audit_model(*inputs)
        data = answer_to_plain_data(audit, audit.model_units, audit.revision)
        files = [
            File("findings as CSV", f"{stem}-findings.csv", CSV, findings_csv(data).encode()),
            File("findings as JSON", f"{stem}-findings.json", JSON, encode_json(data)),
        ]
        return files, {"audit": audit, "groups": grouping.group_faults(audit.findings)}
    model, report = apply_materials(*inputs)
    data = answer_to_plain_data(report, report.model_units, report.revision)
    files = [
        File("the rewritten model", f"{stem}-roughdb.inp", _BYTES, model),
        File("changes as CSV", f"{stem}-changes.csv", CSV, changes_csv(data).encode()),
    ]
    return files, {
        "applied": report,
        "changes": grouping.group_changes(report.changes),
        "cautions": grouping.distinct_warnings(report.changes),
        "groups": grouping.group_faults(report.unmatched),
    }


def files(visit: PageContext) -> Reply:
    task = visit.form.get("task") if visit.posted else None
    downloads: list[File] = []
    shown: dict[str, Any] = {}
    problem = None
    if visit.posted:
        try:
            downloads, shown = _model(visit) if task in ("audit", "apply") else _batch(visit)
        except Problem as refusal:
            problem = refusal
    if downloads and visit.form.get("download"):
        return download(downloads[0].content, downloads[0].media_type, downloads[0].name)
    of_model = task in ("audit", "apply")
    used, blank = Form(visit.catalogue, visit.form, problem), Form(visit.catalogue, {})
    return page(
        visit,
        "files",
        json="/openapi.json",
        status=problem.status if problem else 200,
        problem=problem,
        downloads=downloads,
        shown=shown,
        where=grouping.where,
        sentences=sentences,
        most_rows=_MOST_ROWS,
        largest=limits.FILE_BODY_BYTES // limits.MEGABYTE,
        jobs=all_jobs(),
        batch_controls=_batch_controls(blank if of_model else used),
        model_controls=_model_controls(used if of_model else blank),
    )


def _file_control(form: Form, name: str, label: str, hint: str, required: bool = True) -> Control:
    return Control(name, label, hint, "file", required=required, error=form.error(name))


def _batch_controls(form: Form) -> dict[str, list[Control]]:
    titles = {name: one.title for name, one in all_calculations().items()}
    jobs = [(job.name, titles.get(job.name, "Choose a coefficient")) for job in all_jobs()]
    chosen = form.typed.get("calculation", "manning")
    controls = form.controls(RoughnessFields) | form.controls(BatchOptions)
    units = controls["units"]
    units.label, units.hint = "Numbers with no unit", "A unit in a cell or heading always holds."
    units.options = [("", "Refuse them"), ("us", "US: ft, cfs, ft/s"), ("si", "SI: m, m³/s, m/s")]
    rare = ("material", "application", "kind", "policy", "format", "sheet", "ignore")
    return {
        "first": [
            _file_control(form, "file", "Spreadsheet", "CSV or XLSX, with a row of headings."),
            Control("calculation", "Calculation", "", "select", chosen, options=jobs),
            units,
        ],
        "folded": [controls[name] for name in rare],
    }


def _model_controls(form: Form) -> dict[str, list[Control]]:
    table = "Optional. CSV or XLSX: link, material, age or year laid, and attack."
    tasks = [("audit", "Audit its roughness"), ("apply", "Rewrite a copy")]
    controls = form.controls(ModelOptions)
    return {
        "first": [
            _file_control(form, "model", "Model", "A SWMM or EPANET .inp file."),
            _file_control(form, "materials", "Materials table", table, required=False),
            Control("task", "Task", "", "select", form.typed.get("task", ""), options=tasks),
            controls.pop("year"),
        ],
        "folded": [control for name, control in controls.items() if name not in SETTINGS],
    }


def template(visit: PageContext) -> Reply:
    """A spreadsheet of one worked row, to start from."""
    job = find_job(visit.path["name"])
    typed = with_units(job.request, as_text(job.example), job.example.get("units", "si"))
    typed.pop("units", None)
    text = csv_text(list(typed), [list(typed.values())])
    return download(text.encode(), CSV, f"{job.name}.csv")
