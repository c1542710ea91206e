"""The catalogue's fields and numbers in a reader's words. Templates know this as `words`."""

import re
from collections.abc import Sequence

from markupsafe import Markup, escape

from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.catalogue.qualifiers import format_qualifier, stated_qualifiers
from roughdb.catalogue.records import Coefficient, Equation, Factor, Record, TestProgram
from roughdb.catalogue.records.jurisdictions import Jurisdiction
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import Basis
from roughdb.reports.labels import label
from roughdb.units.definitions import System, Unit, unit_named
from roughdb.units.formatting import rounded, rounded_coefficient

BASES: dict[Basis, str] = {
    "agency": "Agency design values",
    "design": "Other design values",
    "handbook": "Handbooks",
    "field": "Field measurements",
    "lab": "Laboratory tests",
    "promoted": "Promoted by makers",
}
# For a field with the name in it, on a page that lists what it might mean.
BRIEF_REFUSALS = {
    "ambiguous_material": "This name has more than one meaning.",
    "unknown_material": "No material has this name.",
}
_LONGEST_FIGURE = 22  # characters
_POWERS = {"3": "³", "2": "²"}


def choice(word: str) -> str:
    return label(word) if word in KINDS else word.replace("_", " ")


def typeset(text: str) -> str:
    """
    >>> typeset("0.3 m3/s through 2 ft2")
    '0.3 m³/s through 2 ft²'
    """
    text = re.sub(r"(?<=[ (/])(m|ft)([23])\b", lambda unit: unit[1] + _POWERS[unit[2]], text)
    return text.replace("degC", "°C").replace("degF", "°F")


def with_powers(text: str) -> Markup:
    """
    >>> print(with_powers("R^(2/3)·Q^1.852 < D^-0.04."))
    R<sup>2/3</sup>·Q<sup>1.852</sup> &lt; D<sup>-0.04</sup>.
    """
    power = r"\^(?:\(([-−\d/.]+)\)|([-−]?\d+(?:\.\d+)?|[a-z]\b))"
    return Markup(
        re.sub(power, lambda found: f"<sup>{found[1] or found[2]}</sup>", escape(typeset(text)))
    )


def column_styles(rows: Sequence[Sequence[str]]) -> dict[int, str]:
    """The columns of a table that hold names or phrases, not figures. Phrases may wrap.

    >>> column_styles([["12 in", "RCP", "0.013", "Its bore is not that of the series."]])
    {1: 'names', 3: 'words'}
    """
    cells = [(at, text) for row in rows for at, text in enumerate(row)]
    names = {at: "names" for at, text in cells if text[:3].isalpha() and text not in ("yes", "no")}
    return names | {at: "words" for at, text in cells if len(text) > _LONGEST_FIGURE}


def small_unit(system: System) -> Unit:
    """Of diameters and roughness heights."""
    return unit_named("in" if system == "us" else "mm", "length")


def shown(number: float, kind: Kind, system: System) -> float:
    return small_unit(system).from_si(number) if KINDS[kind].dimension else number


def coefficient(number: float, kind: Kind, system: System) -> str:
    """
    >>> coefficient(0.03, "manning_n", "si"), coefficient(0.0003, "roughness_height", "si")
    ('0.030', '0.3 mm')
    """
    if KINDS[kind].dimension:
        return f"{rounded(shown(number, kind, system))} {small_unit(system).symbol}"
    return rounded_coefficient(number)


def span(low: float, high: float, kind: Kind, system: System) -> str:
    start, end = coefficient(low, kind, system), coefficient(high, kind, system)
    return end if start == end else f"{start.split()[0]}–{end}"


def published(record: Coefficient | Equation, system: System) -> str:
    """A record's numbers as its source gives them."""
    if isinstance(record, Equation):
        return f"{record.multiplier:g} × D^{record.exponent:g} (D in {record.diameter_unit})"
    first, last = record.value_at_diameter_min, record.value_at_diameter_max
    if first and last:
        return " to ".join(coefficient(end, record.kind, system) for end in (first, last))
    value = coefficient(record.value, record.kind, system) if record.value else ""
    if record.min and record.max:
        ends = span(record.min, record.max, record.kind, system)
    elif end := record.min or record.max:
        ends = f"{'from' if record.min else 'up to'} {coefficient(end, record.kind, system)}"
    else:
        return value
    return f"{value} ({ends})" if value else ends


def factor(record: Factor) -> str:
    ends = "–".join(rounded(end) for end in (record.min, record.max) if end is not None)
    value = "" if record.value is None else rounded(record.value)
    figure = f"{value} ({ends})" if value and ends else value or ends
    return f"{figure} {record.unit or ''}".strip()


def limit_case(record: Factor, catalogue: Catalogue) -> str:
    """What a design limit is for."""
    share = record.flow_fraction
    conduit = {"pressure": "pressure mains", "channel": "open channels"}.get(record.conduit or "")
    return ", ".join(
        filter(
            None,
            [
                " ".join(filter(None, [record.application, conduit or "pipes"])),
                record.material and catalogue.materials[record.material].name,
                f"at {rounded(100 * share)} % of design flow" if share else None,
                record.only_for,
            ],
        )
    )


def limits(record: Coefficient | Equation, system: System) -> str:
    """Where a record says that it applies."""
    stated = [format_qualifier(*pair) for pair in stated_qualifiers(record).items()]
    sizes = _sizes(record.diameter_min, record.diameter_max, system)
    return ", ".join(filter(None, [sizes, *stated]))


def _sizes(smallest: float | None, largest: float | None, system: System) -> str | None:
    if smallest and largest:
        return span(smallest, largest, "roughness_height", system)
    if end := smallest or largest:
        return f"{'from' if smallest else 'up to'} {coefficient(end, 'roughness_height', system)}"
    return None


def years(program: TestProgram) -> str:
    stated = dict.fromkeys(filter(None, (program.year_start, program.year_end)))
    return "–".join(map(str, stated)) or "Undated"


def place_options(catalogue: Catalogue) -> list[tuple[str, str]]:
    """Each jurisdiction's id and name, set in under the place that contains it."""
    return [("", "No particular place")] + [
        (place.id, "\u2003" * (len(catalogue.places(place.id)) - 1) + place.name)
        for place in places_in_order(catalogue)
    ]


def places_in_order(catalogue: Catalogue) -> list[Jurisdiction]:
    def names(place: Jurisdiction) -> list[str]:
        return [catalogue.jurisdictions[id].name for id in reversed(catalogue.places(place.id))]

    return sorted(catalogue.jurisdictions.values(), key=names)


def title(record: Record) -> str:
    """What a record is called, where it has a name."""
    names = (getattr(record, name, None) for name in ("display_name", "name", "label"))
    return next(filter(None, names), record.id)
