"""What is handed in for import: a folder, a zip, or one CSV or XLSX file."""

import io
import json
import posixpath
import zipfile
import zlib
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from roughdb import limits
from roughdb.exchange.bundle import DESCRIPTOR, data_files, is_data_file, is_descriptor, is_readable
from roughdb.problems import Problem, listed, quoted


class ImportPackage(NamedTuple):
    files: dict[str, bytes]  # the tables, by their paths
    exported_digest: str | None = None  # set when the files are a whole export, edited or not


def package_at(path: Path) -> ImportPackage:
    if path.name == DESCRIPTOR and path.is_file():
        path = path.parent
    if not path.is_dir():
        _refuse_too_much([path.stat().st_size])
        return package_from(path.name, path.read_bytes())
    paths = data_files(path)
    _refuse_too_much([file.stat().st_size for file in paths.values()])
    return _package({name: file.read_bytes() for name, file in paths.items()})


def package_from(name: str, content: bytes) -> ImportPackage:
    """One file's bytes. Unless it is a zip, its name says which collection it holds."""
    if not content.startswith(b"PK"):
        return ImportPackage({_printable(name): content})
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if "[Content_Types].xml" in archive.namelist():  # a workbook is a zip too
                return ImportPackage({_printable(name): content})
            return _package(_unpacked(archive))
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError):
        raise _unreadable("The zip is damaged, or has a password. Make it again.") from None


def _unpacked(archive: zipfile.ZipFile) -> dict[str, bytes]:
    named = [(entry.filename.replace("\\", "/"), entry) for entry in archive.infolist()]
    wanted = [(name, entry) for name, entry in named if is_data_file(name.removeprefix("./"))]
    _refuse_too_much([entry.file_size for _, entry in wanted])
    files = {}
    for name, entry in wanted:
        # Only these two methods can be unpacked within a stated size.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise _unreadable("The zip has an unusual compression. Make it again with deflate.")
        if name in files:
            raise _unreadable(f"The zip holds {quoted(name)} twice. Make it again.")
        with archive.open(entry) as member:
            files[name] = member.read(entry.file_size + 1)
    return files


def _package(files: dict[str, bytes]) -> ImportPackage:
    descriptors = list(filter(is_descriptor, files))
    digests = [_exported_digest(name, files) for name in descriptors]
    tables = {_printable(name): files[name] for name in files if name not in descriptors}
    if others := [quoted(name) for name in tables if not is_readable(name)]:
        raise _unreadable(
            f"Only CSV, TSV and XLSX files can be imported, and not {listed(others[:20])}. "
            "Save each as one of those, or take it out."
        )
    if not tables:
        raise _unreadable("There is no CSV or XLSX file in it. Save the tables as either.")
    return ImportPackage(tables, next(filter(None, digests), None))


def _exported_digest(name: str, files: dict[str, bytes]) -> str | None:
    try:
        descriptor = json.loads(files[name])
        if "roughdb" not in descriptor:
            return None
        digest = str(descriptor["roughdb"]["digest"])
        listed = [
            posixpath.join(posixpath.dirname(name), resource["path"])
            for resource in descriptor["resources"]
        ]
    except (ValueError, LookupError, TypeError, RecursionError):
        raise _unreadable(f"{quoted(name)} is damaged. Export again, or remove it.") from None
    if missing := [path for path in listed if path not in files]:
        raise _unreadable(
            f"{quoted(missing[0])} is missing from this export, so all its records would be "
            f"deleted. Put it back, or remove {DESCRIPTOR} to import only what is here."
        )
    return digest


def _refuse_too_much(sizes: Collection[int]) -> None:
    if len(sizes) > limits.IMPORT_FILES or sum(sizes) > limits.UNPACKED_BYTES:
        raise Problem(
            "too_large",
            f"An import takes at most {limits.IMPORT_FILES:,} files, of "
            f"{limits.UNPACKED_BYTES // limits.MEGABYTE} MB in all. Split it.",
            status=413,
        )


def _printable(name: str) -> str:
    return "".join(char if char.isprintable() else "?" for char in name)


def _unreadable(detail: str) -> Problem:
    return Problem("unreadable_file", detail)
