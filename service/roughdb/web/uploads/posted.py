"""A posted form with its files, and what a job makes of it."""

import base64
from collections.abc import Callable, Mapping, Sequence
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from roughdb import limits
from roughdb.api.framework.bodies import read_query
from roughdb.api.framework.operations import Upload
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem
from roughdb.store.store import Store

BYTES = "application/octet-stream"
_LARGEST_IN_PAGE = 8 * limits.MEGABYTE


class Download(NamedTuple):
    label: str
    name: str
    media_type: str
    content: bytes

    @property
    def link(self) -> str | None:
        """Nothing is kept on the server, so the file travels inside its page, if it fits."""
        if len(self.content) > _LARGEST_IN_PAGE:
            return None
        return f"data:{BYTES};base64,{base64.b64encode(self.content).decode()}"


class PostedForm(NamedTuple):
    fields: dict[str, str]
    uploads: Mapping[str, Upload]
    store: Store
    catalogue: Catalogue

    def file(self, name: str) -> Upload | None:
        """A file input that was left empty arrives as a part with no name and no content."""
        part = self.uploads.get(name)
        return part if part and any(part) else None

    def required_file(self, name: str) -> tuple[PurePosixPath, bytes]:
        if not (part := self.file(name)):
            raise Problem("invalid_input", "No file was chosen. Choose one.", field=name)
        return PurePosixPath(part.filename or name), part.content

    @property
    def options(self) -> dict[str, Any]:
        """The fields, without the buttons."""
        typed = {n: text for n, text in self.fields.items() if n not in ("task", "download")}
        return {**typed, "revision": self.catalogue.revision}


class UploadOutcome(NamedTuple):
    fields: Mapping[str, str] = {}  # to fill the form with again
    downloads: Sequence[Download] = ()  # the chief one first
    shown: Mapping[str, Any] = {}
    problem: Problem | None = None


UploadWork = Callable[[PostedForm], UploadOutcome]


def posted_fields(body: bytes, uploads: Mapping[str, Upload]) -> dict[str, str]:
    """The text of a form, without its empty fields."""
    parts = {n: part.content.decode() for n, part in uploads.items() if part.filename is None}
    typed = (parts or read_query(body)).items()
    return {name: text.replace("\r\n", "\n") for name, text in typed if text.strip()}


def work_on_form(
    work: UploadWork, revision: int, store: Store, body: bytes, uploads: dict[str, Upload]
) -> UploadOutcome:
    """A refusal comes back with the fields, so that the page can keep what was typed."""
    fields = posted_fields(body, uploads)
    try:
        return work(PostedForm(fields, uploads, store, store.catalogue(revision)))
    except Problem as refusal:
        return UploadOutcome(fields, problem=refusal)
