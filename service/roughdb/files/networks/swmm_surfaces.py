"""SWMM's roughness outside its conduits: transects, streets and subcatchments."""

from roughdb.files.networks.network import Element, FileRemark, Network, RoughnessField
from roughdb.files.networks.text import InputLine

_LONGEST_NAME = 60  # in a `part`, which each conduit's findings repeat
_LEFT, _RIGHT, _CHANNEL = 1, 2, 3
_TRANSECT_PARTS = {_LEFT: "left overbank", _RIGHT: "right overbank", _CHANNEL: "channel"}
_AREAS = ((1, "subcatchment, impervious area"), (2, "subcatchment, pervious area"))
_ROAD, _BACKING_WIDTH, _BACKING = 4, 8, 10
_InForce = dict[int, tuple[InputLine, int]]  # the row and column of each part's n


def read_transects(model: Network) -> dict[str, Element]:
    """Each transect, by its key, with the NC fields that SWMM takes for it.

    SWMM gives the latest transect the values in force whenever it meets an NC line, and again when
    the next section starts. So an NC line that no transect follows changes the one before it.
    """
    found: list[tuple[InputLine, _InForce, _InForce]] = []  # what stood before it; what is taken
    in_force: _InForce = {}
    for row in model.text.rows(b"[TRANSECT", skip=b"GR"):
        keyword = row.field(0).upper()
        if keyword.startswith(b"NC"):
            found[-1:] = [(*each[:2], in_force) for each in found[-1:]]
            # Zero keeps the value before it; an overbank that never had one takes the channel's.
            given = {part: (row, part) for part in _TRANSECT_PARTS if row.number(part) != 0}
            in_force = {_CHANNEL: (row, _CHANNEL)} | in_force | given
            if (channel := in_force[_CHANNEL])[0].number(_CHANNEL) != 0:
                in_force = {_LEFT: channel, _RIGHT: channel} | in_force
        elif keyword.startswith(b"X1"):
            found.append((row, in_force, in_force))
    if not model.text.sections[-1].header.startswith(b"[TRANSECT"):
        found[-1:] = [(*each[:2], in_force) for each in found[-1:]]
    for row, before, taken in found:
        if before and _numbers(before) != _numbers(taken):
            line = max(nc.line for nc, _ in taken.values())
            message = (
                f"SWMM takes this transect's n from the NC line after it (line {line}), because no "
                "transect follows that line. Remove it, or move it above the transect."
            )
            model.remarks.append(
                FileRemark("trailing_nc", "warning", message, row.line, row.text(1))
            )
    return {
        model.key(row.text(1)): _transect(model, row, before and taken)
        for row, before, taken in found
    }


def _numbers(in_force: _InForce) -> dict[int, float | None]:
    return {part: row.number(column) for part, (row, column) in in_force.items()}


def _transect(model: Network, row: InputLine, in_force: _InForce) -> Element:
    transect = Element(row.text(1), row)
    if _CHANNEL not in in_force:
        model.reject_row(transect, row, "no NC line comes before this transect.")
        return transect
    label = f"transect {transect.id[:_LONGEST_NAME]}"
    parts = {
        part: RoughnessField(*place, "manning_n", "open", f"{label}, {name}")
        for part, name in _TRANSECT_PARTS.items()
        if (place := in_force.get(part)) and (part == _CHANNEL or place != in_force[_CHANNEL])
    }
    transect.roughness = (parts.pop(_CHANNEL),)
    transect.margins = tuple(parts.values())
    return transect


def read_streets(model: Network) -> dict[str, Element]:
    streets = {}
    for row in model.text.rows(b"[STREET"):
        name = row.text(0)
        label = f"street {name[:_LONGEST_NAME]}"
        road = RoughnessField(row, _ROAD, "manning_n", "pavement", f"{label}, road")
        street = streets[model.key(name)] = Element(name, row, (road,))
        if (row.number(_BACKING_WIDTH) or 0) > 0:
            backing = RoughnessField(row, _BACKING, "manning_n", "open", f"{label}, backing")
            street.margins = (backing,)
    return streets


def read_subareas(model: Network) -> list[Element]:
    def overland(row: InputLine) -> tuple[RoughnessField, ...]:
        return tuple(RoughnessField(row, at, "manning_n", "overland", name) for at, name in _AREAS)

    return [
        Element(row.text(0), row, margins=overland(row)) for row in model.text.rows(b"[SUBAREA")
    ]
