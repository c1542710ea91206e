"""A circular pipe's capacity before and after it is lined."""

from dataclasses import replace

from pydantic import Field

from roughdb.calculations.charts import Drawing, Picture
from roughdb.calculations.inputs.bores import (
    BORE_FIELDS,
    DIAMETER,
    Bore,
    BoreFields,
    DimensionRatio,
    find_bore,
    read_material,
    required_bore,
)
from roughdb.calculations.inputs.checks import Notices, check_size, check_slope
from roughdb.calculations.inputs.outside_sizes import nominal_as_bore
from roughdb.calculations.inputs.replacement import ReplacementFields
from roughdb.calculations.inputs.roughness import RoughnessInput, distinct
from roughdb.calculations.inputs.unknowns import refusal, require_positive_slope
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.catalogue.kinds import Kind
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics import hazen_williams
from roughdb.hydraulics.circle import Circle
from roughdb.hydraulics.darcy import pipe_area
from roughdb.hydraulics.linings import manning_flow
from roughdb.hydraulics.roots import rising_root
from roughdb.problems import Problem, listed
from roughdb.schema.answers import Notice, Output
from roughdb.schema.fields import (
    FlowOut,
    Length,
    LengthOut,
    NumberOut,
    Positive,
    RatioOut,
    Slope,
    VelocityOut,
)
from roughdb.schema.requests import Fields, Request
from roughdb.selection.answer import Selection
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import System
from roughdb.units.formatting import format_size, rounded

_LINER_FIELDS = ("thickness", "dimension_ratio", "to_diameter")
_GIVE_SIZE = f"Give the liner's size by one of {listed(_LINER_FIELDS)}."
_THICKEST_WALL = 0.1  # of the host's bore; more is likely to be in the wrong unit


class _Liner(Fields):
    diameter: Length | None = Field(None, description=DIAMETER)
    thickness: Length | None = Field(None, description="The wall of a close-fit liner.")
    dimension_ratio: DimensionRatio | None = Field(
        None, description="The host's bore over that wall, in place of thickness."
    )
    to_diameter: Length | None = Field(None, description="A slip liner's own inside diameter.")
    slope: Slope | None = Field(None, description="The slope, to give the flows.")
    n: Positive | None = Field(None, description="The host's n, in place of a material's.")
    to_n: Positive | None = Field(None, description="The liner's n, in place of a material's.")
    c: Positive | None = Field(None, description="For a pressure main, the host's C.")
    to_c: Positive | None = Field(None, description="For a pressure main, the liner's C.")


class RelineRequest(Request, ReplacementFields, RoughnessFields, BoreFields, _Liner):
    """A host pipe and its roughness, with a liner's size and roughness."""


class CapacityRange(Output):
    min: RatioOut
    """With the smoothest host and the roughest liner."""
    max: RatioOut
    """With the roughest host and the smoothest liner."""


class RelineAnswer(CalculationAnswer):
    capacity_ratio: RatioOut
    """The full flow after lining over that before, on the same slope."""
    capacity_ratio_at_equal_n: RatioOut
    """The same if the liner proves no smoother than the host."""
    bore: LengthOut
    """The liner's inside diameter."""
    host_bore: LengthOut
    """The host's inside diameter."""
    least_bore: LengthOut
    """The smallest bore of this liner that loses no capacity."""
    flow: FlowOut | None
    """The host's full flow; null with no slope."""
    to_flow: FlowOut | None
    """The lined pipe's full flow."""
    velocity: VelocityOut | None
    """The host's velocity when full."""
    to_velocity: VelocityOut | None
    """The lined pipe's velocity when full."""
    n: NumberOut | None
    """The host's Manning's n; null for a pressure main."""
    to_n: NumberOut | None
    """The liner's Manning's n."""
    c: NumberOut | None
    """The host's Hazen-Williams C, for a pressure main."""
    to_c: NumberOut | None
    """The liner's Hazen-Williams C."""
    capacity_ratio_range: CapacityRange | None
    """The capacity ratio across the published spread of both; null for bare numbers."""
    roughness: Selection | None
    """The catalogue's choice for the host; null for a bare number."""
    to_roughness: Selection | None
    """The catalogue's choice for the liner; null for a bare number."""


def reline(request: RelineRequest, catalogue: Catalogue) -> RelineAnswer:
    """Q₂/Q₁ = (n₁/n₂)·(D₂/D₁)^(8/3) flowing full, in any one unit, with D₂ = D₁ − 2·t = D₁·(1 −
    2/DR) (Trenchless Technology Piping, Table 2.14). For a pressure main we take (C₂/C₁)·
    (D₂/D₁)^2.63 from Hazen-Williams. Neither holds for a culvert under inlet control."""
    system, pressure = request.typed_system, _is_pressure_main(request)
    _check_whose_ratio(request)
    pipe = required_bore(request, catalogue, "water" if pressure else "pipe")
    sleeve = _liner(request, catalogue, pipe, system)
    bore = sleeve.inside
    kind: Kind = "hazen_williams_c" if pressure else "manning_n"
    host = RoughnessInput(catalogue, request, request.c or request.n, system, kind).at(pipe.nominal)
    second = request.replacement(catalogue, request.to_c or request.to_n, system)
    liner = replace(second, kind=kind, on_host_bore=False).at(sleeve.nominal)
    slope = None if request.slope is None else require_positive_slope(request.slope)

    def capacity(diameter: float, roughness: float) -> float:
        if pressure:
            return hazen_williams.flow_for(slope or 1.0, diameter, roughness)
        return manning_flow(Circle(diameter).full, slope or 1.0, roughness)

    before, after = capacity(pipe.inside, host.value), capacity(bore, liner.value)
    ratio, at_equal_n = after / before, capacity(bore, host.value) / before
    ends = [
        capacity(bore, new) / capacity(pipe.inside, old) for old in host.ends for new in liner.ends
    ]
    warnings = check_size("diameter", pipe.nominal, system, host.selection)
    warnings += pipe.warnings + sleeve.warnings
    warnings += () if pressure else check_slope(slope or 0.0)
    return RelineAnswer(
        capacity_ratio=ratio,
        capacity_ratio_at_equal_n=at_equal_n,
        bore=bore,
        host_bore=pipe.inside,
        least_bore=rising_root(lambda diameter: capacity(diameter, liner.value), before, bore),
        flow=slope and before,
        to_flow=slope and after,
        velocity=slope and before / pipe_area(pipe.inside),
        to_velocity=slope and after / pipe_area(bore),
        n=None if pressure else host.value,
        to_n=None if pressure else liner.value,
        c=host.value if pressure else None,
        to_c=liner.value if pressure else None,
        capacity_ratio_range=CapacityRange(min=min(ends), max=max(ends))
        if host.selection or liner.selection
        else None,
        roughness=host.selection,
        to_roughness=liner.selection,
        warnings=_on_the_gain(request, ratio, at_equal_n)
        + distinct(warnings + host.warnings + liner.warnings),
    )


def _is_pressure_main(request: RelineRequest) -> bool:
    by_c = [name for name in ("c", "to_c") if getattr(request, name)]
    by_n = [name for name in ("n", "to_n") if getattr(request, name)]
    carries_water = request.application in ("water", "fire") and not (by_n or request.kind)
    pressure = bool(by_c) or request.kind == "hazen_williams_c" or carries_water
    if pressure and by_n:
        detail = "Give n and to_n for gravity flow, or c and to_c for a pressure main, not a mix."
        raise refusal("too_many_knowns", detail, by_n + by_c)
    return pressure


def _check_whose_ratio(request: RelineRequest) -> None:
    """A liner's DR is easily put in `dr`, which describes the host."""
    sized = any(getattr(request, name) for name in (*_LINER_FIELDS, "to_material"))
    if (request.sdr or request.dr) and not sized:
        detail = f"sdr and dr are the host's. {_GIVE_SIZE}"
        raise refusal("too_few_knowns", detail, _LINER_FIELDS)


class _NamedLiner(BoreFields):
    material: str | None
    application: str | None


def _liner(request: RelineRequest, catalogue: Catalogue, host: Bore, system: System) -> Bore:
    """A slip liner's size may be in its material's name, as in 450 PE100 SDR 17."""
    given = [name for name in _LINER_FIELDS if getattr(request, name)]
    material = getattr(request, "to_material", None)
    named = _NamedLiner.model_construct(material=material, application=request.application)
    if not given and (liner := find_bore(named, catalogue, "water")):
        if liner.nominal >= host.inside:
            raise _no_fit(host, "to_material", host.inside, system)
        return liner
    if len(given) != 1:
        code = "too_many_knowns" if given else "too_few_knowns"
        raise refusal(code, _GIVE_SIZE, given or _LINER_FIELDS)
    if not request.to_diameter:
        return _close_fit(request, host, system)
    if (bore := request.to_diameter) >= host.inside:
        raise _no_fit(host, "to_diameter", host.inside, system)
    if not nominal_as_bore(catalogue, read_material(named, catalogue, "water").meanings, bore):
        return Bore(bore, bore)
    message = (
        f"to_diameter {format_size(bore)} is taken as the liner's bore, but this pipe is sold by "
        "that size and its bore is smaller. Give the bore."
    )
    return Bore(bore, bore, (Notice(code="nominal_as_bore", message=message),))


def _close_fit(request: RelineRequest, host: Bore, system: System) -> Bore:
    wall = request.thickness or host.inside / (request.dimension_ratio or 0.0)
    if (bore := host.inside - 2 * wall) <= 1e-9 * host.inside:
        raise _no_fit(host, "thickness", host.inside / 2, system)
    if wall <= _THICKEST_WALL * host.inside:
        return Bore(host.nominal, bore)
    message = (
        f"The liner's wall is {format_size(wall, system)}, which is very thick for a bore of "
        f"{format_size(host.inside, system)}. Check {'its unit' if request.thickness else 'it'}."
    )
    return Bore(host.nominal, bore, (Notice(code="implausible_size", message=message),))


def _no_fit(host: Bore, field: str, limit: float, system: System) -> Problem:
    detail = (
        f"That liner cannot go in a bore of {format_size(host.inside, system)}. {field} must be "
        f"under {format_size(limit, system)}."
    )
    return Problem("invalid_input", detail, field=field)


def _on_the_gain(request: RelineRequest, ratio: float, at_equal_n: float) -> Notices:
    if ratio <= at_equal_n:
        return ()
    message = (
        f"The ratio of {rounded(100 * ratio, 3)} % rests on the liner staying smoother than the "
        f"host. At the host's roughness it is {rounded(100 * at_equal_n, 3)} %."
    )
    if not _is_pressure_main(request) and request.application in (None, "storm", "culvert"):
        message += " In a culvert under inlet control the smaller barrel governs instead."
    return (Notice(code="gain_rests_on_roughness", message=message),)


def _charts(_: RelineRequest, answer: RelineAnswer, __: Catalogue) -> list[Picture]:
    wall = (answer.host_bore - answer.bore) / 2
    host = [(x, y - wall) for x, y in Circle(answer.host_bore).outline(answer.host_bore)]
    return [Drawing(Circle(answer.bore).outline(answer.bore), True, answer.bore, "bore", host)]


CALCULATION = Calculation(
    name="reline",
    title="Capacity after relining",
    family="Equivalent sizes and tables",
    summary="A lined pipe's capacity over its host's, and the same if the liner is no smoother.",
    request=RelineRequest,
    answer=RelineAnswer,
    solve=reline,
    examples=(
        {
            "diameter": "24 in",
            "n": 0.015,
            "to_n": 0.010,
            "dimension_ratio": 50,
            "slope": "0.5%",
            "units": "us",
        },
        {
            "diameter": "900 mm",
            "material": "CMP",
            "to_material": "pvc-pipe",
            "to_diameter": "750 mm",
        },
    ),
    headline=("capacity_ratio", "capacity_ratio_at_equal_n"),
    labels={
        "capacity_ratio_at_equal_n": "Capacity ratio at equal roughness",
        "capacity_ratio_range": "Ratio across the published roughness",
        "bore": "Liner's bore",
        "host_bore": "Host's bore",
        "least_bore": "Least bore with no loss",
        "flow": "Flow before",
        "to_flow": "Flow after",
        "velocity": "Velocity before",
        "to_velocity": "Velocity after",
        "to_diameter": "Slip liner's bore",
        "to_material": "Liner's material",
        "n": "Host's n",
        "c": "Host's C",
        "to_n": "Liner's n",
        "to_c": "Liner's C",
    },
    groups={"Liner": ("to_material", "to_n", *_LINER_FIELDS)},
    advanced=("c", "to_c", *BORE_FIELDS),
    charts=_charts,
)
