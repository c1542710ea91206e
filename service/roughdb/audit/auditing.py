"""Auditing a model: every roughness in it, through the rules."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from roughdb.audit.answers import CAUTIONS, AuditReport, Counts, Finding, Unmatched, finite
from roughdb.audit.assignments import unmatched
from roughdb.audit.comparison import Comparison
from roughdb.audit.effects import effect
from roughdb.audit.job import ModelJob, Progress, materials_file
from roughdb.audit.options import ModelOptions
from roughdb.audit.plausibility import LinkVerdict, named
from roughdb.audit.published import Published
from roughdb.audit.recommendations import Recommendation
from roughdb.audit.wording import printable
from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.networks.network import SEVERITIES, Element, Ignored, RoughnessField, Severity
from roughdb.selection.request import Criteria

_MOST_TAGS = 5


def audit_model(
    catalogue: Catalogue,
    model: bytes,
    materials: bytes | None = None,
    options: ModelOptions | None = None,
    *,
    materials_name: str = "",
    mapping: bytes | None = None,
    on_progress: Progress = lambda done, total: None,
) -> AuditReport:
    """Judge a SWMM or EPANET file. `materials` is a table or a register, and goes before [TAGS]."""
    table = materials_file(materials, materials_name, mapping)
    job = ModelJob(catalogue, model, table, options or ModelOptions())
    audit = _Audit(job)
    findings = sorted(
        audit.findings(on_progress), key=lambda f: (SEVERITIES.index(f.severity), f.line or 0)
    )
    counts = Counter(finding.severity for finding in findings)
    return AuditReport(
        **job.heading(),
        compared=len(audit.compared),
        counts=Counts(**{severity: counts[severity] for severity in SEVERITIES}),
        findings=tuple(findings),
    )


class _Audit:
    def __init__(self, job: ModelJob) -> None:
        self._job, self._model = job, job.model
        self._plausibility = job.plausibility
        self._comparison = Comparison(job.catalogue, job.model.system)
        self.compared: set[int] = set()  # the links' lines
        self._by_tag: dict[str | None, list[Unmatched]] = {}
        self._noted: dict[tuple[str, str], list[Finding]] = {}  # by code and material

    def findings(self, on_progress: Progress) -> Iterator[Finding]:
        job, model = self._job, self._model
        yield from map(_about_unmatched, job.assignments.stray_rows)
        unnamed: list[Element] = []
        for link in job.links(on_progress):
            criteria = job.assignments.criteria_of(link) if link.roughness else None
            if isinstance(criteria, Unmatched) and criteria.from_tag:
                self._by_tag.setdefault(criteria.material, []).append(criteria)
            elif isinstance(criteria, Unmatched):
                yield _about_unmatched(criteria)
            elif criteria is None and link.roughness:
                unnamed.append(link)
            yield from self._judge(link, criteria if isinstance(criteria, Criteria) else None)
        for other in model.others:
            yield from self._judge(other, None)
        yield from (Finding(**remark._asdict()) for remark in job.remarks)
        yield from self._notes()
        yield from self._about_tags(list(self._by_tag.values()))
        yield from self._about_defaults()
        if unnamed and (job.has_table or self.compared):
            message = f"{_links(len(unnamed))} no material, so only the general rules were used."
            yield _about_unmatched(unmatched(unnamed[0], "no_material", message), "info")

    def _judge(self, element: Element, criteria: Criteria | None) -> Iterator[Finding]:
        for roughness in element.roughness:
            verdict = self._plausibility.judge(roughness, element.diameter)
            advice = self._job.advice(element, roughness, criteria) if criteria else None
            if isinstance(advice, Unmatched) and advice.from_tag:
                self._by_tag.setdefault(advice.material, []).append(advice)
            elif isinstance(advice, Unmatched):
                yield _about_unmatched(advice)
            if isinstance(advice, Recommendation):
                yield from self._against_material(element, roughness, verdict, advice)
            elif verdict:
                yield _finding(element, roughness, verdict)
        for roughness in element.margins:
            if verdict := self._plausibility.judge(roughness):
                yield _finding(element, roughness, verdict)
        if ignored := element.ignored:
            yield _finding(element, ignored.roughness, self._ignored(element, ignored))

    def _against_material(
        self,
        link: Element,
        roughness: RoughnessField,
        verdict: LinkVerdict | None,
        advice: Recommendation,
    ) -> Iterator[Finding]:
        self.compared.add(link.row.line)
        number, material = roughness.number, advice.selection.material
        change: dict[str, float] = {}
        is_as_published = (
            number and advice.expected.min * 0.9 <= number <= advice.expected.max * 1.1
        )
        if verdict and verdict.code == "wrong_formula" and is_as_published:
            verdict = None  # the height of a very old main
        if verdict and verdict.severity == "error":
            verdict = verdict._replace(expected=advice.expected)
        elif number and (change := effect(link, roughness, number, advice.value)):
            verdict = self._comparison.judge(link, roughness, number, advice) or verdict
        if verdict:
            yield _finding(link, roughness, verdict, material=material, **change)
        for each in advice.cautions:
            doubt = LinkVerdict(each.code, CAUTIONS[each.code], each.message, advice.expected)
            if each.level == "caution":
                yield _finding(link, roughness, doubt, material=material)
            elif alike := self._noted.get((each.code, material)):
                alike.append(alike[0])
            else:
                note = _finding(link, roughness, doubt._replace(severity="info"), material=material)
                self._noted[each.code, material] = [note]

    def _notes(self) -> Iterator[Finding]:
        """What is only information is said once for a material, and not for each of its links."""
        for first, *others in self._noted.values():
            more = f" {_links(len(others) + 1)} this note." if others else ""
            yield first.model_copy(update={"message": first.message + more})

    def _ignored(self, conduit: Element, ignored: Ignored) -> LinkVerdict:
        n, number = ignored.roughness, ignored.roughness.number
        rejected = number is None or (ignored.must_be_positive and number <= 0)
        if rejected and (verdict := self._plausibility.judge(n)):
            return verdict
        message = f"SWMM ignores this conduit's n, {printable(n.text)}: {ignored.why}."
        in_force = next((r for r in conduit.roughness if r.kind == "manning_n"), None)
        # Zero is how many models say that this field is not used.
        if in_force is None or in_force.number in (None, number) or number == 0:
            return LinkVerdict("ignored_n", "info", message)
        message += f" The n in force is {printable(in_force.text)}, on line {in_force.row.line}."
        return LinkVerdict("ignored_n", "warning", message)

    def _about_tags(self, groups: list[list[Unmatched]]) -> Iterator[Finding]:
        """One finding for each tag, but the rarer of the unknown ones share one."""
        groups.sort(key=len, reverse=True)
        unknown = [group for group in groups if group[0].code == "unused_tag"]
        ambiguous = [group for group in groups if group[0].code != "unused_tag"]
        for first, *others in [*ambiguous, *unknown[:_MOST_TAGS]]:
            line = self._model.tags[self._model.key(first.link or "")].line
            message = f"{first.message} {_links(1 + len(others))} this tag."
            tag = first.model_copy(update={"line": line, "message": message})
            yield _about_unmatched(tag, "info" if first.code == "unused_tag" else "warning")
        if rest := unknown[_MOST_TAGS:]:
            links = _links(sum(map(len, rest)))
            message = (
                f"{links} other tags that are not names of materials ({len(rest):,} different)."
            )
            line = max(tag.line for tag in self._model.tags.values())
            yield Finding(line=line, code="unused_tag", severity="info", message=message)

    def _about_defaults(self) -> Iterator[Finding]:
        model, default = self._model, self._model.program.default_roughness
        fields = [roughness for link in model.links for roughness in link.roughness]
        if fields and all(roughness.number == default for roughness in fields):
            first = fields[0]
            message = (
                f"{named(first, default)} is on every link. That is what "
                f"{model.program.name}'s editor gives a new one, so it may never have been chosen."
            )
            published = self._job.catalogue.derived(Published)
            expected = published.range(first.kind, first.surface, first.unit)
            yield _finding(None, first, LinkVerdict("default_roughness", "info", message, expected))


def _finding(
    element: Element | None, roughness: RoughnessField, verdict: LinkVerdict, **more: Any
) -> Finding:
    return Finding(
        link=element.id if element else None,
        line=roughness.row.line,
        part=roughness.part,
        value=finite(roughness.number),
        written=roughness.text,
        kind=roughness.kind,
        unit=roughness.unit.symbol if roughness.unit else None,
        **verdict._asdict(),
        **more,
    )


def _about_unmatched(link: Unmatched, severity: Severity = "warning") -> Finding:
    return Finding(severity=severity, **link.model_dump(exclude={"from_tag"}))


def _links(count: int) -> str:
    return "1 link has" if count == 1 else f"{count:,} links have"
