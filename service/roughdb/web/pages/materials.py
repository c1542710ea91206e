"""The home page, search, and a material's page."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from litestar import Controller
from litestar.types import ASGIApp

from roughdb.calculations.selecting import select_for
from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.catalogue.names.reading import NameReading
from roughdb.catalogue.records import Coefficient, Equation, Erratum, Material
from roughdb.catalogue.records.jurisdictions import Jurisdiction
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import ATTACKS, CONDITIONS
from roughdb.problems import Problem
from roughdb.reports.report import trust_details
from roughdb.schema.answers import to_plain_data
from roughdb.schema.requests import read_request
from roughdb.selection.answer import Selection
from roughdb.selection.filters import MaterialFilters, matching
from roughdb.selection.request import Criteria, SelectRequest
from roughdb.selection.select import select
from roughdb.units.formatting import format_size
from roughdb.web import wording
from roughdb.web.forms.controls import Form
from roughdb.web.forms.text import tidied
from roughdb.web.forms.units import with_units
from roughdb.web.pages.session import place_cookie
from roughdb.web.plots.spread import spread_plot
from roughdb.web.plots.trends import trend_charts
from roughdb.web.rendering import page, page_route, redirect
from roughdb.web.request import SETTINGS, PageRequest

_MOST_FOUND = 50
_N_AND_K = ("manning_n", "strickler_k")  # each answers for the other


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
        catalogue, typed = request.catalogue, tidied(request.parameters)
        name = typed.pop("material", request.path_params["id"])  # as a suggestion's link gives it
        reading = catalogue.names.read(name)
        if len(reading.meanings) != 1:
            return _search(request, name, 200 if reading.meanings else 404)
        [material], cookies = reading.meanings, []
        if typed.pop("remember", None):  # the page's own form
            cookies = [place_cookie(request, typed.get("jurisdiction"))]
        elif request.place:
            typed.setdefault("jurisdiction", request.place.id)
        if (
            material.id != request.path_params["id"]
            or request.has_blanks
            or typed != request.parameters
        ):
            query = _said_by(reading) | typed
            return redirect(request.address(f"/materials/{material.id}", **query), *cookies)
        place = _place_named(catalogue, typed.get("jurisdiction"))
        kinds = list(summaries(catalogue, [material], place)[0].by_kind)
        asked = {"material": material.id, "kind": next(iter(kinds), "manning_n")} | typed
        criteria = selection = problem = None
        try:
            if kinds or typed.keys() - {
                *SETTINGS,
                "jurisdiction",
            }:  # a heading over other materials has no value
                inputs = read_request(SelectRequest, asked)
                criteria = inputs.criteria(diameter=inputs.diameter)
                selection = select_for(inputs, catalogue)
        except Problem as refusal:
            problem = refusal
        figures = _figures(catalogue, selection.material if selection else material.id, criteria)
        if (
            selection and selection.chosen not in figures
        ):  # borrowed, as another material's trend is
            figures.insert(0, selection.chosen)
        system, diameter = request.system, criteria.diameter if criteria else None
        return page(
            request,
            "material",
            switched=with_units(SelectRequest, typed, system),
            material=material,
            kind=criteria.kind if criteria else asked["kind"],
            kinds=kinds,
            selection=selection,
            problem=problem,
            controls=Form(catalogue, asked, problem, system).controls(SelectRequest),
            plot=selection and criteria and spread_plot(catalogue, selection, criteria, system),
            charts=trend_charts(catalogue, material, diameter, system),
            children=summaries(
                catalogue, _under(catalogue, material.id, all_levels=not kinds), place
            ),
            place=place,
            figures=_by_place(catalogue, figures, place),
            trust=selection and trust_details(to_plain_data(selection, "si")),
            errata=errata_on(catalogue, figures),
        )


def _said_by(reading: NameReading) -> dict[str, str]:
    """The fields that a name such as `8" CI cement lined` fills in."""
    size = format_size(reading.diameter) if reading.diameter else None
    said = {"diameter": size, "lining": reading.lining, "application": reading.application}
    return {name: text for name, text in said.items() if text}


def _place_named(catalogue: Catalogue, typed: str | None) -> Jurisdiction | None:
    try:
        return catalogue.find_jurisdiction(typed) if typed else None
    except Problem:  # the selection is refused, and says why
        return None


def _by_place(
    catalogue: Catalogue, figures: list[Coefficient | Equation], place: Jurisdiction | None
) -> list[Coefficient | Equation]:
    """The chosen place's figures first, then those of no place, then the other places'."""
    others = (other.id for other in wording.places_in_order(catalogue))
    order = [*catalogue.places(place.id if place else None), None, *others]
    return sorted(figures, key=lambda one: order.index(catalogue.sources[one.source].jurisdiction))


def recommended(catalogue: Catalogue, criteria: Criteria) -> Selection | None:
    try:
        return select(catalogue, criteria)
    except Problem:
        return None


def summaries(
    catalogue: Catalogue, materials: Iterable[Material], place: Jurisdiction | None
) -> list[Summary]:
    def summary(material: Material) -> Summary:
        asked = Criteria(material.id, jurisdiction=place.id if place else None)
        found = {kind: recommended(catalogue, asked._replace(kind=kind)) for kind in KINDS}
        return Summary(material, {kind: one for kind, one in found.items() if one})

    return list(map(summary, materials))


def _search(request: PageRequest, words: str, status: int = 200) -> ASGIApp:
    catalogue, filters = request.catalogue, read_request(MaterialFilters, {"q": words})
    records, total = matching(catalogue, "materials", filters, limit=_MOST_FOUND)
    reading = catalogue.names.read(words)
    matches = [catalogue.materials[record.id] for record in records]
    unmatched = [material for material in reading.meanings if material not in matches]
    materials = list(dict.fromkeys([*reading.meanings, *matches])) or catalogue.names.suggestions(
        words
    )
    found, total = summaries(catalogue, materials, request.place), total + len(unmatched)
    content = {"q": words, "total": total, "reading": reading, "said": _said_by(reading)}
    return page(request, "search", status, found=found, **content)


def _under(catalogue: Catalogue, id: str, all_levels: bool) -> Iterator[Material]:
    for child in sorted(catalogue.children(id), key=wording.title):
        yield child
        if all_levels:
            yield from _under(catalogue, child.id, all_levels)


def _figures(
    catalogue: Catalogue, id: str, criteria: Criteria | None
) -> list[Coefficient | Equation]:
    figures = [figure for above in catalogue.lineage(id) for figure in catalogue.figures(above.id)]
    kinds = KINDS if not criteria else _N_AND_K if criteria.kind in _N_AND_K else [criteria.kind]
    return in_reading_order(catalogue, (figure for figure in figures if figure.kind in kinds))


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
    return page(request, "home", common=summaries(catalogue, common, request.place), roots=roots)
