"""The headings of the columns that are added to a register, and knowing them again."""

from collections.abc import Sequence

from roughdb.catalogue.kinds import KINDS
from roughdb.files.gis.results import short_name
from roughdb.files.tables.headers import name_key, split_unit
from roughdb.units.definitions import BASE_UNITS, Dimension, System

# In their order. A register gets those of the coefficients and dimensions that its pipes have.
RESULTS: dict[str, Dimension | None] = {
    **dict.fromkeys(("material", "lining", "shape")),
    **dict.fromkeys(("diameter", "bore", "width", "height"), "length"),
    **dict.fromkeys(("slope", "age")),
    **{kind.field: kind.dimension for kind in KINDS.values()},
    "full_flow": "flow",
    "full_velocity": "velocity",
    **dict.fromkeys(("source", "record", "info", "revision", "warnings", "error")),
}


def heading_of(result: str, system: System) -> str:
    dimension = RESULTS[result]
    return (
        f"out_{result} ({BASE_UNITS[system][dimension].symbol})" if dimension else f"out_{result}"
    )


_OURS = {
    spelling
    for result in RESULTS
    for heading in (heading_of(result, "si"), heading_of(result, "us"))
    for spelling in (heading, split_unit(heading)[0], name_key(heading), short_name(heading))
}


def old_results(header: Sequence[str]) -> set[int]:
    """The columns that an earlier run added. A city's own OUT_SLOPE or out_invert is not one.

    >>> sorted(old_results(["OUT_SLOPE", "out_invert", "out_n", "out_dia_m"]))
    [2, 3]
    """
    headings = [heading.strip() for heading in header]
    if "out_error" not in map(str.lower, headings):
        return {at for at, heading in enumerate(headings) if heading in _OURS}
    # A batch's answer has other results too, and a GIS may have put them all in capitals.
    from roughdb.batch.jobs import all_jobs

    is_upper = "OUT_ERROR" in headings
    names = {at: text.lower() if is_upper else text for at, text in enumerate(headings)}
    found = {at for at, name in names.items() if name.removesuffix("_2") in _OURS}
    if others := {at: name for at, name in names.items() if name[:4] == "out_" and at not in found}:
        batches = {f"out_{name}" for job in all_jobs() for name in job.column_names}
        found |= {at for at, name in others.items() if split_unit(name)[0] in batches}
    return found
