"""A workbook's ZIP of XML parts, read as a stream and within limits."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from typing import Any
from urllib.parse import unquote
from xml.etree.ElementTree import Element, XMLPullParser

from roughdb import limits
from roughdb.problems import Problem

_CHUNK_BYTES = 64 * 1024
_MOST_TAGS_IN_ELEMENT = 1_000_000
_MOST_ELEMENTS = 2 * limits.SHEET_LINES


@lru_cache(maxsize=256)
def local_name(tag: str) -> str:
    return tag.rpartition("}")[2]


def check_unpacked_size(size: int) -> None:
    if size > limits.UNPACKED_BYTES:
        detail = f"The workbook unpacks to more than {limits.UNPACKED_BYTES // limits.MEGABYTE} MB."
        raise Problem("too_large", f"{detail} Save the one sheet as CSV, or split it.", status=413)


def _part_key(name: str) -> str:
    """Names of parts ignore letter case, and some programs write them as Windows paths."""
    return posixpath.normpath(unquote(name).replace("\\", "/")).lstrip("/").casefold()


class WorkbookArchive:
    """Raises ValueError for what no spreadsheet program would write."""

    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        parts = self._archive.infolist()
        # zipfile stops at a part's declared size, but bounds its memory only for these methods.
        if any(p.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for p in parts):
            raise ValueError("not packed as a workbook is")
        check_unpacked_size(sum(part.file_size for part in parts))
        self._names = {_part_key(part.filename): part.filename for part in parts}

    def parts(self) -> Iterator[tuple[str, bytes]]:
        return ((name, self._archive.read(name)) for name in self._names.values())

    def links(self, part: str, kind: str) -> dict[str, str]:
        """The parts of one kind that `part` refers to, by their ids."""
        folder, name = posixpath.split(part)
        links = self.elements(posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship")
        targets = {
            link.attrib["Id"]: posixpath.join(folder, link.attrib["Target"])
            for link in links
            if link.attrib["Type"].endswith(f"/{kind}")
        }
        found = {id: self._names.get(_part_key(target)) for id, target in targets.items()}
        return {id: name for id, name in found.items() if name}

    def link(self, part: str, kind: str) -> str | None:
        return next(iter(self.links(part, kind).values()), None)

    def elements(self, part: str | None, *names: str) -> Iterator[Element]:
        """Each element with one of these names. It is emptied once the next is asked for."""
        if part is None:
            return
        parser: Any = XMLPullParser()
        tags = found = 0
        for chunk in self._chunks(part):
            tags += chunk.count(b"<")
            if tags > _MOST_TAGS_IN_ELEMENT or found > _MOST_ELEMENTS:
                raise ValueError("more markup than any workbook has")
            parser.feed(chunk)
            for _, element in parser.read_events():
                if local_name(element.tag) in names:
                    yield element
                    element.clear()
                    tags, found = 0, found + 1
        parser.close()

    def counts(self, part: str, *patterns: re.Pattern[bytes]) -> Iterator[list[int]]:
        """At least how often each pattern has occurred so far. Far quicker than parsing."""
        found = [0] * len(patterns)
        for chunk in self._chunks(part):
            for index, pattern in enumerate(patterns):
                found[index] += len(pattern.findall(chunk))
            yield found

    def _chunks(self, part: str) -> Iterator[bytes]:
        before = b""
        with self._archive.open(self._names[_part_key(part)]) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                # Entities could swell the text far past its size. The zeros are those of UTF-16.
                if b"<!ENTITY" in (before + chunk).replace(b"\0", b""):
                    raise ValueError("declares entities")
                before = chunk[-20:]
                yield chunk
