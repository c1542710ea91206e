"""Files on the user's own disk. A shapefile or geodatabase is several, and travels as one ZIP."""

from pathlib import Path, PurePosixPath

from roughdb import limits
from roughdb.files.tables.gis_format import SUFFIXES
from roughdb.problems import Problem, quoted

_SIDECARS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_INDEXES = (".qix", ".sbn", ".sbx")
_FORMATS = {".csv": "csv", ".xlsx": "xlsx", ".json": "json", ".shp": "shp", ".gdb": "gdb"}


def format_of(path: Path) -> str | None:
    """The format that a file's name asks for.

    >>> [format_of(Path(name)) for name in ("a.GPKG", "a.gdb.zip", "a.shp", "a.zip", "a.txt")]
    ['gpkg', 'gdb', 'shp', None, None]
    """
    endings = {suffix: format for format, suffix in SUFFIXES.items()} | _FORMATS
    return next((each for end, each in endings.items() if path.name.lower().endswith(end)), None)


def read_source(path: Path) -> bytes:
    """A file as it is; or a ZIP of a .gdb folder, or of a .shp and the files beside it."""
    if path.is_dir() and format_of(path) == "gdb":
        files = [each for each in path.iterdir() if each.is_file() and each.suffix != ".lock"]
        return _packed(files, path.name)
    if path.suffix.lower() in (".shp", ".dbf") and path.exists():
        beside = (each for each in path.parent.iterdir() if each.stem.lower() == path.stem.lower())
        files = [each for each in beside if each.suffix.lower() in _SIDECARS]
        if any(each.suffix.lower() == ".shp" for each in files):
            return _packed(files, "")
    with path.open("rb") as file:
        return file.read(limits.FILE_BODY_BYTES + 1)  # enough to refuse one that is too large


def _packed(files: list[Path], folder: str) -> bytes:
    from roughdb.files.gis import archives

    archives.check_unpacked(sum(each.stat().st_size for each in files))
    return archives.packed((PurePosixPath(folder, each.name), each.read_bytes()) for each in files)


def write_answer(path: Path, content: bytes) -> None:
    """Write it as it is; or unpack it, where the path is a .shp or a .gdb."""
    suffix = path.suffix.lower()
    if suffix not in (".shp", ".gdb"):
        path.write_bytes(content)
        return
    from roughdb.files.gis import archives

    members = archives.unpacked(content, within_limits=False)
    if suffix == ".gdb":
        _write_geodatabase(path, {each.name: data for each, data in members.items()})
        return
    tables = [each for each in members if each.suffix.lower() == ".dbf"]
    # Of several shapefiles, the answer's is the one that was packed last.
    stem = str(tables[-1])[:-4].casefold()
    own = {p.suffix.lower(): data for p, data in members.items() if str(p)[:-4].casefold() == stem}
    for sidecar in (*_SIDECARS, *_INDEXES):
        target = path if sidecar == ".shp" else path.with_suffix(sidecar)
        if sidecar in own:
            target.write_bytes(own[sidecar])
        else:
            target.unlink(missing_ok=True)  # an older file's would misdescribe this one


def _write_geodatabase(folder: Path, files: dict[str, bytes]) -> None:
    if folder.exists() and (folder.is_file() or any(folder.iterdir())):
        detail = f"{quoted(folder.name)} exists, and may hold other layers. Choose a new name."
        raise Problem("already_exists", detail, field="output")
    folder.mkdir(exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
