"""A report's plain data as CSV: a row for each finding, change or unmatched link."""

from collections.abc import Mapping, Sequence
from typing import Any

from roughdb.files.tables.csv_writer import csv_text

_EFFECT = ("capacity_change", "head_loss_change", "full_flow", "recommended_full_flow")
_FINDING_COLUMNS = (
    *("severity", "code", "link", "line", "part", "material", "kind", "value", "written", "unit"),
    *("expected_min", "expected_max", "recommended", "source", *_EFFECT, "message"),
)
_CHANGE_COLUMNS = (
    *("code", "link", "line", "part", "material", "age", "kind", "old", "new", "unit"),
    *("source", "record", *_EFFECT, "message"),
)


def findings_csv(report: Mapping[str, Any]) -> str:
    """From an `AuditReport`, as `answer_to_plain_data` gives it."""
    rows = []
    for finding in report["findings"]:
        expected = finding["expected"] or {}
        ends = {f"expected_{end}": expected.get(end) for end in ("min", "max")}
        rows.append(
            {
                **finding,
                **ends,
                "recommended": expected.get("value"),
                "source": expected.get("source"),
            }
        )
    return _csv(_FINDING_COLUMNS, rows, report)


def changes_csv(report: Mapping[str, Any]) -> str:
    """From an `ApplyReport`: the changes, coded `changed`, then the unmatched links."""
    rows = [
        change | {"code": "changed", "message": _cautions(change["warnings"])}
        for change in report["changes"]
    ]
    return _csv(_CHANGE_COLUMNS, [*rows, *report["unmatched"], *report["warnings"]], report)


def _cautions(warnings: Sequence[Mapping[str, str]]) -> str:
    return " ".join(each["message"] for each in warnings if each["level"] == "caution")


def _csv(columns: Sequence[str], rows: list[dict[str, Any]], report: Mapping[str, Any]) -> str:
    flow = report["units"]["flow"]
    header = [f"{name} ({flow})" if name.endswith("_flow") else name for name in columns]
    cells = ([*map(row.get, columns), report["revision"]] for row in rows)
    return csv_text([*header, "revision"], cells)
