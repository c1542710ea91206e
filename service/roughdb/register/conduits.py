"""The roughness and the section of one kind of pipe. A register has few, however many its rows."""

import math
from itertools import pairwise
from typing import Any, NamedTuple

from roughdb.calculations.inputs.bores import BoreFields, find_bore
from roughdb.calculations.inputs.checks import check_size
from roughdb.calculations.inputs.roughness import NOT_CIRCULAR, TOO_SHORT
from roughdb.calculations.inputs.standard_ovals import oval_geometry
from roughdb.catalogue.kinds import Kind
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.thresholds import LARGEST_CONDUIT
from roughdb.hydraulics.circle import Circle
from roughdb.hydraulics.conduits import Box, Egg
from roughdb.problems import Problem, listed, quoted
from roughdb.register import remarks
from roughdb.register.options import RegisterOptions
from roughdb.register.reader import USUAL_ATTACK, Register
from roughdb.register.remarks import Remark, remarks_of
from roughdb.selection.request import Criteria
from roughdb.selection.select import choose, find_material
from roughdb.units.definitions import System
from roughdb.units.formatting import rounded

_EGG_SLICES = 400
_STANDARD_EGG = 0.02  # how far its width may be from two thirds of its height


class Wall(NamedTuple):
    """All that a pipe's roughness depends on, but for its size."""

    material: str | None
    kind: Kind
    lining: str | None
    application: str | None
    pressurised: bool
    age: float | None
    sdr: float | None  # from the material's name


class StatedSize(NamedTuple):
    shape: str
    diameter: float  # these four are NaN where there is none
    width: float
    height: float
    sdr: float
    is_short: bool  # for its diameter, so that a helical pipe's own figure does not hold


class FullSection(NamedTuple):
    bore: float = math.nan
    area: float = math.nan
    radius: float = math.nan
    warnings: tuple[Remark, ...] = ()


class Chosen(NamedTuple):
    material: str | None = None
    value: float = math.nan
    source: str | None = None
    record: str | None = None
    warnings: tuple[Remark, ...] = ()
    problem: Remark | None = None
    meanings: tuple[str, ...] = ()  # of a name that is refused as ambiguous


class _SizedPipe(BoreFields):
    material: str | None = None
    diameter: float | None = None
    units: System | None = None


class Conduits:
    def __init__(self, catalogue: Catalogue, options: RegisterOptions, register: Register) -> None:
        self._catalogue, self._system = catalogue, register.sizes.system or "si"
        attack = register.mapping.entry("defaults", "attack")
        self._attack = options.attack or (attack.value.lower() if attack else USUAL_ATTACK)
        self._is_attack_assumed = not (options.attack or (attack and attack.confidence == "sure"))
        self._fields = options.model_copy(
            update={"year_laid": None, "attack": None, "code_list": register.code_list}
        )
        self._sections: dict[tuple[Any, ...], FullSection] = {}

    def section(self, wall: Wall, size: StatedSize) -> FullSection:
        key = wall.material, wall.sdr, repr(size[:-1])
        if key not in self._sections:
            is_round = size.diameter > 0
            self._sections[key] = self._circle(wall, size) if is_round else self._other(size)
        return self._sections[key]

    def _circle(self, wall: Wall, size: StatedSize) -> FullSection:
        bore, warnings = (
            size.diameter,
            remarks_of(check_size("The size", size.diameter, self._system)),
        )
        sdr = size.sdr if size.sdr > 0 else wall.sdr
        if wall.material:
            # As part of a name, since "200 mm PVC SDR 35" is not 200 mm outside.
            name = f"{wall.material} SDR {sdr:g}" if sdr else wall.material
            pipe = _SizedPipe.model_construct(material=name, diameter=bore, units=self._system)
            try:
                if found := find_bore(pipe, self._catalogue):
                    bore, warnings = found.inside, warnings + remarks_of(found.warnings)
            except Problem:
                warnings += (remarks.NO_SUCH_BORE,)
            warnings = tuple(map(_for_a_register, warnings))
        full = Circle(bore).full
        return FullSection(bore, full.area, full.radius, warnings)

    def _other(self, size: StatedSize) -> FullSection:
        shape, _, width, height, *_ = size
        if not width + height > 0:
            return FullSection()
        warnings = remarks_of(check_size("The height", height, self._system, None, LARGEST_CONDUIT))
        if shape == "egg" and abs(1.5 * width / height - 1) > _STANDARD_EGG:
            area, perimeter = _stretched_egg(width, height)
            return FullSection(math.nan, area, area / perimeter, (*warnings, remarks.ODD_EGG))
        if shape in ("egg", "box"):
            full = (Egg(height) if shape == "egg" else Box(width, height)).full
        else:
            geometry = oval_geometry(self._catalogue, shape, width, height, None)
            full = geometry.section.wetted(geometry.section.height)
            warnings += remarks_of(geometry.warnings(full=True))
        return FullSection(math.nan, full.area, full.radius, warnings)

    def roughness(self, wall: Wall, size: StatedSize, section: FullSection) -> Chosen:
        if not wall.material:
            return Chosen()
        is_round = size.diameter > 0
        diameter = size.diameter if is_round else 4 * section.radius
        stated = {
            name: getattr(wall, name) for name in ("material", "lining", "application", "age")
        }
        criteria = self._fields.model_copy(update=stated).criteria(
            wall.kind,
            diameter if diameter > 0 else None,
            "full",
            "pressure" if wall.pressurised else "gravity",
        )
        if size.is_short or (section.area > 0 and not is_round):
            criteria = criteria._replace(
                helical_breaches=(TOO_SHORT if is_round else NOT_CIRCULAR,)
            )
        try:
            return self._chosen(criteria)
        except Problem as problem:
            return self._refused(criteria, problem)

    def _chosen(self, criteria: Criteria) -> Chosen:
        found = choose(self._catalogue, criteria)
        record = found.record
        return Chosen(
            found.material.id, found.value, record.source, record.id, remarks_of(found.warnings)
        )

    def _refused(self, criteria: Criteria, problem: Problem) -> Chosen:
        if problem.code == "attack_required" and self._attack:
            try:
                chosen = self._chosen(criteria._replace(attack=self._attack))  # type: ignore[arg-type]
            except Problem as second:
                problem = second
            else:
                values = [offer["value"] for offer in problem.extra.get("attacks", ())]
                return chosen._replace(warnings=(*self._assumed(values), *chosen.warnings))
        if problem.code == "ambiguous_material":
            ids = tuple(each["material"] for each in problem.extra["meanings"])
            message = f"{quoted(criteria.material)} may be {listed(ids)}, whose figures differ."
            return Chosen(
                problem=Remark(problem.code, message, "Choose in the mapping."), meanings=ids
            )
        try:
            material = find_material(self._catalogue, criteria.material or "", criteria).id
        except Problem:
            material = None
        return Chosen(material, problem=Remark(problem.code, problem.detail))

    def _assumed(self, values: list[float]) -> tuple[Remark, ...]:
        if not self._is_attack_assumed:
            return ()
        message = f"The water's attack on unlined iron is taken as {self._attack}."
        if len(values) > 1 and min(values) > 1:  # C; a height would need its unit
            message += (
                f" Others give C from {rounded(min(values), 3)} to {rounded(max(values), 3)}."
            )
        return (Remark("assumed_attack", message, "Set attack if it is known."),)


def _for_a_register(remark: Remark) -> Remark:
    """A calculation's advice names fields that a register has not got."""
    return remarks.NOMINAL_AS_BORE if remark.code == "nominal_as_bore" else remark


def _stretched_egg(width: float, height: float) -> tuple[float, float]:
    """The area and perimeter of the standard egg, widened or narrowed to this width."""
    egg, stretch = Egg(height), 1.5 * width / height
    angles = (math.pi * step / _EGG_SLICES for step in range(_EGG_SLICES + 1))
    levels = [height * (1 - math.cos(angle)) / 2 for angle in angles]
    side = [(stretch * egg.wetted(level).top_width / 2, level) for level in levels]
    return stretch * egg.full.area, 2 * sum(math.dist(*ends) for ends in pairwise(side))
