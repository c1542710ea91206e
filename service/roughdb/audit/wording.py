"""Sentences for a report that a person reads, on a terminal or a page."""

from roughdb.audit.answers import Finding, ModelAnswer, RoughnessChange
from roughdb.audit.effects import per_cent
from roughdb.catalogue.kinds import KINDS
from roughdb.files.networks.reader import PROGRAMS
from roughdb.problems import quoted
from roughdb.units.formatting import rounded


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "pipe"), counted(15000, "pipe")
    ('1 pipe', '15,000 pipes')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def printable(text: str) -> str:
    """A name from a model, short and free of control characters."""
    return quoted(text)[1:-1]


def described_model(report: ModelAnswer) -> str:
    program, formula = PROGRAMS[report.format], report.formula.title().replace("_", "-")
    links = counted(report.links, program.link)
    return f"{program.name} model, {formula}, {report.model_units.upper()} units: {links}"


def expectation(finding: Finding) -> str | None:
    """The expected range and its source, if the finding has one."""
    if not (expected := finding.expected):
        return None
    if finding.capacity_change is not None:  # the message has the range
        return f"Source: {expected.source}."
    ends = " to ".join(dict.fromkeys(map(rounded, (expected.min, expected.max))))
    span = (ends, finding.unit, finding.material and f"for {finding.material}")
    return f"Expected {' '.join(filter(None, span))}: {expected.source}."


def described_change(change: RoughnessChange) -> str:
    new = " ".join(filter(None, (rounded(change.new), change.unit)))
    text = f"{KINDS[change.kind].symbol} {printable(change.written)} to {new}"
    if change.age is not None:
        text += f" at {rounded(change.age)} years"
    if change.capacity_change is not None and abs(change.capacity_change) >= 0.005:
        text += f", {per_cent(change.capacity_change)} capacity"
    return text
