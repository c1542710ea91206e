"""The tables of codes.py as a page of the manual. `python -m tests.contract.offer` writes it."""

from pathlib import Path

from roughdb import codes

PAGE = Path(__file__).parents[2] / "docs" / "codes.md"
TABLES = [
    ("Cautions", "The answer stands, but the number may be wrong for this design.", codes.CAUTIONS),
    ("Information", "These warnings only say how the number was reached.", codes.INFORMATION),
    ("Refusals", "There is no answer. The message says what to change.", codes.REFUSALS),
    ("Findings in a model", "From [`audit` and `apply`](models.md).", codes.FINDINGS),
    ("Faults in a catalogue", "From `roughdb check`, and from [edits](curating.md).", codes.FAULTS),
]
ALL_CODES = {code for _, _, table in TABLES for code in table}


def as_page():
    lines = ["# Codes", "", "A code never changes, so programs can test for it. Its message may."]
    for heading, introduction, table in TABLES:
        lines += ["", f"## {heading}", "", introduction, "", "| code | meaning |", "|---|---|"]
        lines += [f"| `{code}` | {meaning} |" for code, meaning in sorted(table.items())]
    return "\n".join(lines) + "\n"
