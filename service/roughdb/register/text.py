"""A register's mapping and summary for a person: as tables for the page, and as plain text."""

from roughdb.catalogue.kinds import KINDS
from roughdb.problems import quoted
from roughdb.register.mapping import MappingEntry, RegisterMapping
from roughdb.register.run import RegisterAnswer
from roughdb.register.summary_models import (
    CodeSummary,
    RegisterSummary,
    UnansweredSummary,
    WarningSummary,
)
from roughdb.reports.report import ReportTable
from roughdb.reports.text import aligned, wrapped
from roughdb.units.definitions import BASE_UNITS, System
from roughdb.units.formatting import format_size, rounded_coefficient

_MOST_LISTED = 40  # rows of one table, in plain text


def headline(summary: RegisterSummary) -> str:
    """How many pipes were answered."""
    gravity = summary.rows - summary.under_pressure
    text = f"{summary.with_roughness:,} of {summary.rows:,} pipes got a roughness"
    text += f", and {summary.with_capacity:,} a capacity." if gravity else "."
    if summary.under_pressure:
        who = f"{summary.under_pressure:,} are" if gravity else "All are"
        text += f" {who} under pressure, where slope does not set the capacity."
    return text + (f" {summary.with_caution:,} have cautions." if summary.with_caution else "")


def summary_tables(summary: RegisterSummary, system: System) -> list[ReportTable]:
    """Those that have rows. Each one's `field` is its title."""
    length = f"Length ({BASE_UNITS[system]['length'].symbol})"
    header = ["Pipes", "Code", "What", "First lines"]

    def warnings(level: str) -> list[list[str]]:
        return [_remark_row(each) for each in summary.warnings if each.level == level]

    tables = [
        ReportTable(
            "Materials",
            ["Code", "Pipes", length, "Material", "Value", "Source"],
            [_code_row(each, system) for each in summary.codes],
        ),
        ReportTable("Not answered", header, list(map(_remark_row, summary.unanswered))),
        ReportTable("Cautions", header, warnings("caution")),
        ReportTable("For information", header, warnings("info")),
    ]
    return [table for table in tables if table.rows]


def _code_row(code: CodeSummary, system: System) -> list[str]:
    kind = KINDS[code.kind]
    ends = [end for end in (code.low, code.high) if end is not None]
    shown = [
        format_size(end, system) if kind.dimension else rounded_coefficient(end) for end in ends
    ]
    return [
        quoted(code.code, 40)[1:-1] or "(none)",
        f"{code.rows:,}",
        f"{BASE_UNITS[system]['length'].from_si(code.length):,.0f}" if code.length else "",
        code.material or "not known",
        f"{kind.symbol} {' to '.join(dict.fromkeys(shown))}" if ends else "",
        ", ".join(code.sources),
    ]


def _remark_row(remark: UnansweredSummary | WarningSummary) -> list[str]:
    lines = ", ".join(map(str, remark.lines)) + (", …" if remark.rows > len(remark.lines) else "")
    return [f"{remark.rows:,}", remark.code, f"{remark.message} {remark.remedy}".strip(), lines]


def register_text(answer: RegisterAnswer) -> str:
    """The mapping first, since every result rests on it."""
    paragraphs = [["How it was read", *_mapping_lines(answer.mapping)]]
    for title, header, rows, _ in summary_tables(answer.summary, answer.system):
        if title == "Materials":
            lines = aligned([header, *rows[:_MOST_LISTED]])
        else:
            width = max(len(row[0]) for row in rows) + 2
            lines = [
                wrapped(f"{what} [{code}; line {lines}]", f"{count:>{width}}  ")
                for count, code, what, lines in rows[:_MOST_LISTED]
            ]
        paragraphs.append([title, *lines, *_more(len(rows))])
    if questions := answer.mapping.questions:
        lines = [wrapped(f"{_name(e)}: {e.evidence}", "  ? ") for e in questions[:_MOST_LISTED]]
        advice = "  Answer these in the mapping: save it, replace each ?, and give it back."
        paragraphs.append(["Questions", *lines, *_more(len(questions)), advice])
    paragraphs.append([wrapped(headline(answer.summary))])
    return "\n\n".join(map("\n".join, paragraphs))


def _more(count: int) -> list[str]:
    return [f"  and {count - _MOST_LISTED:,} more"] if count > _MOST_LISTED else []


def _name(entry: MappingEntry) -> str:
    is_code = entry.section not in ("columns", "units", "missing", "defaults")
    return f"{entry.section}.{quoted(entry.key, 40) if is_code else entry.key}"


def _mapping_lines(mapping: RegisterMapping) -> list[str]:
    """Each column that is read, with its unit; then every entry that is only assumed."""
    rows = []
    for entry in mapping.entries:
        if entry.section == "columns" and entry.value and entry.confidence != "asked":
            unit = mapping.value("units", "inverts" if entry.key.endswith("invert") else entry.key)
            missing = mapping.value("missing", entry.key)
            without = f"without {quoted(missing)[1:-1]}" if missing else ""
            rows.append([entry.key, quoted(entry.value)[1:-1], unit or "", without])
    assumed = [entry for entry in mapping.entries if entry.confidence == "assumed"]
    return [
        *aligned(rows),
        *(
            wrapped(f"Assumed {_name(entry)} = {quoted(entry.value)}. {entry.evidence}", "  - ")
            for entry in assumed[:_MOST_LISTED]
        ),
        *_more(len(assumed)),
    ]
