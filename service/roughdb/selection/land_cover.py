"""Look-up tables of Manning's n by land-cover class, for 2D flood models.

A class is a material whose id is its scheme and code, such as `nlcd-41`. Its n is `select`'s.
"""

import re
from typing import Literal

from pydantic import Field

from roughdb.catalogue.citations import citation
from roughdb.catalogue.records import Material
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import Evidence, Pick
from roughdb.files.tables.csv_writer import csv_text
from roughdb.problems import Problem, listed, quoted
from roughdb.schema.answers import Answer, Output
from roughdb.schema.fields import Name, NumberOut
from roughdb.schema.requests import Request
from roughdb.selection.answer import Selection
from roughdb.selection.request import Criteria
from roughdb.selection.select import select

Scheme = Literal["nlcd", "c-cap", "esa-worldcover", "copernicus"]
SCHEMES: dict[Scheme, str] = {
    "nlcd": "National Land Cover Database",
    "c-cap": "NOAA Coastal Change Analysis Program",
    "esa-worldcover": "ESA WorldCover",
    "copernicus": "Copernicus Global Land Cover (LC100)",
}


class LandCoverRequest(Request):
    source: Name | None = Field(None, description="Use only this source's table, by its id.")
    pick: Pick | None = Field(
        None, description="Take this part of a published range, not its value or its high end."
    )


class LandCoverClass(Output):
    """One row of a look-up table."""

    code: int
    """The class's code in the map."""
    name: str
    """The class's name."""
    n: NumberOut
    """Manning's n: the published value, or the high end of a bare range unless `pick` is given."""
    min: NumberOut
    """The low end of the published range; `n` if there is none."""
    max: NumberOut
    """The high end of the published range; `n` if there is none."""
    source: str
    """The id of the source."""
    record: str
    """The id of the figure."""
    material: str
    """The id of the class among the materials."""
    evidence: Evidence
    """How well the figure is confirmed."""
    remarks: str | None
    """Anything else to know about the figure."""


class LandCoverTable(Answer):
    """Manning's n for each class of a land-cover map."""

    scheme: Scheme
    """The map's scheme of classes."""
    name: str
    """The scheme's full name."""
    items: tuple[LandCoverClass, ...]
    """The classes that have a figure, in order of code."""
    missing: tuple[int, ...]
    """The codes of the classes that the source has no figure for."""
    citations: tuple[str, ...]
    """The tables used, ready for a design report."""
    sources: tuple[str, ...]
    """The ids of all sources that have a table for this scheme."""

    def as_csv(self) -> str:
        header = [*LandCoverClass.model_fields, "revision"]
        return csv_text(header, [[*dict(row).values(), self.revision] for row in self.items])


def land_cover(catalogue: Catalogue, scheme: str, request: LandCoverRequest) -> LandCoverTable:
    """The look-up table of a scheme, named in any letter case."""
    known = _known_scheme(scheme)
    classes = _classes(catalogue, known)
    published = {code: _sources(catalogue, material) for code, material in classes.items()}
    sources = sorted(set[str]().union(*published.values()))
    if not sources:
        detail = f"Revision {catalogue.revision} has no figures for {known}. Use a later revision."
        raise Problem("no_coefficient", detail, field="scheme")
    source = request.source and request.source.lower()
    if source and source not in sources:
        detail = f"source {quoted(source)} has no table for {known}. Use {listed(sources)}."
        code = "no_coefficient" if source in catalogue.sources else "unknown_source"
        raise Problem(code, detail, field="source")
    chosen = {
        code: select(catalogue, Criteria(material.id, source=source, pick=request.pick))
        for code, material in classes.items()
        if (source in published[code] if source else published[code])
    }
    return LandCoverTable(
        scheme=known,
        name=SCHEMES[known],
        items=tuple(_row(catalogue, code, selection) for code, selection in chosen.items()),
        missing=tuple(code for code in classes if code not in chosen),
        citations=tuple(dict.fromkeys(citation(catalogue, s.chosen) for s in chosen.values())),
        sources=tuple(sources),
        revision=catalogue.revision,
    )


def _known_scheme(typed: str) -> Scheme:
    letters = re.sub("[-_ ]", "", typed.lower())
    for scheme in SCHEMES:
        if letters == scheme.replace("-", ""):
            return scheme
    detail = f"There is no land-cover scheme {quoted(typed)}. Use {listed(list(SCHEMES))}."
    raise Problem("not_found", detail, status=404, field="scheme")


def _classes(catalogue: Catalogue, scheme: Scheme) -> dict[int, Material]:
    ids = (re.fullmatch(rf"{scheme}-([0-9]+)", id) for id in catalogue.materials)
    found = {int(id[1]): catalogue.materials[id[0]] for id in ids if id}
    return dict(sorted(found.items()))


def _sources(catalogue: Catalogue, material: Material) -> set[str]:
    """Those that publish an n for the class, or a K, which stands for one."""
    figures = catalogue.figures(material.id)
    return {figure.source for figure in figures if figure.kind in ("manning_n", "strickler_k")}


def _row(catalogue: Catalogue, code: int, selection: Selection) -> LandCoverClass:
    figure = selection.chosen
    low, high = (
        select(catalogue, Criteria(selection.material, record=figure.id, pick=end)).value
        for end in ("low", "high")
    )
    return LandCoverClass(
        code=code,
        name=re.sub(rf" \([^()]* {code}\)$", "", selection.material_name),
        n=selection.value,
        min=low,
        max=high,
        source=figure.source,
        record=figure.id,
        material=selection.material,
        evidence=figure.evidence,
        remarks=figure.remarks,
    )
