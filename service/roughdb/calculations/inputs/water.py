"""The water's temperature, and the bounds within which a roughness height means anything."""

from roughdb.calculations.inputs.checks import Notices
from roughdb.hydraulics import darcy
from roughdb.problems import Problem
from roughdb.schema.answers import Notice
from roughdb.units.formatting import rounded


def liquid_celsius(temperature: float | None, default: float) -> float:
    if temperature is None:
        return default
    if not 0 <= temperature <= 100:
        detail = "temperature must be that of liquid water: 0 to 100 °C, or 32 to 212 °F."
        raise Problem("invalid_input", detail, field="temperature")
    return temperature


def transition_warning(reynolds: float) -> Notices:
    if not darcy.LAMINAR_BELOW < reynolds < darcy.TURBULENT_ABOVE:
        return ()
    message = (
        f"At a Reynolds number of {rounded(reynolds)} the flow is neither laminar nor turbulent. "
        "The friction factor is interpolated, and may be out by half."
    )
    return (Notice(code="transitional_flow", message=message),)


def turbulence_warnings(reynolds: float) -> Notices:
    if reynolds > darcy.LAMINAR_BELOW:
        return transition_warning(reynolds)
    message = (
        f"At a Reynolds number of {rounded(reynolds)} the flow is laminar. Colebrook's equation is "
        f"for turbulent flow, from {darcy.TURBULENT_ABOVE:g}: f = 64/Re is used, and roughness "
        "plays no part."
    )
    return (Notice(code="laminar_flow", message=message),)


def check_roughness_height(height: float, diameter: float) -> None:
    if height > darcy.MOST_RELATIVE_ROUGHNESS * diameter:
        detail = 'roughness_height would close the waterway. Check its unit: write "0.15 mm", say.'
        raise Problem("invalid_input", detail, field="roughness_height")


def height_for(
    velocity: float, slope: float, diameter: float, viscosity: float, field: str
) -> float:
    """The roughness height that a measurement implies. A refusal blames `field`."""
    reynolds = velocity * diameter / viscosity
    factor = slope / darcy.slope_at(1.0, velocity, diameter)
    relative = darcy.relative_roughness_for(factor, reynolds)
    if relative is not None:
        return relative * diameter
    if reynolds <= darcy.LAMINAR_BELOW:
        why = "The flow is laminar, so its head loss does not depend on roughness."
    elif factor < darcy.friction_factor(reynolds, 0.0):
        why = f"{field} is less than a perfectly smooth surface would need."
    else:
        why = f"{field} is more than any roughness could explain."
    detail = f"{why} Check the flow, the size and {field}, or give roughness_height."
    raise Problem("no_solution", detail, field=field)
