"""Diameters that are given as bores, but are the outside sizes that a plastic pipe is sold as."""

from collections.abc import Sequence

from roughdb.calculations.inputs.checks import Notices
from roughdb.calculations.inputs.pipe_series import is_sold_by_outside
from roughdb.catalogue.nominal import twin
from roughdb.catalogue.records import Material
from roughdb.catalogue.snapshot import Catalogue
from roughdb.schema.answers import Notice
from roughdb.units.formatting import format_size

_POLYETHYLENE = "hdpe-solid-wall"


def sizes_unlike_bores(catalogue: Catalogue) -> dict[str, set[float]]:
    """For each material, the sizes that it is sold as and that nobody would give as a bore."""
    sizes = [(series, size) for series in catalogue.size_series.values() for size in series.sizes]
    usual = {round(size.sold_as, 6) for _, size in sizes if not is_sold_by_outside(size)}
    usual |= {round(twin(size), 6) for size in usual}
    by_outside = [(series, size) for series, size in sizes if is_sold_by_outside(size)]
    unusual = {round(size.sold_as, 6) for _, size in by_outside} - usual
    unlike = {material: unusual for series, _ in by_outside for material in series.materials}
    unlike[_POLYETHYLENE] = {  # its wall is thick, so its bore is far from any of its sizes
        round(length, 6)
        for series, size in sizes
        if _POLYETHYLENE in series.materials
        for length in (size.sold_as, size.outside_diameter)
        if length
    }
    return unlike


def nominal_as_bore(catalogue: Catalogue, materials: Sequence[Material], size: float) -> Notices:
    """A caution where every meaning of the material is sold as `size`, with a smaller bore."""
    if not materials:
        return ()
    unlike, key = catalogue.derived(sizes_unlike_bores), round(size, 6)
    if any(key not in unlike.get(material.id, ()) for material in materials):
        return ()
    message = (
        f"{format_size(size)} is taken as the bore, but this pipe is sold by that size and its "
        "bore is smaller. Give sdr or pipe_series, or give the bore as diameter."
    )
    return (Notice(code="nominal_as_bore", message=message),)
