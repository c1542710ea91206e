"""The bore of a pipe that is stated by its nominal size, its outside diameter or its SDR."""

import re
from collections.abc import Sequence
from typing import Annotated, NamedTuple

from pydantic import AfterValidator, BeforeValidator, Field

from roughdb.calculations.inputs.checks import Notices
from roughdb.calculations.inputs.outside_sizes import nominal_as_bore
from roughdb.calculations.inputs.pipe_series import (
    best_described,
    bore_for,
    bores_in,
    doubtful_size,
    is_inch_size,
    is_made_with,
    is_sold_by_outside,
    same_size,
    series_named,
    series_of,
    size_in,
    split_ratio,
    takes_any_wall,
)
from roughdb.calculations.inputs.unknowns import refusal
from roughdb.catalogue.names.reading import NameReading
from roughdb.catalogue.nominal import twin
from roughdb.catalogue.records import Material, Size, SizeSeries
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem, listed
from roughdb.schema.answers import Notice
from roughdb.schema.fields import InputUnit, Length, Name
from roughdb.schema.requests import Fields
from roughdb.units.definitions import System
from roughdb.units.formatting import format_size, rounded

_NO_NAME = NameReading(())
_SERVICE = {"water": "pressure"}
_SOLID_SDR = 2.0  # the two walls meet
_PLAUSIBLE_SDRS = (5.0, 100.0)
_RATIO_PREFIX = re.compile(r"^\s*s?dr[\s-]?", re.IGNORECASE)


def _without_prefix(typed: object) -> object:
    return _RATIO_PREFIX.sub("", typed) if isinstance(typed, str) else typed


def _leaving_a_bore(ratio: float) -> float:
    if ratio <= _SOLID_SDR:
        raise ValueError(_no_bore(ratio))
    return ratio


def _no_bore(ratio: float) -> str:
    return (
        f"{rounded(ratio)} leaves no bore. It is the outside diameter over the wall thickness, so "
        "it must be more than 2: for example 11, 17, 26 or 35."
    )


# 11, "SDR 11" or "DR-11".
DimensionRatio = Annotated[
    float, InputUnit("number"), BeforeValidator(_without_prefix), AfterValidator(_leaving_a_bore)
]


class BoreFields(Fields):
    sdr: DimensionRatio | None = Field(
        None,
        description="Outside diameter over wall thickness. With it, a metric diameter is the "
        "outside diameter, and an inch one is nominal.",
    )
    dr: DimensionRatio | None = Field(None, description="Another name for sdr.")
    outside_diameter: Length | None = Field(
        None, description="In place of diameter, with sdr or wall_thickness."
    )
    wall_thickness: Length | None = Field(None, description="With outside_diameter.")
    pipe_series: Name | None = Field(
        None, description="The size series in which diameter is a nominal size: IPS, PE100 SDR 11."
    )


BORE_FIELDS = tuple(BoreFields.model_fields)
DIAMETER = "The pipe's inside diameter; or its nominal size, with sdr or pipe_series."


class Bore(NamedTuple):
    nominal: float  # for looking up coefficients and limits
    inside: float  # for computing
    warnings: Notices = ()


class _RatedPipe(NamedTuple):
    """A size and an SDR, with no series named."""

    materials: Sequence[Material]
    size: float
    sdr: float
    from_name: bool  # whether the SDR is only in the material's name
    clues: str


def find_bore(request: BoreFields, catalogue: Catalogue, use: str = "pipe") -> Bore | None:
    """The size that a request states, in its fields or its material's name; None if it has none.

    `use` settles an ambiguous name, as it does in selection.
    """
    stated = request.__dict__
    diameter, reading = stated.get("diameter"), read_material(request, catalogue, use)
    materials, named_size = reading.meanings, reading.diameter
    sdr = stated_sdr(request, reading.sdr)
    if request.outside_diameter or request.wall_thickness:
        return _from_outside(request, catalogue, sdr, named_size)
    if named_size and diameter and not _same_nominal(named_size, diameter):
        raise _conflict("diameter", format_size(diameter), format_size(named_size))
    if not (size := diameter or named_size):
        return None
    if request.pipe_series:
        return _from_series(chosen_series(request, catalogue, "pipe_series", use), size)
    if sdr is None:
        return Bore(size, size, nominal_as_bore(catalogue, materials, size))
    unit = getattr(request, "typed_units", {}).get("diameter")
    system = (unit.system if unit else stated.get("units")) if diameter else None
    in_inches = system == "us" if system else is_inch_size(size)
    # A name or a use can say which series is meant: DIPS, C900, a sewer.
    clues = f"{stated['material']} {_SERVICE.get(use, 'sewer')}" if materials else ""
    rated = _RatedPipe(materials, size, sdr, not (request.sdr or request.dr), clues)
    bore = (_from_inch_size if in_inches else _from_metric_size)(catalogue, rated)
    return bore._replace(warnings=_check_sdr(sdr) + bore.warnings)


def read_material(request: Fields, catalogue: Catalogue, use: str) -> NameReading:
    stated = request.__dict__
    if not stated.get("material"):
        return _NO_NAME
    code_list = stated.get("code_list")
    if code_list:
        code_list = catalogue.known_id("code-lists", code_list, "code_list")
    # A force main is made of what a water main is, not of what a gravity sewer is.
    settled_by = use if use == "water" else stated.get("application") or use
    return catalogue.names.read(stated["material"], code_list, settled_by)


def required_bore(request: BoreFields, catalogue: Catalogue, use: str = "pipe") -> Bore:
    """The same, where the diameter cannot be solved for."""
    if bore := find_bore(request, catalogue, use):
        return bore
    raise Problem("invalid_input", "diameter is missing. Give it.", field="diameter")


def stated_sdr(request: BoreFields, in_name: float | None = None) -> float | None:
    """The one SDR that `sdr`, `dr` and the material's name agree on."""
    if request.sdr and request.dr and request.sdr != request.dr:
        raise refusal("too_many_knowns", "sdr and dr are the same thing. Drop one.", ["sdr", "dr"])
    typed, field = request.sdr or request.dr, "dr" if request.dr else "sdr"
    if typed and in_name and typed != in_name:
        raise _conflict(field, rounded(typed), f"SDR {rounded(in_name)}")
    if (sdr := typed or in_name) and sdr <= _SOLID_SDR:
        detail = f"{field} {_no_bore(sdr)}"
        raise Problem("invalid_input", detail, field=field if typed else "material")
    return sdr


def unused_wall(request: BoreFields, catalogue: Catalogue, use: str, advice: str) -> Notices:
    """For a request that solves for the diameter. `advice` says how to get the size to order."""
    idle = [name for name in BORE_FIELDS if getattr(request, name)]
    if not idle and read_material(request, catalogue, use).sdr:
        idle = ["The SDR in the material's name"]
    if not idle:
        return ()
    message = (
        f"{listed(idle, 'and')} had no effect: the diameter that is solved for is the bore. For "
        f"the size to order, {advice}."
    )
    return (Notice(code="unused_field", message=message),)


def _same_nominal(one: float, other: float) -> bool:
    return same_size(one, other) or same_size(twin(one), other)


def _conflict(field: str, typed: str, named: str) -> Problem:
    detail = f"{field} is {typed}, but the material's name says {named}. Drop one of them."
    return refusal("too_many_knowns", detail, [field, "material"])


def _check_sdr(sdr: float) -> Notices:
    if _PLAUSIBLE_SDRS[0] <= sdr <= _PLAUSIBLE_SDRS[1]:
        return ()
    message = f"sdr {rounded(sdr)} is far from any standard one, such as 11, 17 or 35. Check it."
    return (Notice(code="implausible_size", message=message),)


def _from_outside(
    request: BoreFields, catalogue: Catalogue, sdr: float | None, named_size: float | None
) -> Bore:
    outside, wall = request.outside_diameter, request.wall_thickness
    if not outside:
        detail = "wall_thickness needs outside_diameter. Give that in place of diameter."
        raise refusal("too_few_knowns", detail, ["outside_diameter"])
    for other in ("diameter", "pipe_series"):
        if getattr(request, other, None):
            detail = f"outside_diameter and {other} each state the size. Drop one."
            raise refusal("too_many_knowns", detail, ["outside_diameter", other])
    if wall and (request.sdr or request.dr):
        detail = "sdr and wall_thickness each state the wall. Drop one."
        raise refusal("too_many_knowns", detail, ["sdr", "wall_thickness"])
    if not (wall or sdr):
        detail = "outside_diameter needs the wall. Give sdr or wall_thickness."
        raise refusal("too_few_knowns", detail, ["sdr", "wall_thickness"])
    inside = outside - 2 * wall if wall else bore_for(outside, sdr or 0.0)
    if inside <= 0:
        detail = f"wall_thickness leaves no bore. It must be under {format_size(outside / 2)}."
        raise Problem("invalid_input", detail, field="wall_thickness")
    if named_size and not 0.9 * inside <= named_size <= 1.1 * outside:
        raise _conflict("outside_diameter", format_size(outside), format_size(named_size))
    standard = catalogue.derived(_nominal_by_outside).get(round(outside, 6))
    nominal = named_size or standard or (inside if wall else outside)
    if wall and wall > outside / _PLAUSIBLE_SDRS[0]:
        message = f"wall_thickness leaves a bore of only {format_size(inside)}. Check its unit."
        return Bore(nominal, inside, (Notice(code="implausible_size", message=message),))
    return Bore(nominal, inside, _check_sdr(sdr) if sdr else ())


def _nominal_by_outside(catalogue: Catalogue) -> dict[float, float]:
    sizes = (size for series in catalogue.size_series.values() for size in series.sizes)
    return {
        round(size.outside_diameter, 6): size.sold_as for size in sizes if size.outside_diameter
    }


class ChosenSeries(NamedTuple):
    series: SizeSeries
    sdr: float | None  # for `bores_in`
    warnings: Notices


def chosen_series(request: BoreFields, catalogue: Catalogue, field: str, use: str) -> ChosenSeries:
    """The series that `field` names. It outranks an SDR that is only in the material's name."""
    reading = read_material(request, catalogue, use)
    sdr = stated_sdr(request, reading.sdr)
    name, in_series = split_ratio(catalogue, getattr(request, field))
    if in_series is not None:
        if in_series <= _SOLID_SDR:
            raise Problem("invalid_input", f"SDR {_no_bore(in_series)}", field=field)
        if sdr not in (None, in_series):
            detail = (
                f"{field} says SDR {rounded(in_series)}, but {rounded(sdr)} is given too. Drop one."
            )
            raise refusal("too_many_knowns", detail, [field, "sdr"])
        sdr = in_series
    series = series_named(catalogue, name, field, sdr)
    warnings = series_mismatch(catalogue, series, reading.meanings)
    if sdr and not (request.sdr or request.dr or is_made_with(series, sdr)):
        message = f"The material's SDR {rounded(sdr)} was not used: the bores are {series.id}'s."
        return ChosenSeries(series, None, (*warnings, Notice(code="unused_field", message=message)))
    return ChosenSeries(series, sdr, warnings + (_check_sdr(sdr) if sdr else ()))


def _from_series(chosen: ChosenSeries, nominal: float) -> Bore:
    series, sdr, warnings = chosen
    if not (found := size_in(series, nominal, sdr)):
        sizes = listed([size.label for size, _ in bores_in(series, sdr, "pipe_series")])
        detail = f"diameter {format_size(nominal)} is not a size in {series.id}. Use {sizes}."
        raise Problem("invalid_input", detail, field="diameter")
    bore = _standard_bore(series, *found)
    return bore._replace(warnings=warnings + bore.warnings)


def series_mismatch(
    catalogue: Catalogue, series: SizeSeries, materials: Sequence[Material]
) -> Notices:
    """A series of outside diameters alone fits any material; one with walls does not."""
    has_walls = series.materials and series.sizes[0].diameter
    if not (materials and has_walls) or series in series_of(catalogue, materials):
        return ()
    message = f"{series.name} is not a series of {materials[0].name}. Check which one is meant."
    return (Notice(code="material_mismatch", message=message),)


def _standard_bore(series: SizeSeries, size: Size, inside: float) -> Bore:
    system: System = "us" if is_inch_size(size.sold_as) else "si"
    message = f"The {size.label} size of {series.name} has a bore of {format_size(inside, system)}."
    how = (series.remarks or "").partition(". ")[0].rstrip(".")
    used = Notice(code="standard_bore", message=f"{message} {how}." if how else message)
    return Bore(size.sold_as, inside, (*doubtful_size(series, size), used))


def _made_as(
    candidates: Sequence[SizeSeries], nominal: float, sdr: float
) -> list[tuple[SizeSeries, Size, float]]:
    """Each series that has this size and SDR, from the smallest bore."""
    found = [(series, *pair) for series in candidates if (pair := size_in(series, nominal, sdr))]
    return sorted(found, key=lambda one: one[2])


def _from_metric_size(catalogue: Catalogue, rated: _RatedPipe) -> Bore:
    materials, size, sdr, from_name, _ = rated
    own = series_of(catalogue, materials)
    for series, standard, inside in _made_as(own, size, sdr):
        if is_sold_by_outside(standard):
            return _standard_bore(series, standard, inside)
    sizes = [one for series in own for one in series.sizes]
    with_this_sdr = [one for one in sizes if one.sdr == sdr]
    if from_name and with_this_sdr and not any(map(is_sold_by_outside, with_this_sdr)):
        # "200 mm PVC SDR 35" is the 8-in pipe, as Canada names it.
        return _from_inch_size(catalogue, rated)
    # A round size may stand for an inch one, unless this SDR is sold by it.
    candidates = with_this_sdr or sizes if twin(size) != size else sizes
    if not sizes or any(
        is_sold_by_outside(one) and same_size(size, one.sold_as) for one in candidates
    ):
        return Bore(size, bore_for(size, sdr))
    if from_name and any(same_size(size, one.diameter) for one in with_this_sdr):
        return _already_a_bore(with_this_sdr, size)
    advice = "If it is the bore, drop the SDR."
    if twin(size) != size:
        advice = f"If it stands for {format_size(twin(size))}, give pipe_series."
    message = (
        f"{format_size(size)} is taken as the outside diameter, but no such pipe of SDR "
        f"{rounded(sdr)} is listed. {advice}"
    )
    return Bore(size, bore_for(size, sdr), (Notice(code="nominal_as_outside", message=message),))


def _already_a_bore(sizes: Sequence[Size], inside: float) -> Bore:
    size = next(one for one in sizes if same_size(inside, one.diameter))
    message = f"{format_size(inside)} is taken as the bore, as it is that of the {size.label} size."
    return Bore(size.sold_as, inside, (Notice(code="standard_bore", message=message),))


def _from_inch_size(catalogue: Catalogue, rated: _RatedPipe) -> Bore:
    materials, size, sdr, from_name, clues = rated
    every = [one for one in catalogue.size_series.values() if one.shape == "circular"]
    any_wall = [one for one in every if takes_any_wall(one)]
    found = _made_as(series_of(catalogue, materials) if materials else every, size, sdr)
    if not (found or from_name):
        found = _made_as(any_wall, size, sdr)
    likeliest = best_described([series for series, _, _ in found], clues)
    found = [one for one in found if one[0] in likeliest]
    pipe = f"{format_size(size)} pipe of SDR {rounded(sdr)}"
    choices = listed([f"{one.id} ({format_size(inside, 'us')})" for one, _, inside in found])
    if len(found) == 1:
        bore = _standard_bore(*found[0])
        return bore._replace(warnings=_check_sold_by_sdr(catalogue, materials) + bore.warnings)
    if found and from_name:
        bore = _standard_bore(*found[0])
        message = f"The smallest bore of {pipe} is taken. To choose, set pipe_series: {choices}."
        assumed = Notice(code="assumed_series", message=message)
        return bore._replace(warnings=(assumed, *bore.warnings))
    if found:
        detail = f"The bore of {pipe} depends on its series. Set pipe_series to {choices}."
        raise Problem("too_few_knowns", detail, field="pipe_series")
    if from_name:
        message = (
            f"No series lists {pipe}, so that size is taken as its bore. If it is not, give "
            "outside_diameter in place of diameter."
        )
        return Bore(size, size, (Notice(code="nominal_as_bore", message=message),))
    sizes = sorted({one.sold_as for series in any_wall for one in series.sizes})
    detail = f"No series lists {pipe}. Give outside_diameter in place of diameter"
    others = f", or use {listed([format_size(one) for one in sizes])}." if sizes else "."
    raise Problem("invalid_input", detail + others, field="diameter")


def _check_sold_by_sdr(catalogue: Catalogue, materials: Sequence[Material]) -> Notices:
    sizes = [size for series in series_of(catalogue, materials) for size in series.sizes]
    if not sizes or any(size.sdr or not size.diameter for size in sizes):
        return ()
    message = f"{materials[0].name} is not sold by SDR. Drop that, or check the material."
    return (Notice(code="material_mismatch", message=message),)
