"""What was read from a register and what was not, in a page."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.catalogue.snapshot import grouped
from roughdb.codes import Level
from roughdb.register.reader import Register
from roughdb.register.remarks import Remark
from roughdb.register.results import Outcome, RegisterResults
from roughdb.schema.answers import Output
from roughdb.schema.fields import CoefficientOut, LengthOut
from roughdb.units.definitions import Dimension

_EXAMPLES = 5
_VARYING = ("assumed_attack", "attack_required", "age_required")


class CodeSummary(Output):
    """The pipes that have one material code."""

    code: str
    """As the register writes it; empty where it records none."""
    rows: int
    """How many pipes have it."""
    length: LengthOut | None
    """Their length, as far as it is known."""
    material: str | None
    """The id of the material that it was read as."""
    kind: Kind
    """Which coefficient they got. A code of sewers and force mains is listed for each."""
    low: CoefficientOut | None
    """The lowest value that any of them got."""
    high: CoefficientOut | None
    """The highest. Size, age, lining and use can all change it."""
    sources: tuple[str, ...]
    """The ids of the values' sources, the commonest first."""

    def dimension_of(self, field: str) -> Dimension | None:
        return KINDS[self.kind].dimension


class _RowsRemarkedOn(Output):
    code: str
    """A fixed name for programs."""
    message: str
    """What is wrong or doubtful; where rows differ in detail, as it is said of most."""
    remedy: str
    """What to do, unless the message says."""
    rows: int
    """How many pipes it is true of."""
    lines: tuple[int, ...]
    """The first few: lines of a table, or features counted from 1."""


class UnansweredSummary(_RowsRemarkedOn):
    """A reason why pipes lack a roughness or a capacity. One pipe may have several."""


class WarningSummary(_RowsRemarkedOn):
    """Doubtful data, or a warning on the roughness."""

    level: Level
    """caution or info."""


class RegisterSummary(Output):
    """What was read, and what was not."""

    rows: int
    """The pipes in the file."""
    with_material: int
    """Those whose material is known, or is the default."""
    with_roughness: int
    """Those that got a roughness."""
    with_capacity: int
    """Those that got a full flow."""
    under_pressure: int
    """Water mains and force mains, whose capacity their slope does not set."""
    with_caution: int
    """Those with a caution."""
    length: LengthOut | None
    """The length of all the pipes, as far as it is known."""
    unused_columns: tuple[str, ...]
    """The headings that were passed through unread."""
    codes: tuple[CodeSummary, ...]
    """Each material code, the commonest first."""
    unanswered: tuple[UnansweredSummary, ...]
    """Each reason for no answer, the commonest first."""
    warnings: tuple[WarningSummary, ...]
    """Cautions first."""


class _Tally(NamedTuple):
    outcome: Outcome
    rows: int
    length: float
    lines: list[int]


def summary_of(register: Register, results: RegisterResults) -> RegisterSummary:
    tallies = [each for each in _tallies(register, results) if each.outcome.is_pipe]

    def count(holds: Callable[[Outcome], object]) -> int:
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
    tallies: list[_Tally], remarks: Callable[[Outcome], tuple[Remark, ...]]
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
