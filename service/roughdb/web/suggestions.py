"""A refusal's suggestions as links: the same page, with the name at fault replaced."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem
from roughdb.units.formatting import rounded


class Suggestion(NamedTuple):
    name: str
    link: str
    value: str = ""


def offers(
    catalogue: Catalogue, problem: Problem | None, link: Callable[[Mapping[str, str]], str]
) -> list[Suggestion]:
    """`link` is given the one field to change."""
    if problem is None:
        return []
    field = problem.errors[0].field if problem.errors else "material"
    suggestions = problem.extra.get("suggestions", ())
    if problem.code == "attack_required":
        return [Suggestion(f"{attack} attack", link({field: attack})) for attack in suggestions]
    if not field.endswith("material"):
        return []
    materials = [catalogue.materials[id] for id in suggestions if id in catalogue.materials]
    values = {
        meaning["material"]: f"{rounded(meaning['value'])} {meaning.get('unit', '')}"
        for meaning in problem.extra.get("meanings", ())
        if meaning["value"]
    }
    return [Suggestion(m.name, link({field: m.id}), values.get(m.id, "")) for m in materials]
