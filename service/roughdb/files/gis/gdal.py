"""The few things that are asked of GDAL. It is only ever given paths of our own making."""

import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from roughdb.files.gis import geopackage
from roughdb.files.gis.layer import Layer, LayerOutline, unreadable
from roughdb.files.tables.cells import check_size
from roughdb.problems import Problem, quoted

# Names in our own GeoPackages that no field of a user's has.
KEY, GEOMETRY = "OGC_FID", "roughdb_geometry"


class Workspace:
    """A temporary folder, and pyogrio to work in it."""

    def __init__(self, pyogrio: Any, folder: Path) -> None:
        self._pyogrio, self.folder = pyogrio, folder

    def layers(self, path: Path) -> list[str]:
        return [name for name, _ in self._pyogrio.list_layers(path)]

    def outline(self, path: Path, layer: str | None = None) -> LayerOutline:
        info = self._pyogrio.read_info(path, layer=layer)
        return LayerOutline(list(info["fields"]), "Line" in (info["geometry_type"] or ""))

    def texts(self, path: Path, **query: Any) -> list[str]:
        """The first column that a query gives."""
        columns = self._pyogrio.raw.read(path, read_geometry=False, **query)[3]
        return [text for column in columns[:1] for text in column if isinstance(text, str)]

    def read(self, path: Path, name: str, source: str) -> tuple[Layer, list[list[str]], bytes]:
        """The layer `source`, called `name`, and for a geodatabase the GeoPackage that it became.

        pyogrio's own arrays would lose whole numbers beside nulls, text widths and curves.
        """
        info = self._pyogrio.read_info(path, layer=source)
        check_size(info["features"], len(info["fields"]))
        options = {"FID": KEY, "GEOMETRY_NAME": GEOMETRY, "SPATIAL_INDEX": "NO"}
        if not re.fullmatch(r"\w+", source):  # it goes into a query
            raise unreadable(f"The layer's name {quoted(source)} is damaged. Export it again.")
        # Read whole, a geodatabase gives its domains' descriptions in place of their codes.
        query = {"sql": f'SELECT * FROM "{source}"', "sql_dialect": "OGRSQL", "return_fids": True}
        kind, copy = info["geometry_type"] and "Unknown", self.folder / "copy.gpkg"
        self._copy(path, query, copy, "GPKG", "layer", kind, options)
        with geopackage.opened(copy.read_bytes()) as database:
            if key := info["fid_column"]:
                database.execute(f"ALTER TABLE layer RENAME {KEY} TO {geopackage.sql_name(key)}")
            layer, rows = geopackage.read_layer(database, "layer", KEY)
            data = database.serialize() if key else b""
        layer.name = name
        return layer, rows, data

    def write(
        self,
        geopackage: bytes,
        target: Path,
        driver: str,
        name: str,
        geometry_type: str | None,
        options: Mapping[str, str],
        *,
        keep_ids: bool = False,
    ) -> None:
        """Write the one layer of a GeoPackage of our own in another format."""
        (source := self.folder / "source.gpkg").write_bytes(geopackage)
        self._copy(source, {"return_fids": keep_ids}, target, driver, name, geometry_type, options)

    def _copy(
        self,
        source: Path,
        query: Mapping[str, Any],
        target: Path,
        driver: str,
        name: str,
        geometry_type: str | None,
        options: Mapping[str, str],
    ) -> None:
        raw = self._pyogrio.raw
        with raw.open_arrow(source, **query) as (about, stream):
            raw.write_arrow(
                stream,
                target,
                layer=name,
                driver=driver,
                geometry_name=geometry_type and (about["geometry_name"] or "wkb_geometry"),
                geometry_type=geometry_type,
                crs=about["crs"],
                layer_options=options,
            )

    def empty_geopackage(self, crs: str | None) -> bytes:
        path = self.folder / "empty.gpkg"
        self._pyogrio.raw.write(
            path,
            np.empty(0, object),
            [],
            [],
            layer="layer",
            driver="GPKG",
            geometry_type="Unknown",
            crs=crs,
            layer_options={"FID": KEY, "GEOMETRY_NAME": GEOMETRY, "SPATIAL_INDEX": "NO"},
        )
        return path.read_bytes()


@contextmanager
def workspace(task: str) -> Iterator[Workspace]:
    """`task` starts a sentence: "Reading a shapefile"."""
    try:
        import pyogrio
    except ImportError:
        detail = f'{task} needs the gis extra. Install it: pip install "roughdb[gis]".'
        raise Problem("missing_extra", detail) from None
    errors = (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError, RuntimeError)
    with TemporaryDirectory(prefix="roughdb-") as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            yield Workspace(pyogrio, Path(folder))
        except (*errors, pyogrio._err.CPLE_BaseError, UnicodeError) as error:
            said = str(error).replace(folder, "")[:200].partition("; It might help")[0].rstrip(".")
            raise unreadable(f"{task} failed: {said}. Export the layer again.") from None
