"""A sewer register as a city exports it: 24 columns, no units, codes, gaps and placeholders."""

import csv
import random
from pathlib import Path

HEADER = [
    *("OBJECTID", "FACILITYID", "WATERTYPE", "MATERIAL", "MAINSHAPE", "DIAMETER", "HEIGHT"),
    *("SLOPE", "UP_INV", "DN_INV", "UP_RIM", "DN_RIM", "PIPE_LEN", "INSTALLDATE", "LINERTYPE"),
    *("FROMMH", "TOMH", "OWNER", "STATUS", "CONDITION", "STREET", "LASTUPDATE", "GLOBALID"),
    "Shape__Length",
]
MATERIALS = ["PVC"] * 8 + ["CONC"] * 5 + ["VCP"] * 3 + ["RCP", "AC", "HDPE", "DI", "CSP", "UNK"]
SIZES = [150, 200, 200, 200, 250, 250, 300, 300, 375, 450, 525, 600, 750, 900, 1200, 0]
YEAR_MS = 31_556_952_000


def write(path: Path, rows: int) -> None:
    chance = random.Random(14)
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(HEADER)
        for number in range(1, rows + 1):
            size, is_egg = chance.choice(SIZES), chance.random() < 0.02
            length, slope = chance.uniform(8, 120), chance.lognormvariate(-0.3, 0.9)
            up = chance.uniform(20, 160)
            down = up - length * slope / 100
            levels = [f"{level:.3f}" for level in (up, down, up + 2.6, down + 2.4)]
            writer.writerow(
                [
                    *(number, f"SM{number:06}", chance.choice(["Storm", "Sanitary", "Combined"])),
                    *(chance.choice(MATERIALS), "Egg" if is_egg else "Circular", size),
                    round(1.5 * size) if is_egg else "",
                    f"{slope:.2f}" if chance.random() < 0.7 else -99,
                    *(levels if chance.random() < 0.85 else [0] * 4),
                    f"{length:.1f}",
                    chance.randrange(-60, 55) * YEAR_MS,
                    "CIPP" if chance.random() < 0.03 else "",
                    *(f"MH{number}", f"MH{number + 1}", "City", "Active", chance.randrange(6)),
                    f"Street {chance.randrange(900)}",
                    1_700_000_000_000 + chance.randrange(10**9),
                    f"{{{chance.getrandbits(128):032X}}}",
                    length * chance.uniform(0.99, 1.01),
                ]
            )
