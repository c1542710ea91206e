"""The home page, search, and a material's page."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from litestar import Controller
from litestar.types import ASGIApp

from roughdb.calculations.selecting import select_for
from roughdb.catalogue.kinds import Kind
from roughdb.catalogue.records import Coefficient, Equation, Erratum, Material
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import ATTACKS, CONDITIONS
from roughdb.problems import Problem
from roughdb.schema.requests import read_request
from roughdb.selection.answer import Selection
from roughdb.selection.filters import MaterialFilters, matching
from roughdb.selection.request import Criteria, SelectRequest
from roughdb.selection.select import select
from roughdb.web import wording
from roughdb.web.forms.controls import Form
from roughdb.web.forms.text import tidied
from roughdb.web.plots.spread import spread_plot
from roughdb.web.plots.trends import trend_charts
from roughdb.web.rendering import page, page_route, redirect
from roughdb.web.request import SETTINGS, PageRequest
from roughdb.web.suggestions import offers
from roughdb.web.unit_switch import with_units

_MOST_FOUND = 50
_KINDS: tuple[Kind, ...] = ("manning_n", "hazen_williams_c", "roughness_height", "kutter_n")
_CALCULATORS: dict[Kind, str] = {
    "manning_n": "manning",
    "hazen_williams_c": "hazen-williams",
    "roughness_height": "darcy-weisbach",
}


class Summary(NamedTuple):
    """A material, with what is recommended for it when nothing more is said."""

    material: Material
    by_kind: dict[Kind, Selection]


class MaterialPages(Controller):
    @page_route("/")
    def home(self, request: PageRequest) -> ASGIApp:
        return _home(request)

    @page_route("/materials")
    def materials(self, request: PageRequest) -> ASGIApp:
        return _home(request)

    @page_route("/materials/{id:str}")
    def material_page(self, request: PageRequest) -> ASGIApp:
        catalogue, name = request.catalogue, request.path_params["id"]
        meanings = catalogue.names.meanings(name)
        if len(meanings) != 1:
            return _search(request, name, 200 if meanings else 404)
        [material], typed = meanings, tidied(request.parameters)
        typed.pop("material", None)
        if material.id != name or request.has_blanks:
            return redirect(request.address(f"/materials/{material.id}", **typed))
        kinds = list(summaries(catalogue, [material])[0].by_kind)
        asked = {"material": material.id, "kind": next(iter(kinds), "manning_n")} | typed
        need, selection, problem = _choice(catalogue, asked, bool(kinds or typed.keys() - SETTINGS))
        state = with_units(SelectRequest, typed, request.system)
        query = with_units(SelectRequest, asked, request.system)
        figures = _figures(catalogue, selection.material if selection else material.id, need)
        data = ("select", query) if selection else (f"materials/{material.id}", {})
        return page(
            request,
            "material",
            json=request.api_link(data[0], **data[1]),
            switched=state,
            material=material,
            kind=need.kind if need else asked["kind"],
            kinds={one: request.link(request.here, **_for_kind(state, one)) for one in kinds},
            selection=selection,
            problem=problem,
            offers=offers(
                catalogue, problem, lambda change: _changed(request, material, state, change)
            ),
            controls=Form(catalogue, asked, problem, request.system).controls(SelectRequest),
            is_pipe=_is_pipe(catalogue, material.id),
            charts=trend_charts(
                catalogue, material, need.diameter if need else None, request.system
            ),
            children=summaries(catalogue, _under(catalogue, material.id, all_levels=not kinds)),
            figures=figures,
            notes=selection.notes if selection else catalogue.notes_on(material.id),
            errata=errata_on(catalogue, figures),
            **(_about(request, selection, need, state) if selection and need else {}),
        )


def _recommended(catalogue: Catalogue, need: Criteria) -> Selection | None:
    try:
        return select(catalogue, need)
    except Problem:
        return None


def summaries(catalogue: Catalogue, materials: Iterable[Material]) -> list[Summary]:
    def summary(material: Material) -> Summary:
        found = {kind: _recommended(catalogue, Criteria(material.id, kind)) for kind in _KINDS}
        return Summary(material, {kind: one for kind, one in found.items() if one})

    return list(map(summary, materials))


def _search(request: PageRequest, words: str, status: int = 200) -> ASGIApp:
    catalogue, filters = request.catalogue, read_request(MaterialFilters, {"q": words})
    records, total = matching(catalogue, "materials", filters, limit=_MOST_FOUND)
    found = [catalogue.materials[record.id] for record in records]
    return page(
        request,
        "search",
        json=request.api_link("materials", q=words),
        status=status,
        q=words,
        meanings=len(catalogue.names.meanings(words)),
        total=total,
        found=summaries(catalogue, found or catalogue.names.suggestions(words)),
    )


def _under(catalogue: Catalogue, id: str, all_levels: bool) -> Iterator[Material]:
    for child in sorted(catalogue.children(id), key=wording.title):
        yield child
        if all_levels:
            yield from _under(catalogue, child.id, all_levels)


def _is_pipe(catalogue: Catalogue, id: str) -> bool:
    return catalogue.ancestry(id)[-1].id == "pipes"


def _choice(
    catalogue: Catalogue, asked: Mapping[str, str], wanted: bool
) -> tuple[Criteria | None, Selection | None, Problem | None]:
    """A heading over other materials has nothing to recommend, which is no fault."""
    if not wanted:
        return None, None, None
    need = None
    try:
        inputs = read_request(SelectRequest, asked)
        need = inputs.criteria(diameter=inputs.diameter)
        return need, select_for(inputs, catalogue), None
    except Problem as problem:
        return need, None, problem


def _about(
    request: PageRequest, selection: Selection, need: Criteria, state: Mapping[str, str]
) -> dict[str, object]:
    catalogue, system = request.catalogue, request.system
    carried = {name: text for name, text in state.items() if name != "kind"}
    carried |= {"material": catalogue.materials[need.material or ""].name, "edit": "1"}
    if selection.kind == "manning_n" and not _is_pipe(catalogue, selection.material):
        carried["shape"] = "trapezoidal"
    calculator = _CALCULATORS.get(selection.kind)
    return {
        "warnings": selection.warnings,
        "plot": spread_plot(catalogue, selection, need, system),
        "case": _case(state),
        "permalink": request.address(
            request.here, **{**state, "units": system, "revision": catalogue.revision}
        ),
        "calculator": calculator and request.link(f"/calc/{calculator}", **carried),
    }


def _case(state: Mapping[str, str]) -> str:
    """What was asked, as it stands in a citation."""
    asked = [
        f"{wording.choice(name)} {text}"
        for name, text in state.items()
        if name not in (*SETTINGS, "kind")
    ]
    return f" ({', '.join(asked)})" if asked else ""


def _for_kind(state: Mapping[str, str], kind: Kind) -> dict[str, str]:
    """Another kind has other sources and records, so only the pipe itself is carried over."""
    kept = ("diameter", "age", "attack", "policy")
    return {"kind": kind} | {name: state[name] for name in kept if name in state}


def _changed(
    request: PageRequest, material: Material, state: Mapping[str, str], change: Mapping[str, str]
) -> str:
    query = {**state, **change}
    return request.record_link("materials", query.pop("material", material.id), **query)


def _figures(catalogue: Catalogue, id: str, need: Criteria | None) -> list[Coefficient | Equation]:
    figures = [figure for above in catalogue.lineage(id) for figure in catalogue.figures(above.id)]
    return in_reading_order(catalogue, (f for f in figures if not need or f.kind == need.kind))


def in_reading_order(
    catalogue: Catalogue, figures: Iterable[Coefficient | Equation]
) -> list[Coefficient | Equation]:
    def order(figure: Coefficient | Equation) -> tuple[object, ...]:
        attack = getattr(figure, "attack", None)
        condition = getattr(figure, "condition", None)
        return (
            list(wording.BASES).index(figure.basis),
            catalogue.sources[figure.source].display_name,
            figure.material,
            figure.kind,
            getattr(figure, "age", None) or 0,
            ATTACKS.index(attack) if attack else -1,
            CONDITIONS.index(condition) if condition else -1,
            figure.diameter_min or 0,
        )

    return sorted(figures, key=order)


def errata_on(catalogue: Catalogue, figures: Iterable[Coefficient | Equation]) -> list[Erratum]:
    ids = {figure.id for figure in figures}
    return [erratum for erratum in catalogue.errata.values() if ids.intersection(erratum.records)]


def _home(request: PageRequest) -> ASGIApp:
    catalogue = request.catalogue
    if request.parameters.get("q", "").strip():
        return _search(request, request.parameters["q"])
    common = sorted((m for m in catalogue.materials.values() if m.common), key=wording.title)
    roots = sorted(catalogue.children(None), key=lambda m: -len(catalogue.descendants(m.id)))
    return page(
        request,
        "home",
        json=request.api_link("materials", limit=1000),
        common=summaries(catalogue, common),
        roots=roots,
    )
