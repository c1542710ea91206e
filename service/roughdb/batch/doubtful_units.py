"""Columns of bare numbers that, taken together, do not suit the unit that they were read in."""

import math
from collections import Counter
from statistics import median

from roughdb.batch.inputs import RowInputs
from roughdb.catalogue import thresholds
from roughdb.files.tables.column_units import ONE_IN, size_unit, slope_in, slope_unit
from roughdb.problems import quoted
from roughdb.units.definitions import BASE_UNITS, Dimension, Unit, unit_named

# The middle value of a column that needs no second look, in SI.
_USUAL_SIZES, _USUAL_HEADED_SIZES = (0.04, 1.6), (0.03, 2.3)
_USUAL_SLOPES = (2e-4, thresholds.STEEPEST_SLOPE)
_LARGEST_USUAL_HEIGHT = 0.02  # m, in a pipe
_FASTEST_USUAL_FLOW, _LARGEST_USUAL_FLOW = 15.0, 20.0  # m/s and m³/s, in a pipe
_SHARE_TOO_STEEP = 0.2
_SAMPLE_ROWS = 2000
_UNIT_NAMES = {
    "in": "inches",
    "ft": "feet",
    "mm": "millimetres",
    "cm": "centimetres",
    "m": "metres",
    "%": "per cent",
    "ratio": "ratios",
    "m/m": "ratios",
    "ft/ft": "ratios",
    "1 in": '"1 in"',
}
_RATIO = Unit("ratio", 1)


def doubt_units(inputs: RowInputs) -> None:
    judges = {
        "diameter": _unit_of_sizes,
        "outside_diameter": _unit_of_sizes,
        "slope": _unit_of_slopes,
        "roughness_height": _unit_of_heights,
        "flow": _unit_of_flows,
    }
    for field, judge in judges.items():
        if field not in inputs.titles or not (read_as := _unit_read(inputs, field)):
            continue
        cells = inputs.cells[field]
        sample = Counter(cells[:: 1 + len(cells) // _SAMPLE_ROWS])
        numbers = ((inputs.bare_number(cell), rows) for cell, rows in sample.items())
        values = [number for number, rows in numbers if number and number > 0 for _ in range(rows)]
        if values and (likely := judge(inputs, field, values, read_as)):
            bare = {cell for cell in set(cells) if inputs.bare_number(cell)}
            message = (
                f"Column {quoted(inputs.titles[field])} was read as {_name(read_as)}, but its "
                f"values look like {_name(likely)}. If they are, head it "
                f"{quoted(f'{field} ({likely.symbol})')}."
            )
            rows = (index for index, cell in enumerate(cells) if cell in bare)
            inputs.warn(rows, "doubtful_unit", message)


def _name(unit: Unit) -> str:
    return _UNIT_NAMES.get(unit.symbol, unit.symbol)


def _unit_read(inputs: RowInputs, field: str) -> Unit | None:
    heading = inputs.headings[field]
    if field == "slope":
        return ONE_IN if heading.one_in else heading.unit or _RATIO
    dimension: Dimension = "flow" if field == "flow" else "length"
    return heading.unit or (BASE_UNITS[inputs.system][dimension] if inputs.system else None)


def _unit_of_sizes(inputs: RowInputs, field: str, values: list[float], unit: Unit) -> Unit | None:
    low, high = _USUAL_HEADED_SIZES if inputs.headings[field].unit else _USUAL_SIZES
    if low <= median(values) * unit.factor <= high:
        return None
    likely = size_unit(values).unit
    return likely if likely and likely.factor != unit.factor else None


def _unit_of_slopes(inputs: RowInputs, field: str, values: list[float], unit: Unit) -> Unit | None:
    slopes = [slope_in(unit, value) for value in values]
    too_steep = sum(slope > thresholds.STEEPEST_SLOPE for slope in slopes) / len(slopes)
    is_bare = not inputs.headings[field].has_unit
    if _USUAL_SLOPES[0] <= median(slopes) <= _USUAL_SLOPES[1]:
        # Flat sewers in per cent pass for ratios, until their steeper neighbours are seen.
        is_per_cent = is_bare and too_steep >= _SHARE_TOO_STEEP and median(slopes) > 0.03
        return unit_named("%", "slope") if is_per_cent else None
    likely = slope_unit(values).unit
    if not likely and is_bare and too_steep > _SHARE_TOO_STEEP:
        likely = unit_named("%", "slope")
    return likely if likely and slope_in(likely, 2) != slope_in(unit, 2) else None


def _unit_of_heights(inputs: RowInputs, field: str, values: list[float], unit: Unit) -> Unit | None:
    """A rock channel's roughness may be a metre, but no pipe's is."""
    is_of_pipes = "diameter" in inputs.titles or "shape" not in inputs.cells
    is_large = median(values) * unit.factor > _LARGEST_USUAL_HEIGHT and unit.factor > 0.1
    return unit_named("mm", "length") if is_of_pipes and is_large else None


def _unit_of_flows(inputs: RowInputs, field: str, values: list[float], unit: Unit) -> Unit | None:
    """Litres a second read as cubic metres, or gallons a minute as cubic feet a second."""
    if unit not in (BASE_UNITS["si"]["flow"], BASE_UNITS["us"]["flow"]):
        return None
    cells = inputs.cells.get("diameter", ())[:_SAMPLE_ROWS]
    read = (inputs.quantity(cell, inputs.headings["diameter"], "length") for cell in cells)
    if diameters := [each.si for each in read if each]:
        most = _FASTEST_USUAL_FLOW * math.pi / 4 * median(diameters) ** 2
    else:  # it may be a river, but for a calculation that takes only pipes
        is_of_pipes = "points" not in inputs.facts and "diameter" in inputs.facts
        most = _LARGEST_USUAL_FLOW if is_of_pipes or "sizes" in inputs.facts else math.inf
    likely = unit_named("gpm" if unit.system == "us" else "L/s", "flow")
    return likely if median(values) * unit.factor > most else None
