"""Shapefiles, zipped with their sidecars. Only the .dbf of an answer differs from the input's."""

import struct
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path, PurePosixPath

from roughdb.files.gis import archives
from roughdb.files.gis.gdal import Workspace, workspace
from roughdb.files.gis.layer import Layer, chosen_layer, layer_table, unreadable
from roughdb.files.gis.results import ResultField, result_fields, short_name, short_text
from roughdb.files.tables.gis_format import SHAPES_START
from roughdb.files.tables.table import Chunk, OutputLayout, Table, Wanted
from roughdb.problems import quoted

_READ = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_HEADER = struct.Struct("<4sIHH20s")  # version and date; records; bytes of header; of a record
_FIELD = struct.Struct("<11sc4xBB14x")  # name, type, width, decimals
_HEADER_END, _FILE_END = b"\r", b"\x1a"
_REAL_WIDTH, _REAL_DECIMALS = 20, 12


def _parts(members: archives.Members, shapes: PurePosixPath) -> dict[str, PurePosixPath]:
    stem = str(shapes.with_suffix("")).casefold()
    own = (path for path in members if path.suffix and str(path)[:-4].casefold() == stem)
    return {path.suffix.lower(): path for path in own if path.suffix.lower() in _READ}


def _extracted(space: Workspace, members: archives.Members, shapes: PurePosixPath) -> Path:
    parts = _parts(members, shapes)
    if lacking := [suffix for suffix in (".dbf", ".shx") if suffix not in parts]:
        raise unreadable(f"{quoted(shapes.name)} has no {lacking[0]} beside it. Zip them together.")
    if not members[shapes].startswith(SHAPES_START):
        raise unreadable(f"{quoted(shapes.name)} is not a shapefile, whatever its name.")
    folder = space.folder / str(list(members).index(shapes))
    folder.mkdir(exist_ok=True)
    for suffix, path in parts.items():
        (folder / f"layer{suffix}").write_bytes(members[path])
    return folder / "layer.shp"


def read(data: bytes, wanted: Wanted) -> Table:
    if data.startswith(SHAPES_START):
        raise unreadable("A .shp holds no attributes. Zip it with its .dbf, .shx and .prj.")
    members = archives.unpacked(data)
    paths = [path for path in members if path.suffix.lower() == ".shp"]
    stems = [path.stem for path in paths]
    named = {p.stem if stems.count(p.stem) == 1 else str(p.with_suffix("")): p for p in paths}
    with workspace("Reading a shapefile") as space:
        name = chosen_layer(
            named, lambda name: space.outline(_extracted(space, members, named[name])), wanted
        )
        layer, rows, _ = space.read(_extracted(space, members, named[name]), name, "layer")
    layer.original = data, _parts(members, named[name])[".dbf"]
    return layer_table(layer, rows, "shp")


def with_results(layout: OutputLayout, chunks: Iterable[Chunk]) -> bytes:
    layer: Layer = layout.table.source
    data, path = layer.original
    members, fields = archives.unpacked(data), result_fields(layout, chunks, short_name)
    try:
        # Packed last, by which `paths.write_answer` knows it among several.
        members[path] = _with_fields(members.pop(path), layout.kept, fields, layer.feature_ids)
    except (struct.error, IndexError):
        raise unreadable(f"{quoted(path.name)} is damaged. Export the layer again.") from None
    return archives.packed(members.items())


def _with_fields(
    dbase: bytes, kept: list[int], fields: Sequence[ResultField], records: list[int]
) -> bytes:
    """A dBASE table is a header, a descriptor for each field, and records of a fixed width."""
    start, count, header_bytes, record_bytes, rest = _HEADER.unpack_from(dbase)
    descriptors, spans, offset = [], [], 1  # a record starts with its mark of deletion
    for at in range(_HEADER.size, header_bytes - _FIELD.size + 1, _FIELD.size):
        if dbase[at : at + 1] == _HEADER_END:
            break
        descriptors.append(dbase[at : at + _FIELD.size])
        spans.append((offset, offset := offset + _FIELD.unpack_from(dbase, at)[2]))
    if len(kept) == len(spans):
        spans = [(0, offset)]
    else:
        descriptors, spans = [descriptors[at] for at in kept], [(0, 1), *(spans[at] for at in kept)]
    added, columns = zip(*map(_column, fields), strict=True)
    results = dict(zip(records, map(b"".join, zip(*columns, strict=True)), strict=True))
    blank = b" " * sum(_FIELD.unpack(each)[2] for each in added)
    described = b"".join([*descriptors, *added, _HEADER_END])
    width = sum(end - begin for begin, end in spans) + len(blank)
    count = min(count, (len(dbase) - header_bytes) // max(record_bytes, 1))
    written = bytearray(_HEADER.pack(start, count, _HEADER.size + len(described), width, rest))
    written += described
    for record in range(count):
        at = header_bytes + record * record_bytes
        for begin, end in spans:
            written += dbase[at + begin : at + end]
        written += results.get(record, blank)
    return bytes(written + _FILE_END)


def _column(field: ResultField) -> tuple[bytes, list[bytes]]:
    """A field's descriptor, and its bytes in each record. Blanks are a null."""
    distinct = set(field.values) - {None}
    if field.type == "TEXT":
        # ASCII reads the same in whatever code page the file has.
        plain = {each: unicodedata.normalize("NFKD", str(each)) for each in distinct}
        texts = {
            each: str(short_text(text)).encode("ascii", "replace") for each, text in plain.items()
        }
        kind, width, decimals = b"C", max([1, *map(len, texts.values())]), 0
        texts = {each: text.ljust(width) for each, text in texts.items()}
    else:
        kind = b"N"
        width, decimals = (_REAL_WIDTH, _REAL_DECIMALS) if field.type == "REAL" else (9, 0)
        texts = {each: f"{each:{width}.{decimals}f}".encode()[:width] for each in distinct}
    texts[None] = b" " * width
    descriptor = _FIELD.pack(field.name.encode("ascii", "replace"), kind, width, decimals)
    return descriptor, list(map(texts.__getitem__, field.values))
