"""A layer's pipes as lines for a map."""

from typing import NamedTuple

import numpy as np

from roughdb.catalogue.kinds import Kind
from roughdb.files.gis.layer import Layer
from roughdb.register.reader import Register
from roughdb.register.results import RegisterResults


class MapLine(NamedTuple):
    """One row's pipe. Its numbers are SI, and None where it has no answer."""

    parts: list[list[tuple[float, float]]]  # on a plane with one scale, and y to the north
    id: str
    material: str | None
    kind: Kind
    roughness: float | None
    velocity: float | None
    error: str | None


def map_lines(register: Register, results: RegisterResults) -> list[MapLine] | None:
    """One for each row; or None, where the file has no lines."""
    table = register.table
    if not isinstance(layer := table.source, Layer):
        return None
    points, counts, rows = layer.lines
    is_drawn = np.isfinite(points[:, 0] + points[:, 1])
    if not is_drawn.any():
        return None
    across = 1.0
    if layer.crs.is_geographic and abs(latitude := np.median(points[is_drawn, 1])) < 90:
        across = np.cos(np.radians(latitude))
    vertices = list(zip((points[:, 0] * across).tolist(), points[:, 1].tolist(), strict=True))
    parts: list[list[list[tuple[float, float]]]] = [[] for _ in table.rows]
    are_all_drawn, ends = is_drawn.all(), np.cumsum(counts).tolist()
    for row, count, end in zip(rows.tolist(), counts.tolist(), ends, strict=True):
        if count > 1 and (are_all_drawn or is_drawn[end - count : end].all()):
            parts[row].append(vertices[end - count : end])
    at = register.columns.get("id")
    errors = [" ".join(each.message for each in outcome.errors) for outcome in results.outcomes]
    numbers = zip(results.roughness.tolist(), results.velocity.tolist(), strict=True)
    return [
        MapLine(
            parts[row],
            str(table.lines[row] if at is None else table.rows[row][at]),
            results.outcomes[index].chosen.material,
            results.outcomes[index].kind,
            roughness if roughness > 0 else None,
            velocity if velocity > 0 else None,
            errors[index] or None,
        )
        for row, (index, (roughness, velocity)) in enumerate(
            zip(results.indexes.tolist(), numbers, strict=True)
        )
    ]
