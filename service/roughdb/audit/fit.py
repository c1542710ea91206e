"""Whether a material can be what a link of its section is made of."""

from roughdb.audit.answers import Unmatched
from roughdb.audit.assignments import unmatched
from roughdb.catalogue.section_types import UNSUITED_ROOTS, SectionType
from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.networks.network import Element, RoughnessField

_UNSUITED_ANYWHERE = frozenset.intersection(*UNSUITED_ROOTS.values())
_PLACES: dict[SectionType | None, str] = {
    "conduit": "a closed conduit",
    "channel": "an open channel",
    "valley": "an open channel",
    None: "a pipe or channel",
}


def misfit(
    catalogue: Catalogue, link: Element, roughness: RoughnessField, material: str
) -> Unmatched | None:
    setting, root = _setting(link, roughness), catalogue.ancestry(material)[-1]
    if root.id not in (UNSUITED_ROOTS[setting] if setting else _UNSUITED_ANYWHERE):
        return None
    shape = f" ({link.shape})" if link.shape else ""
    message = (
        f"{catalogue.materials[material].name} is listed under {root.name}, whose figures are not "
        f"meant for {_PLACES[setting]}{shape}. Give this link a material that is."
    )
    return unmatched(link, "material_mismatch", message, material)


def _setting(link: Element, roughness: RoughnessField) -> SectionType | None:
    if roughness.surface == "closed":
        return "conduit"
    if link.shape in (None, "CUSTOM"):  # CUSTOM may be a pipe, or a bridge over a natural bed
        return None
    return "valley" if link.shape == "IRREGULAR" else "channel"
