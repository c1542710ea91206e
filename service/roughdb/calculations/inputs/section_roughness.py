"""The roughness of a cross-section: one surface, or one for each side or subsection."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from roughdb.calculations.inputs.checks import Notices
from roughdb.calculations.inputs.formulas import MANNING, Formula
from roughdb.calculations.inputs.roughness import (
    HOLDS_SEDIMENT,
    NOT_CIRCULAR,
    PART_FULL,
    Roughness,
    RoughnessInput,
    distinct,
    length_breaches,
)
from roughdb.calculations.inputs.sections import SectionRequest
from roughdb.calculations.inputs.standard_ovals import SectionGeometry
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.section import Conduit, Section
from roughdb.hydraulics.uniform import Composite, Waterway
from roughdb.problems import Problem
from roughdb.schema.answers import Notice
from roughdb.selection.answer import Selection
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import System
from roughdb.units.formatting import format_quantity, rounded

# Cuts that add up to less than this share of the wetted perimeter leave out little friction.
_NARROW = 0.1
# What a side or subsection takes from the request, besides its own material.
_SHARED_FIELDS = ("policy", "pick", "jurisdiction")


class RoughSection(NamedTuple):
    """A section with a roughness chosen for each of its parts."""

    waterway: Waterway
    parts: Sequence[Roughness]
    selection: Selection | None  # of the request's own material
    warnings: Notices

    def extremes(self) -> list[Waterway]:
        """The waterway at the smooth and rough ends of the published spread, if it has one."""
        if len(self.parts) == 1:
            [part] = self.parts
            ends: Iterable[Sequence[float]] = zip(part.ends) if part.selection else ()
        elif any(part.selection for part in self.parts):
            ends = zip(*[part.ends for part in self.parts], strict=True)
        else:
            ends = ()
        return [self.waterway.with_roughness(end) for end in ends]

    def bank_warnings(self, depths: Sequence[float], system: System) -> Notices:
        """Once the water on a shelf is as deep as the channel below it, they flow as one."""
        if not self.waterway.section.levels:
            return ()
        for bank in self.waterway.banks_below(max(depths)):
            if any(bank < depth <= 2 * bank for depth in depths):
                message = (
                    f"Above a depth of {format_quantity(bank, 'length', system)} the water "
                    "spreads over a bank, and taking it all as one channel understates the flow. "
                    "Give subsections that start at the banks, and leave composite unset."
                )
                return (Notice(code="undivided_banks", message=message),)
        return ()

    def cut_warnings(self, depth: float) -> Notices:
        if self.waterway.composite != "subsections" or len(self.parts) == 1:
            return ()
        section = self.waterway.section
        wetted = section.wetted(depth)
        n = replace(self.waterway, composite="horton").n_at(depth)
        smoothest = min(own for own, part in zip(n, section.parts(depth), strict=True) if part.area)
        excess = smoothest / self.waterway.effective_n(depth)
        cuts = sum(max(depth - bed, 0.0) for bed in section.cuts)
        if excess <= 1 + 1e-9 or cuts < _NARROW * wetted.perimeter:
            return ()
        message = (
            f"Adding up subsections gives {rounded(100 * (excess - 1), 2)} % more flow than the "
            "whole section would carry in its smoothest lining, because the cuts between them "
            "count no friction. For a channel this narrow, set composite to horton."
        )
        return (Notice(code="subsections_overstate", message=message),)


class SectionRoughness:
    def __init__(
        self,
        request: SectionRequest,
        catalogue: Catalogue,
        system: System,
        length: float | None = None,
        formula: Formula = MANNING,
    ) -> None:
        self._request, self._length, self._formula = request, length, formula
        number = getattr(request, formula.field)
        self._side = getattr(request, f"side_{formula.field}")
        self.main = RoughnessInput(
            catalogue,
            request,
            number,
            system,
            formula.kind,
            section_type=request.section_type,
            gravity=True,
        )
        self.varies = bool(self._side is not None or request.side_material or request.subsections)

    def roughness(
        self, diameter: float | None, full: bool, measured: float | None = None
    ) -> Roughness:
        """The roughness of the request's own surface, at a nominal `diameter`."""
        request = self._request
        breaches = length_breaches(self._length, diameter)
        if request.sediment_depth:
            breaches = (HOLDS_SEDIMENT, *breaches)
        if request.shape != "circular":
            breaches = (NOT_CIRCULAR, *breaches)
        if not self._formula.takes_full_flow_figure:
            return self.main.at(diameter, "full" if full else "part_full", breaches, measured)
        found = self.main.at(
            diameter, "full", breaches if full else (PART_FULL, *breaches), measured
        )
        if (one := found.selection) and one.used and one.chosen.flow_condition == "part_full":
            detail = (
                f"n_by_depth varies a full-flow n, and {one.source_name}'s figure is for part-full "
                "flow already. Drop n_by_depth, or give a full-flow n."
            )
            raise Problem("invalid_input", detail, field="n_by_depth")
        return found

    def apply(
        self, geometry: SectionGeometry, full: bool, measured: float | None = None
    ) -> RoughSection:
        section, diameter = geometry.section, geometry.diameter
        if self.varies:
            return self._apply_by_part(section)
        if diameter is None and isinstance(section, Conduit):
            diameter = 4 * section.full.radius
        return self.evenly(section, self.roughness(diameter, full, measured))

    def evenly(self, section: Section, roughness: Roughness) -> RoughSection:
        waterway = self._formula.waterway(section, (roughness.value,))
        return RoughSection(waterway, (roughness,), roughness.selection, roughness.warnings)

    def _apply_by_part(self, section: Section) -> RoughSection:
        request = self._request
        surfaces = self._part_surfaces()
        if any(surface.catalogued for surface in surfaces if surface):
            self.main.used_elsewhere = _SHARED_FIELDS
        own = [surface and surface.at(None, "part_full") for surface in surfaces]
        selection, warnings = None, self._unused_main()
        if not all(own):
            main = self.roughness(None, full=False)
            own = [part or main for part in own]
            selection, warnings = main.selection, ()
        parts = [part for part in own if part]
        default: Composite = "subsections" if request.shape == "irregular" else "horton"
        values = [part.value for part in parts]
        waterway = self._formula.waterway(section, values, request.composite or default)
        warnings += distinct(notice for part in parts for notice in part.warnings)
        return RoughSection(waterway, parts, selection, warnings)

    def _unused_main(self) -> Notices:
        if not self.main.given:
            return self.main.idle_fields()
        message = "Every subsection has its own roughness, so the request's own had no effect."
        return (Notice(code="unused_field", message=message),)

    def _part_surfaces(self) -> list[RoughnessInput | None]:
        """From left to right; None for a part that takes the request's own roughness."""
        request = self._request
        if not request.subsections:
            side = self._surface(self._side, request.side_material, "side_")
            return [side, None, side]
        stated = [
            self._surface(getattr(part, self.main.name), part.material, f"subsections.{index}.")
            for index, part in enumerate(request.subsections)
        ]
        gap_on_left = len(request.subsection_boundaries()) == len(stated)
        return [None, *stated] if gap_on_left else stated

    def _surface(
        self, number: float | None, material: str | None, prefix: str
    ) -> RoughnessInput | None:
        if number is None and not material:
            return None
        shared = {name: getattr(self._request, name) for name in _SHARED_FIELDS if material}
        fields = RoughnessFields(material=material, **shared)
        return replace(self.main, fields=fields, number=number, prefix=prefix, used_elsewhere=())
