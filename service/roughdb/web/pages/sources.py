"""Sources, test programs, errata, and the timeline that joins them."""

from collections import Counter
from collections.abc import Callable

from litestar import Controller
from litestar.types import ASGIApp

from roughdb.catalogue.citations import bibtex
from roughdb.catalogue.records import Coefficient, Equation, Source, TestProgram
from roughdb.catalogue.snapshot import Catalogue
from roughdb.web.pages.materials import errata_on, in_reading_order
from roughdb.web.rendering import page, page_route
from roughdb.web.request import PageRequest

Figure = Coefficient | Equation


class SourcePages(Controller):
    @page_route("/sources")
    def sources(self, request: PageRequest) -> ASGIApp:
        catalogue = request.catalogue
        return page(
            request,
            "sources",
            json=request.api_link("sources"),
            sources=sorted(
                catalogue.sources.values(), key=lambda source: source.display_name.casefold()
            ),
            counts=Counter(figure.source for figure in _figures(catalogue)),
        )

    @page_route("/sources/{id:str}")
    def source(self, request: PageRequest) -> ASGIApp:
        catalogue = request.catalogue
        found = catalogue.sources[catalogue.record("sources", request.path_params["id"]).id]
        id, own = found.id, _figures(catalogue, lambda figure: figure.source == found.id)
        quoted = _figures(catalogue, lambda figure: figure.read_in == id != figure.source)
        return page(
            request,
            "source",
            json=request.api_link(f"sources/{id}"),
            source=found,
            bibtex=bibtex(found),
            figures=in_reading_order(catalogue, own),
            quotes=Counter(figure.source for figure in quoted),
            programs=[p for p in catalogue.test_programs.values() if p.source == id],
            notes=[note for note in catalogue.notes.values() if note.source == id],
            factors=[factor for factor in catalogue.factors.values() if factor.source == id],
            errata=[e for e in catalogue.errata.values() if id in (e.source, e.read_in)],
        )

    @page_route("/test-programs")
    def programs(self, request: PageRequest) -> ASGIApp:
        catalogue = request.catalogue
        return page(
            request,
            "programs",
            json=request.api_link("test-programs"),
            programs=sorted(catalogue.test_programs.values(), key=lambda p: _year(p) or 9999),
            counts=Counter(figure.test_program for figure in _figures(catalogue)),
        )

    @page_route("/test-programs/{id:str}")
    def program(self, request: PageRequest) -> ASGIApp:
        catalogue = request.catalogue
        found = catalogue.record("test-programs", request.path_params["id"])
        figures = _figures(catalogue, lambda figure: figure.test_program == found.id)
        return page(
            request,
            "program",
            json=request.api_link(f"test-programs/{found.id}"),
            program=found,
            figures=in_reading_order(catalogue, figures),
            errata=errata_on(catalogue, figures),
        )

    @page_route("/errata")
    def errata(self, request: PageRequest) -> ASGIApp:
        return page(request, "errata", json=request.api_link("errata", limit=1000))

    @page_route("/timeline")
    def timeline(self, request: PageRequest) -> ASGIApp:
        """A program's own report is told with the program, not again as a publication."""
        catalogue = request.catalogue
        years: dict[int | None, tuple[list[TestProgram], list[Source]]] = {}
        reports = set()
        for tests in catalogue.test_programs.values():
            years.setdefault(_year(tests), ([], []))[0].append(tests)
            reports.add((tests.source, _year(tests)))
        for work in catalogue.sources.values():
            if work.year and (work.id, work.year) not in reports:
                years.setdefault(work.year, ([], []))[1].append(work)
        in_order = sorted(years.items(), key=lambda entry: entry[0] or 9999)
        return page(request, "timeline", json=request.api_link("test-programs"), years=in_order)


def _figures(catalogue: Catalogue, wanted: Callable[[Figure], bool] = bool) -> list[Figure]:
    figures: list[Figure] = [*catalogue.coefficients.values(), *catalogue.equations.values()]
    return list(filter(wanted, figures))


def _year(program: TestProgram) -> int | None:
    return program.year_end or program.year_start
