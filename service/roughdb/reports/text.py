"""A report as plain text."""

import shutil
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from roughdb.reports.display import Data
from roughdb.reports.labels import label

if TYPE_CHECKING:  # every command prints text, and most need no selection
    from roughdb.reports.report import Report

Style = Callable[[str], str]
# The heading and the bullet of each level of warning.
_LEVELS = {"caution": ("Cautions", "  ! "), "info": ("For information", "  - ")}


def report_text(report: "Report", bold: Style = str) -> str:
    return "\n\n".join(filter(None, map("\n".join, _paragraphs(report, bold))))


def _paragraphs(report: "Report", bold: Style) -> Iterator[list[str]]:
    def section(heading: str, lines: Iterable[str]) -> list[str]:
        return [bold(heading), *filled] if (filled := list(filter(None, lines))) else []

    def warnings(level: str) -> Iterator[list[str]]:
        of_level = (warning for warning in data["warnings"] if warning["level"] == level)
        return (section(*pair) for pair in warning_lines(of_level).items())

    data = report.data
    yield [
        *(bold(f"{name} = {text}") for name, text in report.lead),
        *([f"  Across the published roughness: {report.span}"] if report.span else []),
        *(wrapped(verdict, "  ") for verdict in report.verdicts),
    ]
    is_selection = "chosen" in data  # its coefficient is the answer, and so comes first
    if not is_selection:
        yield from warnings("caution")
    yield aligned(report.facts)
    for selection, statement, details, reasons in report.coefficients:
        lines = [wrapped(text, f"  {name:<9}") for name, text in details]
        lines += [wrapped(reason, "  - ") for reason in reasons]
        heading = f"{statement} for {selection['material_name']}"
        if is_selection and (cautions := list(warnings("caution"))):
            yield from [[bold(heading)], *cautions]
            heading = "Why this value"
        yield section(heading, lines)
    yield from warnings("info")
    for field, header, rows, note in report.tables:
        lines = aligned([header, *rows] if rows else [])
        yield section(label(field or "table"), [*lines, wrapped(note, "  ")])
    yield section("Sources", (wrapped(text, "  - ") for text in data.get("citations", ())))
    notes = (f"{note['text']} ({note['source']})" for note in data.get("notes", ()))
    yield section("Guidance", (wrapped(note, "  - ") for note in notes))
    yield [f"Catalogue revision {data['revision']}"]


def warning_lines(warnings: Iterable[Data]) -> dict[str, list[str]]:
    """By heading, cautions first."""
    lines: dict[str, list[str]] = {heading: [] for heading, _ in _LEVELS.values()}
    for warning in warnings:
        heading, bullet = _LEVELS[warning["level"]]
        lines[heading].append(wrapped(f"{warning['message']} [{warning['code']}]", bullet))
    return {heading: found for heading, found in lines.items() if found}


def wrapped(text: str, first: str = "", rest: str | None = None) -> str:
    """`first` starts the first line, and `rest` or as many spaces the others."""
    width = min(shutil.get_terminal_size((100, 24)).columns, 100)
    indent = " " * len(first) if rest is None else rest
    return textwrap.fill(
        text, width, initial_indent=first, subsequent_indent=indent, break_on_hyphens=False
    )


def aligned(rows: Sequence[Sequence[str]], indent: str = "  ") -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [indent + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
