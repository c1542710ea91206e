"""A layer's coordinate system, as far as the length of a line on the ground needs it."""

import re
from typing import NamedTuple

import numpy as np

from roughdb.hydraulics.circle_arrays import Floats

# WGS 84. Other ellipsoids differ by far less than a pipe's drawn length does from its true one.
_RADIUS, _ECCENTRICITY_SQUARED = 6_378_137.0, 0.00669438
_KEYWORD = re.compile(r"\s*([A-Z_]+)\[", re.IGNORECASE)
_PROJECTED = re.compile(r"\b(PROJCS|PROJCRS|PROJECTEDCRS|LOCAL_CS|ENGCRS)\[", re.IGNORECASE)
_GEOGRAPHIC = re.compile(r"\b(GEOGCS|GEOGCRS|GEOGRAPHICCRS|GEODCRS)\[", re.IGNORECASE)
_VERTICAL = re.compile(r"\b(VERT_?CS|VERTCRS)\[", re.IGNORECASE)
_UNIT = re.compile(r'UNIT\[\s*"[^"]*"\s*,\s*(\d*\.?\d+)', re.IGNORECASE)
_MERCATOR = re.compile(
    r'(PROJECTION|METHOD)\[\s*"(Popular.Visualisation.Pseudo.)?Mercator', re.IGNORECASE
)
_TRUE_LATITUDE = re.compile(r'standard.parallel(?:_1)?"\s*,\s*(-?\d+\.?\d*)', re.IGNORECASE)
_LONGEST_WKT = 20_000


class CoordinateSystem(NamedTuple):
    epsg: int | None = None
    wkt: str = ""

    @property
    def definition(self) -> str | None:
        """For GDAL, which would take any other text for a file or an address to open."""
        if self.epsg:
            return f"EPSG:{self.epsg:d}"
        is_wkt = _KEYWORD.match(self.wkt) and (_PROJECTED.search(self.wkt) or self.is_geographic)
        return self.wkt.strip() if is_wkt else None

    @property
    def is_geographic(self) -> bool:
        return bool(_GEOGRAPHIC.search(self.wkt)) and not _PROJECTED.search(self.wkt)

    def metres_per_unit(self, y: Floats) -> tuple[Floats, Floats]:
        """Along x and along y, at each y; NaN where the system is not known."""
        if self.is_geographic:
            # A file may claim degrees, and hold a grid's metres.
            east, north = _radii(np.radians(np.where(np.abs(y) <= 90, y, np.nan)))
            return np.radians(east), np.radians(north)
        level = _VERTICAL.split(self.wkt[:_LONGEST_WKT])[0]
        units = _UNIT.findall(level) if _PROJECTED.search(level) else []
        unit = np.full(len(y), float(units[-1]) if units else np.nan)
        if not _MERCATOR.search(level):
            return unit, unit
        parallel = _TRUE_LATITUDE.search(level)
        radius = _RADIUS * np.cos(np.radians(float(parallel[1]) if parallel else 0))
        east, _ = _radii(np.arctan(np.sinh(y * unit / radius)))
        return unit * east / radius, unit * east / radius


def _radii(latitude: Floats) -> tuple[Floats, Floats]:
    """The metres in a radian of longitude, and in one of latitude."""
    flattened = 1 - _ECCENTRICITY_SQUARED * np.sin(latitude) ** 2
    normal = _RADIUS / np.sqrt(flattened)
    return normal * np.cos(latitude), normal * (1 - _ECCENTRICITY_SQUARED) / flattened


DEGREES = CoordinateSystem(4326, 'GEOGCS["WGS 84"]')
WEB_MERCATOR = CoordinateSystem(3857, 'PROJCS["Web",PROJECTION["Mercator_1SP"],UNIT["metre",1]]')
