"""The files and options of a request that may come as a multipart form or as a bare body."""

import re
from collections.abc import Sequence
from typing import Any

from roughdb.api.framework.operations import Call, Upload
from roughdb.problems import Problem, listed, quoted

CURL_HINT = "curl -d @file drops a file's line breaks: use curl --data-binary @file."


def all_options(call: Call[Any], files: Sequence[str]) -> dict[str, str]:
    """The query, with any options that came as fields of the form beside `files`."""
    fields = {name: part for name, part in call.uploads.items() if name not in files}
    for name, part in fields.items():
        if part.filename is not None:
            taken = listed(files, "and")
            detail = f"{quoted(name)} is not a file that is taken here. Send {taken}."
            raise Problem("invalid_input", detail, field=name)
        if name in call.parameters:
            detail = f"{quoted(name)} is in both the query and the form. Give it once."
            raise Problem("invalid_input", detail, field=name)
    return call.parameters | {name: part.content.decode() for name, part in fields.items()}


def main_file(call: Call[Any], name: str, what: str) -> Upload:
    """The part of that name, or else the whole body."""
    if name not in call.uploads and not call.body:
        detail = f"{name} is missing. Send {what} as the multipart field {name}."
        raise Problem("invalid_input", detail, field=name)
    return call.uploads.get(name, Upload(None, call.body))


def optional_file(call: Call[Any], name: str) -> Upload | None:
    # A browser sends a file input that was left empty as a part with no name and no content.
    part = call.uploads.get(name)
    return part if part and (part.filename or part.content) else None


def refuse_one_line(body: bytes) -> None:
    """For a table sent as the body, before its one long line is taken for a faulty header."""
    text = body.strip()
    if text and not re.search(rb"[\r\n\0]|\APK\x03|\A(\xef\xbb\xbf)?[\[{]", text):
        raise no_rows()


def no_rows() -> Problem:
    return Problem("no_rows", f"The body has no rows under its headings. {CURL_HINT}")
