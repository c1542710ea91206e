"""The few things that are asked of GDAL. It is only ever given paths of our own making."""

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
from roughdb.problems import Problem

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
        """The layer `source`, called `name`, and the GeoPackage that it was read by way of.

        pyogrio's own arrays would lose whole numbers beside nulls, text widths and curves.
        """
        info = self._pyogrio.read_info(path, layer=source)
        check_size(info["features"], len(info["fields"]))
        key, copy = info["fid_column"] or KEY, self.folder / "copy.gpkg"
        options = {"FID": key, "GEOMETRY_NAME": GEOMETRY, "SPATIAL_INDEX": "NO"}
        kind = info["geometry_type"] and "Unknown"
        self.copy(path, source, copy, "GPKG", "layer", kind, options, keep_ids=True)
        data = copy.read_bytes()
        with geopackage.opened(data) as database:
            layer, rows = geopackage.read_layer(database, "layer", KEY)
        layer.name = name
        return layer, rows, data

    def copy(
        self,
        source: Path,
        layer: str,
        target: Path,
        driver: str,
        name: str,
        geometry_type: str | None,
        options: Mapping[str, str],
        *,
        keep_ids: bool = False,
    ) -> None:
        raw = self._pyogrio.raw
        with raw.open_arrow(source, layer=layer, return_fids=keep_ids) as (about, stream):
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
