"""A source as a reference for a report, a BibTeX entry or a CSL item."""

from typing import Any

from roughdb.catalogue.records import Cited, Source
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import listed

_BIBTEX_TYPES = {"book": "book", "report": "techreport", "article": "article", "web": "misc"}
_BIBTEX_ISSUER = {"book": "publisher", "report": "institution", "article": "journal"}
_CSL_TYPES = {"book": "book", "report": "report", "article": "article-journal", "web": "webpage"}
_TEX = str.maketrans(
    {char: f"\\{char}" for char in "&%$#_"}
    | {
        "{": r"\textbraceleft{}",
        "}": r"\textbraceright{}",
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
    }
)


def reference(source: Source) -> str:
    year = f"({source.year or 'n.d.'})"
    authors = listed(source.authors, "and")
    parts = [f"{authors} {year}", source.title] if authors else [f"{source.title} {year}"]
    if source.publisher and source.publisher != authors:
        parts.append(source.publisher)
    return " ".join(f"{part.rstrip('.')}." for part in parts)


def bibtex(source: Source) -> str:
    # Braces keep a body's name whole, and a title's capitals.
    authors = [name.translate(_TEX) for name in source.authors]
    fields = {
        "author": " and ".join(name if _is_person(name) else f"{{{name}}}" for name in authors),
        "title": f"{{{source.title.translate(_TEX)}}}",
        _BIBTEX_ISSUER.get(source.form, "howpublished"): (source.publisher or "").translate(_TEX),
        "year": source.year,
        "url": (source.url or "").replace("{", "%7B").replace("}", "%7D"),
    }
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    return f"@{_BIBTEX_TYPES[source.form]}{{{source.id},\n{lines}}}\n"


def csl(source: Source) -> dict[str, Any]:
    item = {
        "id": source.id,
        "type": _CSL_TYPES[source.form],
        "title": source.title,
        "author": [_csl_name(name) for name in source.authors],
        "container-title" if source.form == "article" else "publisher": source.publisher,
        "issued": source.year and {"date-parts": [[source.year]]},
        "URL": source.url,
    }
    return {name: value for name, value in item.items() if value}


def _is_person(name: str) -> bool:
    """People are written "Family, Given"; a body's name may hold a comma too ("…, Inc.")."""
    family, comma, given = name.partition(", ")
    return bool(comma) and len(family.split()) <= 2 and not given.startswith(("Inc", "Ltd"))


def _csl_name(name: str) -> dict[str, str]:
    family, _, given = name.partition(", ")
    return {"family": family, "given": given} if _is_person(name) else {"literal": name}


def _references(catalogue: Catalogue) -> dict[str, str]:
    return {id: reference(source) for id, source in catalogue.sources.items()}


def citation(catalogue: Catalogue, record: Cited) -> str:
    references = catalogue.derived(_references)
    whose = references[record.source]
    if record.read_in == record.source:
        return f"{whose} {record.locator}."
    return f"{whose} As quoted in: {references[record.read_in]} {record.locator}."
