"""A channel's n built up from a base value and Cowan's five adjustments."""

from typing import Annotated

from pydantic import BeforeValidator, WithJsonSchema

from roughdb.calculations.inputs.checks import Notices, check_n
from roughdb.calculations.inputs.cited_factors import citations_of
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.catalogue.names.index import name_key
from roughdb.catalogue.records import Factor
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import Pick
from roughdb.problems import Problem, listed, quoted
from roughdb.schema.answers import Notice, Output
from roughdb.schema.fields import Name, NumberOut
from roughdb.schema.requests import Request
from roughdb.selection.curves import tidy
from roughdb.units.formatting import rounded
from roughdb.units.parsing import QuantityError, read_quantity

_ADDED = ("base", "irregularity", "variation", "obstructions", "vegetation")
_MULTIPLIER = "meandering"


def _number_as_text(typed: object) -> object:
    return repr(typed) if type(typed) in (int, float) else typed


ClassOrNumber = Annotated[
    Name,
    BeforeValidator(_number_as_text),
    WithJsonSchema({"type": ["string", "number"], "x-unit": "none"}),
]


class CowanRequest(Request):
    """Each term as a class name or a number. An adjustment that is left out changes nothing."""

    base: ClassOrNumber
    """The base n: earth, rock cut, fine gravel or coarse gravel; or a number."""
    irregularity: ClassOrNumber | None = None
    """Of the surface: smooth, minor, moderate or severe; or the n to add."""
    variation: ClassOrNumber | None = None
    """Of the section: gradual, alternating occasionally or alternating frequently; or a number."""
    obstructions: ClassOrNumber | None = None
    """Negligible, minor, appreciable or severe; or the n to add."""
    vegetation: ClassOrNumber | None = None
    """Low, medium, high or very high; or the n to add."""
    meandering: ClassOrNumber | None = None
    """Minor, appreciable or severe; or the multiplier, from 1."""
    pick: Pick | None = None
    """The part of a class's range to take; by default the high end, which is safe for capacity."""


class Term(Output):
    term: str
    """Which term it is."""
    name: str | None
    """Its class; null for a number, or if it was left out."""
    value: NumberOut
    """The number used."""
    min: NumberOut
    """The low end of the class's range; `value` if it has none."""
    max: NumberOut
    """The high end of the class's range; `value` if it has none."""
    factor: str | None
    """The id of the published figure."""


class CowanAnswer(CalculationAnswer):
    n: NumberOut
    """Manning's n."""
    n_min: NumberOut
    """The n with each class at the low end of its range."""
    n_max: NumberOut
    """The n with each class at the high end of its range."""
    terms: tuple[Term, ...]
    """The base, the four additions and the multiplier."""
    citations: tuple[str, ...]
    """Where the classes' figures come from."""
    roughness: None = None
    """Always null: `terms` and `citations` say where n comes from."""


def cowan(request: CowanRequest, catalogue: Catalogue) -> CowanAnswer:
    """n = (n₀ + n₁ + n₂ + n₃ + n₄)·m, with no units (Cowan 1956)."""
    terms = [_term(request, catalogue, name) for name in (*_ADDED, _MULTIPLIER)]
    *added, meandering = terms
    n = tidy(sum(term.value for term in added) * meandering.value)
    warnings = [notice for term in terms for notice in _beyond_classes(catalogue, term)]
    return CowanAnswer(
        n=n,
        n_min=tidy(sum(term.min for term in added) * meandering.min),
        n_max=tidy(sum(term.max for term in added) * meandering.max),
        terms=tuple(terms),
        citations=citations_of(
            catalogue, *(catalogue.factors[t.factor] for t in terms if t.factor)
        ),
        warnings=(*check_n("base", added[0].value, closed=False), *warnings),
    )


def _printed(factor: Factor) -> list[float]:
    return [number for number in (factor.min, factor.value, factor.max) if number is not None]


def _term(request: CowanRequest, catalogue: Catalogue, term: str) -> Term:
    least = 1.0 if term == _MULTIPLIER else 0.0
    typed = getattr(request, term) or repr(least)
    classes = sorted(filter(_printed, catalogue.factor_group(f"cowan-{term}")), key=_printed)
    for factor in classes:
        if name_key(typed) in (name_key(factor.name), name_key(factor.label or factor.name)):
            return _of_class(term, factor, request.pick)
    try:
        number = read_quantity(typed, "number", None).si
    except QuantityError:
        choices = listed([*(factor.name for factor in classes), "a number"])
        detail = f"{term} {quoted(typed)} is not known. Use {choices}."
        raise Problem("invalid_input", detail, field=term) from None
    if number < least or (term == "base" and not number):
        bound = "more than zero" if term == "base" else f"at least {least:g}"
        raise Problem("invalid_input", f"{term} must be {bound}.", field=term)
    return Term(term=term, name=None, value=number, min=number, max=number, factor=None)


def _of_class(term: str, factor: Factor, pick: Pick | None) -> Term:
    low, high = min(_printed(factor)), max(_printed(factor))
    value = factor.value
    if value is None or pick in ("low", "high"):
        value = {"low": low, "middle": tidy((low + high) / 2), "high": high}[pick or "high"]
    return Term(term=term, name=factor.name, value=value, min=low, max=high, factor=factor.id)


def _beyond_classes(catalogue: Catalogue, term: Term) -> Notices:
    printed = [
        n for factor in catalogue.factor_group(f"cowan-{term.term}") for n in _printed(factor)
    ]
    if not printed or term.value <= max(printed):
        return ()
    message = (
        f"{term.term} {rounded(term.value)} is above Cowan's highest, {rounded(max(printed))}."
    )
    return (Notice(code="outside_published_range", message=message),)


CALCULATION = Calculation(
    name="cowan",
    title="Build up a channel's n (Cowan)",
    family="Coefficients",
    summary="Manning's n from a base value, four additions and a multiplier for meandering.",
    request=CowanRequest,
    answer=CowanAnswer,
    solve=cowan,
    examples=(
        {
            "base": "earth",
            "irregularity": "minor",
            "variation": "gradual",
            "obstructions": "negligible",
            "vegetation": "medium",
            "meandering": "appreciable",
        },
    ),
    headline=("n",),
    labels={"n_min": "Lowest n", "n_max": "Highest n"},
)
