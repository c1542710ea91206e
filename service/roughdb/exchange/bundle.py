"""Where the files that ship with the package are: the seed data and the migrations."""

import hashlib
from pathlib import Path

from roughdb.exchange.columns import collection_of
from roughdb.problems import Problem, quoted

DESCRIPTOR = "datapackage.json"
_TABLES = (".csv", ".tsv", ".tab", ".xlsx", ".xlsm")
# These may hold tables too, but cannot be read. They are refused, so that none is passed over.
_OTHER_TABLES = (".xls", ".xlsb", ".ods", ".numbers", ".parquet", ".dbf", ".zip", ".gz", ".7z")
_PROSE = (".md", ".rst", ".pdf", ".doc", ".docx")
_PACKAGE = Path(__file__).resolve().parents[1]


def bundled_folder(name: str) -> Path:
    """A wheel holds the folder inside the package; a checkout holds it at its root."""
    installed = _PACKAGE / name
    return installed if installed.is_dir() else _PACKAGE.parents[1] / name


def data_files(folder: Path, prefix: str = "") -> dict[str, Path]:
    """The data files under a folder, by their paths from it, in order."""
    found: dict[str, Path] = {}
    for path in sorted(folder.iterdir(), key=str):
        name = prefix + path.name
        if not path.is_dir():
            found |= {name: path} if is_data_file(name) else {}
        elif _is_hidden(name):
            continue
        elif path.is_symlink():
            detail = f"{quoted(name)} is a link to a folder. Copy the folder in, or take it out."
            raise Problem("unreadable_file", detail)
        else:
            found |= data_files(path, f"{name}/")
    return found


def is_data_file(name: str) -> bool:
    """Whether it is a table by its ending or by its name, readable or not; or the descriptor.

    >>> is_data_file("ours/Sources.CSV"), is_data_file("__MACOSX/ours/._sources.csv")
    (True, False)
    """
    lower = name.lower()
    named = collection_of(name) is not None and not lower.endswith(_PROSE)
    is_table = named or lower.endswith((*_TABLES, *_OTHER_TABLES))
    return (is_table or is_descriptor(name)) and not _is_hidden(name)


def is_readable(name: str) -> bool:
    return name.lower().endswith((*_TABLES, ".txt"))


def _is_hidden(name: str) -> bool:
    """Hidden files, spreadsheets' lock files and macOS's zip litter are not data."""
    return any(part.startswith((".", "~$", "__MACOSX")) for part in name.split("/"))


def is_descriptor(name: str) -> bool:
    return name.rpartition("/")[2] == DESCRIPTOR


def fingerprint(folder: Path) -> str:
    """Tells whether the seed files have changed, without parsing them."""
    hashed = hashlib.sha256()
    for name, path in data_files(folder).items():
        hashed.update(name.encode() + b"\0" + path.read_bytes() + b"\0")
    return hashed.hexdigest()
