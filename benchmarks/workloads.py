"""Seeded, varied requests. Sizes and flows differ in each, so no remembered answer serves one."""

import csv
import json
import random
from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from pathlib import Path
from urllib.parse import urlencode

from roughdb.exchange.read import bundled_catalogue

REQUESTS = 50_000
PAGE = 20
PIPES = [
    "concrete pipe", "PVC", "smooth HDPE", "corrugated HDPE", "CMP", "CMP 3x1", "VCP",
    "ductile iron", "cast iron", "spiral rib",
]  # fmt: skip


def coefficient_filters() -> list[dict[str, str]]:
    """Every mix of one to three filters that fills a page."""
    counts: Counter[tuple[tuple[str, str], ...]] = Counter()
    for record in bundled_catalogue().coefficients.values():
        fields = ("kind", "basis", "source", "read_in", "flow_condition", "condition")
        stated = [(field, value) for field in fields if (value := getattr(record, field))]
        counts.update(mix for size in (1, 2, 3) for mix in combinations(stated, size))
    return [dict(mix) for mix, count in counts.items() if count >= PAGE]


def coefficient_queries() -> list[str]:
    return [f"/v1/coefficients?{urlencode(mix)}&limit={PAGE}" for mix in coefficient_filters()]


def datasette_queries(database: str) -> list[str]:
    # Without the facet suggestions that it would otherwise compute for each request.
    options = f"_size={PAGE}&_shape=objects&_nofacet=1&_nosuggest=1"
    columns = {"source": "source_id", "read_in": "read_in_id"}
    return [
        f"/{database}/coefficients.json?"
        f"{urlencode({columns.get(field, field): value for field, value in mix.items()})}&{options}"
        for mix in coefficient_filters()
    ]


def selections(materials: Sequence[str] = PIPES) -> list[str]:
    chance = random.Random(2)
    return [
        "/v1/select?"
        + urlencode(
            {"material": chance.choice(materials), "diameter": f"{chance.uniform(12, 60):.6f}in"}
        )
        for _ in range(REQUESTS)
    ]


def part_full_pipes() -> list[str]:
    chance = random.Random(3)
    lines = []
    for _ in range(REQUESTS):
        diameter, slope = chance.uniform(0.3, 1.5), chance.uniform(0.002, 0.02)
        full_flow_when_rough = 0.3117 * diameter ** (8 / 3) * slope**0.5 / 0.03
        body = {
            "material": chance.choice(PIPES),
            "diameter": f"{diameter * 1000:.2f} mm",
            "slope": round(slope, 5),
            "flow": f"{full_flow_when_rough * chance.uniform(0.05, 0.95) * 1000:.2f} L/s",
        }
        lines.append(f"/v1/calc/manning\t{json.dumps(body)}")
    return lines


def write_extra_records(folder: Path, coefficients: int) -> None:
    """Made-up materials with ten figures each, under the sources that the queries filter on."""
    chance = random.Random(4)
    count = coefficients // 10 + 1
    materials = [[f"made-up-{i}", f"Made-up pipe {i}", "pipes"] for i in range(count)]
    sources = [("chow-1959", "handbook"), ("asce-60", "design"), ("tm-5-820-4", "agency")]
    values = (round(chance.uniform(0.011, 0.015), 4) for _ in range(coefficients))
    figures = [
        [f"made-up-{i}", f"made-up-{i // 10}", *chance.choice(sources), "Made up", value]
        for i, value in enumerate(values)
    ]
    folder.mkdir()
    for name, header, rows in (
        ("materials", ["id", "name", "parent"], materials),
        ("coefficients", ["id", "material", "source", "basis", "locator", "value"], figures),
    ):
        with (folder / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows([header, *rows])
