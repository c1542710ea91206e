"""The ZIP that holds a shapefile or a file geodatabase."""

import io
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import PurePosixPath

from roughdb import limits
from roughdb.files.gis.layer import unreadable
from roughdb.files.tables.cells import too_large
from roughdb.problems import Problem

Members = dict[PurePosixPath, bytes]


def check_unpacked(size: int) -> None:
    if size > limits.UNPACKED_BYTES:
        detail = f"The layers' files hold more than {limits.UNPACKED_BYTES // limits.MEGABYTE} MB."
        raise Problem("too_large", f"{detail} Export the one layer, or split it.", status=413)


def unpacked(data: bytes, *, within_limits: bool = True) -> Members:
    """Each file, by a path that stays within the archive. None is ever written under that path."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        members = [each for each in archive.infolist() if not each.is_dir()]
        if within_limits:
            if len(members) > limits.ARCHIVE_FILES:
                raise too_large("files", limits.ARCHIVE_FILES)
            check_unpacked(sum(each.file_size for each in members))
        # zipfile stops at a file's declared size, but bounds its memory only for these methods.
        if {each.compress_type for each in members} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
            raise NotImplementedError
        return {
            path: archive.open(each).read(each.file_size)
            for each in members
            if "__MACOSX" not in (path := _within(each.filename)).parts
            and not path.name.startswith("._")
        }
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError, OverflowError):
        detail = "The ZIP is damaged, has a password, or is packed in an unusual way. Zip it again."
        raise unreadable(detail) from None


def _within(name: str) -> PurePosixPath:
    parts = name.replace("\\", "/").split("/")
    return PurePosixPath(*(part for part in parts if part.strip(".") and ":" not in part))


def packed(members: Iterable[tuple[PurePosixPath, bytes]]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for path, content in members:
            archive.writestr(str(path), content)
    return buffer.getvalue()
