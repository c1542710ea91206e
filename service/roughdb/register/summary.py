"""What was read from a register and what was not, in a page."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from roughdb.catalogue.snapshot import grouped
from roughdb.register.reader import Register
from roughdb.register.remarks import Remark
from roughdb.register.results import RegisterResults, RowOutcome
from roughdb.register.summary_models import (
    CodeSummary,
    RegisterSummary,
    UnansweredSummary,
    WarningSummary,
)

_EXAMPLES = 5
_VARYING = ("assumed_attack", "attack_required", "age_required")


class _Tally(NamedTuple):
    outcome: RowOutcome
    rows: int
    length: float
    lines: list[int]


def summary_of(register: Register, results: RegisterResults) -> RegisterSummary:
    tallies = [each for each in _tallies(register, results) if each.outcome.is_pipe]

    def count(holds: Callable[[RowOutcome], object]) -> int:
        return sum(each.rows for each in tallies if holds(each.outcome))

    by_code = grouped(
        tallies, lambda t: (t.outcome.code, t.outcome.chosen.material, t.outcome.kind)
    )
    errors = _remarked(tallies, lambda outcome: outcome.errors)
    warnings = _remarked(tallies, lambda outcome: outcome.warnings)
    used = {*register.columns.values(), *register.old_results}
    return RegisterSummary(
        rows=count(bool),
        with_material=count(lambda outcome: outcome.chosen.material),
        with_roughness=int(np.isfinite(results.roughness).sum()),
        with_capacity=int(np.isfinite(results.flow).sum()),
        under_pressure=int((results.pressurised & results.is_read).sum()),
        with_caution=count(lambda outcome: any(w.level == "caution" for w in outcome.warnings)),
        length=_length(tallies),
        unused_columns=tuple(
            str(text) for at, text in enumerate(register.table.header) if at not in used and text
        ),
        codes=tuple(sorted(map(_code_summary, by_code.values()), key=lambda each: -each.rows)),
        unanswered=tuple(
            UnansweredSummary(code=r.code, message=r.message, remedy=r.remedy, rows=n, lines=lines)
            for r, n, lines in errors
        ),
        warnings=tuple(
            WarningSummary(
                code=r.code, message=r.message, remedy=r.remedy, rows=n, lines=lines, level=r.level
            )
            for r, n, lines in sorted(warnings, key=lambda each: each[0].level)
        ),
    )


def _tallies(register: Register, results: RegisterResults) -> list[_Tally]:
    indexes, count = results.indexes, len(results.outcomes)
    rows = np.bincount(indexes, minlength=count)
    lengths = np.bincount(
        indexes, np.where(results.is_read, np.nan_to_num(register.slopes.length), 0), count
    )
    lines = np.array(register.table.lines)[np.argsort(indexes, kind="stable")]
    starts = (np.cumsum(rows) - rows).tolist()
    return [
        _Tally(outcome, size, length, lines[start : start + min(size, _EXAMPLES)].tolist())
        for outcome, size, length, start in zip(
            results.outcomes, rows.tolist(), lengths.tolist(), starts, strict=True
        )
    ]


def _length(tallies: list[_Tally]) -> float | None:
    return round(sum(each.length for each in tallies), 3) or None


def _code_summary(tallies: list[_Tally]) -> CodeSummary:
    first = tallies[0].outcome
    by_source = grouped(tallies, lambda each: each.outcome.chosen.source)
    values = [each.outcome.chosen.value for each in tallies if each.outcome.chosen.source]
    return CodeSummary(
        code=str(first.code),
        rows=_rows(tallies),
        length=_length(tallies),
        material=first.chosen.material,
        kind=first.kind,
        low=min(values, default=None),
        high=max(values, default=None),
        sources=tuple(sorted(filter(None, by_source), key=lambda id: -_rows(by_source[id]))),
    )


def _rows(tallies: Iterable[_Tally]) -> int:
    return sum(each.rows for each in tallies)


def _remarked(
    tallies: list[_Tally], remarks: Callable[[RowOutcome], tuple[Remark, ...]]
) -> list[tuple[Remark, int, tuple[int, ...]]]:
    """Each kind of remark, with its rows and their first lines, the commonest first.

    The catalogue's own words vary with size and age, so they are gathered by their code.
    """
    kinds: dict[object, dict[Remark, list[_Tally]]] = {}
    for tally in tallies:
        for remark in remarks(tally.outcome):
            varies = remark.stated_level or remark.code in _VARYING
            key = (remark.code, remark.level) if varies else remark
            kinds.setdefault(key, {}).setdefault(remark, []).append(tally)
    found = []
    for wordings in kinds.values():
        all_tallies = {id(each): each for own in wordings.values() for each in own}.values()
        lines = sorted(line for each in all_tallies for line in each.lines)[:_EXAMPLES]
        usual = max(wordings, key=lambda remark: _rows(wordings[remark]))
        found.append((usual, _rows(all_tallies), tuple(lines)))
    return sorted(found, key=lambda each: -each[1])
