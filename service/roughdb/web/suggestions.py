"""A refusal's suggestions as links: the same page, with the name at fault replaced."""

from collections.abc import Mapping

from roughdb.problems import Problem
from roughdb.units.formatting import rounded
from roughdb.web.request import PageRequest


def suggestions(
    request: PageRequest, problem: Problem, typed: Mapping[str, str]
) -> list[tuple[str, str, str]]:
    """The name, link and value of each."""
    field = problem.errors[0].field if problem.errors else "material"
    materials = request.catalogue.materials

    def link(choice: str) -> str:
        return request.link(request.here, **{**typed, field: choice})

    if problem.code == "attack_required":
        return [(f"{attack} attack", link(attack), "") for attack in problem.suggestions]
    values = {
        meaning["material"]: f"{rounded(meaning['value'])} {meaning.get('unit', '')}"
        for meaning in problem.extra.get("meanings", ())
        if meaning["value"]
    }
    ids = [id for id in problem.suggestions if id in materials and field.endswith("material")]
    return [(materials[id].name, link(id), values.get(id, "")) for id in ids]
