"""An asset register: upload it, correct how it is read, and download the results."""

from litestar import Controller
from litestar.types import ASGIApp

from roughdb.register.mapping import SECTION_TITLES
from roughdb.register.options import RegisterOptions
from roughdb.web.forms.controls import Form
from roughdb.web.forms.mapping import CARRIED
from roughdb.web.rendering import page, page_route
from roughdb.web.request import PageRequest
from roughdb.web.uploading import answer_upload, upload_route
from roughdb.web.uploads.posted import UploadOutcome
from roughdb.web.uploads.registers import run_uploaded_register

_FIRST = ("jurisdiction", "application")
_FOLDED = (
    *("material", "code_list", "layer", "format", "units", "kind"),
    *("attack", "year", "condition", "policy"),
)


class RegisterPages(Controller):
    @page_route("/register")
    def register(self, request: PageRequest) -> ASGIApp:
        return _register_page(request, UploadOutcome(request.place_field))

    @upload_route("/register")
    async def run(self, request: PageRequest) -> ASGIApp:
        return await answer_upload(request, run_uploaded_register, _register_page)


def _register_page(request: PageRequest, outcome: UploadOutcome) -> ASGIApp:
    request.system = outcome.shown.get("system", request.system)
    form = Form(request.catalogue, outcome.fields, outcome.problem)
    controls = form.controls(RegisterOptions)
    controls["material"].label = "Material where it is unknown"
    if outcome.problem and outcome.problem.code == "unknown_layer":
        controls["layer"].widget = "select"
        controls["layer"].options = [(name, name) for name in outcome.problem.suggestions]
    controls["units"].label = "Units of the results"
    formats = "CSV, XLSX, GeoPackage, GeoJSON, or a zipped shapefile or file geodatabase."
    saved = form.file("mapping", "A saved mapping", "Optional: one from an earlier export.", False)
    saved.read_once = True
    return page(
        request,
        "register",
        **outcome._asdict(),
        first=[form.file("file", "Register", formats), *(controls[name] for name in _FIRST)],
        folded=[saved, *(controls[name] for name in _FOLDED)],
        titles=SECTION_TITLES,
        carried=CARRIED,
    )
