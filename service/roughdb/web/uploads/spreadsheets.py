"""Running a batch on an uploaded spreadsheet."""

from collections.abc import Sequence
from typing import NamedTuple

from roughdb.batch.jobs import PREFIX
from roughdb.batch.run import run_batch
from roughdb.files.tables.cells import Value
from roughdb.reports.display import rounded_cells
from roughdb.reports.labels import column_heading
from roughdb.web.uploads.posted import Download, PostedForm, UploadOutcome

_MOST_ROWS = 100
# These would be lost at the far end of a wide table, so they go under their row.
_REMARKS = (f"{PREFIX}error", f"{PREFIX}warnings")
_LEFT_OUT = (*_REMARKS, f"{PREFIX}info")


class Preview(NamedTuple):
    """The first rows of an answer, without its empty columns."""

    header: list[str]
    given: int  # how many of the columns are the file's own
    rows: list[list[str]]
    remarks: list[Value]


def run_spreadsheet(form: PostedForm) -> UploadOutcome:
    (path, content), options = form.required_file("file"), form.options
    name = options.pop("calculation", "select")
    answer = run_batch(name, content, options, form.store.catalogue, in_typed_system=True)
    name = f"{path.stem}-results.{answer.format}"
    file = Download("the results", name, answer.media_type, answer.content)
    shown = {"batch": answer, "preview": preview(answer.header, answer.preview[:_MOST_ROWS])}
    return UploadOutcome(form.fields, [file], shown)


def preview(header: Sequence[str], rows: Sequence[Sequence[Value]]) -> Preview:
    filled = [at for at in range(len(header)) if any(row[at] not in (None, "") for row in rows)]
    shown = [at for at in filled if header[at] not in _LEFT_OUT]
    remarks = [header.index(name) for name in _REMARKS if name in header]
    return Preview(
        [
            column_heading(text.removeprefix(PREFIX)) if text.startswith(PREFIX) else text
            for text in (header[at] for at in shown)
        ],
        sum(not header[at].startswith(PREFIX) for at in shown),
        rounded_cells([["" if row[at] is None else row[at] for at in shown] for row in rows]),
        [next((row[at] for at in remarks if row[at]), None) for row in rows],
    )
