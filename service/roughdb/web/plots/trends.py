"""How a material's coefficient changes with diameter, and with age."""

from collections.abc import Iterator

from roughdb.calculations.charts import ChartAxis
from roughdb.catalogue.records import Coefficient, Material
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import ATTACKS
from roughdb.selection.curves import Candidate, candidates_of
from roughdb.selection.ranking import BASIS_ORDER
from roughdb.units.definitions import INCH, System
from roughdb.web import wording
from roughdb.web.plots.chart import MARKS, STYLES, Chart, Series

_STEPS = 24
_MOST_CHARTS = 6
_USUAL_MAIN = 12 * INCH


def trend_charts(
    catalogue: Catalogue, material: Material, diameter: float | None, system: System
) -> list[Chart]:
    """A general material is drawn as each of its variants that has a trend."""
    variants = catalogue.children(material.id) if material.default_child else []
    charts = []
    for one in (material, *(variant for variant in variants if not variant.helical)):
        charts.append(_against_diameter(catalogue, one, system))
        charts.append(_against_age(catalogue, one, diameter or _USUAL_MAIN, system))
    return sorted(filter(None, charts), key=lambda chart: -len(chart.series))[:_MOST_CHARTS]


def _against_diameter(catalogue: Catalogue, material: Material, system: System) -> Chart | None:
    figures = [f for f in catalogue.figures(material.id) if f.kind == "manning_n"]
    unit = wording.small_unit(system)
    series: list[Series] = []
    for candidate in sorted(candidates_of(figures), key=lambda c: BASIS_ORDER[c.record.basis]):
        record = candidate.record
        cells = [f for f in figures if _is_cell_of(f, candidate)] or [record]
        sizes = [size for f in cells for size in (f.diameter_min, f.diameter_max) if size]
        if candidate.varies and sizes:
            curve = [(unit.from_si(d), n) for d, n in _curve(candidate, min(sizes), max(sizes))]
            name = f"{catalogue.sources[record.source].display_name}, {record.basis}"
            series.append(Series(name, line=curve, style=len(series) % STYLES))
    if not series:
        return None
    tests: dict[str, list[tuple[float, float]]] = {}
    for figure in figures:
        if isinstance(figure, Coefficient) and figure.test_program and not figure.is_group:
            size = figure.diameter_min
            if size and size == figure.diameter_max and figure.value:
                tests.setdefault(figure.source, []).append((unit.from_si(size), figure.value))
    for index, (source, points) in enumerate(tests.items()):
        name, mark = f"{catalogue.sources[source].display_name}, tests", MARKS[index % len(MARKS)]
        series.append(Series(name, points=points, mark=mark, style=STYLES))
    caption = "Each line is drawn over the sizes for which it was published."
    axes = ChartAxis(f"Diameter ({unit.symbol})"), ChartAxis("Manning's n")
    return Chart(f"{material.name}: n against diameter", caption, *axes, series)


def _is_cell_of(figure: object, candidate: Candidate) -> bool:
    trend = getattr(candidate.record, "trend", None)
    return bool(trend) and getattr(figure, "trend", None) == trend


def _curve(candidate: Candidate, smallest: float, largest: float) -> Iterator[tuple[float, float]]:
    for step in range(_STEPS + 1):
        diameter = smallest * (largest / smallest) ** (step / _STEPS)
        yield diameter, candidate.read(diameter, 0, None).number()


def _against_age(
    catalogue: Catalogue, material: Material, diameter: float, system: System
) -> Chart | None:
    figures = [f for f in catalogue.figures(material.id) if f.kind == "hazen_williams_c"]
    trend = next((c for c in candidates_of(figures) if c.oldest and c.attacks), None)
    if trend is None:
        return None
    ages = sorted({getattr(f, "age", 0) or 0 for f in figures if _is_cell_of(f, trend)})
    series = []
    for style, attack in enumerate(ATTACKS):
        if attack in trend.attacks:
            points = [(age, trend.read(diameter, age, attack).number()) for age in ages]
            name = f"{attack.capitalize()} attack"
            series.append(Series(name, points, points=points, mark=MARKS[style], style=style))
    used = trend.read(diameter, trend.oldest, None).size_used or diameter
    size = wording.coefficient(used, "roughness_height", system)
    source = catalogue.sources[trend.record.source].display_name
    caption = f"For a diameter of {size}, from {source}. Marks are at the printed ages."
    title = f"{material.name}: C against age"
    return Chart(title, caption, ChartAxis("Age (years)"), ChartAxis("Hazen-Williams C"), series)
