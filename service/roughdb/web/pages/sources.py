"""Sources, test programs, errata, and the timeline that joins them."""

from collections import Counter

from litestar import Controller
from litestar.types import ASGIApp

from roughdb.catalogue.records import Coefficient, Equation, Source, TestProgram
from roughdb.catalogue.snapshot import Catalogue
from roughdb.web.pages.materials import errata_on, in_reading_order
from roughdb.web.rendering import page, page_route
from roughdb.web.request import PageRequest


class SourcePages(Controller):
    @page_route("/sources")
    def sources(self, request: PageRequest) -> ASGIApp:
        counts = Counter(figure.source for figure in _figures(request.catalogue))
        return page(request, "sources", counts=counts)

    @page_route("/sources/{id:str}")
    def source(self, request: PageRequest) -> ASGIApp:
        catalogue, figures = request.catalogue, _figures(request.catalogue)
        source = catalogue.sources[catalogue.record("sources", request.path_params["id"]).id]
        own = in_reading_order(catalogue, (f for f in figures if f.source == source.id))
        quotes = Counter(f.source for f in figures if f.read_in == source.id != f.source)
        errata = [e for e in catalogue.errata.values() if source.id in (e.source, e.read_in)]
        return page(request, "source", source=source, figures=own, quotes=quotes, errata=errata)

    @page_route("/test-programs")
    def programs(self, request: PageRequest) -> ASGIApp:
        programs = sorted(request.catalogue.test_programs.values(), key=lambda p: _year(p) or 9999)
        counts = Counter(figure.test_program for figure in _figures(request.catalogue))
        return page(request, "programs", programs=programs, counts=counts)

    @page_route("/test-programs/{id:str}")
    def program(self, request: PageRequest) -> ASGIApp:
        catalogue = request.catalogue
        program = catalogue.record("test-programs", request.path_params["id"])
        own = (figure for figure in _figures(catalogue) if figure.test_program == program.id)
        figures = in_reading_order(catalogue, own)
        errata = errata_on(catalogue, figures)
        return page(request, "program", program=program, figures=figures, errata=errata)

    @page_route("/errata")
    def errata(self, request: PageRequest) -> ASGIApp:
        return page(request, "errata")

    @page_route("/timeline")
    def timeline(self, request: PageRequest) -> ASGIApp:
        """A program's own report is listed with the program, not again as a publication."""
        years: dict[int | None, tuple[list[TestProgram], list[Source]]] = {}
        reports = set()
        for program in request.catalogue.test_programs.values():
            years.setdefault(_year(program), ([], []))[0].append(program)
            reports.add((program.source, _year(program)))
        for source in request.catalogue.sources.values():
            if source.year and (source.id, source.year) not in reports:
                years.setdefault(source.year, ([], []))[1].append(source)
        return page(request, "timeline", years=sorted(years.items(), key=lambda y: y[0] or 9999))


def _figures(catalogue: Catalogue) -> list[Coefficient | Equation]:
    return [*catalogue.coefficients.values(), *catalogue.equations.values()]


def _year(program: TestProgram) -> int | None:
    return program.year_end or program.year_start
