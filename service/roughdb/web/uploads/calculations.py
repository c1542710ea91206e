"""A calculation whose readings are uploaded, or are too many for an address."""

from urllib.parse import urlencode

from roughdb.api.framework.replies import JSON
from roughdb.calculations.registry import find_calculation
from roughdb.web.forms.calculator import of_own_shape
from roughdb.web.forms.table_text import read_fields
from roughdb.web.forms.text import tidied
from roughdb.web.results import result_of
from roughdb.web.uploads.posted import Download, PostedForm, UploadOutcome

_LONGEST_QUERY = 3000  # characters; proxies refuse an address of 8,000, and links escape it again


def run_calculation(name: str, form: PostedForm) -> UploadOutcome:
    """With nothing to show, the fields are short enough to be answered at an address."""
    calculation, file = find_calculation(name), form.file("file")
    if not file and len(urlencode(form.fields)) <= _LONGEST_QUERY:
        return UploadOutcome(form.fields)
    typed = {n: text for n, text in tidied(form.fields).items() if n not in ("download", "edit")}
    typed = of_own_shape(calculation, typed)
    if "download" in form.fields:
        inputs = read_fields(calculation, typed, file and file.content)
        answer = Download("", f"{name}.json", JSON, calculation.run_as_json(inputs, form.catalogue))
        return UploadOutcome(form.fields, [answer])
    if file and calculation.file_input:
        typed.pop(calculation.file_input.field, None)
    result = result_of(form.catalogue, calculation, typed, file)
    return UploadOutcome(typed, shown={"result": result})
