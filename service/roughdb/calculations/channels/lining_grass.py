"""Flow over grass, whose n falls as the shear bends it, and the shear that it withstands."""

from typing import get_args

from roughdb.calculations.channels.lining_fields import CleanClass, LinedFlow, LiningRequest
from roughdb.calculations.inputs.checks import Notices, check_size
from roughdb.calculations.inputs.method_factors import MethodFactors
from roughdb.calculations.inputs.unknowns import refusal
from roughdb.catalogue.thresholds import HIGHEST_OPEN_N
from roughdb.hydraulics import linings
from roughdb.hydraulics.section import Section
from roughdb.problems import Problem, listed
from roughdb.schema.answers import Notice
from roughdb.units.formatting import rounded

_SOIL_FIELDS = ("soil_class", "plasticity_index", "void_ratio", "d75")
SOIL_ADVICE = "soil_class, plasticity_index and void_ratio, or d75"
# In m. More is likely to be inches or millimetres typed with no unit.
_LARGEST = {"stem_height": 1.5, "d75": 0.075}


def flow_over_grass(request: LiningRequest, section: Section, factors: MethodFactors) -> LinedFlow:
    retardance = _retardance(request, factors)
    grass = factors.constants("grass", linings.GrassRoughness)

    def n_at(depth: float) -> float:
        return grass.n(section.wetted(depth).radius, request.slope, retardance)

    def flow_at(depth: float) -> float:
        return linings.manning_flow(section.wetted(depth), request.slope, n_at(depth))

    depth = request.depth or section.depths_where(flow_at, request.flow or 0.0).lower
    n = n_at(depth)
    flow = LinedFlow("grass", n, depth, request.flow or flow_at(depth), warnings=_check(request, n))
    return _with_permissible_shear(flow, request, factors)


def _retardance(request: LiningRequest, factors: MethodFactors) -> float:
    if request.retardance:
        return factors.value("grass-retardance", request.retardance)
    if not request.grass_condition:
        detail = "stem_height needs grass_condition: excellent, very_good, good, fair or poor."
        raise Problem("too_few_knowns", detail, field="grass_condition")
    stiffness = factors.value("grass-stiffness", request.grass_condition)
    equation = factors.constants("grass", linings.Retardance)
    return equation.coefficient(request.stem_height or 0.0, stiffness)


def _check(request: LiningRequest, n: float) -> Notices:
    for field, largest in _LARGEST.items():
        if (size := getattr(request, field) or 0.0) > largest:
            return check_size(field, size, request.typed_system, None, largest)
    if n <= HIGHEST_OPEN_N:
        return ()
    message = (
        f"n comes to {rounded(n)}, above the {HIGHEST_OPEN_N} of the roughest channels. The "
        "equation grows without limit in shallow or slow flow, so the depth may be overstated."
    )
    return (Notice(code="implausible_roughness", message=message),)


def _with_permissible_shear(
    flow: LinedFlow, request: LiningRequest, factors: MethodFactors
) -> LinedFlow:
    soil_fields = [name for name in _SOIL_FIELDS if getattr(request, name) is not None]
    if soil_fields and request.permissible_shear:
        detail = f"permissible_shear is worked out from {listed(soil_fields, 'and')}. Drop one."
        raise refusal("too_many_knowns", detail, ["permissible_shear", *soil_fields])
    if soil_fields:
        soil = _soil(request, factors)
        shear = linings.grass_permissible_shear(soil, _cover_factor(request, factors), flow.n)
        return flow._replace(
            permissible_shear=shear,
            permissible_by="HEC-15, from the soil and its cover",
            soil_shear=soil.permissible_shear,
        )
    flow = flow._replace(warnings=flow.warnings + _unused_cover(request))
    if request.retardance and not request.permissible_shear:
        return flow._replace(
            permissible_shear=factors.value(
                "grass-permissible-shear", request.retardance, "stress"
            ),
            permissible_by="TxDOT, by retardance class, with no soil data",
        )
    return flow


def _unused_cover(request: LiningRequest) -> Notices:
    fields = ["grass_type", "cover_factor", *(["grass_condition"] if request.retardance else [])]
    if not (idle := [name for name in fields if getattr(request, name) is not None]):
        return ()
    message = f"{listed(idle, 'and')} had no effect without the soil. Give {SOIL_ADVICE}."
    return (Notice(code="unused_field", message=message),)


def _cover_factor(request: LiningRequest, factors: MethodFactors) -> float:
    if request.cover_factor is not None:
        if request.grass_type:
            detail = "grass_type gives the cover_factor. Drop one."
            raise refusal("too_many_knowns", detail, ["grass_type", "cover_factor"])
        return request.cover_factor
    if missing := [
        name for name in ("grass_type", "grass_condition") if not getattr(request, name)
    ]:
        wanted = listed(missing, "and").replace("grass_type", "grass_type (sod, bunch or mixed)")
        detail = f"The soil's cover is missing. Give {wanted}, or cover_factor."
        raise refusal("too_few_knowns", detail, missing)
    return factors.value("grass-cover", f"{request.grass_type}-{request.grass_condition}")


def _soil(request: LiningRequest, factors: MethodFactors) -> linings.Soil:
    cohesive_from, plastic_above = factors.limits("soil", "plasticity")
    index = request.plasticity_index
    may_be_clean = request.soil_class in (None, *get_args(CleanClass))
    if (index is None and may_be_clean) or (index is not None and index < cohesive_from):
        return _non_cohesive_soil(request.d75, cohesive_from, factors)
    if request.soil_class and may_be_clean:
        name = request.soil_class.upper()
        detail = f"{name} soil is non-cohesive. Give d75, and drop plasticity_index."
        raise refusal("too_many_knowns", detail, ["soil_class", "plasticity_index"])
    if request.d75:
        detail = (
            f"d75 is for a non-cohesive soil. Drop it, or give a plasticity_index under "
            f"{cohesive_from:g}."
        )
        raise refusal("too_many_knowns", detail, ["d75", "plasticity_index"])
    if not (request.soil_class and index and request.void_ratio):
        missing = [name for name in _SOIL_FIELDS[:3] if getattr(request, name) is None]
        detail = f"A cohesive soil needs more data. Give {listed(missing, 'and')}."
        raise refusal("too_few_knowns", detail, missing)
    group = f"soil-{request.soil_class}"
    c4, c5 = factors.values(group, "c4", "minus-c5")
    if index > plastic_above or (request.soil_class == "ch" and index == plastic_above):
        row = linings.CohesiveSoil(0.0, 0.0, factors.value(group, "c3-plastic"), c4, c5, 1.0)
    elif request.soil_class == "ch":
        detail = f"CH soil is tabulated for a plasticity_index from {plastic_above:g}. Check both."
        raise refusal("out_of_range", detail, ["plasticity_index", "soil_class"])
    else:
        c1, c2, c3, c6 = factors.values(group, "c1", "c2", "c3", "c6")
        row = linings.CohesiveSoil(c1, c2, c3, c4, c5, c6)
    if request.void_ratio >= c4 / c5:
        detail = f"void_ratio leaves this soil no strength. It must be under {rounded(c4 / c5, 3)}."
        raise Problem("out_of_range", detail, field="void_ratio")
    return linings.Soil(
        row.permissible_shear(index, request.void_ratio), factors.value("soil", "n")
    )


def _non_cohesive_soil(
    d75: float | None, cohesive_from: float, factors: MethodFactors
) -> linings.Soil:
    if not d75:
        detail = (
            f"A non-cohesive soil, clean or with a plasticity_index under {cohesive_from:g}, needs "
            "d75. A cohesive one needs soil_class, plasticity_index and void_ratio."
        )
        raise Problem("too_few_knowns", detail, field="d75")
    if d75 < factors.value("soil", "fine-d75", "length"):
        return linings.Soil(
            factors.value("soil", "fine-shear", "stress"), factors.value("soil", "n")
        )
    return linings.coarse_soil(d75, *factors.values("soil", "coarse-shear", "coarse-n"))
