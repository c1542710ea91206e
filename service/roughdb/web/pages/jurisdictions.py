"""The jurisdictions, and each one's values and design limits on a printable sheet."""

from typing import NamedTuple

from litestar import Controller
from litestar.types import ASGIApp

from roughdb.catalogue.design_limits import DesignLimit, limits_for, limits_set_by
from roughdb.catalogue.kinds import Kind
from roughdb.catalogue.records import Coefficient, Equation, Material, Source
from roughdb.catalogue.records.jurisdictions import Jurisdiction
from roughdb.catalogue.snapshot import Catalogue, grouped
from roughdb.catalogue.vocabulary import Application
from roughdb.problems import Problem
from roughdb.selection.answer import Selection
from roughdb.selection.request import Criteria
from roughdb.web import wording
from roughdb.web.pages.materials import in_reading_order, recommended
from roughdb.web.rendering import page, page_route, redirect
from roughdb.web.request import PageRequest

_SEWERS: tuple[Application, ...] = ("storm", "sanitary")


class PublishedRow(NamedTuple):
    """A row of a source's table, which the catalogue may hold once for each use and material."""

    record: Coefficient | Equation
    uses: list[Application]


class PlaceRules(NamedTuple):
    """What exactly one place publishes."""

    place: Jurisdiction
    sources: list[Source]
    figures: list[PublishedRow]
    limits: list[DesignLimit]  # but for the slopes by size
    slopes: list[list[DesignLimit]]  # each is one table

    @property
    def lines(self) -> float:
        """Roughly how long it is on paper."""
        return (
            len(self.figures)
            + 1.3 * len(self.limits)
            + 4 * len(self.slopes)
            + 2 * len(self.sources)
        )


class JurisdictionPages(Controller):
    path = "/jurisdictions"

    @page_route()
    def index(self, request: PageRequest) -> ASGIApp:
        places = wording.places_in_order(request.catalogue)
        rules = [_rules_of(request.catalogue, place.id) for place in places]
        return page(request, "jurisdictions", rules=rules)

    @page_route("/{id:str}")
    def sheet(self, request: PageRequest) -> ASGIApp:
        catalogue, typed = request.catalogue, request.path_params["id"]
        try:
            place = catalogue.find_jurisdiction(typed)
        except Problem as problem:
            raise Problem("not_found", problem.detail, status=404) from None
        if place.id != typed:
            return redirect(request.record_link("jurisdictions", place.id))
        rules = [_rules_of(catalogue, id) for id in catalogue.places(place.id)]
        stated = {
            (row.record.kind, use)
            for one in rules
            for row in one.figures
            for use in row.uses or ["water"]
            if row.record.kind in ("hazen_williams_c", "roughness_height")
        }
        uses: list[tuple[Kind, Application]] = [("manning_n", use) for use in _SEWERS]
        uses += sorted(stated)
        # A rule is quoted in its own units, unless the address asks for others.
        request.system = request.settings.units or ("us" if rules[-1].place.id == "us" else "si")
        return page(
            request,
            "jurisdiction",
            place=place,
            rules=[one for one in rules if one.sources],
            uses=uses,
            common=_common_pipes(catalogue, place, uses),
            velocities={use: limits_for(catalogue, place.id, use).min_velocity for use in _SEWERS},
        )


def _rules_of(catalogue: Catalogue, id: str) -> PlaceRules:
    sources = {s.id: s for s in catalogue.sources.values() if s.jurisdiction == id}
    figures = (
        f for f in (catalogue.coefficients | catalogue.equations).values() if f.source in sources
    )
    limits = limits_set_by(catalogue, id)
    by_size = [one for one in limits if one.record.group == "minimum-slope" and one.record.diameter]
    slopes = grouped(
        by_size, lambda one: (one.record.source, wording.limit_case(one.record, catalogue))
    )
    return PlaceRules(
        catalogue.jurisdictions[id],
        list(sources.values()),
        _as_published(in_reading_order(catalogue, figures)),
        sorted((one for one in limits if one not in by_size), key=_ordinary_first),
        list(slopes.values()),
    )


def _as_published(figures: list[Coefficient | Equation]) -> list[PublishedRow]:
    def printed(figure: Coefficient | Equation) -> tuple[str, ...]:
        for_any_use = figure.model_copy(update={"application": None})
        numbers = wording.published(figure, "si"), wording.limits(for_any_use, "si")
        return figure.source, figure.locator, figure.label or figure.material, figure.kind, *numbers

    return [
        PublishedRow(
            same[0].model_copy(update={"application": None}),
            sorted({figure.application for figure in same if figure.application}),
        )
        for same in grouped(figures, printed).values()
    ]


def _ordinary_first(limit: DesignLimit) -> tuple[bool, str, str]:
    record = limit.record
    return bool(record.only_for), record.conduit or "", record.application or ""


def _common_pipes(
    catalogue: Catalogue, place: Jurisdiction, uses: list[tuple[Kind, Application]]
) -> list[tuple[Material, list[Selection | None]]]:
    def values(material: Material) -> list[Selection | None]:
        asked = (Criteria(material.id, kind, use, jurisdiction=place.id) for kind, use in uses)
        return [recommended(catalogue, criteria) for criteria in asked]

    common = sorted((m for m in catalogue.materials.values() if m.common), key=wording.title)
    return [(material, values(material)) for material in common]
