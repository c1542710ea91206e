"""Writing selected roughness into a model."""

from typing import NamedTuple

from roughdb.audit.answers import ApplyReport, RoughnessChange, Unmatched, finite
from roughdb.audit.assignments import unmatched
from roughdb.audit.effects import effect
from roughdb.audit.grouping import group_faults, one_of_each, where
from roughdb.audit.job import ModelJob, Progress, materials_file
from roughdb.audit.options import ModelOptions
from roughdb.audit.recommendations import Recommendation
from roughdb.catalogue.snapshot import Catalogue
from roughdb.files.networks.network import Element, RoughnessField
from roughdb.files.networks.text import InputLine
from roughdb.problems import Problem, listed, quoted
from roughdb.schema.answers import Notice, cautions_first
from roughdb.selection.request import Criteria
from roughdb.units.formatting import rounded

_MOST_REMARKS = 20
_MOST_REASONS = 3


class Applied(NamedTuple):
    model: bytes
    report: ApplyReport


def apply_materials(
    catalogue: Catalogue,
    model: bytes,
    materials: bytes | None = None,
    options: ModelOptions | None = None,
    *,
    materials_name: str = "",
    mapping: bytes | None = None,
    on_progress: Progress = lambda done, total: None,
) -> Applied:
    """The model with each link's selected roughness, and every other byte as it was."""
    table = materials_file(materials, materials_name, mapping)
    job = ModelJob(catalogue, model, table, options or ModelOptions())
    rewrite = _Rewrite(job)
    for link in job.links(on_progress):
        rewrite.link(link)
    if not (rewrite.changes or rewrite.unchanged):
        raise _nothing_matched(job, rewrite.unmatched)
    report = ApplyReport(
        **job.heading(),
        changes=tuple(rewrite.changes),
        unchanged=rewrite.unchanged,
        unmatched=(*rewrite.unmatched, *job.assignments.stray_rows),
        warnings=cautions_first((*_warnings(job), *one_of_each(rewrite.cautions))),
    )
    return Applied(job.model.text.rewritten(rewrite.edits), report)


class _Rewrite:
    def __init__(self, job: ModelJob) -> None:
        self._job = job
        self.edits: list[tuple[InputLine, int, str]] = []
        self.changes: list[RoughnessChange] = []
        self.unmatched: list[Unmatched] = []
        self.unchanged = 0
        self.cautions: list[tuple[str, Notice]] = []  # of the links that were already right

    def link(self, link: Element) -> None:
        criteria = self._job.assignments.criteria_of(link)
        if criteria is None:
            message = "No row, tag or comment gives its material."
            self.unmatched.append(unmatched(link, "no_material", message))
        elif isinstance(criteria, Unmatched):
            self.unmatched.append(criteria)
        elif link.locked:
            self.unmatched.append(unmatched(link, "not_rewritable", link.locked, criteria.material))
        else:
            for roughness in link.roughness:
                if isinstance(advice := self._advice(link, roughness, criteria), Unmatched):
                    self.unmatched.append(advice)
                else:
                    self._write(link, roughness, advice)

    def _advice(
        self, link: Element, roughness: RoughnessField, criteria: Criteria
    ) -> Recommendation | Unmatched:
        if not roughness.text:
            message = f"Line {roughness.row.line} has no roughness field. Add one, of any value."
            return unmatched(link, "not_rewritable", message, criteria.material)
        advice = self._job.advice(link, roughness, criteria)
        meant_to_age = self._job.options.year or criteria.attack
        if isinstance(advice, Recommendation) and advice.assumed_new and meant_to_age:
            message = (
                f"{advice.selection.material_name} roughens with age, and a new pipe's figure "
                "would be unsafe. Give its age or year laid."
            )
            return unmatched(link, "no_age", message, criteria.material)
        if isinstance(advice, Recommendation) and (
            absurd := self._job.plausibility.near_diameter(roughness, advice.value, link.diameter)
        ):
            return unmatched(link, "not_rewritable", absurd.message, criteria.material)
        return advice

    def _write(self, link: Element, roughness: RoughnessField, advice: Recommendation) -> None:
        text = rounded(advice.value)
        new, old = float(text), finite(roughness.number)
        if new == old:
            self.unchanged += 1
            self.cautions += [(link.id, caution) for caution in advice.cautions]
            return
        verdict = self._job.plausibility.judge(roughness, link.diameter)
        senseless = verdict is not None and verdict.severity == "error"
        self.edits.append((roughness.row, roughness.column, text))
        self.changes.append(
            RoughnessChange(
                link=link.id,
                line=roughness.row.line,
                part=roughness.part,
                material=advice.selection.material,
                kind=roughness.kind,
                unit=roughness.unit.symbol if roughness.unit else None,
                old=old,
                written=roughness.text,
                new=new,
                age=advice.criteria.age,
                source=advice.source,
                record=advice.selection.chosen.id,
                warnings=advice.expected.warnings,
                **({} if senseless else effect(link, roughness, old, new)),
            )
        )


def _nothing_matched(job: ModelJob, links: list[Unmatched]) -> Problem:
    is_said = job.has_table or job.model.tags or job.options.material
    if not is_said and all(each.code == "no_material" for each in links):
        return Problem(
            "no_materials",
            "Nothing says what the links are made of. Give a materials table, name the links' "
            "materials in [TAGS] or in comments, or name one material for all.",
            field="materials",
        )
    faults = [*links, *job.assignments.stray_rows]
    groups = sorted(group_faults(faults), key=lambda group: group.members[0].code == "no_material")
    reasons = [
        f"{where(first)}{f' and {len(others):,} more' if others else ''}: {first.message}"
        if first.line
        else first.message
        for first, *others in (group.members for group in groups[:_MOST_REASONS])
    ]
    reasons = reasons if job.model.links else [f"The model has no {job.model.program.link}s."]
    detail = " ".join(["No link's roughness could be written, so no copy was made.", *reasons])
    if job.has_table and not job.assignments.joined and job.model.links:
        ids = listed([quoted(link.id) for link in job.model.links[:3]], "and")
        detail += f" The model's ids are like {ids}: set id_column to the column that holds them."
    shown = [fault.model_dump() for fault in faults[:_MOST_REMARKS]]
    return Problem("nothing_matched", detail, unmatched=shown)


def _warnings(job: ModelJob) -> list[Notice]:
    remarks = sorted(job.remarks, key=lambda each: each.line is not None)
    warnings = [
        Notice(
            code=each.code,
            message=f"Line {each.line}: " * bool(each.line) + each.message,
            level="info" if each.severity == "info" else "caution",
        )
        for each in remarks[:_MOST_REMARKS]
    ]
    if (more := len(remarks) - _MOST_REMARKS) > 0:
        message = f"The model has {more:,} more faults like these. An audit lists them."
        warnings.append(Notice(code="more_faults", message=message))
    return warnings
