"""Pages whose forms carry files: their work runs in the job pool, like the API's."""

from collections.abc import Callable
from functools import partial

from anyio.to_thread import run_sync
from litestar import route
from litestar.types import ASGIApp

from roughdb import limits
from roughdb.api.framework.file_jobs import run_file_job
from roughdb.web.guards import READS_OWN_BODY
from roughdb.web.rendering import download
from roughdb.web.request import PageRequest
from roughdb.web.uploads.posted import UploadOutcome, UploadWork, work_on_form

ShowOutcome = Callable[[PageRequest, UploadOutcome], ASGIApp]
upload_route = partial(
    route,
    http_method="POST",
    request_max_body_size=limits.FILE_BODY_BYTES,
    opt={READS_OWN_BODY: True},
)


async def answer_upload(request: PageRequest, work: UploadWork, show: ShowOutcome) -> ASGIApp:
    """The chief download if its button was pressed, or else the page that `show` makes."""
    revision = await run_sync(lambda: request.catalogue.revision)  # it may be in the database
    job = partial(work_on_form, work, revision)
    outcome = await run_file_job(request.scope, request.receive, job)
    if outcome.downloads and outcome.fields.get("download"):
        chief = outcome.downloads[0]
        return download(chief.content, chief.media_type, chief.name)
    return await run_sync(show, request, outcome)
