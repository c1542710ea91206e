"""Series of circular pipe: finding one by its name or material, and the bores of its sizes."""

import math
import re
from collections.abc import Iterable, Sequence

from roughdb.catalogue.nominal import twin
from roughdb.catalogue.records import Material, Size, SizeSeries
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem, listed, quoted
from roughdb.schema.answers import Notice
from roughdb.units.definitions import INCH
from roughdb.units.formatting import rounded

_WORD = re.compile(r"[a-z]+|\d+(?:\.\d+)?")
_SYNONYMS = {"dr": "sdr", "sch": "schedule", "sched": "schedule", "di": "ductile"}
_PUBLISHERS = {"astm", "awwa", "bs"}
_RATIO = re.compile(r"\bs?dr[\s-]?(\d{1,3}(?:\.\d+)?)", re.IGNORECASE)


def same_size(one: float, other: float | None) -> bool:
    """Equal but for rounding, as 0.667 ft is 8 in."""
    return other is not None and math.isclose(one, other, rel_tol=1e-3)


def is_inch_size(length: float) -> bool:
    return round(length / INCH * 8, 6).is_integer()


def is_sold_by_outside(size: Size) -> bool:
    """Metric plastic pipe is named by its outside diameter."""
    return size.sold_as == size.outside_diameter and not is_inch_size(size.sold_as)


def bore_for(outside_diameter: float, sdr: float) -> float:
    return outside_diameter * (1 - 2 / sdr)


def _words(text: str) -> set[str]:
    return {_SYNONYMS.get(word, word) for word in _WORD.findall(text.lower())} - _PUBLISHERS


def _all_words(series: SizeSeries) -> set[str]:
    return _words(" ".join((series.id, series.name, *series.materials)))


def split_ratio(catalogue: Catalogue, typed: str) -> tuple[str, float | None]:
    """Parts "IPS DR 11" into a series of outside diameters and its SDR. Other names stay whole."""
    if ratio := _RATIO.search(typed):
        words = _words(_RATIO.sub("", typed))
        for series in catalogue.size_series.values():
            if _words(series.id) <= words <= _all_words(series) and takes_any_wall(series):
                return series.id, float(ratio[1])
    return typed, None


def takes_any_wall(series: SizeSeries) -> bool:
    """It lists outside diameters alone, as IPS and DIPS do."""
    return series.shape == "circular" and not series.sizes[0].diameter


def is_made_with(series: SizeSeries, sdr: float) -> bool:
    return any(size.diameter is None or size.sdr == sdr for size in series.sizes)


def series_named(
    catalogue: Catalogue, typed: str, field: str, sdr: float | None = None
) -> SizeSeries:
    """The series with this id; or the only one that these words describe, with this SDR."""
    if series := catalogue.size_series.get(typed.lower()):
        return series
    held, words = catalogue.size_series.values(), _words(typed)
    family = (
        [one for one in held if words == _words(one.id)]
        or [one for one in held if words and words <= _words(one.id)]
        or [one for one in held if words and words <= _all_words(one)]
    )
    found = [one for one in family if sdr and is_made_with(one, sdr)] or family
    if len(found) == 1:
        return found[0]
    if found:
        asked = f" with sdr {rounded(sdr)}" if sdr else ""
        detail = f"{field} {quoted(typed)}{asked} is not one series. Use {listed(_ids(found))}."
    else:
        usable = [one for one in held if field == "series" or one.shape == "circular"]
        ids = ", ".join(_ids(best_described(usable, typed)))
        detail = f"{field} {quoted(typed)} is not known. Use one of: {ids}."
    raise Problem("unknown_series", detail, field=field)


def _ids(some: Iterable[SizeSeries]) -> list[str]:
    """In order, with SDR 9 before SDR 11."""

    def padded(series_id: str) -> str:
        return re.sub(r"\d+", lambda digits: digits[0].zfill(4), series_id)

    return sorted((series.id for series in some), key=padded)


def best_described(candidates: Sequence[SizeSeries], text: str) -> list[SizeSeries]:
    """Those whose id and name share the most words with `text`."""
    words = _words(text)
    shared = [len(words & _words(f"{series.id} {series.name}")) for series in candidates]
    return [
        series for series, count in zip(candidates, shared, strict=True) if count == max(shared)
    ]


def series_of(catalogue: Catalogue, materials: Sequence[Material]) -> list[SizeSeries]:
    """The circular series that any of these materials is made in."""
    ids = {kin.id for material in materials for kin in catalogue.ancestry(material.id)}
    return [
        series
        for series in catalogue.size_series.values()
        if series.shape == "circular" and not ids.isdisjoint(series.materials)
    ]


def bores_in(series: SizeSeries, sdr: float | None, field: str) -> list[tuple[Size, float]]:
    """Each size that is made with this SDR, and its bore, from the smallest."""
    if series.shape != "circular":
        detail = f"{field} {series.id} is not of circular pipe. Name a series that is."
        raise Problem("invalid_input", detail, field=field)
    if bores := sorted(_bores(series.sizes, sdr), key=lambda pair: pair[1]):
        return bores
    if sdr is None:
        detail = f"{field} {series.id} lists outside diameters only. Give sdr too."
        raise Problem("too_few_knowns", detail, field="sdr")
    made = [rounded(ratio) for ratio in sorted({size.sdr for size in series.sizes if size.sdr})]
    walls = f"has SDR {listed(made)}" if made else "has its own walls"
    detail = f"sdr {rounded(sdr)} is not in {series.id}, which {walls}. Drop it, or change {field}."
    raise Problem("invalid_input", detail, field="sdr")


def _bores(sizes: Iterable[Size], sdr: float | None) -> Iterable[tuple[Size, float]]:
    for size in sizes:
        if size.diameter and sdr in (None, size.sdr):
            yield size, size.diameter
        elif sdr and size.outside_diameter and not size.diameter:
            yield size, bore_for(size.outside_diameter, sdr)


def size_in(series: SizeSeries, nominal: float, sdr: float | None) -> tuple[Size, float] | None:
    """The size and its bore. 300 mm finds 12 in and the reverse, unless sold by the outside."""
    other = twin(nominal)
    for size, bore in _bores(series.sizes, sdr):
        if same_size(nominal, size.sold_as) or (
            same_size(other, size.sold_as) and not is_sold_by_outside(size)
        ):
            return size, bore
    return None


def doubtful_size(series: SizeSeries, size: Size) -> tuple[Notice, ...]:
    if not size.doubtful:
        return ()
    reasons = " ".join(erratum.reason for erratum in series.errata if erratum.status == "doubtful")
    message = f"The bore of {size.label} in {series.name} may be a misprint. {reasons}"
    return (Notice(code="doubtful_record", message=message.strip()),)
