"""Reading a request's material in its context, and what else the name says."""

import math

from roughdb.catalogue.names.reading import NameReading
from roughdb.catalogue.nominal import covers
from roughdb.catalogue.records import Material
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem, listed, quoted
from roughdb.selection.applications import PRESSURE_KINDS
from roughdb.selection.request import Criteria, RoughnessFields
from roughdb.units.formatting import format_size

_ALIKE_USES = ({"storm", "culvert"}, {"sanitary", "combined"}, {"water", "fire"})


def read_name(
    catalogue: Catalogue, name: str, criteria: Criteria, sized: bool, field: str = "material"
) -> NameReading:
    """What a name says, with one meaning or several. One that is not understood is refused."""
    code_list = criteria.code_list
    code_list = code_list and catalogue.known_id("code-lists", code_list, "code_list")
    reading = catalogue.names.read(name, code_list, _use(criteria, sized))
    if len(reading.meanings) > 1 and reading.diameter and not sized:
        reading = catalogue.names.read(name, code_list, _use(criteria, True))
    if not reading.meanings:
        raise unknown_material(catalogue, name, field, reading.note)
    return reading


def _use(criteria: Criteria, sized: bool) -> str | None:
    if criteria.conduit == "channel":
        return "channel"
    if criteria.application:
        return criteria.application
    if criteria.conduit == "pressure" or (criteria.kind in PRESSURE_KINDS and not criteria.conduit):
        return "water"
    return "pipe" if criteria.conduit or sized else None


def unknown_material(
    catalogue: Catalogue, name: str, field: str, note: str | None = None
) -> Problem:
    close = [] if note else catalogue.names.suggestions(name)
    advice = f"{note} No material fits that. Name one." if note else "Search the materials for it."
    if close:
        advice = f"Did you mean {listed([f'{m.name} ({m.id})' for m in close])}?"
    return Problem(
        "unknown_material",
        f"{field} {quoted(name)} is not known. {advice}",
        field=field,
        suggestions=[material.id for material in close],
    )


def with_what_the_name_says(criteria: Criteria, reading: NameReading) -> Criteria:
    """The criteria, with the name's lining and application where they leave those open."""
    lining = None if reading.lining and criteria.lining == "unknown" else criteria.lining
    if lining and reading.lining not in (None, "unknown", lining):
        raise _conflict(criteria.material, "lining", reading.lining, lining)
    use, named_use = criteria.application, reading.application
    if use and named_use and not any({use, named_use} <= alike for alike in _ALIKE_USES):
        raise _conflict(criteria.material, "application", named_use, use)
    return criteria._replace(lining=lining or reading.lining, application=use or named_use)


def size_in_name(
    catalogue: Catalogue,
    fields: RoughnessFields,
    diameter: float | None = None,
    sdr: float | None = None,
) -> tuple[float | None, float | None]:
    """The diameter and SDR, each taken from the material's name if it is not given."""
    if not fields.material or fields.code_list:
        return diameter, sdr
    reading = catalogue.names.read(fields.material)
    if diameter and (named := reading.diameter) and not covers(named, named, diameter):
        raise _conflict(fields.material, "diameter", format_size(named), format_size(diameter))
    if sdr and reading.sdr and not math.isclose(sdr, reading.sdr):
        raise _conflict(fields.material, "sdr", f"{reading.sdr:g}", f"{sdr:g}")
    return diameter or reading.diameter, sdr or reading.sdr


def _conflict(name: str | None, field: str, in_name: object, given: object) -> Problem:
    detail = (
        f"material {quoted(name)} says {field} {in_name}, but {field} is {given}. "
        "Correct one of them."
    )
    return Problem("invalid_input", detail, field=field)


def commonest_first(catalogue: Catalogue, meanings: tuple[Material, ...]) -> list[Material]:
    """Among everyday pipes, the one with the most published figures is taken as the commonest."""
    return sorted(meanings, key=lambda each: (not each.common, -len(catalogue.figures(each.id))))
