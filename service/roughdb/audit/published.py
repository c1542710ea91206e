"""The range of all published figures for a kind of surface, for links of no known material."""

from functools import cache
from operator import itemgetter

from roughdb.audit.answers import Expected
from roughdb.catalogue.records import Cited, Coefficient, Equation
from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.networks.network import ModelKind, Surface
from roughdb.units.definitions import Unit

# The root materials whose figures bear on each surface, and how a sentence names them.
_ROOTS: dict[Surface, tuple[str, ...]] = {
    "closed": ("pipes",),
    "open": (
        *("pipes", "lined-channels", "excavated-channels", "natural-streams"),
        *("flood-plains", "gutters-and-pavements", "land-cover"),
    ),
    "pavement": ("gutters-and-pavements",),
    "overland": ("sheet-flow",),
}
SURFACE_NAMES: dict[Surface, str] = {
    "closed": "closed pipes",
    "open": "open channels",
    "pavement": "pavements",
    "overland": "overland flow",
}


class Published:
    """One for each catalogue: get it with `catalogue.derived(Published)`."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self.range = cache(self._range)

    def _range(
        self, kind: ModelKind, surface: Surface, unit: Unit | None = None, *, new: bool = False
    ) -> Expected | None:
        """From the lowest figure to the highest, of any basis; None if there are none.

        With `new`, the figures for aged pipe are left out.
        """
        catalogue = self._catalogue
        roots = [root for root in _ROOTS[surface] if root in catalogue.materials]
        bounds = [
            (value, figure)
            for root in roots
            for material in catalogue.descendants(root)
            for figure in catalogue.figures(material.id)
            if figure.kind == kind and not figure.doubtful
            if not (new and isinstance(figure, Coefficient) and figure.age)
            for value in _numbers(figure)
        ]
        if not bounds:
            return None
        (low, first), (high, last) = (end(bounds, key=itemgetter(0)) for end in (min, max))
        sources = dict.fromkeys(short_citation(catalogue, end) for end in (first, last))
        return Expected(
            min=in_unit(low, unit),
            max=in_unit(high, unit),
            source=" and ".join(sources),
            records=tuple(dict.fromkeys((first.id, last.id))),
        )


def _numbers(figure: Coefficient | Equation) -> list[float]:
    if isinstance(figure, Equation):
        return [figure.at(figure.diameter_min), figure.at(figure.diameter_max)]
    ends = (figure.value_at_diameter_min, figure.value_at_diameter_max)
    return [number for number in (figure.value, figure.min, figure.max, *ends) if number]


def in_unit(number: float, unit: Unit | None) -> float:
    return unit.from_si(number) if unit else number


def short_citation(catalogue: Catalogue, record: Cited) -> str:
    """As in "Lamont 1981 (in Haestad 2003, Table 2.3)"."""
    source = catalogue.sources[record.source].display_name
    if record.read_in == record.source:
        return f"{source}, {record.locator}"
    return f"{source} (in {catalogue.sources[record.read_in].display_name}, {record.locator})"
