"""A job's results as a layer's new fields, under names that each format can hold."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from roughdb.files.tables.cells import Value
from roughdb.files.tables.headers import name_key
from roughdb.files.tables.table import Chunk, OutputLayout

SHAPEFILE_TEXT = 254
SHAPEFILE_NAME = 10
SHORT_NAMES = {
    "out_material": "out_mat",
    "out_diameter (m)": "out_dia_m",
    "out_diameter (ft)": "out_dia_ft",
    "out_bore (m)": "out_bor_m",
    "out_bore (ft)": "out_bor_ft",
    "out_width (m)": "out_wid_m",
    "out_width (ft)": "out_wid_ft",
    "out_height (m)": "out_hgt_m",
    "out_height (ft)": "out_hgt_ft",
    "out_roughness_height (m)": "out_ks_m",
    "out_roughness_height (ft)": "out_ks_ft",
    "out_kutter_n": "out_kutter",
    "out_strickler_k": "out_k",
    "out_full_flow (m3/s)": "out_q_m3s",
    "out_full_flow (ft3/s)": "out_q_cfs",
    "out_full_velocity (m/s)": "out_v_ms",
    "out_full_velocity (ft/s)": "out_v_fps",
    "out_revision": "out_rev",
    "out_warnings": "out_warn",
}
# A column of nulls cannot show its type, which must not change from one run to the next.
_TEXT_RESULT = re.compile(r"(material|shape|lining|application|source|record|info|warnings|error)$")


class ResultField(NamedTuple):
    name: str
    type: str  # as a GeoPackage declares it
    values: list[Value]


def short_name(heading: str) -> str:
    return SHORT_NAMES.get(heading) or name_key(heading)[:SHAPEFILE_NAME]


def short_text(text: Value) -> Value:
    """Warnings that are too long for a shapefile keep all their codes."""
    if not isinstance(text, str) or len(text.encode()) <= SHAPEFILE_TEXT:
        return text
    parts = text.split(" | ")
    whole = " | ".join(part.partition(":")[0] for part in parts) if len(parts) > 1 else text
    return whole.encode()[:SHAPEFILE_TEXT].decode(errors="ignore")


def distinct_names(names: Iterable[str], taken: Iterable[str], longest: int = 64) -> list[str]:
    """Names that differ from those taken, whatever their letter case.

    >>> distinct_names(["out_slope", "out_n"], ["OUT_SLOPE"], 10)
    ['out_slop_2', 'out_n']
    """
    used, found = {name.casefold() for name in taken}, []
    for name in names:
        new, count = name, 1
        while not new or new.casefold() in used:
            count += 1
            new = f"{name[: longest - 1 - len(str(count))]}_{count}"
        used.add(new.casefold())
        found.append(new)
    return found


def result_fields(
    layout: OutputLayout, chunks: Iterable[Chunk], naming: Callable[[str], str] = str
) -> list[ResultField]:
    columns: list[list[Value]] = [[] for _ in layout.result_headings]
    for chunk in chunks:
        for column, values in zip(columns, chunk.results, strict=True):
            column += values
    own = [layout.table.header[at] for at in layout.kept]
    longest = SHAPEFILE_NAME if naming is short_name else 64
    names = distinct_names(map(naming, layout.result_headings), own, longest)
    types = map(_type_of, layout.result_headings, columns)
    return list(map(ResultField, names, types, columns))


def _type_of(heading: str, values: list[Value]) -> str:
    types = set(map(type, values)) - {type(None)}
    if str in types or (not types and _TEXT_RESULT.search(heading)):
        return "TEXT"
    return "BOOLEAN" if types == {bool} else "MEDIUMINT" if types == {int} else "REAL"
