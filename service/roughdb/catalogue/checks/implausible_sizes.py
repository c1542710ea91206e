"""Diameters typed in the wrong unit, and years typed as ages."""

from collections.abc import Collection, Iterator
from functools import cache, partial

from roughdb.catalogue.checks.fault import Fault, Key
from roughdb.catalogue.records import Figure, Record, SizeSeries
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.thresholds import LARGEST_PIPE, OLDEST_AGE, SMALLEST_PIPE
from roughdb.units.formatting import format_quantity

_LATITUDE = 1.1  # on a larger size that the catalogue already has for the like
_LENGTHS = ("diameter", "diameter_min", "diameter_max", "width", "height")


def implausible_sizes(
    before: Catalogue, after: Catalogue, changed: Collection[Key]
) -> Iterator[Fault]:
    """A number that the record already had is not judged again."""
    largest_for = cache(partial(_largest, before, after))
    for name, id in changed:
        if (record := after.records[name].get(id)) is None:
            continue
        old = before.records[name].get(id)
        had = set(_lengths(old)) if old else set()
        for field, length in _lengths(record):
            if (field, length) in had or SMALLEST_PIPE <= length <= LARGEST_PIPE:
                continue
            material = record.material if isinstance(record, Figure) else None
            if not SMALLEST_PIPE <= length <= largest_for(material, getattr(record, "shape", None)):
                extreme = "small" if length < SMALLEST_PIPE else "large"
                message = (
                    f"{field} {format_quantity(length, 'length', 'si')} "
                    f"({format_quantity(length, 'length', 'us')}) "
                    f"looks like a mistake: it is very {extreme} "
                    'for a pipe. Write its unit, as in "300 mm" or "12 in".'
                )
                blamed = "sizes" if isinstance(record, SizeSeries) else field
                yield Fault("implausible", (name, id), blamed, message)
                break
        age = getattr(record, "age", None)
        if age and age > OLDEST_AGE and age != getattr(old, "age", None):
            message = f"age {age:g} looks like a mistake: give the pipe's age, not the year laid."
            yield Fault("implausible", (name, id), "age", message)


def _lengths(record: Record) -> Iterator[tuple[str, float]]:
    for part in record.with_nested():
        yield from ((field, length) for field in _LENGTHS if (length := vars(part).get(field)))


def _largest(before: Catalogue, tree: Catalogue, material: str | None, shape: str | None) -> float:
    """The largest size that passes for a material's figure, or for a series of a shape."""
    like: list[Record] = [series for series in before.size_series.values() if series.shape == shape]
    if material and material in tree.materials:
        family = [*tree.lineage(material), *tree.descendants(material)]
        like += [figure for kin in family for figure in before.figures(kin.id)]
    return max([LARGEST_PIPE, *(_LATITUDE * size for each in like for _, size in _lengths(each))])
