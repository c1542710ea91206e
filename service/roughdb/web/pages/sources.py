"""Sources, test programs, errata, and the timeline that joins them."""

from collections import Counter
from collections.abc import Callable

from roughdb.api.framework.replies import Reply
from roughdb.catalogue.citations import bibtex
from roughdb.catalogue.records import Coefficient, Equation, Source, TestProgram
from roughdb.catalogue.snapshot import Catalogue
from roughdb.web.context import PageContext
from roughdb.web.pages.materials import errata_on, in_reading_order
from roughdb.web.rendering import page

Figure = Coefficient | Equation


def _figures(catalogue: Catalogue, wanted: Callable[[Figure], bool] = bool) -> list[Figure]:
    figures: list[Figure] = [*catalogue.coefficients.values(), *catalogue.equations.values()]
    return list(filter(wanted, figures))


def _year(program: TestProgram) -> int | None:
    return program.year_end or program.year_start


def sources(visit: PageContext) -> Reply:
    catalogue = visit.catalogue
    return page(
        visit,
        "sources",
        json=visit.api_link("sources"),
        sources=sorted(
            catalogue.sources.values(), key=lambda source: source.display_name.casefold()
        ),
        counts=Counter(figure.source for figure in _figures(catalogue)),
    )


def source(visit: PageContext) -> Reply:
    catalogue = visit.catalogue
    found = catalogue.sources[catalogue.record("sources", visit.path["id"]).id]
    id, own = found.id, _figures(catalogue, lambda figure: figure.source == found.id)
    quoted = _figures(catalogue, lambda figure: figure.read_in == id != figure.source)
    return page(
        visit,
        "source",
        json=visit.api_link(f"sources/{id}"),
        source=found,
        bibtex=bibtex(found),
        figures=in_reading_order(catalogue, own),
        quotes=Counter(figure.source for figure in quoted),
        programs=[p for p in catalogue.test_programs.values() if p.source == id],
        notes=[note for note in catalogue.notes.values() if note.source == id],
        factors=[factor for factor in catalogue.factors.values() if factor.source == id],
        errata=[e for e in catalogue.errata.values() if id in (e.source, e.read_in)],
    )


def programs(visit: PageContext) -> Reply:
    catalogue = visit.catalogue
    return page(
        visit,
        "programs",
        json=visit.api_link("test-programs"),
        programs=sorted(catalogue.test_programs.values(), key=lambda p: _year(p) or 9999),
        counts=Counter(figure.test_program for figure in _figures(catalogue)),
    )


def program(visit: PageContext) -> Reply:
    catalogue = visit.catalogue
    found = catalogue.record("test-programs", visit.path["id"])
    figures = _figures(catalogue, lambda figure: figure.test_program == found.id)
    return page(
        visit,
        "program",
        json=visit.api_link(f"test-programs/{found.id}"),
        program=found,
        figures=in_reading_order(catalogue, figures),
        errata=errata_on(catalogue, figures),
    )


def errata(visit: PageContext) -> Reply:
    return page(visit, "errata", json=visit.api_link("errata", limit=1000))


def timeline(visit: PageContext) -> Reply:
    """A program's own report is told with the program, not again as a publication."""
    catalogue = visit.catalogue
    years: dict[int | None, tuple[list[TestProgram], list[Source]]] = {}
    reports = set()
    for tests in catalogue.test_programs.values():
        years.setdefault(_year(tests), ([], []))[0].append(tests)
        reports.add((tests.source, _year(tests)))
    for work in catalogue.sources.values():
        if work.year and (work.id, work.year) not in reports:
            years.setdefault(work.year, ([], []))[1].append(work)
    in_order = sorted(years.items(), key=lambda entry: entry[0] or 9999)
    return page(visit, "timeline", json=visit.api_link("test-programs"), years=in_order)
