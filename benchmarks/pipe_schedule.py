"""Made-up schedules of sewers and water mains, the same for the same number of rows."""

import csv
import random
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

HEADER = ["Pipe", "Material", "Diameter (in)", "Length (ft)", "Slope (%)", "Manning's n", "Q (cfs)"]
# Each with its share of the pipes, and its sizes in inches.
MATERIALS = {
    "RCP": (50, [12, 15, 18, 21, 24, 27, 30, 36, 42, 48, 54, 60, 72]),
    "PVC": (25, [8, 10, 12, 15, 18, 21, 24]),
    "hdpe-smooth-interior": (15, [12, 15, 18, 24, 30, 36, 48]),
    "CMP": (10, [12, 15, 18, 24, 30, 36, 48, 60]),
}


def write_schedule(path: Path, rows: int) -> None:
    """Most pipes name a material, and a fifth give n instead. A tenth have no flow, and so ask
    for their capacity. About one in fifty is overloaded, and draws a warning or an error."""
    chance = random.Random(1)
    shares = [share for share, _ in MATERIALS.values()]
    with Path(path).open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(HEADER)
        for number in range(1, rows + 1):
            (material,) = chance.choices(list(MATERIALS), shares)
            inches = chance.choice(MATERIALS[material][1])
            per_cent = round(chance.uniform(0.1, 4), 3)
            n = 0.026 if material == "CMP" else 0.012
            typed_n = ""
            if chance.random() < 0.2:
                n = typed_n = round(chance.uniform(0.011, 0.024), 4)
                material = ""
            capacity = 0.463 / n * (inches / 12) ** (8 / 3) * (per_cent / 100) ** 0.5
            load = chance.uniform(1, 1.3) if chance.random() < 0.02 else chance.uniform(0.02, 0.95)
            flow = "" if chance.random() < 0.1 else f"{capacity * load:.4g}"
            length = round(chance.uniform(20, 450), 1)
            writer.writerow([f"P-{number}", material, inches, length, per_cent, typed_n, flow])


SEWERS = ["RCP", "PVC", "hdpe-smooth-interior", "VCP", "CMP"]
SEWER_SIZES = [150, 225, 300, 375, 450, 525, 600, 750, 900, 1050, 1200]
# Each with its share of the mains, and the years in which it was laid.
MAINS = {
    "cast iron": (25, 1926, 1970),
    "ductile iron": (30, 1965, 2025),
    "PVC": (25, 1970, 2025),
    "asbestos cement": (10, 1945, 1980),
    "steel": (5, 1940, 2010),
    "PE100": (5, 1990, 2025),
}
MAIN_SIZES = [100, 150, 200, 250, 300, 350, 400, 450, 500, 600]
PE_SIZES = [90, 110, 125, 160, 180, 225, 250, 315]
Row = dict[str, object]


def _sewer(chance: random.Random) -> Row:
    """By roughness height. A fifth ask for their capacity, and a tenth each for slope or size."""
    millimetres, run = chance.choice(SEWER_SIZES), chance.randint(40, 500)
    capacity = 0.3117 / 0.013 * (millimetres / 1000) ** (8 / 3) / run**0.5
    load = chance.uniform(1, 1.5) if chance.random() < 0.02 else chance.uniform(0.02, 0.95)
    is_typed = chance.random() < 0.2
    row: Row = {
        "Material": "" if is_typed else chance.choice(SEWERS[:4]),
        "Application": "" if is_typed else chance.choice(["storm", "sanitary"]),
        "ks (mm)": round(chance.uniform(0.06, 3), 2) if is_typed else "",
        "Dia (mm)": millimetres,
        "Gradient (1 in)": run,
        "Flow (L/s)": f"{1000 * capacity * load:.4g}",
        "Length (m)": round(chance.uniform(8, 120), 1),
    }
    (unknown,) = chance.choices(["", "Flow (L/s)", "Gradient (1 in)", "Dia (mm)"], [6, 2, 1, 1])
    return row | ({unknown: ""} if unknown else {})


def _duty(chance: random.Random) -> Row:
    is_typed = chance.random() < 0.2
    return {
        "Material": "" if is_typed else chance.choice(SEWERS),
        "Application": chance.choice(["storm", "sanitary"]),
        "Manning's n": round(chance.uniform(0.011, 0.024), 4) if is_typed else "",
        "Q (cfs)": f"{10 ** chance.uniform(-0.7, 2.2):.4g}",
        "Slope (%)": round(chance.uniform(0.1, 4), 3),
    }


def _main(chance: random.Random) -> Row:
    (material,) = chance.choices(list(MAINS), [share for share, *_ in MAINS.values()])
    return {
        "Material": material,
        "Dia (mm)": chance.choice(PE_SIZES if material == "PE100" else MAIN_SIZES),
        "Year laid": chance.randint(*MAINS[material][1:]),
        "Attack": chance.choice(["slight", "moderate"])
        if material in ("cast iron", "steel")
        else "",
    }


def _pipe_to_select(chance: random.Random) -> Row:
    """Half are mains of many ages, and half are drains of any size to the millimetre."""
    if chance.random() < 0.5:
        return _main(chance) | {"Kind": "hazen_williams_c"}
    drain = {"Material": chance.choice(SEWERS), "Dia (mm)": chance.randint(300, 1500)}
    return drain | dict.fromkeys(("Year laid", "Attack", "Kind"), "")


def _loaded_main(heading: str, low: float, high: float, chance: random.Random) -> Row:
    """Most ask for their head loss; a fifth for their flow, and a tenth, being new, for a size."""
    row, length = _main(chance), round(chance.uniform(20, 900), 1)
    area = 0.7854 * (float(str(row["Dia (mm)"])) / 1000) ** 2
    row |= {
        "SDR": chance.choice([11, 17]) if row["Material"] == "PE100" else "",
        heading: "",
        "Length (m)": length,
        "Flow (L/s)": f"{1000 * area * 10 ** chance.uniform(-1.7, 0.4):.4g}",
        "Head loss (m)": f"{length * chance.uniform(0.0005, 0.01):.4g}",
    }
    (unknown,) = chance.choices(["Head loss (m)", "Flow (L/s)", "Dia (mm)"], [7, 2, 1])
    if unknown == "Dia (mm)":
        row |= dict.fromkeys(("Year laid", "Attack", "SDR"), "")
    if chance.random() < 0.2:
        row |= dict.fromkeys(("Material", "Year laid", "Attack"), "")
        row[heading] = round(chance.uniform(low, high), 2)
    return row | {unknown: ""}


def _write(make: Callable[[random.Random], Row], path: Path, rows: int) -> None:
    chance = random.Random(1)
    made: Iterable[Row] = ({"Pipe": f"P-{number}", **make(chance)} for number in range(1, rows + 1))
    with Path(path).open("w", newline="") as file:
        writer = csv.DictWriter(file, ["Pipe", *make(random.Random(0))])
        writer.writeheader()
        writer.writerows(made)


# By calculation, what writes a schedule of so many rows for it.
SCHEDULES: dict[str, Callable[[Path, int], None]] = {
    "manning": write_schedule,
    "size": partial(_write, _duty),
    "select": partial(_write, _pipe_to_select),
    "hazen-williams": partial(_write, partial(_loaded_main, "C", 70, 150)),
    "darcy-weisbach": partial(_write, partial(_loaded_main, "ks (mm)", 0.01, 3)),
    "colebrook-white": partial(_write, _sewer),
}
