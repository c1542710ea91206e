"""The formulas for gravity flow, and the fields that choose among them."""

import math
from collections.abc import Collection, Mapping, Sequence
from copy import copy
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from roughdb.calculations.inputs.checks import Notices, check_height
from roughdb.calculations.inputs.cited_factors import citations_of, factor_value
from roughdb.calculations.inputs.roughness import RoughnessInput
from roughdb.calculations.inputs.unknowns import refusal
from roughdb.calculations.inputs.water import (
    check_roughness_height,
    height_for,
    liquid_celsius,
    turbulence_warnings,
)
from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics import darcy
from roughdb.hydraulics.colebrook import ColebrookWaterway, mean_velocity, reynolds_number
from roughdb.hydraulics.n_by_depth import DepthFit, DepthVaryingWaterway, Polynomial, StraightPieces
from roughdb.hydraulics.section import Section, Wetted
from roughdb.hydraulics.uniform import Composite, Waterway
from roughdb.problems import listed
from roughdb.schema.answers import Notice
from roughdb.schema.fields import AnyCase, LengthOrZero, Temperature
from roughdb.schema.requests import Fields, Request
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import System

SEWER_CELSIUS = 15.0
_FITS_AGREE_FROM = 0.1  # y/D


def _hyphenated(typed: object) -> object:
    if not isinstance(typed, str):
        return typed
    name = "-".join(typed.lower().replace("_", " ").replace("–", " ").split())
    return "colebrook-white" if name == "colebrook" else name


FormulaName = Annotated[Literal["manning", "colebrook-white"], BeforeValidator(_hyphenated)]


class Formula:
    """Manning's equation with one n at every depth. Its subclasses vary that n."""

    kind: Kind = "manning_n"
    citations: tuple[str, ...] = ()
    notices: Notices = ()
    takes_full_flow_figure = False  # even for part-full flow
    largest_step = 1e-6  # the share by which flow can jump as the pipe grows

    @property
    def field(self) -> str:
        return KINDS[self.kind].field

    def surface(
        self, request: Request, catalogue: Catalogue, used_elsewhere: Collection[str] = ()
    ) -> RoughnessInput:
        """The roughness of a request that has roughness fields, for a closed conduit."""
        assert isinstance(request, RoughnessFields)
        number, system = getattr(request, self.field), request.typed_system
        return RoughnessInput(
            catalogue,
            request,
            number,
            system,
            self.kind,
            used_elsewhere=used_elsewhere,
            gravity=True,
        )

    def waterway(
        self, section: Section, roughness: Sequence[float], composite: Composite = "horton"
    ) -> Waterway:
        return Waterway(section, roughness, composite)

    def conveyance(self, wetted: Wetted, roughness: float) -> float:
        """Of water with one roughness all round. `waterway` gives the same, more slowly."""
        return wetted.section_factor / roughness

    def roughness_for(self, section: Section, depth: float, flow: float, slope: float) -> float:
        return self.waterway(section, (1.0,)).conveyance(depth) * math.sqrt(slope) / flow

    def check(self, waterway: Waterway, depth: float, velocity: float, system: System) -> Notices:
        """Warnings that the flow is outside the formula's range."""
        return self.notices


class ManningByDepth(Formula):
    takes_full_flow_figure = True
    largest_step = 0.01

    def __init__(self, catalogue: Catalogue, name: str) -> None:
        group = f"n-by-depth-{name}"
        names = {factor.name for factor in catalogue.factor_group(group)}

        def term(name: str) -> float:
            """A factor is never negative, so one that is subtracted is named "minus-…"."""
            if f"minus-{name}" in names:
                return -term(f"minus-{name}")
            return factor_value(catalogue.factor(group, name))

        self.fit: DepthFit
        if name == "bengtson":
            self.fit = StraightPieces(
                [(term(f"top-{i}"), term(f"start-{i}"), term(f"gradient-{i}")) for i in range(1, 7)]
            )
        else:
            self.fit = Polynomial([term(f"power-{i}") for i in range(1, 6)])
        self.citations = citations_of(catalogue, *catalogue.factor_group(group))

    def waterway(
        self, section: Section, roughness: Sequence[float], composite: Composite = "horton"
    ) -> Waterway:
        return DepthVaryingWaterway(section, roughness, fit=self.fit)

    def check(self, waterway: Waterway, depth: float, velocity: float, system: System) -> Notices:
        if depth >= _FITS_AGREE_FROM * waterway.section.height * (1 - 1e-9):
            return self.notices
        message = (
            f"Below {_FITS_AGREE_FROM:g} of the diameter the two published fits of n to depth "
            "part, by 11 % at the invert. They agree from there up."
        )
        return (Notice(code="outside_range", message=message), *self.notices)


class ColebrookWhite(Formula):
    kind: Kind = "roughness_height"

    def __init__(self, temperature: float | None, slope: float | None) -> None:
        self.celsius = liquid_celsius(temperature, SEWER_CELSIUS)
        self.viscosity = darcy.water_viscosity(self.celsius)
        self._slope = slope if slope and slope > 0 else 1.0  # any, until it is solved for

    def waterway(
        self, section: Section, roughness: Sequence[float], composite: Composite = "horton"
    ) -> Waterway:
        return ColebrookWaterway(section, roughness, composite, self._slope, self.viscosity)

    def conveyance(self, wetted: Wetted, roughness: float) -> float:
        velocity = mean_velocity(wetted.radius, self._slope, roughness, self.viscosity)
        return wetted.area * velocity / math.sqrt(self._slope)

    def roughness_for(self, section: Section, depth: float, flow: float, slope: float) -> float:
        wetted = section.wetted(depth)
        return height_for(flow / wetted.area, slope, 4 * wetted.radius, self.viscosity, "slope")

    def check(self, waterway: Waterway, depth: float, velocity: float, system: System) -> Notices:
        section, roughest = waterway.section, max(waterway.roughness)
        radius = section.wetted(depth).radius
        found = turbulence_warnings(reynolds_number(velocity, radius, self.viscosity))
        if section.closed:  # its roughness has been checked against its diameter
            check_roughness_height(roughest, 4 * section.wetted(section.height).radius)
            return found
        return found + check_height("roughness_height", roughest, 4 * radius, system)


MANNING = Formula()


class HeightFields(Fields):
    roughness_height: LengthOrZero | None = Field(
        None, description="The equivalent sand roughness ks, in place of a material's; 0 is smooth."
    )
    temperature: Temperature | None = Field(
        None, description="The water's temperature, for Colebrook-White; 15 °C by default."
    )


class DepthFitFields(Fields):
    n_by_depth: Annotated[Literal["bengtson", "akgiray"], AnyCase] | None = Field(
        None,
        description="Let n vary with depth in a circular pipe, by this fit to Camp's curve. n or "
        "the material's figure is then that of full flow.",
    )


class FormulaFields(HeightFields):
    formula: FormulaName | None = Field(
        None, description="manning, unless roughness_height is given."
    )


def formula_of(request: Fields, catalogue: Catalogue, name: str | None = None) -> Formula:
    """The formula that is named, here or by the request; or else the one that its fields imply."""
    stated = request.__dict__
    if name == "manning" and "formula" not in stated and not _varies(stated):
        return MANNING  # such a request has no other field that bears on the formula
    surfaces = [stated, *(part.__dict__ for part in stated.get("subsections") or ())]
    heights = _given(surfaces, "roughness_height", "side_roughness_height")
    implied = heights or stated.get("kind") == "roughness_height"
    name = name or stated.get("formula") or ("colebrook-white" if implied else "manning")
    foreign = heights if name == "manning" else _given(surfaces, "n", "side_n", "n_by_depth")
    if foreign:
        detail = f"The formula here is {name}, which takes no {listed(foreign)}. Drop one of them."
        raise refusal("too_many_knowns", detail, [*foreign, "formula"])
    if name != "manning":
        return ColebrookWhite(stated.get("temperature"), stated.get("slope"))
    formula = MANNING
    if fit := stated.get("n_by_depth"):
        if stated["shape"] != "circular" or stated.get("sediment_depth"):
            detail = "n_by_depth is published only for a circular pipe with no sediment. Drop it."
            raise refusal("invalid_input", detail, ["n_by_depth"])
        formula = ManningByDepth(catalogue, fit)
    if stated.get("temperature") is not None:
        formula = copy(formula)
        message = "temperature had no effect. It is for the formula colebrook-white."
        formula.notices = (Notice(code="unused_field", message=message),)
    return formula


def equivalent_n_label(answer: Mapping[str, Any]) -> dict[str, str]:
    """For `Calculation.labels_for`: under Colebrook-White, n is a result and not a choice."""
    return {} if answer["roughness_height"] is None else {"n": "Equivalent Manning's n"}


def _varies(stated: dict[str, object]) -> bool:
    return bool(stated.get("subsections") or stated.get("n_by_depth"))


def _given(surfaces: list[dict[str, object]], *names: str) -> list[str]:
    return [name for name in names if any(one.get(name) is not None for one in surfaces)]
