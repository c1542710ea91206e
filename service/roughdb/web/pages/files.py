"""Spreadsheets and models. Nothing is kept: a result's download travels inside its page."""

from litestar import Controller
from litestar.types import ASGIApp

from roughdb.api.framework.replies import CSV
from roughdb.audit import grouping
from roughdb.audit import wording as sentences
from roughdb.audit.options import ModelOptions
from roughdb.batch.jobs import all_jobs, find_job
from roughdb.batch.run import BatchOptions
from roughdb.calculations.registry import all_calculations
from roughdb.files.tables.csv_writer import csv_text
from roughdb.selection.request import RoughnessFields
from roughdb.web.forms.controls import Control, Form
from roughdb.web.forms.text import as_text
from roughdb.web.forms.units import with_units
from roughdb.web.rendering import download, page, page_route
from roughdb.web.request import SETTINGS, PageRequest
from roughdb.web.uploading import answer_upload, upload_route
from roughdb.web.uploads.models import MODEL_TASKS, run_model_or_spreadsheet
from roughdb.web.uploads.posted import UploadOutcome


class FilePages(Controller):
    @page_route("/files")
    def files(self, request: PageRequest) -> ASGIApp:
        return _files_page(request, UploadOutcome(request.place_field))

    @upload_route("/files")
    async def run(self, request: PageRequest) -> ASGIApp:
        return await answer_upload(request, run_model_or_spreadsheet, _files_page)

    @page_route("/files/{name:str}")
    def template(self, request: PageRequest) -> ASGIApp:
        """A spreadsheet of one worked row, to start from."""
        job = find_job(request.path_params["name"])
        typed = with_units(job.request, as_text(job.example), job.example.get("units", "si"))
        typed.pop("units", None)
        text = csv_text(list(typed), [list(typed.values())])
        return download(text.encode(), CSV, f"{job.name}.csv")


def _files_page(request: PageRequest, outcome: UploadOutcome) -> ASGIApp:
    of_model = outcome.fields.get("task") in MODEL_TASKS
    used = Form(request.catalogue, outcome.fields, outcome.problem)
    blank = Form(request.catalogue, request.place_field)
    return page(
        request,
        "files",
        **outcome._asdict(),
        where=grouping.where,
        sentences=sentences,
        jobs=all_jobs(),
        batch_controls=_batch_controls(blank if of_model else used),
        model_controls=_model_controls(used if of_model else blank),
    )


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
            form.file("file", "Spreadsheet", "CSV or XLSX, with a row of headings."),
            Control("calculation", "Calculation", "", "select", chosen, options=jobs),
            units,
            controls["jurisdiction"],
        ],
        "folded": [controls[name] for name in rare],
    }


def _model_controls(form: Form) -> dict[str, list[Control]]:
    table = "Optional. A table of links and materials, or an asset register or GIS layer as it is."
    tasks = list(MODEL_TASKS.items())
    controls = form.controls(ModelOptions)
    return {
        "first": [
            form.file("model", "Model", "A SWMM or EPANET .inp file."),
            form.file("materials", "Materials table or register", table, required=False),
            Control("task", "Task", "", "select", form.typed.get("task", ""), options=tasks),
            controls.pop("year"),
            controls.pop("jurisdiction"),
        ],
        "folded": [
            form.file("mapping", "The register's mapping", "As saved from Register.", False),
            *(control for name, control in controls.items() if name not in SETTINGS),
        ],
    }
