"""A layer's pipes as a map. Each is drawn once, with a class for each way of colouring it."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.catalogue.snapshot import Catalogue
from roughdb.units.definitions import BASE_UNITS, System
from roughdb.units.formatting import rounded
from roughdb.web import wording

if TYPE_CHECKING:
    from roughdb.register.map_lines import MapLine

_SIDE = 20_000  # steps across the map; the page's size grows only as its logarithm
_MARGIN = 300
_MOST_DESCRIBED = 3_000  # beyond this, pipes of one colour are one path, with no tooltips
_MOST_POINTS = 400_000
_MATERIALS, _STEPS = 7, 5  # the stylesheet has this many colours, and this many shades
_OTHER, _NONE = "other", "none"
_NO_ROUGHNESS = "Unanswered: no roughness"
# Round bounds near the usual least and greatest velocities.
_VELOCITY_BOUNDS: dict[System, tuple[float, ...]] = {"si": (0.6, 0.9, 1.5, 3), "us": (2, 3, 5, 10)}


class Colouring(NamedTuple):
    name: str
    title: str
    styles: list[str]  # of each pipe
    meanings: dict[str, str]  # of each style

    @property
    def legend(self) -> list[tuple[str, str, int]]:
        counts = Counter(self.styles)
        return [
            (style, text, counts[style]) for style, text in self.meanings.items() if counts[style]
        ]


class PipeMap(NamedTuple):
    view_box: str
    paths: list[tuple[str, str, str]]  # classes, outline and tooltip
    legends: list[tuple[str, str, list[tuple[str, str, int]]]]  # name, title and entries
    not_drawn: int  # pipes with no line, or one far from all the rest


def pipe_map(lines: Sequence["MapLine"], catalogue: Catalogue, system: System) -> PipeMap | None:
    drawn = _near_the_rest([line for line in lines if _is_drawable(line)])
    if not drawn:
        return None
    colourings = [
        _by_material(drawn, catalogue),
        _by_roughness(drawn, system),
        _by_velocity(drawn, system),
    ]
    view_box, outline = _fitted(drawn)
    outlines: dict[tuple[str, str], list[str]] = {}
    for at, line in enumerate(drawn):
        classes = " ".join(f"{one.name}-{one.styles[at]}" for one in colourings)
        tooltip = _described(line, catalogue, system) if len(drawn) <= _MOST_DESCRIBED else ""
        outlines.setdefault((classes, tooltip), []).append(outline(line))
    paths = [(classes, "".join(parts), tooltip) for (classes, tooltip), parts in outlines.items()]
    paths.sort(key=lambda path: path[0].count(_NONE))  # the unanswered on top
    legends = [(one.name, one.title, one.legend) for one in colourings]
    return PipeMap(view_box, paths, legends, len(lines) - len(drawn))


def _is_drawable(line: "MapLine") -> bool:
    sums = [sum(x + y for x, y in part) if part else math.nan for part in line.parts]
    return bool(sums) and math.isfinite(sum(sums))


def _near_the_rest(lines: list["MapLine"]) -> list["MapLine"]:
    """One pipe left at the origin would shrink a city to a dot."""
    if len(lines) < 20:
        return lines
    trimmed = len(lines) // 20
    xs, ys = (sorted(line.parts[0][0][axis] for line in lines)[trimmed:-trimmed] for axis in (0, 1))
    reach = 10 * max(xs[-1] - xs[0], ys[-1] - ys[0]) or math.inf
    across, up = xs[len(xs) // 2], ys[len(ys) // 2]
    return [
        line
        for line in lines
        if all(abs(x - across) < reach > abs(y - up) for part in line.parts for x, y in part)
    ]


def _fitted(lines: list["MapLine"]) -> tuple[str, Callable[["MapLine"], str]]:
    """The view box that holds them, north up, and what gives a pipe's outline in it."""
    xs, ys = ([p[axis] for line in lines for part in line.parts for p in part] for axis in (0, 1))
    west, north, width, height = min(xs), max(ys), max(xs) - min(xs), max(ys) - min(ys)
    scale, stride = _SIDE / (max(width, height) or 1), math.ceil(len(xs) / _MOST_POINTS)

    def outline(line: "MapLine") -> str:
        text = ""
        for part in line.parts:
            kept = [*part[:-1:stride], part[-1]]
            places = [(round((x - west) * scale), round((north - y) * scale)) for x, y in kept]
            steps = " ".join(f"{b[0] - a[0]} {b[1] - a[1]}" for a, b in pairwise(places))
            text += f"M{places[0][0]} {places[0][1]}l{steps or '0 0'}"
        return text

    size = (round(side * scale) + 2 * _MARGIN for side in (width, height))
    return " ".join(map(str, (-_MARGIN, -_MARGIN, *size))), outline


def _by_material(lines: list["MapLine"], catalogue: Catalogue) -> Colouring:
    commonest = Counter(line.material for line in lines if line.material).most_common(_MATERIALS)
    styles = {id: str(at) for at, (id, _) in enumerate(commonest)}
    meanings = {style: catalogue.materials[id].name for id, style in styles.items()}
    return Colouring(
        "material",
        "Material",
        [
            styles.get(line.material, _OTHER) if line.material and line.roughness else _NONE
            for line in lines
        ],
        meanings | {_OTHER: "Other materials", _NONE: _NO_ROUGHNESS},
    )


def _by_roughness(lines: list["MapLine"], system: System) -> Colouring:
    """Darker is rougher. Of several kinds of coefficient, the commonest is shaded."""
    kinds = Counter(line.kind for line in lines if line.roughness)
    kind: Kind = max(kinds, key=kinds.__getitem__, default="manning_n")
    values = sorted({line.roughness for line in lines if line.kind == kind and line.roughness})
    count = min(len(values), _STEPS)
    bands = [
        values[len(values) * at // count : len(values) * (at + 1) // count] for at in range(count)
    ]
    if KINDS[kind].rougher < 0:
        bands.reverse()
    shades = [str(round(at * (_STEPS - 1) / max(count - 1, 1))) for at in range(count)]
    styles = {value: shade for shade, band in zip(shades, bands, strict=True) for value in band}
    meanings = {styles[b[0]]: wording.span(b[0], b[-1], kind, system) for b in bands}
    return Colouring(
        "roughness",
        KINDS[kind].name,
        [
            _NONE if not line.roughness else styles[line.roughness] if line.kind == kind else _OTHER
            for line in lines
        ],
        meanings | {_OTHER: "Another kind of coefficient", _NONE: _NO_ROUGHNESS},
    )


def _by_velocity(lines: list["MapLine"], system: System) -> Colouring:
    unit, bounds = BASE_UNITS[system]["velocity"], _VELOCITY_BOUNDS[system]
    bands = [f"under {bounds[0]}", *(f"{a}–{b}" for a, b in pairwise(bounds)), f"over {bounds[-1]}"]
    return Colouring(
        "velocity",
        f"Velocity flowing full ({unit.symbol})",
        [
            str(bisect_right(bounds, unit.from_si(line.velocity))) if line.velocity else _NONE
            for line in lines
        ],
        {str(at): band for at, band in enumerate(bands)} | {_NONE: "Unanswered: no capacity"},
    )


def _described(line: "MapLine", catalogue: Catalogue, system: System) -> str:
    facts = [line.id, line.material and catalogue.materials[line.material].name]
    if line.roughness:
        value = wording.coefficient(line.roughness, line.kind, system)
        facts.append(f"{KINDS[line.kind].symbol} = {value}")
    if line.velocity:
        unit = BASE_UNITS[system]["velocity"]
        facts.append(f"{rounded(unit.from_si(line.velocity), 3)} {unit.symbol} flowing full")
    return "\n".join(filter(None, [*facts, line.error]))
