"""The figures of one kind that could bear on a material, whatever else is asked."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from roughdb.catalogue.kinds import Kind
from roughdb.catalogue.records import Coefficient, Equation
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem
from roughdb.selection.curves import Candidate, ReciprocalCurve, candidates_of


class Pool(NamedTuple):
    generations: dict[Candidate, int]  # how far up the material's lineage each was published
    borrowed: frozenset[Candidate]  # a like material's figures for old pipe
    named: Candidate | None


def pool_of(catalogue: Catalogue, material: str, kind: Kind, record: str | None = None) -> Pool:
    return catalogue.derived(_cached_pools)(material, kind, record)


def _cached_pools(catalogue: Catalogue) -> Callable[[str, Kind, str | None], Pool]:
    published = cache(lambda material, kind: _curves(catalogue.figures(material), kind))

    @cache
    def pool(material: str, kind: Kind, record: str | None) -> Pool:
        lineage = catalogue.lineage(material)
        found = {c: up for up, above in enumerate(lineage) for c in published(above.id, kind)}
        like = next((above.ages_like for above in lineage if above.ages_like), None)
        lenders = catalogue.lineage(like) if like in catalogue.materials and like else []
        borrowed = {
            candidate: len(lineage) + up
            for up, lender in enumerate(lenders)
            for candidate in published(lender.id, kind)
            if candidate.oldest and candidate not in found
        }
        whole = Pool(found | borrowed, frozenset(borrowed), None)
        return (
            _with_named(whole, named_figure(catalogue, record), material, kind) if record else whole
        )

    return pool


def _curves(figures: list[Coefficient | Equation], kind: Kind) -> list[Candidate]:
    curves = candidates_of(figure for figure in figures if figure.kind == kind)
    if kind == "manning_n":
        curves += map(ReciprocalCurve, candidates_of(f for f in figures if f.kind == "strickler_k"))
    return curves


def _with_named(pool: Pool, named: Coefficient | Equation, material: str, kind: Kind) -> Pool:
    """A named cell stands alone, and the rest of its trend stands aside."""
    trend = getattr(named, "trend", None)
    replaced = [
        candidate
        for candidate in pool.generations
        if candidate.record is named
        or (trend and getattr(candidate.record, "trend", None) == trend)
        if (candidate.record.material, candidate.record.kind) == (named.material, named.kind)
    ]
    if not replaced:
        raise Problem(
            "no_coefficient",
            f"record {named.id} is a {named.kind} for {named.material}, not a {kind} for "
            f"{material}. Drop record, or change the others.",
            field="record",
        )
    (alone,) = _curves([named], kind)
    others = {c: up for c, up in pool.generations.items() if c not in replaced}
    return Pool({alone: pool.generations[replaced[0]], **others}, pool.borrowed, alone)


def named_figure(catalogue: Catalogue, id: str) -> Coefficient | Equation:
    if found := catalogue.coefficients.get(id) or catalogue.equations.get(id):
        return found
    return catalogue.coefficients[catalogue.known_id("coefficients", id, "record")]
