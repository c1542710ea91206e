"""What `Client.register` takes and gives."""

import base64
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

from roughdb.client.connection import File, as_json, named_content, parsed
from roughdb.files.gis.paths import format_of, write_answer
from roughdb.problems import Problem
from roughdb.register.mapping import Corrections, RegisterMapping
from roughdb.register.summary_models import RegisterSummary

AnyMapping = File | RegisterMapping | Corrections


@dataclass(frozen=True)
class RegisterResult:
    content: bytes = field(repr=False)  # the register with its out_ columns
    format: str
    mapping: RegisterMapping = field(repr=False)
    summary: RegisterSummary
    revision: int

    @cached_property
    def items(self) -> list[dict[str, Any]]:
        """Each row with its results, for format="json"."""
        if self.format != "json":
            detail = f'This answer is {self.format}. For items, ask with format="json".'
            raise Problem("invalid_input", detail, field="format")
        return list(json.loads(self.content)["items"])

    def save(self, path: str | PathLike[str]) -> None:
        """Write `content`. A zipped layer is unpacked if the path is a .shp or a .gdb."""
        if (named := format_of(Path(path))) not in (None, self.format):
            detail = f'This answer is {self.format}. For that name, ask with format="{named}".'
            raise Problem("invalid_input", detail, field="format")
        write_answer(Path(path), self.content)


def register_result(data: Mapping[str, Any]) -> RegisterResult:
    return RegisterResult(
        base64.b64decode(data["file_base64"]),
        data["format"],
        parsed(RegisterMapping, data["mapping"]),
        parsed(RegisterSummary, data["summary"]),
        data["revision"],
    )


def mapping_part(mapping: AnyMapping | None) -> dict[str, tuple[str, bytes]]:
    if isinstance(mapping, RegisterMapping | Mapping):
        mapping = as_json(mapping, nan=None)
    return {} if mapping is None else {"mapping": named_content(mapping, "mapping")}
