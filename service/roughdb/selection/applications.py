"""Which use is assumed, and which uses' figures serve for another."""

from roughdb.catalogue.kinds import Kind
from roughdb.catalogue.vocabulary import Application
from roughdb.selection.request import Criteria

SEWAGE: tuple[Application, ...] = ("sanitary", "combined")
CLEAN: tuple[Application, ...] = ("storm", "water")
# The kinds that are published for water mains, and that corrosion is measured in.
PRESSURE_KINDS: tuple[Kind, ...] = ("hazen_williams_c", "roughness_height")
_COUNTS_AS: dict[Application, tuple[Application, ...]] = {
    "storm": ("storm", "culvert"),
    "culvert": ("storm", "culvert"),
    "combined": ("combined", "sanitary"),
}


def usual_application(kind: Kind) -> Application:
    """The use whose figures stand in when no design figure names the one asked for."""
    return "water" if kind in PRESSURE_KINDS else "storm"


def assumed_application(criteria: Criteria) -> Application | None:
    if criteria.kind == "kutter_n":
        return None
    flows_by_gravity = criteria.conduit in ("gravity", "channel")
    return "storm" if flows_by_gravity else usual_application(criteria.kind)


def counts_as(application: Application) -> tuple[Application, ...]:
    """The uses whose figures are this one's own."""
    return _COUNTS_AS.get(application, (application,))
