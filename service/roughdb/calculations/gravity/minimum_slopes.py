"""The Ten States minimum slopes for sanitary sewers."""

from roughdb.calculations.inputs.checks import Notices
from roughdb.calculations.inputs.cited_factors import factor_value
from roughdb.catalogue.nominal import covers
from roughdb.catalogue.records import Factor
from roughdb.catalogue.snapshot import Catalogue
from roughdb.schema.answers import Notice
from roughdb.units.formatting import rounded


def slopes_by_size(catalogue: Catalogue) -> dict[float, Factor]:
    return {row.diameter: row for row in catalogue.factor_group("minimum-slope") if row.diameter}


def minimum_slope(catalogue: Catalogue, diameter: float) -> Factor | None:
    """Between two listed sizes, the smaller's slope is taken, which is the steeper."""
    rows = slopes_by_size(catalogue)
    if rows and covers(min(rows), max(rows), diameter):
        return rows[max(size for size in rows if covers(size, None, diameter))]
    return None


def too_flat(slope: float, minimum: Factor | None) -> Notices:
    least = factor_value(minimum, "slope") if minimum else 0.0
    if slope >= least * (1 - 1e-9):
        return ()
    message = f"The slope is below the Ten States minimum for this size, {rounded(100 * least)} %."
    return (Notice(code="below_minimum_slope", message=message),)
